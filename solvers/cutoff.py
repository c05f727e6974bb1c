"""Giving up work that is of no use unfinished, at whichever evaluation finds the time gone."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_DEADLINE = ContextVar("cutoff", default=math.inf)


class OutOfTime(BaseException):
    """Not an Exception, so that no solver takes it for a bad point and goes on."""


@contextmanager
def cut_off_after(seconds: float) -> Iterator[None]:
    """Inside, and on this thread alone, `stop_if_late` raises once these have passed."""
    token = _DEADLINE.set(min(_DEADLINE.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def stop_if_late() -> float | None:
    """The seconds that are left, or None if there is no cutoff."""
    if (deadline := _DEADLINE.get()) == math.inf:
        return None
    if (left := deadline - time.monotonic()) <= 0:
        raise OutOfTime
    return left
