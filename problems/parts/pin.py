"""A round pin in single or double shear, as in a clevis or knuckle joint."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from pydantic import Field

from problems.checks.failure_theory import THEORY
from problems.checks.fatigue import FatigueTable
from problems.checks.strength import (
    NO_LIMIT,
    design_strength,
    fatigue_check,
    joint_limits,
    warn_if_above_strength,
)
from problems.inputs.dimensions import (
    DIMENSION,
    FREE,
    Dimension,
    Sizes,
    length_at,
    tie_faults,
    tied_length,
)
from problems.inputs.faults import Fault
from problems.inputs.fields import DISTANCE, STRESS, Table, count
from problems.inputs.loads import FORCE, NO_LOAD, Load, Loads
from problems.inputs.notes import Notes
from problems.mechanics.joints import (
    bearing_pressure,
    clevis_lever,
    mean_shear,
    stud_bearing_length,
    stud_lever,
)
from problems.mechanics.sections import SHAPES
from problems.mechanics.stress import FibreStress
from problems.part import Assessment, Figure, Model, Part, Stock
from solvers.expressions.algebra import ABSENT, Value, each, holds, present
from solvers.expressions.tracing import named
from solvers.problem import Constraint, Point

SOURCE = "Khurmi and Gupta, ch. 12"


class PinSize(Table):
    """A dimension that is left out is solved for."""

    diameter: Dimension = DIMENSION.field("Diameter", FREE)
    length: Dimension = DIMENSION.field("Length that bears in the eye", FREE)


class PinLoads(Loads):
    """The load across the pin. It may be a cycle."""

    force: Load = FORCE.field("Force across the pin", NO_LOAD)


class PinAllowable(Table):
    """Working stresses, used as they are."""

    shear: Value = STRESS.field("Mean shear stress")
    bearing: Value = STRESS.field("Pressure on diameter x length")
    stress: Value = STRESS.field("Bending stress; with no `shear`, it limits that too, by `theory`")


class Pin(Part):
    """A round pin in single or double shear, as in a clevis or knuckle joint."""

    theory_checks = ("shear", "strength")

    theory: str = THEORY.field("Relates shear to tensile strength; left out, von-mises")
    shear_planes: Value = count(least=1, most=100).field("1 for single shear, 2 for double", 1)
    fork_thickness: Value = tied_length(above=0).field(
        "Of each cheek; left out, half the `length`, or all of it in single shear. May be tied"
    )
    gap: Value = DISTANCE.field("Clearance between the eye and each cheek (0)")
    size: PinSize = Field(default_factory=PinSize)
    loads: PinLoads = Field(default_factory=PinLoads)
    allowable: PinAllowable = Field(default_factory=PinAllowable)
    fatigue: FatigueTable | None = None

    def dimensions(self) -> dict[str, Dimension]:
        size = self.size
        tie = size.diameter.tie
        needed = self.safety_factor is not None or self.allowable.bearing is not None
        if needed or size.given("length") or (tie and tie.dimension == "length"):
            return {"diameter": size.diameter, "length": size.length}
        return {"diameter": size.diameter}

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.safety_factor is None and not self.allowable.model_fields_set:
            yield NO_LIMIT
        yield from tie_faults("fork_thickness", self.fork_thickness, self.dimensions())
        if self.fatigue is not None:
            yield from self.fatigue.faults()

    def model(self, stock: Stock, choice: Mapping[str, str], sizes: Sizes) -> PinModel:
        return PinModel(self, stock, sizes)


class PinModel(Model):
    spec: Pin

    def __init__(self, spec: Pin, stock: Stock, sizes: Sizes) -> None:
        super().__init__(spec, stock, sizes)
        material, notes, allowable = self.material, self.notes, spec.allowable
        self.weighable = "length" in sizes.dimensions
        self.force = spec.loads.peaked(spec.loads.force, "F", "N", "force")
        self.planes = named(spec.shear_planes, "i", "", "shear planes")
        self.single = holds(spec.shear_planes == 1)
        self.planes_per_cheek = 2 if holds(spec.shear_planes > 2) else 1
        self.cheek_count = each(lambda planes: round(planes) // 2 + 1, spec.shear_planes)
        self.bent_at = "face of the cheek" if self.single else "middle of the eye"
        self.gap = named(present(spec.gap), "g", "mm", "gap beside the eye")
        strength = design_strength(spec, material, bool(allowable.model_fields_set), notes)
        shear, crushing, bending = joint_limits(allowable, strength, spec.theory, material, notes)
        self.limits = {
            "shear": shear,
            "crushing": crushing,
            "strength": bending if self.weighable else None,
        }
        self.fatigue = fatigue_check(spec.fatigue, spec, material, notes)
        if self.fatigue is not None:
            self.fatigue.warn_of_idle_keys(axial=False, shear=True, notch=False)
        warn_if_above_strength(allowable, material, notes)
        if not spec.given("shear_planes"):
            notes.assume("The pin is in single shear.")
        notes.assume("The pin fits closely; the eye and fork around it are not checked.")
        for key in () if self.weighable else spec.given("fork_thickness", "gap"):
            notes.warn(f"{key} has no effect: it needs size.length.")
        if self.weighable and spec.fork_thickness is None:
            notes.assume("The fork bears on as much of the pin's length as the eye does.")
            if self.single:
                notes.warn(
                    "The cheek must hold the pin square, which presses it far harder than the eye. "
                    "Give fork_thickness to have that checked."
                )
        if self.weighable and spec.gap is None:
            notes.assume("There is no gap beside the eye.")
        reasons = {
            "shear": "Shear is not checked: give allowable.shear.",
            "crushing": "Crushing is not checked: give allowable.bearing.",
            "strength": "Bending is not checked: it needs a length and a limit on stress.",
        }
        for name, limit in self.limits.items():
            if limit is None:
                notes.warn(reasons[name])

    def cheeks(self, size: Point) -> tuple[Value, Value]:
        """The thickness [mm] of each cheek, and of all together."""
        given = length_at(self.spec.fork_thickness, size)
        cheek = named(size["length"] / self.planes if given is None else given, "tc", "mm", "cheek")
        return cheek, cheek * (self.planes if given is None else self.cheek_count)

    def grip(self, size: Point) -> Value:
        """The length [mm] of pin that lies in the joint."""
        return size["length"] + self.cheeks(size)[1] + self.planes * self.gap

    def _lever(self, size: Point) -> Value:
        """The greatest moment over the force [mm]."""
        if self.single:
            return stud_lever(size["length"], self.gap)
        return clevis_lever(size["length"], self.cheeks(size)[0], self.gap, self.planes)

    def _fork_bearing(self, size: Point) -> Value:
        """The length [mm] over which the whole force would give the fork's greatest pressure."""
        cheek = self.cheeks(size)[0]
        if self.single:
            return stud_bearing_length(cheek, self._lever(size))
        return cheek * self.planes / self.planes_per_cheek  # one between two eyes has two planes

    def assess(self, size: Point) -> Assessment:
        diameter = size["diameter"]
        section = SHAPES["round"](diameter=diameter)
        shear = mean_shear(self.force, section.area, self.planes).named(
            "τ", "MPa", "mean shear stress", SOURCE
        )
        stresses, bending = [("shear", shear, "")], NO_LOAD
        if self.weighable:
            lengths = {"eye": size["length"]}
            if self.spec.fork_thickness is not None:
                lengths["fork"] = self._fork_bearing(size)
            for where, length in lengths.items():
                pressure = bearing_pressure(self.force, diameter, length)
                stresses.append(
                    ("crushing", pressure.named("p", "MPa", "bearing pressure", SOURCE), where)
                )
            moment = (self.force * self._lever(size)).named("M", "N*mm", "bending moment", SOURCE)
            bending = (moment / section.modulus).named("σ", "MPa", "bending stress")
            stresses.append(("strength", bending, self.bent_at))
        found = [
            Constraint(name, stress.peak, self.limits[name], "MPa", where)
            for name, stress, where in stresses
            if self.limits[name] is not None
        ]
        if self.fatigue is not None:
            endurance = self.fatigue.limit(section.fatigue_diameter)
            cycles = [FibreStress(ABSENT, abs(part)) for part in (shear.mean, shear.amplitude)]
            found.append(self.fatigue.check(cycles[0], cycles[1], endurance, "shear plane"))
            if bending:
                cycles = [
                    FibreStress(abs(part), ABSENT) for part in (bending.mean, bending.amplitude)
                ]
                found.append(self.fatigue.check(cycles[0], cycles[1], endurance, self.bent_at))
        found += self.stock.rules(diameter, flat=False)
        length = self.grip(size) if self.weighable else 1.0
        return Assessment(found, [(self.material, section.area * length)])

    def figures(self, size: Point) -> list[Figure]:
        if not self.weighable:
            return []
        cheek = Figure("fork_thickness", self.cheeks(size)[0], "length")
        return [cheek, Figure("grip_length", self.grip(size), "length")]

    def review(self, size: Point, notes: Notes) -> None:
        self.stock.review(size["diameter"], False, notes)
        if self.fatigue is not None:
            self.fatigue.review(SHAPES["round"](diameter=size["diameter"]).fatigue_diameter, notes)


PART = Pin
