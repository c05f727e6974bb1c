"""A straight beam on one span, under point loads, a uniform load and its own weight."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cmp_to_key
from typing import NamedTuple

from pydantic import Field

from problems.checks.cross_section import Forces
from problems.checks.proportions import ShapeLimits
from problems.checks.stiffness import DEFLECTION, SLOPE, Response, shear_deflection_field
from problems.inputs.dimensions import Sizes
from problems.inputs.faults import Fault
from problems.inputs.fields import DISTANCE, FLAG, LENGTH, Table, choice
from problems.inputs.loads import FORCE, GRAVITY, NO_LOAD, Load, Loads, load
from problems.inputs.shape import ISize
from problems.mechanics.beams.single_span import REDUNDANT, SUPPORTS, Span
from problems.mechanics.sections import Section
from problems.members.model import MemberModel
from problems.members.spec import Member
from problems.part import Part, Stock
from solvers.expressions.algebra import ABSENT, Value, current, holds, maximum, minimum
from solvers.expressions.tracing import named
from solvers.problem import TOLERANCE, Point

MOST_LOADS = 50


class PointLoad(Table):
    """A force across the beam."""

    at: Value = DISTANCE.field("Distance from the left end", ...)
    force: Load = FORCE.field("Downwards is positive", ...)


class BeamLoads(Loads):
    """The loads across the beam, downwards. Any may be a cycle."""

    point: list[PointLoad] = Field(
        default_factory=list, max_length=MOST_LOADS, description="Point loads"
    )
    distributed: Load = load("line_load").field("Uniform load over the whole span", NO_LOAD)
    drop: Value = DISTANCE.field("Height from which the point load falls; 0 for sudden loads")

    def listed(self) -> list[Load]:
        return super().listed() + [point.force for point in self.point if point.force]

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if (
            self.drop is not None
            and holds(self.drop > 0)
            and (len(self.listed()) > 1 or self.distributed)
        ):
            reason = "impact has a sound method only for a single point load"
            yield Fault("loads.drop", reason, "Keep one point load")


class BeamLimits(ShapeLimits):
    """Limits on stiffness and proportions."""

    deflection: Value = DEFLECTION.field('Largest anywhere: a length, or such as "L/360"')
    slope: Value = SLOPE.field("Largest slope anywhere")


class Beam(Member):
    """A straight beam on one span, under point loads, a uniform load and its own weight."""

    length: Value = LENGTH.field("The span", ...)
    supports: str = choice(
        SUPPORTS,
        {"simply supported": "simple", "fixed-fixed": "fixed", "propped cantilever": "propped"},
    ).field("A cantilever or propped beam is built in at the left end", "simple")
    braced: bool = FLAG.field("Whether it is held against lateral-torsional buckling", False)
    self_weight: bool = FLAG.field(
        "Whether its own weight counts; left out, if the density is known"
    )
    shear_deflection: bool = shear_deflection_field()
    size: ISize = Field(default_factory=ISize)
    loads: BeamLoads = Field(default_factory=BeamLoads)
    limits: BeamLimits = Field(default_factory=BeamLimits)

    def faults(self) -> Iterator[Fault]:
        by_weight_alone = self.self_weight and self.loads.drop is None
        yield from (f for f in super().faults() if not (by_weight_alone and f.field == "loads"))
        for number, point in enumerate(self.loads.point, 1):
            if holds(point.at > self.length * (1 + TOLERANCE)):
                fix = "Move the load, or lengthen the beam"
                yield Fault(f"loads.point[{number}].at", "lies beyond the end of the beam", fix)

    def model(self, stock: Stock, choice: Mapping[str, str], sizes: Sizes) -> BeamModel:
        return BeamModel(self, stock, choice, sizes)


class Stretch(NamedTuple):
    """A length of beam with no point load inside it, and `passed` of them to its left."""

    start: Value
    end: Value
    passed: int
    start_name: str
    end_name: str


class Station(NamedTuple):
    """A section to check. A `hinged` one has no moment; `bulge` is added to the moment."""

    where: str
    x: Value
    passed: int
    hinged: bool = False
    bulge: Load = NO_LOAD


def _along(a: tuple[int, PointLoad], b: tuple[int, PointLoad]) -> int:
    return -1 if holds(a[1].at < b[1].at) else 1


class BeamModel(MemberModel):
    phasing = "All loads reach their `max` together, and their `min` together."
    roving = True

    def __init__(self, spec: Beam, stock: Stock, choice: Mapping[str, str], sizes: Sizes) -> None:
        loads, material = spec.loads, stock.material
        some = Load(1.0)
        ends = "fixed-free" if spec.supports == "cantilever" else "pinned-pinned"
        super().__init__(spec, stock, choice, sizes, Forces(moment=some, shear=some), ends=ends)
        self.supports = spec.supports

        numbered = sorted(
            ((n, p) for n, p in enumerate(loads.point, 1) if p.force), key=cmp_to_key(_along)
        )
        self.points = [
            (
                named(
                    minimum(point.at, spec.length), f"a{number}", "mm", f"place of load {number}"
                ),
                loads.peaked(point.force, f"P{number}", "N", f"load {number}"),
            )
            for number, point in numbered
        ]
        self.uniform = loads.peaked(loads.distributed, "w", "N/mm", "distributed load")
        self.cyclic = any(load.cyclic for load in loads.listed())
        self.mean, self.swing = self._span(1.0, ABSENT), self._span(ABSENT, 1.0, tag="_a")

        marks = [0.0, *(at for at, _ in self.points), self.length]
        names = [
            ("left end",) * 2,
            *((f"right of load {n}", f"left of load {n}") for n, _ in numbered),
        ]
        names.append(("right end",) * 2)
        self.stretches = [
            Stretch(marks[i], marks[i + 1], i, names[i][0], names[i + 1][1])
            for i in range(len(marks) - 1)
            if holds(marks[i + 1] > marks[i] + 1e-12 * self.length)  # not just by a unit's rounding
        ]
        if self.falls and len(self.stretches) == 1:
            on_free_end = spec.supports == "cantilever" and self.stretches[0].passed == 0
            if not on_free_end:
                raise Fault("loads.drop", "the load falls on a support", "Move it onto the span")

        self.weight: Value = None
        if spec.self_weight or (spec.self_weight is None and material.has("density")):
            self.weight = material.need("density", "self_weight") * GRAVITY
            self.own = Span(spec.supports, self.length, [], 1.0, "_g")
            self.dips = any(holds(end < 0) for load in loads.listed() for end in load.ends)
        self._peaks: dict[str, list[Value]] = {}
        self._note(spec)

    def implied_cases(self) -> dict[str, Part]:
        """More of an upward load relieves the weight, so the beam must pass without the peak."""
        loads = self.spec.loads
        if not (self.dips and (holds(loads.peak_factor > 1) or self.drop is not None)):
            return {}
        eased = {"peak_factor": minimum(loads.peak_factor, 1.0), "drop": None}
        changes = {"loads": loads.model_copy(update=eased)}
        return {"without the peak": self.spec.model_copy(update=changes)}

    def _note(self, spec: Beam) -> None:
        notes = self.notes
        if not spec.given("supports"):
            notes.assume("The beam is simply supported.")
        if spec.self_weight is None:
            known = self.weight is not None
            notes.assume(
                f"Its own weight is {'included' if known else 'left out: no density is given'}."
            )
        if self.dips:
            notes.warn(
                "The beam's own weight offsets an upward load, so it may fail when that load is "
                "smaller or off. Check it without that load too."
            )
        if self.notch is not None:
            notes.assume("The notch is taken to lie wherever the stress is highest.")
        if self.shape.built_up:
            notes.warn(
                "Web crippling is not checked: stiffen the web at the supports and under each "
                "point load, or check it there."
            )

    @property
    def must_check_tipping(self) -> bool:
        return self.shape.is_open

    def _span(self, mean: Value, swing: Value, weight: Value = ABSENT, tag: str = "") -> Span:
        """The beam under a mix of the loads' means, their amplitudes and a `weight` [N/mm]."""
        points = [(at, force.mean * mean + force.amplitude * swing) for at, force in self.points]
        uniform = self.uniform.mean * mean + self.uniform.amplitude * swing + weight
        return Span(self.supports, self.length, points, uniform, tag)

    def movements(self) -> tuple[str, ...]:
        return "deflection", "slope"

    def respond(self, section: Section, size: Point, wanted: Collection[str]) -> Response:
        impact = None
        if self.drop is not None:
            static = None
            if self.falls:
                static = abs(self.mean.deflection(self.points[0][0])) / self._flexure(section)
            impact = self.impact_factor(static)
        weight = ABSENT
        if self.weight is not None:
            weight = named(self.weight * section.weighed_area, "wg", "N/mm", "own weight")
        return self._under(impact, weight, section, wanted)

    def _flexure(self, section: Section) -> Value:
        return self.stiffness.modulus * section.second_moment

    def _under(
        self, factor: Value, weight: Value, section: Section, wanted: Collection[str]
    ) -> Response:
        """Under the loads, times `factor` if there is one, and a `weight` [N/mm]."""
        redundant = self.supports in REDUNDANT
        give = self.stiffness.shear_give(section) if wanted or redundant else ABSENT
        sheared = self._curves(factor, weight, give)
        # Peaks are looked for in numbers, at the present size.
        scale, heft = 1.0 if factor is None else current(factor), current(weight)
        # Shear shifts a redundant beam's moments. It must pass either way, taking no relief.
        ways = [(sheared, current(give), ", with shear")] * (redundant and give is not ABSENT)
        places = []
        for total, shift, note in [(self._curves(factor, weight, ABSENT), ABSENT, ""), *ways]:
            for where, x, passed, hinged, bulge in self._stations(scale, heft, shift):
                x = named(x, "x", "mm", "distance from the left end")
                moment = NO_LOAD if hinged else total("moment", x, passed) + bulge
                moment = moment.named("M", "N*mm", "bending moment")
                shear = total("shear", x, passed).named("V", "N", "shear force")
                places.append(Forces(where + note, moment=moment, shear=shear))
        found = {"deflection": ABSENT, "slope": ABSENT}
        for curve in wanted:
            peaks = self._peaks.get(curve)
            if peaks is None:
                swings = (scale, -scale) if self.cyclic else (ABSENT,)
                spans = (self._span(1.0 if heft is ABSENT else scale, s, heft) for s in swings)
                peaks = [getattr(span.sheared(current(give)), f"{curve}_peak")() for span in spans]
                if weight is give is ABSENT:  # then they do not move with the size
                    self._peaks[curve] = peaks
            peaks = [named(x, "x", "mm", f"place of the largest {curve}") for x in peaks]
            found[curve] = maximum(*(sheared(curve, x).peak for x in peaks))
            found[curve] = found[curve] / self._flexure(section)
        return Response(places, (found["deflection"], ABSENT), (found["slope"], ABSENT))

    def _curves(self, factor: Value, weight: Value, give: Value) -> Callable[..., Load]:
        """Any of Span's curves, by name, for all the loads together."""
        mean = self.mean.sheared(give)
        swing = self.swing.sheared(give) if self.cyclic else None
        own = None if weight is ABSENT else self.own.sheared(give)

        def total(curve: str, *place: Value) -> Load:
            amplitude = getattr(swing, curve)(*place) if swing else ABSENT
            found = Load(getattr(mean, curve)(*place), amplitude)
            if factor is not None:
                found = found * factor
            return found + Load(getattr(own, curve)(*place) * weight) if own else found

        return total

    def _stations(self, scale: Value, weight: Value, give: Value) -> Iterator[Station]:
        """Every place where stress can peak."""
        curved = self.uniform or self.weight is not None
        if curved:
            steady = self._span(scale, ABSENT, weight).sheared(give)
        for stretch in self.stretches:
            start, end, passed, start_name, end_name = stretch
            hinged = stretch is self.stretches[0] and self.supports == "simple"
            yield Station(start_name, start, passed, hinged)
            yield Station(
                end_name, end, passed, stretch is self.stretches[-1] and self.supports != "fixed"
            )
            if not curved:
                continue
            where = "in the span" if stretch is self.stretches[0] else f"in the span {start_name}"
            summit = steady.moment_peak(start, end, passed)
            if not self.cyclic:
                yield Station(where, summit, passed)
                continue
            # A fatigue criterion mixes mean and amplitude, and peaks between their two summits as
            # a rule. An arc of their parabolas lies in the triangle that its tangents make, so the
            # tangents' meeting points cover every place, on the safe side.
            other = self.swing.sheared(give).moment_peak(start, end, passed)
            cuts = (start, minimum(summit, other), maximum(summit, other), end)
            for left, right, arcs in zip(cuts, cuts[1:], (4, 12, 4), strict=False):
                arc = (right - left) / arcs
                bulge = Load(steady.uniform, self.swing.uniform * scale) * (arc**2 / 8)
                for index in range(arcs):
                    yield Station(where, left + (index + 0.5) * arc, passed, bulge=bulge)


PART = Beam
