"""How a design stands to its neighbours: other loads, the next size down, and no stock sizes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from typing import Any, NamedTuple

from problems.inputs.dimensions import Tie
from problems.inputs.fields import Table
from problems.inputs.loads import Load
from problems.part import BAND, Part
from problems.posing import Posing
from sizer.answers.sized_part import Case
from sizer.specs import paths
from solvers.continuous.multistart import polish
from solvers.grid import Grid
from solvers.problem import Constraint, Design, Options, Variable, fails, worst
from solvers.sensitivity import elasticities
from solvers.strategy import solve

STEP = 1e-5
_SCALED_TABLES = ("loads", "limits", "allowable")
_HELD_BY: dict[paths.Key, str] = {
    "torque": "holds_torque",
    "power": "holds_torque",
    "axial": "holds_axial",
}
"""The loads on a shaft line that must balance, unless a bearing holds them by this key."""


def load_factor(case: Case) -> float | None:
    """The largest multiple of all loads that still passes; None if no multiple fails."""

    def passes(factor: float) -> bool:
        problem = case.problem_for(case.spec.part.with_loads_times(factor))
        constraints = problem.evaluate(case.design.point).constraints
        return not any(fails(c) for c in constraints if c.kind == "check")

    low = high = 1.0
    while passes(high):
        low, high = high, high * 8
        if high > 1e12:
            return None
    while low == high or not passes(low):
        low, high = low / 8, low
        if low < 1e-12:
            return 0.0
    while high > low * (1 + 1e-10):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if passes(middle) else (low, middle)
    return low


def continuous(case: Case) -> Case | None:
    """The optimum in the same material with the stock sizes lifted."""
    dimensions = case.spec.posing.sizes.dimensions
    lifted = {name: given.continuous() for name, given in dimensions.items() if given.from_stock}
    if not lifted:
        return case
    posing, design = Posing(case.spec.part, lifted), case.design
    if design.problem.stages:
        problem = case.problem_for(case.spec.part, posing)
        counts = {v.name: design.point[v.name] for v in problem.variables if v.whole}
        near = polish(problem.fixing(counts), design.point)
        if near is None or near.objective > design.objective:
            return None
        return Case(case.spec, Design.at(design.choice, problem, near.point))
    selection = posing.selection(design.choice)
    best = solve(selection, Options(solver="scipy")).best
    return Case(case.spec, best) if best else None


class Neighbour(NamedTuple):
    """A lighter design one step away, and the constraint that stops it (None: no strength data)."""

    dimension: str
    value: float | str
    reason: Constraint | None


def neighbours(case: Case) -> Iterator[Neighbour]:
    """For each solved dimension the next stock size that is lighter, or 1 % if it is continuous."""
    design = case.design
    moves = [
        (variable.name, {**design.point, variable.name: value})
        for variable in design.problem.variables
        for value in _next_values(variable, design.point[variable.name])
    ]
    evaluations = design.problem.each([point for _, point in moves])
    for (name, point), evaluation in zip(moves, evaluations, strict=True):
        if evaluation.objective < design.objective * (1 - 1e-12):
            in_band = not any(c.name == BAND and fails(c) for c in evaluation.constraints)
            here = Case(case.spec, replace(design, point=point, evaluation=evaluation))
            yield from _if_it_fails(name, point[name], here if in_band else case.moved(point))
    if profile := design.choice.get("profile"):
        names = case.spec.part.choices()["profile"]
        others = (
            case.moved(design.point, {**design.choice, "profile": n}) for n in names if n != profile
        )
        lighter = [other for other in others if other and _area(other) < _area(case)]
        if lighter:
            other = max(lighter, key=_area)
            yield from _if_it_fails("profile", other.design.choice["profile"], other)


def _area(case: Case) -> float:
    return case.assessment.pieces[0][1]


def _next_values(variable: Variable, value: float) -> list[float]:
    if not variable.discrete:
        return [x for x in (value * 0.99, value * 1.01) if variable.low <= x <= variable.high]
    grid = Grid(variable)
    indices = grid.above(value) - 1, grid.above(value) + 1
    return [grid.value(index) for index in indices if grid.first <= index <= grid.last]


def _if_it_fails(dimension: str, value: float | str, other: Case | None) -> Iterator[Neighbour]:
    if other is None:
        yield Neighbour(dimension, value, None)
        return
    failing = [c for c in other.design.evaluation.constraints if fails(c)]
    if reason := worst(c for c in failing if c.kind == "geometry") or worst(failing):
        yield Neighbour(dimension, value, reason)


def sensitivities(optimum: Case) -> dict[str, float]:
    """Percent change in a continuous optimum for a percent of each load and limit.

    An entry is named by the path of all that moved for it.
    """
    model = optimum.model
    if not optimum.design.problem.variables:
        return {}
    perturbed = {}
    for group in _moving_together(model.spec):
        part = reduce(_scaled, group, model.spec)
        posing = Posing(part, model.sizes.dimensions)
        perturbed[" and ".join(map(paths.join, group))] = optimum.problem_for(part, posing)
    found = elasticities(optimum.design, perturbed, STEP)
    return {name: round(value, 4) + 0.0 for name, value in found.items()}


def _moving_together(part: Part) -> list[list[tuple[paths.Key, ...]]]:
    """Each parameter by itself, except for loads that must balance: none can change alone."""
    groups: dict[object, list[tuple[paths.Key, ...]]] = {}
    for keys in _parameters(part):
        holder = _HELD_BY.get(keys[-1]) if keys[0] == "elements" else None
        balances = holder and not any(getattr(own, holder) for own in dict(part)["bearings"])
        groups.setdefault(holder if balances else keys, []).append(keys)
    return list(groups.values())


def _parameters(table: Table, keys: tuple[paths.Key, ...] = ()) -> Iterator[tuple[paths.Key, ...]]:
    for key, value in table:
        here = (*keys, key)
        if key not in table.model_fields_set:
            continue
        if isinstance(value, Table):
            yield from _parameters(value, here)
        elif isinstance(value, list):
            for index, item in enumerate(value):
                yield from _parameters(item, (*here, index)) if isinstance(item, Table) else ()
        elif isinstance(value, Load):
            yield from [here] if value else ()
        elif key != "at" and (
            here[0] in _SCALED_TABLES
            or key in ("safety_factor", "tooth_safety_factor", "hub_length", "slope", "deflection")
        ):
            yield here


def _scaled(value: Any, keys: tuple[paths.Key, ...]) -> Any:
    if isinstance(value, Table):
        key = str(keys[0])
        return value.model_copy(update={key: _scaled(getattr(value, key), keys[1:])})
    if isinstance(value, list):
        return [
            _scaled(item, keys[1:]) if index == keys[0] else item
            for index, item in enumerate(value)
        ]
    if isinstance(value, Tie):
        return value._replace(factor=value.factor * (1 + STEP))
    if isinstance(value, tuple):  # a number with its kind, or a range
        return tuple(item * (1 + STEP) if isinstance(item, float) else item for item in value)
    return value * (1 + STEP)
