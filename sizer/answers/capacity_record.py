"""What a search along one input found. Figures are in the `unit` of a result."""

from __future__ import annotations

from typing import Literal, NamedTuple

Outcome = Literal["most", "least", "no_limit", "nothing_passes", "out_of_time"]


class Capacity(NamedTuple):
    """`value` is the most or the least that passes, as `outcome` says, and otherwise None.

    `passing` has both ends of each stretch that passes, within the range `searched`.
    """

    path: str
    value: float | None
    unit: str
    outcome: Outcome
    passing: list[list[float]]
    searched: list[float]
