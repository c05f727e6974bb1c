"""The keyseats that drawings show [mm]: ISO 773's section, and a length that is assumed."""

from __future__ import annotations

from typing import NamedTuple

from problems.parts.shaft_line.model import LineModel
from problems.parts.shaft_line.outline import fillets
from problems.stock.keys import key_range, standard_key
from problems.stock.series import series
from solvers.problem import Point

USUAL_LENGTH = 1.5
"""Over the diameter: a longer key bears unevenly, since the shaft twists along it."""
LAND = 1.0
"""mm left plain before a fillet, a step or the shaft's end."""


class Keyseat(NamedTuple):
    """An end-milled slot, from `start` along the shaft, where it has this `diameter` and `bore`."""

    start: float
    length: float
    width: float
    depth: float
    diameter: float
    bore: float

    @property
    def middle(self) -> float:
        return self.start + self.length / 2

    @property
    def centres(self) -> tuple[float, float]:
        """Of its two round ends."""
        return self.start + self.width / 2, self.start + self.length - self.width / 2


def keyseats(model: LineModel, size: Point) -> dict[float, Keyseat | None]:
    """By the place of each keyed element; None where no standard key suits, or has room.

    Each is as near its element as it can be, within one segment (on a step, the smaller), and no
    more than halfway to a bearing or to the next element with a notch.
    """
    layout, spec, diameters = model.layout, model.spec, model.diameters(size)
    reaches = {fillet.corner: fillet.reach for fillet in fillets(model, size)}
    notched = [(layout.node(e.at), e.raiser.kind) for e in spec.elements if e.raiser]
    taken = [layout.x[node] for node in (*layout.supports, *(node for node, _ in notched))]
    found = {}
    for at in sorted({layout.x[node] for node, kind in notched if kind == "keyseat"}):
        s = min(layout.segments_at(at), key=diameters.__getitem__)
        stretches, halfway = layout.segments[s], [(at + other) / 2 for other in taken]
        left = layout.x[stretches.start] + reaches.get(2 * s, 0.0) + LAND
        right = layout.x[stretches.stop] - reaches.get(2 * s + 1, 0.0) - LAND
        left = max([left, *(x + LAND for x in halfway if x < at)])
        right = min([right, *(x - LAND for x in halfway if x > at)])
        bore = getattr(model.tube or model.segments[s].section(size), "bore", 0.0)
        found[at] = _fitted(at, left, right, diameters[s], bore)
    return found


def _fitted(at: float, left: float, right: float, diameter: float, bore: float) -> Keyseat | None:
    key, (least, most) = standard_key("metric", diameter), key_range("metric")
    shortest = key.shortest if key.shortest > 0 else 2 * key.width  # the table may have none
    longest = min(max(USUAL_LENGTH * diameter, shortest), right - left)
    lengths = [length for length in series("key") if shortest <= length <= longest]
    depth = round(key.height - key.flank, 9)
    if not (lengths and least <= diameter <= most and 2 * depth < diameter - bore):
        return None
    start = min(max(at - lengths[-1] / 2, left), right - lengths[-1])
    return Keyseat(start, lengths[-1], key.width, depth, diameter, bore)
