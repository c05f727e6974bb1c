"""Input that cannot be used, with the field at fault and its fix."""

from __future__ import annotations


class Fault(ValueError):
    """Input that cannot be used: the field's path, why not, and what to do.

    Inside a field's own validator the path is left empty, or is relative to that field.
    `reason` and `fix` are phrases without a closing full stop.
    """

    def __init__(self, field: str, reason: str, fix: str) -> None:
        super().__init__(field, reason, fix)
        self.field, self.reason, self.fix = field, reason, fix

    def __str__(self) -> str:
        return f"{self.field}{': ' if self.field else ''}{self.reason}. {self.fix}."


class Unsuitable(Fault):
    """A material that cannot serve here. A pattern passes over it; a named one is an error."""
