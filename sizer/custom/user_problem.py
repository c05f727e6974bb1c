"""Problems of the user's own, handed to the solvers that size the parts."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, asdict, dataclass
from numbers import Real
from typing import Any

from sizer.custom.formulas import Check, Formulas
from sizer.errors import SpecError
from solvers import problem as core
from solvers.grid import ends

__all__ = ["Check", "CheckResult", "Optimum", "Problem", "Variable", "optimize"]


@dataclass(frozen=True)
class Variable:
    """A number to be found between `low` and `high`.

    It is continuous unless it is a multiple of `step`, one of `values` (which need no bounds), or
    an `integer`.
    """

    name: str
    low: float | None = None
    high: float | None = None
    _: KW_ONLY
    step: float | None = None
    values: Iterable[float] | None = None
    integer: bool = False

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and self.name.isidentifier()):
            fix = "Use letters, digits and underscores, as for a function's argument"
            raise SpecError.of("variables", "not a name", fix, self.name)
        if isinstance(self.values, Iterable):
            object.__setattr__(self, "values", tuple(self.values))
        self._posed()

    def _posed(self) -> core.Variable:
        field = f"variables.{self.name}"
        if not isinstance(self.integer, bool):
            raise SpecError.of(f"{field}.integer", "not a flag", "Give True or False", self.integer)
        if (self.step is not None) + (self.values is not None) + self.integer > 1:
            raise SpecError.of(
                field, "is discrete in two ways", "Give one of step, values, integer"
            )
        low, high, step, values = self.low, self.high, self.step, None
        if self.values is not None:
            if not (isinstance(self.values, tuple) and self.values):
                fix = "Give a list of one or more numbers"
                raise SpecError.of(f"{field}.values", "lists nothing", fix, self.values)
            values = sorted({_finite(f"{field}.values", value) for value in self.values})
            low, high = values[0] if low is None else low, values[-1] if high is None else high
        low, high = _finite(f"{field}.low", low), _finite(f"{field}.high", high)
        if step is not None and (step := _finite(f"{field}.step", step)) <= 0:
            raise SpecError.of(f"{field}.step", "not above zero", "Give a positive step", self.step)
        within = None if values is None else tuple(v for v in values if low <= v <= high)
        variable = core.Variable(self.name, low, high, step, within, self.integer)
        least, most = ends(variable)
        if least > most:
            reason = f"can take no value from {low:g} up to {high:g}"
            raise SpecError.of(field, reason, "Widen the bounds, with low first")
        return variable


def _finite(field: str, value: object) -> float:
    if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    reason = "missing" if value is None else "not a finite number"
    raise SpecError.of(field, reason, "Give a plain number", value)


@dataclass(frozen=True)
class Problem:
    """Minimize `objective` so that every one of `checks` passes.

    Both are functions that take the variables they need by name. `objective` returns a number, and
    `checks` a list of `Check`. They may use arithmetic, `abs` and `sizer.maths`.
    """

    variables: Sequence[Variable]
    objective: Callable[..., Any]
    checks: Callable[..., Iterable[Check]] | None = None

    def __post_init__(self) -> None:
        given = list(self.variables) if isinstance(self.variables, Iterable) else []
        if not given or not all(isinstance(variable, Variable) for variable in given):
            fix = "Give a list of one or more sizer.Variable"
            raise SpecError.of("variables", "not a list of variables", fix, self.variables)
        names = [variable.name for variable in given]
        for name in names:
            if names.count(name) > 1:
                raise SpecError.of(f"variables.{name}", "is given twice", "Rename or remove one")
        object.__setattr__(self, "variables", tuple(given))


@dataclass(frozen=True)
class CheckResult:
    name: str
    demand: float
    capacity: float
    utilization: float


@dataclass(frozen=True)
class Optimum:
    """The best design found, checked in plain floats. Without one, `values` is empty.

    `status` is as for a part. No design has an objective under `bound`, and `gap` is how far the
    objective is above it, as a fraction of the objective.
    """

    ok: bool
    status: str
    values: Mapping[str, float]
    objective: float | None
    bound: float | None
    gap: float | None
    checks: Sequence[CheckResult]
    method: str
    warnings: Sequence[str]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def optimize(
    problem: Problem,
    *,
    solver: str = "auto",
    search: str = "auto",
    trials: int | None = None,
    seed: int = 0,
    storage: str | None = None,
    time_limit: float | None = None,
) -> Optimum:
    """Solve a problem of your own. The options are those of `solve`; `time_limit` is in seconds.

    >>> from sizer.maths import sqrt
    >>> sides = [Variable("width", 1, 100), Variable("depth", 1, 100)]
    >>> problem = Problem(
    ...     sides,
    ...     objective=lambda width, depth: sqrt(width**2 + depth**2),
    ...     checks=lambda width, depth: [Check("area", 200, width * depth)],
    ... )
    >>> round(optimize(problem).objective, 3)
    20.0
    """
    from solvers import strategy
    from solvers.options import checked

    if not isinstance(problem, Problem):
        raise SpecError.of("problem", "not a problem", "Give a sizer.Problem", problem)
    variables = [variable._posed() for variable in problem.variables]
    formulas = Formulas(variables, problem.objective, problem.checks)
    study = hashlib.sha256(repr((variables, formulas.try_out())).encode()).hexdigest()
    try:
        options = checked(core.Options(solver, search, trials, seed, storage, study, time_limit))
        if options.solver == "pyomo":
            formulas.try_on_pyomo()
        posed = core.Problem(variables, formulas.evaluate)
        solution = strategy.solve(core.Selection.of(posed), options)
    except core.OptionError as error:
        raise SpecError.of(error.option, error.reason, error.fix) from None
    return _optimum(solution, variables)


def _optimum(solution: core.Solution, variables: Sequence[core.Variable]) -> Optimum:
    best, bound, notes = solution.best, solution.bound, (solution.method, list(solution.warnings))
    if best is None:
        return Optimum(False, solution.status, {}, None, bound, None, [], *notes)
    objective, constraints = best.evaluation
    gap = None
    if bound is not None and (objective or bound == 0):
        gap = (objective - bound) / abs(objective) if objective else 0.0
    values = {v.name: round(x) if v.whole else x for v in variables for x in [best.point[v.name]]}
    checks = [CheckResult(c.name, c.demand, c.capacity, c.utilization) for c in constraints]
    return Optimum(True, solution.status, values, objective, bound, gap, checks, *notes)
