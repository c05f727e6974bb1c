"""A capacity in words, with each limit rounded to the side that passes."""

from __future__ import annotations

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from sizer.answers.capacity_record import Capacity
from sizer.render.wording import shown

NO_VALUE = {
    "no_limit": "has no limit in the range searched",
    "nothing_passes": "has no value that passes in the range searched",
    "out_of_time": "was not found within the time limit",
}


def rounded_inwards(end: float, other: float, is_top: bool, digits: int) -> float:
    """One end of a stretch, to as few as `digits` digits as keep it from passing the `other`.

    >>> rounded_inwards(2112.96, 0, True, 4), rounded_inwards(40.0001, 40.004, False, 4)
    (2112.0, 40.001)
    """
    for kept in range(digits, 13):
        context = Context(kept, ROUND_FLOOR if is_top else ROUND_CEILING)
        short = float(context.create_decimal(Decimal(f"{end:.13g}")))
        if min(end, other) - 1e-13 * abs(end) <= short <= max(end, other) + 1e-13 * abs(end):
            return short
    return end


def end_text(stretch: list[float], is_top: bool, unit: str, system: str) -> str:
    (low, label), (high, _) = (shown(end, unit, system) for end in stretch)
    end, other = (high, low) if is_top else (low, high)
    is_huge = abs(end) >= 1e7
    short = rounded_inwards(end, other, is_top, 4 if is_huge else max(4, len(f"{abs(end):.0f}")))
    text = re.sub(r"\.?0*e\+0?", "e", f"{short:.11e}") if is_huge else f"{short:.12g}"
    return f"{text} {label}".strip()


def stretch_text(stretch: list[float], unit: str, system: str) -> str:
    low, high = (end_text(stretch, is_top, unit, system) for is_top in (False, True))
    return f"from {low} to {high}"


def capacity_text(capacity: Capacity | None, system: str) -> str:
    """Empty for a result that is no capacity."""
    if capacity is None:
        return ""
    path, value, unit, outcome, passing, _ = capacity
    if value is None:
        return f"{path} {NO_VALUE[outcome]}"
    stretch = next(each for each in passing if value in each)
    is_top = outcome == "most"
    text = end_text(stretch, is_top, unit, system)
    if value < 0:  # "at least -5 kN" would read as a floor on the load
        return f"{path} {'up' if is_top else 'down'} to {text}"
    return f"{path} at {outcome} {text}"
