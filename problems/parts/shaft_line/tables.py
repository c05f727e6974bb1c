"""The tables of a shaft line's spec: bearings, elements, segments, loads and limits."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from pydantic_core import core_schema

from problems.checks.notch import NotchTable
from problems.checks.proportions import RoundLimits
from problems.checks.stiffness import DEFLECTION, SLOPE, TWIST
from problems.inputs.bearings import BEARINGS
from problems.inputs.dimensions import DIMENSION, FREE, Dimension, tied_length
from problems.inputs.faults import Fault
from problems.inputs.fields import (
    DISTANCE,
    FLAG,
    LENGTH,
    UNREADABLE,
    Input,
    Table,
    choice,
    materials,
    measure,
)
from problems.inputs.loads import FORCE, MOMENT, NO_LOAD, POWER, Load, Loads, load
from problems.inputs.material import Grade
from problems.stock.bearings import RollingBearing
from solvers.expressions.algebra import Value

KINDS = {
    # kind: the keys that only some kinds have, and those that it cannot do without
    "force": (("y", "z", "axial"), ()),
    "spread": (("to", "y", "z"), ("to",)),
    "coupling": (("torque", "power"), ()),
    "mass": ((), ("mass",)),
    "gear": (
        (
            "torque",
            "power",
            "pitch_diameter",
            "module",
            "pressure_angle",
            "helix_angle",
            "hand",
            "angle",
        ),
        ("pitch_diameter",),
    ),
    "pulley": (
        ("torque", "power", "diameter", "tension_ratio", "angle"),
        ("diameter", "tension_ratio"),
    ),
    "sprocket": (("torque", "power", "pitch_diameter", "angle"), ("pitch_diameter",)),
}
WHEELS = ("gear", "pulley", "sprocket")
"""The kinds that have a hub, and turn their torque into a force."""
_AT_A_POINT = ("mass", "keyseat", "notch", "deflection", "slope")
_OWN_KEYS = dict.fromkeys(key for keys, _ in KINDS.values() for key in keys)
_CHOICE = choice(KINDS)
_KEYS_OF = {kind: [*keys, *_AT_A_POINT * (kind != "spread")] for kind, (keys, _) in KINDS.items()}
_KIND = Input(_CHOICE.read, {**_CHOICE.schema, "x-dimensions": _KEYS_OF}, _CHOICE.stand_in)
_FEWEST_TEETH = 6
_SPEED = measure("speed", above=0)


class _Across(Input):
    """A force; or, in a `spread`, a force per length."""

    def __get_pydantic_core_schema__(self, *_: Any) -> core_schema.CoreSchema:
        def read(raw: Any, info: Any) -> Any:
            own = _PER_LENGTH if info.data.get("kind") == "spread" else FORCE
            return self.stand_in if raw is UNREADABLE else own.read(raw, info.context)

        return core_schema.with_info_plain_validator_function(read)


_PER_LENGTH, _EITHER = load("line_load"), load("force", "line_load")
_ACROSS = _Across(FORCE.read, _EITHER.schema, FORCE.stand_in)


class Bearing(Table):
    """A rigid pin, which is a rolling bearing if one is named."""

    at: Value = DISTANCE.field("Distance from the left end", ...)
    holds_torque: bool = FLAG.field("Whether it stops the shaft from turning", False)
    holds_axial: bool = FLAG.field("Whether it takes axial load", False)
    slope: Value = SLOPE.field("Largest slope at this bearing")
    bearing: tuple[RollingBearing, ...] = BEARINGS.field(
        'A name such as "6208", a pattern such as "62*", or a list: the lightest that lasts is used'
    )


class Element(Table):
    """Something on the shaft. Angles go from +y (up) towards +z. Any load may be a cycle."""

    kind: str = _KIND.field("What it is", ...)
    at: Value = DISTANCE.field("Distance from the left end", ...)
    to: Value = LENGTH.field("Where a spread load ends, from the left end")
    y: Load = _ACROSS.field("A force's upward part; a spread load's, per length", NO_LOAD)
    z: Load = _ACROSS.field("A force's sideways part; a spread load's, per length", NO_LOAD)
    axial: Load = FORCE.field("A force's part along +x, towards the right end", NO_LOAD)
    torque: Load = MOMENT.field("Positive into the shaft, negative out of it", NO_LOAD)
    power: Load = POWER.field("In place of torque, with loads.speed", NO_LOAD)
    pitch_diameter: Value = LENGTH.field("A gear's or a sprocket's pitch diameter")
    module: Value = LENGTH.field("A gear's normal module, which sets its root circle and its rim")
    pressure_angle: Value = measure("angle", least=0, most=45).field(
        "A gear's normal pressure angle (20 deg)", 20.0
    )
    helix_angle: Value = measure("angle", least=0, most=45).field(
        "A helical gear's, which gives it a thrust (0 deg)", 0.0
    )
    hand: str = choice(("right", "left")).field("Of a helical gear's own teeth, as of a screw")
    diameter: Value = LENGTH.field("A pulley's diameter")
    tension_ratio: Value = measure("number", above=1).field("A belt's tight over slack tension")
    angle: Value = measure("angle").field(
        "Of a gear's mesh point, or a belt's or chain's pull (0 deg)", 0.0
    )
    mass: Value = measure("mass", least=0).field("Weighs on the shaft, and whirls with it")
    keyseat: bool = FLAG.field("Whether it is keyed; left out, a gear, pulley or sprocket is")
    notch: NotchTable | None = None
    deflection: Value = DEFLECTION.field("Largest deflection here")
    slope: Value = SLOPE.field("Largest slope here")

    @property
    def loads(self) -> list[Load]:
        return [load for load in (self.y, self.z, self.axial, self.torque, self.power) if load]

    @property
    def places(self) -> list[float]:
        """Where it is, or where it starts and ends."""
        return [self.at] if self.to is None else [self.at, self.to]

    @property
    def raiser(self) -> NotchTable | None:
        """Its own notch, or else its keyseat."""
        keyed = self.kind in WHEELS if self.keyseat is None else self.keyseat
        return self.notch or (NotchTable.model_construct(kind="keyseat") if keyed else None)

    def faults(self, path: str) -> Iterator[Fault]:
        own, needed = KINDS[self.kind]
        for key in self.given(*_OWN_KEYS):
            if key == "axial" and self.kind == "gear":
                reason = "a gear's thrust follows from its teeth, and bends the shaft too"
                fix = "Give `helix_angle` and `hand`; bevel and worm gears are not covered"
                yield Fault(f"{path}.axial", reason, fix)
            elif key not in own:
                owners = " or ".join(kind for kind, (keys, _) in KINDS.items() if key in keys)
                fix = f"Remove it, or add a {owners} at the same place"
                yield Fault(f"{path}.{key}", f"a {self.kind} does not have it", fix)
        for key in needed:
            if not self.given(key):
                yield Fault(f"{path}.{key}", f"a {self.kind} needs it", "Add it")
        if self.kind == "force" and not self.given(*own):
            yield Fault(path, "the force has no size", "Give `y`, `z` or `axial`")
        if self.kind == "spread":
            if not self.given("y", "z"):
                yield Fault(path, "the spread load has no size", 'Give `y` or `z`, as "-2 N/mm"')
            for key in self.given(*_AT_A_POINT):
                fix = "Give it to a `mass` or a `force` at the place that is meant"
                yield Fault(f"{path}.{key}", "a spread load does not have it", fix)
        if self.kind == "gear" and self.helix_angle > 0 and self.hand is None:
            reason = "a helical gear needs it, since it sets the way that the thrust acts"
            yield Fault(f"{path}.hand", reason, 'Give "right" or "left"')
        if self.kind == "gear" and self.hand and not self.given("helix_angle"):
            yield Fault(f"{path}.hand", "a spur gear has none", "Give `helix_angle`, or remove it")
        if "torque" in own and len(self.given("torque", "power")) != 1:
            reason = f"a {self.kind} needs either `torque` or `power`"
            yield Fault(f"{path}.torque", reason, "Give one of them")
        if self.module and (self.pitch_diameter or math.inf) < _FEWEST_TEETH * self.module:
            reason = f"leaves the gear fewer than {_FEWEST_TEETH} teeth"
            yield Fault(f"{path}.module", reason, "Give the pitch diameter over the teeth")
        if self.notch is not None and self.given("keyseat"):
            yield Fault(f"{path}.keyseat", "is given beside `notch`", "Keep one of them")


class Segment(Table):
    """A length of one diameter, from the end of the last one."""

    to: Value = LENGTH.field("Distance of its right end from the shaft's left end", ...)
    diameter: Dimension = DIMENSION.field("Outside diameter, in any [size] form", FREE)
    bore: Dimension = DIMENSION.field("Inside diameter; left out, the segment is solid")
    wall: Dimension = DIMENSION.field("Thickness of a tube's wall, in place of `bore`")
    fillet: Value = tied_length(above=0).field("Radius at its shoulders (0.02 * diameter)")
    material: tuple[Grade, ...] = materials("segments.material", several=False).field(
        "Its own material, if not the shaft's"
    )


class LineLoads(Loads):
    """What holds for all the elements' loads."""

    speed: Value = _SPEED.field("Speed of rotation")

    def faults(self) -> Iterator[Fault]:
        yield from ()  # the loads themselves are the elements'


class LineLimits(RoundLimits):
    """Limits on stiffness and proportions."""

    deflection: Value = DEFLECTION.field('Largest anywhere: a length, or such as "L/2000"')
    slope: Value = SLOPE.field("Largest at any bearing")
    twist: Value = TWIST.field("Largest angle between two sections, or largest angle per length")
    critical_speed: Value = _SPEED.field(
        "Lowest first critical speed allowed (1.25 x loads.speed, while a size is solved for)"
    )
    shoulder_height: Value = LENGTH.field("Least step in radius between neighbouring segments")
