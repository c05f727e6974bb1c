"""A batch's table, from a file or from Python, read into columns that fit into a spec."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from problems.inputs.faults import Fault
from problems.inputs.fields import choice
from problems.inputs.notes import Notes
from problems.parts import NAMES
from sizer.errors import FieldError, SpecError
from sizer.files.decoding import code_page_named, guess_note, telling
from sizer.files.tables.headers import FIELD_UNITS, is_price_unit, split_header
from sizer.input_limits import MAX_MAGNITUDE
from sizer.quantities.units import KINDS, convert, read_quantity
from sizer.specs import paths
from sizer.specs.columns.column_paths import INPUT, Paths, Target
from sizer.specs.columns.loose_units import LOAD_NAME, loose_units
from sizer.specs.columns.spec_column import Column
from sizer.specs.editing import is_material

if TYPE_CHECKING:
    from sizer.files.tables.table import Table

_NO_NUMBER = Fault(
    "", "is empty, infinite or far too large", "Fill it in; write 0 if zero is meant"
)


@dataclass
class Cases:
    """`given` has every column as it came. `numbers` are the rows' numbers in a file."""

    given: dict[str, Any]
    count: int
    numbers: np.ndarray | None = None
    columns: list[Column] = field(default_factory=list)
    carried: list[str] = field(default_factory=list)
    earlier: list[str] = field(default_factory=list)
    faults: dict[int, Fault] = field(default_factory=dict)
    notes: Notes = field(default_factory=Notes)
    separator: str = ""


class Upload(NamedTuple):
    """A table file's content and name."""

    data: bytes
    name: str


def read_cases(
    source: Any,
    part: object,
    max_rows: int | None = None,
    encoding: str | None = None,
    counts: Iterable[str] = (),
) -> Cases:
    """`source` is a path, an Upload, a mapping or a DataFrame; `part` is what the spec names.

    `counts` are further headers to read, as plain numbers.
    """
    parts = _known_parts([part])
    table, encoding = None, code_page_named(encoding)
    if isinstance(source, str | os.PathLike | Upload):
        from sizer.files.tables.read import parse_table, read_table

        knows = Paths(parts or NAMES, counts).knows
        if isinstance(source, Upload):
            table = parse_table(source.data, source.name, knows, max_rows, encoding)
        else:
            table = read_table(source, knows, max_rows, encoding)
        cases = Cases(table.cells.to_dict(), len(table), table.rows, faults=table.faults)
        cases.separator = table.separator
    else:
        given = _arrays(source)
        cases = Cases(given, len(next(iter(given.values()))))
        if max_rows is not None and cases.count > max_rows:
            reason = f"there are {cases.count} rows, and the limit is {max_rows}"
            raise SpecError.of("columns", reason, "Split them into several batches")
    for header, cells in cases.given.items():
        if header.strip().casefold() == "part":
            parts += _known_parts(dict.fromkeys(map(str, cells)))
    known = Paths(dict.fromkeys(parts) or NAMES, counts)
    cases.earlier = known.earlier_results(list(cases.given))
    if table:
        table.known = [header for header in table.known if header not in cases.earlier]
    errors: list[FieldError] = []
    for header in (header for header in cases.given if header not in cases.earlier):
        try:
            if target := known.target(header):
                cases.columns.append(_read(header, target, cases.given[header], table))
            else:
                known.refuse_lookalike(header, _first_cells(cases.given[header]))
                cases.carried.append(header)
        except SpecError as error:
            errors += error.errors
    _settle_counting(cases)
    cases.columns.sort(key=lambda c: (len(c.keys), [k for k in c.keys if isinstance(k, int)]))
    errors += _clashes(cases.columns)
    if not (errors or cases.columns):
        fix = "Head a column with a path and its unit, such as `loads.torque [N*m]`"
        errors.append(FieldError("columns", "none is a spec path, so all rows are alike", fix))
    if errors:
        with telling(guess_note(table.name, table.code_page) if table else ""):
            raise SpecError(errors)
    _note(cases, table)
    return cases


def _first_cells(cells: Any) -> list[str]:
    filled = cells if isinstance(cells, np.ndarray) else cells.drop_nulls()
    texts = (str(cell).strip()[:100] for cell in filled[:20] if cell is not None)
    return [text for text in texts if text]


def _known_parts(typed: Iterable[object]) -> list[str]:
    found = []
    for name in typed:
        try:
            found.append(choice(NAMES).read(name, None))  # type: ignore[arg-type]
        except Fault:
            continue  # validation says so
    return found


def _settle_counting(cases: Cases) -> None:
    """Lists count from 1, unless a header has the index 0, which can only mean the first."""
    indices = {key for column in cases.columns for key in column.keys if isinstance(key, int)}
    if -1 in indices:
        for column in cases.columns:
            column.keys = tuple(key + 1 if isinstance(key, int) else key for key in column.keys)
        cases.notes.warn(
            "A header has the index 0, so all headers count list items from 0. Messages, and "
            "tables without a 0, count from 1."
        )
    elif indices:
        cases.notes.assume("List items count from 1: [1] in a header is the first.")


