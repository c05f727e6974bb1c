"""Sections' names as people write them. A name is read by its family and its numbers."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from problems.stock.profiles import Profile, profiles
from problems.stock.series import INCH

_NUMBER = re.compile(r"(?:(\d+)[- ]+)?(\d+)/([1-9]\d*)|\d*[.,]\d+|\d+")
_SCHEDULE = re.compile(r"(?:schedule|sched|sch)[-. ]*(\d+)|(?<![a-z])(std|xs|xh)(?![a-z])")
_FILLER = re.compile(
    r"(?<![a-z])(x|by|(mm|in)x?|inch|kg/m|kg|lbs?(/ft)?|od|wall|beam|column|channel|section|steel"
    r"|tube|tubing|box|square|round|rectangular|hollow)(?![a-z])"
)
_OTHER_NAMES = {
    **{"ukb": "ub", "ukc": "uc", "ukpfc": "pfc", "unp": "upn", "inp": "ipn", "wf": "w"},
    **{"ipb": "heb", "ipbl": "hea", "ipbv": "hem", "chspipe": "chs", "hsspipe": "hss"},
    **{"pipe": "nps", "npspipe": "nps", "nb": "dn", "dnpipe": "dn", "nbpipe": "dn"},
}
# ASTM A6's nominal depths [mm] by those in inches, and ISO 6708's DN by NPS.
_METRIC_DEPTHS = {
    **{3: 75, 4: 100, 5: 130, 6: 150, 7: 180, 8: 200, 9: 230, 10: 250, 12: 310, 14: 360},
    **{15: 380, 16: 410, 18: 460, 20: 510, 21: 530, 24: 610, 27: 690, 30: 760, 33: 840},
    **{36: 920, 40: 1000, 44: 1100},
}
_DN = {6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5}
_DN |= {80: 3, 90: 3.5} | {dn: dn / 25 for dn in range(100, 625, 25)}
# The schedule that each weight class equals, and the largest NPS at which it does (ASME B36.10).
_WEIGHTS = {"std": (40, 10), "xs": (80, 8), "xh": (80, 8)}


class Designation(NamedTuple):
    """A family in lower case, empty if none is written, and numbers. A pipe's schedule is last."""

    family: str
    numbers: tuple[float, ...]


def designation(text: str) -> Designation:
    """The family and numbers in a name.

    >>> designation('1½" sch 40 pipe')
    Designation(family='nps', numbers=(1.5, 40.0))
    >>> designation("HE 200 B")
    Designation(family='heb', numbers=(200.0,))
    """
    text = unicodedata.normalize("NFKC", re.sub("([¼-¾⅛-⅞])", r" \1", text)).casefold()
    text = re.sub("[–‑]", "-", text.replace("⁄", "/").replace("ø", " "))
    schedule = _SCHEDULE.search(text)
    text = _SCHEDULE.sub(" ", text, count=1)
    numbers = [_value(match) for match in _NUMBER.finditer(text)]
    letters = "".join(filter(str.isalpha, _FILLER.sub("", _NUMBER.sub(" ", text))))
    family = _OTHER_NAMES.get(letters, letters)
    if family == "dn" and len(numbers) == 1 and numbers[0] in _DN:
        family, numbers = "nps", [_DN[int(numbers[0])]]
    if schedule:
        number, largest = _WEIGHTS.get(schedule[2]) or (int(schedule[1]), None)
        same = largest is None or all(size <= largest for size in numbers)
        family, numbers = family or "nps", [*numbers, float(number if same else 0)]
    return Designation(family, tuple(numbers))


def _value(number: re.Match[str]) -> float:
    whole, over, under = number.groups()
    return float(whole or 0) + float(over) / float(under) if over else _decimal(number[0])


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))


@cache
def families() -> dict[str, list[Profile]]:
    """The sections under the letters that their names begin with, in lower case."""
    found: dict[str, list[Profile]] = {}
    for name, profile in profiles().items():
        found.setdefault(re.split("[^A-Z]", name)[0].lower(), []).append(profile)
    return found


@cache
def _numbered(family: str) -> list[tuple[tuple[float, ...], Profile]]:
    return [(designation(p.name).numbers, p) for p in families().get(family, ())]


def designated(family: str, numbers: tuple[float, ...]) -> list[str]:
    """The sections that fit. There are several where a wall or a mass is left out.

    >>> designated(*designation("W200x15")), designated(*designation("50x3 SHS"))
    (['W8x10'], ['SHS 50x50x3'])
    """
    if family == "shs" and len(numbers) == 2 and numbers[0] != numbers[1]:
        numbers = (numbers[0], *numbers)
    if family == "rhs" and len(numbers) > 1 and numbers[0] == numbers[1]:
        family = "shs"
    slack = 0.00051 if family == "hss" else 0.0  # 3/16 in is written 0.188
    fitting = [
        (own, profile)
        for own, profile in _numbered(family)
        if len(own) >= len(numbers) > 0
        and all(abs(a - b) <= slack for a, b in zip(own, numbers, strict=False))
    ]
    if whole := [profile.name for own, profile in fitting if len(own) == len(numbers)]:
        return whole
    return [profile.name for _, profile in fitting] or list(_in_metric(family, numbers))


def is_whole(name: str, written: Designation) -> bool:
    """Whether what is `written` leaves out no wall. A rolled section's mass may go unsaid."""
    profile, count = profiles()[name], len(written.numbers)
    if written.family == "shs" and count == 2:
        return written.numbers[0] != written.numbers[1]
    if profile.family in ("UB", "UC", "PFC"):
        return count >= 2
    return count == len(designation(name).numbers)


def _in_metric(family: str, numbers: tuple[float, ...]) -> Iterator[str]:
    """American sections by their metric names, which round the size and the mass."""
    if family in ("w", "s", "c") and len(numbers) == 2:
        depth, mass = numbers
        deep = [p for own, p in _numbered(family) if _METRIC_DEPTHS.get(int(own[0])) == depth]
        nearest = min(deep, key=lambda p: abs(p.mass - mass), default=None)
        if nearest and abs(nearest.mass - mass) <= max(0.65, 0.007 * mass):
            yield nearest.name
    for own, profile in _numbered(family) if family == "hss" else ():
        slacks = [0.51] * (len(own) - 1) + [0.051]
        if len(own) == len(numbers) and all(
            abs(a * INCH - b) <= slack for a, b, slack in zip(own, numbers, slacks, strict=True)
        ):
            yield profile.name
