"""The sections of a shaft line that are checked, and the forces on each."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from problems.checks.cross_section import Forces
from problems.inputs.loads import NO_LOAD, Load
from problems.mechanics.beams.nodes import Layout
from problems.parts.shaft_line.spec import LineSpec
from problems.parts.shaft_line.structure import PARTS, Response, Structure
from solvers.expressions.algebra import Value

ARCS_PER_BAY, ARCS_PER_SPREAD = 8, 16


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
        moment, side = forces.moment, forces.side_moment
        if self.arc:
            rises = [response.diagrams[k][self.stretch].weight * (self.arc**2 / 8) for k in PARTS]
            moment, side = moment + Load(*rises[:2]), side + Load(*rises[2:])
        # Shear is largest at a node.
        return forces._replace(moment=moment, side_moment=side, shear=NO_LOAD, side_shear=NO_LOAD)


def node_names(spec: LineSpec, layout: Layout) -> list[str]:
    """Elements and bearings go by their place in the spec's lists."""
    names: list[list[str]] = [[] for _ in layout.x]
    for element, name in zip(spec.elements, spec.element_names(), strict=True):
        ends = ["the start of ", "the end of "] if element.kind == "spread" else [""]
        for end, place in zip(ends, element.places, strict=True):
            names[layout.node(place)].append(end + name)
    for number, bearing in enumerate(spec.bearings, 1):
        names[layout.node(bearing.at)].append(f"bearing {number}")
    for number, stretches in enumerate(layout.segments[:-1], 1):
        names[stretches.stop].append(f"step {number}")
    names[0], names[-1] = names[0] or ["the left end"], names[-1] or ["the right end"]
    return [" and ".join(here) for here in names]


def stations(structure: Structure, names: list[str], stretches: range) -> Iterator[Station]:
    """Both ends of each stretch, then what a weight or a spread load can make worse between."""
    layout = structure.layout
    for i in stretches:
        yield Station(f"right of {names[i]}", i, 0.0, i)
        yield Station(f"left of {names[i + 1]}", i, layout.lengths[i], i + 1)
    for i in stretches:
        # Even a spread load of 0 counts, so that every step of a duty cycle has the same stations.
        spreads = [layout.extent(run) for run, _ in structure.spreads if i in run]
        if not (structure.sags or spreads):
            continue
        where = f"between {names[i]} and {names[i + 1]}"
        if len(structure.signs) == 1:
            yield Station(where, i, None)
            continue
        # Fatigue mixes mean and amplitude, which peak at different places. An arc of the moment's
        # parabola lies in the triangle that its tangents make, so their meeting points cover it.
        bay = next(bay for bay in layout.bays if i in bay)
        longest = min([layout.extent(bay) / ARCS_PER_BAY, *(s / ARCS_PER_SPREAD for s in spreads)])
        count = math.ceil(layout.lengths[i] / longest - 1e-9)
        arc = layout.lengths[i] / count
        yield from (Station(where, i, (k + 0.5) * arc, arc=arc) for k in range(count))
