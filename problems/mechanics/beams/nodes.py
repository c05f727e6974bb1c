"""Where things lie along a shaft or a beam [mm]: nodes, and the stretches between them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

from solvers.expressions.algebra import Value

CLOSE = 1e-6
"""Places within this share of the length are one, whatever units they were typed in."""


class Layout:
    """Stretch `i` runs from node `i` to the next, within one segment, with nothing on it.

    `ends` are the segments' right ends. A bay is the stretches of one span, or of one overhang.
    """

    def __init__(
        self, bearings: Sequence[float], ends: Sequence[float], places: Iterable[float]
    ) -> None:
        self.length = length = ends[-1]
        self.x: list[Value] = [0.0]
        for place in sorted({*bearings, *ends, *places}):
            if self.x[-1] + CLOSE * length < place < length * (1 - CLOSE):
                self.x.append(place)
        self.x.append(length)
        self._divide(map(self.node, bearings), map(self.node, ends), ())

    @classmethod
    def uniform(
        cls, x: Sequence[Value], supports: Iterable[int], built_in: Collection[int] = ()
    ) -> Layout:
        """One segment, from nodes that are in order already, and so may be arrays or traced.

        `supports` are nodes, and those that are `built_in` cannot turn.
        """
        layout = cls.__new__(cls)
        layout.x, layout.length = list(x), x[-1]
        layout._divide(supports, [len(x) - 1], built_in)
        return layout

    def _divide(
        self, supports: Iterable[int], ends: Iterable[int], built_in: Collection[int]
    ) -> None:
        self.lengths = [right - left for left, right in pairwise(self.x)]
        self.supports, self.built_in = sorted(supports), built_in
        self.spans = [range(*pair) for pair in pairwise(self.supports)]
        self.left = range(self.supports[0])
        self.right = range(self.supports[-1], len(self.lengths))
        self.bays = [bay for bay in (self.left, *self.spans, self.right) if bay]
        self.segments = [range(*pair) for pair in pairwise([0, *ends])]
        self.segment_of = [s for s, stretches in enumerate(self.segments) for _ in stretches]

    @property
    def determinate(self) -> bool:
        return len(self.supports) + len(self.built_in) == 2

    def node(self, place: float) -> int:
        after = min(bisect_left(self.x, place), len(self.x) - 1)
        return min((max(after - 1, 0), after), key=lambda node: abs(self.x[node] - place))

    def segments_at(self, place: float) -> list[int]:
        """The segment at a place, or the two that meet there."""
        node = self.node(place)
        return sorted(set(self.segment_of[max(node - 1, 0) : node + 1]))

    def extent(self, stretches: range) -> float:
        return self.x[stretches.stop] - self.x[stretches.start]

    def with_nodes(self, places: Iterable[float]) -> Layout:
        """Its own nodes stay exactly where they are: a place close to one is that node."""
        ends = [self.x[stretches.stop] for stretches in self.segments]
        new = [x for x in places if abs(x - self.x[self.node(x)]) > 2 * CLOSE * self.length]
        return Layout([self.x[node] for node in self.supports], ends, [*self.x, *new])
