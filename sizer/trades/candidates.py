"""One material out of a spec's several, on the terms on which `solve` would consider it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from problems.inputs.faults import Fault
from sizer.errors import SpecError
from sizer.specs.validation import Spec, SpecReader, validate


class PassedOver(SpecError):
    """A candidate that takes no part in the choice."""


class Candidates:
    """For variations of the spec `like`. Whether one is passed over depends on the others.

    So does its price: one that the spec gives, or that is among the values `typed` for the trade,
    keeps the bundled prices out of every row. Otherwise they serve if rows are to be `priced`.
    """

    def __init__(self, like: Spec, typed: object = None, priced: bool = False) -> None:
        self.like, self._beside, self._priced = like, [like.raw, typed], priced
        self._passed_over: dict[str, Mapping[str, Fault]] = {}

    def one(self, raw: Mapping[str, Any], name: str | None) -> Spec:
        """`raw` with only the candidate `name`, if one is given. Raises SpecError or PassedOver."""
        if name is not None and (fault := self._among(raw).get(name)):
            raise PassedOver.of("material", fault.reason, fault.fix)

        class Reader(SpecReader):
            def materials(self, raw: object, key: str) -> Any:
                grades = super().materials(raw, key)
                if name is None or key != "material":
                    return grades
                return tuple(grade for grade in grades if grade.name == name) or grades

        spec = self._validated(raw, Reader)
        spec.file_notes.extend(self.like.file_notes)
        return spec

    def _among(self, raw: Mapping[str, Any]) -> Mapping[str, Fault]:
        if (key := repr(raw)) not in self._passed_over:
            try:
                self._passed_over[key] = self._validated(raw, SpecReader).posing.passed_over
            except SpecError:  # the rows at fault will say so themselves
                self._passed_over[key] = {}
        return self._passed_over[key]

    def _validated(self, raw: Mapping[str, Any], reader: type[SpecReader]) -> Spec:
        """It reads files only if `like` may."""
        return validate(raw, self.like.folder, reader, self._beside, self._priced)
