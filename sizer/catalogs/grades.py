"""A catalog's rows, bundled or a user's, turned into grades."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from problems.inputs.faults import Fault
from problems.inputs.material import PROPERTIES, Grade, Material
from problems.inputs.names import plain
from sizer.catalogs.column_meanings import COLUMN_KINDS, MOST_ERRORS, Column
from sizer.catalogs.families import family_in
from sizer.catalogs.inference import interpreted
from sizer.catalogs.properties import check_figure, complete, group_of, is_brittle, read_truth
from sizer.errors import FieldError, SpecError
from sizer.quantities.units import convert, read_quantity

_LIMITS = ("max_thickness", "max_flat_thickness")
_NOT_GIVEN = {"", "-", "–", "—", "n/a", "na"}
# What stands before the upper limit in "up to 40", "≤ 40", "16-40" and "> 16 ≤ 40".
_BEFORE_LIMIT = re.compile(
    r"^(?:(?:>|over)? ?[\d.,]+ ?)?(?:≤|<=?|up to|max\.?) ?|^(?:>|over)? ?[\d.,]+ ?(?:[-–]|to) ?"
    r"(?=[\d.,]+(?: ?[a-z]+)?$)",
    re.IGNORECASE,
)

Row = dict[str, Any]
"""A row's cells by key, figures in base units, with its `row` number and its `cautions`."""


def read_rows(
    file: str,
    columns: Mapping[str, Column],
    lines: Iterable[tuple[int, Sequence[str | None]]],
    decimal: Callable[[str, int], str],
) -> dict[str, list[Row]]:
    """The rows of each material, thinnest first. `decimal` gives a cell's decimal mark."""
    errors: list[FieldError] = []
    materials: dict[str, list[Row]] = {}

    def refuse(number: int, key: str, reason: str, fix: str, cell: str | None = None) -> None:
        column = columns[key].header if key in columns else key
        errors.append(FieldError(f"{file}, row {number}, column `{column}`", reason, fix, cell))

    for index, (number, cells) in enumerate(lines):
        row: Row = {"row": number, "cautions": []}
        before = len(errors)
        unread = row["unread"] = {}
        for key, column in columns.items():
            cell = (cells[column.place] or "").strip()
            if cell.lower() not in _NOT_GIVEN:
                try:
                    mark = decimal(column.header, index) if key in COLUMN_KINDS else None
                    row[key] = _read_cell(key, cell, column.unit, mark)
                except Fault as fault:
                    if column.loose:
                        unread[key] = fault, cell
                        _pass_over(row, column, fault)
                    else:
                        refuse(number, key, fault.reason, fault.fix, cell)
        for fault_found in _gather_figures(row, columns):
            refuse(number, fault_found.field, fault_found.reason, fault_found.fix)
        if "name" not in row:
            refuse(number, "name", "is empty", "Name the material in every row")
        elif plain(row["name"]).rstrip(":") in ("total", "totals", "sum", "average", "mean"):
            refuse(number, "name", "a summary is not a material", "Remove the row", row["name"])
        elif not row["figures"] and len(errors) == before:
            refuse(number, "name", "has no figures", "Give its properties, or remove the row")
            for key, (cause, cell) in unread.items():
                refuse(number, key, cause.reason, cause.fix, cell)
        else:
            materials.setdefault(plain(row["name"]), []).append(row)
    for rows in materials.values():
        for row, key, clash in _order_bands(rows, columns):
            if not errors:
                refuse(row["row"], key, clash.reason, clash.fix)
    if errors or not materials:
        empty = FieldError(file, "lists no materials", "Add a row for each under the header")
        raise SpecError(errors[:MOST_ERRORS] or [empty])
    return materials


def _pass_over(row: Row, column: Column, fault: Fault) -> None:
    row["cautions"].append(
        f"Its `{column.header[:60]}` in row {row['row']} is not read: {fault.reason}. {fault.fix}."
    )


def _gather_figures(row: Row, columns: Mapping[str, Column]) -> list[Fault]:
    """Give the row its `figures`, less any under a loose header that the others contradict."""
    keys = [key for key in PROPERTIES if key in row]
    given = {key: row[key] for key in keys if not columns[key].loose}
    figures, faults, cautions = complete(given, {})
    for key in keys:
        if key not in given and not faults:
            more, conflicts, doubts = complete(given | {key: row[key]}, {})
            if conflicts:
                _pass_over(row, columns[key], conflicts[0])
            else:
                given[key], figures, cautions = row[key], more, doubts
    row["figures"] = figures
    row["cautions"] += cautions
    return faults


