"""Output files that appear whole or not at all."""

from __future__ import annotations

import os
import secrets
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from sizer.errors import SpecError

REPLACE_WAITS = (0.05, 0.1, 0.2, 0.4)  # s


class Unwritable(SpecError):
    """A file that could not be written, though another might be: with `ending`, if that is set."""

    ending = ""


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise what `atomic_write` would, as far as can be told without changing anything."""
    with _reported(path):
        if os.path.isdir(path):
            raise IsADirectoryError("it is a folder")
        if not _is_device(path):
            target = _target(path)
            with suppress(FileNotFoundError):
                open(target, "r+b").close()  # which Windows refuses while Excel has it open
            _nameless(target.parent).close()


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A binary file that replaces `path` when the block ends without an error.

    Until then the content is in a file with no name, so even a kill leaves nothing behind and an
    earlier file as it was. An OSError becomes a SpecError that names the file.
    """
    with _reported(path):
        if _is_device(path):
            with open(path, "wb") as stream:  # a pipe or a device must not be replaced
                yield stream
            return
        target = _target(path)
        with _nameless(target.parent) as draft:
            yield draft
            _publish(draft, target)


def _is_device(path: str | os.PathLike[str]) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _target(path: str | os.PathLike[str]) -> Path:
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError("it is read-only")
    return target


@contextmanager
def _reported(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        fix = "Check that its folder exists and has room, and that no program has the file open"
        reason = f"cannot be written ({error.strerror or error})"
        raise Unwritable.of(os.fspath(path), reason, fix) from None


def _nameless(folder: Path) -> IO[bytes]:
    """On Linux, one that can be given a name later, which tempfile's cannot."""
    if sys.platform == "linux":
        with suppress(OSError):  # not every file system has them
            return open(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "w+b")
    if sys.platform == "win32":  # where tempfile tries name after name in a folder that is barred
        flags = os.O_CREAT | os.O_EXCL | os.O_RDWR | os.O_BINARY | os.O_TEMPORARY
        return open(os.open(_hidden(folder), flags), "w+b")
    return tempfile.TemporaryFile(dir=folder)


def _hidden(folder: Path) -> Path:
    return folder / f".sizer-{secrets.token_hex(6)}.tmp"


def _publish(draft: IO[bytes], target: Path) -> None:
    staged = _hidden(target.parent)
    _sync(draft)
    try:
        if _linked(draft, staged):
            _keep_mode(target, staged)
        else:
            with open(staged, "xb") as file:
                _keep_mode(target, staged)
                draft.seek(0)
                shutil.copyfileobj(draft, file)
                _sync(file)
        _replace(staged, target)
    finally:
        staged.unlink(missing_ok=True)


def _replace(staged: Path, target: Path) -> None:
    """Windows refuses while either is open, as it is for a moment in a virus scanner."""
    for wait in REPLACE_WAITS:
        with suppress(PermissionError):
            return os.replace(staged, target)
        time.sleep(wait)
    return os.replace(staged, target)


def _linked(draft: IO[bytes], name: Path) -> bool:
    """Name the draft itself if the system can, so that no name ever holds a part of it."""
    number = draft.fileno()
    try:
        # Only with a dir_fd, which an absolute path leaves unused, does Python follow the link.
        os.link(f"/proc/self/fd/{number}", name, src_dir_fd=number)
    except (OSError, NotImplementedError):
        return False
    return True


def _keep_mode(target: Path, staged: Path) -> None:
    if target.exists():
        shutil.copymode(target, staged)


def _sync(file: IO[bytes]) -> None:
    file.flush()
    os.fsync(file.fileno())
