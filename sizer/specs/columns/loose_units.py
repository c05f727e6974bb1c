"""A column's unit where it is not in closing brackets: `Fz_N`, `M, kNm`, or in its cells."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from sizer.quantities.units import KINDS, is_unit

LOAD_NAME = re.compile(
    r"(?i)(?:[fmtpqv][xyzrabt]?|.*(?:force|load|thrust|kraft|torque|moment|power))[ _]?\d*"
)
_COUNTED = re.compile(
    r"(?i)(?:.*[\W_])?(?:run|case|test|trial|id|no|nr|num|number|part|item|serial|sample|batch|lot"
    r"|row|line|step|order|rev|index|count|qty|teeth|cycles?|group|job|pos|node|type|variant)s?"
)
_JOINT = r"[\s_,/:;.\-\[({]+(?:in[ _])?|(?<=[a-z])(?=[kM]?N|kW)"
_QUALIFIER = r"(?i)(?<=[^a-z])(?:max|min|peak|nom|mean|avg|rms|\d+)$|(?<=[\])}])[^\])}]+$"


def kinds_of(unit: str | None) -> set[str]:
    return {kind for kind in KINDS if unit and kind != "number" and is_unit(unit, kind)}


def loose_units(name: str, cells: Sequence[str]) -> Iterator[tuple[str, set[str]]]:
    """Each way to read a column as a name and a quantity's kinds. `cells` are its first few.

    >>> [head for head, _ in loose_units("Fz_N", ["5"])], list(loose_units("run_N", ["5"]))
    (['Fz'], [])
    """
    numbers = [re.fullmatch(r"[-+−]?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?(.*)", c) for c in cells]
    if not any(numbers):
        return
    units = {number[1] for number in numbers if number}
    if all(numbers) and all(kinds_of(unit) and _is_meant(name, unit) for unit in units):
        yield name, kinds_of(min(units))
    for text in dict.fromkeys((name, re.sub(_QUALIFIER, "", name).rstrip(" _,.-"))):
        for joint in re.finditer(_JOINT, text):
            head, unit = text[: joint.start()], text[joint.end() :].rstrip("])}")
            kinds = kinds_of(unit.replace("_", " ")) | kinds_of(re.sub("_(?:per_)?", "/", unit))
            if head and kinds and _is_meant(head, unit):
                yield head, kinds


def _is_meant(name: str, unit: str) -> bool:
    """A lone letter is as often a count or a label's suffix as it is a unit."""
    if len(unit) > 1 and unit.lower() not in ("nm", "ps", "cv", "kp"):
        return True
    if _COUNTED.fullmatch(name):
        return False
    return len(unit) > 1 or unit in ("N", "W") or LOAD_NAME.fullmatch(name) is not None
