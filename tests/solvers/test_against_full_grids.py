"""The shortcuts of the search, held to a plain look at every candidate of a real spec."""

import numpy as np
import pytest

import sizer
from sizer.specs.validation import load_spec
from solvers.grid import Grid
from solvers.nearest_miss import nearest
from solvers.problem import Design
from solvers.strategy import solve

MATERIALS = ["S275", "S355", "6082-T6"]


def bracket(seed, shape, **size):
    random = np.random.default_rng(seed)
    return {
        "part": "bracket",
        "material": MATERIALS,
        "safety_factor": 2,
        "length": f"{random.integers(300, 900)} mm",
        "braced": bool(seed % 2),
        "size": {"shape": shape, **size},
        "loads": {"force": f"{random.integers(2, 15)} kN"},
        "limits": {"deflection": f"L/{random.integers(100, 500)}"},
    }


def least_on_the_grid(spec):
    selection, least = load_spec(spec).posing.selection(), np.inf
    for problem in (p for choice in selection.combinations() for p in selection.pose(choice)):
        grids = {v.name: Grid(v) for v in problem.variables}
        axes = np.ix_(*(g.value(np.arange(g.first, g.last + 1)) for g in grids.values()))
        with np.errstate(all="ignore"):
            found = problem.evaluate(dict(zip(grids, axes, strict=True)))
            least = min(least, np.where(found.passing, found.objective, np.inf).min())
    return least


@pytest.mark.parametrize(
    ("seed", "shape"), list(enumerate(["i", "box", "tee", "channel", "cross"]))
)
def test_built_up_sections_against_a_full_grid(seed, shape):
    bounds = {"width": 150, "depth": 200, "web": 24, "flange": 24}
    free = {name: {"max": f"{most} mm"} for name, most in bounds.items()}
    stock = {n: free[n] | {"step": "10 mm" if most > 24 else "2 mm"} for n, most in bounds.items()}
    expected = least_on_the_grid(bracket(seed, shape, **stock))
    result = sizer.solve(bracket(seed, shape, **stock))
    assert (result.status, result.mass) == ("optimal", pytest.approx(expected, rel=1e-9))
    assert sizer.solve(bracket(seed, shape, **free)).mass <= expected


@pytest.mark.parametrize("force", [2, 400, 4e5])
def test_the_shortlist_of_profiles_loses_no_leader(force):
    spec = bracket(0, "i", profile="HE*") | {"loads": {"force": f"{force} kN"}}
    selection = load_spec(spec).posing.selection()
    every = [Design.at(c, p, {}) for c in selection.combinations() for p in selection.pose(c)]
    passing = sorted(design.objective for design in every if design.evaluation.passes)
    assert [design.objective for design in solve(selection).designs[:6]] == passing[:6]

    def overload(design):
        return max(c.utilization for c in design.evaluation.constraints if c.kind == "check")

    if not passing:
        assert overload(nearest(selection)) == min(map(overload, every))


def test_a_free_gear_is_no_heavier_than_at_any_count_of_teeth():
    gear = {
        "part": "gear",
        "material": "AISI 4130 QT540",
        "safety_factor": 1.2,
        "ratio": 3,
        "loads": {"power": "15 kW", "speed": "1450 rpm"},
    }
    fixed = [sizer.solve(gear | {"size": {"teeth": teeth}}).mass for teeth in (18, 20, 26, 40)]
    assert sizer.solve(gear).mass <= min(fixed) * (1 + 1e-6)
