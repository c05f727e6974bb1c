"""`sizer trade`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

import sizer
from sizer.cli import arguments
from sizer.errors import SpecError

_OVER = (
    "What to vary: theory, material, size.shape, fatigue.criterion or another choice; or "
    "PATH=A,B,C (A;B;C with decimal commas) or PATH=FROM:TO:COUNT. Repeat it to cross several."
)


def trade(
    spec: arguments.SpecFile,
    over: Annotated[list[str] | None, Option(metavar="PATH[=VALUES]", help=_OVER)] = None,
    pareto: Annotated[
        str | None, Option(metavar="cost|DIMENSION", help="The front of mass against this.")
    ] = None,
    points: Annotated[
        int | None, Option(metavar="N", help="The most designs on a front (12).")
    ] = None,
    as_json: arguments.AsJson = False,
    as_csv: Annotated[bool, Option("--csv", help="Print CSV, in mm and kg.")] = False,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Save as .csv, .xlsx or .json.")
    ] = None,
    units: arguments.Units = None,
    report: arguments.Report = None,
    plot: arguments.Plot = None,
    solver: arguments.Solver = "auto",
    search: arguments.Search = "auto",
    trials: arguments.Trials = None,
    seed: arguments.Seed = 0,
    time_limit: arguments.TimeLimit = None,
) -> None:
    """Compare theories, materials, shapes or values of any key."""
    arguments.check_outputs(units, report, plot)
    if over and pareto:
        raise SpecError.of("pareto", "cannot be crossed with --over", "Give one of them")
    if points is not None and not pareto:
        raise SpecError.of("points", "is for a front", "Add --pareto, or leave it out")
    if as_json and as_csv:
        raise SpecError.of("csv", "cannot be printed with --json", "Save one of them with -o")
    if as_csv or output:
        from sizer.files.tables.write import format_of, write_stream

        format_of(output or "printed.csv")
    options: dict[str, Any] = {"solver": solver, "search": search, "trials": trials}
    options |= {"seed": seed, "time_limit": time_limit}
    if pareto:
        options |= {} if points is None else {"points": points}
        study = sizer.pareto(spec, pareto, **options)
    else:
        study = sizer.trade(spec, over or [], **options)
    with arguments.printing():
        if as_json:
            arguments.print_json(study.to_dict())
        elif as_csv:
            write_stream(study.to_columns(), sys.stdout.buffer)
        else:
            print(study.to_text(units), flush=True)
    if output:
        study.save(output)
    arguments.save_outputs(study, units, report, plot)
    raise typer.Exit(0 if study.ok else 1)
