"""Shear, moment and deflection along a beam."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from problems.mechanics.beams.single_span import Span
from sizer.answers.result_record import ResultRecord
from sizer.quantities.units import display
from sizer.render.plots.plot import BLUE, GREY, SMALL, Plot, dress
from sizer.render.wording import number
from solvers.expressions.algebra import ABSENT

_KINDS = {"shear": "force", "moment": "torque", "deflection": "length"}


class Curves(NamedTuple):
    """At places `x` [mm], each curve [N, N mm, mm] with a row for each end of a load cycle."""

    x: np.ndarray
    curves: dict[str, np.ndarray]


def prepare(result: ResultRecord) -> Curves | None:
    model: Any = result.sized.model
    if not isinstance(getattr(model, "mean", None), Span) or model.drop is not None:
        return None
    section, length = model.section(result.sized.size), model.length
    loaded = np.array([at for at, _ in model.points])
    x = np.concatenate([np.linspace(0, length, 201), loaded, loaded + 1e-9 * length])
    x = np.unique(x.clip(2e-9 * length, length))

    def curve(name: str, give: float = ABSENT) -> np.ndarray:
        mean = getattr(model.mean.sheared(give), name)(x) + 0 * x
        if model.weight is not None:
            mean = (
                mean
                + getattr(model.own.sheared(give), name)(x) * model.weight * section.weighed_area
            )
        swing = getattr(model.swing.sheared(give), name)(x)
        return np.array([mean + swing, mean - swing] if model.cyclic else [mean])

    curves = {name: curve(name) for name in ("shear", "moment")}
    if model.material.has("E"):
        stiffness = model.material.properties["E"] * section.second_moment
        curves["deflection"] = curve("deflection", model.stiffness.shear_give(section)) / stiffness
    return Curves(x, curves)


def draw(figure: Any, data: Curves, system: str) -> None:
    x, length_unit = display(data.x, "length", system)
    panels = figure.subplots(len(data.curves), sharex=True)
    for axes, (name, base) in zip(panels, data.curves.items(), strict=True):
        rows, unit = display(base, _KINDS[name], system)
        for row, dashes in zip(rows, ("-", "--"), strict=False):
            axes.plot(x, row, dashes, color=BLUE, linewidth=1.4)
            axes.fill_between(x, row, color=BLUE, alpha=0.1, linewidth=0)
        end, place = np.unravel_index(np.abs(rows).argmax(), rows.shape)
        axes.plot(x[place], rows[end, place], "o", color=BLUE, markersize=4, clip_on=False)
        spot = f"{number(round(x[place], 3))} {length_unit}"
        peak = f"peak {number(rows[end, place])} {unit} near {spot}"
        axes.set_title(peak, loc="right", fontsize=SMALL, pad=3)
        axes.axhline(0, color=GREY, linewidth=0.6)
        axes.set_xlim(0, x[-1])
        axes.yaxis.set_major_formatter(lambda value, _: number(value))
        axes.yaxis.set_inverted(name == "deflection")
        along = f"distance from the left end [{length_unit}]" * (axes is panels[-1])
        dress(axes, along, f"{name}\n[{unit}]")
    figure.align_ylabels(panels)


PLOT = Plot("Along the beam", prepare, draw, lambda data: 0.7 + 1.1 * len(data.curves), wide=True)
