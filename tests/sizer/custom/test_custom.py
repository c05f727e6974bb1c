"""Problems of the user's own."""

import json
import math

import numpy as np
import pytest

from benchmarks.published_optima import BENCHMARKS
from sizer import Check, Problem, SpecError, Variable, maths, optimize

X, Y = Variable("x", 1, 10), Variable("y", -2, 2)
SLOW = {("Five-step cantilever, discrete", "Optuna")}


def can(height=None):
    """The least sheet for a litre: left free, the radius is (500 / pi)^(1/3) cm."""
    return Problem(
        [Variable("radius", 1, 20), height or Variable("height", 1, 40)],
        lambda radius, height: 2 * math.pi * radius * (radius + height),
        lambda radius, height: [Check("volume", 1000, math.pi * radius**2 * height)],
    )


@pytest.mark.parametrize(
    ("benchmark", "options"),
    [
        pytest.param(benchmark, options, id=f"{benchmark.name}-{name}")
        for benchmark in BENCHMARKS
        for name, options in benchmark.back_ends().items()
        if (benchmark.name, name) not in SLOW
    ],
)
def test_published_optima(benchmark, options):
    found = optimize(benchmark.problem, time_limit=600, **options)
    assert benchmark.reached_by(found), found.objective
    assert max(check.utilization for check in found.checks) <= 1 + 1e-9
    if options["solver"] == "pyomo":
        assert (found.status, 0 <= found.gap <= 1e-3) == ("optimal", True)


@pytest.mark.parametrize(("solver", "status"), [("scipy", "feasible"), ("pyomo", "optimal")])
def test_only_a_bound_makes_an_answer_optimal(solver, status):
    found, radius = optimize(can(), solver=solver), (500 / math.pi) ** (1 / 3)
    assert (found.ok, found.status, found.bound is None) == (True, status, solver == "scipy")
    assert found.values == pytest.approx({"radius": radius, "height": 2 * radius}, rel=1e-3)
    [check] = json.loads(json.dumps(found.to_dict(), allow_nan=False))["checks"]
    assert check.pop("name") == "volume"
    assert check == pytest.approx({"demand": 1000, "capacity": 1000, "utilization": 1})


@pytest.mark.parametrize("options", [{}, {"solver": "pyomo"}, {"search": "optuna"}])
@pytest.mark.parametrize(
    ("height", "allowed"),
    [
        (Variable("height", 1, 40, integer=True), range(1, 41)),
        (Variable("height", 1, 40, step=2.5), np.arange(2.5, 41, 2.5)),
        (Variable("height", values=[20, 7, 13.5]), [7, 13.5, 20]),
        (Variable("height", high=10, values=np.array([20, 7, 13.5])), [7]),
    ],
)
def test_discrete_variables(height, allowed, options):
    best = min(allowed, key=lambda h: 2000 / h + 2 * math.sqrt(1000 * math.pi * h))
    found = optimize(can(height), **options).values["height"]
    assert (found, type(found)) == (best, int if height.integer else float)


@pytest.mark.parametrize(("solver", "status"), [("scipy", "not_found"), ("pyomo", "infeasible")])
def test_no_design(solver, status):
    problem = Problem([X, Y], lambda x: x, lambda x, y: Check("reach", 20, x + y + 3))
    found = optimize(problem, solver=solver)
    assert (found.ok, found.status, found.values, found.objective) == (False, status, {}, None)
    json.dumps(found.to_dict(), allow_nan=False)


@pytest.mark.parametrize("solver", ["scipy", "pyomo"])
@pytest.mark.parametrize(
    ("objective", "least"),
    [
        (lambda x: maths.sqrt(x) + 4 / maths.sqrt(x), 4),
        (lambda x: x - 3 * maths.log(x), 3 - 3 * math.log(3)),
        (lambda x: maths.exp(x) / x**2, math.e**2 / 4),
        (lambda x: maths.maximum(x, 9 / x, 2), 3),
        (lambda x: -maths.minimum(x, 16 / x), -4),
        (lambda x: 1 + abs(x - 2.5), 1),
        (lambda x: maths.where((x >= 6) & (x < 8), x - 5.5, x), 0.5),
    ],
)
def test_maths(objective, least, solver):
    found = optimize(Problem([X], objective), solver=solver)
    assert found.objective == pytest.approx(least, rel=1e-3)
    assert found.bound is None or found.bound <= least


