"""A real server and a real browser, for the tests, the load benchmark and the screenshots."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

PATIENCE = 300
"""Seconds that anything may take. It only ends a hang: no test depends on speed."""

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]


class Server(NamedTuple):
    url: str
    process: subprocess.Popen
    log: Path


def until(condition):
    """The first true value that `condition` gives."""
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


@contextmanager
def serving(*options, token=None, folder=None):
    """`sizer serve` on a free port of loopback."""
    environment = {key: value for key, value in os.environ.items() if key != "SIZER_TOKEN"}
    environment |= {"SIZER_TOKEN": token} if token else {}
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch, "log")
        with log.open("wb") as file:
            process = subprocess.Popen(
                [sys.executable, "-m", "sizer", "serve", "--port", "0", *options],
                stdout=file,
                stderr=subprocess.STDOUT,
                env=environment,
                cwd=folder or scratch,
            )

        def address():
            assert process.poll() is None, log.read_text()
            return re.search(r"Sizer is at (http://\S+)/ ", log.read_text())

        try:
            yield Server(until(address)[1], process, log)
        finally:
            process.terminate()
            try:
                process.wait(PATIENCE)
            finally:
                process.kill()


@contextmanager
def chromium():
    """The browser named by SIZER_CHROMIUM, or else the one on PATH, or else Playwright's own."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        names = ("chromium", "chromium-browser", "google-chrome")
        path = os.environ.get("SIZER_CHROMIUM") or next(
            filter(None, map(shutil.which, names)), None
        )
        if not Path(path or playwright.chromium.executable_path).exists():
            raise FileNotFoundError(
                "no Chromium: install it, set SIZER_CHROMIUM, or run `playwright install chromium`"
            )
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield browser
        browser.close()
