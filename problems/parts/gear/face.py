"""How wide a gear's face may be, for teeth that are rated as if evenly loaded across it."""

from __future__ import annotations

from problems.inputs.dimensions import Sizes
from problems.inputs.notes import Notes
from problems.parts.gear.tables import GearLimits
from solvers.expressions.algebra import holds
from solvers.problem import TOLERANCE, Constraint, Point

NARROWEST = 2.0
"""In modules: about the depth of a tooth. A narrower one is a blade, which any side load bends."""


class Face:
    """Each rule is guarded where the solver can change its ratio, and else only warned of."""

    def __init__(self, limits: GearLimits, sizes: Sizes, notes: Notes) -> None:
        self.limits = limits
        self.varies = sizes.can_vary(("module", "face_width"))
        self.ranged = sizes.dimensions["module"].solved or bool(limits.given("face_ratio"))
        """Whether the usual range applies. A module that is given leaves the face to follow it."""
        self.capped = self.varies or sizes.dimensions["teeth"].solved
        if self.varies and not limits.given("face_ratio"):
            notes.assume(
                "limits.face_ratio is 3 pi to 5 pi."
                if self.ranged
                else f"Without limits.face_ratio, the face is at least {NARROWEST:g} modules wide."
            )
        if self.capped and not limits.given("face_to_diameter"):
            notes.assume(f"limits.face_to_diameter is {limits.face_to_diameter:g}.")

    def _range(self, size: Point) -> list[Constraint]:
        (low, high), ratio = self.limits.face_ratio, size["face_width"] / size["module"]
        return [
            Constraint("face_ratio", ratio, high, "", "widest", "proportion"),
            Constraint("face_ratio", low, ratio, "", "narrowest", "proportion"),
        ]

    def _cap(self, size: Point) -> Constraint:
        ratio = size["face_width"] / (size["module"] * size["teeth"])
        most = self.limits.face_to_diameter
        return Constraint("face_to_diameter", ratio, most, "", "of the pinion", "proportion")

    def rules(self, size: Point) -> list[Constraint]:
        found = [self._cap(size)] if self.capped else []
        if self.varies and self.ranged:
            found += self._range(size)
        elif self.varies:
            ratio = size["face_width"] / size["module"]
            found.append(Constraint("face_ratio", NARROWEST, ratio, "", "narrowest", "proportion"))
        return found

    def unguarded(self, size: Point) -> list[Constraint]:
        return self._range(size) if self.ranged and not self.varies else []

    def review(self, size: Point, notes: Notes) -> None:
        wide, narrow, long = (
            holds(rule.utilization > 1 + TOLERANCE)
            for rule in (*self._range(size), self._cap(size))
        )
        usual = "limits.face_ratio" if self.limits.given("face_ratio") else "3 pi to 5 pi modules"
        if wide:
            notes.warn(
                f"The face is wider than the usual range ({usual}), so the teeth may bear on one "
                "end and be more stressed than shown. A larger module would narrow it."
            )
        if narrow:
            notes.warn(
                f"The face is narrower than the usual range ({usual}). A smaller module would "
                "make smaller gears that run more smoothly."
            )
        if long:
            notes.warn(
                "The face is too wide for the pinion's diameter (limits.face_to_diameter): the "
                "pinion bends and twists, so the load cannot be even, as the checks take it to be."
            )
