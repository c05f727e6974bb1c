"""Helical gears, sprockets and spread loads, against statics done by hand."""

from math import cos, pi, radians, tan

import pytest

import sizer

MODULUS = pi * 40**3 / 32
DRIVE = {"kind": "coupling", "at": "0 mm", "torque": "100 N*m"}
SPUR = {"kind": "gear", "at": "100 mm", "torque": "-100 N*m", "pitch_diameter": "400 mm"}
HELICAL = SPUR | {"helix_angle": "30 deg", "hand": "right"}
SPREAD = {"kind": "spread", "at": "0 mm", "to": "100 mm", "y": "-8 N/mm"}


def line(*elements, **keys):
    return {
        "part": "shaft_line",
        "material": {"E": "200 GPa", "G": "80 GPa", "yield": "400 MPa", "ultimate": "600 MPa"},
        "safety_factor": 2,
        "length": "200 mm",
        "shear_deflection": False,
        "size": {"diameter": "40 mm"},
        "bearings": [{"at": "0 mm", "holds_axial": True}, {"at": "200 mm"}],
        "elements": list(elements),
    } | keys


def details(spec):
    return sizer.check(spec).to_dict()["details"]


@pytest.mark.parametrize(("hand", "sense"), [("right", 1), ("left", -1)])
def test_a_helical_gear_s_thrust_tips_load_from_one_bearing_to_the_other(hand, sense):
    found = details(line(DRIVE, HELICAL | {"hand": hand}))
    thrust, radial = sense * 500 * tan(pi / 6), 500 * tan(radians(20)) / cos(pi / 6)
    assert found["gear_2_thrust"] == pytest.approx(thrust)
    assert found["bearing_1_axial"] == pytest.approx(-thrust)
    assert found["bearing_2_y"] == pytest.approx(radial / 2 + thrust)  # its arm is the span


def test_the_two_halves_of_a_herringbone_need_no_thrust_bearing():
    torque = {"min": "-50 N*m", "max": "-10 N*m"}
    halves = [HELICAL | {"torque": torque, "hand": hand} for hand in ("right", "left")]
    drive = DRIVE | {"torque": {"min": "20 N*m", "max": "100 N*m"}}
    floating = {"bearings": [{"at": "0 mm"}, {"at": "200 mm"}]}
    found = details(line(drive, *halves, **floating))
    assert found["bearing_1_y"] == pytest.approx(found["bearing_2_y"])
    with pytest.raises(sizer.SpecError, match="holds_axial"):
        sizer.check(line(DRIVE, HELICAL, **floating))


@pytest.mark.parametrize("load", ["-8 N/mm", {"min": "-8 N/mm", "max": "-1 N/mm"}])
@pytest.mark.parametrize("plane", ["y", "z"])
def test_the_peak_inside_a_spread_load_is_checked(plane, load):
    """Over half the span, M = 9 w L^2 / 128 at 3 L / 8."""
    spread = {"kind": "spread", "at": "0 mm", "to": "100 mm", plane: load}
    result = sizer.check(line(spread, rotating=False))
    used = max(check.utilization for check in result.checks if check.name == "strength")
    assert used == pytest.approx(9 * 8 * 200**2 / 128 / MODULUS / 200)
    assert result.to_dict()["details"]["peak_moment_at"] == pytest.approx(75)


def test_a_load_case_can_change_a_spread_load():
    cases = [{"elements[1].y": "0 N/mm", "elements[1].z": "1 N/mm"}, {"elements[1].y": "-16 kN/m"}]
    result = sizer.check(line(SPREAD, cases=cases))
    used = max(check.utilization for check in result.checks if check.name == "strength")
    assert used == pytest.approx(9 * 16 * 200**2 / 128 / MODULUS / 200)


def test_a_thrust_typed_as_a_plain_force_is_warned_of():
    result = sizer.check(line(DRIVE, SPUR, {"kind": "force", "at": "100 mm", "axial": "1 kN"}))
    assert any("couple is missing" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("element", "message"),
    [
        (SPUR | {"axial": "1 kN"}, r"\.axial.*helix_angle"),
        (SPUR | {"helix_angle": "15 deg"}, r"\.hand.*needs it"),
        (SPUR | {"hand": "left"}, r"\.hand.*helix_angle"),
        (SPREAD | {"y": "-8 N"}, r"\.y.*force per length"),
        ({"kind": "force", "at": "1 mm", "y": "-8 N/mm"}, r"\.y"),
        (SPREAD | {"to": "300 mm"}, r"\.to.*beyond the end"),
        (SPREAD | {"at": "150 mm"}, r"\.to.*not beyond"),
        (SPREAD | {"mass": "1 kg"}, r"\.mass.*does not have it"),
        ({"kind": "spread", "at": "1 mm", "y": "1 N/mm"}, r"\.to.*needs it"),
    ],
)
def test_an_element_that_is_unclear_is_refused_by_its_key(element, message):
    with pytest.raises(sizer.SpecError, match=rf"elements\[1\]{message}"):
        sizer.check(line(element))
