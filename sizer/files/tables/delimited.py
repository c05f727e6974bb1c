"""CSV and TSV files, split into cells."""

from __future__ import annotations

import csv
import io
import itertools
import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import polars as pl

from sizer.errors import SpecError
from sizer.files.tables.headers import HEADER_SEARCH_ROWS, IsHeader, find_header
from sizer.input_limits import MAX_TABLE_CELLS, MAX_TABLE_COLUMNS

_SEPARATORS = ",;\t|"
_NO_SEPARATOR = "\x1f"


class Grid(NamedTuple):
    """A file's cells from its header down, with each row's number in the file.

    `overrun` marks rows with more cells than the header; `stored` marks a workbook's numbers.
    """

    cells: pl.DataFrame
    rows: np.ndarray
    notes: list[str]
    separator: str = ""
    overrun: np.ndarray | None = None
    stored: pl.DataFrame | None = None
    warnings: tuple[str, ...] = ()


def check_shape(rows: int, columns: int, most_cells: int, name: str) -> None:
    if columns > MAX_TABLE_COLUMNS:
        reason = f"has more than {MAX_TABLE_COLUMNS} columns"
        raise SpecError.of(name, reason, "Delete the columns that are not needed")
    if rows * columns > most_cells:
        raise SpecError.of(
            name,
            f"has more than {most_cells} cells, counting empty ones",
            "Delete empty rows and columns, or split it",
        )


def too_many_rows(name: str, max_rows: int) -> SpecError:
    reason = f"has more than {max_rows} rows, and the limit is {max_rows}"
    return SpecError.of(name, reason, "Split it into several files")


