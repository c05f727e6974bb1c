from dataclasses import replace

import numpy as np
import pytest

from solvers.problem import Constraint, Evaluation, OptionError, Problem
from tests.solvers.known import (
    best,
    free,
    listed,
    stepped_cantilever,
)


def block(*variables):
    """A box that must be stiff in all three directions."""

    def evaluate(point):
        a, b, c = (point[name] for name in "abc")
        checks = [("ab", 9e4, a * b**2), ("bc", 5e4, b * c**2), ("ca", 7e4, c * a**2)]
        return Evaluation(a * b + b * c + c * a, [Constraint(*check) for check in checks])

    return Problem(variables, evaluate, monotone=True)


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
