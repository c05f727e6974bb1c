"""Ctrl-C, a kill or a full disk leaves each command's output whole, or as it was."""

import os
import signal
import subprocess
import sys

import pytest

import sizer
from sizer.files.atomic import atomic_write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and limits")

# A signal arrives when everything is written and nothing is yet in place. A limit on the size of
# files stands in for a full disk: a write fails part of the way through.
COMMAND = """
import os, resource, signal, sys
from sizer.cli import main

mishap = sys.argv.pop(1)
signal.signal(signal.SIGINT, signal.default_int_handler)
if mishap == "full":
    if "--plot" in sys.argv:
        import matplotlib.font_manager  # which may write its own cache
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
else:
    os.fsync = lambda _: signal.raise_signal(signal.Signals[mishap])
main()
"""
EXIT_CODES = {"full": 2, "SIGINT": 130, "SIGTERM": -signal.SIGTERM, "SIGKILL": -9}


@pytest.mark.parametrize(
    ("mishap", "command"),
    [
        ("full", "solve pin.toml --report out.html"),
        ("SIGKILL", "solve pin.toml --report out.html"),
        ("full", "solve pin.toml --plot out.png"),
        ("SIGINT", "trade pin.toml --over safety_factor=2,3 --plot out.svg"),
        ("SIGTERM", "trade pin.toml --over safety_factor=2,3 -o out.json"),
        ("full", "batch pin.toml cases.csv -o out.csv"),
        ("full", "batch pin.toml cases.csv -o out.xlsx"),
        ("SIGINT", "batch pin.toml cases.csv -o out.csv"),
        ("SIGKILL", "batch pin.toml cases.csv -o out.xlsx"),
    ],
)
def test_an_earlier_output_survives_and_nothing_is_left_behind(tmp_path, mishap, command):
    output = command.split()[-1]
    files = {"pin.toml": sizer.example("pin"), "cases.csv": "safety_factor\n2\n3\n", output: "old"}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    run = subprocess.run(
        [sys.executable, "-B", "-c", COMMAND, mishap, *command.split()],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert run.returncode == EXIT_CODES[mishap], run.stderr
    assert "Traceback" not in run.stderr
    assert mishap != "full" or f"{output}: cannot be written" in run.stderr
    assert {file.name: file.read_text(encoding="utf-8") for file in tmp_path.iterdir()} == files


@pytest.mark.parametrize("can_link", [True, False])
def test_a_new_file_is_whole_and_has_the_usual_permissions(tmp_path, monkeypatch, can_link):
    def refuse(*_, **__):
        raise OSError

    if not can_link:
        monkeypatch.setattr(os, "link", refuse)
    (tmp_path / "usual").write_bytes(b"new")
    with atomic_write(tmp_path / "out") as file:
        file.write(b"new")
    found = {file.name: (file.read_bytes(), file.stat().st_mode) for file in tmp_path.iterdir()}
    assert found == dict.fromkeys(("usual", "out"), found["usual"])
