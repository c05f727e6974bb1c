"""Miner's rule, against plain loops written apart from Sizer's and against Shigley."""

import math
from random import Random

import numpy as np
import pytest

import sizer
from sizer.render.plots import duty, result_charts
from sizer.result import record_of
from sizer.specs.validation import load_spec

YIELD, ULTIMATE, LIMIT = 400.0, 480.0, 180.0
STEEL = {"yield": f"{YIELD} MPa", "ultimate": f"{ULTIMATE} MPa"}


def step(amplitude, mean, cycles, unit="MPa", key="sigma_x"):
    swing = {"min": f"{mean - amplitude} {unit}", "max": f"{mean + amplitude} {unit}"}
    return {"loads": {key: swing}, "cycles": cycles}


def point(cases, material=STEEL, safety_factor=1, **fatigue):
    fatigue = {"endurance_limit": f"{LIMIT} MPa"} | fatigue
    spec = {"part": "stress_point", "material": material, "safety_factor": safety_factor}
    return sizer.check(spec | {"fatigue": fatigue, "cases": cases})


def reversed_stress(amplitude, mean, criterion):
    left = {
        "goodman": 1 - mean / ULTIMATE,
        "soderberg": 1 - mean / YIELD,
        "gerber": 1 - (mean / ULTIMATE) ** 2,
        "asme-elliptic": math.sqrt(max(1 - (mean / YIELD) ** 2, 0)),
    }[criterion]
    return amplitude / left if left > 0 else math.inf


def by_loops(steps, multiple, criterion="goodman", rule="haibach"):
    slope, total = 3 / math.log10(0.9 * ULTIMATE / LIMIT), 0.0
    for amplitude, mean, cycles in steps:
        stress = reversed_stress(amplitude * multiple, mean * multiple, criterion)
        if stress > 0.9 * ULTIMATE:
            return math.inf
        if stress > LIMIT or rule == "elementary":
            total += cycles / (1e6 * (LIMIT / stress) ** slope)
        elif rule == "haibach":
            total += cycles / (1e6 * (LIMIT / stress) ** (2 * slope - 1))
    return total


@pytest.mark.parametrize("count", [3, 30])
@pytest.mark.parametrize("rule", ["haibach", "elementary", "original"])
@pytest.mark.parametrize("criterion", ["goodman", "soderberg", "gerber", "asme-elliptic"])
def test_damage_and_utilization_agree_with_plain_loops(criterion, rule, count):
    dice = Random(f"{criterion}{rule}{count}")
    for _ in range(4):
        steps = [
            (dice.uniform(40, 230), dice.uniform(0, 120), 10 ** dice.uniform(1, 7))
            for _ in range(count)
        ]
        result = point(
            [step(*s) for s in steps], safety_factor=1.3, criterion=criterion, miner=rule
        )
        low, high = 0.01, 100.0
        for _ in range(60):
            middle = math.sqrt(low * high)
            passes = by_loops(steps, 1.3 * middle, criterion, rule) <= 1
            low, high = (middle, high) if passes else (low, middle)
        [check] = [check for check in result.checks if check.name == "fatigue"]
        assert check.utilization == pytest.approx(1 / low, rel=1e-9)
        assert result.details["damage"] == pytest.approx(by_loops(steps, 1, criterion, rule))
        assert sum(case["share"] for case in result.cases) == pytest.approx(1)


def test_shigley_example_6_15():
    """A block has one damaging cycle; the book's 619,000 blocks are 613,192 unrounded."""
    slope = 3 / math.log10(0.795 * 151 / 67.5)  # the book reads f from its chart
    block = [step(70, 10, 1, "kpsi"), step(10, 50, 1, "kpsi"), step(10, -30, 1, "kpsi")]
    material = {"yield": "130 kpsi", "ultimate": "151 kpsi"}
    keys = {"endurance_limit": "67.5 kpsi", "criterion": "gerber", "miner": "original"}
    assert 1 / point(block, material, slope=slope, **keys).details["damage"] == pytest.approx(
        613_192, rel=1e-5
    )


def test_a_step_above_the_line_fails_however_few_its_cycles():
    result = point([step(440, 0, 1)], STEEL | {"yield": "470 MPa"})
    assert result.details["damage"] < 0.01
    assert (result.ok, result.utilization) == (False, pytest.approx(440 / (0.9 * ULTIMATE)))
    assert any("ends at 1000 cycles" in text for text in result.warnings)


def test_a_case_without_cycles_must_last_for_ever_and_is_named():
    endless = {"name": "idle", "loads": step(190, 0, 1)["loads"]}
    result = point([step(200, 0, 1e4), endless])
    assert (result.ok, result.utilization) == (False, pytest.approx(190 / LIMIT))
    assert result.details["damage"] == pytest.approx(by_loops([(200, 0, 1e4)], 1))
    assert any("no `cycles`" in text and "idle" in text for text in result.warnings)


