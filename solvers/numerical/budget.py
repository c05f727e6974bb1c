"""How many evaluations a search may spend on enumeration. Counts, unlike times, repeat."""

from __future__ import annotations

import math

from solvers.discrete.enumeration import Enumeration
from solvers.grid import count
from solvers.numerical.interface import Search
from solvers.problem import OptionError, Problem

AUTO = 600_000  # over all the alternatives: a proof is worth a short wait, but not a long one
TRIFLE = 4_000  # always allowed: cheaper than a search for a design that would rule them out
WINNER_ONLY = 4 * TRIFLE  # a search that only explains a result has nothing to prove
EXHAUSTIVE = 200_000_000  # for one alternative: beyond it, a refusal serves better than a wait
LOCAL_COST = 100_000  # as many, made in blocks, take as long as one multi-start search


def left(search: Search) -> int:
    return (WINNER_ONLY if search.winner_only else AUTO) - search.enumerated


def spend(search: Search, plan: Enumeration, most: float = math.inf) -> bool:
    """Take a plan's cost from the budget, if it has that much."""
    if search.exhaustive:
        refuse_if_large(plan.problem, plan.combinations, plan.cost)
    elif plan.cost > max(min(left(search), most), TRIFLE):
        return False
    search.enumerated += plan.cost
    return True


def refuse_if_large(problem: Problem, combinations: int, cost: int) -> None:
    if cost > EXHAUSTIVE:
        counts = {v.name: count([v]) for v in problem.free if v.discrete}
        sizes = ", ".join(f"{name} has {number:,} values" for name, number in counts.items())
        most = EXHAUSTIVE * combinations // cost
        raise OptionError(
            "search",
            f"about {combinations:,} combinations would have to be tried ({sizes}), "
            f"and an exhaustive search of this problem stops at {most:,}",
            "Give these a min and a max, a larger step or a list of values, or use search auto",
        )
