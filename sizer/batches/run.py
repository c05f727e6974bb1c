"""Running a batch: rows go to `arrays` where those will do, and else to `singles`.

`batch` is the public way in. A server uses `batch_upload`, which opens no file and starts no
process, whatever the spec or a column names:

    result = batch_upload(spec_dict, uploaded_bytes, "cases.xlsx", max_rows=100_000)
    result.write(stream, "csv")  # to an io.BytesIO, say; or "tsv", "xlsx", "json"

Both raise SpecError for a bad spec or table. `result.ok`, `result.counts` and `result.summary()`
say how the rows fared. Polars reads with a thread for each core unless POLARS_MAX_THREADS is set.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np

from problems.inputs.faults import Fault
from problems.inputs.notes import Notes
from problems.parts import part_class
from sizer.api import refusals
from sizer.batches.arrays import Block, candidates
from sizer.batches.batch_result import BatchResult
from sizer.batches.progress import Progress
from sizer.batches.row_answers import BROKE_DOWN, WAITING, Outcomes
from sizer.batches.row_specs import CellReader, Template
from sizer.batches.singles import solve_each
from sizer.errors import FieldError, SpecError
from sizer.files.outputs import check_outputs
from sizer.specs import paths
from sizer.specs.columns.case_table import Cases, Upload, read_cases
from sizer.specs.validation import PART, Source, Spec, named_files, read_source, validate
from solvers.expressions.algebra import RowsDiffer
from solvers.problem import SolverError

CHUNK = 131_072  # rows that are sorted by the branches they take
BLOCK = 16_384  # rows that are searched at once: few enough to stay in the cache
FEWEST = 3  # fewer rows than this are quicker as floats


def batch(
    spec: Source,
    columns: Any,
    *,
    workers: int | None = None,
    progress: bool = False,
    encoding: str | None = None,
) -> BatchResult:
    """Size a part for each row of a table whose headers are paths into the spec.

    `columns` maps headers to arrays or lists, or is a DataFrame or a table file's path. Rows with
    several free dimensions are solved by `workers` processes, by default one for each core.
    `progress` reports on standard error. `encoding` is the code page of files that are not Unicode.

    A bad row gets its reason in `error`. SpecError is raised if the spec or the table is bad.

    >>> shaft = {"part": "shaft", "allowable": {"shear": "60 MPa"}}
    >>> batch(shaft, {"loads.torque [N*m]": [1500, 12000, None]})["diameter [mm]"].round(1)
    array([ 50.3, 100.6,   nan])
    """
    return batch_for(None, spec, columns, workers, progress, encoding)


def batch_for(
    output: Path | None,
    spec: Source,
    columns: Any,
    workers: int | None,
    progress: bool,
    encoding: str | None = None,
) -> BatchResult:
    """A batch that is refused before it starts if its `output` should not or cannot be written."""
    if workers is not None and (type(workers) is not int or workers < 1):
        raise SpecError.of("workers", "is not a count of processes", "Give 1 or more", workers)
    notes = Notes()
    raw, folder = read_source(spec, encoding, notes)
    cases = read_cases(columns, raw.get("part"), encoding=encoding)
    cases.notes.extend(notes)
    for key in ("catalog", "bearing_catalog"):
        if encoding and any(column.keys == (key,) for column in cases.columns):
            raw = {f"{key}_encoding": encoding} | raw
    inputs = [Path(given) for given in (spec, columns) if isinstance(given, str | os.PathLike)]
    inputs += spec.files if isinstance(spec, Spec) else ()
    inputs += named_files(raw, folder, ((column.keys, column.texts) for column in cases.columns))
    if output:
        from sizer.files.tables.write import format_of

        check_outputs([output], inputs)
        format_of(output, cases.count)
    return BatchResult(cases, _run(raw, folder, cases, workers, progress), inputs)


def batch_upload(
    spec: Mapping[str, Any],
    table: bytes | Mapping[str, Any],
    filename: str,
    max_rows: int,
    encoding: str | None = None,
    notes: Notes | None = None,
) -> BatchResult:
    """`table` is a file's content, or columns by header. `filename` is only for messages.

    `notes` tell how the spec's own file was read.
    """
    if not (isinstance(spec, Mapping) and isinstance(table, bytes | Mapping)):
        raise SpecError.of("spec", "files are not read here", "Give the spec and columns as tables")
    source = Upload(table, filename) if isinstance(table, bytes) else table
    cases = read_cases(source, spec.get("part"), max_rows, encoding)
    cases.notes.extend(notes or Notes())
    return BatchResult(cases, _run(dict(spec), None, cases, workers=1, progress=False))


def _run(
    raw: dict[str, Any], folder: Path | None, cases: Cases, workers: int | None, progress: bool
) -> Outcomes:
    template = Template(raw, folder, cases.columns)
    outcomes = Outcomes(cases.count, cases.columns)
    blank = template.blank()
    for warning in template.displaced():
        cases.notes.warn(warning)
    _refuse_cells(cases, outcomes)
    with Progress(outcomes.done, cases.count, progress) as show:
        for group in template.groups(np.flatnonzero(outcomes.status == WAITING)):
            if len(group) >= FEWEST and _takes_arrays(template.filled(int(group[0]))):
                _size_together(template, group, outcomes, show)
        _size_singly(template, outcomes, workers, show)
    if outcomes.shared != []:
        _blame_the_spec(blank, template, outcomes)
    return outcomes


def _refuse_cells(cases: Cases, outcomes: Outcomes) -> None:
    messages: dict[int, list[str]] = {}
    for column in cases.columns:
        rows, path = list(column.faults), paths.join(column.keys)
        for row, cell in zip(rows, column.typed(np.array(rows, int)), strict=True):
            fault = column.faults[row]
            messages.setdefault(row, []).append(
                str(FieldError(path, fault.reason, fault.fix, cell))
            )
    messages |= {row: [str(fault)] for row, fault in cases.faults.items()}
    for row, sentences in messages.items():
        outcomes.fail(row, " ".join(sentences))


def _takes_arrays(raw: dict[str, Any]) -> bool:
    if "cases" in raw:  # the arrays are then the load cases
        return False
    try:
        return part_class(PART.read(raw.get("part"), None)).takes_arrays  # type: ignore[arg-type]
    except Fault:
        return True  # and are refused all at once


def _size_together(
    template: Template, group: np.ndarray, outcomes: Outcomes, show: Callable[[int], None]
) -> None:
    """Settle those of a group's rows that arrays can. The others are left waiting."""
    pending = _cut(group, CHUNK)
    while pending:
        rows = pending.pop()
        try:
            with np.errstate(all="ignore"):
                pending += _size_block(template, rows, outcomes)
        except RowsDiffer as split:
            if split.rows.shape == rows.shape:
                pending += [rows[split.rows], rows[~split.rows]]
        except SpecError as error:
            outcomes.refuse(rows, error.errors)
        except Exception:
            # A formula that does not take arrays. If it is a true fault, single solves report it.
            continue
        show(outcomes.done)


