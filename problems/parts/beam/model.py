"""A beam at any size: each span and overhang has its own stresses, deflection and tipping."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from problems.checks.cross_section import Forces
from problems.checks.stiffness import Bay, Response
from problems.inputs.dimensions import Sizes
from problems.inputs.faults import Fault
from problems.inputs.loads import GRAVITY, Load
from problems.inputs.notes import Notes
from problems.mechanics.lateral_buckling import CANTILEVER, OVERHANG
from problems.mechanics.sections import Section
from problems.members.model import MemberModel
from problems.part import Figure, Part, Stock
from problems.parts.beam.arrangement import Arrangement
from problems.parts.beam.assumptions import note_beam
from problems.parts.beam.spec import BeamSpec
from problems.parts.beam.statics import Bending, Statics
from problems.parts.beam.stations import forces_in
from solvers.expressions.algebra import (
    ABSENT,
    Value,
    current,
    holds,
    is_symbolic,
    maximum,
    minimum,
    where,
)
from solvers.expressions.tracing import named
from solvers.problem import TOLERANCE, Constraint, Point

_IDLE = Forces("left end", moment=Load(0.0), shear=Load(0.0))


class Way(NamedTuple):
    """One way for the beam to bend. `seen` is the same in numbers, at the present size."""

    bending: Bending
    seen: Bending
    give: Value
    note: str


class BeamModel(MemberModel):
    spec: BeamSpec
    phasing = "All loads reach their `max` together, and their `min` together."
    roving = True

    def __init__(
        self, spec: BeamSpec, stock: Stock, choice: Mapping[str, str], sizes: Sizes
    ) -> None:
        loads, material = spec.loads, stock.material
        some = Load(1.0)
        if isinstance(spec.supports, list):
            self.restraint = (
                "Each support holds the beam sideways and stops it twisting, and nothing braces it "
                "between them; the loads act through the shear centre."
            )
        super().__init__(spec, stock, choice, sizes, Forces(moment=some, shear=some))
        self.arrangement = beam = Arrangement(spec, self.length)
        self.layout = layout = beam.layout
        if self.falls and not any(map(beam.loaded, layout.bays)):
            raise Fault("loads.drop", "the load falls on a support", "Move it onto the span")

        self.weight: Value = None
        lifted = False
        if spec.self_weight or (spec.self_weight is None and material.has("density")):
            self.weight = material.need("density", "self_weight") * GRAVITY
            lifted = any(holds(end < 0) for load in loads.forces() for end in load.ends)
            # A couple, or a load on another bay, can lift the weight too.
            levered = any(beam.couples) or (len(layout.bays) > 1 and bool(loads.listed()))
            self.dips = lifted or levered
        self.statics = Statics(beam, self.weight is not None)
        note_beam(self, lifted)

    def implied_cases(self) -> dict[str, Part]:
        """More of a load that lifts the weight is a relief, so it must pass without the peak."""
        loads = self.spec.loads
        if not (self.dips and (holds(loads.peak_factor > 1) or self.drop is not None)):
            return {}
        eased = {"peak_factor": minimum(loads.peak_factor, 1.0), "drop": None}
        changes = {"loads": loads.model_copy(update=eased)}
        return {"without the peak": self.spec.model_copy(update=changes)}

    @property
    def must_check_tipping(self) -> bool:
        return self.shape.is_open

    def movements(self) -> tuple[str, ...]:
        return "deflection", "slope"

    def _flexure(self, section: Section) -> Value:
        return self.stiffness.modulus * section.second_moment

    def _impact(self, section: Section) -> Value:
        if self.drop is None:
            return None
        static = None
        if self.falls:
            node = next(i for i, force in enumerate(self.arrangement.forces) if force)
            static = abs(self.statics.rise(node)) / self._flexure(section)
        return self.impact_factor(static)

    def _own_weight(self, section: Section) -> Value:
        if self.weight is None:
            return ABSENT
        return named(self.weight * section.weighed_area, "wg", "N/mm", "own weight")

    def ways(self, section: Section, moves: bool = True) -> list[Way]:
        """Those in which it must pass. If it `moves`, the last has any shear deflection."""
        factor, weight = self._impact(section), self._own_weight(section)
        redundant = not self.layout.determinate
        give = self.stiffness.shear_give(section) if moves or redundant else ABSENT

        def way(give: Value, note: str) -> Way:
            bending = seen = self.statics.bending(factor, weight, give)
            if any(map(is_symbolic, (factor, weight, give))):
                seen = self.statics.bending(current(factor), current(weight), current(give))
            return Way(bending, seen, give, note)

        if redundant and give is not ABSENT:  # shear shifts its moments, and gives it no relief
            return [way(ABSENT, ""), way(give, ", with shear")]
        return [way(give, "")]

    def respond(self, section: Section, size: Point, wanted: Collection[str]) -> Response:
        beam, layout, statics = self.arrangement, self.layout, self.statics
        ways = self.ways(section, bool(wanted))
        bending, seen, give, _ = ways[-1]
        own = numbers = statics.curves(bending, give) if wanted else []
        if wanted and seen is not bending:
            numbers = statics.curves(seen, current(give))
        curves = list(zip(own, numbers, strict=True))

        def largest(name: str, stretches: range) -> Value:
            if name not in wanted:
                return ABSENT
            peaks = (statics.largest(name, a[name], b[name], stretches) for a, b in curves)
            return maximum(*peaks) / self._flexure(section)

        bays = []
        for bay in layout.bays:
            places = [
                forces
                for bending, seen, _, note in ways
                for forces in forces_in(beam, bay, bending, seen, note)
            ]
            bays.append(Bay(beam.bay(bay), layout.extent(bay), places, largest("deflection", bay)))
        deflection = maximum(*(bay.deflection for bay in bays))
        slope = largest("slope", range(len(layout.lengths)))
        places = [forces for bay in bays for forces in bay.places] or [_IDLE]
        return Response(places, (deflection, ABSENT), (slope, ABSENT), bays=bays)

    def unbraced(self, bay: range) -> Value:
        """The effective length [mm] of a span or overhang, for lateral buckling."""
        layout = self.layout
        if bay in layout.spans:
            return layout.extent(bay)
        root = bay.stop if bay == layout.left else bay.start
        return layout.extent(bay) * (CANTILEVER if root in layout.built_in else OVERHANG)

    def tipping(self, section: Section, response: Response, thrust: Value) -> list[Constraint]:
        assert self.lateral
        found = []
        for stretches, bay in zip(self.layout.bays, response.bays, strict=True):
            if moments := [end for f in bay.places if f.moment for end in f.moment.ends]:
                found += self.lateral.over(self.unbraced(stretches), bay.name).check(
                    section, moments
                )
        return found

    def figures(self, size: Point) -> list[Figure]:
        found, statics = super().figures(size), self.statics
        ways = self.ways(self.section(size), moves=False)
        for number, node in enumerate(self.arrangement.supports, 1):
            kinds = [("reaction", statics.reaction, "force")]
            if node in self.layout.built_in:
                kinds.append(("fixing_moment", statics.fixing_moment, "torque"))
            for name, of, kind in kinds:
                values = [end + 0.0 for way in ways for end in of(way.bending, node).ends]
                most, least = maximum(*values), minimum(*values)
                found.append(Figure(f"{name}_{number}", where(most >= -least, most, least), kind))
        return found

    def _lifting(self, bendings: list[Bending]) -> list[int]:
        """The numbers of the pins that have to pull down."""
        forces = {
            node: [end for each in bendings for end in self.statics.reaction(each, node).ends]
            for node in self.arrangement.supports
        }
        noise = TOLERANCE * maximum(*(abs(force) for own in forces.values() for force in own))
        return [
            number
            for number, (node, own) in enumerate(forces.items(), 1)
            if node not in self.layout.built_in and holds(minimum(*own) < -noise)
        ]

    def review(self, size: Point, notes: Notes) -> None:
        super().review(size, notes)
        section = self.section(size)
        loaded = self._lifting([way.bending for way in self.ways(section, moves=False)])
        bare = []
        if self.weight is not None and len(self.layout.bays) > 1:
            bare = self._lifting([self.statics.bending(ABSENT, self._own_weight(section))])
        for number in sorted({*loaded, *bare}):
            when = "" if number in loaded else ", under its own weight alone"
            notes.warn(
                f"Uplift at support {number}{when}: it must hold the beam down. If the beam only "
                "rests there, it lifts off and this result does not apply."
            )
