"""`sizer batch`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from sizer.cli import arguments
from sizer.render.wording import printable


def batch(
    spec: arguments.SpecFile,
    cases: Annotated[
        Path,
        Argument(
            metavar="CASES",
            help="A CSV, TSV or XLSX table, with headers such as loads.torque [N*m].",
            show_default=False,
        ),
    ],
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="CSV, TSV, XLSX or JSON; left out, stdout."),
    ] = None,
    workers: Annotated[
        int | None, Option(metavar="N", help="Processes for rows with several free dimensions.")
    ] = None,
) -> None:
    """Size a part for each row of a table of cases."""
    from sizer.batches import run
    from sizer.batches.batch_result import output_format

    if output is not None:
        output_format(output, [spec, cases])  # fail before a long run, not after it
    result = run.batch(spec, cases, workers=workers, progress=True)
    result.write(output or sys.stdout.buffer)
    sys.stdout.flush()
    print(printable(result.summary()), file=sys.stderr)
    raise typer.Exit(0 if result.ok else 3 if result.counts["solver_failed"] else 1)
