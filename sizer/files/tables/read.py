"""A file in any table format, read into a Table."""

from __future__ import annotations

import os
import re

import numpy as np
import polars as pl

from problems.inputs.faults import Fault
from sizer.errors import SpecError
from sizer.files.decoding import (
    check_size,
    code_page_named,
    guess_note,
    read_bytes,
    telling,
    to_utf8,
)
from sizer.files.tables.delimited import Grid, read_delimited
from sizer.files.tables.headers import FIELD_UNITS, IsHeader, is_price_unit, split_header
from sizer.files.tables.table import Table
from sizer.files.tables.totals import total_warnings
from sizer.input_limits import MAX_TABLE_BYTES
from sizer.quantities.units import KINDS, is_unit

_OVERRUN = Fault(
    "",
    "the row has more cells than the header",
    "Put quotes round a cell that holds the separator, such as a number with a comma",
)


def read_table(
    path: str | os.PathLike[str],
    is_header: IsHeader,
    max_rows: int | None = None,
    encoding: str | None = None,
) -> Table:
    return parse_table(
        read_bytes(path, MAX_TABLE_BYTES), os.fspath(path), is_header, max_rows, encoding
    )


def parse_table(
    data: bytes,
    filename: str,
    is_header: IsHeader,
    max_rows: int | None = None,
    encoding: str | None = None,
    setting: str = "encoding",
    cased: bool = False,
) -> Table:
    """A CSV, TSV or XLSX file's table. The content gives the format, whatever the name says.

    `is_header` tells the headers that the caller knows, which finds the header row under a title.
    `encoding` is the code page that the user stated, and `setting` is where one can be stated.
    Headers are `cased` if their letter case tells them apart, as it does d and D.

    >>> table = parse_table(b"Winch\\n\\ncase;load [kN]\\nA;1,5", "a.csv", lambda text: "[" in text)
    >>> table.headers, table.cells.rows(), table.rows.tolist()
    (['case', 'load [kN]'], [('A', '1,5')], [4])
    """
    check_size(len(data), MAX_TABLE_BYTES, filename)
    encoding, code_page = code_page_named(encoding, setting), None
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        reason = "is an old XLS workbook, or one with a password"
        raise SpecError.of(filename, reason, "Save it as XLSX or CSV, without a password")
    if data.startswith(b"PK\x03\x04"):
        from sizer.files.tables.workbook import read_workbook

        table = _tidied(
            read_workbook(data, filename, is_header, max_rows), filename, is_header, cased
        )
    else:
        data, code_page = to_utf8(data, filename, encoding)
        with telling(guess_note(filename, code_page, setting)):
            grid = read_delimited(data, filename, is_header, max_rows)
            table = _tidied(grid, filename, is_header, cased)
    if max_rows is not None and len(table) > max_rows:
        reason = f"has {len(table)} rows, and the limit is {max_rows}"
        raise SpecError.of(filename, reason, "Split it into several files")
    if code_page:
        table.code_page = code_page
        table.notes.insert(0, guess_note(filename, code_page, setting))
    table.warnings += total_warnings(table)
    return table


def _tidied(grid: Grid, name: str, is_header: IsHeader, cased: bool) -> Table:
    """The grid under its headers, without empty rows and without columns that hold nothing."""
    filled = {c.name: c.str.contains(r"\S").fill_null(False).to_numpy() for c in grid.cells}
    if not any(column.any() for column in filled.values()):
        raise SpecError.of(name, "is empty", "Give it a header row and at least one row under it")
    keep = np.logical_or.reduce(list(filled.values()))
    typed = [" ".join((cell or "").split()) for cell in grid.cells.row(0)]
    if not any(header[:1].isalpha() for header in typed):
        raise SpecError.of(
            name, "is empty or has no header row", "Name each column above its cells"
        )
    keep[0] = False
    if len(keep) > 1 and (joined := _with_unit_row(typed, grid.cells.row(1))):
        typed, keep[1] = joined, False
        grid.notes.append(f"Row {grid.rows[1]} of {name} is read as the columns' units.")
    if not keep.any():
        raise SpecError.of(name, "has no rows under its header", "Add at least one")
    overrun = np.zeros(len(keep), bool) if grid.overrun is None else grid.overrun
    headers: dict[str, str] = {}
    taken: set[str] = set()
    fold = str if cased else str.casefold
    for place, (column, header) in enumerate(zip(filled, typed, strict=True), 1):
        if not header and not (filled[column] & keep & ~overrun).any():
            continue
        if fold(header) in taken and is_header(header):
            raise SpecError.of(
                f"{name}, column `{header[:60]}`", "is there twice", "Keep one of them"
            )
        while not header or fold(header) in taken:
            header = f"{header} column {place}".strip()
        taken.add(fold(header))
        headers[column] = header

    def body(frame: pl.DataFrame) -> pl.DataFrame:
        frame = frame.slice(1) if keep[1:].all() else frame.filter(pl.Series(keep))
        return pl.DataFrame({header: frame[column] for column, header in headers.items()})

    return Table(
        name,
        body(grid.cells),
        grid.rows[keep],
        faults=dict.fromkeys(np.flatnonzero(overrun[keep]).tolist(), _OVERRUN),
        notes=grid.notes,
        known=[header for header in headers.values() if is_header(header)],
        stored=None if grid.stored is None else body(grid.stored),
        separator=grid.separator,
        warnings=list(grid.warnings),
    )


def _with_unit_row(headers: list[str], row: tuple[str | None, ...]) -> list[str] | None:
    """The headers joined to the row under them, if that row holds nothing but their units."""
    cells = [(cell or "").strip() for cell in row]
    if any(re.match(r"[-+]?[0-9](?!/[a-z])", cell) for cell in cells):
        return None
    units = [re.sub(r"^\[(.*)\]$|^\((.*)\)$", r"\1\2", cell).strip() for cell in cells]
    # A lone letter is more likely the label of a case whose figures are missing.
    if not any(len(cell) > 1 for cell in cells) and cells.count("-") < 2:
        return None
    joined = []
    for header, unit in zip(headers, units, strict=True):
        if unit in ("", "-", split_header(header)[1]):
            joined.append(header)
        elif header and not split_header(header)[1] and _is_a_unit(unit):
            joined.append(f"{header} [{unit}]")
        else:
            return None
    return joined


def _is_a_unit(text: str) -> bool:
    # Three capitals alone are more often a case's label than a currency.
    is_price = is_price_unit(text) and not text.isalpha()
    return is_price or text in FIELD_UNITS or any(is_unit(text, kind) for kind in KINDS)
