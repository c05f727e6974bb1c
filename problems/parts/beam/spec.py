"""A beam's keys, and what conflicts between them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from pydantic import Field, create_model

from problems.checks.proportions import ShapeLimits
from problems.checks.stiffness import DEFLECTION, SLOPE, shear_deflection_field
from problems.inputs.faults import Fault
from problems.inputs.fields import DISTANCE, FLAG, LENGTH, Table, choice, or_list
from problems.inputs.loads import FORCE, MOMENT, NO_LOAD, Load, Loads, load
from problems.inputs.shape import ISize
from problems.mechanics.beams.nodes import CLOSE
from problems.members.spec import Member
from solvers.expressions.algebra import Value, holds
from solvers.problem import TOLERANCE

MOST_LOADS, MOST_SUPPORTS = 50, 12
LINE_LOAD = load("line_load")
SUPPORTS = {
    "simple": (False, False),
    "cantilever": (True,),
    "fixed": (True, True),
    "propped": (True, False),
}
"""Whether the left end, and then any support at the right end, is built in."""


class Support(Table):
    """A rigid support, which holds the beam down as well as up, and stops it twisting."""

    at: Value = DISTANCE.field("Distance from the left end", ...)
    fixed: bool = FLAG.field("Whether it is built in, so that the beam cannot turn there", False)


class PointLoad(Table):
    """A force across the beam."""

    at: Value = DISTANCE.field("Distance from the left end", ...)
    force: Load = FORCE.field("Downwards is positive", ...)


class Couple(Table):
    """A moment applied at one place."""

    at: Value = DISTANCE.field("Distance from the left end", ...)
    moment: Load = MOMENT.field("Clockwise is positive, with the left end on the left", ...)


_SPREAD_KEYS: dict[str, Any] = {  # no class body can declare `from`
    "from": (Value, DISTANCE.field("Where it starts; left out, at the left end")),
    "to": (Value, LENGTH.field("Where it stops; left out, at the right end")),
    "intensity": (Load, LINE_LOAD.field("Downwards is positive", ...)),
}
SpreadLoad: Any = create_model(
    "SpreadLoad", __base__=Table, __doc__="A uniform load on part of the beam.", **_SPREAD_KEYS
)


class Spread(NamedTuple):
    """A uniform load [N/mm] between two places [mm]. None is the beam's end."""

    start: Value
    end: Value
    intensity: Load


class BeamLoads(Loads):
    """The loads across the beam, downwards. Any may be a cycle."""

    point: list[PointLoad] = Field(
        default_factory=list, max_length=MOST_LOADS, description="Point loads"
    )
    distributed: Load | list[SpreadLoad] = or_list(LINE_LOAD, SpreadLoad, MOST_LOADS).field(
        "Uniform load over the whole length, or a list of loads on parts of it", NO_LOAD
    )
    couple: list[Couple] = Field(
        default_factory=list, max_length=MOST_LOADS, description="Applied moments"
    )
    drop: Value = DISTANCE.field("Height from which the point load falls; 0 for sudden loads")

    def spreads(self) -> list[Spread]:
        if isinstance(self.distributed, Load):
            return [Spread(None, None, self.distributed)]
        return [Spread(getattr(own, "from"), own.to, own.intensity) for own in self.distributed]

    def forces(self) -> list[Load]:
        """Every load that is there, but for the couples."""
        every = [own.intensity for own in self.spreads()] + [own.force for own in self.point]
        return [force for force in every if force]

    def listed(self) -> list[Load]:
        return self.forces() + [couple.moment for couple in self.couple if couple.moment]

    def faults(self) -> Iterator[Fault]:
        if not self.listed():
            fix = "Give one, such as `distributed`, that is not 0"
            yield Fault("loads", "there is no load", fix)
            return
        alone = len(self.listed()) == 1 and any(point.force for point in self.point)
        if self.drop is not None and not alone and holds(self.drop > 0):
            reason = "impact has a sound method only for a single point load"
            yield Fault("loads.drop", reason, "Keep one point load")


class BeamLimits(ShapeLimits):
    """Limits on stiffness and proportions."""

    deflection: Value = DEFLECTION.field(
        'Largest anywhere: a length, or such as "L/360", where L is each span or overhang'
    )
    slope: Value = SLOPE.field("Largest slope anywhere")


_NAMED = choice(
    SUPPORTS,
    {"simply supported": "simple", "fixed-fixed": "fixed", "propped cantilever": "propped"},
)


class BeamSpec(Member):
    length: Value = LENGTH.field("The whole length, with any overhangs", ...)
    supports: str | list[Support] = or_list(_NAMED, Support, MOST_SUPPORTS).field(
        "A name, or a list for overhangs and several spans. A cantilever or propped beam is built "
        "in at the left end",
        "simple",
    )
    braced: bool = FLAG.field("Whether it is held against lateral-torsional buckling", False)
    self_weight: bool = FLAG.field(
        "Whether its own weight counts; left out, if the density is known"
    )
    shear_deflection: bool = shear_deflection_field()
    size: ISize = Field(default_factory=ISize)
    loads: BeamLoads = Field(default_factory=BeamLoads)
    limits: BeamLimits = Field(default_factory=BeamLimits)

    def held(self) -> list[tuple[Value, bool]]:
        """Each support's place [mm], and whether it is built in."""
        if isinstance(self.supports, str):
            return list(zip((0.0, self.length), SUPPORTS[self.supports], strict=False))
        return [(support.at, support.fixed) for support in self.supports]

    def faults(self) -> Iterator[Fault]:
        by_weight_alone = self.self_weight and self.loads.drop is None
        yield from (f for f in super().faults() if not (by_weight_alone and f.field == "loads"))
        yield from self.support_faults()
        yield from self._load_faults()

    def support_faults(self) -> Iterator[Fault]:
        if isinstance(self.supports, str):
            return
        if len(self.supports) < 2 and not any(support.fixed for support in self.supports):
            reason = "the beam is a mechanism: nothing stops it turning"
            yield Fault("supports", reason, "Give two supports or more, or one with fixed = true")
        places, close = list(enumerate((own.at for own in self.supports), 1)), CLOSE * self.length
        for number, at in places:
            if holds(at > self.length + close):
                fix = "Move the support, or lengthen the beam"
                yield Fault(f"supports[{number}].at", "lies beyond the end of the beam", fix)
        for (first, here), (second, there) in combinations(places, 2):
            if holds(abs(here - there) <= 2 * close):
                reason = f"is the place of support {first} too"
                yield Fault(f"supports[{second}].at", reason, "Move it, or remove it")

    def _load_faults(self) -> Iterator[Fault]:
        loads = self.loads
        places = {f"point[{n}].at": own.at for n, own in enumerate(loads.point, 1)}
        places |= {f"couple[{n}].at": own.at for n, own in enumerate(loads.couple, 1)}
        for number, (start, end, _) in enumerate(loads.spreads(), 1):
            if end is not None:
                places[f"distributed[{number}].to"] = end
            stop = self.length if end is None else end
            if start is not None and holds(stop - start <= CLOSE * self.length):
                fix = "Put it before `to` and the end of the beam, or use a point load"
                yield Fault(f"loads.distributed[{number}].from", "leaves the load no length", fix)
        for path, at in places.items():
            if holds(at > self.length * (1 + TOLERANCE)):
                fix = "Move the load, or lengthen the beam"
                yield Fault(f"loads.{path}", "lies beyond the end of the beam", fix)
