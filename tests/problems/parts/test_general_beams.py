"""Overhangs, several spans, part-span loads and couples, against PyNite and closed forms."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D

import sizer
from problems.mechanics.beams.peaks import crest
from tests.problems.parts.test_beams import BEAM, DEPTH, INERTIA, MODULUS, SPAN, WIDTH, E

STEEL = {"E": f"{E} MPa", "density": "7850 kg/m^3"}
WEIGHT = 7850e-9 * 9.80665 * WIDTH * DEPTH
PLAIN = BEAM | {"material": {"E": f"{E} MPa"}, "allowable": {"stress": "900 MPa"}}


def pins(*places):
    return [{"at": f"{at} mm"} for at in places]


def worst(result, name):
    return next(check for check in result.checks if check.name == name)


def drawn(seed):
    """Supports, forces, couples and spread loads on a grid, so that some share a place."""
    dice = random.Random(seed)
    grid = [SPAN * n / 10 for n in (0, *range(11), 10)]
    places = list(dict.fromkeys(dice.sample(grid, dice.randint(1, 5))))
    supports = [(at, len(places) == 1 or dice.random() < 0.25) for at in places]
    points = [(dice.choice(grid), dice.uniform(-4e3, 4e3)) for _ in range(dice.randint(0, 3))]
    couples = [(dice.choice(grid), dice.uniform(-1e6, 1e6)) for _ in range(dice.randint(0, 2))]
    spreads = [
        (*sorted(dice.sample(grid[1:-1], 2)), dice.uniform(-9, 12))
        for _ in range(dice.randint(1, 3))
    ]
    return supports, points, couples, spreads


def spec_of(supports, points, couples, spreads):
    return PLAIN | {
        "material": STEEL,
        "supports": [{"at": f"{at} mm", "fixed": fixed} for at, fixed in supports],
        "loads": {
            "point": [{"at": f"{at} mm", "force": f"{force} N"} for at, force in points],
            "couple": [{"at": f"{at} mm", "moment": f"{moment} N*mm"} for at, moment in couples],
            "distributed": [
                {"from": f"{start} mm", "to": f"{end} mm", "intensity": f"{load} N/mm"}
                for start, end, load in spreads
            ],
        },
    }


def frame(supports, points, couples, spreads):
    """By finite elements: the nodes, and each element's largest moment and deflection."""
    model, grid = FEModel3D(), [SPAN * n / 10 for n in range(11)]
    model.add_material("steel", E, 80e3, 0.25, 0)
    model.add_section("bar", WIDTH * DEPTH, INERTIA, INERTIA, INERTIA)
    for x in grid:
        model.add_node(str(x), x, 0, 0)
    for left, right in pairwise(grid):
        model.add_member(str(left), str(left), str(right), "steel", "bar")
        load = WEIGHT + sum(load for start, end, load in spreads if start <= left < end)
        model.add_member_dist_load(str(left), "Fy", -load, -load)
    for at, fixed in supports:
        model.def_support(str(at), True, True, True, True, True, fixed)
    for at, force in points:
        model.add_node_load(str(at), "FY", -force)
    for at, moment in couples:
        model.add_node_load(str(at), "MZ", -moment)
    model.analyze_linear()
    along = np.linspace(0, SPAN / 10, 81)
    peaks = {
        float(name): np.abs([[m.moment("Mz", x), m.deflection("dy", x)] for x in along]).max(axis=0)
        for name, m in model.members.items()
    }
    return model.nodes, peaks


