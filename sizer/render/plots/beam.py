"""Shear, moment and deflection along a beam."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from problems.mechanics.beams.stepped import value_at
from problems.parts.beam.model import BeamModel
from sizer.answers.result_record import ResultRecord
from sizer.quantities.units import display
from sizer.render.plots.plot import BLUE, GREY, SMALL, Plot, dress
from sizer.render.wording import number

_KINDS = {"shear": "force", "moment": "torque", "deflection": "length"}


class Curves(NamedTuple):
    """At places `x` [mm], each curve [N, N mm, mm] with a row for each end of a load cycle."""

    x: np.ndarray
    curves: dict[str, np.ndarray]
    supports: list[float]


def prepare(result: ResultRecord) -> Curves | None:
    model = result.sized.model
    if not isinstance(model, BeamModel) or model.drop is not None:
        return None
    section, layout = model.section(result.sized.size), model.layout
    ways = model.ways(section)
    # Each stretch has both its ends, so that a step is drawn upright.
    along = [
        np.linspace(0, length, 2 * math.ceil(100 * length / layout.length) + 1)
        for length in layout.lengths
    ]

    def joined(of: Callable[[int, np.ndarray], Sequence[Any]]) -> np.ndarray:
        count = 1 + model.statics.cyclic
        rows = [(list(of(i, x)) * 2)[:count] for i, x in enumerate(along)]
        return np.hstack([[end + 0 * x for end in row] for row, x in zip(rows, along, strict=True)])

    curves = {
        "shear": joined(lambda i, x: ways[0].bending.shear(i, x).ends),
        "moment": joined(lambda i, x: ways[0].bending.moment(i, x).ends),
    }
    if model.material.has("E"):
        ends = model.statics.curves(ways[-1].bending, ways[-1].give)
        rise = joined(lambda i, x: [value_at(end["deflection"][i], x) for end in ends])
        curves["deflection"] = -rise / (model.material.properties["E"] * section.second_moment)
    x = np.concatenate([start + x for start, x in zip(layout.x, along, strict=False)])
    return Curves(x, curves, [layout.x[node] for node in layout.supports])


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
        for at in data.supports:
            at = display(at, "length", system)[0]
            axes.plot(at, 0, marker=6, color=GREY, markersize=6, clip_on=False)
        axes.set_xlim(0, x[-1])
        axes.yaxis.set_major_formatter(lambda value, _: number(value))
        axes.yaxis.set_inverted(name == "deflection")
        along = f"distance from the left end [{length_unit}]" * (axes is panels[-1])
        dress(axes, along, f"{name}\n[{unit}]")
    figure.align_ylabels(panels)


PLOT = Plot("Along the beam", prepare, draw, lambda data: 0.7 + 1.1 * len(data.curves), wide=True)
