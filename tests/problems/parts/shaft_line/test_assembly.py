"""Shaft lines that can be made, assembled and run, judged from outside their own checks."""

import math

import pytest

import sizer
from tests.problems.parts.shaft_line.test_closed_forms import DENSITY, SHAFT, STEEL, E

GRAVITY = 9.80665
GIVEN = SHAFT | {"size": {"diameter": "40 mm"}}
PULLEY = {"kind": "pulley", "diameter": "300 mm", "tension_ratio": 3}
GEAR = {"kind": "gear", "pitch_diameter": "200 mm"}


def drive(hub, torque=10, at=500):
    coupling = {"kind": "coupling", "at": "0 mm", "torque": f"{torque} N*m", "keyseat": True}
    return {"elements": [coupling, hub | {"at": f"{at} mm", "torque": f"{-torque} N*m"}]}


def says(result, text):
    return any(text in warning for warning in result.warnings)


def bare_whirl(diameter):
    """Of a pinned shaft 1 m long, in rpm."""
    return 30 * math.pi / 1000**2 * diameter / 4 * math.sqrt(1000 * E / DENSITY)


def segments(*ends, **keys):
    return {"segments": [{"to": f"{end} mm", **keys} for end in ends]}


# A 40 mm shaft takes a 12 x 8 key, whose keyway reaches a circle of 47 mm.
@pytest.mark.parametrize(
    ("hub", "ok", "warned"),
    [
        (GEAR | {"pitch_diameter": "56 mm", "module": "2 mm"}, False, True),  # a rim of 2 mm
        (GEAR | {"pitch_diameter": "58 mm", "module": "2 mm"}, True, True),  # 3 mm
        (GEAR | {"pitch_diameter": "64 mm", "module": "2 mm"}, True, False),  # 6 mm
        (GEAR | {"pitch_diameter": "44 mm", "module": "2 mm", "keyseat": False}, False, True),
        (GEAR | {"pitch_diameter": "46 mm", "module": "2 mm", "keyseat": False}, True, True),
        (GEAR | {"pitch_diameter": "50 mm"}, False, True),
        (GEAR | {"pitch_diameter": "70 mm"}, True, True),
        (GEAR | {"pitch_diameter": "90 mm"}, True, False),
        (PULLEY | {"diameter": "54 mm"}, False, True),
        (PULLEY | {"diameter": "56 mm"}, True, True),
        (PULLEY | {"diameter": "39 mm", "keyseat": False}, False, True),
        (PULLEY | {"diameter": "65 mm"}, True, False),
    ],
)
def test_a_hub_must_have_room_for_its_shaft(hub, ok, warned):
    result = sizer.check(GIVEN | drive(hub))
    assert (result.ok, says(result, f"{hub['kind'].capitalize()} 2 ")) == (ok, warned)


def test_a_gear_against_a_shoulder_sits_on_the_smaller_side():
    steps = [{"to": "500 mm", "diameter": "30 mm"}, {"to": "1 m", "diameter": "70 mm"}]
    spec, gear = SHAFT | {"segments": steps}, GEAR | {"pitch_diameter": "60 mm"}
    assert sizer.check(spec | drive(gear)).ok
    assert not sizer.check(spec | drive(gear, at=510)).ok


@pytest.mark.parametrize("keys", [{}, {"self_weight": False}, {"vertical": True}], ids=str)
def test_the_shafts_mass_whirls_whatever_becomes_of_its_weight(keys):
    result = sizer.check(GIVEN | keys | {"limits": {"critical_speed": "100 rpm"}})
    assert result.details["critical_speed"] == pytest.approx(bare_whirl(40), rel=1e-3)


@pytest.mark.parametrize("holder", [None, 0, 1])
def test_a_vertical_shaft_stands_on_its_bearing_or_hangs_from_it(holder):
    bearings = [own | {"holds_axial": n == holder} for n, own in enumerate(SHAFT["bearings"])]
    rotor = {"kind": "mass", "at": "500 mm", "mass": "200 kg"}
    result = sizer.check(GIVEN | {"vertical": True, "bearings": bearings, "elements": [rotor]})
    area = math.pi * 20**2
    weight = GRAVITY * (200 + DENSITY * area * 1000)
    checks = {check.name: check for check in result.checks}
    assert result.details[f"bearing_{(holder or 0) + 1}_axial"] == pytest.approx(weight)
    assert result.details["bearing_1_load"] == 0
    assert checks["strength"].demand == pytest.approx(weight / area)
    assert ("buckling" in checks) == (holder != 1)


