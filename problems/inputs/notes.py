"""What a part has to say besides numbers: faults in its input, assumptions and warnings."""

from __future__ import annotations

from dataclasses import dataclass, field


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


@dataclass
class Notes:
    """Sentences for the result, each kept once and in order."""

    assumptions: dict[str, None] = field(default_factory=dict)
    warnings: dict[str, None] = field(default_factory=dict)

    def assume(self, sentence: str) -> None:
        self.assumptions[sentence] = None

    def warn(self, sentence: str) -> None:
        self.warnings[sentence] = None

    def extend(self, other: Notes) -> None:
        self.assumptions.update(other.assumptions)
        self.warnings.update(other.warnings)
