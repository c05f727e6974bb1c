"""Outputs that never replace an input, and that are saved elsewhere rather than lost."""

from __future__ import annotations

import itertools
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from sizer.errors import SpecError
from sizer.files.atomic import Unwritable, check_writable

Name = str | os.PathLike[str]
T = TypeVar("T")


def check_outputs(
    outputs: Iterable[Name | None], inputs: Iterable[Name], study: Name | None = None
) -> None:
    """Before a long run: each output can be written, and is no input, `study` or other output."""
    inputs, taken = list(inputs), [study] if study else []
    for path in (output for output in outputs if output):
        refuse_input(path, inputs)
        # Of files that are not there yet, only the disk knows whether letter case tells them apart.
        if any(_same_file(path, other) or _folded(path) == _folded(other) for other in taken):
            raise SpecError.of(os.fspath(path), "is named for two outputs", "Give each its own")
        taken.append(path)
        check_writable(path)


def refuse_input(path: Name, inputs: Iterable[Name]) -> None:
    if any(_same_file(path, given) for given in inputs):
        raise SpecError.of(os.fspath(path), "is an input, and would be lost", "Name another file")


def save(path: Name, write: Callable[[Name], T], inputs: Iterable[Name]) -> T:
    """Call `write(path)`. If that file cannot be written, write another, and raise to say where."""
    refuse_input(path, inputs)
    try:
        return write(path)
    except Unwritable as error:
        fault, ending = error.errors[0], error.ending or Path(path).suffix
    for spare in _spares(Path(os.path.abspath(path)), ending):
        with suppress(SpecError):
            write(spare)
            fault = fault._replace(fix=f"The results are saved as {spare} instead")
            break
    raise SpecError([fault])


def _spares(path: Path, ending: str) -> Iterator[Path]:
    """Names that are free: one beside `path`, then one in the folder for temporary files."""
    names = (path.parent / f"{path.stem}-{number}{ending}" for number in itertools.count(2))
    yield next(name for name in names if not os.path.lexists(name))
    with suppress(OSError):
        folder = Path(tempfile.mkdtemp(prefix="sizer-"))
        yield folder / f"results{ending}"
        folder.rmdir()


def _same_file(one: Name, other: Name) -> bool:
    """By any spelling or link. A device or a pipe holds nothing that could be lost."""
    one, other = os.path.realpath(one), os.path.realpath(other)  # as it will be written
    if not (os.path.isfile(one) and os.path.isfile(other)):
        return False
    if not os.stat(one).st_ino:  # some network drives number every file 0
        return _folded(one) == _folded(other)
    return os.path.samefile(one, other)


def _folded(path: Name) -> str:
    return os.path.realpath(path).casefold()
