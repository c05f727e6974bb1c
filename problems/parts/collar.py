"""A thrust collar, made in one piece with its shaft."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from pydantic import Field

from problems.checks.failure_theory import THEORY
from problems.checks.fatigue import FatigueTable
from problems.checks.guards import Guards, is_solved
from problems.checks.strength import (
    NO_LIMIT,
    design_strength,
    fatigue_check,
    joint_limits,
    warn_if_above_strength,
)
from problems.inputs.dimensions import DIMENSION, FREE, Dimension, Sizes
from problems.inputs.faults import Fault
from problems.inputs.fields import FACTOR, LENGTH, POSITIVE, STRESS, Table
from problems.inputs.loads import FORCE, NO_LOAD, Load, Loads
from problems.inputs.notes import Notes
from problems.mechanics.collars import ring_area, root_area, root_lever
from problems.mechanics.stress import FibreStress
from problems.part import Assessment, Figure, Model, Part, Stock
from solvers.expressions.algebra import Value, holds, positive
from solvers.expressions.tracing import named
from solvers.problem import Constraint, Point

SOURCE = "Khurmi and Gupta, ch. 4"
LEAST_RING = 0.02
"""Of the shaft's diameter: a narrower face is lost to the fillet and the mating chamfer."""
UNCHECKED = {
    "crushing": "Crushing is not checked: give allowable.bearing.",
    "shear": "Shear is not checked: give allowable.shear.",
    "strength": "Bending at the root is not checked, and can be several times the shear: see "
    "root_bending in the details. Give allowable.stress, or a material and safety_factor.",
}


class CollarSize(Table):
    """A dimension that is left out is solved for."""

    diameter: Dimension = DIMENSION.field("Outside diameter", FREE)
    thickness: Dimension = DIMENSION.field("Length along the shaft", FREE)


class CollarLoads(Loads):
    """The thrust may be a cycle. One that reverses bears on each face in turn."""

    axial: Load = FORCE.field("Thrust along the shaft", NO_LOAD)


class CollarAllowable(Table):
    """Working stresses, used as they are."""

    bearing: Value = STRESS.field("Pressure on the face")
    shear: Value = STRESS.field("Mean shear stress at the root")
    stress: Value = STRESS.field("Bending at the root; with no `shear`, that too, by `theory`")


class CollarLimits(Table):
    """What keeps a solved collar from becoming a fin or a burr."""

    overhang: Value = POSITIVE.field("Largest width of the ring over its thickness (3)", 3.0)
    ring_width: Value = LENGTH.field("Least that it stands out from the shaft (0.02 diameters)")


class Collar(Part):
    """A thrust collar, made in one piece with its shaft."""

    theory_checks = ("shear", "strength")

    shaft_diameter: Value = LENGTH.field("Diameter of the shaft", ...)
    theory: str = THEORY.field("Relates shear to tensile strength; left out, von-mises")
    root_factor: Value = FACTOR.field("Notch factor at the root, in fatigue or if brittle (3)", 3.0)
    size: CollarSize = Field(default_factory=CollarSize)
    loads: CollarLoads = Field(default_factory=CollarLoads)
    allowable: CollarAllowable = Field(default_factory=CollarAllowable)
    limits: CollarLimits = Field(default_factory=CollarLimits)
    fatigue: FatigueTable | None = None

    def dimensions(self) -> dict[str, Dimension]:
        return dict(self.size)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.fatigue is not None:
            yield from self.fatigue.faults()
        if not self.allowable.model_fields_set and self.safety_factor is None:
            yield NO_LIMIT

    def model(self, stock: Stock, choice: Mapping[str, str], sizes: Sizes) -> CollarModel:
        return CollarModel(self, stock, sizes)


