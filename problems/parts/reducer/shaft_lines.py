"""A reducer's shafts, posed as shaft lines."""

from __future__ import annotations

import math
from typing import Any, ClassVar, NamedTuple, cast

from problems.checks.din743.table import Din743Step
from problems.checks.fatigue import DutyTable, FatigueTable
from problems.checks.notch import NotchTable
from problems.inputs.dimensions import FREE, Dimension, Sizes, Tie
from problems.inputs.loads import Load
from problems.inputs.material import Grade, Material
from problems.parts.reducer.spec import ReducerSpec
from problems.parts.shaft_line.model import LineModel
from problems.parts.shaft_line.part import ShaftLine
from problems.parts.shaft_line.tables import Bearing, Element, LineLimits, LineLoads, Segment
from solvers.expressions.algebra import present

_KEYSEAT = NotchTable.model_construct(kind="keyseat")


class Cycle(NamedTuple):
    """A torque [N mm], with all factors. Neither part is negative."""

    mean: float
    amplitude: float

    def load(self, sense: int = 1) -> Load:
        return Load(present(sense * self.mean), present(self.amplitude))


class Hub(NamedTuple):
    """A gear as its shaft meets it, in mm, rpm and kg/mm^3."""

    module: float
    pitch_diameter: float
    face: float
    torque: Cycle
    speed: float
    density: float


class _Shaft(ShaftLine):
    typed_by_user: ClassVar[bool] = False
    keeps_clear: bool = False

    def guards_whirl(self, sizes: Sizes) -> bool:
        return self.keeps_clear

    def element_names(self) -> list[str]:
        return [f"the {element.kind}" for element in self.elements]


def twisted_end(spec: ReducerSpec, torque: Cycle, band: Material) -> LineModel:
    """A shaft that carries torque alone, as every shaft does at its coupling."""
    ends = [_keyed("coupling", 0.0, torque.load(-1)), _keyed("coupling", 1.0, torque.load())]
    return _model(spec, band, (0.0, 1.0), 1.0, length=1.0, elements=ends, self_weight=False)


def geared(spec: ReducerSpec, hub: Hub, band: Material, whirls: bool) -> LineModel:
    """Its dimensions are `diameter_1` and `diameter_3` for the journal, and `diameter_2`.

    Its critical speed is checked only if it `whirls`.
    """
    layout, limits = spec.layout(), spec.limits
    ends = layout.ends(hub.face)
    gear = _keyed(
        "gear",
        layout.gear(hub.face),
        hub.torque.load(),
        pitch_diameter=hub.pitch_diameter,
        pressure_angle=spec.pressure_angle or 20.0,
        angle=90.0,  # at the side, with this sense of torque, the tooth force adds to the weight
        mass=hub.density * math.pi / 4 * hub.pitch_diameter**2 * hub.face,
        **({"deflection": (limits.deflection, False)} if limits.deflection else {}),
    )
    diameters = FREE, FREE, Dimension(tie=Tie(1.0, "diameter_1"))
    shared = limits.given("slope", "twist", *["critical_speed"] * whirls)
    return _model(
        spec,
        band,
        layout.bearings(hub.face),
        # A step's cycles are the input's turns. The output makes fewer, unless the torque cycles.
        1.0 if hub.torque.amplitude else hub.speed / spec.loads.speed,
        length=ends[-1],
        keeps_clear=whirls,
        elements=[_keyed("coupling", 0.0, hub.torque.load(-1)), gear],
        segments=[
            Segment.model_construct(to=to, diameter=diameter, fillet=spec.fillet)
            for to, diameter in zip(ends, diameters, strict=True)
        ],
        loads=LineLoads.model_construct(speed=hub.speed),
        limits=LineLimits.model_construct(**{key: getattr(limits, key) for key in shared}),
    )


def _with_cycles(table: Any, share: float) -> Any:
    """A table as the shaft has it, which meets this `share` of a step's cycles."""
    if not isinstance(table, DutyTable | Din743Step):
        return table
    return table.model_copy(update={"cycles": table.cycles * share})


def _keyed(kind: str, at: float, torque: Load, **keys: Any) -> Element:
    return Element.model_construct(kind=kind, at=at, torque=torque, notch=_KEYSEAT, **keys)


def _model(
    spec: ReducerSpec,
    band: Material,
    bearings: tuple[float, float],
    share: float,
    **keys: Any,
) -> LineModel:
    grade = Grade((band,))
    line = _Shaft.model_construct(
        part="shaft_line",
        material=(grade,),
        safety_factor=spec.safety_factor,
        theory=spec.theory,
        fatigue=_with_cycles(spec.fatigue, share) or (None if spec.din743 else FatigueTable()),
        din743=_with_cycles(spec.din743, share),
        rotating=True,
        bearings=[Bearing.model_construct(at=at) for at in bearings],
        **keys,
    )
    return cast(LineModel, line.models(grade, {}, Sizes(line.dimensions()))[0])
