"""Borrowing a setting of the whole process, from any number of threads, and giving it back."""

from __future__ import annotations

import re
import threading
import warnings
from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from typing import Any


class Borrowed:
    """The first thread in makes a change and the last one out undoes it.

    Were each to save and restore for itself, a later one would save an earlier one's change as the
    host's own setting.
    """

    def __init__(self, change: Callable[..., AbstractContextManager[Any]]) -> None:
        self._change, self._lock = change, threading.Lock()
        self._borrowers, self._undo = 0, ExitStack()
        self._made: set[Hashable] = set()

    @contextmanager
    def __call__(self, *arguments: Hashable) -> Iterator[None]:
        with self._lock:
            self._borrowers += 1
        try:
            with self._lock:
                if arguments not in self._made:
                    self._undo.enter_context(self._change(*arguments))
                    self._made.add(arguments)
            yield
        finally:
            with self._lock:
                self._borrowers -= 1
                if not self._borrowers:
                    self._made.clear()
                    self._undo.close()


@contextmanager
def ignoring_warnings(module: str) -> Iterator[None]:
    """Of the modules whose names start so. Unlike `catch_warnings`, it keeps others' filters."""
    entry = ("ignore", None, Warning, re.compile(re.escape(module)), 0)
    filters: Any = warnings.filters
    filters.insert(0, entry)
    try:
        yield
    finally:
        with suppress(ValueError):  # the host has reset its filters meanwhile
            filters.remove(entry)