def read_delimited(data: bytes, name: str, is_header: IsHeader, max_rows: int | None) -> Grid:
    """`data` is UTF-8. A file far over `max_rows` is refused before its cells are split."""
    notes: list[str] = []
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    declared = re.match(rb'(?i)"?sep=([,;\t|: ])"?[,;\t]*\n', data)
    if declared:
        data = data[declared.end() :]
    separator, skipped = _layout(data, declared[1].decode() if declared else _SEPARATORS, is_header)
    # Besides its rows, a table may have a header and a row of units.
    if max_rows is not None and _has_more_rows(data, separator, skipped + 2 + max_rows):
        raise too_many_rows(name, max_rows)
    data = _well_quoted(data, separator, name)
    ends, counts = _records(data, separator)
    if len(ends) <= skipped or not data:
        return Grid(pl.DataFrame(), np.empty(0, int), notes)
    start = int(ends[skipped - 1]) + 1 if skipped else 0
    if data[:start].strip(b' \n"' + separator.encode()):
        notes.append(f"The text above the header in row {skipped + 1} of {name} is passed over.")
    counts = counts[skipped:]
    width = int(counts.max())
    # Short rows are padded, so a small file with one wide row could otherwise fill the memory.
    most_cells = min(MAX_TABLE_CELLS, max(MAX_TABLE_CELLS // 20, 2 * len(data)))
    check_shape(len(counts), width, most_cells, name)
    # A first line of full width makes polars keep every cell, and its file sniffing see plain text.
    names = separator.join(f"c{i}" for i in range(width)).encode()
    data = b"".join((names, b"\n", memoryview(data)[start:]))
    cells = pl.read_csv(data, separator=separator, infer_schema=False)
    overrun = _overrun(cells, counts, separator)
    return Grid(cells, np.arange(len(counts)) + skipped + 1, notes, separator, overrun)


def _layout(data: bytes, separators: str, is_header: IsHeader) -> tuple[str, int]:
    """The separator under which a header is clearest, and the number of rows above that header."""
    head = data[:100_000].decode(errors="ignore")
    layouts = []
    for separator in separators:
        reader = csv.reader(io.StringIO(head), delimiter=separator, skipinitialspace=True)
        rows = list(itertools.islice(reader, HEADER_SEARCH_ROWS))
        score, index = find_header(rows, is_header)
        width = len(rows[index]) if rows else 0
        layouts.append(((*score, width), separator, index))
    (_, _, width), separator, index = max(layouts, key=lambda layout: layout[0])
    # In a table of one column, a comma belongs to its number.
    return separator if width > 1 else _NO_SEPARATOR, index


def _has_more_rows(data: bytes, separator: str, most: int) -> bool:
    """Whether over `most` rows hold anything. It reads no further than it must."""
    if data.count(b"\n") < most:
        return False
    lines = (line[0].decode() for line in re.finditer(rb"[^\n]+\n?", data))
    rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    filled = (row for row in rows if "".join(row).strip())
    with suppress(csv.Error):  # the full reading says what is wrong
        return next(itertools.islice(filled, most, None), None) is not None
    return False


def _well_quoted(data: bytes, separator: str, name: str) -> bytes:
    """The file with quotes only round whole cells. Typed files also have 2" and `a, "b"`."""
    edge = re.escape(separator).encode() + rb"\n"
    proper = rb'(?:[^"]++|(?<![^%s])"(?:[^"]++|"")*+"(?![^%s]))*+' % (edge, edge)
    if re.fullmatch(proper, data):
        return data
    # A last line of one cell shows whether a quote was left open and swallowed the rest.
    source = io.TextIOWrapper(io.BytesIO(data.rstrip(b"\n") + b"\nend"), "utf-8", newline="")
    output = io.StringIO()
    writer = csv.writer(output, delimiter=separator, lineterminator="\n")
    row: list[str] = []
    number = position = 0
    try:
        for row in csv.reader(source, delimiter=separator, skipinitialspace=True):
            number += 1
            writer.writerow(row)
            # Two stray quotes would otherwise merge the rows between them into one cell.
            for cell in row:
                if "\n" in cell and position >= 0:
                    position = data.find(b'"%s"' % cell.replace('"', '""').encode(), position)
            if position < 0:
                break
    except csv.Error:
        number, row = number + 1, []
    if row != ["end"]:
        reason = "a quote is opened and not properly closed"
        raise SpecError.of(
            f"{name}, row {number}", reason, "Close it, or check that the file is not cut off"
        )
    return output.getvalue().removesuffix("end\n").encode()


def _records(data: bytes, separator: str) -> tuple[np.ndarray, np.ndarray]:
    """Where each row ends, and how many cells it has. polars pads and cuts rows in silence."""
    raw = np.frombuffer(data, np.uint8)
    ends, totals = [], []
    quotes = separators = 0
    for start in range(0, len(raw), 1 << 20):
        block = raw[start : start + (1 << 20)]
        outside = (np.cumsum(block == ord('"'), dtype=np.uint8) + quotes) % 2 == 0
        quotes = int(not outside[-1])
        breaks = np.flatnonzero((block == ord("\n")) & outside)
        cuts = np.flatnonzero((block == ord(separator)) & outside)
        ends.append(breaks + start)
        totals.append(np.searchsorted(cuts, breaks) + separators)
        separators += len(cuts)
    if not data.endswith(b"\n"):
        ends.append(np.array([len(raw)]))
        totals.append(np.array([separators]))
    return np.concatenate(ends), np.diff(np.concatenate(totals), prepend=0) + 1


def _overrun(cells: pl.DataFrame, counts: np.ndarray, separator: str) -> np.ndarray:
    """Rows whose cells may have been pushed along by a separator typed inside one."""
    named = [i for i, header in enumerate(cells.row(0)) if header and header.strip()]
    width = max(named, default=0) + 1 if separator == "," else int(counts[0])
    overrun = np.zeros(len(counts), bool)
    for column in cells.columns[width:]:
        overrun |= cells[column].str.contains(r"\S").fill_null(False).to_numpy()
    if separator == "," and (full := counts[1:][counts[1:] >= width]).size:
        # 1,5 without quotes also pushes along a row whose last cell is empty.
        overrun |= counts > max(counts[0], full.min())
    return overrun
