"""Combinations that are easy to get wrong, against closed forms."""

from math import hypot, log, pi, sqrt

import pytest

import sizer

STEEL = {"yield": "400 MPa", "ultimate": "600 MPa", "E": "200 GPa", "poisson": 0.3}
AREA, MODULUS = pi * 40**2 / 4, pi * 40**3 / 32


def check(part="bar", **spec):
    usual = {"material": STEEL, "safety_factor": 1, "size": {"diameter": "40 mm"}}
    spec = {key: value for key, value in (usual | spec).items() if value is not None}
    return sizer.check({"part": part} | spec)


def named(result, name):
    return next(check for check in result.checks if check.name == name)


def cycle(low, high, unit):
    return {"min": f"{low} {unit}", "max": f"{high} {unit}"}


def test_side_bending_of_a_round_bar_meets_the_shear_at_its_neutral_axis():
    result = check(loads={"shear": "60 kN", "side_moment": "500 N*m"})
    expected = hypot(500e3 / MODULUS, sqrt(3) * 4 / 3 * 60e3 / AREA)
    assert named(result, "strength").demand == pytest.approx(expected)


@pytest.mark.parametrize("part", ["bar", "shaft"])
def test_cycling_torque_takes_the_size_factor_of_the_whole_diameter(part):
    result = check(
        part,
        loads={"torque": cycle(-500, 500, "N*m")},
        fatigue={"surface": 1, "reliability": 0.5},
        rotating=False if part == "shaft" else None,
    )
    assert named(result, "fatigue").limit == pytest.approx(300 * 1.24 * 40**-0.107)


def test_axial_and_bending_stress_of_one_force_oppose_at_a_hook_s_outer_fibre():
    result = check(
        "curved_beam",
        inner_radius="50 mm",
        size={"shape": "rectangle", "width": "20 mm", "depth": "100 mm"},
        allowable={"compression": "100 MPa"},
        loads={"force": cycle(0, 20, "kN")},
    )
    neutral = 100 / log(3)
    bending = 20e3 * 100 * (150 - neutral) / (2000 * (100 - neutral) * 150)
    assert named(result, "compression").demand == pytest.approx(bending - 10)


def test_a_pulsating_thrust_inside_the_kern_raises_no_tension():
    result = check(
        allowable={"tension": "1 MPa"},
        loads={"axial": cycle(-50, 0, "kN"), "eccentricity": "4 mm"},
    )
    assert named(result, "tension").demand == pytest.approx(0, abs=1e-9)


def test_cast_steel_has_neuber_s_sensitivity():
    result = check(
        material=STEEL | {"family": "cast steel"},
        notch={"kt": 2, "radius": "1 mm"},
        loads={"moment": cycle(-100, 100, "N*m")},
    )
    root = 1.24 - 2.25e-3 * 600 + 1.6e-6 * 600**2 - 4.11e-10 * 600**3
    assert named(result, "fatigue").demand == pytest.approx((1 + 1 / (1 + root)) * 100e3 / MODULUS)


@pytest.mark.parametrize(("keyway", "limit"), [({}, 81), ({"keyway": False}, 108)])
def test_a_keyseat_is_a_keyway_to_the_asme_code(keyway, limit):
    result = check(
        "shaft",
        notch={"kind": "keyseat"},
        asme={"service": "gradual"} | keyway,
        loads={"torque": "500 N*m"},
    )
    assert named(result, "asme").limit == pytest.approx(limit)


def test_the_asme_column_factor_acts_on_compression_only():
    result = check(
        "shaft",
        length="1 m",
        asme={"service": "gradual"},
        loads={"axial": cycle(-10, 100, "kN")},
    )
    assert named(result, "asme").demand == pytest.approx(100e3 / AREA / 2)


def test_an_asme_factor_is_needed_only_for_a_load_that_is_there():
    spec = {"asme": {"torsion_factor": 1.5}, "material": None, "safety_factor": None}
    result = check("shaft", loads={"torque": "500 N*m"}, **spec)
    assert named(result, "asme").demand == pytest.approx(1.5 * 500e3 / (2 * MODULUS))
    with pytest.raises(sizer.SpecError, match=r"^asme"):
        check("shaft", loads={"torque": "500 N*m", "moment": "1 N*m"}, **spec)


def test_a_light_alloy_does_not_get_commercial_steel_s_asme_limit():
    with pytest.raises(sizer.SpecError, match=r"^material\.yield"):
        check(
            "shaft",
            material={"E": "70 GPa", "density": "2700 kg/m^3"},
            safety_factor=None,
            asme={"service": "gradual"},
            loads={"torque": "500 N*m"},
        )


@pytest.mark.parametrize("planes", [1, 2, 4])
def test_a_pin_s_equivalent_stress_limits_its_shear(planes):
    result = check(
        "pin",
        safety_factor=None,
        shear_planes=planes,
        allowable={"stress": "100 MPa"},
        loads={"force": "50 kN"},
    )
    assert named(result, "shear").utilization == pytest.approx(sqrt(3) * 50e3 / planes / AREA / 100)


REVERSED = {"moment": cycle(-100, 100, "N*m")}
GROOVE = {"kind": "groove", "ratio": 1.2, "radius": "4 mm"}


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ({"loads": REVERSED}, "size factor"),
        ({"loads": REVERSED, "fatigue": {"combine": "tresca"}}, "0.55"),
        ({"loads": REVERSED | {"axial": cycle(0, 1, "kN")}}, "in phase"),
    ],
)
def test_defaults_are_shown(spec, words):
    assert words in " ".join(check(**spec).assumptions)


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ({"notch": GROOVE, "length": "1 m", "loads": {"axial": "1 kN", "drop": "5 mm"}}, "stiffer"),
        ({"notch": GROOVE, "material": "42CrMo4 +QT"}, "beside the notch is over 40 mm"),
        ({"fatigue": {"cycles": 1e4}, "material": "6082-T6"}, "finite-life line"),
        ({"notch": GROOVE, "material": "AISI 1006 HR"}, "Neuber's fit"),
        ({"fatigue": {"surface": 0.8, "edition": 11}}, "edition has no effect"),
        (
            {
                "crack": {"half_length": "30 mm", "geometry_factor": 1},
                "material": STEEL | {"toughness": "50 MPa*m^0.5"},
            },
            "crack is not small",
        ),
        (
            {
                "length": "1 m",
                "size": {"shape": "rectangle", "width": "10 mm", "depth": "50 mm"},
                "loads": {"moment": "100 N*m", "torque": "10 N*m"},
            },
            "hastens lateral buckling",
        ),
        (
            {"part": "shaft", "asme": {"service": "gradual"}, "loads": {"axial": "-1 kN"}},
            "column factor is 1",
        ),
    ],
)
def test_what_is_left_out_or_out_of_range_is_warned_of(spec, words):
    assert words in " ".join(check(**({"loads": REVERSED} | spec)).warnings)


def test_a_keyseat_raises_transverse_shear_as_it_does_torsion():
    loads = {"shear": "20 kN", "torque": "300 N*m"}
    result = check(loads=loads, notch={"kind": "keyseat", "static": True})
    nominal = 300e3 / (2 * MODULUS) + 4 / 3 * 20e3 / AREA
    assert named(result, "strength").demand == pytest.approx(sqrt(3) * 3.0 * nominal)
