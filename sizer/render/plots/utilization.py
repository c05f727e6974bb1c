"""Utilization of each check and guarded proportion, as one dimension changes."""

from __future__ import annotations

from typing import Any

import numpy as np

from sizer.answers.result_record import ResultRecord
from sizer.answers.sweeps import Sweep
from sizer.quantities.units import display
from sizer.render.plots.plot import INK, RED, Plot, dress, legend, mark, styles
from sizer.render.wording import words

MOST_CHECKS = 7


def prepare(result: ResultRecord) -> list[Sweep] | None:
    return result.sweeps or None


def draw(figure: Any, sweeps: list[Sweep], system: str) -> None:
    panels = figure.subplots(1, len(sweeps), sharey=True, squeeze=False)[0]
    highest = {name: np.nanmax(line) for sweep in sweeps for name, line in sweep.checks.items()}
    names = sorted(highest, key=lambda name: -highest[name])[:MOST_CHECKS]
    for axes, sweep in zip(panels, sweeps, strict=True):
        sizes, unit = display(sweep.sizes, "length", system)
        for name, style in zip(names, styles(), strict=False):
            if name in sweep.checks:
                axes.plot(
                    sizes, sweep.checks[name] * 100, **style, linewidth=1.4, label=words(name)
                )
        top = 100 * max(1.6, 1.25 * min(sweep.point[1], 1e3))
        axes.axhspan(100, top, color=RED, alpha=0.06, linewidth=0)
        axes.axhline(100, color=INK, linewidth=0.8)
        size = display(sweep.point[0], "length", system)[0]
        mark(axes, size, min(100 * sweep.point[1], top), "this design")
        axes.set(xlim=(sizes[0], sizes[-1]), ylim=(0, top))
        axes.locator_params("x", nbins=10 // len(sweeps) + 2)
        dress(axes, f"{words(sweep.dimension)} [{unit}]", "utilization [%]" * (axes is panels[0]))
    legend(figure, 5)


PLOT = Plot("Utilization against size; over 100 % fails", prepare, draw, 2.9, wide=True)
