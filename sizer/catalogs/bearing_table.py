"""A user's own table of rolling bearings."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from problems.inputs.faults import Fault
from problems.inputs.fields import choice, within
from problems.inputs.names import plain
from problems.inputs.notes import Notes
from problems.stock.bearings import (
    BALL,
    ROLLER,
    RollingBearing,
    bare,
    bundled_bearings,
    rolling_bearing,
)
from sizer.errors import FieldError, SpecError
from sizer.files.decoding import code_page_named, guess_note, read_bytes
from sizer.files.tables.headers import split_header
from sizer.input_limits import MAX_CATALOG_BYTES, MAX_CATALOG_ROWS
from sizer.quantities.units import KINDS, is_unit, read_quantity

if TYPE_CHECKING:
    from sizer.files.tables.table import Table

KEY, ENCODING = "bearing_catalog", "bearing_catalog_encoding"
MOST_ERRORS = 10
FIGURES = {
    # figure: its kind, and its headers. Only d and D are told apart by their case.
    "bore": ("length", "d", "bore"),
    "outside": ("length", "D", "outside_diameter"),
    "width": ("length", "B", "width"),
    "dynamic": ("force", "C", "Cr", "dynamic_rating"),
    "static": ("force", "C0", "C0r", "static_rating"),
    "f0": ("number", "f0"),
    "mass": ("mass", "mass", "weight"),
    "fillet": ("length", "fillet_max", "ra_max"),
    "shoulder": ("length", "shoulder_min", "da_min"),
    "clear": ("length", "housing_shoulder_max"),
    "speed": ("speed", "limiting_speed"),
}
WORDS = {"designation": ("designation", "name"), "type": ("type",), "source": ("source",)}
_HEADERS = {key: own[1:] for key, own in FIGURES.items()} | WORDS
_OPTIONAL = ("f0", "clear", "source")
_TYPE = choice((BALL, ROLLER), {"ball": BALL, "deep groove": BALL, "NU": ROLLER})


class BearingTable(NamedTuple):
    bearings: tuple[RollingBearing, ...]
    notes: Notes


def load_bearings(raw: Mapping[str, Any], folder: Path | None) -> BearingTable:
    """The table that a spec names, or else the bundled one. Raises SpecError."""
    name = raw.get(KEY)
    if not isinstance(name, str):
        if ENCODING in raw:
            fix = f"Name your file in `{KEY}`, or remove it"
            raise SpecError.of(ENCODING, "has no effect without a table of bearings", fix)
        return BearingTable(bundled_bearings(), Notes())
    if folder is None:
        raise SpecError.of(KEY, "files are not read here", "Remove it, to use the bundled table")
    encoding = code_page_named(raw.get(ENCODING), ENCODING)
    try:
        data = read_bytes(folder / name.strip().replace("\\", "/"), MAX_CATALOG_BYTES)
    except SpecError as error:
        _, reason, fix, _ = error.errors[0]
        raise SpecError.of(KEY, reason, f"{fix} (it is relative to the spec)", name) from None
    try:
        return _parsed(data, Path(name.strip().replace("\\", "/")).name, encoding)
    except SpecError as error:
        errors = [e._replace(field=f"{KEY}: {e.field}") for e in error.errors[:MOST_ERRORS]]
        raise SpecError(errors) from None


def _meaning(header: str) -> tuple[str | None, str]:
    """What a column holds, and its unit, which is in brackets or follows an underscore."""
    name, unit = split_header(header)
    stem, _, suffix = name.rpartition("_")
    for word, own in ((name, unit or ""), (stem, "" if unit else suffix)):
        for key, names in _HEADERS.items():
            meant = word in names or (plain(word) != "d" and plain(word) in map(plain, names))
            if meant and (word is name or (key in FIGURES and is_unit(own, FIGURES[key][0]))):
                return key, own
    return None, ""


@lru_cache(maxsize=4)  # a batch validates its spec many times
def _parsed(data: bytes, name: str, encoding: str | None) -> BearingTable:
    from sizer.files.tables.read import parse_table

    table = parse_table(
        data, name, lambda text: bool(_meaning(text)[0]), MAX_CATALOG_ROWS, encoding, ENCODING, True
    )
    columns: dict[str, tuple[str, str]] = {}
    notes, unread = Notes(), []
    for header in table.headers:
        key, unit = _meaning(header)
        if key and key in columns:
            reason = f"`{header}` and `{columns[key][0]}` hold the same thing"
            raise SpecError.of(name, reason, "Keep one of them")
        if key:
            columns[key] = header, unit
        elif not header.lstrip().startswith("#") and plain(header) != "checked":
            unread.append(header)
    if missing := [own[0] for key, own in _HEADERS.items() if key not in (*columns, *_OPTIONAL)]:
        fix = "Add each, with its unit, as in `C [kN]`"
        raise SpecError.of(name, f"has no column for {', '.join(missing)}", fix)
    found: dict[str, RollingBearing] = {}
    errors = []
    for index, number in enumerate(table.rows.tolist()):
        try:
            own = _bearing(table, index, columns)
            if found.setdefault(bare(own.name), own) is not own:
                raise Fault("", f"{own.name} is listed twice", "Keep one row, or rename the other")
        except Fault as fault:
            place = ", ".join(filter(None, (f"{name}, row {number}", fault.field)))
            errors.append(FieldError(place, fault.reason, fault.fix))
    if errors or not found:
        raise SpecError(errors or [FieldError(name, "lists no bearings", "Add a row for each")])
    for note in filter(None, (*table.notes, guess_note(name, table.code_page, ENCODING))):
        notes.assume(note)
    for warning in table.warnings:
        notes.warn(warning)
    if unread:
        notes.warn(
            f"Columns of {name} that are not read: {', '.join(unread)}. Start their headers with "
            "# to say so."
        )
    return BearingTable(tuple(found.values()), notes)


def _bearing(table: Table, index: int, columns: Mapping[str, tuple[str, str]]) -> RollingBearing:
    if index in table.faults:
        raise table.faults[index]
    cells = {
        key: " ".join((table.cells[h][index] or "").split()) for key, (h, _) in columns.items()
    }
    figures, kind = {"f0": 0.0, "clear": math.inf}, BALL
    for key, (header, unit) in columns.items():
        try:
            if not cells[key] and key not in _OPTIONAL:
                raise Fault("", "is empty", "Fill it in, or remove the row")
            if key == "type":
                kind = _TYPE.read(cells[key], None)  # type: ignore[arg-type]
            elif key in FIGURES and cells[key]:
                figures[key] = _figure(cells[key], unit, key, table.decimal(header, index))
        except Fault as fault:
            raise Fault(header, fault.reason, fault.fix) from None
    if kind == BALL and not figures["f0"]:
        raise Fault("f0", "a ball bearing needs it", "Give the maker's calculation factor")
    if not figures["bore"] < figures["shoulder"] < figures["outside"]:
        raise Fault("", "shoulder_min does not lie between d and D", "Check those three")
    # Real bearings have C and C0 of some 15 to 150 MPa on D x B, and fill about half their ring.
    area = figures["outside"] * figures["width"]
    if not all(1 < figures[key] / area < 1000 for key in ("dynamic", "static")):
        raise Fault("", "C or C0 is far from any bearing's of this size", "Check their units")
    if not 1e-7 < figures["mass"] / (area * (figures["outside"] - figures["bore"])) < 1e-4:
        raise Fault("", "the mass is far from any bearing's of this size", "Check its unit")
    source = f"{cells['source']} (in {table.name})" if cells.get("source") else table.name
    return rolling_bearing(cells["designation"], kind, figures, source)


def _figure(cell: str, unit: str, key: str, decimal: str) -> float:
    kind, name, *_ = FIGURES[key]
    if cell[-1].isdigit() and kind != "number":
        if not unit:
            raise Fault("", "has no unit", f"Put it in the header, as `{name} [{KINDS[kind].si}]`")
        cell = f"{cell} {unit}"
    return within(read_quantity(cell, kind, decimal=decimal).value, above=0)
