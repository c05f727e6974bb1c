"""Calculation sheets: one HTML page each, with nothing to fetch and no script."""

from __future__ import annotations

import os
import re
from functools import cache
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any

from sizer.errors import SpecError
from sizer.files.atomic import atomic_write

if TYPE_CHECKING:
    from jinja2 import Environment

    from sizer.answers.result_record import ResultRecord
    from sizer.answers.trade_record import TradeRecord

Target = str | os.PathLike[str] | None
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
"""What a user's text could hide in a page, or turn the text after it round with."""


def result_sheet(result: ResultRecord, system: str, path: Target) -> str:
    from sizer.render.sheet.contents import of_result

    check_name(path)
    return _page("result.html", of_result(result, system), path)


def trade_sheet(trade: TradeRecord, system: str, path: Target) -> str:
    from sizer.render.sheet.contents import of_trade

    check_name(path)
    return _page("trade.html", of_trade(trade, system), path)


def check_name(path: Target) -> None:
    """So that a slip cannot put a page in place of a spec, or call it a PDF."""
    if path is not None and PurePath(path).suffix.lower() not in (".html", ".htm", ""):
        fix = "End it with .html; for a PDF, print that page from a browser"
        raise SpecError.of(os.fspath(path), "is not a sheet's name", fix)


def _page(template: str, contents: dict[str, Any], path: Target) -> str:
    page = _CONTROLS.sub("�", _templates().get_template(template).render(contents))
    if path is not None:
        with atomic_write(path) as file:
            file.write(page.encode())
    return page


@cache
def _templates() -> Environment:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    return Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
