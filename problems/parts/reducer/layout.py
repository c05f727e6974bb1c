"""Where things lie along a reducer's shafts [mm]. Both shafts have the one layout.

coupling     bearing       gear       bearing
   |------------|-----====|====|====-----|---|
     extension    offset   face   offset
"""

from __future__ import annotations

import math
from typing import NamedTuple

from problems.stock.series import series
from solvers.expressions.algebra import Value

ROUGH_SHEAR = 40.0
"""MPa: the ASME code's figure for keyed shafting, which sets only the scale of the layout."""


class Layout(NamedTuple):
    """`offset` is from a gear's face to a bearing's middle; `extension` from there to the end."""

    offset: float
    extension: float

    @classmethod
    def for_torque(cls, torque: float) -> Layout:
        """In proportion to a rough output shaft for this torque [N mm], in R10 sizes.

        >>> Layout.for_torque(250e3)
        Layout(offset=25.0, extension=100.0)
        """
        diameter = (16 * torque / (math.pi * ROUGH_SHEAR)) ** (1 / 3)
        sizes = series("R10")
        return cls(*(next((s for s in sizes if s >= k * diameter), sizes[-1]) for k in (0.75, 3)))

    def span(self, face: Value) -> Value:
        return face + 2 * self.offset

    def bearings(self, face: float) -> tuple[float, float]:
        return self.extension, self.extension + self.span(face)

    def gear(self, face: float) -> float:
        return self.extension + self.span(face) / 2

    def ends(self, face: float) -> tuple[float, float, float]:
        """Of journal, seat and journal. A bearing is taken to be `offset` wide."""
        first, second = self.bearings(face)
        return first + self.offset / 2, second - self.offset / 2, second + self.offset / 2

    def width(self, face: Value) -> Value:
        """Over both shafts, whose extensions point opposite ways."""
        return self.span(face) + 2 * max(self.extension, self.offset / 2)
