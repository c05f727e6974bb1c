"""Limits on the stiffness of a whole shaft, each as a sum over its segments, by virtual work.

A deflection's part in one direction at one place, or Rayleigh's quotient for one set of forces,
is a limit that every passing shaft meets. On two bearings the moments do not depend on the
stiffness, so these sums are exact; on more, they hold near the design that they were taken at.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from problems.inputs.loads import NO_LOAD, Load
from problems.mechanics.beams.stepped import Piece, continuous, hinged, work
from problems.mechanics.beams.whirl import RPM
from problems.parts.shaft_line.load_sharing import Carrier
from problems.parts.shaft_line.rigidity import DEGREES, Gauge, Stiffness
from problems.parts.shaft_line.structure import Bar, Response, Y, Z
from solvers.expressions.algebra import ABSENT, Value

Least = Callable[[Value], float]
"""The least that a quantity can be, among the shafts that a response stands for."""


class Bend(NamedTuple):
    """Deflection or slope at `x` [mm], in the direction whose parts in the two planes are `aim`."""

    gauge: Gauge
    end: int
    x: float
    aim: tuple[float, float]

    def terms(self, response: Response, bars: Sequence[Bar], least: Least) -> list[Value]:
        layout, sign = response.layout, response.structure.signs[self.end]
        fine = layout.with_nodes([self.x])
        none, unit = [ABSENT] * len(fine.x), [ABSENT] * len(fine.x)
        if self.gauge.name == "slope":
            unit[fine.node(self.x)] = -DEGREES / self.gauge.limit
            virtual = hinged(fine, none, couples=unit)
        else:
            unit[fine.node(self.x)] = 1 / self.gauge.limit
            virtual = hinged(fine, unit)
        virtual = continuous(fine, virtual, response.give)
        planes = [response.pieces(plane, sign) for plane in (Y, Z)]
        found = []
        for bar, coarse, stretches in zip(bars, layout.segments, fine.segments, strict=True):
            bent = sheared = ABSENT
            for i in stretches:
                parent = max(k for k in coarse if layout.x[k] <= fine.x[i])
                y, z = (pieces[parent] for pieces in planes)
                real = Piece(
                    *(a * self.aim[0] + b * self.aim[1] for a, b in zip(y, z, strict=True))
                )
                into = fine.x[i] - layout.x[parent]
                real = Piece(real.moment_at(into), real.shear_at(into), real.weight)
                bending, shearing = work(real, virtual[i], fine.lengths[i])
                bent, sheared = bent + bending, sheared + shearing
            found.append(least(bent) * bar.give.bending + least(sheared) * bar.give.shear)
        return found


class Twist(NamedTuple):
    """How far the node `ahead` is turned beyond the node `behind`."""

    limit: float
    end: int
    ahead: int
    behind: int

    def terms(self, response: Response, bars: Sequence[Bar], least: Least) -> list[Value]:
        layout, structure = response.layout, response.structure
        pair = [NO_LOAD] * len(layout.x)
        pair[self.ahead], pair[self.behind] = Load(1.0), Load(-1.0)
        carrier = Carrier(layout, pair, structure.torque.holders if structure.torque.shared else ())
        virtual = carrier.carried([give.torsion for give in response.give])
        sign, scale = structure.signs[self.end], DEGREES / self.limit
        works = [
            (real.mean + real.amplitude * sign) * unit.mean * length * scale
            for real, unit, length in zip(response.torque, virtual, layout.lengths, strict=True)
        ]
        return [
            sum(works[i] for i in stretches) * bar.give.torsion
            for bar, stretches in zip(bars, layout.segments, strict=True)
        ]


class Mode(NamedTuple):
    """Rayleigh's quotient under `forces`: ω^2 x strain energy may not pass the sum of f^2 / m."""

    speed: float
    forces: list[float]

    def terms(self, response: Response, bars: Sequence[Bar], least: Least) -> list[Value]:
        whirl = response.structure.whirl
        assert whirl is not None
        strains = zip(whirl.strains(self.forces, response.give), bars, strict=True)
        found = [
            (self.speed / RPM) ** 2 * (bent * bar.give.bending + sheared * bar.give.shear)
            for (bent, sheared), bar in strains
        ]
        masses = whirl.masses([bar.mass for bar in bars])
        for (_, segment, _), force, mass in zip(whirl.points, self.forces, masses, strict=True):
            found[segment or 0] = found[segment or 0] - force**2 / mass
        found[0] = found[0] + 1  # the forces are scaled so that the second sum is near 1
        return found


Cut = Bend | Twist | Mode


def cuts_at(stiffness: Stiffness, response: Response) -> dict[Hashable, Cut]:
    """Those that are exact for one design. Cuts that are much alike have the same key."""
    layout, structure = response.layout, response.structure
    found: dict[Hashable, Cut] = {}
    for end in range(len(structure.signs)):
        worst: dict[Hashable, tuple[float, Bend]] = {}
        for gauge in stiffness.gauges:
            y, z = gauge.read(response, end)
            stretch, into = gauge.place(response, end)
            bay = next(bay for bay in layout.bays if stretch in bay)
            key = bay if gauge.node is None else gauge
            if (size := math.hypot(y, z)) > worst.get(key, (0.0,))[0]:
                worst[key] = size, Bend(gauge, end, layout.x[stretch] + into, (y / size, z / size))
        for place, (_, cut) in worst.items():
            found[
                place, end, round(25 * cut.x / layout.length), round(8 * math.atan2(*cut.aim))
            ] = cut
        if stiffness.twist_unit == "deg":
            angles = np.array(response.twists(end), float)
            if np.ptp(angles) > 0:
                twist = Twist(stiffness.twist, end, int(angles.argmax()), int(angles.argmin()))
                found["twist", *twist] = twist
    if stiffness.speed is not None and structure.whirl:
        forces = structure.whirl.inertia(response.give, response.masses)
        shape = np.abs(forces) / np.abs(forces).max()
        found[tuple(np.round(10 * shape[:: len(shape) // 6 + 1]))] = Mode(stiffness.speed, forces)
    return found
