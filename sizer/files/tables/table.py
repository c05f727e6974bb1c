"""A table as text, and the decimal mark that its cells show."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from problems.inputs.faults import Fault
from sizer.quantities.numerals import UNKNOWN_MARK, read_number


def _evidence(mark: str, group: str) -> str:
    """Numbers that can be read only with this decimal mark: 1.5, 0.500, 1,234.5 and 1,234,567."""
    return (
        rf"^\s*[-+−]?(?:\d*[{mark}](?:\d{{1,2}}|\d{{4,}})|(?:0?|\d{{4,}})[{mark}]\d{{3}}"
        rf"|\d{{1,3}}(?:[{group}'’\s]\d{{3}})+[{mark}]\d+|\d[{mark}]\d+[eE][-+]?\d+"
        rf"|\d{{1,3}}(?:[{group}]\d{{3}}){{2,}})(?:$|[^\d.,])"
    )


EVIDENCE = {".": _evidence(".", ","), ",": _evidence(",", ".")}


def listed(items: Sequence[object], most: int = 10) -> str:
    """The first few, for a message."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


@dataclass
class Table:
    """The rows under a header, without the empty ones. Rows are indexed from 0.

    `cells` has a text column for each header, as typed, and null where the cell is empty.
    `rows` gives each row's number in the file, for messages. `faults` holds the rows whose cells
    do not line up with the header. `notes` are sentences on what was assumed or passed over.
    `known` lists the headers that the caller knew. `stored` marks a workbook's true numbers.
    `warnings` are on rows and columns that may not belong. `code_page` is set if it was guessed.
    """

    name: str
    cells: pl.DataFrame
    rows: np.ndarray
    faults: dict[int, Fault] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    known: list[str] = field(default_factory=list)
    stored: pl.DataFrame | None = None
    separator: str = ""
    warnings: list[str] = field(default_factory=list)
    code_page: str | None = None
    _shown: dict[str, set[str]] = field(default_factory=dict, repr=False)
    _marks: dict[str, str] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return self.cells.height

    @property
    def headers(self) -> list[str]:
        return self.cells.columns

    def decimal(self, header: str, index: int | None = None) -> str:
        """The decimal mark of a column's text, or of one cell, for reading 1,500 and 1.500.

        The column's own numbers decide, then those of the other known columns; labels such as
        "1.2" prove nothing. Failing both, commas between cells mean a decimal point.
        """
        if index is not None and self.stored is not None and self.stored[header][index]:
            return "."
        if header not in self._marks:
            shown = self._marks_in(header) or self._marks_around(header)
            self._marks[header] = next(iter(shown)) if len(shown) == 1 else UNKNOWN_MARK
        return self._marks[header]

    def _marks_around(self, header: str) -> set[str]:
        """What the rest of the table shows, with a note if that settles a doubtful number."""
        shown, why = set().union(*map(self._marks_in, self.known)), "as in the other columns"
        if not shown and self.separator == ",":
            shown, why = {"."}, "since commas separate this file's cells"
        # Where commas separate the cells, nobody means 1500 by 1.500.
        marks = "," if self.separator == "," and shown == {"."} else ".,"
        if len(shown) == 1:
            doubtful = rf"^\s*[-+−]?([1-9]\d{{0,2}}[{marks}]\d{{3}})(?:$|[^\d.,])"
            for typed in self._typed(header).str.extract(doubtful).drop_nulls().head(1):
                value = read_number(typed, *shown)
                self.notes.append(f"Under `{header}`, {typed} is read as {value:g}, {why}.")
        return shown

    def _typed(self, header: str) -> pl.Series:
        text = self.cells[header]
        return text if self.stored is None else text.filter(~self.stored[header])

    def _marks_in(self, header: str) -> set[str]:
        if header not in self._shown:
            text = self._typed(header)
            self._shown[header] = {
                m for m, shows in EVIDENCE.items() if text.str.contains(shows).any()
            }
        return self._shown[header]
