"""Sharing a time limit among the alternatives that SCIP is to prove or cut off."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import replace

from solvers.alternatives import Alternative, least_objective
from solvers.problem import GAP

SHORTEST = 0.05  # s: less is not worth building a model for
CONFIRMING = 5.0  # s, at most, for what the numerical search has proved already
TURNS = 4


def prove_all(
    wanted: Sequence[Alternative], alternatives: Sequence[Alternative], deadline: float
) -> None:
    """Put each of `wanted` to SCIP, the most promising first, until the deadline.

    The best problem is proved first, since a better design there lowers the bar for the rest.
    No problem may use up all the time before the rest have had a turn; what is then still open
    shares what is left.
    """
    for turn in range(TURNS):
        best = least_objective(alternatives)
        queue = sorted(wanted, key=lambda a: (a.settled(best), a.objective))
        wanted = []
        for place, alternative in enumerate(queue):
            left = deadline - time.monotonic()
            if left < SHORTEST:
                return
            best = least_objective(alternatives)
            rivals = sum(not rival.settled(best) for rival in queue[place + 1 : place + 8])
            share = left / (1 + (min(rivals, 1) if place == 0 or turn else rivals))
            if alternative.settled(best):
                share = min(share, CONFIRMING)
            if not _prove(alternative, best, max(share, SHORTEST)):
                wanted.append(alternative)


def _prove(alternative: Alternative, best: float, seconds: float) -> bool:
    """Learn what SCIP can tell of one alternative. False if more time might tell more."""
    from solvers.proofs.global_bound import prove

    # A rival has only to be shown no better than the leader, to within the gap.
    cutoff = best - GAP / 2 * abs(best) if best < alternative.objective else math.inf
    solution = prove(alternative.choice, alternative.problem, alternative.design, seconds, cutoff)
    found = solution.best
    if found and found.objective + GAP * abs(found.objective) < alternative.bound:
        alternative.bound = -math.inf  # a verified design refutes what was thought proved
    alternative.learn_warily(replace(solution, warnings=()), cutoff)
    if alternative.settled(min(best, alternative.objective)):
        return True
    alternative.warnings += solution.warnings
    return bool(solution.warnings)
