"""Discard the parts of the box where interval arithmetic shows that nothing passes.

Default bounds span six decades, and a fourth power of them twenty-four. No linear relaxation
survives that, but intervals do; what they leave is small enough for SCIP's tolerances.
"""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.grid import Grid, ends
from solvers.problem import Variable
from solvers.proofs.intervals import Boxes, Ranges
from solvers.proofs.normal_form import Sum

MOST_LISTED = 128
BLOCK = 4096
"""Boxes evaluated at once, and the most that are handed on."""
MOST_PAVED = 6
"""With more variables than this, cutting in all of them at once gains nothing."""


class Budget(NamedTuple):
    """Cut until `boxes` are left standing, and no side below the share `finest` of its size."""

    boxes: int
    finest: float
    deadline: float


def whole_box(variables: Sequence[Variable]) -> Boxes:
    low, high = np.array([ends(v) for v in variables], dtype=float).reshape(-1, 2, 1).swapaxes(0, 1)
    return Boxes(low, high).only(np.all(low <= high, axis=0))


def listed(variable: Variable, low: float, high: float) -> tuple[float, ...] | None:
    """The values that a variable can take between two of them, if they can be listed."""
    if not variable.discrete:
        return (float(low),) if low == high else None
    grid = Grid(variable)
    first, last = grid.above(low), grid.below(high)
    if variable.values is None and last - first >= MOST_LISTED:
        return None
    return tuple(grid.value(np.arange(first, last + 1)).tolist())


def narrow(
    variables: Sequence[Variable], rules: Sequence[Sum], box: Boxes, budget: Budget
) -> Boxes:
    """Boxes that together hold every point of `box` at which no rule is above zero."""
    most, finest, deadline = budget
    while box.size and time.monotonic() < deadline:
        before, box = box, _shaved(variables, rules, box, finest)
        if box.size and not (box.high - box.low < 0.9 * (before.high - before.low)).any():
            break
    boxes = box
    while 0 < len(variables) <= MOST_PAVED and 0 < boxes.size < most:
        finer = boxes
        for _ in range(max(1, 9 - boxes.size.bit_length())):  # a few boxes cost as much as many
            finer = _halved(variables, finer, finest)
        if finer.size == boxes.size or time.monotonic() > deadline:
            break
        boxes = finer.only(_possible(rules, finer, deadline))
    return boxes


def least(terms: Sum, boxes: Boxes) -> float:
    """The least that a quantity can be in any of the boxes."""
    return min(Ranges(boxes.only(block)).overall(terms)[0] for block in _blocks(boxes))


def merged(boxes: Boxes) -> Boxes:
    """About BLOCK boxes at most that cover these. Neighbours mostly lie side by side."""
    if boxes.size <= BLOCK:
        return boxes
    low, high = boxes
    jumps = (abs(np.diff(low)) / np.maximum(high - low, 1e-300)[:, 1:]).max(axis=0)
    even = np.arange(0, boxes.size, -(-2 * boxes.size // BLOCK))
    starts = np.union1d(even, np.argsort(jumps)[-BLOCK // 2 :] + 1)
    return Boxes(np.minimum.reduceat(low, starts, 1), np.maximum.reduceat(high, starts, 1))


def _blocks(boxes: Boxes) -> list[slice]:
    return [slice(first, first + BLOCK) for first in range(0, boxes.size, BLOCK)]


def _possible(rules: Sequence[Sum], boxes: Boxes, deadline: float = math.inf) -> np.ndarray:
    possible = np.ones(boxes.size, dtype=bool)
    for block in _blocks(boxes):
        if time.monotonic() > deadline:
            break
        ranges = Ranges(boxes.only(block))
        for rule in rules:
            possible[block] &= ~(ranges.of(rule)[0] > 0)
    return possible


def _shaved(
    variables: Sequence[Variable], rules: Sequence[Sum], box: Boxes, finest: float
) -> Boxes:
    """Slice the box along each variable in turn, and drop the end slices that fail."""
    if not variables:
        return box.only(_possible(rules, box))
    slices = [box] * len(variables)
    for _ in range(5):
        slices = [_halved(variables, s, finest, i) for i, s in enumerate(slices)]
    possible = _possible(rules, Boxes(*map(np.hstack, zip(*slices, strict=True))))
    kept = np.split(possible, np.cumsum([s.size for s in slices])[:-1])
    if not all(map(np.any, kept)):
        return box.only(slice(0))
    hulls = [s.only(keep).hull() for s, keep in zip(slices, kept, strict=True)]
    return Boxes(np.max([h.low for h in hulls], axis=0), np.min([h.high for h in hulls], axis=0))


def _widths(variables: Sequence[Variable], boxes: Boxes, finest: float) -> np.ndarray:
    """Each side's length relative to its size, or zero where it is too short to cut."""
    low, high = boxes
    positive = np.array([variable.low > 0 for variable in variables])
    # A variable that closes in on zero has no size of its own.
    smallest = np.array([1e-4 * (v.high - v.low) for v in variables])
    size = np.maximum(np.maximum(-low, high).max(axis=1), smallest)[:, None]
    widths = np.where(positive[:, None], np.log(high / low), (high - low) / size)
    uncut = np.array([0.0 if variable.discrete else finest for variable in variables])
    return np.where(widths > uncut[:, None], widths, 0.0)


def _halved(
    variables: Sequence[Variable], boxes: Boxes, finest: float, side: int | None = None
) -> Boxes:
    """Each box cut in two across one variable: that numbered `side`, or else its own widest."""
    columns, widths = np.arange(boxes.size), _widths(variables, boxes, finest)
    along = widths.argmax(axis=0) if side is None else np.full(boxes.size, side)
    cut = widths[along, columns] > 0
    low, high = boxes.low[along, columns], boxes.high[along, columns]
    middle = np.where(low > 0, np.sqrt(low * high), (low + high) / 2)
    lower, upper = boxes.high.copy(), boxes.low.copy()
    lower[along, columns], upper[along, columns] = np.where(cut, middle, high), middle
    for index in np.unique(along[cut]):
        if variables[index].discrete:
            grid, these = Grid(variables[index]), cut & (along == index)
            below = np.minimum(grid.below(middle[these]), grid.below(high[these]) - 1)
            lower[index, these], upper[index, these] = grid.value(below), grid.value(below + 1)
    halves = Boxes(np.hstack([boxes.low, upper[:, cut]]), np.hstack([lower, boxes.high[:, cut]]))
    return halves.only(np.argsort(np.hstack([columns, columns[cut]]), kind="stable"))
