"""Results as CSV, TSV, XLSX or JSON, in which users' text stays text."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Mapping
from pathlib import PurePath
from typing import IO, Any

import numpy as np
import polars as pl

from sizer.errors import SpecError
from sizer.files.atomic import Unwritable, atomic_write
from sizer.files.tables.dialect import Dialect
from sizer.files.tables.table import EVIDENCE
from sizer.input_limits import MAX_XLSX_ROWS

FORMATS = ("csv", "tsv", "xlsx", "json")

Columns = pl.DataFrame | Mapping[str, Any]
"""Headers with their columns: polars series, NumPy arrays or lists."""

_BLOCK_ROWS = 50_000
_EXCEL_CELL_CHARACTERS = 32_767
_FORMULA = r"^\s*[-+=@＝＋－＠]|^[\t\r]"
# A signed number with a unit, or a lone dash. It has nothing that could call a function or program.
_QUANTITY = r"^ *[-+](?: ?[0-9.,][0-9.,' /]*(?:[eE][-+]?[0-9]+)? ?(?:[\pL°][\pL\pN°*·./^ -]*)?)?$"
_PLAIN_NUMBER = re.compile(r"-?(?=0\.|.{1,16}$)(?:0|[1-9][0-9]{0,8})(?:\.[0-9]{0,17}[1-9])?")
_THOUSANDS_OR_NOT = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


class _TooLargeForXlsx(Unwritable):
    ending = ".csv"


def format_of(path: str | os.PathLike[str], rows: int = 0) -> str:
    """The format that a filename asks for. Call it before a long run, to fail early."""
    ending = PurePath(path).suffix.lower().lstrip(".")
    if ending not in FORMATS:
        fix = f"End its name with one of .{', .'.join(FORMATS)}"
        raise SpecError.of(os.fspath(path), "its format cannot be told", fix)
    _check_rows(ending, rows, os.fspath(path))
    return ending


def write_table(
    columns: Columns, path: str | os.PathLike[str], excel: Dialect | None = None
) -> None:
    """Save a table atomically, in the format of the path's ending."""
    frame = _frame(columns)
    ending = format_of(path, frame.height)
    with atomic_write(path) as file:
        write_stream(frame, file, ending, excel)


def write_stream(
    columns: Columns, file: IO[bytes], ending: str = "csv", excel: Dialect | None = None
) -> None:
    """Write a table in one of FORMATS. NaN and infinity are empty cells; JSON is a list of rows.

    With `excel`, CSV and TSV get a byte-order mark and are in that dialect.
    """
    if ending not in FORMATS:
        raise SpecError.of("format", "is not known", f"Use one of: {', '.join(FORMATS)}", ending)
    frame = _frame(columns)
    _check_rows(ending, frame.height, "output")
    if ending == "xlsx":
        _write_xlsx(frame, file)
    elif ending == "json":
        file.write(b"[")
        for number, block in enumerate(frame.iter_slices(_BLOCK_ROWS)):
            file.write((b"," if number else b"") + block.write_json()[1:-1].encode())
        file.write(b"]\n")
    else:
        headers = pl.DataFrame({f"c{i}": [header] for i, header in enumerate(frame.columns)})
        separator = "\t" if ending == "tsv" else excel.separator if excel else ","
        file.write(codecs.BOM_UTF8 if excel else b"")
        for block in (headers, *frame.iter_slices(_BLOCK_ROWS)):
            safe = pl.DataFrame([_as_text(column) for column in block])
            if excel and block is not headers:
                safe = pl.DataFrame([_with_mark(column, excel) for column in safe])
            file.write(safe.write_csv(include_header=False, separator=separator).encode())


def _with_mark(column: pl.Series, excel: Dialect) -> pl.Series:
    """Numbers with the dialect's decimal mark. With the other, Excel takes 1.125 for 1125."""
    if column.dtype.is_float() and excel.decimal != ".":
        return column.cast(pl.String).str.replace(".", excel.decimal, literal=True)
    if column.dtype != pl.String or excel.typed == excel.decimal:
        return column
    whole = rf"(?:\d*|[1-9]\d{{0,2}}(?:[{excel.decimal}]\d{{3}})+)"
    number = rf"^\s*[-+]?{whole}(?:[{excel.typed}]\d+)?(?:[eE][-+]?\d+)?\s*$"
    swapped = column.str.replace_many([".", ","], [",", "."])
    return swapped.zip_with(column.str.contains(number).fill_null(False), column)


def _check_rows(ending: str, rows: int, name: str) -> None:
    if ending == "xlsx" and rows >= MAX_XLSX_ROWS:
        reason = f"a sheet holds {MAX_XLSX_ROWS - 1} rows under its header, and there are {rows}"
        raise _TooLargeForXlsx.of(name, reason, "Write CSV instead")


def _frame(columns: Columns) -> pl.DataFrame:
    series = []
    for name, values in (
        columns.to_dict() if isinstance(columns, pl.DataFrame) else columns
    ).items():
        if isinstance(values, np.ndarray) and values.dtype == object:
            values = values.tolist()
        column = pl.Series(name, values, strict=False)
        if column.dtype.is_float() and not column.is_finite().all():
            column = column.set(~column.is_finite().fill_null(False), None)
        series.append(column)
    return pl.DataFrame(series)


def _as_text(column: pl.Series) -> pl.Series:
    """An apostrophe goes before text that a spreadsheet would run as a formula."""
    if column.dtype not in (pl.String, pl.Categorical, pl.Enum):
        return column
    text = column.cast(pl.String).replace("", None)
    risky = text.str.contains(_FORMULA).fill_null(False)
    if not risky.any():
        return text
    return ("'" + text).zip_with(risky & ~text.str.contains(_QUANTITY), text).alias(column.name)


def _write_xlsx(frame: pl.DataFrame, file: IO[bytes]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    for column in frame:
        if column.dtype == pl.String and (column.str.len_chars() > _EXCEL_CELL_CHARACTERS).any():
            reason = f"a cell has more than the {_EXCEL_CELL_CHARACTERS} characters that XLSX holds"
            raise _TooLargeForXlsx.of(f"column `{column.name}`", reason, "Write CSV instead")
    has_commas = any(
        column.dtype == pl.String and column.str.contains(EVIDENCE[","]).any() for column in frame
    )
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Results")
    sheet.freeze_panes = "A2"
    for number, header in enumerate(frame.columns, 1):
        sheet.column_dimensions[get_column_letter(number)].width = min(max(len(header) + 3, 12), 40)

    def text_cell(text: str) -> object:
        cell = WriteOnlyCell(
            sheet, re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "\ufffd", text)
        )
        cell.data_type = "s"
        return cell

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        # Text that a number shows unchanged becomes one; 007 and 1.10 stay as they were typed.
        doubtful = has_commas and _THOUSANDS_OR_NOT.fullmatch(value)
        return float(value) if _PLAIN_NUMBER.fullmatch(value) and not doubtful else text_cell(value)

    sheet.append([text_cell(header) for header in frame.columns])
    for row in frame.iter_rows():
        sheet.append([cell(value) for value in row])
    book.save(file)
