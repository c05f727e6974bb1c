"""A trade's rows side by side: as bars, or as lines along a range of values."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from problems.inputs.faults import Fault
from sizer.answers.trade_record import RowRecord, TradeRecord, measure
from sizer.quantities.numerals import split_number, tidy
from sizer.render.plots import choice
from sizer.render.plots.plot import (
    BLUE,
    COLOURS,
    INK,
    ORANGE,
    RED,
    SMALL,
    Plot,
    clipped,
    dress,
    legend,
    styles,
)
from sizer.render.trade_text import flag
from sizer.render.wording import change, dimension, number, shown, words
from sizer.specs.formats import label

MOST_BARS = 40


class Comparison(NamedTuple):
    """Each row with its figure (NaN if it has none) and its change from the baseline.

    `along` is a varied path with three or more numbers in one unit, and each row's number.
    """

    name: str
    unit: str
    baseline: float
    rows: list[tuple[RowRecord, float, float | None]]
    along: tuple[str, str, list[float]] | None


def prepare(trade: TradeRecord) -> Comparison | None:
    if trade.against or (len(trade.rows) > choice.MOST_LABELS and choice.prepare(trade)):
        return None
    name = trade.compared
    unit, scale = ("%", 100) if name == "utilization" else (trade.baseline.objective["unit"], 1)

    def figure(row: RowRecord) -> float:
        counts = row.result and (row.ok or name == "utilization")
        value = measure(row.result, name) if row.result and counts else None
        return math.nan if value is None else scale * value

    rows = [(row, figure(row), d) for row, d in zip(trade.rows, trade.differences(), strict=True)]
    along = next(filter(None, (_numbers(trade, path) for path in trade.over)), None)
    return Comparison(name, unit, figure(RowRecord({}, trade.baseline)), rows, along)


def _numbers(trade: TradeRecord, path: str) -> tuple[str, str, list[float]] | None:
    try:
        parts = [split_number(tidy(label(row.values[path]))) for row in trade.rows]
    except Fault:
        return None
    numbers, units = [top / bottom for (top, bottom), _ in parts], {unit for _, unit in parts}
    few_lines = len(numbers) / len(set(numbers)) <= len(COLOURS)
    if path == "material" or len(units) > 1 or len(set(numbers)) < 3 or not few_lines:
        return None
    return path, units.pop(), numbers


def draw(figure: Any, data: Comparison, system: str) -> None:
    axes = figure.subplots()
    scale, unit = shown(1.0, data.unit, system)
    title = words(data.name) + f" [{unit}]" * bool(unit)
    level = axes.axhline if data.along else axes.axvline
    if data.along:
        _lines(axes, data, scale, title)
    else:
        _bars(axes, data, scale, title, system)
    if math.isfinite(data.baseline):
        level(data.baseline * scale, color=INK, linewidth=0.9, linestyle=":", label="as written")
    if data.name == "utilization":
        level(100, color=RED, linewidth=1, label="limit")
    legend(figure, 3 if data.along else 5)


def _bars(axes: Any, data: Comparison, scale: float, title: str, system: str) -> None:
    rows = data.rows
    if len(rows) > MOST_BARS:
        rows = sorted(rows, key=lambda row: row[1] if row[1] == row[1] else math.inf)[:MOST_BARS]
        title += f", the lowest {MOST_BARS} of {len(data.rows)} rows"
    for place, (row, value, difference) in enumerate(rows):
        text = flag(row).lower()
        if math.isfinite(value):
            style = {"color": BLUE if row.ok else RED, "label": "passes" if row.ok else "fails"}
            if row.unsafe and row.ok:
                style = {"color": ORANGE, "hatch": "///", "label": "theory unsafe for the material"}
            axes.barh(place, value * scale, 0.66, edgecolor="white", **style)
            # Someone may cut to a dimension, so it is rounded as a size is.
            figure = (
                dimension(data.name, value, system) if data.unit == "mm" else number(value * scale)
            )
            text = f"{figure}   {change(difference)}   {'' if row.ok else 'fails'}"
        beside = {"xycoords": ("axes fraction", "data"), "va": "center", "fontsize": SMALL}
        axes.annotate(text, (1.01, place), **beside, color=INK)
    axes.set_yticks(range(len(rows)), [clipped(row.name) for row, _, _ in rows])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    dress(axes, title)
    axes.grid(False, axis="y")


def _lines(axes: Any, data: Comparison, scale: float, title: str) -> None:
    path, unit, numbers = data.along or ("", "", [])
    lines: dict[str, list[tuple[float, float]]] = {}
    for x, (row, value, _) in zip(numbers, data.rows, strict=True):
        others = ", ".join(label(item) for key, item in row.values.items() if key != path)
        name = clipped(others, 30) + " (unsafe theory)" * bool(row.unsafe)
        lines.setdefault(name, []).append((x, value * scale))
        if not row.ok:
            foot = {"transform": axes.get_xaxis_transform(), "clip_on": False}
            axes.plot(x, 0, "x", color=RED, label="does not pass", **foot)
    for (name, points), style in zip(lines.items(), styles(), strict=False):
        axes.plot(*zip(*sorted(points), strict=True), **style, marker="o", ms=3.5, label=name)
    dress(axes, clipped(path + f" [{unit}]" * bool(unit), 80), title)


def _height(data: Comparison) -> float:
    return 3.6 if data.along else 1.3 + 0.24 * min(len(data.rows), MOST_BARS)


PLOT = Plot("Compared with the spec as written", prepare, draw, _height, wide=True)