def test_numpy_serves_until_a_proof_is_asked_for():
    problem = Problem([X], lambda x: np.sin(x))
    assert optimize(problem).objective == pytest.approx(-1)
    with pytest.raises(SpecError, match=r"^objective: cannot take Pyomo variables.*sizer\.maths"):
        optimize(problem, solver="pyomo")


def test_a_stored_study_belongs_to_its_formulas(tmp_path):
    storage, n = str(tmp_path / "study.db"), Variable("n", 1, 6, integer=True)
    for _ in range(2):
        found = optimize(Problem([n], lambda n: (n - 4) ** 2 + 1), storage=storage)
        assert found.values == {"n": 4}
    with pytest.raises(SpecError, match=r"^storage"):
        optimize(Problem([n], lambda n: (n - 2) ** 2 + 1), storage=storage)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Variable("wall thickness", 1, 2), "variables = 'wall thickness': not a name"),
        (lambda: Variable("x", 1), "variables.x.high: missing"),
        (lambda: Variable("x", "1 mm", 2), "variables.x.low = '1 mm': not a finite number"),
        (lambda: Variable("x", 0, math.inf), "variables.x.high = inf: not a finite number"),
        (lambda: Variable("x", 2, 1), "variables.x: can take no value from 2 up to 1"),
        (lambda: Variable("x", 1.2, 1.8, integer=True), "variables.x: can take no value"),
        (lambda: Variable("x", 1, 2, integer="no"), "variables.x.integer = 'no': not a flag"),
        (lambda: Variable("x", 1, 2, step=0), "variables.x.step = 0: not above zero"),
        (lambda: Variable("x", values=[]), "variables.x.values = (): lists nothing"),
        (lambda: Variable("x", 1, 9, step=2, integer=True), "variables.x: is discrete in two"),
        (lambda: Problem([], lambda: 1), "variables = []: not a list of variables"),
        (lambda: Problem([X, X], lambda x: x), "variables.x: is given twice"),
        (lambda: optimize({"part": "shaft"}), "problem = {'part': 'shaft'}: not a problem"),
        (lambda: optimize(can(), solver="gurobi"), "solver: there is no solver called"),
        (lambda: optimize(can(), time_limit=-1), "time_limit: -1 is not a length of time"),
    ],
)
def test_bad_arguments_are_named(build, message):
    with pytest.raises(SpecError) as raised:
        build()
    assert str(raised.value).startswith(message)


@pytest.mark.parametrize(
    ("objective", "checks", "message"),
    [
        (3, None, "objective = 3: not a Python function"),
        (lambda z: z, None, "objective: its argument `z` cannot be given a variable"),
        (lambda x: None, None, "objective: not a number"),
        (lambda x: math.sqrt(x), None, "objective: cannot take arrays"),
        (lambda x: x if x > 2 else 5, None, "objective: cannot take arrays"),
        (lambda x, y: np.max([x, y]), None, "objective: differs between arrays and single"),
        (lambda x: {}[x], None, "objective: failed at x = 1 (KeyError"),
        (lambda x: x, lambda x: [x > 2], "returned something other than checks"),
        (lambda x: x, lambda x: Check(x, 1, 2), "not a check's name"),
        (lambda x: x, lambda x: Check("g", "x", 2), "checks.g.demand = 'x': not a number"),
        (lambda x: x, lambda x: Check("g", x - 5, 0), "checks.g.capacity = 0.0: not positive"),
        (lambda x: x, lambda y: Check("g", -3, y), "checks.g.capacity = -2.0: not positive"),
    ],
)
def test_bad_functions_are_named(objective, checks, message):
    with pytest.raises(SpecError) as raised:
        optimize(Problem([X, Y], objective, checks))
    assert message in str(raised.value)
