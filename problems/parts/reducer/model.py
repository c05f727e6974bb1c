"""A reducer in one set of materials: a gear pair, and a keyed shaft under each gear."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import cast
from weakref import WeakKeyDictionary

from problems.checks.din743.proofs import safeties
from problems.checks.duty import in_duty
from problems.inputs.dimensions import Sizes
from problems.inputs.material import Grade
from problems.inputs.notes import Notes
from problems.part import Assessment, Figure, Model, Stock, weigh
from problems.parts.reducer import assumptions
from problems.parts.reducer.keyed_shaft import Fit, KeyedShaft, Metals, SharedShaft
from problems.parts.reducer.shaft_lines import Cycle, Hub
from problems.parts.reducer.shaft_search import Fitter
from problems.parts.reducer.spec import ReducerSpec
from problems.parts.reducer.tables import PINION, SIDES
from problems.parts.shaft_line.rigidity import SPEED_MARGIN
from solvers.discrete.two_stage import row_by_row
from solvers.expressions.algebra import Value, maximum, rounded
from solvers.expressions.tracing import named
from solvers.problem import Constraint, Evaluation, Point, Problem, Stages, worst_of_each

EXACT = 1e-7
"""Stands for a ratio tolerance of zero, in percent, since a limit must be positive."""


_FITTERS: WeakKeyDictionary[Sizes, dict[tuple[str, int], Fitter]] = WeakKeyDictionary()
"""The models of one search have the same Sizes, and those of one load case share their work."""


class ReducerModel(Model):
    spec: ReducerSpec

    def __init__(
        self, spec: ReducerSpec, stock: Stock, grades: Mapping[str, Grade], sizes: Sizes
    ) -> None:
        super().__init__(spec, stock, sizes)
        self.layout = spec.layout()
        wheel, shaft, key = (grades[f"{role}_material"] for role in ("wheel", "shaft", "key"))
        self.metals = {
            "input": Metals(stock.grade, shaft, key),
            "output": Metals(wheel, shaft, key),
        }
        for grade in (stock.grade, wheel, shaft, key):
            weigh([(grade.bands[0], 1.0)], self.goal)
        own = Sizes({name: sizes.dimensions[name] for name in PINION})
        self.mesh = spec.gear(stock.grade, wheel).model(stock, {}, own)
        standard = spec.standard_sizes()
        whirls = spec.limits.critical_speed is not None or bool(sizes.variables)
        self._shaft = lru_cache(8)(
            lambda side, hub: KeyedShaft(
                spec, hub, self.metals[side], f"{side}_key" in standard, whirls
            )
        )

    def _names(self) -> dict[str, str]:
        grades = self.stock.grade, *self.metals["output"]
        roles = "pinion", "wheel", "shaft", "key"
        return {role: grade.name for role, grade in zip(roles, grades, strict=True) if grade.name}

    @property
    def material_name(self) -> str:
        names = self._names()
        if len(names) == 4 and len(set(names.values())) == 1:
            return self.material.name
        return ", ".join(f"{role} {name}" for role, name in names.items())

    def _torque(self, ratio: float) -> Cycle:
        torque = self.mesh.torque
        return Cycle(abs(float(torque.mean)) * ratio, abs(float(torque.amplitude)) * ratio)

    def shafts(self, size: Point) -> dict[str, KeyedShaft]:
        module, teeth, face = (float(size[name]) for name in PINION)
        found = {}
        for side, count in zip(SIDES, (teeth, float(self.wheel_teeth(teeth))), strict=True):
            ratio, density = count / teeth, self.metals[side].gear.bands[-1].properties["density"]
            speed = self.spec.loads.speed / ratio
            hub = Hub(module, module * count, face, self._torque(ratio), speed, density)
            found[side] = self._shaft(side, hub)
        return found

    def fitter(self, side: str) -> Fitter:
        fitters, spec = _FITTERS.setdefault(self.sizes, {}), self.spec
        if (key := (side, id(spec))) not in fitters:
            given = [self.sizes.dimensions[f"{side}_{part}"] for part in Fit._fields]
            ratio = 1.0 if side == "input" else spec.ratio * (1 - spec.ratio_tolerance - EXACT)
            most = 1.0 if side == "input" else spec.ratio * (1 + spec.ratio_tolerance + EXACT)
            speed = spec.limits.critical_speed or SPEED_MARGIN * spec.loads.speed / most
            fitters[key] = Fitter(spec, given, self._torque(ratio), speed)
        return fitters[key]

    def wheel_teeth(self, teeth: Value) -> Value:
        return rounded(self.spec.ratio * teeth)

    def size(self, point: Point) -> dict[str, Value]:
        return self.sizes.at(point) | self.mesh.size(point)

    def space(self, size: Point) -> dict[str, Value]:
        """What the gears and shafts take up [mm]."""
        module, teeth = size["module"], size["teeth"]
        wheel = named(self.wheel_teeth(teeth), "z2", "", "wheel teeth")
        return {
            "length": module * (teeth + wheel + 2),
            "width": self.layout.width(size["face_width"]),
            "height": module * (wheel + 2),
        }

    def _of_gears(self, size: Point) -> Assessment:
        """All that follows from the pinion's dimensions alone."""
        spec, (found, pieces) = self.spec, self.mesh.assess(size)
        for name, taken in self.space(size).items():
            if (room := getattr(spec.envelope, name)) is not None:
                taken = named(taken, "s", "mm", f"{name} taken up")
                room = named(room, "s_max", "mm", f"{name} of the envelope")
                found.append(Constraint("envelope", taken, room, "mm", name))
        return Assessment(found, pieces)

    def _ratio_rule(self, teeth: Value) -> Constraint:
        error = 100 * abs(self.wheel_teeth(teeth) / teeth / self.spec.ratio - 1)
        allowed = max(100 * self.spec.ratio_tolerance, EXACT)
        return Constraint("ratio_tolerance", error, allowed, "%", kind="proportion")

    def assess(self, size: Point) -> Assessment:
        found, discs = self._of_gears(size)
        found.append(self._ratio_rule(size["teeth"]))
        pieces = []
        for (side, shaft), (metal, disc) in zip(self.shafts(size).items(), discs, strict=True):
            fit = fit_of(side, size)
            # The bore counts as the dearer metal, or a light shaft would swell to fill it.
            core = min(metal, shaft.band(fit.seat), key=self.fitter(side).rate)
            pieces += [(metal, disc), (core, -min(shaft.bore(fit.seat), disc))]
            for constraints, own in (shaft.of_shaft(fit, fit.seat), shaft.of_key(fit)):
                # Under a cycle, the number of sections checked follows the face width.
                rest = worst_of_each((c for c in constraints if not in_duty(c)), by_place=True)
                found += [_of_side(side, c) for c in (*rest, *filter(in_duty, constraints))]
                pieces += own
            if (seat := self.sizes.dimensions[f"{side}_seat"]).solved and not seat.from_stock:
                found += shaft.between_steps(fit.seat, seat.low or 0.0)
        return Assessment(found, pieces)

    def screen(self, point: Point) -> Evaluation:
        """The gears' checks, and a floor: solid discs, on the thinnest shafts that could serve."""
        size = self.mesh.size(point)
        found, discs = self._of_gears(size)
        # The error does not move one way with the teeth, as a screen's proportions must.
        found.append(self._ratio_rule(size["teeth"])._replace(kind="check"))
        floor = 0.0
        for side, (metal, disc) in zip(SIDES, discs, strict=True):
            fitter, grade = self.fitter(side), self.metals[side].shaft
            core, bare = fitter.rate(grade.bands[0]), self.layout.ends(0.0)[-1]
            floor = floor + fitter.rate(metal) * disc
            floor = floor + core * math.pi / 4 * fitter.least_journal(grade) ** 2 * bare
        return Evaluation(floor, found)

    def complete(self, cases: Sequence[ReducerModel], point: Point) -> dict[str, float]:
        """The best shafts and keys for these gears. Neither side bears on the other."""
        found = dict(point)
        shafts = [case.shafts(self.mesh.size(point)) for case in cases]
        for side in SIDES:
            each, grade = [own[side] for own in shafts], self.metals[side].shaft
            fitter = max(
                (case.fitter(side) for case in cases), key=lambda f: f.least_journal(grade)
            )
            shaft = each[0] if len(each) == 1 else SharedShaft(each)
            for part, value in fitter.best(shaft)._asdict().items():
                if self.sizes.dimensions[name := f"{side}_{part}"].solved:
                    found[name] = value
        return found

    def problem_of(self, whole: Model) -> Problem:
        cases = [cast(ReducerModel, own.model) for own in whole.loadings]
        screen = Problem(self.mesh.sizes.variables, partial(_screen, cases), monotone=True)
        in_stock = all(variable.discrete for variable in self.sizes.variables)
        stages = Stages(screen, partial(self.complete, cases)) if in_stock else None
        evaluate = row_by_row(whole.evaluate)
        return replace(super().problem_of(whole), evaluate=evaluate, monotone=False, stages=stages)

    def proportions(self, size: Point) -> list[Constraint]:
        found = self.mesh.proportions(size)
        for side, shaft in self.shafts(size).items():
            if not shaft.stock_key:
                found += [_of_side(side, rule) for rule in shaft.shortest(fit_of(side, size))]
        return found

    def figures(self, size: Point) -> list[Figure]:
        shafts, face = self.shafts(size), size["face_width"]
        found = [Figure(f"{role}_material", name) for role, name in self._names().items()]
        found += self.mesh.figures(size)
        found += [
            Figure("ratio", self.wheel_teeth(size["teeth"]) / size["teeth"]),
            Figure("output_speed", shafts["output"].hub.speed, "speed"),
            Figure("bearing_span", self.layout.span(face), "length"),
            Figure("shaft_length", self.layout.ends(face)[-1], "length"),
        ]
        found += [Figure(f"overall_{name}", s, "length") for name, s in self.space(size).items()]
        for side, shaft in shafts.items():
            fit = fit_of(side, size)
            key = shaft.key(fit.seat).size({"length": fit.key})
            line = {f.name: f.value for f in shaft.line(fit.seat).figures(fit.diameters)}
            load = max(line["bearing_1_load"], line["bearing_2_load"])
            found += [
                Figure(f"{side}_design_torque", sum(shaft.hub.torque), "torque"),
                Figure(f"{side}_bearing_load", load, "force"),
                Figure(f"{side}_key_width", key["width"], "length"),
                Figure(f"{side}_key_height", key["height"], "length"),
            ]
            if "bearing_1_slope" in line:
                slope = max(line["bearing_1_slope"], line["bearing_2_slope"])
                found += [
                    Figure(f"{side}_deflection", line["gear_2_deflection"], "length"),
                    Figure(f"{side}_slope", slope, "angle"),
                    Figure(f"{side}_critical_speed", line["critical_speed"], "speed"),
                ]
            if "twist" in line:
                found.append(Figure(f"{side}_twist", line["twist"], "angle"))
        if self.spec.din743:
            found += safeties(self.assess(size).constraints)
        return found

    def review(self, size: Point, notes: Notes) -> None:
        assumptions.on_inputs(self.spec, notes)
        notes.extend(self.mesh.notes)
        self.mesh.review(size, notes)
        for side, shaft in self.shafts(size).items():
            shaft.review(fit_of(side, size), notes)


def _screen(cases: Sequence[ReducerModel], point: Point) -> Evaluation:
    each = [case.screen(point) for case in cases]
    floor = maximum(*(own.objective for own in each))
    return Evaluation(floor, [c for own in each for c in own.constraints])


def fit_of(side: str, size: Point) -> Fit:
    return Fit(*(size[f"{side}_{part}"] for part in Fit._fields))


def _of_side(side: str, constraint: Constraint) -> Constraint:
    if constraint.kind == "geometry":
        return constraint
    return constraint._replace(name=f"{side}_{constraint.name}")
