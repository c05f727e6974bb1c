"""Each check's utilization, for a part that has no dimension to plot it against, or too many."""

from __future__ import annotations

from typing import Any

from sizer.answers.result_record import ResultRecord, finite
from sizer.render.plots.plot import BLUE, INK, RED, SMALL, Plot, dress
from sizer.render.wording import percent, words
from solvers.problem import TOLERANCE, badness, worst_of_each


def prepare(result: ResultRecord) -> dict[str, float] | None:
    sized = result.sized
    if result.sweeps:
        return None
    return {words(check.name): finite(badness(check)) for check in worst_of_each(sized.checks)}


def draw(figure: Any, data: dict[str, float], system: str) -> None:
    axes, values = figure.subplots(), list(data.values())
    colours = [RED if value > 1 + TOLERANCE else BLUE for value in values]
    bars = axes.barh(list(data), [100 * value for value in values], 0.6, color=colours)
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.bar_label(bars, list(map(percent, values)), padding=4, fontsize=SMALL, bbox=box)
    axes.axvline(100, color=INK, linewidth=0.8)
    axes.set(xlim=(0, 115 * max(1, *values)), ylim=(len(data) - 0.4, -0.6))
    dress(axes, "utilization [%]")


PLOT = Plot("Checks; over 100 % fails", prepare, draw, lambda data: 0.9 + 0.3 * len(data), True)
