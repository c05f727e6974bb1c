"""The mean-amplitude fatigue diagram, with the load line."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from problems.checks.duty import DUTY
from problems.checks.fatigue import CRITERIA, Fatigue, FatigueTable
from problems.inputs.faults import Unsuitable
from problems.inputs.notes import Notes
from sizer.answers.result_record import ResultRecord
from sizer.quantities.units import display
from sizer.render.plots.check_values import traced
from sizer.render.plots.plot import GREY, Plot, dress, legend, mark, styles


class Diagram(NamedTuple):
    """Rows of mean and of amplitude [MPa], safety factor included. The first line was used."""

    lines: dict[str, np.ndarray]
    point: np.ndarray
    utilization: float


def prepare(result: ResultRecord) -> Diagram | None:
    found = traced(result, "fatigue")
    if found is None or found[0].case == DUTY:
        return None
    check, values = found
    model = result.sized.model_of(check)
    table = getattr(model.spec, "fatigue", None) or FatigueTable()
    point = np.array([values.get(f"equivalent {key}", 0.0) for key in ("mean stress", "amplitude")])
    if not point.any():
        return None  # tresca and rankine have no single mean and amplitude
    endurance = float(check.capacity) * values["safety factor for fatigue"]

    def utilization(criterion: str, stresses: np.ndarray) -> Any:
        changed = table.model_copy(update={"criterion": criterion})
        fatigue = Fatigue(changed, model.spec.safety_factor, model.material, Notes())
        return fatigue.check_equivalent(stresses[0], stresses[1], endurance, "").utilization

    if not math.isclose(utilization(table.criterion, point), check.utilization, rel_tol=1e-6):
        return None  # the check is in another of the part's materials
    # Every criterion is proportional to the load, so a ray over its utilization lies on the line.
    angles = np.linspace(0, math.pi / 2, 91)
    rays = np.array([3 * np.cos(angles), np.sin(angles)])
    lines = {}
    for criterion in dict.fromkeys([table.criterion, *CRITERIA]):
        with suppress(Unsuitable):
            lines[criterion] = rays / utilization(criterion, rays)
    return Diagram(lines, point, float(check.utilization))


def draw(figure: Any, data: Diagram, system: str) -> None:
    axes = figure.subplots()
    for index, ((name, line), style) in enumerate(zip(data.lines.items(), styles(), strict=False)):
        mean, amplitude = display(line, "stress", system)[0]
        if index == 0:
            axes.fill_between(mean, amplitude, color=style["color"], alpha=0.1, linewidth=0)
        label, width = (name, 1.0) if index else (f"{name} (used)", 1.8)
        axes.plot(mean, amplitude, **style, linewidth=width, label=label)
    point, unit = display(data.point, "stress", system)
    end = point * max(1.0, 1.12 / data.utilization)
    axes.plot([0, end[0]], [0, end[1]], color=GREY, linewidth=1, label="load line")
    mark(axes, *point)
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    dress(axes, f"mean stress [{unit}]", f"stress amplitude [{unit}]")
    legend(figure)


PLOT = Plot("Fatigue limits, with the safety factor", prepare, draw)
