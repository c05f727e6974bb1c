"""The sections of a beam at which stress can peak, and the forces on them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from problems.checks.cross_section import Forces
from problems.inputs.loads import NO_LOAD, Load
from problems.mechanics.beams.peaks import vertex
from problems.parts.beam.arrangement import Arrangement
from problems.parts.beam.statics import Bending
from solvers.expressions.algebra import ABSENT, Value, maximum, minimum
from solvers.expressions.tracing import named


class Station(NamedTuple):
    """At `x` along a stretch. A `hinged` one has no moment; `bulge` is added to the moment."""

    where: str
    x: Value
    hinged: bool = False
    bulge: Load = NO_LOAD


def forces_in(
    beam: Arrangement, bay: range, bending: Bending, seen: Bending, note: str
) -> Iterator[Forces]:
    """At each station of a bay. `seen` is the `bending` in numbers, to look for peaks in."""
    for i in bay:
        for where, x, hinged, bulge in _stations(beam, i, seen):
            x = named(x, "x", "mm", f"distance from {beam.at(i)}")
            moment = NO_LOAD if hinged else bending.moment(i, x) + bulge
            moment = moment.named("M", "N*mm", "bending moment")
            shear = bending.shear(i, x).named("V", "N", "shear force")
            if moment or shear:
                yield Forces(where + note, moment=moment, shear=shear)


def _stations(beam: Arrangement, i: int, seen: Bending) -> Iterator[Station]:
    layout, steady, swing = beam.layout, seen.mean[i], seen.swing[i]
    length, last = layout.lengths[i], len(layout.lengths)
    for node, x, side in ((i, ABSENT, "right"), (i + 1, length, "left")):
        hinged = node in (0, last) and node not in layout.built_in and not beam.couples[node]
        yield Station(beam.beside(node, side), x, hinged)
    if steady.weight is swing.weight is ABSENT:
        return
    where = "in the overhang" if i in layout.left or i in layout.right else "in the span"
    where += f" {beam.beside(i, 'right')}" if i else ""
    summit = vertex(steady.shear, steady.weight, length)
    if all(part is ABSENT for part in swing):
        yield Station(where, summit)
        return
    # A fatigue criterion mixes mean and amplitude, and peaks between their two summits as a rule.
    # An arc of their parabolas lies in the triangle that its tangents make, so the tangents'
    # meeting points cover every place, on the safe side.
    other = _summit(swing.moment, swing.shear, swing.weight, length)
    summit = _summit(steady.moment, steady.shear, steady.weight, length)
    cuts = (0.0, minimum(summit, other), maximum(summit, other), length)
    for left, right, arcs in zip(cuts, cuts[1:], (4, 12, 4), strict=False):
        arc = (right - left) / arcs
        bulge = Load(steady.weight, swing.weight) * (arc**2 / 8)
        for index in range(arcs):
            yield Station(where, left + (index + 0.5) * arc, bulge=bulge)


def _summit(moment: Value, shear: Value, weight: Value, length: Value) -> Value:
    """Where the shear passes zero; on a straight line of moment, the end that is bent more."""
    if weight is ABSENT:
        return vertex(shear * (2 * moment + shear * length), 0.0, length)
    return vertex(shear, weight, length)
