"""The failure theories' envelopes in the plane of two principal stresses."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from problems.checks.failure_theory import Equivalence
from problems.inputs.faults import Unsuitable
from problems.inputs.notes import Notes
from problems.mechanics.stress import PointStress
from problems.mechanics.theories import THEORIES
from sizer.answers.result_record import ResultRecord
from sizer.quantities.units import display
from sizer.render.plots.check_values import traced
from sizer.render.plots.plot import GREY, Plot, dress, legend, mark, styles
from sizer.render.wording import number

CELLS = 241


class Envelopes(NamedTuple):
    """Each theory's utilization on a square grid of `stresses` [MPa], with the `third` held."""

    stresses: np.ndarray
    utilization: dict[str, np.ndarray]
    used: str
    point: tuple[float, float]
    third: float


def prepare(result: ResultRecord) -> Envelopes | None:
    found = traced(result, "strength")
    model = result.sized.model_of(found[0]) if found else result.sized.model
    if found is None or not hasattr(model.spec, "theory"):
        return None
    check, values = found
    if hasattr(model, "states"):
        state = model.states()[check.where]
    else:
        normal, shear = (
            values.get(f"{kind} stress at the peak load", 0.0) for kind in ("normal", "shear")
        )
        state = PointStress(normal, 0.0, 0.0, shear, 0.0, 0.0)
    used = Equivalence(model.spec.theory, model.material, Notes())
    if not (check.demand > 0 and math.isclose(used.stress(state), check.demand, rel_tol=1e-6)):
        return None  # this check does not rest on a theory, or not in this material

    third, *plane = sorted(state.principals, key=abs)
    limit = float(check.capacity)
    high = 1.5 * max(limit + abs(third), *plane)
    low = 1.5 * min(-limit / min(used.ratio, 1.0) - abs(third), *plane)
    stresses = np.linspace(low, high, CELLS)
    across, up = (axis.ravel() for axis in np.meshgrid(stresses, stresses))
    grid = PointStress(across, up, third, 0.0, 0.0, 0.0)
    utilization = {}
    for name in dict.fromkeys([used.name, *THEORIES]):
        with suppress(Unsuitable):
            stress = Equivalence(name, model.material, Notes()).stress(grid)
            utilization[name] = stress.reshape(CELLS, CELLS) / limit
    return Envelopes(stresses, utilization, used.name, (max(plane), min(plane)), third)


def draw(figure: Any, data: Envelopes, system: str) -> None:
    axes = figure.subplots()
    stresses, unit = display(data.stresses, "stress", system)
    for (name, utilization), style in zip(data.utilization.items(), styles(), strict=False):
        if utilization.min() >= 1:
            continue
        used = name == data.used
        width, colours = 1.8 if used else 1.0, [style["color"]]
        if used:
            axes.contourf(stresses, stresses, utilization, [0, 1], colors=colours, alpha=0.1)
        lines = {"colors": colours, "linestyles": [style["linestyle"]], "linewidths": width}
        axes.contour(stresses, stresses, utilization, [1], **lines)
        axes.plot([], [], **style, linewidth=width, label=f"{name} (used)" if used else name)
    for line in (axes.axhline, axes.axvline):
        line(0, color=GREY, linewidth=0.6)
    mark(axes, *display(np.array(data.point), "stress", system)[0])
    third = number(display(data.third, "stress", system)[0])
    held = f", with σC = {third}" if abs(data.third) > 1e-9 * data.stresses[-1] else ""
    dress(axes, f"principal stress σA [{unit}]{held}", f"principal stress σB [{unit}]")
    axes.set_aspect("equal")
    legend(figure)


PLOT = Plot("Failure envelopes, at the allowed stress", prepare, draw)
