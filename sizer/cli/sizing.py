"""`sizer solve`, `sizer check` and `sizer capacity`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

import sizer
from sizer import api
from sizer.cli import arguments, streams
from sizer.files.outputs import check_outputs
from sizer.result import Result
from sizer.specs.validation import Spec, load_spec


def solve(
    spec: arguments.SpecFile,
    as_json: arguments.AsJson = False,
    units: arguments.Units = None,
    report: arguments.Report = None,
    plot: arguments.Plot = None,
    dxf: arguments.Dxf = None,
    solver: arguments.Solver = "auto",
    search: arguments.Search = "auto",
    trials: arguments.Trials = None,
    seed: arguments.Seed = 0,
    storage: arguments.Storage = None,
    time_limit: arguments.TimeLimit = None,
    encoding: arguments.Encoding = None,
) -> None:
    """Find the best size and material that pass every check."""
    result = api.solve(
        _load(spec, encoding, units, report, plot, dxf, storage),
        solver=solver,
        search=search,
        trials=trials,
        seed=seed,
        storage=storage,
        time_limit=time_limit,
        progress=sys.stderr.isatty(),
    )
    _answer(result, as_json, units, report, plot, dxf)


def check(
    spec: arguments.SpecFile,
    as_json: arguments.AsJson = False,
    units: arguments.Units = None,
    report: arguments.Report = None,
    plot: arguments.Plot = None,
    dxf: arguments.Dxf = None,
    encoding: arguments.Encoding = None,
) -> None:
    """Check a design whose dimensions are all given."""
    result = api.check(_load(spec, encoding, units, report, plot, dxf))
    _answer(result, as_json, units, report, plot, dxf)


def capacity(
    spec: arguments.SpecFile,
    of: Annotated[
        str,
        typer.Option(metavar="PATH", help="The input to vary, such as loads.torque or length."),
    ],
    as_json: arguments.AsJson = False,
    units: arguments.Units = None,
    report: arguments.Report = None,
    plot: arguments.Plot = None,
    dxf: arguments.Dxf = None,
    time_limit: arguments.TimeLimit = None,
    encoding: arguments.Encoding = None,
) -> None:
    """Find the value of one input at which a given design just passes."""
    loaded = _load(spec, encoding, units, report, plot, dxf)
    _answer(sizer.capacity(loaded, of, time_limit=time_limit), as_json, units, report, plot, dxf)


def _load(
    file: Path,
    encoding: str | None,
    units: str | None,
    report: Path | None,
    plot: Path | None,
    dxf: Path | None,
    storage: str | None = None,
) -> Spec:
    arguments.check_options(units, report, plot)
    spec = load_spec(file, encoding)
    if dxf:
        from sizer.render.dxf import check_drawable

        check_drawable(spec.part.part, dxf)
    check_outputs([report, plot, dxf], spec.files, api.study_file(spec, storage))
    return spec


def _answer(
    result: Result,
    as_json: bool,
    units: str | None,
    report: Path | None,
    plot: Path | None,
    dxf: Path | None,
) -> None:
    files = arguments.sheet_and_plot(result, units, report, plot)
    with arguments.then_saving(*files, (dxf if result.ok else None, result.dxf)):
        if as_json:
            arguments.print_json(result.to_dict())
        else:
            print(result.to_text(units))
    if dxf and not result.ok:
        streams.say("No DXF is saved, since the design fails.")
    raise typer.Exit(0 if result.ok else 1)
