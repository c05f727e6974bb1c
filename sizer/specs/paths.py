"""Paths into a spec as it was typed, such as `loads.point[2].force`. Lists count from 1."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

Key = str | int
REMOVE = object()
"""A value for `replaced` that takes the key out."""


def join(keys: Sequence[Key]) -> str:
    """
    >>> join(("loads", "point", 0, "at"))
    'loads.point[1].at'
    """
    parts = (f"[{key + 1}]" if isinstance(key, int) else f".{key[:60]}" for key in keys)
    return "".join(parts).removeprefix(".")


def split(path: str) -> tuple[Key, ...]:
    """
    >>> split("loads.point[1].at") == split("loads.point.1.at") == ("loads", "point", 0, "at")
    True
    """
    parts = (part.strip() for part in re.split(r"[.\[\]]", path))
    return tuple(int(p) - 1 if re.fullmatch(r"[0-9]{1,6}", p) else p for p in parts if p)


def value_at(raw: Any, keys: Sequence[Key]) -> Any:
    """What stands at a path, or None."""
    for key in keys:
        if isinstance(raw, Mapping):
            raw = raw.get(key)
        elif isinstance(raw, list | tuple) and isinstance(key, int) and 0 <= key < len(raw):
            raw = raw[key]
        else:
            return None
    return raw


def replaced(raw: Any, keys: Sequence[Key], value: Any) -> Any:
    """A copy with `value` at a path. Tables are made as needed; a missing item is a KeyError."""
    if not keys:
        return value
    key, rest = keys[0], keys[1:]
    if isinstance(key, int) and not (isinstance(raw, Mapping) and key in raw):
        if not (isinstance(raw, list | tuple) and 0 <= key < len(raw)):
            raise KeyError(key + 1)
        items = [*raw[:key], replaced(raw[key], rest, value), *raw[key + 1 :]]
        return [item for item in items if item is not REMOVE]
    table = dict(raw) if isinstance(raw, Mapping) else {}
    table[key] = replaced(table.get(key), rest, value)
    return {name: item for name, item in table.items() if item is not REMOVE}


def leaves(raw: Any, keys: tuple[Key, ...] = ()) -> Iterator[tuple[tuple[Key, ...], Any]]:
    """Every value that is not a table or list with something in it, and its path."""
    if isinstance(raw, Mapping) and raw:
        for key, item in raw.items():
            yield from leaves(item, (*keys, key))
    elif isinstance(raw, list | tuple) and raw:
        for index, item in enumerate(raw):
            yield from leaves(item, (*keys, index))
    else:
        yield keys, raw
