"""The part `reducer`: its spec, joined to a model for each set of materials that can serve."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from problems.inputs.dimensions import Sizes
from problems.inputs.faults import Fault, Unsuitable
from problems.inputs.material import Grade
from problems.part import Model, Stock, weigh
from problems.parts.reducer.keyed_shaft import KeyedShaft, Metals
from problems.parts.reducer.model import ReducerModel
from problems.parts.reducer.shaft_lines import Cycle, Hub
from problems.parts.reducer.spec import ReducerSpec

_ANY_HUB, _ANY_SEAT = Hub(3.0, 60.0, 30.0, Cycle(1e5, 0.0), 1000.0, 7.85e-6), 25.0


class Reducer(ReducerSpec):
    """A one-stage spur reducer: the gear pair, both shafts and both keys, sized together."""

    @cached_property
    def _candidates(self) -> dict[str, dict[str, Grade]]:
        """By role and name: the grades given, less those a pattern matched that cannot serve."""
        found = {}
        for role in self.roles():
            grades = getattr(self, role) or ()
            unfit = [(grade, self._unfit(role, grade)) for grade in grades]
            if fit := {grade.name: grade for grade, fault in unfit if not fault}:
                found[role] = fit
            for grade, fault in unfit:
                if fault and not grade.matched:
                    raise Fault(fault.field, fault.reason, fault.fix)
                if fault and not fit:
                    raise Fault(role, f"no material matched can serve: {fault.reason}", fault.fix)
        return found

    def _unfit(self, role: str, grade: Grade) -> Unsuitable | None:
        """Why a grade cannot serve, found by posing its part once at any size."""
        shaft = KeyedShaft(self, _ANY_HUB, Metals(grade, grade, grade))
        try:
            weigh([(grade.bands[0], 1.0)], priced=self.objective == "cost")
            if role == "wheel_material":
                gear = self.gear(grade)
                gear.model(Stock(grade, grade.bands[0]), {}, Sizes(gear.dimensions()))
            else:
                (shaft.line if role == "shaft_material" else shaft.key)(_ANY_SEAT)
        except Unsuitable as fault:
            return fault
        return None

    def choices(self) -> dict[str, Sequence[str]]:
        return super().choices() | {role: list(fit) for role, fit in self._candidates.items()}

    def models(self, grade: Grade, choice: Mapping[str, str], sizes: Sizes) -> list[Model]:
        grades = {role: fit[choice[role]] for role, fit in self._candidates.items()}
        for role in ("shaft_material", "key_material"):
            if role not in grades and (fault := self._unfit(role, grade)):
                raise fault
        grades = dict.fromkeys(self.roles(), grade) | grades
        return [ReducerModel(self, Stock(grade, band), grades, sizes) for band in grade.bands]


PART = Reducer
