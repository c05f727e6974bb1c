import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from solvers.nearest_miss import least, nearest
from solvers.problem import Constraint, Evaluation, OptionError, Options, Problem, Selection
from solvers.sensitivity import elasticities
from solvers.strategy import solve
from tests.solvers.known import (
    free,
    free_tube_area,
    listed,
    materials,
    rod,
    stepped_cantilever,
    tube,
)


def best(problem, **options):
    return solve(Selection.of(problem), Options(**options))


def block(*variables):
    """A box that must be stiff in all three directions."""

    def evaluate(point):
        a, b, c = (point[name] for name in "abc")
        checks = [("ab", 9e4, a * b**2), ("bc", 5e4, b * c**2), ("ca", 7e4, c * a**2)]
        return Evaluation(a * b + b * c + c * a, [Constraint(*check) for check in checks])

    return Problem(variables, evaluate, monotone=True)


def test_a_local_search_claims_no_proof():
    solution = best(tube())
    assert (solution.status, solution.bound) == ("feasible", None)
    assert all(c.utilization <= 1 for c in solution.best.evaluation.constraints)
    assert solution.best.point == best(tube()).best.point


def test_finding_nothing_is_a_proof_only_with_scip():
    problem = tube(free("diameter", high=40.0))
    assert best(problem, solver="scipy").status == "not_found"
    assert best(problem).status == "infeasible"


def test_many_alternatives_with_continuous_dimensions():
    loads = {f"m{i}": 1e5 * (1 + (7 * i + 3) % 12 / 100) for i in range(12)}
    solution = solve(materials(**{name: [tube(load=load)] for name, load in loads.items()}))
    expected = [free_tube_area(load) for load in sorted(loads.values())]
    assert [d.objective for d in solution.designs[:6]] == pytest.approx(expected[:6], rel=1e-6)


def test_three_unbounded_steps_match_a_full_grid():
    problem = block(free("a", step=2.0), free("b", step=3.0), free("c", step=1.0))
    grid = np.ix_(np.arange(2.0, 200, 2), np.arange(3.0, 200, 3), np.arange(1.0, 200))
    evaluation = problem.evaluate(dict(zip("abc", grid, strict=True)))
    solution = best(problem, search="exhaustive")
    assert solution.status == "optimal"
    assert solution.best.objective == evaluation.objective[evaluation.passing].min()


def test_branching_reaches_a_published_mixed_optimum():
    solution = best(stepped_cantilever(), solver="scipy")
    assert solution.status == "feasible"
    assert solution.best.objective == pytest.approx(64578.2, abs=0.1)


def test_exhaustive_search_around_continuous_dimensions_agrees_with_a_global_bound():
    problem = block(listed("a", 20, 35, 50, 80), free("b"), free("c"))
    expected = best(problem, solver="pyomo").bound
    assert best(problem, search="exhaustive").best.objective == pytest.approx(expected, rel=1e-3)


def test_exhaustive_search_refuses_what_it_cannot_finish():
    problem = replace(block(*(free(name, step=1.0) for name in "abc")), monotone=False)
    with pytest.raises(OptionError, match=r"8,000,000,000,000 combinations.*a min and a max"):
        best(problem, search="exhaustive")


def test_more_combinations_than_a_float_can_count():
    variables = [free(f"x{i}", 0.0, 1e9, step=1e-3) for i in range(30)]
    problem = Problem(variables, lambda point: Evaluation(1 + sum(point.values()), []))
    assert best(problem, solver="scipy").best.objective == pytest.approx(1, abs=0.1)
    with pytest.raises(OptionError, match="combinations"):
        best(problem, search="exhaustive")


def test_a_time_limit_is_reported_and_proves_nothing():
    solution = best(rod(), time_limit=1e-9)
    assert solution.status == "not_found"
    assert "time limit" in solution.warnings[0]


@pytest.mark.parametrize(
    ("options", "option", "words"),
    [
        ({"solver": "pyommo"}, "solver", "Did you mean `pyomo`"),
        ({"solver": "optuna"}, "solver", "Give it as the search"),
        ({"search": "best"}, "search", "auto, exhaustive, optuna"),
        ({"trials": 0}, "trials", "1 or more"),
        ({"trials": 2.5}, "trials", "whole number"),
        ({"seed": -1}, "seed", "from 0"),
        ({"time_limit": float("nan")}, "time_limit", "seconds"),
        ({"storage": " "}, "storage", "path"),
        ({"search": "exhaustive", "trials": 5}, "trials", "Leave out trials"),
        ({"search": "exhaustive", "storage": "x.db"}, "storage", "Leave out storage"),
    ],
)
def test_bad_options_are_refused(options, option, words):
    with pytest.raises(OptionError) as refusal:
        best(rod(), **options)
    assert refusal.value.option == option
    assert words in refusal.value.fix


