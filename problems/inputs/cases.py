"""A part's load cases. Each is the whole part again; many alike are held as one, in arrays."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from problems.inputs.faults import Fault, Unsuitable
from problems.inputs.fields import Input, Table
from problems.inputs.loads import Load
from solvers.expressions.algebra import ABSENT

FEW = 8
"""Up to so many cases are quicker one by one than as arrays."""

CASES = Input(
    lambda *_: None,  # whoever reads the spec builds each case, and then gives the part its Cases
    {
        "anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "object"}}],
        "x-kind": "cases",
    },
    None,
)


class Case(NamedTuple):
    """One with `cycles` is a step of the duty cycle. `origin` is its row, if it is a table's."""

    name: str
    cycles: float | None = None
    origin: str = ""


class Block(NamedTuple):
    """The cases at `rows`, as one part. If they are several, inputs that differ are arrays."""

    rows: tuple[int, ...]
    part: Any

    def some(self, places: Sequence[int]) -> Block:
        index = places[0] if len(places) == 1 else np.array(places)
        return Block(tuple(self.rows[place] for place in places), _picked(self.part, index))


@dataclass(frozen=True)
class Cases:
    listed: tuple[Case, ...]
    blocks: tuple[Block, ...]

    @classmethod
    def of(cls, listed: Sequence[Case], parts: Sequence[Any], keys: Sequence[str]) -> Cases:
        """The `parts` differ only under these top-level `keys`."""
        alike: dict[Hashable, list[int]] = {}
        together = len(parts) > FEW and parts[0].takes_arrays
        for row, part in enumerate(parts):
            form = [(key in part.model_fields_set, _form(getattr(part, key))) for key in keys]
            alike.setdefault(tuple(form) if together else row, []).append(row)
        blocks = []
        for rows in alike.values():
            arrays = {key: _stacked([getattr(parts[row], key) for row in rows]) for key in keys}
            blocks.append(Block(tuple(rows), _changed(parts[rows[0]], arrays)))
        return cls(tuple(listed), tuple(blocks))

    def part(self, row: int) -> Any:
        """The part in one case, in plain floats."""
        block = next(block for block in self.blocks if row in block.rows)
        return block.some([block.rows.index(row)]).part

    def only(self, rows: Sequence[int]) -> Cases:
        return replace(self, blocks=tuple(Block((row,), self.part(row)) for row in rows))

    def changed(self, change: Callable[[Any], Any]) -> Cases:
        return replace(self, blocks=tuple(b._replace(part=change(b.part)) for b in self.blocks))

    def blame(self, row: int, fault: Fault) -> Fault:
        """A fault as that of one case, unless it is the material's."""
        if isinstance(fault, Unsuitable) or "material" in fault.field:
            return fault
        origin = self.listed[row].origin
        reason = f"{fault.reason} ({origin})" if origin else fault.reason
        return Fault(f"cases[{row + 1}].{fault.field}".rstrip("."), reason, fault.fix)


def _inside(value: Any) -> list[Any] | None:
    if isinstance(value, Load):
        return [value.mean, value.amplitude]
    if isinstance(value, Table):
        return [value.__dict__[key] for key in sorted(value.model_fields_set)]
    return list(value) if isinstance(value, list | tuple) else None


def _rebuilt(value: Any, old: list[Any], new: list[Any]) -> Any:
    if all(a is b for a, b in zip(old, new, strict=True)):
        return value
    if isinstance(value, Table):
        return value.model_copy(update=dict(zip(sorted(value.model_fields_set), new, strict=True)))
    return type(value)(new) if type(value) in (list, tuple) else type(value)(*new)


def _changed(table: Table, values: dict[str, Any]) -> Table:
    return table.model_copy(update={k: v for k, v in values.items() if v is not getattr(table, k)})


def _form(value: Any) -> Hashable:
    """The same for inputs that differ only in their numbers."""
    if isinstance(value, float):
        return "absent" if value is ABSENT else "number"
    if (inner := _inside(value)) is None:
        return value
    keys = frozenset(value.model_fields_set) if isinstance(value, Table) else None
    return type(value), keys, *map(_form, inner)


def _stacked(values: Sequence[Any]) -> Any:
    first = values[0]
    if isinstance(first, float):
        return first if values.count(first) == len(values) else np.array(values)
    if (inner := _inside(first)) is None:
        return first
    columns = zip(*(_inside(value) or () for value in values), strict=True)
    return _rebuilt(first, inner, [_stacked(column) for column in columns])


def _picked(value: Any, index: int | np.ndarray) -> Any:
    if isinstance(value, np.ndarray):
        return value[index] if isinstance(index, np.ndarray) else float(value[index])
    if (inner := _inside(value)) is None:
        return value
    return _rebuilt(value, inner, [_picked(item, index) for item in inner])
