"""One global search: narrow the box, formulate what is left, and read SCIP's answer."""

from __future__ import annotations

import math
import time
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyomo.environ as pyo

from solvers.grid import Grid, ends
from solvers.problem import Problem, Variable
from solvers.proofs import scip
from solvers.proofs.formulation import WIDE, Formulation
from solvers.proofs.intervals import Ranges
from solvers.proofs.lowering import Lowering, symbols_for
from solvers.proofs.narrowing import Budget, least, merged, narrow, whole_box
from solvers.proofs.normal_form import Sum, constant, subtract

NOISE = 2e-5
"""SCIP's tolerances may lift its bound above the truth by this share, which is taken off it."""
FEWEST_NODES = 100
"""With fewer than this to spend, SCIP is not started: narrowing further costs less."""
SMALL = 200
"""With more unknowns than this, SCIP is not asked to repeat what narrowing has proved."""


class Effort(NamedTuple):
    """How far to narrow, and SCIP's `work`: its nodes times the unknowns of the model."""

    boxes: int
    finest: float
    work: float
    cautious: bool = False


class Goal(NamedTuple):
    """Look below `ceiling`; stop at a bound of `enough`, a relative `gap` or the `first` point."""

    ceiling: float
    enough: float
    gap: float
    first: bool = False


class Bound(NamedTuple):
    """No design has an objective under `bound`. The `point` is SCIP's best, and is not verified."""

    bound: float
    point: dict[str, float] | None = None
    wants_more: bool = False  # effort


def search(
    problem: Problem,
    stations: Sequence[Mapping[str, float]],
    goal: Goal,
    effort: Effort,
    deadline: float,
) -> Bound:
    """Bound the objective under the constraints that the problem poses at each of `stations`."""
    variables = problem.variables
    box = whole_box(variables)
    if not box.size:
        return Bound(math.inf)
    symbols, evaluations = symbols_for(variables), []
    for station in stations:
        for name, symbol in symbols.items():
            symbol.set_value(station[name])
        evaluations.append(problem.evaluate(symbols))

    lowered = Lowering(variables, symbols, evaluations, box)
    budget = Budget(effort.boxes, effort.finest, deadline)
    boxes = narrow(variables, _rules(lowered, goal), box, budget)
    if not boxes.size:
        return Bound(goal.ceiling)
    lowered = Lowering(variables, symbols, evaluations, boxes.hull(), exact_ties=True)
    floor = min(least(lowered.objective, boxes), goal.ceiling)
    if time.monotonic() > deadline:
        return Bound(floor)

    boxes = merged(boxes)
    formulation = Formulation(lowered, boxes)
    low, high = Ranges(boxes).overall(lowered.objective)
    size = _size(low, min(high, goal.ceiling))
    if size is None and not formulation.has_logarithm(lowered.objective):
        size = low
    for rule in _rules(lowered, goal):
        formulation.require(rule)
    unknowns = [formulation.unknown_of(index) for index in range(len(variables))]
    formulation.minimize(lowered.objective, size)
    nodes = effort.work / max(len(formulation.model.unknowns), 1)
    if nodes < FEWEST_NODES:
        return Bound(floor, wants_more=True)
    if floor >= goal.enough and len(formulation.model.unknowns) > SMALL:
        return Bound(floor)

    limits = _limits(goal, size, nodes)
    answer = scip.solve(formulation.model, limits, deadline, effort.cautious)
    bound = answer.bound * size if size else float(np.exp(answer.bound))
    bound = min(max(floor, bound * (1 - math.copysign(NOISE, bound))), goal.ceiling)
    if floor == -math.inf:  # SCIP steps around a pole, and then bounds only what is left
        bound = floor
    point = None
    if answer.found:
        pairs = zip(variables, unknowns, strict=True)
        point = {v.name: _allowed(v, pyo.value(unknown)) for v, unknown in pairs}
    return Bound(bound, point, answer.out_of_nodes)


def _limits(goal: Goal, size: float | None, nodes: float) -> dict[str, Any]:
    """The goal in SCIP's terms, for an objective over `size` or, without one, its logarithm."""
    limits: dict[str, Any] = {"limits/gap" if size else "limits/absgap": goal.gap}
    if nodes < math.inf:
        limits["limits/totalnodes"] = int(nodes)
    enough = goal.enough + 2 * NOISE * abs(goal.enough)
    if math.isfinite(enough) and (size or enough > 0):
        limits["limits/dual"] = enough / size if size else math.log(enough)
    if goal.first:
        limits["limits/solutions"] = 1
    return limits


def _rules(lowered: Lowering, goal: Goal) -> list[Sum]:
    if goal.ceiling == math.inf:
        return lowered.rules
    return [*lowered.rules, subtract(lowered.objective, constant(goal.ceiling))]


def _size(low: float, high: float) -> float | None:
    """What to divide an objective in this range by, or None to take its logarithm."""
    if low > 0:
        return low if high < WIDE * low else None
    size = max(abs(high), 1e-3 * min(high - low, 1.0))
    return size if 0 < size < math.inf else 1.0


def _allowed(variable: Variable, value: float) -> float:
    """The nearest value that a variable may take: SCIP meets bounds only within a tolerance."""
    value = float(np.clip(value, *ends(variable)))
    if not variable.discrete:
        return value
    grid = Grid(variable)
    return min(
        map(grid.value, (grid.below(value), grid.above(value))), key=lambda x: abs(x - value)
    )