class CollarModel(Model):
    spec: Collar

    def __init__(self, spec: Collar, stock: Stock, sizes: Sizes) -> None:
        super().__init__(spec, stock, sizes)
        material, notes, allowable = self.material, self.notes, spec.allowable
        self.force = spec.loads.peaked(spec.loads.axial, "F", "N", "thrust")
        self.shaft = named(spec.shaft_diameter, "d_s", "mm", "shaft diameter")
        self.notch = named(spec.root_factor, "Kf", "", "notch factor at the root")
        strength = design_strength(spec, material, bool(allowable.model_fields_set), notes)
        shear, crushing, bending = joint_limits(allowable, strength, spec.theory, material, notes)
        self.limits = {"crushing": crushing, "shear": shear, "strength": bending}
        warn_if_above_strength(allowable, material, notes)
        self.fatigue = fatigue_check(spec.fatigue, spec, material, notes)
        if self.fatigue is not None:
            self.fatigue.warn_of_idle_keys(axial=False, shear=True, notch=True)
        notched = self.fatigue is not None or material.brittle
        if notched and not spec.given("root_factor"):
            notes.assume("root_factor is 3, as for a sharp fillet.")
        elif spec.given("root_factor") and not notched:
            notes.warn("root_factor has no effect: it needs fatigue or a brittle material.")
        notes.assume("The collar is one piece with its shaft, and its whole face bears evenly.")
        for name in (name for name, limit in self.limits.items() if limit is None):
            notes.warn(UNCHECKED[name])
        if allowable.bearing is None and strength is not None:
            notes.warn(
                "The face is held only to the collar's own strength. Give allowable.bearing if it "
                "slides, or bears on something softer."
            )
        thrust_stress = self.force.peak / (math.pi * spec.shaft_diameter**2 / 4)
        if bending is not None and holds(thrust_stress > bending):
            notes.warn("The thrust overloads the shaft itself, which is not among the checks.")
        widens = is_solved(sizes, "diameter")
        rules = {
            "overhang": (widens or is_solved(sizes, "thickness"), "3"),
            "ring_width": (widens, f"{LEAST_RING:g} of the shaft's diameter"),
        }
        self.guards = Guards(rules, spec.limits, notes)

    def _ring(self, size: Point) -> Value:
        return named(positive(size["diameter"] - self.shaft) / 2, "w", "mm", "width of the ring")

    def _stresses(self, size: Point) -> dict[str, Load]:
        ring, thickness = self._ring(size), size["thickness"]
        face = named(ring_area(self.shaft, ring), "A", "mm^2", "area that bears")
        root = named(root_area(self.shaft, thickness), "A_s", "mm^2", "area in shear")
        lever = named(root_lever(self.shaft, ring), "e", "mm", "lever of the pressure")
        bending = self.force * lever / (root * thickness / 6)
        return {
            "crushing": (self.force / face).named("p", "MPa", "bearing pressure", SOURCE),
            "shear": (self.force / root).named("τ", "MPa", "mean shear stress", SOURCE),
            "strength": bending.named("σ", "MPa", "bending stress at the root"),
        }

    def assess(self, size: Point) -> Assessment:
        stresses, found = self._stresses(size), []
        for name, limit in self.limits.items():
            if limit is not None:
                demand, where = stresses[name].peak, "ring" if name == "crushing" else "root"
                if self.material.brittle and where == "root":
                    demand = self.notch * demand
                found.append(Constraint(name, demand, limit, "MPa", where))
        if self.fatigue is not None:
            bending, shear, notch = stresses["strength"], stresses["shear"], self.notch
            on_mean = notch if self.fatigue.table.notch_on_mean else 1.0
            mean = FibreStress(abs(bending.mean) * on_mean, abs(shear.mean) * on_mean)
            swing = FibreStress(abs(bending.amplitude) * notch, abs(shear.amplitude) * notch)
            found.append(self.fatigue.check(mean, swing, self.fatigue.limit(self.shaft), "root"))
        diameter, reason = size["diameter"], "a collar must be larger than its shaft"
        found.append(
            Constraint("size.diameter", self.shaft + 1e-4, diameter, "mm", reason, "geometry")
        )
        found += self.guards.guarded(self._rules(size)) + self.stock.rules(diameter, flat=False)
        volume = ring_area(self.shaft, self._ring(size)) * size["thickness"]
        return Assessment(found, [(self.material, volume)])

    def _rules(self, size: Point) -> list[Constraint]:
        limits, ring = self.spec.limits, self._ring(size)
        least = LEAST_RING * self.shaft if limits.ring_width is None else limits.ring_width
        ratio = ring / size["thickness"]
        return [
            Constraint("overhang", ratio, limits.overhang, "", "ring / thickness", "proportion"),
            Constraint("ring_width", least, ring, "mm", "narrowest ring", "proportion"),
        ]

    def proportions(self, size: Point) -> list[Constraint]:
        return self.guards.reported(self._rules(size))

    def figures(self, size: Point) -> list[Figure]:
        bending = Figure("root_bending", self._stresses(size)["strength"].peak, "stress")
        return [Figure("ring_width", self._ring(size), "length"), bending]

    def review(self, size: Point, notes: Notes) -> None:
        self.stock.review(size["diameter"], False, notes)
        self.guards.review(self._rules(size), notes)
        if self.fatigue is not None:
            self.fatigue.review(self.shaft, notes)


PART = Collar