def test_a_steady_step_is_said_to_do_no_damage():
    result = point([step(200, 0, 1e4), {"loads.sigma_x": "300 MPa", "cycles": 1e9}])
    assert result.cases[1]["damage"] == 0
    assert any("No stress swings" in text and "case 2" in text for text in result.warnings)


def test_hours_are_turns_at_the_speed():
    shaft = {"part": "shaft", "material": STEEL, "safety_factor": 1.5}
    shaft["loads"] = {"moment": "400 N*m", "speed": "50 rpm"}
    timed, counted = (sizer.solve(shaft | {"cases": [c]}) for c in ({"hours": 20}, {"cycles": 6e4}))
    alone = sizer.solve(shaft | {"fatigue": {"cycles": 6e4}})
    assert timed.size == counted.size == pytest.approx(alone.size)
    assert not any("no effect" in text for text in timed.warnings)


def test_damage_is_summed_at_each_point_of_a_shaft_line():
    """Each step loads one of two places, and bends the other by a third as much."""
    forces = [{"kind": "force", "at": f"{at} mm", "y": "0 N"} for at in (250, 750)]
    line = {
        "part": "shaft_line",
        "material": STEEL,
        "safety_factor": 1,
        "length": "1 m",
        "size": {"diameter": "30 mm"},
        "bearings": [{"at": "0 m"}, {"at": "1 m"}],
        "elements": forces,
        "fatigue": {"endurance_limit": f"{LIMIT} MPa"},
        "cases": [{f"elements[{n}].y": "-3 kN", "cycles": 1e5} for n in (1, 2)],
    }
    stress = 3000 * 250 * 750 / 1000 / (math.pi * 30**3 / 32)
    expected = by_loops([(stress, 0, 1e5), (stress / 3, 0, 1e5)], 1)
    assert sizer.check(line).details["damage"] == pytest.approx(expected)


@pytest.mark.parametrize("rule", ["haibach", "elementary", "original"])
def test_a_proof_never_bounds_a_duty_above_its_optimum(rule):
    steps = ((520, 5e3), (400, 1e5), (250, 2e7))
    tube = {
        "part": "shaft",
        "material": STEEL,
        "safety_factor": 1.5,
        "size": {"shape": "tube"},
        "fatigue": {"miner": rule},
        "loads": {"torque": "200 N*m"},
        "cases": [{"loads.moment": f"{moment} N*m", "cycles": n} for moment, n in steps],
    }
    least = sizer.solve(tube, solver="scipy").objective["value"]
    proved = sizer.solve(tube, solver="pyomo", time_limit=10)
    assert 0.8 * least < proved.bound <= least * (1 + 1e-6)


def test_the_sheet_works_the_most_damaging_step_to_the_duty_s_utilization():
    result = point([step(250, 20, 2e4), step(150, 60, 5e6)])
    working = {check.name: (check, steps) for check, steps in record_of(result).working}
    check, steps = working["fatigue"]
    assert (check.unit, check.utilization) == ("MPa", pytest.approx(result.utilization))
    assert any("most damaging step" in line.meaning for line in steps)
    [plot] = [chart.data for chart in result_charts(record_of(result)) if chart.plot is duty.PLOT]
    assert plot.line[1].max() == pytest.approx(0.9 * ULTIMATE)
    assert plot.given[0] == pytest.approx(reversed_stress(250, 20, "goodman"))


@pytest.mark.parametrize("cycles", [{}, {"cycles": 3e5}])
def test_the_chain_search_finds_the_best_of_all_stepped_shafts(cycles):
    sizes = np.arange(22.0, 50.0, 3)
    stock = {"values": [f"{size} mm" for size in sizes]}
    line = {
        "part": "shaft_line",
        "material": STEEL | {"density": "7850 kg/m^3"},
        "safety_factor": 1.5,
        "length": "600 mm",
        "bearings": [{"at": "0 mm"}, {"at": "600 mm"}],
        "elements": [{"kind": "force", "at": f"{at} mm", "y": "-1 kN"} for at in (150, 450)],
        "segments": [{"to": f"{to} mm", "diameter": stock} for to in (100, 300, 500, 600)],
        "fatigue": {},
        "cases": [{f"elements[{n}].y": f"-{n + 2} kN"} | cycles for n in (1, 2)],
    }
    [problem] = load_spec(line).posing.problems({"material": ""})
    grids = np.meshgrid(*[sizes] * 4, sparse=True)
    every = problem.evaluate({f"diameter_{n}": grid for n, grid in enumerate(grids, 1)})
    result = sizer.solve(line)
    assert (result.status, result.mass) == (
        "optimal",
        pytest.approx(every.objective[every.passing].min()),
    )
