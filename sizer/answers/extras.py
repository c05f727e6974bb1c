"""The time left for what explains a design, and what had to be left out for want of it."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from solvers.cutoff import OutOfTime, cut_off_after

T = TypeVar("T")

_DUE = ContextVar("due", default=math.inf)


@contextmanager
def due_in(seconds: float) -> Iterator[None]:
    """Inside, the extras of all results together end after these seconds. Searches do not."""
    token = _DUE.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _DUE.reset(token)


@dataclass
class Extras:
    """`seconds` run down only while an extra is worked out, so a result can be read any time."""

    seconds: float = math.inf
    left_out: tuple[str, ...] = ()

    @property
    def limited(self) -> bool:
        return min(self.seconds, _DUE.get()) < math.inf

    def attempt(self, name: str, work: Callable[[], T], otherwise: T) -> T:
        """The whole of what `work` gives, or `otherwise` if the time runs out."""
        started = time.monotonic()
        try:
            with cut_off_after(min(self.seconds, _DUE.get() - started)):
                return work()
        except OutOfTime:
            self.left_out += (name,)
            return otherwise
        finally:
            self.seconds -= time.monotonic() - started

    @property
    def warnings(self) -> list[str]:
        note = (
            f"Left out at the time limit: {', '.join(self.left_out)}. Every check of the design "
            "was made; allow more time to have these too."
        )
        return [note] if self.left_out else []