def test_a_solved_shaft_keeps_clear_of_its_running_speed_unless_told_otherwise():
    spec = SHAFT | drive({"kind": "coupling"}, at=1000) | {"loads": {"speed": "3000 rpm"}}
    assert bare_whirl(sizer.solve(spec).size["diameter"]) == pytest.approx(3750, rel=1e-3)
    above = sizer.solve(spec | {"limits": {"critical_speed": "1500 rpm"}})
    assert bare_whirl(above.size["diameter"]) == pytest.approx(1500, rel=1e-3)
    assert says(above, "Raise limits.critical_speed to 3750")
    given = spec | {"size": {"diameter": "20 mm"}}
    assert says(sizer.check(given), "Set limits.critical_speed")
    assert not says(sizer.check(given | {"limits": {"critical_speed": "4000 rpm"}}), "limits.crit")


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (drive(PULLEY), "pulley 2"),
        (drive(PULLEY | {"mass": "0 kg"}), None),
        (drive(PULLEY, at=1000), None),
        ({"elements": [{"kind": "force", "at": "500 mm", "y": "-40 kg"}]}, "force 1"),
        (drive(PULLEY | {"mass": "5 kg"}) | {"material": STEEL, "self_weight": False}, "the shaft"),
    ],
    ids=["pulley", "mass-given", "on-a-bearing", "force", "no-density"],
)
def test_a_critical_speed_names_what_had_no_mass(change, named):
    result = sizer.check(GIVEN | {"limits": {"critical_speed": "1000 rpm"}} | change)
    assert says(result, f"no mass for {named or ''}") == bool(named)


def test_an_elements_deflection_and_slope_need_no_limit():
    push = {"kind": "force", "at": "250 mm", "y": "-1 kN"}
    details = sizer.check(GIVEN | {"self_weight": False, "elements": [push]}).details
    scale = 1000 * 250 * 750 / (3 * E * math.pi * 40**4 / 64 * 1000)  # P a b / (3 E I L)
    assert details["force_1_deflection"] == pytest.approx(scale * 250 * 750)
    assert details["force_1_slope"] == pytest.approx(math.degrees(scale * (750 - 250)))


@pytest.mark.parametrize("diameter", [{}, {"series": "shaft"}], ids=["continuous", "stock"])
def test_a_bearing_is_not_trapped_behind_a_keyed_end(diameter):
    spec = SHAFT | drive(GEAR, 100) | segments(70, 110, 1000, diameter=diameter)
    spec |= {"bearings": [{"at": "100 mm"}, {"at": "1 m"}], "fatigue": {}}
    size = sizer.solve(spec).size
    assert size["diameter_1"] <= size["diameter_2"] * (1 + 1e-9)
    split = sizer.solve(spec | {"slide_on": False}).size
    assert split["diameter_1"] > split["diameter_2"]


def test_a_seat_that_the_given_sizes_trap_is_only_warned_of():
    steps = [
        {"to": f"{to} mm", "diameter": f"{d} mm"} for to, d in [(400, 40), (600, 30), (900, 40)]
    ]
    result = sizer.solve(SHAFT | drive(GEAR) | {"segments": [*steps, {"to": "1 m"}]})
    assert result.ok
    assert says(result, "Gear 2 has a larger diameter")


@pytest.mark.parametrize(("diameter", "expected"), [({}, 40 / 1.5), ({"min": "8 mm"}, 8)], ids=str)
def test_an_idle_end_is_no_wisp_unless_its_min_allows(diameter, expected):
    steps = [{"to": "900 mm", "diameter": "40 mm"}, {"to": "1 m", "diameter": diameter}]
    spec = SHAFT | {"segments": steps, "bearings": [{"at": "0 mm"}, {"at": "800 mm"}]}
    assert sizer.solve(spec).size["diameter_2"] == pytest.approx(expected, rel=1e-3)


# The keyseat of a 60 mm shaft is 7 mm deep (ISO 773).
@pytest.mark.parametrize(("limits", "wall"), [({}, 14), ({"keyseat_wall": 3}, 21)], ids=str)
@pytest.mark.parametrize("inside", ["bore", "wall"])
def test_a_keyed_tube_keeps_a_wall_under_its_keyseat(inside, limits, wall):
    size = {"shape": "tube", "diameter": "60 mm", inside: {}}
    result = sizer.solve(SHAFT | drive(GEAR) | {"size": size, "limits": limits})
    assert result.size["bore"] == pytest.approx(60 - 2 * wall)


def test_only_the_keyed_segment_needs_that_wall():
    spec = SHAFT | segments(300, 700, 1000, diameter="60 mm", wall="14 mm") | drive(GEAR)
    spec["segments"][2]["wall"] = "4 mm"
    assert sizer.check(spec).ok
    spec["segments"][1]["wall"] = "13 mm"
    assert not sizer.check(spec).ok


def test_a_solved_bore_leaves_a_ring_that_carries_the_torque():
    steps = [{"to": "500 mm", "diameter": "40 mm"}, {"to": "1 m", "diameter": "80 mm", "bore": {}}]
    spec = SHAFT | {"segments": steps, "self_weight": False}
    spec |= drive({"kind": "coupling"}, 1000, at=1000)
    bore = sizer.solve(spec).size["bore_2"]
    shear = 16e6 * 40 / (math.pi * (40**4 - bore**4))
    assert 3**0.5 * shear == pytest.approx(400 / 2, rel=2e-3)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        (segments(500, 1000, bore="10 mm", wall="5 mm"), r"segments\[1\].bore"),
        ({"limits": {"keyseat_wall": 2}}, "limits.keyseat_wall"),
        (drive(GEAR | {"module": "50 mm"}), r"elements\[2\].module"),
        (drive(PULLEY | {"module": "2 mm"}), r"elements\[2\].module"),
    ],
)
def test_keys_that_conflict_are_refused(change, field):
    with pytest.raises(sizer.SpecError, match=field):
        sizer.solve(SHAFT | change)
