"""A worker process: it runs one job at a time, and does not outlive the server."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import tempfile
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection

from sizer.answers.extras import due_in
from sizer.errors import SpecError
from sizer.service.replies import Reply, error_reply, refusal
from solvers.problem import SolverError

Job = Callable[[], Reply]


def work(connection: Connection, folder: str, seconds: float) -> None:
    """Temporary files go in `folder`, and a job's extras end after `seconds`."""
    signal.signal(
        signal.SIGINT, signal.SIG_IGN
    )  # Windows sends Ctrl+C to a console's every process
    _end_with_server()
    tempfile.tempdir = folder
    import_module("sizer.service.preload")  # a spawned worker has not inherited it
    with suppress(EOFError, OSError):
        connection.send("ready")
        while True:
            job = connection.recv()
            with due_in(seconds):
                connection.send(_outcome(job))


def _outcome(job: Job) -> Reply:
    try:
        return job()
    except SpecError as error:
        return error_reply(error)
    except SolverError as error:
        return refusal(500, "solver", f"failed ({error})", "Try another solver or search")
    except Exception as error:
        if isinstance(error, UnicodeEncodeError) and error.reason == "surrogates not allowed":
            reason = f"holds {error.object[error.start]!a}, which is half of a character"
            return refusal(422, "body", reason, "Remove it, or send both halves of the pair")
        traceback.print_exc()
        return refusal(500, "server", "met a fault in Sizer", "Report it, with the server's log")


def kill(pid: int) -> None:
    """End a worker and any process that it started."""
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(pid, signal.SIGTERM)
        else:
            os.killpg(pid, signal.SIGKILL)


def _end_with_server() -> None:
    server = multiprocessing.parent_process()
    assert server is not None
    if sys.platform != "win32":
        os.setsid()
    if sys.platform == "linux":
        import fcntl

        # The kernel sends a fatal SIGIO as the pipe closes, even while a solver holds the GIL.
        fcntl.fcntl(server.sentinel, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(server.sentinel, fcntl.F_SETFL, os.O_ASYNC)

    def watch() -> None:
        server.join()
        kill(os.getpid())

    threading.Thread(target=watch, daemon=True).start()
