"""What a result says besides the size, and how bad specs are refused."""

import math

import pytest

import sizer
from problems.parts import NAMES

STEEL = {
    "yield": "350 MPa",
    "ultimate": "520 MPa",
    "E": "207 GPa",
    "G": "80 GPa",
    "density": "7850 kg/m^3",
}
SHAFT = {"part": "shaft", "allowable": {"shear": "60 MPa"}, "loads": {"torque": "2 kN*m"}}
NEEDED = (16 * 2e6 / (math.pi * 60)) ** (1 / 3)


def fields(spec, command=sizer.solve):
    with pytest.raises(sizer.SpecError) as refusal:
        command(spec)
    assert str(refusal.value).startswith(refusal.value.errors[0].field)
    return {error.field for error in refusal.value.errors}


@pytest.mark.parametrize("part", NAMES)
def test_every_part_has_an_example_that_passes(part, tmp_path):
    (tmp_path / "spec.toml").write_text(sizer.example(part), encoding="utf-8")
    result = sizer.solve(tmp_path / "spec.toml")
    assert result.ok
    assert result.governing in str(result)


@pytest.mark.parametrize("diameter", [0.1, 3.0, 5000.0])
def test_parts_of_any_scale_need_no_guess(diameter):
    torque = 60 * math.pi * diameter**3 / 16
    spec = SHAFT | {"loads": {"torque": f"{torque} N*mm"}}
    assert sizer.solve(spec).size["diameter"] == pytest.approx(diameter)
    tube = sizer.solve(spec | {"size": {"shape": "tube"}})
    assert tube.size["diameter"] == pytest.approx(diameter / (1 - 0.9**4) ** (1 / 3), rel=1e-4)


def test_it_says_why_the_next_size_down_fails():
    result = sizer.solve(SHAFT | {"size": {"diameter": {"series": "shaft"}}})
    (smaller,) = result.next_smaller
    assert (result.size["diameter"], smaller["value"], smaller["fails"]) == (56, 54, "shear")
    assert smaller["utilization"] == pytest.approx((NEEDED / 54) ** 3)


def test_it_says_how_far_each_limit_must_give():
    result = sizer.solve(SHAFT | {"size": {"diameter": {"max": "40 mm"}}})
    overload = (NEEDED / 40) ** 3
    assert (result.ok, result.conflict) == (False, ["shear", "size.diameter.max"])
    assert {change["limit"]: change["needed"] for change in result.relax} == pytest.approx(
        {"size.diameter.max": NEEDED, "shear": 60 * overload, "loads": 1 / overload}, rel=1e-5
    )


def test_a_key_too_long_for_its_hub_names_both_limits():
    key = {"part": "key", "shaft_diameter": "50 mm", "hub_length": "60 mm", "safety_factor": 3}
    result = sizer.solve(key | {"material": {"yield": "370 MPa"}, "loads": {"torque": "1 kN*m"}})
    length = 2e6 / (50 * 3.5 * 370 / 3)
    assert {change["limit"]: change["needed"] for change in result.relax} == pytest.approx(
        {"hub_length": length, "crushing": 2e6 / (50 * 3.5 * 60), "loads": 60 / length}, rel=1e-5
    )


def test_sensitivities_are_the_power_laws_exponents():
    result = sizer.solve(SHAFT | {"size": {"diameter": {"series": "R10"}}})
    expected = {"loads.torque": 2 / 3, "allowable.shear": -2 / 3}
    assert result.sensitivities == pytest.approx(expected, abs=1e-3)


def test_of_equally_small_designs_the_lightest_wins():
    alloy = STEEL | {"name": "light", "density": "2700 kg/m^3"}
    size = {"shape": "tube", "diameter": {"values": ["50 mm", "60 mm", "70 mm"]}}
    spec = {"minimize": "diameter", "material": [STEEL | {"name": "heavy"}, alloy], "size": size}
    result = sizer.solve(SHAFT | spec)
    assert (result.material, result.size["diameter"]) == ("light", 60)
    assert result.size["bore"] == pytest.approx((60**4 - 60 * NEEDED**3) ** 0.25, rel=1e-4)


def test_past_the_last_band_a_name_warns_and_a_pattern_passes_over():
    spec = {"part": "shaft", "safety_factor": 2, "loads": {"torque": "5 kN*m"}}
    named = sizer.solve(spec | {"material": "AISI 1045 CD"})
    assert named.ok
    assert any("only up to 32 mm" in warning for warning in named.warnings)
    assert not sizer.solve(spec | {"material": "AISI 1045*"}).ok


def test_a_pattern_counts_the_materials_that_lack_a_property():
    spec = {"part": "shaft", "safety_factor": 2, "loads": {"moment": "50 N*m"}}
    result = sizer.solve(spec | {"material": "ASTM A*", "fatigue": {"criterion": "soderberg"}})
    # Seven grey irons have no yield strength, and eight grades come only as tubes or sections.
    (said,) = (line for line in result.assumptions if line.startswith("15 of 19 materials were"))
    assert "yield strength" in said


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"loads": {"moment": "1 kN*m"}}, "Fatigue is not checked"),
        ({"loads": {"axial": "-9 kN"}}, "buckling is not checked"),
        ({"size": {"shape": "tube", "bore": "0.95 * diameter"}}, "limits.bore_ratio"),
        ({"material": {"yield": "90 MPa"}}, "more than the material's yield"),
        ({"material": STEEL, "safety_factor": 2, "theory": "rankine"}, "unsafe for a ductile"),
        ({"allowable": {"tension": "60 MPa"}}, "Nothing limits stress in compression"),
    ],
)
def test_what_is_left_unchecked_is_said(change, warning):
    assert any(warning in line for line in sizer.solve(SHAFT | change).warnings)


