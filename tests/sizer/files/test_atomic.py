import errno
import os
import subprocess
import sys

import pytest

from sizer.errors import SpecError
from sizer.files.atomic import atomic_write


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("earlier")
    return path


def folder_of(path):
    return {file.name: file.read_text() for file in path.parent.iterdir()}


def write(path, error=None):
    with atomic_write(path) as file:
        file.write(b"new")
        if error:
            raise error


def test_a_file_is_replaced_and_keeps_its_permissions(earlier):
    earlier.chmod(0o640)
    mode = earlier.stat().st_mode
    write(earlier)
    assert folder_of(earlier) == {"out.csv": "new"}
    assert earlier.stat().st_mode == mode


def test_ctrl_c_leaves_the_earlier_file(earlier):
    with pytest.raises(KeyboardInterrupt):
        write(earlier, KeyboardInterrupt)
    assert folder_of(earlier) == {"out.csv": "earlier"}


def test_sudden_death_leaves_the_earlier_file(earlier):
    script = (
        "import os, sys; from sizer.files.atomic import atomic_write\n"
        "with atomic_write(sys.argv[1]) as file: file.write(b'new'); file.flush(); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", script, earlier], timeout=60).returncode == 9
    assert folder_of(earlier) == {"out.csv": "earlier"}


def test_a_full_disk_names_the_file(earlier, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(SpecError, match=r"out\.csv: cannot be written \(No space"):
        write(earlier)
    assert folder_of(earlier) == {"out.csv": "earlier"}


def test_a_missing_folder_or_a_folder_is_named(tmp_path):
    for path in (tmp_path / "gone" / "out.csv", tmp_path):
        with pytest.raises(SpecError, match="cannot be written"):
            write(path)
