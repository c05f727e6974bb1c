"""A gear's keys, its dimensions, and what can be wrong between them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from pydantic import Field

from problems.checks.failure_theory import THEORY
from problems.inputs.dimensions import Dimension
from problems.inputs.faults import Fault
from problems.inputs.fields import (
    choice,
    materials,
    measure,
)
from problems.inputs.forms import GEAR_BLANKS, Form
from problems.inputs.loads import TorqueLoads
from problems.inputs.material import Grade
from problems.mechanics.gears import spur
from problems.part import Part
from problems.parts.gear.tables import GearAllowable, GearLimits, GearSize
from solvers.expressions.algebra import Value, each, holds

FEWEST_TEETH, MOST_TEETH = 12, 150
"""The Lewis table starts at 12 teeth; free teeth are searched up to 150."""


class GearSpec(Part):
    """What is asked of a gear."""

    theory_checks = ("bending",)

    ratio: Value = measure("number", least=1, most=1000).field("Wheel teeth over pinion teeth")
    pressure_angle: Value = measure("angle", least=20 - 1e-3, most=25 + 1e-3).field(
        "20 (the default) to 25 deg"
    )
    manufacture: str = choice(
        spur.MANUFACTURES, {"milled": "cut", "shaped": "hobbed", "shaved": "ground"}
    ).field("How the teeth are made, for Barth's velocity factor", "cut")
    method: str = choice(("lewis", "cantilever"), {"lewis-barth": "lewis"}).field(
        "Lewis with Barth's factor, or the tooth as a plain block", "lewis"
    )
    theory: str = THEORY.field("Failure theory, for the cantilever method")
    wheel_material: tuple[Grade, ...] = materials("wheel_material", several=False).field(
        "Left out, the pinion's"
    )
    size: GearSize = Field(default_factory=GearSize)
    loads: TorqueLoads = Field(default_factory=TorqueLoads)
    allowable: GearAllowable = Field(default_factory=GearAllowable)
    limits: GearLimits = Field(default_factory=GearLimits)

    @property
    def sine(self) -> Value:
        """Of the pressure angle."""
        angle = 20.0 if self.pressure_angle is None else self.pressure_angle
        return each(lambda degrees: math.sin(math.radians(degrees)), angle)

    def _fewest(self, ratio: Value) -> Value:
        """The fewest teeth that clear a wheel, or a rack such as a hob if `ratio` is None."""
        clear = -(-spur.fewest_teeth(ratio, self.sine) // 1)
        return each(lambda fewest: max(fewest, FEWEST_TEETH), clear)

    def clear_of_undercut(self) -> bool:
        """Whether free teeth keep clear of it: not if the user's own bounds ask for fewer."""
        teeth = self.size.teeth
        return teeth.low is None and not replace(teeth, low=self._fewest(None)).is_empty()

    def stock_form(self) -> Form:
        return GEAR_BLANKS

    def dimensions(self) -> dict[str, Dimension]:
        size, teeth = self.size, self.size.teeth
        if teeth.solved:
            low = self._fewest(None if self.clear_of_undercut() else self.ratio)
            if teeth.low is not None and holds(teeth.low > low):
                low = teeth.low
            high = teeth.high
            if high is None and teeth.values is None:
                high = MOST_TEETH if holds(low < MOST_TEETH / 2) else 2 * low
            teeth = replace(teeth, low=low, high=high)
        return {"module": size.modules(), "teeth": teeth, "face_width": size.face_width}

    def path(self, dimension: str) -> str:
        by_pitch = dimension == "module" and self.size.given("diametral_pitch")
        return super().path("diametral_pitch" if by_pitch else dimension)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.safety_factor is None and self.allowable.stress is None:
            fix = "Give allowable.stress, or safety_factor with a material"
            yield Fault("safety_factor", "nothing limits the teeth's bending stress", fix)
        if len(self.size.given("module", "diametral_pitch")) == 2:
            yield Fault("size.diametral_pitch", "is given beside `module`", "Keep one of them")
        teeth = self.dimensions()["teeth"]
        if teeth.solved and teeth.is_empty():
            yield Fault(
                "size.teeth", "every count allowed is under 12 or interferes", "Allow more teeth"
            )
        if self.method == "cantilever":
            for key in self.given("manufacture"):
                yield Fault(key, "the cantilever method has no velocity factor", "Remove it")
        else:
            if self.loads.speed is None and not self.loads.power:
                yield Fault(
                    "loads.speed", "Barth's factor needs the speed", 'Add it, such as "1450 rpm"'
                )
            if self.theory is not None:
                yield Fault(
                    "theory", "Lewis's stress needs none", 'Remove it, or set method = "cantilever"'
                )
            if teeth.fixed is not None and holds(teeth.fixed < FEWEST_TEETH):
                yield Fault("size.teeth", "the Lewis table starts at 12 teeth", "Use 12 or more")
        if self.wheel_material and self.ratio is None:
            yield Fault(
                "ratio", "without one there is no wheel for `wheel_material`", "Add `ratio`"
            )
