"""The part `reducer`: its spec, joined to a model for each set of materials that can serve."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from problems.inputs.dimensions import Sizes
from problems.inputs.faults import Fault, Unsuitable
from problems.inputs.forms import GEAR_BLANKS, GEARS_AND_KEYS, KEY_STOCK, ROUND_BAR, Form, odd_use
from problems.inputs.material import Grade
from problems.inputs.notes import Notes
from problems.inputs.screening import Screened, none_left, screen, summary
from problems.part import Model, Stock, weigh
from problems.parts.reducer.keyed_shaft import KeyedShaft, Metals
from problems.parts.reducer.model import ReducerModel
from problems.parts.reducer.shaft_lines import Cycle, Hub
from problems.parts.reducer.spec import ReducerSpec

FORMS = {"wheel_material": GEAR_BLANKS, "shaft_material": ROUND_BAR, "key_material": KEY_STOCK}
_ANY_HUB, _ANY_SEAT = Hub(3.0, 60.0, 30.0, Cycle(1e5, 0.0), 1000.0, 7.85e-6), 25.0


class Reducer(ReducerSpec):
    """A one-stage spur reducer: the gear pair, both shafts and both keys, sized together."""

    @cached_property
    def _candidates(self) -> dict[str, Screened]:
        """For each role that has materials of its own."""
        return {role: self._screened(role) for role in self.roles() if getattr(self, role)}

    def _screened(self, role: str) -> Screened:
        found = screen(
            getattr(self, role), self.require, [FORMS[role]], lambda g: not self._unfit(role, g)
        )
        for name, grade in list(found.kept.items()):
            if fault := self._unfit(role, grade):
                if not grade.matched:
                    raise Fault(fault.field, fault.reason, fault.fix)
                found.passed_over[name] = fault
                del found.kept[name]
        if not found.kept:
            raise none_left(role, found.passed_over.values())
        return found

    def stock_form(self) -> Form:
        return GEAR_BLANKS if self.key_material else GEARS_AND_KEYS

    def _unfit(self, role: str, grade: Grade) -> Unsuitable | None:
        """Why a grade cannot serve, found by posing its part once at any size."""
        shaft = KeyedShaft(self, _ANY_HUB, Metals(grade, grade, grade))
        try:
            weigh([(grade.bands[0], 1.0)], self.objective)
            if role == "wheel_material":
                gear = self.gear(grade)
                gear.model(Stock(grade, grade.bands[0]), {}, Sizes(gear.dimensions()))
            else:
                (shaft.line if role == "shaft_material" else shaft.key)(_ANY_SEAT)
        except Unsuitable as fault:
            return fault
        return None

    def choices(self) -> dict[str, Sequence[str]]:
        return super().choices() | {role: list(c.kept) for role, c in self._candidates.items()}

    def models(self, grade: Grade, choice: Mapping[str, str], sizes: Sizes) -> list[Model]:
        grades = {role: c.kept[choice[role]] for role, c in self._candidates.items()}
        for role in ("shaft_material", "key_material"):
            if role not in grades and (fault := self._unfit(role, grade)):
                raise fault
        notes = self._role_notes(grades)
        grades = dict.fromkeys(self.roles(), grade) | grades
        models: list[Model] = [
            ReducerModel(self, Stock(grade, band), grades, sizes) for band in grade.bands
        ]
        for model in models:
            model.notes.extend(notes)
        return models

    def _role_notes(self, grades: Mapping[str, Grade]) -> Notes:
        notes = Notes()
        for role, grade in grades.items():
            if warning := odd_use(grade, FORMS[role]):
                notes.warn(warning)
            if skipped := self._candidates[role].passed_over.values():
                notes.assume(
                    f"{len(skipped)} materials that {role} matches were passed over: "
                    f"{summary(skipped)}."
                )
        return notes


PART = Reducer
