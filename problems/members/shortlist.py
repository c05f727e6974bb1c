"""The few rolled profiles worth posing in each material, from one evaluation of them all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from problems.mechanics.sections import Rolled
from problems.members.model import MemberModel
from problems.part import Stock, stock_at
from problems.stock.profiles import profiles
from solvers.expressions.algebra import maximum

KEPT = 7  # the best, its runners-up, and one to spare
NEAR = 1e-7  # arrays and floats may differ in their last digits


def shortlist(model: MemberModel, names: Sequence[str]) -> list[str]:
    """Of the profiles named, the best that pass in `model`'s material, or the least overloaded."""
    grade, rows = model.stock.grade, [profiles()[name] for name in names]
    columns: dict[str, Any] = {
        field.name: np.array([getattr(row, field.name) for row in rows])
        for field in fields(rows[0])
        if field.type != "str"
    }
    stacked = replace(rows[0], **columns)
    thicknesses, back = np.unique(Rolled(stacked).stock_thickness, return_inverse=True)
    bands = np.array([id(stock_at(grade, float(t), flat=True).material) for t in thicknesses])[back]
    objective, check, rule = np.empty((3, len(rows)))
    for band in grade.bands:
        if not (own := bands == id(band)).any():
            continue
        together = model.spec.model(Stock(grade, band), {"profile": names[0]}, model.sizes)
        assert isinstance(together, MemberModel)
        together.only = model.only
        together.profile = replace(rows[0], **{key: x[own] for key, x in columns.items()})
        with np.errstate(all="ignore"):
            objective[own], found = together.evaluate({})
            check[own] = maximum(0.0, *(c.utilization for c in found if c.kind == "check"))
            rule[own] = maximum(0.0, *(c.utilization for c in found if c.kind != "check"))
    worst = np.maximum(check, rule)
    sure = np.sort(objective[worst <= 1 - NEAR])[:KEPT]
    kept = (worst <= 1 + NEAR) & (objective <= (sure[-1] if len(sure) == KEPT else np.inf))
    if not len(sure):
        kept[np.lexsort((check, rule > 1 + NEAR))[0]] = True
    return [name for name, keep in zip(names, kept, strict=True) if keep]
