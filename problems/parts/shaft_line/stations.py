"""The sections of a shaft line that are checked, and the forces on each."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from problems.checks.cross_section import Forces
from problems.inputs.loads import NO_LOAD, Load
from problems.mechanics.beams.nodes import Layout
from problems.parts.shaft_line.spec import LineSpec
from problems.parts.shaft_line.structure import MEAN, Response, Structure, Y
from solvers.expressions.algebra import Value

ARCS_PER_BAY = 8


class Station(NamedTuple):
    """A section `x` [mm] into a stretch; with no `x`, wherever in it the moment peaks.

    It lies at a `node`, or between two. One with an `arc` stands for that length of the stretch.
    """

    where: str
    stretch: int
    x: float | None
    node: int | None = None
    arc: float = 0.0

    def into(self, response: Response) -> Value:
        return response.guide.moment_peaks[0][self.stretch] if self.x is None else self.x

    def forces(self, response: Response) -> Forces:
        forces = response.forces(self.stretch, self.into(response), self.where)
        if self.node is not None:
            return forces
        moment = forces.moment
        if self.arc:
            weight = response.diagrams[Y, MEAN][self.stretch].weight
            moment = moment + Load(weight * (self.arc**2 / 8))
        # Shear is largest at a node.
        return forces._replace(moment=moment, shear=NO_LOAD, side_shear=NO_LOAD)


def node_names(spec: LineSpec, layout: Layout) -> list[str]:
    """Elements and bearings go by their place in the spec's lists."""
    names: list[list[str]] = [[] for _ in layout.x]
    for element, name in zip(spec.elements, spec.element_names(), strict=True):
        names[layout.node(element.at)].append(name)
    for number, bearing in enumerate(spec.bearings, 1):
        names[layout.node(bearing.at)].append(f"bearing {number}")
    for number, stretches in enumerate(layout.segments[:-1], 1):
        names[stretches.stop].append(f"step {number}")
    names[0], names[-1] = names[0] or ["the left end"], names[-1] or ["the right end"]
    return [" and ".join(here) for here in names]


def stations(structure: Structure, names: list[str], stretches: range) -> Iterator[Station]:
    """Both ends of each stretch, then what its own weight can make worse between them."""
    layout = structure.layout
    for i in stretches:
        yield Station(f"right of {names[i]}", i, 0.0, i)
        yield Station(f"left of {names[i + 1]}", i, layout.lengths[i], i + 1)
    for i in stretches if structure.sags else ():
        where = f"between {names[i]} and {names[i + 1]}"
        if len(structure.signs) == 1:
            yield Station(where, i, None)
            continue
        # Fatigue mixes mean and amplitude, which peak at different places. An arc of the moment's
        # parabola lies in the triangle that its tangents make, so their meeting points cover it.
        bay = next(bay for bay in layout.bays if i in bay)
        count = math.ceil(ARCS_PER_BAY * layout.lengths[i] / layout.extent(bay) - 1e-9)
        arc = layout.lengths[i] / count
        yield from (Station(where, i, (k + 0.5) * arc, arc=arc) for k in range(count))
