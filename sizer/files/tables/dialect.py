"""The separator and decimal mark with which a user's Excel opens a CSV file."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from sizer.errors import SpecError

if TYPE_CHECKING:
    import polars as pl

_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}
_SEPARATORS = {".": ",", ",": ";"}


class Dialect(NamedTuple):
    """`typed` is the decimal mark of the numbers that the table holds as text."""

    separator: str
    decimal: str
    typed: str = "."


def dialect_of(separator: str, columns: Iterable[pl.Series]) -> Dialect | None:
    """What a file's separator and its columns of numbers show. A workbook shows nothing."""
    from sizer.files.tables.table import EVIDENCE

    if not separator:
        return None
    shown = {m for c in columns for m, shows in EVIDENCE.items() if c.str.contains(shows).any()}
    mark = shown.pop() if len(shown) == 1 else {",": ".", ";": ","}.get(separator)
    if mark is None:
        return None
    return Dialect(separator if separator in ",;" else _SEPARATORS[mark], mark, mark)


def for_excel(given: Dialect | None, decimal: str | None) -> Dialect:
    """By the `decimal` mark that the user states, or else as the input, or else as the machine."""
    if decimal is None:
        return given or _regional()
    if decimal not in _MARKS:
        raise SpecError.of("decimal", "is not a decimal mark", "Use point or comma", decimal)
    mark = _MARKS[decimal]
    if given and given.decimal == mark:
        return given
    return Dialect(_SEPARATORS[mark], mark, given.typed if given else ".")


def _regional() -> Dialect:
    """Excel follows the regional settings of Windows."""
    if sys.platform == "win32":
        import winreg

        place = r"Control Panel\International"
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, place) as key:
            separator, mark = (winreg.QueryValueEx(key, name)[0] for name in ("sList", "sDecimal"))
            if mark in _SEPARATORS:
                usable = separator in (",", ";", "|") and separator != mark
                return Dialect(separator if usable else _SEPARATORS[mark], mark)
    return Dialect(",", ".")
