"""A commented spec for each part."""

from __future__ import annotations

from pathlib import Path

from problems.inputs.faults import Fault
from sizer.errors import SpecError
from sizer.specs.validation import PART


def example(part: str) -> str:
    """The text of a part's example, as TOML."""
    try:
        name = PART.read(part, None)  # type: ignore[arg-type]
    except Fault as fault:
        raise SpecError.of("part", fault.reason, fault.fix, part) from None
    return (Path(__file__).parent / f"{name}.toml").read_text(encoding="utf-8")
