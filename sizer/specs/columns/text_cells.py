"""The cells of a batch that are not plain quantities: names, ties, and such as "L/360"."""

from __future__ import annotations

import re

import numpy as np
import polars as pl

from problems.inputs.faults import Fault
from sizer.files.tables.table import Table
from sizer.specs.columns.spec_column import Column

_EMPTY = Fault("", "is empty", "Fill it in")
_DOUBTFUL = Fault(
    "", "has a number whose mark could stand for thousands or for decimals", "Write it another way"
)


class _PythonTable(Table):
    """As in a spec, a point is a decimal point, unless the cells have commas too."""

    def decimal(self, header: str, index: int | None = None) -> str:
        if header not in self._marks and not self.cells[header].str.contains(",").any():
            self._marks[header] = "."
        return super().decimal(header, index)


def table_of(header: str, values: np.ndarray) -> Table:
    """A column of Python objects as a file would give it."""
    cells = values.tolist()
    texts = [None if cell is None or cell != cell else str(cell) for cell in cells]
    try:
        series = pl.Series(header, texts, pl.String)
    except (TypeError, UnicodeError):  # half of a surrogate pair
        series = pl.Series(header, [t and t.encode(errors="replace").decode() for t in texts])
    stored = pl.DataFrame({header: [not isinstance(cell, str) for cell in cells]})
    return _PythonTable("columns", series.to_frame(), np.arange(len(cells)), stored=stored)


def read_texts(column: Column, table: Table, header: str) -> None:
    """Number the distinct texts. Among quantities, a cell with words is left to its field."""
    cells = table.cells[header].str.strip_chars().fill_null("")
    rows = np.arange(len(cells))
    if column.numbers is not None:
        rows = np.fromiter(column.faults, int)
        rows = rows[cells.gather(rows).str.contains(r"^[^=]*[\pL%]").to_numpy()]
        cells = cells.gather(rows)
    if not len(rows):
        return
    distinct = cells.unique(maintain_order=True).to_list()
    codes = cells.cast(pl.Enum(distinct)).to_physical().to_numpy().astype(np.int32)
    column.texts = [column.with_unit(text) for text in distinct]
    column.codes = np.zeros(len(table), np.int32)
    column.codes[rows] = codes + 1
    # A spec reads 1.500 as one and a half, which this table may not mean.
    doubts = (column.numbers is not None or bool(column.unit)) and table.decimal(header) != "."
    faults = [
        _DOUBTFUL if doubts and re.search(r"\d\.\d{3}(?!\d)", text) else None if text else _EMPTY
        for text in distinct
    ]
    if column.faults or any(faults):
        for row, code in zip(rows.tolist(), codes.tolist(), strict=True):
            if fault := faults[code]:
                column.faults.setdefault(row, fault)
            else:
                column.faults.pop(row, None)
