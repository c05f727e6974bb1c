"""Optima already met, as places to start from: one material's best shape is much like another's."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable

from solvers.problem import Point, Problem

MOST = 96  # each costs a row in the first evaluation of every later estimate


class Hints:
    """The latest point of each shape."""

    def __init__(self) -> None:
        self._latest: dict[Hashable, Point] = {}

    def add(self, points: Iterable[Point]) -> None:
        self._latest.update({_shape(point): point for point in points})

    def for_problem(self, problem: Problem) -> list[Point]:
        return fitting(self._latest.values(), problem)[-MOST:]


def fitting(points: Iterable[Point], problem: Problem) -> list[Point]:
    """The distinct points that name this problem's variables."""
    names = {v.name for v in problem.variables}
    return list({tuple(p.items()): p for p in points if names <= p.keys()}.values())


def _shape(point: Point) -> Hashable:
    """The same for points whose proportions are much alike."""
    largest = max(map(abs, point.values())) or 1.0
    return tuple((name, round(2 * math.log(abs(x) / largest + 1e-9))) for name, x in point.items())
