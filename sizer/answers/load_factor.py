"""How much more load a design can take."""

from __future__ import annotations

import math

from sizer.answers.sized_part import SizedPart
from solvers.problem import fails


def load_factor(sized: SizedPart) -> float | None:
    """The largest multiple of all loads that still passes; None if no multiple fails."""

    def passes(factor: float) -> bool:
        problem = sized.problem_for(sized.spec.part.with_loads_times(factor))
        constraints = problem.evaluate(sized.design.point).constraints
        return not any(fails(c) for c in constraints if c.kind == "check")

    low = high = 1.0
    while passes(high):
        low, high = high, high * 8
        if high > 1e12:
            return None
    while low == high or not passes(low):
        low, high = low / 8, low
        if low < 1e-12:
            return 0.0
    while high > low * (1 + 1e-10):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if passes(middle) else (low, middle)
    return low
