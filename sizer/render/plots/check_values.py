"""The figures inside one of a result's checks, read from its working."""

from __future__ import annotations

from sizer.answers.result_record import ResultRecord
from solvers.problem import Constraint, worst


def traced(result: ResultRecord, name: str) -> tuple[Constraint, dict[str, float]] | None:
    """The worst check of that name, and its steps' values by their meaning."""
    found = [(check, steps) for check, steps in result.working if check.name == name]
    check = worst(check for check, _ in found)
    for each, steps in found:
        if each is check:
            return each, {step.meaning: step.value for step in steps}
    return None
