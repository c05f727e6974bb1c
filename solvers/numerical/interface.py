"""What every numerical method offers, and what the methods share during one search."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from solvers.alternatives import RUNNERS_UP, TIE, Alternative
from solvers.continuous.multistart import Estimate
from solvers.numerical.hints import Hints
from solvers.problem import Options, Point, Problem


class Method:
    """One way to solve a problem. It leaves its designs and bounds on the `Alternative`.

    A method does only the steps that suit it. Those that `outright` leaves are estimated, and the
    ones that deserve it are then solved `exactly` or, failing that, `locally`.
    """

    enumerates = False  # whether `exactly` can succeed

    def outright(self, alternatives: Sequence[Alternative], search: Search) -> list[Alternative]:
        """Solve those for which an estimate would save nothing, and give back the rest."""
        return [alternative for alternative in alternatives if alternative.bound < math.inf]

    def estimate(self, alternative: Alternative, search: Search, hints: Hints) -> Estimate | None:
        """Roughly where the optimum lies, at little cost."""
        raise NotImplementedError

    def exactly(self, alternative: Alternative, search: Search, most: float = math.inf) -> bool:
        """Find the optimum with a proof, if that takes at `most` so many evaluations."""
        return False

    def locally(
        self, alternative: Alternative, search: Search, hints: Sequence[Point], starts: int
    ) -> None:
        """Find a good design, from each hint and from `starts` points of a sample."""
        raise NotImplementedError


@dataclass
class Search:
    """With `winner_only`, no effort goes into runners-up or into ruling alternatives out."""

    alternatives: Sequence[Alternative]
    method_for: Callable[[Problem], Method]
    options: Options
    deadline: float = math.inf
    winner_only: bool = False
    enumerated: int = 0  # evaluations so far

    @property
    def late(self) -> bool:
        return time.monotonic() > self.deadline

    @property
    def exhaustive(self) -> bool:
        return self.options.search == "exhaustive"

    @property
    def leader(self) -> Alternative:
        return min(self.alternatives, key=lambda alternative: alternative.objective)

    def cutoff(self, alternative: Alternative) -> float:
        """The objective above which a design is neither its choice's best nor a runner-up."""
        best: dict[tuple[str, ...], float] = {}
        for other in self.alternatives:
            key = tuple(other.choice.values())
            best[key] = min(best.get(key, math.inf), other.objective)
        unplaced = sorted(best.values())[0 if self.winner_only else RUNNERS_UP :]
        cutoff = min([best[tuple(alternative.choice.values())], *unplaced])
        return cutoff + TIE * abs(cutoff)
