"""`size.profile`: from names and patterns to the stock sections that they mean."""

from __future__ import annotations

import re
from collections.abc import Collection
from fnmatch import translate
from functools import cache, lru_cache
from typing import NamedTuple

from problems.inputs.faults import Fault
from problems.inputs.names import plain
from problems.stock.designations import Designation, designated, designation, families, is_whole
from problems.stock.profiles import profiles

LONGEST_NAME, MOST_OFFERED = 80, 12


class Found(NamedTuple):
    """What one entry means. `family` is that which a pattern begins with, if any."""

    names: tuple[str, ...]
    is_pattern: bool = False
    family: str = ""


@cache
def _known() -> dict[str, str]:
    return {plain(name): name for name in profiles()}


@lru_cache(maxsize=4096)
def find(typed: str) -> Found:
    """The sections of any shape that a name, a family or a pattern matches. Raises Fault."""
    key = plain(typed).replace("×", "x")
    if key in _known():
        return Found((_known()[key],))
    pattern = re.sub("^pipe", "nps", key)
    if pattern in families():
        pattern += "*"
    if re.search(r"[*?\[]", pattern):
        fits = re.compile(translate(pattern)).match
        if names := tuple(name for own, name in _known().items() if fits(own)):
            return Found(names, True, re.split("[^a-z]", pattern)[0])
    # A star between two numbers may be a times sign; any other pattern has matched nothing.
    readable = len(typed) <= LONGEST_NAME and not re.search(r"[?\[]|(?<![\d ])\*|\*(?! ?\d)", typed)
    written = designation(typed) if readable else Designation("", ())
    fitting = designated(*written)
    if len(fitting) == 1 and is_whole(fitting[0], written):
        return Found((fitting[0],))
    if fitting:
        raise Fault("", f"{typed!r} does not name one section", f"Name one: {_listed(fitting)}")
    raise Fault("", f"no stock section matches {typed[:60]!r}", _way_out(written))


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - MOST_OFFERED} more" if len(names) > MOST_OFFERED else ""
    return ", ".join(f"`{name}`" for name in names[:MOST_OFFERED]) + more


def _way_out(written: Designation) -> str:
    """Only sections of the very size that is written are offered."""
    family, numbers = written
    if family in ("rhs", "hss") and len(numbers) == 3:
        for name in designated(family, (numbers[1], numbers[0], numbers[2])):
            return (
                f"The depth, in the plane of bending, comes first: use `{name}`, with side loads "
                'or shape = "box" and its dimensions if it lies flat'
            )
    if family in families():
        return f'See the sizes with: sizer sections "{family.upper()}"'
    alike = [known for known in families() if not family or sorted(known) == sorted(family)]
    same = [
        n for f in alike for n in designated(f, numbers) if is_whole(n, Designation(f, numbers))
    ]
    if same:
        return f"Name its family: {_listed(list(dict.fromkeys(same)))}"
    return f"Use one of {', '.join(map(str.upper, families()))}; `sizer sections` lists the sizes"


def narrowed(found: Found, shapes: Collection[str]) -> list[str]:
    """Those of the `shapes`; and of one family, where a pattern begins with a family's letters."""
    names = [name for name in found.names if profiles()[name].shape in shapes]
    own = {profile.name for profile in families().get(found.family, ())}
    return [name for name in names if name in own] or names


class Candidates(NamedTuple):
    """The sections to choose from, their shapes, what was assumed, and entries that gave none."""

    names: tuple[str, ...] = ()
    shapes: tuple[str, ...] = ()
    readings: tuple[str, ...] = ()
    misfits: tuple[str, ...] = ()


@lru_cache(maxsize=64)
def candidates(entries: tuple[str, ...], shapes: tuple[str, ...]) -> Candidates:
    """What the entries mean among `shapes`. A pattern that matches I-sections keeps to them."""
    names: list[str] = []
    readings, misfits = [], []
    for typed in entries:
        found = find(typed)
        own = narrowed(found, shapes)
        own = [name for name in own if profiles()[name].shape == "i"] or own
        names += own
        if not own:
            misfits.append(typed)
        elif found.is_pattern and len(own) < len(found.names):
            kinds = ", ".join(dict.fromkeys(profiles()[name].family for name in own))
            readings.append(f"The profile `{typed}` keeps to these families: {kinds}.")
        elif not found.is_pattern and plain(typed) != plain(own[0]):
            readings.append(f"The profile `{typed}` is read as {own[0]}.")
    kept = dict.fromkeys(profiles()[name].shape for name in names)
    return Candidates(tuple(dict.fromkeys(names)), tuple(kept), tuple(readings), tuple(misfits))
