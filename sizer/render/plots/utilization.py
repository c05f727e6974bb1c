"""Utilization of each check and guarded proportion, as one dimension changes."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from problems.inputs.dimensions import UNITLESS, Dimension
from problems.inputs.notes import Fault
from problems.posing import Posing
from sizer.answers.sized_part import Case
from sizer.quantities.units import display
from sizer.render.plots.plot import INK, RED, Plot, dress, legend, mark, styles
from sizer.render.wording import words
from sizer.result import Result
from solvers.problem import badness, fails, worst_of_each

MOST_PANELS, MOST_CHECKS = 4, 7
SHARES = np.linspace(0.7, 1.4, 36)
"""Of the design's own size, which is among them."""


class Sweep(NamedTuple):
    """Utilization by check at `sizes` [mm]; NaN where the shape or the stock does not exist."""

    dimension: str
    sizes: np.ndarray
    checks: dict[str, np.ndarray]
    point: tuple[float, float]


def swept(result: Result) -> list[str]:
    """The dimensions that were solved for, or else those given; none if they are too many."""
    dimensions = result._case.spec.posing.sizes.dimensions
    own = [n for n, given in dimensions.items() if not given.tie and not n.endswith(UNITLESS)]
    names = [name for name in own if dimensions[name].solved] or own
    return names if len(names) <= MOST_PANELS else []


def prepare(result: Result) -> list[Sweep] | None:
    sweeps = (_sweep(result._case, name, result.utilization) for name in swept(result))
    return [sweep for sweep in sweeps if sweep.checks] or None


def _sweep(case: Case, name: str, utilization: float) -> Sweep:
    # A part that takes no arrays is slow to evaluate.
    sizes = case.size[name] * SHARES[:: 1 if case.spec.part.takes_arrays else 3]
    checks: dict[str, np.ndarray] = {}
    binding = {c.name for c in case.design.evaluation.constraints if c.kind != "geometry"}
    posing = Posing(case.spec.part, {name: Dimension(low=sizes[0], high=sizes[-1])})
    for index, size in enumerate(sizes.tolist()):
        try:
            moved = case.moved({**case.design.point, name: size}, posing=posing)
        except Fault:  # freeing a given dimension asks for a property that the material lacks
            break
        found = moved.design.evaluation.constraints if moved else ()
        if not any(fails(c) for c in found if c.kind == "geometry"):
            for check in worst_of_each(c for c in found if c.name in binding):
                checks.setdefault(check.name, np.full(len(sizes), np.nan))[index] = badness(check)
    return Sweep(name, sizes, checks, (case.size[name], utilization))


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