def _order_bands(rows: list[Row], columns: Mapping[str, Column]) -> list[tuple[Row, str, Fault]]:
    """Sort one material's rows, and tell where their limits do not rise."""
    # Taken as empty, an unread limit would give that row's strength to the thickest stock.
    fix = "Give the upper limit as a number, or leave it empty for the last band"
    clashes = [
        (row, key, Fault("", row["unread"][key][0].reason, fix))
        for row in rows
        for key in _LIMITS
        if len(rows) > 1 and key in row["unread"]
    ]
    clashes += _clashes(rows)
    loose = [key for key in _LIMITS if key in columns and columns[key].loose]
    if not (clashes and loose):
        return clashes
    for row in rows:
        for key in loose:
            if row.pop(key, None):
                _pass_over(row, columns[key], clashes[0][2])
    return clashes if any(_clashes(rows)) else []


def _clashes(rows: list[Row]) -> Iterator[tuple[Row, str, Fault]]:
    rows.sort(key=_limits)
    for thinner, row in pairwise(rows):
        for key, low, high in zip(_LIMITS, _limits(thinner), _limits(row), strict=True):
            if high <= low:
                reason = f"{row['name']} is also in row {thinner['row']}, with no smaller limit"
                yield row, key, Fault("", reason, f"Give each of its rows a rising `{key}`")


def make_grade(
    rows: Sequence[Row], file: str, bundled: bool, warnings: Sequence[str] = ()
) -> Grade:
    """A material's rows as bands. A row that leaves out the family takes another row's.

    `warnings` are about the whole file, and go with each band to whatever is made of it.
    """
    family = next((row["family"] for row in rows if "family" in row), "")
    implied = next((row["type"] for row in rows if "type" in row), "")
    bands = []
    low = flat_low = 0.0
    for row in rows:
        high, flat_high = _limits(row)
        cautions = [*([row["note"]] if "note" in row else []), *row["cautions"]]
        if row.get("strength_basis", "").lower() == "typical":
            cautions.append("Its strengths are typical values, which no supplier guarantees.")
        if row.get("checked", "").lower() == "recalled":
            cautions.append("Its figures are not confirmed by any source.")
        if bundled and high == math.inf:
            cautions.append(
                "No size limit is confirmed for its strength; thick stock may be weaker."
            )
        if (over := row.get("min_thickness", 0)) > low * 1.001:
            cautions.append(f"Its figures for stock over {over:g} mm are used below that size too.")
        name = rows[0]["name"]
        bands.append(
            Material(
                name=name,
                properties=row["figures"],
                family=family,
                group=group_of(family),
                brittle=row.get("brittle", is_brittle(family, "yield" in row)),
                band=(low, high),
                flat_band=(flat_low, flat_high),
                source=row.get("source", f"{file}, row {row['row']}"),
                cautions=(*warnings, *(f"{name}: {caution}" for caution in cautions)),
                implied_family=implied,
                brittle_given="brittle" in row,
            )
        )
        low, flat_low = high, flat_high
    return Grade(tuple(bands if bundled else map(interpreted, bands)))


def _limits(row: Row) -> tuple[float, float]:
    high: float = row.get("max_thickness") or row.get("max_flat_thickness", math.inf)
    return high, row.get("max_flat_thickness", high)


def _read_cell(key: str, cell: str, unit: str | None, decimal: str | None) -> object:
    if key in ("family", "brittle"):  # keywords, which may be typed in full-width letters
        cell = unicodedata.normalize("NFKC", cell)
    if key == "type":
        if family := family_in(cell):
            return family
        raise Fault("", "it names no family of materials", "Give one in a `family` column")
    if key not in COLUMN_KINDS:
        return read_truth(cell) if key == "brittle" else " ".join(cell.split())
    kind = COLUMN_KINDS[key]
    if key in _LIMITS:
        cell = _BEFORE_LIMIT.sub("", cell)
    elif key == "hardness":
        cell = cell.removesuffix("HBW").removesuffix("HB")
    value, found, _ = read_quantity(cell, *((kind, "number") if unit else (kind,)), decimal=decimal)
    if unit and found != kind:
        value = convert(value, unit, kind)
    if key in _LIMITS and value <= 0:
        raise Fault("", "a size limit must be above zero", "Correct it, or leave it empty")
    return value if kind == "length" else check_figure(key, value)
