"""A table's column as numbers in base units, with a reason for each cell that gives none."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import polars as pl

from problems.inputs.faults import Fault
from sizer.errors import SpecError
from sizer.files.tables.headers import split_header
from sizer.files.tables.table import Table
from sizer.input_limits import MAX_MAGNITUDE
from sizer.quantities.units import convert, read_quantity

_EMPTY = Fault("", "is empty", "Fill it in; write 0 if zero is meant")
_BLOCK_ROWS = 100_000
_MOST_UNITS = 20
# The spellings that polars can read a whole column at a time, for each decimal mark.
_PLAIN_NUMBER = {
    ".": r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?|[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,2})?",
    ",": r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+)?|[0-9]+(?:,[0-9]+)?(?:[eE][-+]?[0-9]{1,2})?",
}


class Column(NamedTuple):
    """`values` is NaN exactly where `faults` has the row's index."""

    values: np.ndarray
    faults: dict[int, Fault]
    kind: str


def read_column(table: Table, header: str, *kinds: str, unit: str | None = None) -> Column:
    """A column's quantities. A cell's own unit outranks `unit`, which is by default the header's.

    Of several `kinds`, the header's unit picks one, or else the cells' commonest unit does.
    A header whose unit does not fit raises SpecError.
    """
    if unit is None:
        unit = split_header(header)[1] or ""
    reader = _Reader(table, header, kinds, unit)
    for start in range(0, len(table), _BLOCK_ROWS):
        text = table.cells[header].slice(start, _BLOCK_ROWS).str.strip_chars().fill_null("")
        reader.read_plain(text, start)
        reader.read_the_rest(text, start)
    faults = reader.faults | table.faults
    reader.values[list(table.faults)] = np.nan
    return Column(reader.values, faults, reader.kinds[0])


class _Reader:
    def __init__(self, table: Table, header: str, kinds: tuple[str, ...], unit: str) -> None:
        self.table, self.header, self.kinds, self.any_kinds = table, header, kinds, kinds
        self.unit, self.mark = unit, table.decimal(header)
        self.values = np.full(len(table), np.nan)
        self.faults: dict[int, Fault] = {}
        if self.unit:
            try:
                self.kinds = (read_quantity(f"1 {self.unit}", *kinds).kind,)
            except Fault as fault:
                field = f"{table.name}, column `{header}`"
                raise SpecError.of(field, fault.reason, fault.fix) from None

    def read_plain(self, text: pl.Series, start: int) -> None:
        """Fill in the cells that hold a plain number and one of the block's commonest units."""
        values = self.values[start : start + len(text)]
        number = _PLAIN_NUMBER.get(self.mark, "[0-9]+")
        if text.str.contains(rf"^[-+]?(?:{number})$").all():
            digits, units = text, pl.repeat("", len(text), eager=True)
        else:
            # A unit here has no digit before a letter, which leaves 5 ft 6 in to the full reader.
            pattern = rf"^([-+]?(?:{number})) ?((?:[A-Za-z°][^0-9]{{0,30}}[0-9.]{{0,3}})?)$"
            digits, units = text.str.extract_groups(pattern).struct.unnest().get_columns()
        digits = digits.str.replace_all("." if self.mark == "," else ",", "", literal=True)
        numbers = digits.str.replace(",", ".", literal=True).cast(pl.Float64).to_numpy()
        counts = (
            units.drop_nulls().alias("unit").value_counts().sort("count", "unit", descending=True)
        )
        for unit in counts["unit"].head(_MOST_UNITS):
            try:
                self.kinds = (read_quantity(f"1 {unit or self.unit}", *self.kinds).kind,)
                rows = (units == unit).fill_null(False).to_numpy()
                values[rows] = convert(numbers[rows], unit or self.unit, self.kinds[0])
            except Fault:
                continue
        size = np.abs(values)
        values[(size > MAX_MAGNITUDE / 2) | ((size > 0) & (size < 1 / MAX_MAGNITUDE))] = np.nan

    def read_the_rest(self, text: pl.Series, start: int) -> None:
        left = np.flatnonzero(np.isnan(self.values[start : start + len(text)]))
        seen: dict[tuple[str, str], float | Fault] = {}
        for index, cell in zip((left + start).tolist(), text.gather(left).to_list(), strict=True):
            key = cell, self.table.decimal(self.header, index)
            if key not in seen:
                seen[key] = self._read_cell(*key)
            if isinstance(result := seen[key], Fault):
                self.faults[index] = result
            else:
                self.values[index] = result

    def _read_cell(self, cell: str, mark: str) -> float | Fault:
        if not cell:
            return _EMPTY
        try:
            kinds = (*self.any_kinds, "number") if self.unit else self.any_kinds
            quantity = read_quantity(cell, *kinds, decimal=mark)
            if self.unit and quantity.kind == "number":
                quantity = read_quantity(f"{cell} {self.unit}", *self.kinds, decimal=mark)
            if quantity.kind not in self.kinds:
                reason = "not the same kind of quantity as the rest of its column"
                raise Fault("", reason, "Put such rows in a table of their own")
        except Fault as fault:
            return Fault("", fault.reason, fault.fix)  # without the traceback's frames
        self.kinds = (quantity.kind,)
        return quantity.value
