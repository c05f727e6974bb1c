"""The keys that shafts, bars, brackets, beams and curved beams share, and their faults."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from problems.checks.notch import SHAFTS_ONLY, NotchTable
from problems.checks.proportions import PROPORTIONS
from problems.checks.strength import Stressed
from problems.inputs.dimensions import Dimension, Sizes
from problems.inputs.faults import Fault
from problems.inputs.fields import Table
from problems.inputs.forms import Form, form_of_shape
from problems.inputs.material import Grade, Material
from problems.inputs.notes import Notes
from problems.inputs.shape import Shape
from problems.mechanics.sections import stocked
from problems.members.stock_sections import stock_faults
from problems.part import Model, stock_at
from problems.stock.profiles import profiles
from solvers.expressions.algebra import Value


class Member(Stressed):
    """A slender part with one cross-section."""

    size: Shape
    limits: Table
    notch: NotchTable | None = None

    def option(self, key: str) -> Value:
        """The value of a key, at any level, that only some members have; None for the others."""
        for table in (self, self.loads, self.limits):
            if key in table.__dict__:
                return table.__dict__[key]
        return None

    def stock_form(self) -> Form:
        return form_of_shape(self.size.shape)

    def dimensions(self) -> dict[str, Dimension]:
        return self.size.dimensions()

    def choices(self) -> dict[str, Sequence[str]]:
        return super().choices() | ({"profile": self.size.rolled} if self.size.rolled else {})

    def reported(self) -> list[str]:
        return self.size.reported()

    @property
    def keyed(self) -> bool:
        return self.notch is not None and self.notch.kind == "keyseat"

    def shears(self, material: Material, notes: Notes) -> bool:
        """Whether shear adds to its deflection."""
        if "shear_deflection" not in self.__dict__:
            return False
        if self.given("shear_deflection"):
            return self.option("shear_deflection")
        if material.has("E", "G"):
            notes.assume("Deflection includes shear.")
        elif material.has("E"):
            notes.assume("Shear deflection is left out: it needs the material's G.")
        return material.has("E", "G")

    def models(self, grade: Grade, choice: Mapping[str, str], sizes: Sizes) -> list[Model]:
        if "profile" not in choice:
            return super().models(grade, choice, sizes)
        thickness = stocked(profiles()[choice["profile"]]).stock_thickness
        return [self.model(stock_at(grade, thickness, flat=True), choice, sizes)]

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from self.size.faults()
        if self.size.stock.misfits:
            return
        if self.notch is not None:
            yield from self.notch.faults(self.reported())
            if self.notch.kind in SHAFTS_ONLY and "din743" not in type(self).model_fields:
                reason = f"a {self.notch.kind} is rated only on a shaft, by DIN 743"
                yield Fault("notch.kind", reason, "Give `kt` or `kf` in place of `kind`")
        yield from stock_faults(self.size, self.objective, self.notch)
        shapes = self.size.section_classes
        for key in self.limits.given(*PROPORTIONS):
            if not any(key in shape.limit_keys for shape in shapes):
                kind = "a stock section of the shape" if self.size.rolled else "the shape"
                reason = f"{kind} `{shapes[0].name}` has no such ratio"
                yield Fault(f"limits.{key}", reason, "Remove it")
        twist = self.option("twist")
        if self.option("length") is None:
            for key in self.limits.given("deflection") + (
                ["twist"] if twist and twist[1] == "angle" else []
            ):
                yield Fault(
                    "length", f"limits.{key} needs the length", 'Add it, such as length = "1 m"'
                )
        if self.option("drop") is not None and (
            self.fatigue is not None or any(load.cyclic for load in self.loads.listed())
        ):
            fix = "Remove `drop`, or give the cycle's peak forces"
            yield Fault("loads.drop", "repeated impact has no sound method here", fix)