def _note(cases: Cases, table: Table | None) -> None:
    for sentence in table.notes if table else ():
        cases.notes.assume(sentence)
    for sentence in table.warnings if table else ():
        cases.notes.warn(sentence)
    if cases.earlier:
        cases.notes.warn(
            "The table holds an earlier run's results. They are kept as `previous ok` and so on, "
            "and are not read."
        )
    for header in cases.carried:
        name, unit = split_header(header.removesuffix(INPUT))
        cells = _first_cells(cases.given[header])
        is_load = len(name) > 1 and LOAD_NAME.fullmatch(name) and not name.startswith("note")
        if (unit or is_load or any(loose_units(name[:200], cells))) and not header.startswith(
            "previous"
        ):
            cases.notes.warn(f"The column `{header}` is no spec path, and has no effect.")


def _clashes(columns: list[Column]) -> Iterable[FieldError]:
    for place, column in enumerate(columns):
        for other in columns[:place]:
            inside = column.keys[: len(other.keys)] == other.keys
            overrides = is_material(other.keys) and column.keys[-1] != "name"
            if column.keys == other.keys or (inside and not overrides):
                reason = f"is given twice, since a column gives {paths.join(other.keys)}"
                yield FieldError(paths.join(column.keys), reason, "Keep one of the columns")


def _arrays(source: Any) -> dict[str, np.ndarray]:
    """A mapping's or a DataFrame's columns, as arrays of numbers or of objects."""
    if hasattr(source, "get_columns"):
        pairs = [(series.name, series) for series in source.get_columns()]
    elif isinstance(source, np.ndarray) and source.dtype.names:
        pairs = [(name, source[name]) for name in source.dtype.names]
    elif hasattr(source, "items"):
        pairs = list(source.items())
    else:
        fix = "Pass a dict of headers and arrays, a DataFrame, or a table file's path"
        raise SpecError.of("columns", "is not a table", fix)
    given: dict[str, np.ndarray] = {}
    for header, values in pairs:
        name, array = f"column `{str(header)[:60]}`", _array(values)
        if array.ndim != 1:
            raise SpecError.of(name, "is not a list of cells", "Give one value for each row")
        if str(header) in given:
            raise SpecError.of(name, "is there twice", "Keep one of them")
        if given and len(array) != (count := len(next(iter(given.values())))):
            reason = f"has {len(array)} rows, and the first column has {count}"
            raise SpecError.of(name, reason, "Give every column the same length")
        given[str(header)] = array
    if not given or not len(array):
        raise SpecError.of("columns", "there are no rows", "Give at least one case")
    return given


def _array(values: Any) -> np.ndarray:
    if isinstance(values, list | tuple):
        # NumPy would turn a mixed list into text, and True into 1.
        if set(map(type, values)) in ({float}, {int}):
            return np.array(values)
        return np.fromiter(values, object, len(values))
    if np.ma.isMaskedArray(values):
        return np.where(np.ma.getmaskarray(values), np.array(None), values.data)
    if hasattr(values, "magnitude"):  # a Pint array would lose its unit in silence
        return np.array([str(value) for value in values], object)
    array = np.asarray(values)
    if array.dtype.kind == "S":  # as HDF5 gives text
        return np.strings.decode(array, errors="replace")
    if array.dtype == object and hasattr(values, "isna"):
        return np.where(values.isna(), np.array(None), array)
    return array


def _header_unit(header: str, target: Target) -> str:
    unit, field = split_header(header.removesuffix(INPUT))[1] or "", f"column `{header[:60]}`"
    if unit in ("", "-"):
        return unit
    if not target.kinds:
        raise SpecError.of(field, "takes no unit", "Remove the brackets")
    if target.keys[-1] != "price":
        return unit
    if not is_price_unit(unit):
        fix = f"Head it like `{paths.join(target.keys)} [EUR/kg]`"
        raise SpecError.of(field, "a price is per kg", fix)
    return ""


def _read(header: str, target: Target, cells: Any, table: Table | None) -> Column:
    column = Column(target.keys, cells, _header_unit(header, target))
    as_numbers = bool(target.kinds) and column.unit not in FIELD_UNITS
    if as_numbers and isinstance(cells, np.ndarray) and cells.dtype.kind in "fiu":
        _read_array(column, header, target.kinds)
        return column

    from sizer.files.tables.numeric_columns import read_column
    from sizer.specs.columns.text_cells import read_texts, table_of

    table = table or table_of(header, cells)
    column.cells = table.cells[header]
    if as_numbers:
        column.numbers, column.faults, column.kind = read_column(
            table, header, *target.kinds, unit=column.unit
        )
        unitless = (fault.reason == "has no unit" for fault in column.faults.values())
        if len(column.faults) == len(table) and any(unitless):
            _read_unit(column, header, target.kinds)
    read_texts(column, table, header)
    return column


def _read_unit(column: Column, header: str, kinds: tuple[str, ...]) -> None:
    try:
        column.kind = read_quantity(f"1 {column.unit}", *kinds).kind
    except Fault as fault:
        fix = f"Head it like `{paths.join(column.keys)} [{KINDS[kinds[0]].si or '-'}]`"
        raise SpecError.of(f"column `{header[:60]}`", fault.reason, fix) from None


def _read_array(column: Column, header: str, kinds: tuple[str, ...]) -> None:
    _read_unit(column, header, kinds)
    column.numbers = convert(np.asarray(column.cells, float), column.unit, column.kind)
    unusable = ~(np.abs(column.numbers) <= float(MAX_MAGNITUDE))
    column.faults = dict.fromkeys(np.flatnonzero(unusable).tolist(), _NO_NUMBER)
