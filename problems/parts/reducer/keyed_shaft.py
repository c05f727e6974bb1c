"""One of a reducer's shafts with its key, under a given gear: the parts posed, and their checks."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from problems.checks.duty import together
from problems.inputs.dimensions import Sizes
from problems.inputs.loads import TorqueLoads
from problems.inputs.material import Grade, Material
from problems.inputs.notes import Notes
from problems.part import BAND, Assessment, Model, stock_at
from problems.parts.key import KEY_ALONE, Key, KeySize
from problems.parts.reducer.shaft_lines import Hub, geared
from problems.parts.reducer.spec import ReducerSpec
from problems.parts.shaft_line.hubs import DEDENDUM, FULL_RIM, KEY_CLEARANCE
from problems.parts.shaft_line.model import LineModel
from problems.parts.shaft_line.rigidity import critical_speed
from problems.stock.keys import key_steps, standard_key
from solvers.expressions.algebra import Value
from solvers.expressions.tracing import named
from solvers.problem import TOLERANCE, Constraint

STUBBIEST = 2.75
"""Length over width, for the sections from 36 x 20 up, which have no lengths in the table.

Rounded up in the series it gives the table's shortest key for every width from 16 to 32 mm.
"""
CLEAR = 1e-5
"""The share by which a descent keeps clear of a step, so that no slope is taken across it."""


class Metals(NamedTuple):
    gear: Grade
    shaft: Grade
    key: Grade


class Fit(NamedTuple):
    """A shaft's two diameters and its key's length [mm]."""

    journal: Value
    seat: Value
    key: Value

    @property
    def diameters(self) -> dict[str, Value]:
        """As the shaft line names them."""
        return {"diameter_1": self.journal, "diameter_2": self.seat, "diameter_3": self.journal}


class KeyedShaft:
    """A `stock_key` is one whose length is left to the standard, and so keeps to its range.

    The critical speed of a shaft that `whirls` is checked.
    """

    def __init__(
        self,
        spec: ReducerSpec,
        hub: Hub,
        metals: Metals,
        stock_key: bool = False,
        whirls: bool = True,
    ) -> None:
        self.spec, self.hub, self.metals, self.stock_key = spec, hub, metals, stock_key
        self.whirls = whirls
        self._lines: dict[int, LineModel] = {}
        self._keys: dict[float, Model] = {}

    @property
    def loading(self) -> Hashable:
        return self.hub

    def without_whirl(self) -> KeyedShaft:
        """The same shaft with no limit on its critical speed."""
        return KeyedShaft(self.spec, self.hub, self.metals, self.stock_key, whirls=False)

    def band(self, seat: float) -> Material:
        """The shaft is turned from a bar as large as its seat."""
        return stock_at(self.metals.shaft, seat, flat=False).material

    def line(self, seat: float) -> LineModel:
        band = self.band(seat)
        if id(band) not in self._lines:
            self._lines[id(band)] = geared(self.spec, self.hub, band, self.whirls)
        return self._lines[id(band)]

    def key(self, seat: float) -> Model:
        if seat not in self._keys:
            spec, (gear, shaft, own) = self.spec, self.metals
            rated = gear.bands[0].has(gear.bands[0].strength_key)
            key = Key.model_construct(
                part="key",
                safety_factor=spec.safety_factor,
                theory=spec.theory,
                shaft_diameter=seat,
                standard=spec.key_standard,
                round_ends=spec.round_ends,
                shaft_material=(shaft,),
                hub_material=(gear,) if rated else None,
                size=KeySize(),
                loads=TorqueLoads.model_construct(torque=self.hub.torque.load()),
            )
            sizes = Sizes(key.dimensions())
            thickness = min(sizes.dimensions[name].fixed for name in ("width", "height"))
            self._keys[seat] = key.model(stock_at(own, thickness, flat=True), {}, sizes)
        return self._keys[seat]

    def of_shaft(self, fit: Fit, band_of: float) -> Assessment:
        """The shaft line's checks. Diameters may be arrays, all in the band of `band_of`."""
        found, pieces = self.line(band_of).assess(fit.diameters)
        found = [c for c in found if c.name != BAND]
        grade = self.metals.shaft
        if grade.matched and (top := grade.bands[-1].band[1]) < math.inf:
            found.append(Constraint(BAND, fit.seat, top, "mm", kind="geometry"))
        stepped = fit.journal + 2 * self.spec.limits.shoulder_height
        found.append(Constraint("shoulder", stepped, fit.seat, "mm", kind="proportion"))
        return Assessment([*found, self.rim(fit.seat)], pieces)

    def is_clear(self, journal: float, seat: float) -> bool:
        """Whether it passes any limit on its critical speed."""
        case = self.line(seat).peak
        if case.stiffness.speed is None:
            return True
        state = case.state(Fit(float(journal), float(seat), None).diameters)
        return case.stiffness.speed <= critical_speed(state.response)

    def rim(self, seat: Value) -> Constraint:
        """The diameter over the keyway and a full rim, against the root circle."""
        hub = self.hub
        keyway = standard_key(self.spec.key_standard, seat).flank + KEY_CLEARANCE
        needed = named(
            seat + 2 * (keyway + FULL_RIM * hub.module), "d_rim", "mm", "least root diameter"
        )
        root = named(hub.pitch_diameter - 2 * DEDENDUM * hub.module, "d_f", "mm", "root diameter")
        return Constraint("rim", needed, root, "mm", "between keyway and teeth", "proportion")

    def between_steps(self, seat: float, least: float) -> list[Constraint]:
        """Hold a continuous seat to one key section and one size band: the checks jump at each."""
        steps = [*key_steps(self.spec.key_standard), *(b.band[1] for b in self.metals.shaft.bands)]
        steps = [step for step in steps if step * (1 - CLEAR) > least]
        over = max((step for step in steps if step < seat * (1 - TOLERANCE)), default=seat / 9)
        up_to = min((step for step in steps if over < step < math.inf), default=9 * seat)
        return [
            Constraint("seat", over * (1 + CLEAR), seat, "mm", kind="geometry"),
            Constraint("seat", seat, up_to * (1 - CLEAR), "mm", kind="geometry"),
        ]

    def bore(self, seat: Value) -> Value:
        """The volume [mm^3] that the shaft takes out of its gear."""
        return math.pi / 4 * seat**2 * self.hub.face

    def of_key(self, fit: Fit) -> Assessment:
        """The key's checks. Its length may be an array."""
        key = self.key(float(fit.seat))
        found, pieces = key.assess(key.size({"length": fit.key}))
        found = [c._replace(name=f"key_{c.name}") for c in found if c.kind == "check"]
        within = Constraint("key_length", fit.key, self.hub.face, "mm", "in the hub", "proportion")
        return Assessment([*found, within, *(self.shortest(fit) if self.stock_key else ())], pieces)

    def shortest(self, fit: Fit) -> list[Constraint]:
        """The shortest key that is made in this section. Only the metric standard gives one."""
        if self.spec.key_standard != "metric":
            return []
        section = standard_key("metric", float(fit.seat))
        made = STUBBIEST * section.width if math.isnan(section.shortest) else section.shortest
        return [Constraint("key_length", made, fit.key, "mm", "shortest made", "proportion")]

    def review(self, fit: Fit, notes: Notes) -> None:
        """Add what the shaft line and the key have to say."""
        line, key = self.line(fit.seat), self.key(fit.seat)
        for model, size in ((line, fit.diameters), (key, key.size({"length": fit.key}))):
            notes.extend(model.notes)
            model.review(size, notes)
        notes.assumptions.pop(KEY_ALONE, None)
        if any(rule.utilization > 1 + TOLERANCE for rule in self.shortest(fit)):
            notes.warn("A key is shorter than its section is made, so it must be cut to length.")
        if self.shortest(fit) and math.isnan(standard_key("metric", fit.seat).shortest):
            notes.assume(
                f"A key wider than 32 mm is taken to be made no shorter than {STUBBIEST} widths."
            )


class SharedShaft(KeyedShaft):
    """One keyed shaft as it is in each of several load cases, which it must pass together."""

    def __init__(self, each: Sequence[KeyedShaft]) -> None:
        first, self.each = each[0], each
        whirls = any(own.whirls for own in each)
        super().__init__(first.spec, first.hub, first.metals, first.stock_key, whirls)

    @property
    def loading(self) -> Hashable:
        return tuple((id(own.spec), own.hub) for own in self.each)

    def without_whirl(self) -> KeyedShaft:
        return SharedShaft([own.without_whirl() for own in self.each])

    def of_shaft(self, fit: Fit, band_of: float) -> Assessment:
        return _joined([own.of_shaft(fit, band_of) for own in self.each])

    def of_key(self, fit: Fit) -> Assessment:
        return _joined([own.of_key(fit) for own in self.each])

    def is_clear(self, journal: float, seat: float) -> bool:
        return all(own.is_clear(journal, seat) for own in self.each)


def _joined(each: Sequence[Assessment]) -> Assessment:
    return Assessment(together([own.constraints for own in each], range(len(each))), each[0].pieces)
