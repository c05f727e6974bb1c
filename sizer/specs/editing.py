"""Putting a batch's cell or a trade's value into a spec as it was typed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sizer.errors import SpecError
from sizer.specs import paths


def placed(raw: Any, keys: Sequence[paths.Key], value: object, depth: int = 0) -> Any:
    """A copy with `value` at a path. A list grows by one item at a time.

    A material's property goes beside its name, and without an index into every candidate.

    >>> placed({"material": ["S275", "S355"]}, ("material", "price"), 2)
    {'material': [{'name': 'S275', 'price': 2}, {'name': 'S355', 'price': 2}]}
    """
    if depth == len(keys):
        return value
    key = keys[depth]
    is_list = isinstance(raw, list | tuple)
    if isinstance(key, int):
        items = list(raw) if is_list else [] if raw is None else [raw]
        if not 0 <= key <= len(items):
            reason = f"the list counts from 1, and has {len(items)} before this one is added"
            raise SpecError.of(paths.join(keys), reason, "Number them without a gap")
        old = items[key] if key < len(items) else None
        return [*items[:key], placed(old, keys, value, depth + 1), *items[key + 1 :]]
    if is_material(keys[:depth]):
        if is_list:
            return [placed(item, keys, value, depth) for item in raw]
        if isinstance(raw, str):
            raw = {"name": raw}
    table = dict(raw) if isinstance(raw, Mapping) else {}
    return table | {key: placed(table.get(key), keys, value, depth + 1)}


def is_material(keys: Sequence[paths.Key]) -> bool:
    """Whether a path ends at a material, as `hub_material` and `segments[2].material` do."""
    names = [key for key in keys if isinstance(key, str)]
    return bool(names) and names[-1].endswith("material")
