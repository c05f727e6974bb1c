"""From a part's spec to the Selection that the solvers search."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from problems.inputs.dimensions import Dimension, Sizes
from problems.inputs.faults import Fault, Unsuitable
from problems.inputs.material import PROPERTIES, Grade
from problems.part import Part
from solvers.problem import Problem, Selection


class Posing:
    """The problems that a spec poses. `changes` replace some of its dimensions.

    `passed_over` holds each candidate material that takes no part in the choice, with the reason.
    With `only`, the checks of those names are the only ones.
    """

    def __init__(
        self,
        spec: Part,
        changes: Mapping[str, Dimension] | None = None,
        only: frozenset[str] | None = None,
    ) -> None:
        self.spec, self.only = spec, only
        self.sizes = Sizes({**spec.dimensions(), **(changes or {})})
        self.grades = {grade.name: grade for grade in spec.material}
        self.passed_over: dict[str, Fault] = {}
        self._posed: dict[tuple[str, ...], list[Problem]] = {}

    def __getstate__(self) -> dict[str, object]:
        """Problems hold closures, which cannot be pickled; a copy poses its own."""
        return vars(self) | {"_posed": {}}

    def problems(self, choice: Mapping[str, str]) -> list[Problem]:
        """One for each size band; none if a pattern matched a material that cannot serve."""
        key = tuple(choice.values())
        if key not in self._posed:
            grade = self.grades[choice["material"]]
            try:
                models = self.spec.models(grade, choice, self.sizes)
            except Unsuitable as fault:
                if not grade.matched:
                    raise
                self.passed_over[grade.name], models = fault, []
            for model in models:
                model.only = self.only
            self._posed[key] = [model.problem() for model in models]
        return self._posed[key]

    def selection(self, only: Mapping[str, str] | None = None) -> Selection:
        """Every choice that can serve, or those that agree with `only`."""
        choices = self.spec.choices() | {key: [name] for key, name in (only or {}).items()}
        choices["material"] = [name for name in choices["material"] if name not in self.passed_over]
        several = len(choices.get("profile", ())) > 1
        return Selection(
            choices, self.problems, partial(self._shortlist, choices) if several else None
        )

    def _shortlist(self, choices: Mapping[str, Sequence[str]]) -> list[dict[str, str]]:
        from problems.members.shortlist import shortlist

        names = choices["profile"]
        return [
            {"material": material, "profile": name}
            for material in choices["material"]
            for problem in self.problems({"material": material, "profile": names[0]})
            for name in shortlist(problem.model, names)
        ]

    def faults(self) -> list[Fault]:
        """Pose each material once, to learn everything that stands in the way."""
        first = {key: names[0] for key, names in self.spec.choices().items()}
        found: list[Fault] = []
        for name, grade in self.grades.items():
            choice = first | {"material": name}
            try:
                self.problems(choice)
            except Fault:
                found += self._all_faults(grade, choice)
        if len(self.passed_over) == len(self.grades):
            fault = next(iter(self.passed_over.values()))
            reason = f"none of the {len(self.grades)} materials matched can serve: {fault.reason}"
            found.append(Fault("material", reason, fault.fix))
        return found

    def _all_faults(self, grade: Grade, choice: Mapping[str, str]) -> list[Fault]:
        """Posing stops at the first missing property; stand in for it to find the next."""
        found: list[Fault] = []
        while True:
            try:
                self.spec.models(grade, choice, self.sizes)
            except Fault as fault:
                found.append(fault)
                owner, _, key = fault.field.rpartition(".")
                first = grade.bands[0]
                if owner == first.key and key in PROPERTIES and not first.has(key):
                    filled = replace(first, properties={**first.properties, key: math.nan})
                    grade = replace(grade, bands=(filled,))
                    continue
            return found
