"""A cantilevered arm, built into a wall and loaded at its tip."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping

from pydantic import Field

from problems.checks.cross_section import Forces
from problems.checks.proportions import ShapeLimits
from problems.checks.stiffness import DEFLECTION, SLOPE, TWIST, Response, shear_deflection_field
from problems.inputs.dimensions import Sizes
from problems.inputs.faults import Fault
from problems.inputs.fields import DISTANCE, FLAG, LENGTH, measure
from problems.inputs.loads import FORCE, GRAVITY, NO_LOAD, Load, TorqueLoads
from problems.inputs.notes import Notes
from problems.inputs.shape import RectangleSize
from problems.mechanics.beams import cantilever
from problems.mechanics.sections import Section
from problems.members.model import MemberModel
from problems.members.spec import Member
from problems.part import Stock
from solvers.expressions.algebra import ABSENT, Value, each, holds, maximum, present
from solvers.expressions.tracing import named
from solvers.problem import Point

LIGHT = 0.02
"""The share of the loads' moment below which that of the arm's own weight goes unmentioned."""


class BracketLoads(TorqueLoads):
    """The loads at the tip. Any may be a cycle."""

    force: Load = FORCE.field("Force in the plane of the depth", NO_LOAD)
    angle: Value = measure("angle", least=-360, most=360).field(
        "Of the force from the arm's axis: 0 pulls along it, 90 deg (the default) is square to it"
    )
    offset: Value = measure("length").field("Distance of the force's point of action from the axis")
    side_force: Load = FORCE.field("Force in the plane of the width", NO_LOAD)
    drop: Value = DISTANCE.field("Height from which the force falls; 0 for a sudden load")

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        for key in () if self.force else self.given("angle", "offset"):
            yield Fault(f"loads.{key}", "there is no `force` for it to act on", "Add `force`")
        if (
            self.drop is not None
            and holds(self.drop > 0)
            and (len(self.listed()) > 1 or not self.force)
        ):
            reason = "a falling load beside a side force or torque has no sound method"
            yield Fault("loads.drop", reason, "Keep only `force`")


class BracketLimits(ShapeLimits):
    """Limits on stiffness and proportions."""

    deflection: Value = DEFLECTION.field('Across the arm: a length, or such as "L/360"')
    slope: Value = SLOPE.field("Largest slope of the arm")
    twist: Value = TWIST.field("An angle over `length`, or an angle per length")


class Bracket(Member):
    """A cantilevered arm, built into a wall and loaded at its tip."""

    length: Value = LENGTH.field("Reach from the wall to the load", ...)
    braced: bool = FLAG.field("Whether it is held against lateral-torsional buckling", False)
    shear_deflection: bool = shear_deflection_field()
    size: RectangleSize = Field(default_factory=RectangleSize)
    loads: BracketLoads = Field(default_factory=BracketLoads)
    limits: BracketLimits = Field(default_factory=BracketLimits)

    def model(self, stock: Stock, choice: Mapping[str, str], sizes: Sizes) -> BracketModel:
        return BracketModel(self, stock, choice, sizes)


def _sine(degrees: float) -> float:
    """Exactly zero on the axis, where rounding would otherwise leave a stray load."""
    return 0.0 if degrees % 180 == 0 else math.sin(math.radians(degrees))


class BracketModel(MemberModel):
    def __init__(
        self, spec: Bracket, stock: Stock, choice: Mapping[str, str], sizes: Sizes
    ) -> None:
        loads, length = spec.loads, named(spec.length, "L", "mm", "length")
        self.force = force = loads.peaked(loads.force, "F", "N", "force at the tip")
        self.side = loads.peaked(loads.side_force, "Fs", "N", "side force at the tip")
        across, along = force, NO_LOAD
        if loads.angle is not None:
            across = force * named(
                present(each(_sine, loads.angle)), "sinβ", "", "sine of the angle"
            )
            along = force * named(present(each(_sine, 90 - loads.angle)), "cosβ", "", "its cosine")
        self.across, along = (
            across.named("V", "N", "shear force"),
            along.named("N", "N", "axial force"),
        )
        offset = named(present(loads.offset), "e", "mm", "offset of the force")
        self.couple = (along * offset).named("Mt", "N*mm", "moment at the tip")
        wall = Forces(
            "wall",
            axial=along,
            moment=(self.across * length + self.couple).named("M", "N*mm", "moment at the wall"),
            side_moment=(self.side * length).named("Ms", "N*mm", "side moment at the wall"),
            torque=loads.peak_torque(),
            shear=self.across,
            side_shear=self.side,
        )
        self.places = [wall]
        if self.couple:  # it may oppose the force's own moment, and so be largest at the tip
            self.roving = True  # under other loads the tip may go unchecked
            self.places.append(wall._replace(where="tip", moment=self.couple, side_moment=NO_LOAD))
        super().__init__(spec, stock, choice, sizes, wall, ends="fixed-free")

        self.notes.assume(
            "The wall is rigid; its fixings and the arm's own weight are not checked."
        )
        if force and loads.angle is None:
            self.notes.assume("The force is square to the arm.")
        if self.side and offset is not ABSENT:
            self.notes.warn(
                "The side force acts on the axis. If it is offset too, add its `torque`."
            )

    def movements(self) -> tuple[str, ...]:
        return ("deflection", "slope") if self.across or self.couple or self.side else ()

    def review(self, size: Point, notes: Notes) -> None:
        super().review(size, notes)
        if not self.material.has("density"):
            return
        weight = self.material.properties["density"] * GRAVITY * self.section(size).area
        wall = self.places[0]
        carried = wall.moment.peak + wall.side_moment.peak + wall.torque.peak
        if carried is not ABSENT and holds(weight * self.length**2 / 2 > LIGHT * carried):
            notes.warn(
                f"The arm's own weight is left out, but adds over {100 * LIGHT:g} % to its moment. "
                'Add half of it to the force, or use a beam with supports = "cantilever".'
            )

    def respond(self, section: Section, size: Point, wanted: Collection[str]) -> Response:
        places, deflection, slope = self.places, (ABSENT, ABSENT), (ABSENT, ABSENT)
        if wanted:
            main = self._bend(self.across, self.couple, section, side=False)
            side = self._bend(self.side, NO_LOAD, section, side=True)
            deflection, slope = zip(main, side, strict=True)
        if self.drop is not None:
            impact = self.impact_factor(self._travel(section) if self.falls else None)
            places = [forces.times(impact) for forces in places]
            deflection = (deflection[0] * impact, deflection[1] * impact)
            slope = (slope[0] * impact, slope[1] * impact)
        return Response(places, deflection, slope)

    def _bend(self, force: Load, couple: Load, section: Section, side: bool) -> tuple[Value, Value]:
        """The largest deflection [mm] and slope [rad] under a tip force and a tip couple."""
        if not (force or couple):
            return ABSENT, ABSENT
        length, give = self.length, self.stiffness.shear_give(section, side)
        deflection = cantilever.tip_deflection(force, couple, length, give).peak
        slope = cantilever.tip_slope(force, couple, length).peak
        if force and couple:
            # Both are multiples of one load. Where they oppose, the arm bends back on itself:
            # its slope peaks where the moment passes zero, and its deflection farther out.
            shear, moment = (_part(load) for load in (force, force * length + couple))
            turn = moment / shear
            if holds((turn > 0) & (turn < length)):
                slope = maximum(slope, cantilever.slope_at_turn(force.peak, turn))
            if holds(turn < length):
                x = cantilever.crest_place(turn, length, give)
                x = named(x, "x", "mm", "place of the largest deflection against the couple")
                deflection = maximum(
                    deflection, cantilever.deflection_at(x, force.peak, turn, give)
                )
        second_moment = section.side_second_moment if side else section.second_moment
        stiffness = self.stiffness.modulus * second_moment
        return deflection / stiffness, slope / stiffness

    def _travel(self, section: Section) -> Value:
        """How far the force moves along its own line: twice the strain energy over the force."""
        length, wall = self.length, self.places[0]
        root, tip, axial = wall.moment.mean, self.couple.mean, wall.axial.mean
        energy = cantilever.energy_per_length(root, tip, axial, section.second_moment, section.area)
        return energy * length / (self.stiffness.modulus * self.force.peak)


def _part(load: Load) -> Value:
    return load.amplitude if load.cyclic else load.mean


PART = Bracket