def test_all_errors_come_at_once():
    spec = {
        "part": "shaft",
        "material": ["C45 +QT", "42CrMo5"],
        "theory": "mizes",
        "diameter": "40 mm",
        "size": {"bore": 20},
        "loads": {"power": "22 kW", "momnet": "420 N*m", "axial": {"min": "3 kN", "max": "2 kW"}},
        "limits": {"twist": "0.5 deg"},
    }
    assert fields(spec) == {
        *("material[2]", "theory", "diameter", "size.bore", "loads.momnet", "loads.axial.max"),
        *("loads.speed", "safety_factor", "length"),
    }


def test_all_missing_properties_come_at_once():
    beam = {"part": "beam", "length": "3 m", "safety_factor": 2, "loads": {"distributed": "1 kN/m"}}
    assert fields(beam | {"material": {"yield": "300 MPa"}}) == {"material.E", "material.G"}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"fatigue": None}, "fatigue"),
        ({"size": {"bore": "20 mm"}}, "size.bore"),
        ({"size": {"diameter": {"min": "41 mm", "max": "44 mm", "step": "5 mm"}}}, "size.diameter"),
        ({"size": {"diameter": "2 * widht"}}, "size.diameter"),
        ({"minimize": "depth"}, "minimize"),
        ({"limits": {"bore_ratio": 0.8}}, "limits.bore_ratio"),
        ({"allowable": {"tension": "60 MPa"}, "loads": {"axial": "-9 kN"}}, "loads"),
        ({"notch": {"kind": "shoulder", "ratio": 1.2}}, "notch.radius"),
        ({"asme": {"service": "sudden"}}, "asme.service"),
        ({"length": "1 m", "material": STEEL, "loads": {"axial": "-9 kN"}}, "safety_factor"),
    ],
)
def test_refusal_names_its_field(change, field):
    assert fields(SHAFT | change) == {field}


def test_check_wants_every_dimension():
    assert fields(SHAFT, sizer.check) == {"size.diameter"}


def test_a_min_of_zero_is_no_bound():
    size = {"diameter": {"min": "0 mm", "max": "300 mm"}}
    assert sizer.solve(SHAFT | {"size": size}).size["diameter"] == pytest.approx(NEEDED)
    assert fields(SHAFT | {"size": {"diameter": {"min": "-1 mm"}}}) == {"size.diameter.min"}


def test_a_speed_beside_a_torque_is_said_to_be_idle():
    spinning = SHAFT | {"loads": {"torque": "2 kN*m", "speed": "90 rpm"}}
    assert any("loads.speed has no effect" in text for text in sizer.solve(spinning).warnings)


def test_an_unread_twist_is_the_only_error():
    spec = SHAFT | {"material": STEEL, "limits": {"twist": "1 deg/2 m"}}
    assert fields(spec) == {"limits.twist"}


def test_the_asme_limit_is_flagged_on_a_metal_that_is_not_steel():
    def flagged(material):
        spec = {"part": "shaft", "material": material, "asme": {"service": "gradual"}}
        warnings = sizer.solve(spec | {"loads": {"moment": "1 kN*m"}}).warnings
        return any("ASME limit is for steel" in text for text in warnings)

    assert (flagged("7075-T6"), flagged("C45 +QT")) == (True, False)


def test_a_diametral_pitch_comes_from_its_series():
    spec = {"part": "gear", "allowable": {"stress": "20 ksi"}}
    spec["loads"] = {"power": "10 hp", "speed": "1450 rpm"}
    stock = {"series": "diametral-pitch"}
    by_pitch = sizer.solve(spec | {"size": {"diametral_pitch": stock, "teeth": 20}})
    by_module = sizer.solve(spec | {"size": {"module": stock, "teeth": 20}})
    assert by_pitch.size["diametral_pitch"] == pytest.approx(25.4 / by_module.size["module"])
    assert "module 2.54 mm" in str(by_pitch)
    coarse = sizer.solve(spec | {"size": {"diametral_pitch": stock | {"max": 7}, "teeth": 20}})
    assert coarse.size["diametral_pitch"] == pytest.approx(6)


def test_metric_stock_is_named_in_mm_beside_its_inches():
    result = sizer.solve(SHAFT | {"size": {"diameter": {"series": "shaft"}}})
    assert "diameter 2.2048 in (56 mm)" in result.to_text("us")


def test_a_refused_second_material_is_the_only_error():
    spec = {"part": "gear", "material": STEEL | {"hardness": 200}, "ratio": 2, "safety_factor": 2}
    spec |= {"wheel_material": ["S235", "S355"], "loads": {"power": "1 kW", "speed": "100 rpm"}}
    assert fields(spec) == {"wheel_material"}
