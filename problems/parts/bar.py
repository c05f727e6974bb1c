"""A straight bar of any shape: a tie, a strut, a link, or any section whose forces are known."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from pydantic import Field

from problems.checks.buckling import ENDS
from problems.checks.cross_section import Forces
from problems.checks.proportions import ShapeLimits
from problems.checks.stiffness import DEFLECTION, TWIST, Response
from problems.inputs.dimensions import Sizes, Tie, length_at, tie_faults, tied_length
from problems.inputs.faults import Fault
from problems.inputs.fields import DISTANCE, FLAG, LENGTH
from problems.inputs.loads import MOMENT, NO_LOAD, Load
from problems.inputs.shape import AnySize
from problems.mechanics.sections import Section
from problems.members.model import MemberModel
from problems.members.spec import Member
from problems.part import Stock
from problems.parts.shaft import ShaftLoads
from solvers.expressions.algebra import ABSENT, Value, holds, present
from solvers.expressions.tracing import named
from solvers.problem import Point

_ECCENTRICITIES = ("eccentricity", "side_eccentricity")


class BarLoads(ShaftLoads):
    """The loads at the section. Any may be a cycle."""

    side_moment: Load = MOMENT.field("Bending moment in the plane of the width", NO_LOAD)
    eccentricity: Value = tied_length().field("Of the axial load, towards the base; may be tied")
    side_eccentricity: Value = tied_length().field("Of the axial load, sideways; may be tied")
    drop: Value = DISTANCE.field("Height from which the axial load falls; 0 for a sudden load")

    def forces(self) -> Forces:
        side = self.peaked(self.side_moment, "Ms", "N*mm", "side bending moment")
        return super().forces()._replace(side_moment=side)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        for key in () if self.axial else self.given(*_ECCENTRICITIES):
            yield Fault(f"loads.{key}", "there is no axial load for it to move", "Add `axial`")
        if (
            self.drop is not None
            and holds(self.drop > 0)
            and (len(self.listed()) > 1 or not self.axial)
        ):
            fix = (
                "Keep only `axial`, or use a bracket or beam for a load that falls across the part"
            )
            yield Fault("loads.drop", "a load can fall on a bar only along its axis", fix)


class BarLimits(ShapeLimits):
    """Limits on stiffness and proportions."""

    twist: Value = TWIST.field("An angle over `length`, or an angle per length")
    deflection: Value = DEFLECTION.field("Change of length under the axial load")


class Bar(Member):
    """A straight bar of any shape: a tie, a strut, a link, or a section whose forces are known."""

    length: Value = LENGTH.field("For mass, stiffness, impact and buckling")
    braced: bool = FLAG.field("Whether it is held against lateral-torsional buckling", False)
    ends: str = ENDS.field("How its ends are held against buckling", "pinned-pinned")
    size: AnySize = Field(default_factory=AnySize)
    loads: BarLoads = Field(default_factory=BarLoads)
    limits: BarLimits = Field(default_factory=BarLimits)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        loads = self.loads
        for key in _ECCENTRICITIES:
            yield from tie_faults(f"loads.{key}", getattr(loads, key), self.reported())
        if loads.drop is not None and self.length is None and holds(loads.drop > 0):
            yield Fault(
                "length", "a falling load needs the length", 'Add it, such as length = "1 m"'
            )
        bent = loads.moment or loads.side_moment or loads.shear or loads.given(*_ECCENTRICITIES)
        if self.limits.deflection is not None and bent:
            reason = "a bar has no supports, so its deflection in bending is unknown"
            yield Fault("limits.deflection", reason, "Use a beam or a bracket")

    def model(self, stock: Stock, choice: Mapping[str, str], sizes: Sizes) -> BarModel:
        return BarModel(self, stock, choice, sizes)


class BarModel(MemberModel):
    def __init__(self, spec: Bar, stock: Stock, choice: Mapping[str, str], sizes: Sizes) -> None:
        self.given = spec.loads.forces()
        arms = (getattr(spec.loads, key) for key in _ECCENTRICITIES)
        self.arms = [arm if isinstance(arm, Tie) else present(arm) for arm in arms]
        loading = self._moved(*(ABSENT if arm is ABSENT else 1.0 for arm in self.arms))
        super().__init__(spec, stock, choice, sizes, loading, ends=spec.ends)
        pairs = zip(self.arms, (self.given.moment, self.given.side_moment), strict=True)
        self.dips = any(isinstance(arm, Tie) and moment for arm, moment in pairs)

    def movements(self) -> tuple[str, ...]:
        loading = self.loading
        bent = loading.moment or loading.side_moment or loading.shear
        return ("deflection",) if loading.axial and not bent else ()

    def _moved(self, arm: Value, side_arm: Value) -> Forces:
        """The forces with the axial load moved off the centroid."""
        given = self.given
        if arm is side_arm is ABSENT:
            return given
        return given._replace(
            moment=(given.moment + given.axial * arm).named(
                "Me", "N*mm", "moment with eccentricity"
            ),
            side_moment=(given.side_moment + given.axial * side_arm).named(
                "Mse", "N*mm", "side moment"
            ),
        )

    def respond(self, section: Section, size: Point, wanted: Collection[str]) -> Response:
        arm, side_arm = (
            named(length_at(arm, size), symbol, "mm", "eccentricity")
            for arm, symbol in zip(self.arms, ("e", "es"), strict=True)
        )
        forces, stretch = self._moved(arm, side_arm), ABSENT
        if self.falls or wanted:
            give = 1 / section.area + arm**2 / section.second_moment
            give = give + side_arm**2 / section.side_second_moment
            stretch = forces.axial.peak * self.length * give / self.stiffness.modulus
        if self.drop is not None:
            impact = self.impact_factor(stretch)
            forces, stretch = forces.times(impact), stretch * impact
        return Response([forces], (stretch, ABSENT))


PART = Bar
