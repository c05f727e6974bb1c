"""Mohr's three circles for a known state of stress."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np

from sizer.answers.result_record import ResultRecord
from sizer.quantities.units import display
from sizer.render.plots.plot import GREY, Plot, dress, legend, styles
from sizer.render.wording import number


def prepare(result: ResultRecord) -> dict[str, np.ndarray] | None:
    """The principal stresses [MPa], at each end of a cycle."""
    model = result.sized.model
    if not hasattr(model, "states"):
        return None
    return {where: np.array(state.principals) for where, state in model.states().items()}


def draw(figure: Any, data: dict[str, np.ndarray], system: str) -> None:
    axes, turn = figure.subplots(), np.exp(2j * np.pi * np.linspace(0, 1, 181))
    for (where, stresses), style in zip(data.items(), styles(), strict=False):
        principals, unit = display(stresses, "stress", system)
        for index, (high, low) in enumerate(combinations(principals, 2)):
            circle = (high + low) / 2 + (high - low) / 2 * turn
            axes.plot(circle.real, circle.imag, **style, linewidth=1.8 if index == 1 else 0.9)
        label = f"σ1, σ2, σ3 {where}".strip() + f" = {', '.join(map(number, principals.round(9)))}"
        axes.plot(principals, [0] * 3, "o", color=style["color"], markersize=5, label=label)
    for line in (axes.axhline, axes.axvline):
        line(0, color=GREY, linewidth=0.6)
    axes.set_aspect("equal", adjustable="datalim")
    dress(axes, f"normal stress [{unit}]", f"shear stress [{unit}]")
    legend(figure, 1)


PLOT = Plot("Mohr's circles", prepare, draw)
