"""Small matrices on one thread. On a busy machine BLAS's threads wait on each other for far longer
than the arithmetic takes."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

WORKER_THREADS = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "POLARS_MAX_THREADS": "1"}
"""The environment of a worker process: the workers themselves already fill the cores."""

_LIMITING = threading.RLock()
"""Only the thread that set a limit can lift it, and a second would save the first's as the host's.
So one thread at a time sets it, and the others run with whatever is in force."""


@contextmanager
def one_thread() -> Iterator[None]:
    """Also a decorator. The caller's own setting is back in force afterwards."""
    if not _LIMITING.acquire(blocking=False):
        yield
        return
    try:
        with _libraries("scipy.linalg" in sys.modules).limit(limits=1, user_api="blas"):
            yield
    finally:
        _LIMITING.release()


@cache
def _libraries(with_scipy: bool) -> Any:
    """Finding them is slow, so it is done again only once SciPy has brought its own BLAS."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
