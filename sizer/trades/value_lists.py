"""The values after `=` in an entry such as `safety_factor=1.5:3:4`."""

from __future__ import annotations

import re
from typing import Any

from problems.inputs.faults import Fault
from sizer.input_limits import MAX_TRADE_ROWS
from sizer.quantities.numerals import split_number, tidy

_BARE = re.compile(r"[-+]?[0-9]{1,15}(\.[0-9]*)?")
_SEMICOLONS = "With decimal commas or grouped thousands, put ; between values: 1,5 kN; 2,5 kN"


def read_values(text: str) -> list[Any]:
    """A list, or a range FROM:TO:COUNT. Raises Fault.

    >>> read_values("100 N*m,200 N*m"), read_values("1,5 kN; 2,5 kN")
    (['100 N*m', '200 N*m'], ['1,5 kN', '2,5 kN'])
    >>> read_values("1.5:3:4"), read_values("1 in:2 in:3")
    ([1.5, 2, 2.5, 3], ['1 in', '1.5 in', '2 in'])
    """
    if ":" in text and ";" not in text:
        items = _range(text)
    else:
        items = [item.strip() for item in text.split(";" if ";" in text else ",") if item.strip()]
        if ";" not in text and re.search("[0-9],[0-9]", text) and not _plainly_a_list(items):
            raise Fault("", "its commas may be decimal marks", _SEMICOLONS)
    return [_as_number(item) for item in items]


def _plainly_a_list(items: list[str]) -> bool:
    """Decimal commas leave bare numbers among ones with units, or numbers out of order."""
    bare = [float(item) for item in items if _BARE.fullmatch(item)]
    if len(bare) < len(items):
        return not bare
    return any("." in item for item in items) or bare in (sorted({*bare}), sorted({*bare})[::-1])


def _as_number(item: str) -> Any:
    if not _BARE.fullmatch(item):
        return item
    return float(item) if "." in item else int(item)


def _range(text: str) -> list[str]:
    parts = [part.strip() for part in text.split(":")]
    if len(parts) != 3 or not re.fullmatch("[0-9]{1,9}", parts[2]):
        raise Fault("", "is not a range", "Write FROM:TO:COUNT, such as 100 N*m:400 N*m:4")
    count = int(parts[2])
    if not 2 <= count <= MAX_TRADE_ROWS:
        reason = f"a range takes 2 to {MAX_TRADE_ROWS} values, and its last number is their count"
        raise Fault("", reason, "Write FROM:TO:COUNT")
    (first, unit), (last, last_unit) = (split_number(tidy(part), None) for part in parts[:2])
    if unit != last_unit:
        raise Fault("", "its two ends are not in the same unit", "Write one unit on both")
    start, end = first[0] / first[1], last[0] / last[1]
    steps = (start + (end - start) * index / (count - 1) for index in range(count))
    return [f"{value:.10g} {unit}".strip() for value in steps]
