"""The `sizer` command. Exit codes: 0 passes, 1 nothing passes, 2 bad input, 3 solver failure."""

from __future__ import annotations

import os
import sys
from typing import Annotated

import typer

from sizer.cli import batch, lookups, sections, serve, sizing, streams, trading
from sizer.errors import SpecError
from sizer.version import __version__
from solvers.problem import SolverError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    sizing.solve,
    sizing.check,
    sizing.capacity,
    trading.trade,
    batch.batch,
    lookups.materials,
    sections.sections,
    lookups.example,
    serve.serve,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        with streams.printing():
            print(f"sizer {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Find the lightest machine part that passes its checks.

    Start with: sizer example shaft -o shaft.toml, then: sizer solve shaft.toml
    """


def _arguments() -> list[str]:
    """Left to itself, Typer takes "S*" for a pattern of files on Windows. Only ~ is expanded."""
    home = ("~/", "~\\") if sys.platform == "win32" else ()
    return [os.path.expanduser(word) if word.startswith(home) else word for word in sys.argv[1:]]


def main() -> None:
    streams.prepare()
    sys.unraisablehook = lambda _: None  # a workbook that hit a full disk fails again when freed
    try:
        app(_arguments())
    except SpecError as error:
        streams.say(str(error))
        sys.exit(2)
    except SolverError as error:
        streams.say(f"The solver failed: {error}")
        sys.exit(3)
    except OSError as error:
        streams.say(f"output: {error.strerror or error}. Check the disk and the path.")
        sys.exit(2)
    except Exception as error:  # Python's own exit code, 1, would read as "nothing passes"
        streams.say(f"Sizer failed, which is a bug: {error!r}")
        sys.exit(3)
