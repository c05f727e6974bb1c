from dataclasses import replace

import numpy as np
import pytest

from solvers.continuous.bracketing import first_passing
from solvers.expressions.algebra import ABSENT, minimum, where
from solvers.problem import Constraint, Evaluation, Problem
from tests.solvers.known import free, listed, rod, tube

KINDS = [free("x"), free("x", step=0.5), listed("x", *np.geomspace(1, 900, 60))]


def checked_by(*utilizations, variable=KINDS[0]):
    def evaluate(point):
        x = point["x"]
        return Evaluation(x, [Constraint("check", u(x), 1.0) for u in utilizations])

    return Problem([variable], evaluate, monotone=True)


def fatigue(moment):
    """Nearly a power law, with a kink at 7.62 and a small jump at 51."""
    return lambda d: (
        moment / d**3 / minimum(1.0, where(d <= 51, 1.24 * d**-0.107, 1.51 * d**-0.157))
    )


def counted(problem):
    calls = []
    return replace(problem, evaluate=lambda p: calls.append(p) or problem.evaluate(p)), calls


def test_it_ends_just_on_the_safe_side():
    moment = np.geomspace(1e-2, 1e11, 500)
    x, found = first_passing(checked_by(fatigue(moment)), "x")
    assert found.all()
    assert (fatigue(moment)(x) <= 1).all()
    assert (fatigue(moment)(x * (1 - 1e-9)) > 1).all()


@pytest.mark.parametrize(("moment", "most"), [(2e4, 7), (np.geomspace(1e4, 1e6, 20_000), 10)])
def test_few_evaluations_even_with_rows_that_end_on_the_jump(moment, most):
    problem, calls = counted(checked_by(fatigue(moment)))
    first_passing(problem, "x")
    assert len(calls) <= most


def test_the_objective_may_prefer_the_high_end():
    diameters = np.array([40.0, 50.0, 60.0, 100.0])
    bore, found = first_passing(tube(), "bore", {"diameter": diameters})
    assert found.tolist() == [False, True, True, True]
    assert bore[1:3] == pytest.approx((diameters[1:3] ** 4 - 1e5 * diameters[1:3]) ** 0.25)
    assert bore[3] == 90.0


def test_rows_may_prefer_opposite_ends():
    power = np.array([1.0, -1.0])

    def evaluate(point):
        x = point["x"]
        return Evaluation(x**power, [Constraint("over", 2.0, x), Constraint("under", x, 7.0)])

    x, _ = first_passing(Problem([free("x")], evaluate, monotone=True), "x")
    assert x == pytest.approx([2.0, 7.0])


def test_band_edges_are_met_exactly():
    assert first_passing(rod(band=(40.0, 100.0)), "diameter") == (40.0, True)
    assert first_passing(rod(band=(16.0, 30.0)), "diameter") == (30.0, True)
    assert not first_passing(rod(band=(16.0, 29.999)), "diameter")[1]


def test_bounds_may_be_arrays():
    low, high = np.array([1.0, 33.0, 1.0, 36.0]), np.array([99.0, 99.0, 29.0, 39.0])
    x, found = first_passing(rod(free("diameter", low, high, step=5.0)), "diameter")
    assert found.tolist() == [True, True, False, False]
    assert x[:2].tolist() == [30.0, 35.0]


def test_a_stock_size_is_checked_not_rounded():
    resonance = lambda x: where(abs(x - 35) < 2, 3.0, 0.0)  # noqa: E731
    problem = checked_by(lambda x: 31 / x, resonance, variable=free("x", step=5.0))
    assert first_passing(problem, "x") == (40.0, True)


def test_zero_and_unknown_utilizations():
    assert first_passing(checked_by(lambda x: ABSENT, lambda x: 0 * x), "x") == (0.01, True)
    assert not first_passing(checked_by(lambda x: np.nan * x), "x")[1]
    x, found = first_passing(checked_by(lambda x: where(x < 12.3, np.nan, 0.0)), "x")
    assert (x, found) == (pytest.approx(12.3), True)


@pytest.mark.parametrize("centre", [0.0101, 3.7, 456.0, 19_900.0])
@pytest.mark.parametrize("width", [0.3, 1e-3, 1e-6])
def test_a_narrow_window_in_one_check_is_found(centre, width):
    problem = checked_by(lambda x: (centre / x) ** 3 / 2 + (x / centre) ** 3 / 2 - 4.5 * width**2)
    x, found = first_passing(problem, "x")
    edge = centre * np.exp(-np.arccosh(1 + 4.5 * width**2) / 3)
    assert found
    assert x == pytest.approx(max(edge, 0.01), rel=1e-5)


@pytest.mark.parametrize("variable", KINDS, ids=["continuous", "stepped", "listed"])
@pytest.mark.parametrize("narrowed", [False, True])
def test_each_row_equals_its_single_solve_and_a_dense_grid(variable, narrowed):
    """A load that sags, a weight that grows with size, and a check that switches on."""
    random = np.random.default_rng(1)
    cases = 10 ** random.uniform((0, -4, 0), (8, -1, 3), (120, 3))

    def posed(load, weight, switch):
        sag = lambda x: load / x**3 + weight * x  # noqa: E731
        tipping = lambda x: where(x > switch, 3 * load / x**3, 0.0)  # noqa: E731
        return checked_by(sag, tipping, variable=variable)

    narrow = (lambda rows: posed(*cases[rows].T)) if narrowed else None
    xs, founds = first_passing(posed(*cases.T), "x", narrow=narrow)
    assert 20 < founds.sum() < 100
    grid = np.array(variable.values) if variable.values else np.geomspace(0.01, 2e4, 20_000)
    grid = np.arange(0.5, 2e4, 0.5) if variable.step else grid
    for case, x, found in zip(cases, xs, founds, strict=True):
        problem = posed(*map(float, case))
        alone, found_alone = first_passing(problem, "x")
        passing = grid[problem.evaluate({"x": grid}).passing]
        assert found == found_alone
        assert found or not passing.size
        if found:
            assert problem.evaluate({"x": x}).passes
            assert x == pytest.approx(alone, rel=1e-7)
            assert x <= passing.min(initial=np.inf)


@pytest.mark.parametrize("variable", KINDS[:2])
@pytest.mark.parametrize("other", [40.0, np.array([40.0, 30.0])])
def test_a_rule_that_is_just_met_over_a_range_leaves_that_range_open(variable, other):
    def evaluate(point):
        x = point["x"]
        band = Constraint("band", where(x > other, x, other), 40.0, kind="geometry")
        return Evaluation(x, [Constraint("check", 25.0, x), band])

    x, found = first_passing(Problem([variable], evaluate, monotone=True), "x")
    assert np.all(found)
    assert x == pytest.approx(25.0)