@pytest.mark.parametrize("seed", range(30))
def test_a_random_beam_agrees_with_pynite(seed):
    supports = drawn(seed)[0]
    result = sizer.check(spec_of(*drawn(seed)) | {"limits": {"deflection": "L/100"}})
    nodes, peaks = frame(*drawn(seed))
    moment, deflection = np.max(list(peaks.values()), axis=0)
    assert worst(result, "strength").demand == pytest.approx(moment / MODULUS, rel=2e-4)
    assert result.details["deflection"] == pytest.approx(deflection, rel=5e-4)
    bays = pairwise(sorted({0, SPAN, *(at for at, _ in supports)}))
    shares = [peak[1] / (b - a) for a, b in bays for x, peak in peaks.items() if a <= x < b]
    assert worst(result, "deflection").utilization == pytest.approx(100 * max(shares), rel=5e-4)
    for number, (at, fixed) in enumerate(supports, 1):
        node, details = nodes[str(at)], result.details
        force = node.RxnFY["Combo 1"]
        assert details[f"reaction_{number}"] == pytest.approx(force, abs=1e-5)
        lifts = any(f"Uplift at support {number}:" in text for text in result.warnings)
        assert lifts == (force < 0 and not fixed)
        if fixed:
            turning = -node.RxnMZ["Combo 1"] / 1000
            assert details[f"fixing_moment_{number}"] == pytest.approx(turning, abs=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_arrays_symbols_and_the_sheet_agree_with_floats(seed):
    spec = spec_of(*drawn(seed)) | {
        "material": STEEL | {"G": "80 GPa"},
        "limits": {"deflection": "L/900", "slope": "0.3 deg"},
        "size": {"shape": "round"},
    }
    lengths = [SPAN, SPAN + 200, SPAN + 300]
    alone = [sizer.solve(spec | {"length": f"{length} mm"}) for length in lengths]
    rows = sizer.batch(spec, {"length [mm]": lengths})
    diameters = [result.size["diameter"] for result in alone]
    assert list(rows["diameter [mm]"]) == pytest.approx(diameters, rel=1e-7)
    proved = sizer.solve(spec, solver="pyomo")
    assert proved.size["diameter"] == pytest.approx(diameters[0], rel=1e-4)
    assert "just right of" in alone[0].report()


def test_the_crest_of_a_quartic_is_never_missed():
    dice = np.random.default_rng(1)
    roots = dice.uniform(-0.2, 1.2, (500, 4))
    quartics = np.array([np.poly(own)[::-1] for own in roots]).T
    quartics[4, ::5] = 0
    sampled = np.abs(np.polynomial.polynomial.polyval(np.linspace(0, 1, 4001), quartics)).max(1)
    assert crest(list(quartics), 1.0)[1] == pytest.approx(sampled, rel=1e-5)
    assert [crest(own, 1.0)[1] for own in quartics.T.tolist()] == pytest.approx(sampled, rel=1e-5)


def test_shear_shifts_the_reactions_of_two_spans():
    # The middle support undoes the sag of one long span, in bending and in shear.
    spec = PLAIN | {"supports": pins(0, SPAN / 2, SPAN), "loads": {"distributed": "5 N/mm"}}
    result = sizer.check(spec | {"material": {"E": f"{E} MPa", "G": "80 GPa"}})
    give = E * INERTIA / (80e3 * 12.5 / 14.75 * WIDTH * DEPTH)
    middle = 5 * (5 * SPAN**4 / 384 + give * SPAN**2 / 8) / (SPAN**3 / 48 + give * SPAN / 4)
    assert result.details["reaction_1"] == pytest.approx((5 * SPAN - middle) / 2, rel=1e-9)
    assert result.details["reaction_2"] == pytest.approx(5 * SPAN * 5 / 8)


def test_a_load_that_falls_on_an_overhang():
    span, arm = 2000, SPAN - 2000
    loads = {"point": [{"at": f"{SPAN} mm", "force": "500 N"}], "drop": "20 mm"}
    result = sizer.check(PLAIN | {"supports": pins(0, span), "loads": loads})
    static = 500 * arm**2 * SPAN / (3 * E * INERTIA)  # Shigley, Table A-9, case 10
    factor = 1 + math.sqrt(1 + 2 * 20 / static)
    assert worst(result, "strength").demand == pytest.approx(factor * 500 * arm / MODULUS)
    assert result.details["reaction_1"] == pytest.approx(-factor * 500 * arm / span)


def test_a_cycling_couple_is_checked_on_both_sides():
    for at in (500, 2000):
        couple = {"at": f"{at} mm", "moment": {"min": "-1 kN*m", "max": "1 kN*m"}}
        spec = BEAM | {"material": {"yield": "400 MPa", "ultimate": "600 MPa"}, "safety_factor": 1}
        spec |= {"fatigue": {"endurance_limit": "200 MPa"}, "loads": {"couple": [couple]}}
        assert worst(sizer.check(spec), "fatigue").demand == pytest.approx(0.8e6 / MODULUS)


def tipping(length, supports, loads):
    spec = {"part": "beam", "material": "S235", "safety_factor": 1.5, "self_weight": False}
    spec |= {"size": {"profile": "IPE 300"}, "length": f"{length} mm", "shear_deflection": False}
    return worst(sizer.check(spec | {"supports": supports, "loads": loads}), "lateral_buckling")


@pytest.mark.parametrize(("fixed", "times"), [(False, 3), (True, 2)])
def test_an_overhang_tips_as_a_longer_span_does(fixed, times):
    tip = {"point": [{"at": "0 m", "force": "5 kN"}]}
    check = tipping(3000, [{"at": "2 m", "fixed": fixed}, {"at": "3 m"}], tip)
    assert (check.where, check.demand) == ("left overhang", pytest.approx(10e3))
    assert check.limit == pytest.approx(
        tipping(2000 * times, "simple", tip | {"distributed": "1 N/mm"}).limit
    )


def test_each_span_tips_under_its_own_moment():
    loads = {"distributed": [{"to": "2 m", "intensity": "10 kN/m"}]}
    check = tipping(14000, pins(0, 2000, 14000), loads)
    over_support = 10 * 2000**3 / (8 * 14000) / 1000  # the three-moment equation
    sagging = (10e3 - over_support / 2) ** 2 / (2 * 10e3)
    limits = [tipping(span, "simple", loads).limit for span in (2000, 12000)]
    assert check.utilization == pytest.approx(max(sagging / limits[0], over_support / limits[1]))


@pytest.mark.parametrize(("at", "flagged"), [("3 m", False), ("4 m", True)])
def test_a_couple_on_an_unbraced_overhang_is_flagged(at, flagged):
    spec = {"part": "beam", "material": "S235", "safety_factor": 2, "size": {"profile": "IPE 300"}}
    loads = {"couple": [{"at": at, "moment": "5 kN*m"}]}
    result = sizer.check(spec | {"length": "4 m", "supports": pins(0, 3000), "loads": loads})
    assert any("is for forces" in text for text in result.warnings) == flagged


def test_loads_that_can_relieve_each_other_are_flagged():
    def flagged(distributed):
        spec = PLAIN | {"supports": pins(0, 1000, SPAN), "loads": {"distributed": distributed}}
        return any("`cases`" in text for text in sizer.check(spec).warnings)

    assert flagged("1 kN/m")
    assert not flagged([{"to": "1 m", "intensity": "1 kN/m"}])


@pytest.mark.parametrize("repeats", [1, 5])
def test_a_pattern_of_load_among_the_cases_governs(repeats):
    span = SPAN / 2
    spec = PLAIN | {"supports": pins(0, span, SPAN), "limits": {"deflection": "L/360"}}
    patterns = [
        {"loads": {"distributed": [{"to": f"{to} mm", "intensity": f"{load} N/mm"}]}}
        for load in range(6 - repeats, 6)
        for to in (span, SPAN)
    ]
    result = sizer.check(spec | {"loads": {}, "cases": patterns})
    # AISC Manual, Table 3-23: one of two equal spans loaded
    assert worst(result, "deflection").demand == pytest.approx(
        0.0092 * 5 * span**4 / (E * INERTIA), rel=6e-3
    )
    assert worst(result, "strength").demand == pytest.approx(5 * span**2 / 8 / MODULUS)
    assert any("Uplift at support 3" in text for text in result.warnings)


def test_a_beam_that_would_tip_off_its_support_when_unloaded_is_flagged():
    loads = {"point": [{"at": "0.2 m", "force": "9 kN"}]}
    result = sizer.check(PLAIN | {"material": STEEL, "supports": pins(0, 900), "loads": loads})
    assert any("support 1, under its own weight alone" in text for text in result.warnings)


def test_a_peak_on_an_overhang_does_not_hide_the_sag_of_the_span():
    loads = {"point": [{"at": f"{SPAN} mm", "force": "50 N"}]}
    spec = PLAIN | {"material": STEEL, "supports": pins(0, 2300)}
    normal, peaked = (sizer.check(spec | {"loads": loads | {"peak_factor": k}}) for k in (1, 3))
    assert peaked.utilization == pytest.approx(normal.utilization)


def test_a_load_on_a_support_goes_straight_into_it():
    result = sizer.check(PLAIN | {"loads": {"point": [{"at": "0 m", "force": "1 kN"}]}})
    assert (result.utilization, result.details["reaction_1"]) == (0, 1000)


FALLING = {"point": [{"at": "1 m", "force": "1 kN"}], "drop": "1 mm"}


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"supports": {"at": "0 m", "fixed": True}}, "supports.*must be a list"),
        ({"supports": []}, "supports.*mechanism"),
        ({"supports": pins(900)}, "supports.*mechanism"),
        ({"supports": pins(900, 900)}, r"supports\[2\].at.*support 1"),
        ({"supports": pins(0, 9000)}, r"supports\[2\].at.*beyond"),
        ({"supports": [{"at": "0 m", "fixd": True}]}, r"supports\[1\].fixd.*fixed"),
        ({"loads": {"distributed": [{"to": "1 m"}]}}, r"distributed\[1\].intensity.*missing"),
        ({"loads": {"distributed": [{"to": "9 m", "intensity": "1 N/mm"}]}}, r"\[1\].to.*beyond"),
        ({"loads": {"distributed": [{"from": "3 m", "intensity": "1 N/mm"}]}}, r"\[1\].from"),
        ({"loads": {"distributed": []}}, "there is no load"),
        ({"loads": {"couple": [{"at": "3 m", "moment": "1 N*m"}]}}, r"couple\[1\].at.*beyond"),
        ({"loads": {"couple": [{"at": "1 m", "moment": "1 N*m"}], "drop": "1 mm"}}, "loads.drop"),
        ({"loads": FALLING, "supports": pins(0, 1000)}, "falls on a support"),
    ],
)
def test_refusals(change, said):
    with pytest.raises(sizer.SpecError, match=said):
        sizer.check(PLAIN | {"loads": {"distributed": "1 kN/m"}} | change)
