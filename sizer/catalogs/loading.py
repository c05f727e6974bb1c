"""Catalogs of materials: the bundled ones and users' own."""

from __future__ import annotations

import csv
import fnmatch
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from problems.inputs.material import PROPERTIES, Grade
from problems.inputs.names import plain, suggest
from sizer.catalogs.column_meanings import is_catalog_header, read_headers
from sizer.catalogs.grades import Row, make_grade, read_rows
from sizer.catalogs.listing import as_table
from sizer.errors import SpecError
from sizer.files.tables.dialect import Dialect, dialect_of
from sizer.input_limits import MAX_CATALOG_BYTES, MAX_CATALOG_ROWS
from sizer.quantities.units import display

BUNDLED = {
    "default": "materials",
    "carbon-steel": "materials_carbon_steel",
    "general": "materials_general",
}


@dataclass(frozen=True, eq=False)
class Catalog:
    """Grades, and the rows they came from, by their names without case or spacing.

    `notes` are sentences on what was assumed in reading a user's file.
    """

    name: str
    grades: Mapping[str, Grade] = field(repr=False)
    rows: Mapping[str, list[Row]] = field(repr=False)
    notes: tuple[str, ...] = ()
    dialect: Dialect | None = field(default=None, kw_only=True)

    def matching(self, pattern: str) -> list[str]:
        """The keys that a pattern with * and ? matches."""
        matches = re.compile(fnmatch.translate(plain(pattern[:200]).replace("[", "[[]"))).match
        return [key for key in self.grades if matches(key)]


def load_catalog(name_or_path: str | None = None, folder: Path | None = None) -> Catalog:
    """A bundled catalog, or a file relative to `folder`. With no folder, no file is ever read."""
    if name_or_path is None:
        return _bundled("default")
    for name, stem in BUNDLED.items():
        if plain(name_or_path) in (plain(name), plain(stem)):
            return _bundled(name)
    if folder is None:
        fix = f"Use {', '.join(BUNDLED)}, or give your own materials as tables in `material`"
        raise SpecError.of(
            "catalog", "not a bundled catalog, and files are not read here", fix, name_or_path
        )
    return _from_file(name_or_path, folder)


@cache
def _bundled(name: str) -> Catalog:
    path = Path(__file__).parent / "data" / f"{BUNDLED[name]}.csv"
    headers, *lines = csv.reader(path.read_text(encoding="utf-8").splitlines())
    rows = read_rows(name, read_headers(name, headers)[0], enumerate(lines, 2), lambda *_: ".")
    return Catalog(name, {key: make_grade(rows[key], name, bundled=True) for key in rows}, rows)


def _from_file(name: str, folder: Path) -> Catalog:
    from sizer.files.decoding import read_bytes

    try:
        data = read_bytes(folder / name.strip().replace("\\", "/"), MAX_CATALOG_BYTES)
    except SpecError as error:
        _, reason, fix, _ = error.errors[0]
        fix = f"{fix} (it is relative to the spec)" if "." in name else suggest(name, BUNDLED)
        raise SpecError.of("catalog", reason, fix, name) from None
    return _parsed(data, name)


@lru_cache(maxsize=4)  # a batch validates its spec many times
def _parsed(data: bytes, name: str) -> Catalog:
    from sizer.files.tables.read import parse_table

    try:
        table = parse_table(as_table(data), name, is_catalog_header, max_rows=MAX_CATALOG_ROWS)
        if table.faults:
            row, fault = next(iter(table.faults.items()))
            raise SpecError.of(f"{name}, row {table.rows[row]}", fault.reason, fault.fix)
        lines = zip(table.rows.tolist(), table.cells.iter_rows(), strict=True)
        columns, unread = read_headers(name, table.headers)
        rows = read_rows(name, columns, lines, table.decimal)
    except SpecError as error:
        raise SpecError([e._replace(field=f"catalog: {e.field}") for e in error.errors]) from None
    warning = (
        f"Columns of {name} that are not read: {', '.join(unread)}. Rename any that holds a "
        "property or a size limit; start the header of the others with #."
    )
    warnings = (warning,) if unread else ()
    grades = {key: make_grade(rows[key], name, False, warnings) for key in rows}
    dialect = dialect_of(table.separator, table.cells.select(table.known))
    return Catalog(name, grades, rows, tuple(table.notes), dialect=dialect)


def list_materials(pattern: str = "*", catalog: Catalog | None = None) -> list[dict[str, Any]]:
    """A row for each size band, in MPa, kg/m^3 and mm. Without * or ?, part of a name matches."""
    catalog = catalog or load_catalog()
    listed = []
    for key in catalog.matching(pattern if is_pattern(pattern) else f"*{pattern}*"):
        for band, row in zip(catalog.grades[key].bands, catalog.rows[key], strict=True):
            figures = {name: row["figures"].get(name) for name in PROPERTIES}
            if figures["density"] is not None:
                figures["density"] = display(figures["density"], "density", "si")[0]
            limits = {"max_thickness": band.band[1], "max_flat_thickness": band.flat_band[1]}
            family = band.family or (band.stated or band).implied_family
            listed.append(
                {"name": band.name, "family": family, "condition": row.get("condition", "")}
                | {"min_thickness": band.band[0]}
                | {name: None if limit == math.inf else limit for name, limit in limits.items()}
                | figures
                | {"brittle": band.brittle, "source": band.source}
                | {name: row.get(name, "") for name in ("checked", "strength_basis")}
                | {"note": " ".join(row[name] for name in ("note", "remark") if name in row)}
            )
    return listed


def is_pattern(name: str) -> bool:
    return "*" in name or "?" in name
