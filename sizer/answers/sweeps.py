"""Each check and guarded proportion evaluated again, as one dimension changes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from problems.inputs.dimensions import UNITLESS, Dimension
from problems.inputs.faults import Fault
from problems.posing import Posing
from sizer.answers.sized_part import SizedPart
from solvers.problem import badness, fails, worst_of_each

MOST_SWEPT = 4
SHARES = np.linspace(0.7, 1.4, 36)
"""Of the design's own size, which is among them."""


class Sweep(NamedTuple):
    """Utilization by check at `sizes` [mm]; NaN where the shape or the stock does not exist."""

    dimension: str
    sizes: np.ndarray
    checks: dict[str, np.ndarray]
    point: tuple[float, float]


def swept(sized: SizedPart) -> list[str]:
    """The dimensions that were solved for, or else those given; none if they are too many."""
    dimensions = sized.spec.posing.sizes.dimensions
    own = [n for n, given in dimensions.items() if not given.tie and not n.endswith(UNITLESS)]
    names = [name for name in own if dimensions[name].solved] or own
    return names if len(names) <= MOST_SWEPT else []


def sweep_of(sized: SizedPart, name: str, utilization: float) -> Sweep:
    # A part that takes no arrays is slow to evaluate.
    sizes = sized.size[name] * SHARES[:: 1 if sized.spec.part.takes_arrays else 3]
    checks = _checks_at(sized, name, sizes)
    listed = next((v.values for v in sized.design.problem.variables if v.name == name), None)
    if listed and not any(np.isfinite(curve).sum() > 1 for curve in checks.values()):
        # Nothing lies between the listed sizes, as between a bearing's bores.
        sizes = np.array([size for size in listed if sizes[0] <= size <= sizes[-1]])
        checks = _checks_at(sized, name, sizes)
    return Sweep(name, sizes, checks, (sized.size[name], utilization))


def _checks_at(sized: SizedPart, name: str, sizes: np.ndarray) -> dict[str, np.ndarray]:
    checks: dict[str, np.ndarray] = {}
    binding = {c.name for c in sized.design.evaluation.constraints if c.kind != "geometry"}
    posing = Posing(sized.spec.part, {name: Dimension(low=sizes[0], high=sizes[-1])})
    for index, size in enumerate(sizes.tolist()):
        try:
            moved = sized.moved({**sized.design.point, name: size}, posing=posing)
        except Fault:  # freeing a given dimension asks for a property that the material lacks
            break
        found = moved.design.evaluation.constraints if moved else ()
        if not any(fails(c) for c in found if c.kind == "geometry"):
            for check in worst_of_each(c for c in found if c.name in binding):
                checks.setdefault(check.name, np.full(len(sizes), np.nan))[index] = badness(check)
    return checks
