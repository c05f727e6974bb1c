"""The few stock sections worth posing in each material, from one evaluation of them all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from problems.cases.envelope import under_all_cases
from problems.inputs.faults import Unsuitable
from problems.mechanics.sections import stocked
from problems.members.model import MemberModel
from problems.part import Model, Stock
from problems.stock.profiles import Profile, profiles
from solvers.expressions.algebra import maximum
from solvers.problem import TOLERANCE

KEPT = 7  # the best, its runners-up, and one to spare
NEAR = 1e-7  # arrays and floats may differ in their last digits


class Stack(NamedTuple):
    """The sections of one shape: their places among the candidates, and their figures."""

    places: np.ndarray
    first: Profile
    columns: dict[str, Any]
    thickness: np.ndarray


@lru_cache(maxsize=8)
def _stacks(names: tuple[str, ...]) -> list[Stack]:
    found, every = [], [profiles()[name] for name in names]
    for shape in dict.fromkeys(row.shape for row in every):
        places = [place for place, row in enumerate(every) if row.shape == shape]
        first = every[places[0]]
        columns: dict[str, Any] = {
            field.name: np.array([getattr(every[place], field.name) for place in places])
            for field in fields(first)
            if field.type != "str"
        }
        thickness = stocked(replace(first, **columns)).stock_thickness
        found.append(Stack(np.array(places), first, columns, thickness))
    return found


def _one_by_one(model: Model, names: Sequence[str]) -> list[str]:
    """For a part that takes no arrays: best first, until enough have passed."""

    def merit(name: str) -> tuple[float, float]:
        return profiles()[name].size.get(model.goal, 0.0), profiles()[name].mass

    def passes(name: str) -> bool:
        grade, choice = model.stock.grade, {"profile": name}
        [posed] = under_all_cases(model.spec, lambda part: part.models(grade, choice, model.sizes))
        posed.only = model.only
        return bool(posed.evaluate({}).passing)

    return list(islice(filter(passes, sorted(names, key=merit)), KEPT)) or list(names)


def _posed(model: Model, stock: Stock, profile: Profile) -> Model:
    choice = {"profile": profile.name}
    return under_all_cases(model.spec, lambda part: [part.model(stock, choice, model.sizes)])[0]


def shortlist(model: Model, names: Sequence[str]) -> list[str]:
    """Of the sections named, the best that pass in `model`'s material, or the least overloaded."""
    if not isinstance(model.loadings[0].model, MemberModel):
        return _one_by_one(model, names)
    grade = model.stock.grade
    tops = [band.flat_band[1] * (1 + TOLERANCE) for band in grade.bands[:-1]]
    objective, check, rule = np.full((3, len(names)), np.inf)
    for places, first, columns, thickness in _stacks(tuple(names)):
        bands = np.searchsorted(tops, thickness)
        for band in np.unique(bands):
            own, stock = bands == band, Stock(grade, grade.bands[band])
            try:
                together = _posed(model, stock, first)
            except Unsuitable:  # one shape may need a property that another does without
                if grade.matched:
                    continue
                raise
            together.only = model.only
            for each, rows, _ in together.loadings:
                assert isinstance(each, MemberModel)
                index = (own, None) if len(rows) > 1 else own  # many cases take the last axis
                each.profile = replace(first, **{key: x[index] for key, x in columns.items()})
            at = places[own]
            with np.errstate(all="ignore"):
                objective[at], found = together.evaluate({})
                check[at] = maximum(0.0, *(c.utilization for c in found if c.kind == "check"))
                rule[at] = maximum(0.0, *(c.utilization for c in found if c.kind != "check"))
    worst = np.maximum(check, rule)
    sure = np.sort(objective[worst <= 1 - NEAR])[:KEPT]
    kept = (worst <= 1 + NEAR) & (objective <= (sure[-1] if len(sure) == KEPT else np.inf))
    if not len(sure):
        kept[np.lexsort((check, rule > 1 + NEAR))[0]] = True
    return [names[place] for place in np.flatnonzero(kept).tolist()]
