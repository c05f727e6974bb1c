"""A known state of stress, in two or three dimensions, steady or cyclic. It has no size."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
from pydantic import Field

from problems.checks.strength import StaticLimits, Stressed, fatigue_check
from problems.inputs.dimensions import Dimension, Sizes
from problems.inputs.faults import Fault
from problems.inputs.loads import NO_LOAD, Load, Loads, load
from problems.inputs.material import Grade
from problems.inputs.notes import Notes
from problems.mechanics.stress import FibreStress, PointStress
from problems.part import Assessment, Figure, Model, Stock
from solvers.expressions.algebra import ABSENT, Value, holds, maximum
from solvers.problem import Constraint, Point

NORMALS = ("sigma_x", "sigma_y", "sigma_z")
SHEARS = ("tau_xy", "tau_yz", "tau_zx")
_STRESS = load("stress")


class Stresses(Loads):
    """The components of stress. Tension is positive, and any may be a cycle."""

    sigma_x: Load = _STRESS.field("Normal stress along x", NO_LOAD)
    sigma_y: Load = _STRESS.field("Normal stress along y", NO_LOAD)
    sigma_z: Load = _STRESS.field("Normal stress along z", NO_LOAD)
    tau_xy: Load = _STRESS.field("Shear stress in the x-y plane", NO_LOAD)
    tau_yz: Load = _STRESS.field("Shear stress in the y-z plane", NO_LOAD)
    tau_zx: Load = _STRESS.field("Shear stress in the z-x plane", NO_LOAD)


class StressPoint(Stressed):
    """A known state of stress, in two or three dimensions, steady or cyclic. It has no size."""

    loads: Stresses = Field(default_factory=Stresses)

    def stock_form(self) -> None:
        return None

    def dimensions(self) -> dict[str, Dimension]:
        return {}

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.fatigue is not None and self.fatigue.combine != "von-mises":
            present = [key for key in NORMALS + SHEARS if getattr(self.loads, key)]
            axes = {key[-1] for key in present if key in NORMALS}
            planes = [set(key[-2:]) for key in present if key in SHEARS]
            if len(axes) > 1 or len(planes) > 1 or (planes and not axes <= planes[0]):
                reason = "is sound only for one normal stress and a shear stress on the same face"
                yield Fault("fatigue.combine", reason, "Use von-mises")

    def models(self, grade: Grade, choice: Mapping[str, str], sizes: Sizes) -> list[Model]:
        key = grade.bands[0].strength_key
        weakest = min(grade.bands, key=lambda band: np.min(band.properties.get(key, 0.0)))
        return [PointModel(self, Stock(grade, weakest), sizes)]


class PointModel(Model):
    weighable = False

    def __init__(self, spec: StressPoint, stock: Stock, sizes: Sizes) -> None:
        super().__init__(spec, stock, sizes)
        material, notes, loads = self.material, self.notes, spec.loads
        self.limits = StaticLimits(spec, material, notes)
        self.fatigue = fatigue_check(spec.fatigue, spec, material, notes)
        self.components = [
            loads.peaked(
                getattr(loads, key),
                key.replace("sigma", "σ").replace("tau", "τ"),
                "MPa",
                "component",
            )
            for key in NORMALS + SHEARS
        ]
        self.cyclic = any(component.cyclic for component in self.components)
        for sign in self.limits.unlimited():
            notes.warn(f"Nothing limits stress in {sign}: give allowable.{sign} to check it.")
        if len(stock.grade.bands) > 1:
            notes.assume(f"A point has no size, so {material.name} has its weakest size band.")
        for caution in material.cautions:
            notes.warn(caution)
        if self.fatigue is not None:
            notes.assume("All components reach their `max` together, and their `min` together.")
            if self.fatigue.sized:
                notes.assume("The fatigue size factor is 1, and no load factor is applied.")
            if self.fatigue.table.given("load_axial"):
                raise Fault("fatigue.load_axial", "a point has no axial load", "Remove it")
            self.fatigue.warn_of_idle_keys(axial=False, shear=True, notch=False)

    def states(self) -> dict[str, PointStress]:
        signs = {"at max": 1.0, "at min": -1.0} if self.cyclic else {"": ABSENT}
        return {
            where: PointStress(*(part.mean + part.amplitude * sign for part in self.components))
            for where, sign in signs.items()
        }

    def assess(self, size: Point) -> Assessment:
        found: list[Constraint] = []
        for where, state in self.states().items():
            found += self.limits.check([state], where)
        if self.fatigue is not None:
            means = [part.mean for part in self.components]
            swings = [part.amplitude for part in self.components]
            tensile = [maximum(mean, 0.0) for mean in means[:3]] + means[3:]
            if self.fatigue.table.combine == "von-mises":
                # A compressive mean counts as zero, unless it pulls against a tensile one.
                opposed = any(holds(mean > 0) for mean in means[:3])
                mean = PointStress(*tensile).mises
                mean = maximum(mean, PointStress(*means).mises) if opposed else mean
                check = self.fatigue.check_equivalent(
                    mean, PointStress(*swings).mises, self.fatigue.limit(), ""
                )
            else:
                check = self.fatigue.check(
                    _fibre(tensile), _fibre(swings), self.fatigue.limit(), ""
                )
            found.append(check)
        return Assessment(found, [(self.material, 1.0)])

    def figures(self, size: Point) -> list[Figure]:
        """The principal stresses and the largest Mohr's circle, at each end of a cycle."""
        found = []
        for where, state in self.states().items():
            first, second, third = state.principals
            values = {
                "sigma_1": first,
                "sigma_2": second,
                "sigma_3": third,
                "mohr_centre": (first + third) / 2,
                "mohr_radius": state.greatest_shear,
                "von_mises": state.mises,
            }
            found += [
                Figure("_".join([name, *where.split()]), value, "stress")
                for name, value in values.items()
            ]
        return found

    def review(self, size: Point, notes: Notes) -> None:
        if not self.material.brittle and any(
            holds(s.principals[2] > 0) for s in self.states().values()
        ):
            notes.warn(
                "Under tension on all three axes, a ductile metal can break before it yields."
            )


def _fibre(components: list[Value]) -> FibreStress:
    normal, shear = (sum(map(abs, parts), ABSENT) for parts in (components[:3], components[3:]))
    return FibreStress(normal, shear)


PART = StressPoint
