"""XLSX workbooks, split into cells."""

from __future__ import annotations

import datetime
import io
import itertools
import re
import zipfile
from collections.abc import Iterator
from typing import Any

import numpy as np
import openpyxl
import polars as pl

from sizer.errors import SpecError
from sizer.files.tables.delimited import Grid, check_shape, too_many_rows
from sizer.files.tables.headers import HEADER_SEARCH_ROWS, IsHeader
from sizer.files.tables.sheet_layout import (
    Line,
    fill_merged,
    find_merged_header,
    hidden_warnings,
    merged_ranges,
)
from sizer.input_limits import (
    MAX_XLSX_CELLS,
    MAX_XLSX_PACKING_RATIO,
    MAX_XLSX_ROWS,
    MAX_XLSX_UNPACKED_BYTES,
)
from solvers.process_settings import ignoring_warnings

_SAVE_AGAIN = "Open it in a spreadsheet program and save it again as XLSX or CSV"
_NUMBER_CELL = re.compile(rb'<c r="[A-Z]+(\d+)"(?: s="\d+")?(?: t="n")?><v>[-\d]')


def read_workbook(data: bytes, name: str, is_header: IsHeader, max_rows: int | None) -> Grid:
    """The first visible sheet with the most known headers."""
    try:
        with ignoring_warnings("openpyxl"):  # about styles and extensions
            return _read(data, name, is_header, max_rows)
    except SpecError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise SpecError.of(name, "is damaged, or is not an XLSX workbook", _SAVE_AGAIN) from None


def _read(data: bytes, name: str, is_header: IsHeader, max_rows: int | None) -> Grid:
    has_formulas, never_calculated = _inspect(data, name)
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = [part for part in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", part)]
    if max_rows is not None and parts and all(_far_over(archive.read(p), max_rows) for p in parts):
        raise too_many_rows(name, max_rows)
    values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
    sheets = []
    for sheet in values.worksheets:
        if sheet.sheet_state == "visible":
            lines = _lines(sheet, formulas and formulas[sheet.title], never_calculated, name)
            if head := list(itertools.islice(lines, HEADER_SEARCH_ROWS)):
                xml = archive.read(sheet._worksheet_path)
                merges = merged_ranges(xml)
                known, index = find_merged_header(head, merges, is_header)
                rest = itertools.chain(head[index:], lines)
                sheets.append((known, sheet.title, index, rest, merges, xml))
    if not sheets:
        return Grid(pl.DataFrame(), np.empty(0, int), [])
    _, title, skipped, rest, merges, xml = max(sheets, key=lambda sheet: sheet[0])
    if max_rows is not None and _far_over(xml, max_rows):
        raise too_many_rows(name, max_rows)
    body: list[Line] = []
    filled = -2  # the header, and a row of units
    for line in rest:
        body.append(line)
        filled += any(cell and cell.strip() for cell in line.cells)
        if max_rows is not None and filled > max_rows:
            raise too_many_rows(name, max_rows)
    fill_merged(body, merges, name)
    numbers, texts, stored = zip(*body, strict=True)
    check_shape(len(texts), max(map(len, texts)), MAX_XLSX_CELLS, name)
    notes = [f"Only the sheet `{title}` of {name} is read."] if len(sheets) > 1 else []
    if skipped:
        notes.append(f"The text above the header in row {numbers[0]} of {name} is passed over.")
    cells, mask = _frame(texts, None, pl.String), _frame(stored, False, pl.Boolean)
    return Grid(
        cells,
        np.array(numbers),
        notes,
        stored=mask,
        warnings=tuple(hidden_warnings(xml, body, name)),
    )


def _far_over(xml: bytes, max_rows: int) -> bool:
    """Whether a sheet has too many rows with numbers in them, told without parsing it."""
    rows = itertools.groupby(cell[1] for cell in _NUMBER_CELL.finditer(xml))
    return next(itertools.islice(rows, max_rows + HEADER_SEARCH_ROWS, None), None) is not None


def _frame(rows: tuple[list[Any], ...], empty: object, dtype: Any) -> pl.DataFrame:
    columns = itertools.zip_longest(*rows, fillvalue=empty)
    return pl.DataFrame([pl.Series(f"c{i}", column, dtype) for i, column in enumerate(columns)])


def _inspect(data: bytes, name: str) -> tuple[bool, bool]:
    """Refuses a zip bomb. Tells if there are formulas, and if a script wrote them uncalculated."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        limit = min(MAX_XLSX_UNPACKED_BYTES, max(MAX_XLSX_PACKING_RATIO * len(data), 10**7))
        if sum(part.file_size for part in parts) > limit:
            reason = f"unpacks to more than the limit of {limit / 1e6:.0f} MB"
            raise SpecError.of(name, reason, "Save the table alone, as CSV")
        formulas = any(
            re.search(rb"[<:]f[ >/]", archive.read(part))
            for part in parts
            if "worksheets/" in part.filename
        )
        book = b"".join(archive.read(p) for p in parts if p.filename.endswith("workbook.xml"))
        return formulas, re.search(rb'fullCalcOnLoad="(?:1|true)"', book) is not None


def _lines(sheet: Any, formulas: Any, never_calculated: bool, name: str) -> Iterator[Line]:
    """The rows that hold anything. A formula with no saved value is given as its own text."""
    for view in filter(None, (sheet, formulas)):
        view.reset_dimensions()  # some programs state a wrong extent
    sources = formulas.iter_rows() if formulas else itertools.repeat(())
    visited = 0
    for number, (row, source) in enumerate(zip(sheet.iter_rows(), sources, strict=False), 1):
        visited += len(row)
        if number > MAX_XLSX_ROWS or visited > MAX_XLSX_CELLS:
            reason = f"has more than {MAX_XLSX_ROWS} rows or {MAX_XLSX_CELLS} cells"
            raise SpecError.of(name, reason, "Save the table as CSV")
        values = [cell.value for cell in row]
        for i, cell in enumerate(source):
            # Scripts save no value or a 0 for a formula; a text type means that it gave "".
            missing = values[i] is None and row[i].data_type not in ("s", "str")
            if cell.data_type == "f" and (missing or (never_calculated and not values[i])):
                values[i] = cell.value if isinstance(cell.value, str) else "="
        while values and values[-1] is None:
            values.pop()
        if values:
            check_shape(1, len(values), MAX_XLSX_CELLS, name)
            yield Line(number, list(map(_text, values)), [type(v) in (int, float) for v in values])


def _text(value: object) -> str | None:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.15g}"  # the digits that a spreadsheet shows
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return None if value is None else str(value)
