"""A shaft line's keys, its dimensions and its load cases."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

from pydantic import Field

from problems.checks.asme import AsmeTable
from problems.checks.bearing import SLOPE, BearingKeys
from problems.checks.din743.table import Din743Table
from problems.checks.notch import NotchTable
from problems.checks.strength import Stressed
from problems.inputs.dimensions import FREE, Dimension, Sizes, Tie
from problems.inputs.fields import FLAG, LENGTH
from problems.inputs.forms import Form, form_of_shape
from problems.inputs.material import Grade
from problems.inputs.shape import RoundSize
from problems.mechanics.beams.nodes import Layout
from problems.part import Part
from problems.parts.shaft_line import element_loads
from problems.parts.shaft_line.tables import Bearing, Element, LineLimits, LineLoads, Segment
from solvers.expressions.algebra import Value

MOST_SEGMENTS, MOST_ELEMENTS, MOST_BEARINGS = 200, 100, 30
MOST_BANDS = 1_000
"""Combinations of size bands, among the materials of one shaft."""


class LineSpec(BearingKeys, Stressed):
    """What is asked of a shaft line."""

    takes_arrays: ClassVar[bool] = False
    typed_by_user: ClassVar[bool] = True
    """False inside another part, whose user cannot act on advice about this one's keys."""

    length: Value = LENGTH.field("From end to end", ...)
    rotating: bool = FLAG.field("Whether it turns, which reverses its bending", True)
    self_weight: bool = FLAG.field(
        "Whether its own weight loads it; left out, if the density is known. Its mass always whirls"
    )
    vertical: bool = FLAG.field("Whether it stands on its left end, so weights act along it", False)
    shear_deflection: bool = FLAG.field("Whether shear adds to its deflection", True)
    equal_seats: bool = FLAG.field("Give the segments under the bearings one diameter", False)
    one_peak: bool = FLAG.field("Let diameters rise to one peak, so that hubs slide on", False)
    slide_on: bool = FLAG.field("Whether bearings, gears and pulleys go on from an end", True)
    bearings: list[Bearing] = Field(max_length=MOST_BEARINGS, description="Two or more")
    elements: list[Element] = Field(
        default_factory=list,
        max_length=MOST_ELEMENTS,
        description="Forces, spread loads, couplings, masses, gears, pulleys and sprockets",
    )
    segments: list[Segment] = Field(
        default_factory=list,
        max_length=MOST_SEGMENTS,
        description="From left to right; without them the shaft is uniform and uses [size]",
    )
    size: RoundSize = Field(default_factory=RoundSize)
    loads: LineLoads = Field(default_factory=LineLoads)
    limits: LineLimits = Field(default_factory=LineLimits)
    notch: NotchTable | None = None
    asme: AsmeTable | None = None
    din743: Din743Table | None = None
    _whirls: bool = True

    @property
    def has_working_limit(self) -> bool:
        return super().has_working_limit or self.asme is not None or self.din743 is not None

    @property
    def keyed(self) -> bool:
        tables = [self.notch, *(element.raiser for element in self.elements)]
        return any(table and table.kind == "keyseat" for table in tables)

    @property
    def rolling(self) -> list[int]:
        """The bearings that are taken from a table."""
        return [index for index, own in enumerate(self.bearings) if own.bearing]

    def slope_limits(self, bearing: int) -> list[Value]:
        """Those [deg] that hold at a bearing. A rolling bearing always has one."""
        own = self.bearings[bearing]
        given = [slope for slope in (own.slope, self.limits.slope) if slope is not None]
        return given or [SLOPE] * bool(own.bearing)

    def element_names(self) -> list[str]:
        return [f"{element.kind} {number}" for number, element in enumerate(self.elements, 1)]

    def layout(self) -> Layout:
        ends = [segment.to for segment in self.segments[:-1]] + [self.length]
        places = [place for element in self.elements for place in element.places]
        return Layout([b.at for b in self.bearings], ends, places)

    def actions(self) -> list[element_loads.Action]:
        torque = any(bearing.holds_torque for bearing in self.bearings)
        axial = any(bearing.holds_axial for bearing in self.bearings)
        return element_loads.actions(self.elements, self.loads, torque, axial, self.vertical)

    def holders(self, kind: str) -> list[Bearing]:
        """The bearings that hold `torque` or `axial` load. Some bearing must carry the weights."""
        found = [bearing for bearing in self.bearings if getattr(bearing, f"holds_{kind}")]
        if kind == "axial" and self.vertical and not found:
            return [min(self.bearings, key=lambda bearing: bearing.at)]
        return found

    def guards_whirl(self, sizes: Sizes) -> bool:
        """Whether a shaft with no limits.critical_speed is kept clear of its running speed."""
        return (
            self._whirls and self.rotating and (bool(sizes.variables) or len(self.size.rolled) > 1)
        )

    def eased(self, heavy: bool) -> dict[str, Part]:
        """By name. A weight that opposes a load makes these worse than all loads at their peak.

        `heavy` says whether the shaft's own weight counts.
        """
        factor = self.loads.peak_factor
        if factor <= 1:
            return {}
        found: dict[str, dict[str, object]] = {}
        if any(e.mass for e in self.elements) and any(e.loads for e in self.elements):
            steady = [
                e.model_copy(update={"mass": e.mass and e.mass / factor}) for e in self.elements
            ]
            found["with no peak factor on weights"] = {"elements": steady}
        if heavy:
            normal = self.loads.model_copy(update={"peak_factor": 1.0})
            found["with no peak factor"] = {"loads": normal}
        # Whirl follows the masses themselves, and is worst under the largest thrust.
        limits = self.limits.model_copy(update={"critical_speed": None})
        still = self.model_copy(update={"limits": limits})
        still._whirls = False
        return {name: still.model_copy(update=change) for name, change in found.items()}

    def bending_limits(self) -> list[str]:
        """The paths of the limits that rest on bending stiffness."""
        tables = [("limits", self.limits)] + [
            (f"{key}[{number}]", item)
            for key in ("bearings", "elements")
            for number, item in enumerate(getattr(self, key), 1)
        ]
        keys = ("deflection", "slope", "critical_speed")
        given = [f"{path}.{key}" for path, table in tables for key in table.given(*keys)]
        return given + [f"the limit bearings[{index + 1}].slope" for index in self.rolling]

    def seats(self) -> list[int]:
        """The segments that bearings sit on, led by the first whose diameter is given."""
        ends = [segment.to for segment in self.segments[:-1]]
        seats = {sum(end < bearing.at for end in ends) for bearing in self.bearings}
        return sorted(seats, key=lambda seat: (self.segments[seat].diameter == FREE, seat))

    def fillet(self, segment: int) -> Value:
        """A length, a multiple of the `diameter` that it lies on, or None."""
        fillet = self.segments[segment].fillet
        is_own = isinstance(fillet, Tie) and fillet.dimension == f"diameter_{segment + 1}"
        return fillet._replace(dimension="diameter") if is_own else fillet

    def shoulder_fillet(self, smaller: int, larger: int) -> Value:
        """The `fillet` between two segments, if either gives one."""
        return self.fillet(smaller) or self.fillet(larger)

    def dimension_names(self) -> list[dict[str, str]]:
        """For each segment, the names that its `diameter` and any `bore` or `wall` go by."""
        keys = ("diameter", "bore", "wall")
        whole = self.size.section_class.dimensions
        return [
            {key: f"{key}_{n}" for key in keys if getattr(own, key) is not None}
            for n, own in enumerate(self.segments, 1)
        ] or [{name: name for name in whole}]

    def stock_form(self) -> Form:
        return form_of_shape(self.size.shape)

    def other_materials(self) -> list[Grade]:
        return [grade for segment in self.segments for grade in segment.material or ()]

    def dimensions(self) -> dict[str, Dimension]:
        if not self.segments:
            return self.size.dimensions()
        found = {}
        for segment, names in zip(self.segments, self.dimension_names(), strict=True):
            for key, name in names.items():
                found[name] = given = getattr(segment, key)
                if given.tie and given.tie.dimension in names:
                    found[name] = Dimension(tie=Tie(given.tie.factor, names[given.tie.dimension]))
        seats = [f"diameter_{seat + 1}" for seat in self.seats()] if self.equal_seats else []
        return found | {name: Dimension(tie=Tie(1.0, seats[0])) for name in seats[1:]}

    def choices(self) -> dict[str, Sequence[str]]:
        return super().choices() | ({"profile": self.size.rolled} if self.size.rolled else {})

    def reported(self) -> list[str]:
        return self.size.reported() if self.size.rolled else super().reported()

    def path(self, dimension: str) -> str:
        key, _, number = dimension.partition("_")
        return f"segments[{number}].{key}" if number else super().path(dimension)
