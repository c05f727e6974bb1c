"""Figures of a result or a trade. Each module here has a `PLOT`; add its name to a list below."""

from __future__ import annotations

import os
from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from sizer.answers.result_record import CURVES
from sizer.render.plots.canvas import inline, save
from sizer.render.plots.plot import Chart, clipped
from sizer.render.wording import words

if TYPE_CHECKING:
    from sizer.answers.result_record import ResultRecord
    from sizer.answers.trade_record import TradeRecord

OF_A_RESULT = ("beam", "shaft_line", "utilization", "envelopes", "fatigue", "duty", "mohr")
OF_A_TRADE = ("choice", "comparison", "alone", "front")
EXPLAINS = {"theory": "envelopes", "fatigue.criterion": "fatigue"}
"""The baseline's figure that shows why a trade over this path comes out as it does."""


def result_charts(result: ResultRecord) -> list[Chart]:
    return _charts(OF_A_RESULT, result)


def trade_charts(trade: TradeRecord) -> list[Chart]:
    explaining = [EXPLAINS[path] for path in trade.over if path in EXPLAINS]
    return _charts(OF_A_TRADE, trade) + _charts(explaining, trade.baseline)


def trade_picture(trade: TradeRecord, system: str) -> str | None:
    """For the web page: the one figure that its tables cannot stand in for, as SVG."""
    charts = _charts(["choice"], trade)
    return inline(charts, system, "") if charts else None


def save_result(result: ResultRecord, path: str | os.PathLike[str], system: str) -> None:
    title = result.name or words(result.part).capitalize()
    charts = result_charts(result) + _charts(["checks"], result)  # a sheet has these as a table
    if CURVES in result.extras.left_out:
        title = f"{clipped(title, 28)} (curves left out: time limit)"
    save(charts, path, title if result.ok else f"FAILS: {title}", system)


def save_trade(trade: TradeRecord, path: str | os.PathLike[str], system: str) -> None:
    from sizer.render.trade_text import title

    name = trade.baseline.name
    save(trade_charts(trade), path, title(trade) + (f": {name}" if name else ""), system)


def _charts(names: Iterable[str], subject: ResultRecord | TradeRecord) -> list[Chart]:
    plots = (import_module(f"{__name__}.{name}").PLOT for name in names)
    return [Chart(plot, data) for plot in plots if (data := plot.prepare(subject)) is not None]