@pytest.mark.parametrize(
    ("call", "unloaded"),
    [
        (
            "elasticities(solve(Selection.of(rod())).best, {'load': rod()}, 0.01)",
            "scipy pyomo optuna",
        ),
        ("solve(stock_tubes())", "scipy pyomo optuna"),
        ("solve(Selection.of(tube(free('diameter', high=9))), Options('scipy'))", "pyomo optuna"),
    ],
)
def test_nothing_heavy_loads_unless_it_is_needed(call, unloaded, pytestconfig):
    script = f"""
import sys
from solvers.problem import Options
from solvers.sensitivity import elasticities
from solvers.strategy import solve
from tests.solvers.known import *
{call}
print(*sys.modules)"""
    output = subprocess.check_output([sys.executable, "-c", script], cwd=pytestconfig.rootpath)
    assert not set(unloaded.split()) & set(output.decode().split())


def test_nearest_is_the_least_overloaded_possible_design():
    small = free("diameter", high=20.0)
    design = nearest(materials(weak=[rod(small)], strong=[rod(small, strength=2.0, band=(0, 15))]))
    assert (design.choice, design.point) == ({"material": "weak"}, {"diameter": 20.0})
    assert design.evaluation.constraints[0].utilization == pytest.approx(27 / 8)
    assert nearest(Selection.of(rod(small, band=(30, 40)))) is None


def test_nearest_gives_up_a_proportion_before_geometry():
    design = nearest(Selection.of(tube(free("diameter", high=100.0), free("bore", low=95.0))))
    assert design.point == pytest.approx({"diameter": 100.0, "bore": 95.0})


@pytest.mark.parametrize("kind", [{}, {"step": 0.5}])
def test_least_says_how_far_a_dropped_limit_must_give(kind):
    def ratio(point, evaluation):
        return evaluation.constraints[0].utilization

    problem = tube(free("diameter", high=40.0, **kind), free("bore", low=20.0, **kind))
    design = least([problem], ratio, without=["strength"])
    assert design.problem is problem
    assert ratio(design.point, design.evaluation) == pytest.approx(1e5 * 40 / (40**4 - 20**4))
    assert least([problem], ratio) is None


def test_elasticities_of_power_laws():
    changed = {"load": rod(load=27_270.0), "strength": rod(strength=1.01), "rho": rod(density=1.01)}
    found = elasticities(best(rod()).best, changed, 0.01)
    assert found == pytest.approx({"load": 2 / 3, "strength": -2 / 3, "rho": 1.0}, rel=1e-5)


def test_a_bound_that_holds_the_optimum_takes_the_place_of_the_load():
    changed = {
        "load": rod(free("diameter", 40.0), load=27_270.0),
        "min": rod(free("diameter", 40.4)),
    }
    found = elasticities(best(rod(free("diameter", 40.0))).best, changed, 0.01)
    assert found == pytest.approx({"load": 0.0, "min": 2.0}, abs=1e-5)


def test_elasticities_agree_with_solving_again():
    def posed(load=1.0, envelope=1.0):
        return tube(free("diameter", high=55.0 * envelope), load=1e5 * load)

    step, design = 1e-4, best(posed()).best
    changed = {name: posed(**{name: 1 + step}) for name in ("load", "envelope")}
    again = {k: (best(p).best.objective / design.objective - 1) / step for k, p in changed.items()}
    assert elasticities(design, changed, step) == pytest.approx(again, rel=2e-3)


def test_there_are_no_elasticities_between_stock_sizes():
    assert elasticities(best(rod(free("diameter", step=4.0))).best, {"load": rod()}, 0.01) == {}


def test_there_are_no_elasticities_where_a_slope_is_unknown():
    design = best(tube()).best

    def evaluate(point):
        objective, constraints = tube().evaluate(point)
        return Evaluation(objective if point == design.point else np.nan, constraints)

    edge = replace(design, problem=replace(design.problem, evaluate=evaluate))
    assert elasticities(edge, {"load": tube(load=1.01e5)}, 0.01) == {}


def test_there_are_no_elasticities_if_scipy_gives_up(monkeypatch):
    def gives_up(*_):
        raise RuntimeError("Maximum number of iterations reached.")

    monkeypatch.setattr("scipy.optimize.nnls", gives_up)
    assert elasticities(best(tube()).best, {"load": tube(load=1.01e5)}, 0.01) == {}
