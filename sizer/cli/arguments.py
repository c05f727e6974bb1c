"""Arguments that several commands take."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from sizer.render.wording import unit_system

if TYPE_CHECKING:
    from sizer.result import Result
    from sizer.trades.trade import Trade

SpecFile = Annotated[
    Path, Argument(metavar="SPEC", help="A TOML, JSON or YAML spec.", show_default=False)
]
AsJson = Annotated[bool, Option("--json", help="Print JSON, in mm, N, N*m, MPa, deg, kg and rpm.")]
Units = Annotated[
    str | None, Option(metavar="si|us", help="Units of the text; left out, the spec's.")
]
Solver = Annotated[str, Option(metavar="auto|scipy|pyomo", help="pyomo proves a global bound.")]
Search = Annotated[
    str, Option(metavar="auto|exhaustive|optuna", help="How discrete choices are searched.")
]
Trials = Annotated[int | None, Option(metavar="N", help="Optuna's budget of trials.")]
Seed = Annotated[int, Option(metavar="N", help="Seed of the Optuna search.")]
Storage = Annotated[
    str | None, Option(metavar="URL", help="A file or database that keeps the study.")
]
TimeLimit = Annotated[
    float | None, Option(metavar="SECONDS", help="Then give the best design so far.")
]
Report = Annotated[
    Path | None, Option(metavar="FILE.html", help="Save a calculation sheet, ready to print.")
]
Plot = Annotated[Path | None, Option(metavar="FILE.png|svg", help="Save the plots as one image.")]
Dxf = Annotated[Path | None, Option(metavar="FILE.dxf", help="Save a shaft line's profile.")]


def check_outputs(units: str | None, report: Path | None, plot: Path | None) -> None:
    """Refuse a slip in these before a long solve, not after it."""
    unit_system(units, "si")
    if report:
        from sizer.render.sheet import check_name

        check_name(report)
    if plot:
        from sizer.render.plots.canvas import image_format

        image_format(plot)


def save_outputs(
    answer: Result | Trade, units: str | None, report: Path | None, plot: Path | None
) -> None:
    if report:
        answer.report(report, units=units)
    if plot:
        answer.plot(plot, units=units)


@contextmanager
def printing() -> Iterator[None]:
    """If the reader leaves early, as `head` does, the files asked for must still be saved."""
    try:
        yield
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False), flush=True)
