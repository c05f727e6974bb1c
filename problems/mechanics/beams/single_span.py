"""Statics of one uniform span under point loads and a uniform load, in N and mm.

Loads and deflection are positive downwards, and a sagging moment is positive. Slope and deflection
are given times EI. Source: Macaulay's method; end reactions as in Shigley, Table A-9.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solvers.expressions.algebra import ABSENT, Value, maximum, minimum, where
from solvers.expressions.tracing import named

SUPPORTS = ("simple", "cantilever", "fixed", "propped")
REDUNDANT = ("fixed", "propped")
_CELLS = 32


class Start(NamedTuple):
    """The moment, shear and EI x slope at x = 0."""

    moment: Value
    shear: Value
    slope: Value


def _start_for_point(supports: str, span: Value, a: Value, force: Value) -> Start:
    b = span - a
    if supports == "simple":
        return Start(ABSENT, force * b / span, force * b * (span**2 - b**2) / (6 * span))
    if supports == "cantilever":
        return Start(-force * a, force, ABSENT)
    if supports == "fixed":
        return Start(-force * a * b**2 / span**2, force * b**2 * (span + 2 * a) / span**3, ABSENT)
    moment = -force * b * (span**2 - b**2) / (2 * span**2)
    return Start(moment, force * b * (3 * span**2 - b**2) / (2 * span**3), ABSENT)


def _start_for_uniform(supports: str, span: Value, load: Value) -> Start:
    if supports == "simple":
        return Start(ABSENT, load * span / 2, load * span**3 / 24)
    moment, shear = {"cantilever": (2, 1), "fixed": (12, 1 / 2), "propped": (8, 5 / 8)}[supports]
    return Start(-load * span**2 / moment, load * span * shear, ABSENT)


class Span:
    """`points` are (place, force) in order along the span; `uniform` is in N/mm.

    `passed` counts the point loads that lie to the left of the place asked about. Left out, it is
    found from the place, which may then be an array.
    """

    def __init__(
        self,
        supports: str,
        length: Value,
        points: Sequence[tuple[Value, Value]],
        uniform: Value,
        tag: str = "",
    ) -> None:
        self.supports, self.length, self.points, self.uniform = supports, length, points, uniform
        self.tag = tag
        self.give: Value = ABSENT
        starts = [_start_for_point(supports, length, at, force) for at, force in points]
        starts.append(_start_for_uniform(supports, length, uniform))
        self._begin(Start(*(sum(parts, ABSENT) for parts in zip(*starts, strict=True))))

    def _begin(self, start: Start, note: str = "", source: str = "Shigley, Table A-9") -> None:
        per_weight = self.tag == "_g"  # the span under a unit of its own weight
        units = ("mm^2", "mm", "mm^3") if per_weight else ("N*mm", "N", "N*mm^2")
        place = "at x = 0" + ", per unit of own weight" * per_weight + note
        tag = "s" * bool(note) + self.tag
        self.start = Start(
            named(start.moment, f"M0{tag}", units[0], f"moment {place}", source),
            named(start.shear, f"R0{tag}", units[1], f"reaction {place}", source),
            named(start.slope, f"C0{tag}", units[2], f"EI x slope {place}", source),
        )

    def sheared(self, give: Value) -> Span:
        """The same span deflecting in shear too (Timoshenko). `give` is EI / (G As) in mm^2.

        Shear would move the right end off its support, so a redundant span's reactions change.
        """
        if give is ABSENT:
            return self
        span = copy.copy(self)
        span.give = give
        if self.supports in REDUNDANT:
            length, (moment, shear, slope) = self.length, self.start
            bending, arm = (12, length / 2) if self.supports == "fixed" else (3, length)
            extra = give * (moment - self.moment(length, len(self.points)))
            extra = extra / (length * (length**2 / bending + give))
            span._begin(Start(moment - extra * arm, shear + extra, slope), ", with shear", "")
        return span

    def _loads(self, x: Value, power: int, passed: int | None) -> Value:
        """The sum of force x <x - place>^power."""
        total = ABSENT
        for at, force in self.points[:passed]:
            arm = x - at if passed is not None else maximum(x - at, 0.0)
            total = total + force * (arm if power == 1 else arm**power)
        return total

    def shear(self, x: Value, passed: int | None = None) -> Value:
        if passed is None:
            taken = sum((force * (x > at) for at, force in self.points), ABSENT)
        else:
            taken = sum((force for _, force in self.points[:passed]), ABSENT)
        return self.start.shear - taken - self.uniform * x

    def moment(self, x: Value, passed: int | None = None) -> Value:
        start = self.start
        return start.moment + start.shear * x - self._loads(x, 1, passed) - self.uniform * x**2 / 2

    def slope(self, x: Value) -> Value:
        start = self.start
        ends = start.slope - start.moment * x - start.shear * x**2 / 2
        return ends + self._loads(x, 2, None) / 2 + self.uniform * x**3 / 6

    def deflection(self, x: Value) -> Value:
        start = self.start
        ends = start.slope * x - start.moment * x**2 / 2 - start.shear * x**3 / 6
        bending = ends + self._loads(x, 3, None) / 6 + self.uniform * x**4 / 24
        if self.give is ABSENT:
            return bending
        return bending + self.give * (self.moment(x) - start.moment)

    def moment_peak(self, start: Value, end: Value, passed: int) -> Value:
        """Between two loads: where the shear passes zero, or else the end that is bent more."""
        uniform, shear = _array(self.uniform), _array(self.shear(start, passed))
        rising = abs(self.moment(end, passed)) > abs(self.moment(start, passed))
        level = uniform == 0
        x = where(level, where(rising, end, start), start + shear / where(level, 1.0, uniform))
        return minimum(maximum(x, start), end)

    def deflection_peak(self) -> Value:
        """Where the deflection is largest in magnitude."""
        others = (self.length, self.give, *(value for point in self.points for value in point))
        if np.size(self.uniform) > _CELLS and not any(map(np.ndim, others)):
            distinct, back = np.unique(self.uniform, return_inverse=True)
            if len(distinct) < self.uniform.size:  # many stock sections weigh the same
                alike = Span(self.supports, self.length, self.points, distinct).sheared(self.give)
                return alike.deflection_peak()[back].reshape(self.uniform.shape)
        loads = [_array(self.uniform), *(_array(force) for _, force in self.points)]
        one_way = any(all(np.all(sign * load >= 0) for load in loads) for sign in (1, -1))
        return self._peak(
            self.deflection,
            lambda x: self.slope(x) + self.give * self.shear(x),
            lambda x: -self.moment(x) - self.give * self.uniform,
            lone=one_way,
        )

    def slope_peak(self) -> Value:
        return self._peak(self.slope, self.moment, self.shear)

    def _peak(self, *curves: Callable[[Value], Value], lone: bool = False) -> Value:
        """Newton's method on a curve's derivative, from many starts, each kept near home.

        A `lone` peak, which loads that all act one way give the deflection, needs only the best.
        """
        curve, rate, bend = curves
        shape = np.shape(_array(self.moment(self.length)) + 0 * _array(self.give))
        length = np.broadcast_to(self.length, shape)
        seeds = np.multiply.outer(np.linspace(0, 1, _CELLS + 1), length)
        if lone and shape:
            highest = np.abs(_array(curve(seeds)) + 0 * seeds).argmax(axis=0)
            seeds = np.take_along_axis(seeds, highest[None], axis=0)
        low = np.maximum(seeds - length / _CELLS, 0)
        high = np.minimum(seeds + length / _CELLS, length)
        x = seeds
        with np.errstate(all="ignore"):
            for _ in range(4):
                move = np.nan_to_num(np.divide(_array(rate(x)), _array(bend(x))))
                x = np.clip(x - move, low, high)
        kinks = [] if self.give is ABSENT else [at for at, _ in self.points]  # shear's, at loads
        x = np.concatenate([x, seeds, *(np.broadcast_to(at, (1, *shape)) for at in kinks)])
        best = np.abs(_array(curve(x)) + 0 * x).argmax(axis=0)
        found = np.take_along_axis(x, best[None], axis=0)[0]
        return found if shape else float(found)


def _array(value: Value) -> Value:
    return 0.0 if value is ABSENT else value
