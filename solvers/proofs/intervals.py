"""Interval arithmetic on the normal form, over many boxes at once."""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np

from solvers.proofs.normal_form import Atom, Powers, Sum, factored

ROUNDING = 1e-11
"""Every sum is widened by this share of its terms, to cover floating-point error."""

Range: TypeAlias = tuple[np.ndarray, np.ndarray]


class Boxes(NamedTuple):
    """Bounds with a row for each variable and a column for each box."""

    low: np.ndarray
    high: np.ndarray

    def only(self, columns: np.ndarray | slice) -> Boxes:
        return Boxes(self.low[:, columns], self.high[:, columns])

    @property
    def size(self) -> int:
        return self.low.shape[1]

    def hull(self) -> Boxes:
        return Boxes(self.low.min(axis=1, keepdims=True), self.high.max(axis=1, keepdims=True))


class Ranges:
    """The least and the most that each quantity can be in each box.

    Call it under `np.errstate(all="ignore")`: an infinite bound is an answer, not an error.
    """

    def __init__(self, boxes: Boxes) -> None:
        self.boxes = boxes
        self._zero = np.zeros(boxes.size)
        self._atoms: dict[Atom, Range] = {}
        self._products: dict[Powers, Range] = {(): (self._zero + 1, self._zero + 1)}

    def overall(self, terms: Sum) -> tuple[float, float]:
        low, high = self.of(terms)
        return float(low.min()), float(high.max())

    def of(self, terms: Sum) -> Range:
        if len(terms) > 1:
            common, rest = factored(terms)  # a factor counted once gives a narrower range
            if common:
                return _multiply(self._product(common), self.of(rest))
        low = high = self._zero
        for powers, coefficient in terms.items():
            least, most = self._product(powers)[:: 1 if coefficient > 0 else -1]
            least, most = coefficient * least, coefficient * most
            low = low + (least - ROUNDING * abs(least))
            high = high + (most + ROUNDING * abs(most))
        return np.fmax(low, -np.inf), np.fmin(high, np.inf)  # a NaN bounds nothing

    def _product(self, powers: Powers) -> Range:
        if powers not in self._products:
            if len(powers) == 1:
                found = _power(self._atom(powers[0][0]), powers[0][1])
            else:
                found = _multiply(self._product(powers[:-1]), self._product(powers[-1:]))
            self._products[powers] = found
        return self._products[powers]

    def _atom(self, atom: Atom) -> Range:
        if atom not in self._atoms:
            self._atoms[atom] = self._enclose(atom)
        return self._atoms[atom]

    def _enclose(self, atom: Atom) -> Range:
        if atom.kind == "variable":
            return self.boxes.low[atom.data], self.boxes.high[atom.data]
        lows, highs = zip(*map(self.of, atom.parts), strict=True)
        low, high = lows[0], highs[0]
        match atom.kind:
            case "total":
                return np.maximum(low, atom.data), np.maximum(high, atom.data)
            case "abs":
                return _magnitude(low, high)
            case "max" | "min":
                pick = np.maximum if atom.kind == "max" else np.minimum
                return reduce(pick, lows), reduce(pick, highs)
            case "where":
                sure = [low > 0, high < 0]
                return (
                    np.select(sure, lows[1:], np.minimum(*lows[1:])),
                    np.select(sure, highs[1:], np.maximum(*highs[1:])),
                )
            case "table" | "lookup":
                xs, ys = map(np.array, atom.data)
                inside = (low[:, None] <= xs) & (xs <= high[:, None])
                found = np.where(inside, ys, np.nan)
                if atom.kind == "table":
                    found = np.column_stack([found, *np.interp([low, high], xs, ys)])
                return np.fmin.reduce(found, axis=1), np.fmax.reduce(found, axis=1)
            case "round":
                return np.rint(low), np.rint(high)
            case "ln":
                return np.log(np.maximum(low, 0)), np.log(np.maximum(high, 0))
            case "exp":
                return np.exp(low), np.exp(high)


def _magnitude(low: np.ndarray, high: np.ndarray) -> Range:
    return np.maximum(np.maximum(low, -high), 0), np.maximum(-low, high)


def _power(base: Range, power: float) -> Range:
    low, high = base
    if power == 1:
        return base
    if power % 2 == 0:
        low, high = _magnitude(low, high)
    elif power % 1:
        low, high = np.maximum(low, 0), np.maximum(high, 0)
    if power > 0:
        return low**power, high**power
    pole = (low < 0) & (high >= 0)
    return np.where(pole, -np.inf, high**power), np.where(pole, np.inf, (low + 0.0) ** power)


def _multiply(first: Range, second: Range) -> Range:
    if first[0].min() > 0 and second[0].min() > 0:
        return first[0] * second[0], first[1] * second[1]
    corners = np.array([a * b for a in first for b in second])
    corners[np.isnan(corners)] = 0.0  # zero times a bound that is never reached
    return corners.min(axis=0), corners.max(axis=0)
