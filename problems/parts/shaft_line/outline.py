"""A shaft's outline, for drawings [mm]."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from problems.inputs.dimensions import length_at
from problems.parts.shaft_line.model import LineModel
from problems.parts.shaft_line.segment import SHARP_FILLET
from solvers.problem import Point


def outline(model: LineModel, size: Point, dimension: str) -> list[tuple[float, float]]:
    """Place and radius of each corner of the `diameter` or the `bore`, from the left."""
    return [
        (model.layout.x[node], getattr(model.tube or segment.section(size), dimension, 0.0) / 2)
        for segment, stretches in zip(model.segments, model.layout.segments, strict=True)
        for node in (stretches.start, stretches.stop)
    ]


class Ring(NamedTuple):
    """The upper half of a rolling bearing's section: from `left` to `right`, between two radii."""

    number: int
    name: str
    left: float
    right: float
    inner: float
    outer: float


def rings(model: LineModel, size: Point) -> Iterator[Ring]:
    for seat, (name, own, _) in model.mounting.at(size) if model.mounting else ():
        left, right = seat.at - own.width / 2, seat.at + own.width / 2
        yield Ring(seat.index + 1, name, left, right, own.bore / 2, own.outside / 2)


class Fillet(NamedTuple):
    """In the corner numbered `corner` of the outline, at the foot of a shoulder this `height`."""

    corner: int
    radius: float
    height: float

    @property
    def rise(self) -> float:
        """A fillet larger than its shoulder ends at the shoulder's edge."""
        return min(self.radius, self.height)

    @property
    def angle(self) -> float:
        return math.acos(1 - self.rise / self.radius)

    @property
    def reach(self) -> float:
        """Along the smaller segment."""
        return self.radius * math.sin(self.angle)


def fillets(model: LineModel, size: Point) -> Iterator[Fillet]:
    """Those that are given, and those that the checks took for granted."""
    diameters = model.diameters(size)
    for step in model.steps:
        small, large = sorted((step - 1, step), key=diameters.__getitem__)
        segment, height = model.segments[small], (diameters[large] - diameters[small]) / 2
        assumed = SHARP_FILLET if segment.shoulders else None
        if height > 0 and (radius := model.spec.shoulder_fillet(small, large) or assumed):
            yield Fillet(2 * step - (small < large), length_at(radius, segment.own(size)), height)