def _size_block(template: Template, rows: np.ndarray, outcomes: Outcomes) -> list[np.ndarray]:
    """Size rows that all take the same branches, or give them back in blocks if they are many."""
    spec = template.spec(rows)
    with refusals(spec):
        if not (listed := candidates(spec)):
            return []
        if len(rows) > BLOCK:
            return _cut(rows, BLOCK)
        block = Block(spec, listed, len(rows), lambda some: template.spec(rows[some]))
        answers = list(block.answers())  # all or none, since the rows may yet be split
    for some, answer in answers:
        outcomes.answer(rows[some], answer)
    return []


def _cut(rows: np.ndarray, most: int) -> list[np.ndarray]:
    return np.array_split(rows, -(-len(rows) // most))[::-1]


def _size_singly(
    template: Template, outcomes: Outcomes, workers: int | None, show: Callable[[int], None]
) -> None:
    rows = np.flatnonzero(outcomes.status == WAITING).tolist()
    outcomes.singly = len(rows)
    slow = not _takes_arrays(template.raw)
    solved = solve_each(map(template.filled, rows), len(rows), template.folder, workers, slow)
    with closing(solved):
        for row, outcome in zip(rows, solved, strict=True):
            if isinstance(outcome, SpecError):
                outcomes.refuse(np.array([row]), outcome.errors)
            elif isinstance(outcome, SolverError):
                outcomes.fail(row, f"The solver failed: {outcome}", BROKE_DOWN)
            else:
                outcomes.answer(row, outcome)
            show(outcomes.done)


def _blame_the_spec(blank: dict[str, Any], template: Template, outcomes: Outcomes) -> None:
    """Where no row got a design: raise the errors that all have, and that no cell has caused."""
    try:
        for name in validate(blank, template.folder, CellReader).part.reported():
            outcomes.add_size(name)
    except SpecError as error:
        anyway = {found[:2] for found in error.errors}
        own = [
            found
            for found in outcomes.shared or ()
            if found[:2] in anyway and paths.split(found.field) not in outcomes.columns
        ]
        if own:
            raise SpecError(own) from None
    except Exception:
        return  # NaN has broken the model, so there is nothing to learn
