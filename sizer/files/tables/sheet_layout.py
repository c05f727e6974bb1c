"""What a sheet shows that its cells do not hold: merged ranges, and hidden rows and columns.

openpyxl leaves these out when it streams a sheet, so they are taken from the sheet's XML.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from openpyxl.utils import get_column_letter, range_boundaries

from sizer.files.tables.delimited import check_shape
from sizer.files.tables.headers import IsHeader, find_header, split_header
from sizer.files.tables.table import listed
from sizer.input_limits import MAX_XLSX_CELLS

_HIDDEN = rb"""(?=[^<>]*\s(?:hidden=["'](?:1|true)|(?:ht|width)=["']0)["'])"""


class Line(NamedTuple):
    """A row's number, its cells as text, and which of them are stored as numbers."""

    number: int
    cells: list[str | None]
    stored: list[bool]

    def at(self, place: int) -> str | None:
        return self.cells[place] if place < len(self.cells) else None

    def put(self, place: int, text: str | None, stored: bool = False) -> None:
        missing = place + 1 - len(self.cells)
        self.cells.extend([None] * missing)
        self.stored.extend([False] * missing)
        self.cells[place], self.stored[place] = text, stored


class Merge(NamedTuple):
    """Its first and last row numbers, and its columns counted from 0."""

    top: int
    bottom: int
    places: range


def merged_ranges(xml: bytes) -> list[Merge]:
    found = re.findall(rb"""mergeCell\s[^<>]*?ref=["']([A-Z$]+\d+:[A-Z$]+\d+)""", xml)
    bounds = (range_boundaries(reference.decode()) for reference in found)
    return [Merge(top, bottom, range(left - 1, right)) for left, top, right, bottom in bounds]


def find_merged_header(
    head: list[Line], merges: Sequence[Merge], is_header: IsHeader
) -> tuple[int, int]:
    """The header's count of known names, and its index. One of two tiers is joined in place.

    A title merged across the table stays one cell, so that it does not pass for a header.
    """
    (known, _), index = find_header([line.cells for line in head], is_header)
    for lower in range(max(index, 1), min(index + 3, len(head))):
        joined = _under_tiers(head[: lower + 1], merges, is_header)
        (count, _), _ = find_header([joined.cells], is_header)
        if lower == index or (count > known and joined != head[lower]):
            head[lower], known, index = joined, count, lower
    return known, index


def _under_tiers(lines: list[Line], merges: Sequence[Merge], is_header: IsHeader) -> Line:
    """The last line, with the headers merged down into it and those that span it from above."""
    last, above = lines[-1], {line.number: line for line in lines[:-1]}
    joined = Line(last.number, list(last.cells), list(last.stored))
    for top, bottom, places in merges:
        if top not in above or not (text := above[top].at(places.start)):
            continue
        if bottom >= last.number:
            joined.put(places.start, text)
        elif bottom == last.number - 1 and sum(map(bool, above[top].cells)) > 1:
            group, group_unit = split_header(text)
            for place in places[: len(last.cells)]:
                name, unit = split_header(last.at(place) or "")
                if not name[:1].isalpha():
                    continue
                if not is_header(name) and is_header(f"{group} {name}"):
                    name = f"{group} {name}"
                unit = unit or group_unit
                joined.put(place, f"{name} [{unit}]" if unit else name)
    return joined


def fill_merged(lines: Sequence[Line], merges: Sequence[Merge], name: str) -> None:
    """Give the cells of each range under the header, which is `lines[0]`, the range's value.

    A number holds for every column that it spans. Words run across columns only for room.
    """
    header, numbers = lines[0], [line.number for line in lines]
    filled = 0
    for top, bottom, places in merges:
        first, end = bisect_left(numbers, top), bisect_right(numbers, bottom)
        if not 0 < first < end or numbers[first] != top:
            continue
        if (text := lines[first].at(places.start)) is None:
            continue
        stored = lines[first].stored[places.start]
        spans = stored or re.match(r"\s*[-+−≤<]?\s*[.,]?\d[\d.,]*(?:\s|$)", text)
        across = [p for p in places[1 : len(header.cells)] if spans and header.at(p)]
        filled += (end - first) * (1 + len(across))
        check_shape(filled, 1, MAX_XLSX_CELLS, name)
        for line in lines[first:end]:
            for place in (places.start, *across):
                line.put(place, text, stored)


def hidden_warnings(xml: bytes, lines: Sequence[Line], name: str) -> Iterator[str]:
    """A sentence on the hidden rows that hold anything, and one on such columns."""
    found = re.findall(rb"""row%s[^<>]*?\sr=["'](\d+)""" % _HIDDEN, xml)
    if rows := sorted(set(map(int, found)) & {line.number for line in lines[1:]}):
        yield (
            f"Hidden rows of {name} are read like the others: {listed(rows)}. Delete any that "
            "should not count."
        )
    spans = [
        dict(re.findall(rb"""\s(min|max)=["'](\d+)""", tag))
        for tag in re.findall(rb"[<:]col%s[^<>]*" % _HIDDEN, xml)
    ]
    columns = [
        f"{get_column_letter(place)} (`{header[:60]}`)"
        for place, header in enumerate(lines[0].cells, 1)
        if header and any(int(s.get(b"min", 0)) <= place <= int(s.get(b"max", 0)) for s in spans)
    ]
    if columns:
        yield (
            f"Hidden columns of {name} are read like the others: {listed(columns)}. Delete any "
            "that should not count."
        )
