"""Standard output and error, which may be missing, closed early, or in a narrow encoding."""

from __future__ import annotations

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from sizer.render.wording import printable


def prepare() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # as under pythonw
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8", errors="replace"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def reader_left(error: OSError) -> bool:
    """Windows reports a closed pipe as an invalid argument."""
    return error.errno in (errno.EPIPE, errno.EINVAL) and error.filename is None


@contextmanager
def printing() -> Iterator[None]:
    """If the reader leaves early, as `head` does, the command still ends as it would have."""
    try:
        yield
        sys.stdout.flush()
    except OSError as error:
        discard(sys.stdout)
        if not reader_left(error):
            raise


def say(message: str) -> None:
    """Print on standard error, if anything is listening."""
    try:
        print(printable(message), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """What is still in its buffer would fail again at exit, and change the exit code."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
