"""Where along one number a design passes. Nothing here takes it that there is one crossing."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

DECADES = 6
"""How far the scan reaches, each way."""
PRECISION = 1e-11
"""Of a crossing, as a share of its value."""
TURN_PRECISION = 1e-4
"""Of the place where the utilization turns round."""
MOST_TURNS = 6
GOLDEN = (3 - 5**0.5) / 2


class Verdict(NamedTuple):
    """At one value. If the spec cannot take that value, `refusal` says why."""

    passes: bool
    utilization: float = math.nan
    refusal: str = ""

    @property
    def state(self) -> str:
        return "refused" if self.refusal else "passes" if self.passes else "fails"


class End(NamedTuple):
    """The last value of a stretch that passes, and what lies beyond; None if the scan ends."""

    value: float
    is_top: bool
    beyond: Verdict | None

    @property
    def is_crossing(self) -> bool:
        return self.beyond is not None and not self.beyond.refusal


Stretch = tuple[End, End]


def grid(start: float, usual: float) -> Iterator[float]:
    """Outwards from `start`, in steps of 19 % that widen far from it; then 0 and the other sign.

    The range holds that around `usual` too, in case the start is next to nothing.
    """
    centre, sign = abs(start) or usual, math.copysign(1, start)
    low, high = min(centre, usual) / 10**DECADES, max(centre, usual) * 10**DECADES
    sizes, power = [centre], 0.0
    while centre * 2**power < high or centre / 2**power > low:
        power += 0.25 if power < 5 else 0.5 if power < 10 else 2
        sizes += [min(centre * 2**power, high), max(centre / 2**power, low)]
    yield from (sign * size for size in sizes)
    yield 0.0
    yield from (-sign * size for size in sizes)


class Scan:
    """Every value tried so far, so that a scan that is cut short still has something to say."""

    def __init__(self, judge: Callable[[float], Verdict], whole: bool) -> None:
        self.judge, self.whole = judge, whole
        self.tried: dict[float, Verdict] = {}

    def run(self, start: float, usual: float) -> None:
        for value in grid(start, usual):
            self._try(value)
            self._close_in()
        for turn in self._turns()[:MOST_TURNS]:
            self._follow(*turn)
            self._close_in()

    def _try(self, value: float) -> float:
        value = float(round(value)) if self.whole else value
        if value not in self.tried:
            self.tried[value] = self.judge(value)
        return value

    def _in_order(self) -> list[float]:
        """A load of nothing may be refused, which does not part the values on either side."""
        return sorted(value for value, found in self.tried.items() if value or not found.refusal)

    def _close_in(self) -> None:
        """Halve each gap across which the verdict changes."""
        gaps = list(pairwise(self._in_order()))
        while gaps:
            low, high = gaps.pop()
            least = 1 if self.whole else PRECISION * max(abs(low), abs(high))
            differ = self.tried[low].state != self.tried[high].state
            if differ and high - low > least and (low * high > 0 or self.whole):
                middle = self._try((low + high) / 2)
                gaps += [(low, middle), (middle, high)]

    def _turns(self) -> list[tuple[float, float, float]]:
        """Dips among failures and peaks among passes, which may hide a pair of crossings."""
        values, found = self._in_order(), []
        for trio in zip(values, values[1:], values[2:], strict=False):
            before, middle, after = (self.tried[value] for value in trio)
            if before.state == middle.state == after.state != "refused":
                rises = [self._margin(value) - self._margin(trio[1]) for value in trio[::2]]
                if min(rises) >= 0 and max(rises) > 1e-9:
                    found.append(trio)
        return sorted(found, key=lambda trio: self._margin(trio[1]))

    def _margin(self, value: float) -> float:
        return abs(self.tried[value].utilization - 1)

    def _follow(self, low: float, middle: float, high: float) -> None:
        """A golden-section search for the tip of a turn, until the verdict changes."""
        least = 2 if self.whole else TURN_PRECISION * max(abs(low), abs(high))
        while high - low > least:
            far = high if high - middle > middle - low else low
            probe = self._try(middle + GOLDEN * (far - middle))
            if self.tried[probe].state != self.tried[middle].state:
                return
            if self._margin(probe) < self._margin(middle):
                middle, probe = probe, middle
            low, high = (probe, high) if probe < middle else (low, probe)

    def accepted(self) -> list[float]:
        """The values that the spec can take, rising."""
        return [value for value in self._in_order() if not self.tried[value].refusal]

    def stretches(self) -> list[Stretch]:
        values = self._in_order()
        verdicts: list[Verdict | None] = [*(self.tried[value] for value in values), None]
        found = []
        for passes, run in groupby(range(len(values)), lambda n: self.tried[values[n]].passes):
            if passes:
                places = list(run)
                first, last = places[0], places[-1]
                bottom = End(values[first], False, verdicts[first - 1])
                found.append((bottom, End(values[last], True, verdicts[last + 1])))
        return found
