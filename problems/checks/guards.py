"""Proportions that a solved size is held to, and that a given size is only warned of."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from problems.checks.proportions import PROPORTIONS
from problems.inputs.dimensions import Sizes
from problems.inputs.fields import Table
from problems.inputs.notes import Notes
from solvers.expressions.algebra import holds
from solvers.problem import TOLERANCE, Constraint


def is_solved(sizes: Sizes, name: str) -> bool:
    return sizes.dimensions[sizes.roots[name].dimension].solved


class Guards:
    """`rules` has for each key of `limits` whether the solver can move it, and its default."""

    def __init__(self, rules: Mapping[str, tuple[bool, str]], limits: Table, notes: Notes) -> None:
        self.held = {key for key, (moves, _) in rules.items() if moves}
        for key, (moves, default) in rules.items():
            if moves and not limits.given(key):
                notes.assume(f"limits.{key} is {default}.")

    def guarded(self, rules: Sequence[Constraint]) -> list[Constraint]:
        return [rule for rule in rules if rule.name in self.held]

    def reported(self, rules: Sequence[Constraint]) -> list[Constraint]:
        return [rule for rule in rules if rule.name not in self.held]

    def review(self, rules: Sequence[Constraint], notes: Notes) -> None:
        """A section's proportions have a warning of their own."""
        for rule in self.reported(rules):
            if rule.name not in PROPORTIONS and holds(rule.utilization > 1 + TOLERANCE):
                notes.warn(f"The sizes given are past limits.{rule.name} ({rule.where}).")
