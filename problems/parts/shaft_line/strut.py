"""A compressed shaft line, as a pinned column that is as weak all along as its weakest segment."""

from __future__ import annotations

import math
from collections.abc import Sequence

from problems.checks.buckling import compression
from problems.inputs.loads import Load
from problems.parts.shaft_line.load_sharing import Carrier
from solvers.expressions.algebra import Value, maximum


class Strut:
    """The `stretches` that can be compressed, the `segments` that resist, and a safe `length`.

    The length is the longest compressed span l. An overhang a that is compressed adds its own
    (2a)^2, and π^2 a l / 3 for the give of the span that holds it, to the square of that:
    Dunkerley's sum, which never overrates the critical load.
    """

    def __init__(self, axial: Carrier, stands: bool) -> None:
        """A shaft that `stands` is compressed by its own weight above its lowest holder."""
        layout = axial.layout
        foot = min(axial.holders) if stands else math.inf
        self.stretches = [
            i
            for i, load in enumerate(axial.free)
            if compression(load) > 0 or i >= foot or any(i in run for run in axial.shared)
        ]
        bays = [span for span in layout.spans if any(i in span for i in self.stretches)]
        square = max(map(layout.extent, bays), default=0.0) ** 2
        for overhang, span in ((layout.left, layout.spans[0]), (layout.right, layout.spans[-1])):
            if any(i in overhang for i in self.stretches):
                reach = layout.extent(overhang)
                square += 4 * reach**2 + math.pi**2 / 3 * reach * layout.extent(span)
                bays += [overhang, span]
        self.length = math.sqrt(square)
        self.segments = {layout.segment_of[i] for bay in bays for i in bay}

    def thrust(self, axial: Sequence[Load]) -> Value:
        """The largest compression [N] anywhere."""
        return maximum(0.0, *(compression(axial[i]) for i in self.stretches))
