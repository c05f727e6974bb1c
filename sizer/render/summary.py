"""A result's main figures in words, as both the sheet and the web page show them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sizer.quantities.units import KINDS
from sizer.render.wording import number, percent, quantity, words
from sizer.result import Result


def facts(result: Result, system: str) -> dict[str, str]:
    """What stands beside the size, by its label."""
    factor = result.load_factor if result._checked else None
    found = {
        "Material": result.material,
        "Mass": result.mass and quantity(result.mass, "kg", system),
        "Cost": result.cost and number(result.cost),
        "Governing check": f"{words(result.governing)}, at {percent(result.utilization)}",
        "Load factor": factor is not None and f"{number(factor, rounding=-1)} × the loads",
    }
    return {label: fact for label, fact in found.items() if fact}


def details(result: Result, system: str) -> dict[str, str]:
    kinds = result._kinds
    return {
        words(name): (
            value if isinstance(value, str) else quantity(value, KINDS[kinds[name]].si, system, 5)
        )
        for name, value in result.details.items()
    }


def loss(runner_up: Mapping[str, Any], result: Result) -> str:
    """Why a runner-up is not the answer."""
    goal, excess = words(result.objective["name"]), runner_up["excess"]
    if excess > 1e-6:
        return f"{number(excess * 100, 3)} % more {goal}"
    return f"equal in {goal}, so it would do as well"
