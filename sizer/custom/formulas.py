"""Calling a user's objective and checks, and saying what is wrong with them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from sizer.errors import SpecError
from solvers.expressions.algebra import Value, is_symbolic
from solvers.grid import Grid, ends
from solvers.problem import Constraint, Evaluation, Point, SolverError, Variable

TRIES = 11
USE_MATHS = "Use arithmetic, abs and sizer.maths in place of if, max, min, math and NumPy"
MOVE_TERMS = "Move terms across until it is: for g <= 0, write g + 1 <= 1"


class Check(NamedTuple):
    """Passes when `demand <= capacity`. The capacity must be positive."""

    name: str
    demand: Any
    capacity: Any


class Formulas:
    """The two functions as one, which the solvers call with floats, arrays or Pyomo variables."""

    def __init__(self, variables: Sequence[Variable], objective: Any, checks: Any) -> None:
        self._variables = variables
        names = [variable.name for variable in variables]
        self._objective = _by_name("objective", objective, names)
        self._checks = _by_name("checks", (lambda: []) if checks is None else checks, names)

    def evaluate(self, point: Point) -> Evaluation:
        # NumPy's floats give NaN or infinity where Python's would raise or turn complex.
        point = {name: np.float64(x) if isinstance(x, Real) else x for name, x in point.items()}
        with np.errstate(all="ignore"):
            objective, checks = self._objective(point), self._checks(point)
        checks = [checks] if isinstance(checks, Check) else checks
        if not isinstance(checks, list) or not all(isinstance(check, Check) for check in checks):
            fix = "Return a list of sizer.Check(name, demand, capacity)"
            raise SpecError.of("checks", "returned something other than checks", fix, checks)
        return Evaluation(_number("objective", objective), [*map(_constraint, checks)])

    def try_out(self) -> list[str]:
        """Refuse functions that arrays would mislead. Returns results that identify them."""
        random = np.random.default_rng(0)
        sample = {}
        for variable in self._variables:
            least, most = ends(variable)
            column = np.array([least, most, *random.uniform(least, most, TRIES - 2)])
            sample[variable.name] = Grid(variable).snap(column) if variable.discrete else column
        alone = [
            _results(self.evaluate({n: x[i] for n, x in sample.items()})) for i in range(TRIES)
        ]
        together = _results(self.evaluate(sample))
        fields = [field for field, _ in together]
        if any([field for field, _ in results] != fields for results in alone):
            reason = "returned different checks for different designs"
            raise SpecError.of("checks", reason, "Return the same ones always, and use maths.where")
        for place, (field, column) in enumerate(together):
            expected = np.array([results[place][1] for results in alone])
            slack = 1e-9 * np.abs(expected[np.isfinite(expected)]).max(initial=0)
            if np.shape(column) not in ((), (TRIES,)) or not np.allclose(
                column, expected, rtol=1e-6, atol=slack, equal_nan=True
            ):
                raise SpecError.of(field, "differs between arrays and single numbers", USE_MATHS)
            if field.endswith(".capacity") and np.ndim(column) == 0 and not 0 < column < np.inf:
                raise SpecError.of(field, "not positive and finite", MOVE_TERMS, column)
        return [f"{field} {value:.9g}" for results in alone for field, value in results]

    def try_on_pyomo(self) -> None:
        """Refuse functions that SCIP could not be given, before any time is spent on them."""
        from solvers.proofs.lowering import Lowering, symbols_for
        from solvers.proofs.narrowing import whole_box

        symbols = symbols_for(self._variables)
        try:
            objective, constraints = self.evaluate(symbols)
        except _NotSymbolic as error:
            raise SpecError.of(error.field, error.reason, USE_MATHS) from error.__cause__
        for field, evaluation in (("objective", (objective, [])), ("checks", (0.0, constraints))):
            try:
                with np.errstate(all="ignore"):
                    box = whole_box(self._variables)
                    Lowering(self._variables, symbols, [Evaluation(*evaluation)], box)
            except SolverError as error:
                raise SpecError.of(
                    field, str(error).rstrip("."), "Rewrite it, or use solver scipy"
                ) from None


class _NotSymbolic(SolverError):
    """A function refuses Pyomo variables. That is an error only if the user asked for Pyomo."""

    def __init__(self, field: str, reason: str) -> None:
        super().__init__(f"{field} {reason}")
        self.field, self.reason = field, reason


def _by_name(field: str, function: Any, names: Sequence[str]) -> Callable[[Point], Any]:
    """The function as one of a point, given the variables that its signature asks for."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        fix = "Give a function of the variables"
        raise SpecError.of(field, "not a Python function", fix, function) from None
    for p in parameters:
        unknown = p.name not in names and p.default is p.empty and p.kind != p.VAR_KEYWORD
        if unknown or p.kind in (p.POSITIONAL_ONLY, p.VAR_POSITIONAL):
            reason = f"its argument `{p}` cannot be given a variable by name"
            raise SpecError.of(field, reason, f"Name its arguments from: {', '.join(names)}")
    if all(p.kind != p.VAR_KEYWORD for p in parameters):
        names = [p.name for p in parameters if p.name in names]

    def call(point: Point) -> Any:
        try:
            result = function(**{name: point[name] for name in names})
            several = isinstance(result, Iterable) and not isinstance(result, Check)
            return list(result) if field == "checks" and several else result
        except Exception as error:
            said = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0][:100]}"
            if any(map(is_symbolic, point.values())):
                raise _NotSymbolic(field, f"cannot take Pyomo variables ({said})") from error
            if any(np.ndim(x) for x in point.values()):
                raise SpecError.of(field, f"cannot take arrays ({said})", USE_MATHS) from error
            at = ", ".join(f"{name} = {point[name]:g}" for name in names)
            fix = "Make it work everywhere within the bounds"
            raise SpecError.of(field, f"failed at {at} ({said})", fix) from error

    return call


def _number(field: str, value: object) -> Value:
    if isinstance(value, np.ndarray) and value.dtype.kind in "fiu":
        return value if value.ndim else float(value)
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    if is_symbolic(value):
        return value
    raise SpecError.of(field, "not a number", "Give a number worked out from the variables", value)


def _constraint(check: Check) -> Constraint:
    if not (isinstance(check.name, str) and check.name):
        raise SpecError.of("checks", "not a check's name", "Give the name first", check.name)
    field = f"checks.{check.name}"
    demand = _number(f"{field}.demand", check.demand)
    capacity = _number(f"{field}.capacity", check.capacity)
    # The solvers fail a capacity of zero or less, which would silently drop a design that passes.
    numbers = not (is_symbolic(demand) or is_symbolic(capacity))
    if numbers and np.any((capacity <= 0) & (demand <= capacity)):
        least = float(np.nanmin(capacity))
        raise SpecError.of(f"{field}.capacity", "not positive", MOVE_TERMS, least)
    return Constraint(check.name, demand, capacity)


def _results(evaluation: Evaluation) -> list[tuple[str, Value]]:
    results = [("objective", evaluation.objective)]
    for name, demand, capacity, *_ in evaluation.constraints:
        results += [(f"checks.{name}.demand", demand), (f"checks.{name}.capacity", capacity)]
    return results
