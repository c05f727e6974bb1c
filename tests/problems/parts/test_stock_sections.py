"""Parts made of stock sections, against closed forms and against checking every candidate."""

import math

import pytest

import sizer
from problems.stock.profiles import profiles

STEEL = {"yield": "355 MPa", "E": "210 GPa", "G": "81 GPa", "density": "7850 kg/m^3"}
LINE = {
    "length": "2 m",
    "bearings": [{"at": "0 m"}, {"at": "2 m"}],
    "elements": [{"kind": "force", "at": "1 m", "y": "-1 kN"}],
}


def spec(part, profile, **keys):
    basics = {"part": part, "material": STEEL, "safety_factor": 1.5}
    return basics | {"size": {"profile": profile}} | keys


def checks(result, name):
    return [check for check in result.checks if check.name == name]


def test_pipe_weighs_its_nominal_wall_and_bends_on_its_design_wall():
    # ASME B36.10: 60.3 x 3.91 mm, 5.44 kg/m.
    inertia = math.pi * (60.325**4 - (60.325 - 2 * 0.93 * 3.912) ** 4) / 64
    moment = 1000 * 2000 / 4 + 5.44 * 9.80665e-3 * 2000**2 / 8
    point = {"point": [{"at": "1 m", "force": "1 kN"}]}
    for part, keys in (("beam", {"length": "2 m", "loads": point}), ("shaft_line", LINE)):
        result = sizer.check(spec(part, "2 in sch 40", **keys))
        assert result.mass == pytest.approx(2 * 5.44, rel=0.002)
        stress = max(check.demand for check in checks(result, "strength"))
        assert stress == pytest.approx(moment * 60.325 / 2 / inertia, rel=0.002)
        assert "The profile `2 in sch 40` is read as NPS 2 Sch 40." in result.assumptions


@pytest.mark.parametrize(
    ("part", "keys"),
    [
        ("bar", {"length": "2 m", "loads": {"axial": "-60 kN", "moment": "500 N*m"}}),
        ("curved_beam", {"inner_radius": "600 mm", "loads": {"force": "4 kN"}}),
    ],
)
def test_the_lightest_of_mixed_shapes_is_the_lightest_that_checks(part, keys):
    patterns = ["UPN 1?0", "IPN 1?0", "SHS 60x*", "CHS 76.1x*"]
    names = [row["name"] for pattern in patterns for row in sizer.sections(pattern)]
    passing = [name for name in names if sizer.check(spec(part, name, **keys)).ok]
    assert 0 < len(passing) < len(names)
    best = min(passing, key=lambda name: profiles()[name].mass)
    assert sizer.solve(spec(part, patterns, **keys)).size["profile"] == best


@pytest.mark.parametrize(
    ("slender", "stocky"), [("CHS 406.4x6", "CHS 406.4x8"), ("SHS 300x300x6", "SHS 300x300x10")]
)
def test_a_slender_wall_is_passed_over_and_warned_of_when_named(slender, stocky):
    # 0.11 E / yield is 65, and 1.4 sqrt(E / yield) is 34.
    loads = {"moment": "1 kN*m"}
    assert sizer.solve(spec("bar", [slender, stocky], loads=loads)).size["profile"] == stocky
    assert "slenderness" in " ".join(sizer.check(spec("bar", slender, loads=loads)).warnings)


def test_a_keyseat_needs_its_wall_and_a_groove_is_refused():
    keyed = spec("shaft", "CHS 60.3x4", loads={"torque": "100 N*m"}, notch={"kind": "keyseat"})
    [wall] = checks(sizer.check(keyed), "keyseat_wall")
    assert (wall.demand, wall.limit) == pytest.approx((2 * 7, 4))
    with pytest.raises(sizer.SpecError, match="net dimensions"):
        sizer.check(keyed | {"notch": {"kind": "groove", "ratio": 1.05, "radius": "1 mm"}})


def test_a_shaft_takes_only_round_sections():
    with pytest.raises(sizer.SpecError, match="not a round section"):
        sizer.solve(spec("shaft", "SHS*", loads={"torque": "100 N*m"}))


def test_a_chosen_tube_is_kept_from_whirling():
    running = LINE | {"loads": {"speed": "3000 rpm"}}
    tube = profiles()[sizer.solve(spec("shaft_line", "CHS*", **running)).size["profile"]]
    stiffness = 210e9 * tube.second_moment * 1e-12
    assert (math.pi / 2) ** 2 * math.sqrt(stiffness / tube.mass) * 30 / math.pi > 1.25 * 3000


def test_a_short_closed_section_loses_nothing_to_lateral_buckling():
    bent = spec("bar", "RHS 100x50x3", length="2 m", loads={"moment": "1 kN*m"})
    [tipping] = checks(sizer.check(bent), "lateral_buckling")
    assert tipping.limit == pytest.approx(21.29 * 355 / 1.5, rel=0.002)  # Zx is 21.29 cm^3


@pytest.mark.parametrize("part", ["shaft", "shaft_line"])
def test_a_tube_grade_goes_by_the_wall_of_a_drawn_tube_too(part):
    size = {"shape": "tube", "diameter": "100 mm", "wall": "8 mm"}
    keys = LINE if part == "shaft_line" else {"loads": {"torque": "1 kN*m"}}
    result = sizer.check(
        {"part": part, "material": "S355J2H", "safety_factor": 1, "size": size} | keys
    )
    assert checks(result, "strength")[0].limit == 355  # EN 10219-1, for walls up to 16 mm
