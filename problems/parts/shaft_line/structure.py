"""A shaft line as a structure: its loads at their nodes, and its response at any size."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from problems.checks.cross_section import Forces
from problems.inputs.loads import GRAVITY, NO_LOAD, Load
from problems.inputs.material import Material
from problems.inputs.notes import Notes
from problems.mechanics.beams.peaks import summits
from problems.mechanics.beams.stepped import (
    Compliance,
    Curve,
    Piece,
    continuous,
    deflected,
    hinged,
    reaction,
    value_at,
)
from problems.mechanics.beams.whirl import Whirl
from problems.mechanics.sections import Section
from problems.mechanics.sections.elliptic import Tube
from problems.mechanics.sections.shear import tube_shear_factor
from problems.parts.shaft_line.element_loads import Action
from problems.parts.shaft_line.load_sharing import Carrier
from problems.parts.shaft_line.spec import LineSpec
from solvers.expressions.algebra import ABSENT, Value
from solvers.expressions.tracing import Traced

Y, Z, MEAN, AMPLITUDE = 0, 1, 0, 1
PARTS = [(plane, part) for plane in (Y, Z) for part in (MEAN, AMPLITUDE)]


class OutOfBalance(ArithmeticError):
    """The reactions found do not balance the loads, so nothing that follows can be trusted."""


class Bar(NamedTuple):
    """How a segment gives, and its mass [kg/mm] where the density is known."""

    give: Compliance
    mass: Value


class Structure:
    """What does not depend on the sizes. `materials` are by segment."""

    def __init__(self, spec: LineSpec, materials: Sequence[Material], notes: Notes) -> None:
        self.layout = layout = spec.layout()
        self.materials, self.actions = materials, spec.actions()
        self.applied = [Action()] * len(layout.x)
        self.discs: dict[int, float] = {}
        self.spreads: list[tuple[range, Action]] = []
        """The stretches under each spread load, and its total."""
        for element, action in zip(spec.elements, self.actions, strict=True):
            node = layout.node(element.at)
            if element.kind == "spread":
                self.spreads.append((range(node, layout.node(element.to)), action))
                continue
            self.applied[node] = self.applied[node].plus(action)
            if element.mass and node not in layout.supports:
                self.discs[node] = self.discs.get(node, 0.0) + element.mass
        self.forces = _by_part([(a.y, a.z) for a in self.applied])
        self.couples = _by_part([(a.couple_y, a.couple_z) for a in self.applied])
        self.spread = _by_part([self._spread_on(i) for i in range(len(layout.lengths))])
        self.hinged = {key: self.diagram(key) for key in PARTS}
        self.torque, self.axial = (
            Carrier(
                layout,
                [getattr(action, kind) for action in self.applied],
                [layout.node(bearing.at) for bearing in spec.holders(kind)],
            )
            for kind in ("torque", "axial")
        )
        cyclic = any(load.cyclic for action in self.actions for load in action)
        self.signs: tuple[Value, ...] = (1.0, -1.0) if cyclic else (ABSENT,)
        """What multiplies the amplitudes at each end of the cycle."""
        self._settle(spec, notes)

    def _spread_on(self, stretch: int) -> tuple[Load, Load]:
        """In N/mm against y and against z, as a weight is."""
        y = z = NO_LOAD
        for run, total in self.spreads:
            if stretch in run:
                y, z = (
                    y + total.y / -self.layout.extent(run),
                    z + total.z / -self.layout.extent(run),
                )
        return y, z

    def diagram(self, key: tuple[int, int], weights: Sequence[Value] = ()) -> list[Piece]:
        """One of the PARTS, hinged over each inner bearing. `weights` [N/mm] are by segment."""
        return hinged(self.layout, self.forces[key], weights, self.couples[key], self.spread[key])

    def knows(self, *keys: str) -> bool:
        return all(material.has(*keys) for material in self.materials)

    def need(self, key: str, purpose: str) -> None:
        for material in self.materials:
            material.need(key, purpose)

    def _settle(self, spec: LineSpec, notes: Notes) -> None:
        """Which effects count, and the properties that they call for."""
        self.heavy = spec.self_weight or (spec.self_weight is None and self.knows("density"))
        if self.heavy:
            self.need("density", "self_weight")
        self.sags, self.stands = self.heavy and not spec.vertical, self.heavy and spec.vertical
        """Whether its own weight acts across it, or along it."""
        self.massive = self.knows("density")
        if spec.self_weight is None:
            state = "included" if self.heavy else "left out: no density is given"
            notes.assume(f"The shaft's own weight is {state}.")
        if spec.limits.critical_speed is not None and spec.self_weight is None:
            self.need("density", "limits.critical_speed (unless self_weight = false)")

        stiff, redundant = spec.bending_limits(), not self.layout.determinate
        mixed = any(material is not self.materials[0] for material in self.materials)
        if stiff or (mixed and (redundant or self.axial.shared)):
            self.need("E", stiff[0] if stiff else "sharing load among the bearings")
        if spec.limits.twist is not None:
            self.need("G", "limits.twist")
        elif mixed and self.torque.shared:
            self.need("G", "sharing torque among the bearings")
        self.shears = spec.shear_deflection and self.knows("E", "G", "poisson")
        if spec.shear_deflection and (stiff or (redundant and spec.given("shear_deflection"))):
            for key in ("E", "G"):
                self.need(key, "shear deflection (unless shear_deflection = false)")
        if self.shears and not spec.given("shear_deflection"):
            notes.assume("Deflection includes shear, with Cowper's factor.")
        elif spec.shear_deflection and not self.shears and (redundant or self.knows("E")):
            notes.assume("Shear deflection is left out: it needs the material's E and G.")

    def bar(self, segment: int, section: Section) -> Bar:
        # A modulus that is not known is one that cancels out.
        figures = self.materials[segment].properties
        modulus, rigidity, shear = figures.get("E", 1.0), figures.get("G", 1.0), ABSENT
        if self.shears:
            hollow = section.bore / section.diameter if isinstance(section, Tube) else 0.0
            shear = 1 / (tube_shear_factor(figures["poisson"], hollow) * rigidity * section.area)
        gives = (
            1 / (modulus * section.second_moment),
            shear,
            1 / (rigidity * section.torsion_constant),
            1 / (modulus * section.area),
        )
        mass = figures["density"] * section.weighed_area if self.massive else ABSENT
        return Bar(Compliance(*map(_untraced, gives)), _untraced(mass))

    @cached_property
    def whirl(self) -> Whirl | None:
        """None where no mass is free to move."""
        return Whirl(self.layout, self.discs, self.massive) if self.massive or self.discs else None


def _by_part(loads: Sequence[tuple[Load, Load]]) -> dict[tuple[int, int], list[Value]]:
    return {
        (plane, part): [(pair[plane].mean, pair[plane].amplitude)[part] for pair in loads]
        for plane, part in PARTS
    }


def _untraced(value: Value) -> Value:
    """A sheet shows what the beam equations give; their every step would run to pages."""
    return float(value) if isinstance(value, Traced) else value


class Response:
    """The shaft at one size, or at arrays or Pyomo expressions of sizes.

    Peaks are looked for in numbers: those of the `guide` if there is one.
    """

    def __init__(
        self, structure: Structure, bars: Sequence[Bar], guide: Response | None = None
    ) -> None:
        self.structure, self.layout, self.guide = structure, structure.layout, guide or self
        self.give, self.masses = [bar.give for bar in bars], [bar.mass for bar in bars]
        diagrams = dict(structure.hinged)
        weights = [mass * GRAVITY for mass in self.masses] if structure.heavy else []
        if structure.sags:
            diagrams[Y, MEAN] = structure.diagram((Y, MEAN), weights)
        self.diagrams = {k: continuous(self.layout, d, self.give) for k, d in diagrams.items()}
        self.torque = structure.torque.carried([give.torsion for give in self.give])
        self.axial = structure.axial.carried([give.axial for give in self.give])
        if structure.stands:
            stretches = zip(self.layout.segment_of, self.layout.lengths, strict=True)
            own = structure.axial.stacked([weights[s] * length for s, length in stretches])
            self.axial = [a + b for a, b in zip(self.axial, own, strict=True)]

    def forces(self, stretch: int, x: Value, where: str = "") -> Forces:
        """On the section `x` [mm] into a stretch."""
        pieces = [self.diagrams[key][stretch] for key in PARTS]
        moments, shears = [p.moment_at(x) for p in pieces], [p.shear_at(x) for p in pieces]
        return Forces(
            where,
            axial=self.axial[stretch],
            moment=Load(*moments[:2]),
            side_moment=Load(*moments[2:]),
            torque=self.torque[stretch],
            shear=Load(*shears[:2]),
            side_shear=Load(*shears[2:]),
        )

    def pieces(self, plane: int, sign: Value) -> list[Piece]:
        """One plane's diagram at one end of the cycle."""
        mean, swing = self.diagrams[plane, MEAN], self.diagrams[plane, AMPLITUDE]
        if sign is ABSENT:
            return mean
        return [
            Piece(a.moment + b.moment * sign, a.shear + b.shear * sign, a.weight + b.weight * sign)
            for a, b in zip(mean, swing, strict=True)
        ]

    @cached_property
    def curves(self) -> list[list[Curve]]:
        """For each end of the cycle, the two planes."""
        return [
            [deflected(self.layout, self.pieces(plane, sign), self.give) for plane in (Y, Z)]
            for sign in self.structure.signs
        ]

    def deflection(self, end: int, stretch: int, x: Value) -> list[Value]:
        return [value_at(curve.polynomials[stretch], x) for curve in self.curves[end]]

    def rotation(self, end: int, node: int) -> list[Value]:
        return [curve.rotations[node] for curve in self.curves[end]]

    @cached_property
    def moment_peaks(self) -> list[list[Value]]:
        """For each end of the cycle, how far into each stretch the moment is largest."""
        found = []
        for sign in self.structure.signs:
            y, z = (
                [(p.moment, p.shear, -p.weight / 2) for p in self.pieces(plane, sign)]
                for plane in (Y, Z)
            )
            found.append(summits(list(zip(y, z, strict=True)), self.layout.lengths))
        return found

    @cached_property
    def deflection_peaks(self) -> list[list[Value]]:
        return [
            summits(list(zip(y.polynomials, z.polynomials, strict=True)), self.layout.lengths)
            for y, z in self.curves
        ]

    def twists(self, end: int) -> list[Value]:
        """Each node's angle [rad] from the left end."""
        layout, sign = self.layout, self.structure.signs[end]
        turns = (
            (torque.mean + torque.amplitude * sign) * length * self.give[segment].torsion
            if torque
            else ABSENT
            for torque, length, segment in zip(
                self.torque, layout.lengths, layout.segment_of, strict=True
            )
        )
        return list(accumulate(turns, lambda a, b: a if b is ABSENT else a + b, initial=ABSENT))

    def reaction(self, plane: int, node: int) -> Load:
        keys, forces = [(plane, MEAN), (plane, AMPLITUDE)], self.structure.forces
        return Load(*(reaction(self.layout, self.diagrams[k], forces[k][node], node) for k in keys))

    def verify(self) -> None:
        """Sum forces and moments over the whole shaft, apart from the diagrams. For floats."""
        layout, x = self.layout, self.layout.x
        for key, pieces in self.diagrams.items():
            applied = self.structure.forces[key]
            forces = list(zip(applied, x, strict=True))
            forces += [(reaction(layout, pieces, applied[n], n), x[n]) for n in layout.supports]
            if key == (Y, MEAN) and self.structure.sags:
                for mass, own in zip(self.masses, layout.segments, strict=True):
                    middle = (x[own.start] + x[own.stop]) / 2
                    forces.append((-mass * GRAVITY * layout.extent(own), middle))
            for run, total in self.structure.spreads:
                force = (total[key[0]].mean, total[key[0]].amplitude)[key[1]]
                forces.append((force, (x[run.start] + x[run.stop]) / 2))
            couples = self.structure.couples[key]
            scale = sum(abs(force) for force, _ in forces) + sum(map(abs, couples)) / layout.length
            moment = (sum(force * place for force, place in forces) - sum(couples)) / layout.length
            if math.hypot(sum(force for force, _ in forces), moment) > 1e-8 * scale:
                raise OutOfBalance
