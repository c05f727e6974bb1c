"""The figures inside one of a result's checks, read from its working."""

from __future__ import annotations

from sizer.result import Result
from solvers.problem import Constraint, worst


def traced(result: Result, name: str) -> tuple[Constraint, dict[str, float]] | None:
    """The worst check of that name, and its steps' values by their meaning."""
    found = [(check, steps) for check, steps in result._working if check.name == name]
    check = worst(check for check, _ in found)
    for each, steps in found:
        if each is check:
            return each, {step.meaning: step.value for step in steps}
    return None
