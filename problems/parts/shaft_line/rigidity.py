"""A shaft line's limits on deflection, slope, twist and critical speed."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from problems.checks.stiffness import deflection_limit, twist_limit
from problems.inputs.faults import Fault
from problems.inputs.loads import Load
from problems.parts.shaft_line.spec import LineSpec
from problems.parts.shaft_line.structure import Response, Structure
from solvers.expressions.algebra import Value, hypot, maximum, minimum
from solvers.expressions.tracing import named
from solvers.problem import Constraint

DEGREES = 180 / math.pi
SPEED_MARGIN = 1.25
"""The least critical speed over running speed, where no limit is given."""
SOURCE = "beam equations, integrated along the shaft"


class Gauge(NamedTuple):
    """A limit [mm or deg] at a node, or else anywhere in a stretch."""

    name: str
    where: str
    limit: Value
    node: int | None = None
    stretch: int = 0

    def place(self, response: Response, end: int) -> tuple[int, Value]:
        """The stretch, and how far into it [mm]."""
        if self.node is None:
            return self.stretch, response.guide.deflection_peaks[end][self.stretch]
        lengths = response.layout.lengths
        return (self.node, 0.0) if self.node < len(lengths) else (self.node - 1, lengths[-1])

    def read(self, response: Response, end: int) -> list[Value]:
        """In the two planes, at one end of the cycle."""
        if self.name == "slope" and self.node is not None:
            return [angle * DEGREES for angle in response.rotation(end, self.node)]
        return response.deflection(end, *self.place(response, end))


class Stiffness:
    def __init__(
        self, spec: LineSpec, structure: Structure, names: list[str], guards_whirl: bool
    ) -> None:
        layout, limits = structure.layout, spec.limits
        self.structure, self.names, self.gauges = structure, names, []
        if limits.deflection is not None:
            limit = deflection_limit(limits.deflection, layout.length)
            self.gauges += [
                Gauge("deflection", self.between(i), limit, stretch=i)
                for i in range(len(layout.lengths))
            ]
        slopes = [(b.at, own) for i, b in enumerate(spec.bearings) for own in spec.slope_limits(i)]
        for at, slope in slopes + [(element.at, element.slope) for element in spec.elements]:
            if slope is not None:
                node, limit = layout.node(at), named(slope, "θ_max", "deg", "slope allowed")
                self.gauges.append(Gauge("slope", names[node], limit, node))
        for element in spec.elements:
            if element.deflection is not None:
                node = layout.node(element.at)
                limit = deflection_limit(element.deflection, layout.length)
                self.gauges.append(Gauge("deflection", names[node], limit, node))
        self.twist: Value
        self.twist, self.twist_unit = twist_limit(limits.twist) if limits.twist else (None, "")
        self.speed = limits.critical_speed
        if self.speed is not None and structure.whirl is None:
            reason = "there is no mass off the bearings to whirl"
            fix = "Give an element a `mass`, or the material a `density`"
            raise Fault("limits.critical_speed", reason, fix)
        running = spec.loads.speed
        if self.speed is None and guards_whirl and running and structure.knows("E"):
            self.speed = SPEED_MARGIN * running if structure.whirl else None

    def between(self, stretch: int) -> str:
        return f"between {self.names[stretch]} and {self.names[stretch + 1]}"

    def checks(self, response: Response, growth: Value) -> Iterator[Constraint]:
        """`growth` is the amplification of bending by a thrust, or None."""
        for end in range(len(self.structure.signs)):
            for gauge in self.gauges:
                symbol, unit = ("θ", "deg") if gauge.name == "slope" else ("δ", "mm")
                y, z = (
                    named(part, f"{symbol}{axis}", unit, f"{gauge.name} along {axis}", SOURCE)
                    for part, axis in zip(gauge.read(response, end), "yz", strict=True)
                )
                demand = hypot(y, z) if growth is None else hypot(y, z) * growth
                demand = named(demand, symbol, unit, gauge.name)
                yield Constraint(gauge.name, demand, gauge.limit, unit, gauge.where)
            if self.twist_unit == "deg":
                angle = named(twist(response, end), "φ", "deg", "twist", "sum of T l / (G J)")
                yield Constraint("twist", angle, self.twist, "deg", "between any two sections")
        for i, segment in enumerate(response.layout.segment_of):
            yield from self.twist_rate(i, response.torque[i], response.give[segment].torsion)
        if self.speed is not None:
            lowest = named(self.speed, "n_min", "rpm", "lowest critical speed allowed")
            speed = critical_speed(response)
            if growth is not None:  # a thrust softens the shaft as it amplifies its deflection
                speed = speed / growth**0.5
            speed = named(speed, "n_c", "rpm", "critical speed", "first bending eigenvalue")
            yield Constraint("critical_speed", lowest, speed, "rpm", "first bending mode")

    def twist_rate(self, stretch: int, torque: Load, compliance: Value) -> Iterator[Constraint]:
        if self.twist_unit == "deg/m" and torque:
            rate = named(torque.peak * compliance * 1000 * DEGREES, "φ", "deg/m", "twist", "T / GJ")
            yield Constraint("twist", rate, self.twist, "deg/m", self.between(stretch))


def twist(response: Response, end: int) -> Value:
    """The largest angle [deg] between any two sections."""
    angles = list({id(angle): angle for angle in response.twists(end)}.values())
    return (maximum(*angles) - minimum(*angles)) * DEGREES


def critical_speed(response: Response) -> Value:
    """In rpm. A global solver is given Rayleigh's bound, which every passing design meets."""
    whirl, guide = response.structure.whirl, response.guide
    assert whirl is not None
    if guide is response:
        return whirl.speed(response.give, response.masses)
    return whirl.rayleigh(whirl.inertia(guide.give, guide.masses), response.give, response.masses)
