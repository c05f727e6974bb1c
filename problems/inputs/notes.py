"""What a part has to say besides numbers: its assumptions and warnings."""

from __future__ import annotations

from dataclasses import dataclass, field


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
