"""Stock sections: each is its plain shape, with the properties that its table gives."""

from __future__ import annotations

import math
from typing import ClassVar

from problems.mechanics.sections.base import (
    LABELS,
    Polygon,
    Ratio,
    Rule,
    Section,
    StressPoint,
    derived,
    mirrored,
)
from problems.mechanics.sections.elliptic import TubeByWall
from problems.mechanics.sections.flanged import Box, Channel, ISection
from problems.stock.profiles import TABLE_DENSITY, Profile
from solvers.expressions.algebra import ABSENT, Value, maximum, minimum, sqrt
from solvers.expressions.tracing import named

_SYMBOLS = {"width": "b", "depth": "h", "web": "tw", "flange": "tf", "diameter": "d"}
_ALWAYS = ("area", "second_moment", "side_second_moment", "torsion_constant")


class Stocked(Section):
    """A section made from a `Profile`, whose figures may be arrays of many."""

    tabulated: ClassVar[tuple[str, ...]]

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.source = profile.source.partition("; size listed")[0]  # cited beside every figure
        super().__init__(**{name: self._dimension(name) for name in self.dimensions})
        for name in self.tabulated:
            setattr(self, name, named(getattr(profile, name), *LABELS[name], self.source))

    def _dimension(self, name: str) -> Value:
        profile = self.profile
        if name == "wall":
            return named(profile.design_wall, "t", "mm", "design wall", self.source)
        return named(getattr(profile, name), _SYMBOLS[name], "mm", name, self.source)

    @derived()
    def weighed_area(self) -> Value:
        area = self.profile.mass / (1000 * TABLE_DENSITY)
        return named(area, "Aw", "mm^2", "area that has the tabulated mass", self.source)

    @derived()
    def stock_thickness(self) -> Value:
        return maximum(self.profile.wall, self.profile.web, self.profile.flange)

    def geometry(self) -> list[Rule]:
        return []


class Plated(Stocked, ISection):
    """A stock section with flanges and one web or two."""

    plain: ClassVar[type[ISection]]

    def plates(self) -> ISection:
        """The same sizes as plain rectangles."""
        return self.plain(width=self.width, depth=self.depth, web=self.web, flange=self.flange)

    def _overall(self) -> list[Ratio]:
        return []

    def _winkler_factor(self, inner_radius: Value) -> Value:
        # Scaled so that a gentle curve gives the straight beam's stress with the tabulated Ix.
        scale = self.second_moment / self._plates_second_moment() * self._plates_area() / self.area
        return super()._winkler_factor(inner_radius) * scale


class Rolled(Plated):
    """An I-section, whose properties count the root fillets and any taper of its flanges."""

    plain = ISection
    limit_keys = frozenset({"flange_slenderness", "web_slenderness"})
    tabulated: ClassVar[tuple[str, ...]] = (*_ALWAYS, "warping_constant")

    @derived("Qf", "mm^3", "first moment of a flange and its fillets about the neutral axis")
    def _flange_moment(self) -> Value:
        fillets = maximum(self.area - self._plates_area(), 0.0)
        return self.width * self.flange * self._lever / 2 + fillets * self.web_height / 4

    @derived()
    def _taper(self) -> Value:
        """What a flange gains from its middle to the web, and loses to its tip."""
        return self.profile.slope * self._outstand_share * self.overhang / 2

    @derived("Di", "mm", "largest inscribed circle")
    def _circle(self) -> Value:
        root, flange = self.profile.root_radius, self.flange + self._taper
        return ((flange + root) ** 2 + self.web * (root + self.web / 4)) / (2 * root + flange)

    def _inside(self, face: float, tip: float) -> Polygon:
        """From the lower flange's `tip` to the upper's, by the web's `face`."""
        radius, slope = self.profile.root_radius, math.atan(self.profile.slope)
        rise = radius * math.tan(math.pi / 4 - slope / 2)
        centre = face + radius, self.flange + self._taper + rise
        fillet = _arc(centre, radius, -math.pi / 2 - slope, -math.pi)
        lower = [(tip, self.flange - self._taper), *fillet]
        return lower + [(x, self.depth - y) for x, y in reversed(lower)]

    def outline(self) -> list[Polygon]:
        tip = self.width / 2
        return [mirrored([(tip, 0.0), *self._inside(self.web / 2, tip), (tip, self.depth)])]


class RolledChannel(Rolled, Channel):
    plain = Channel
    tabulated = (*Rolled.tabulated, "modulus", "side_modulus")

    @derived("xw", "mm", "centroid to the back of the web")
    def _back_distance(self) -> Value:
        return self.profile.centroid

    @derived("xt", "mm", "centroid to the flange tips")
    def _tip_distance(self) -> Value:
        return self.width - self._back_distance

    @derived()
    def shear_centre(self) -> Value:
        return self._back_distance + self.profile.shear_centre

    @derived("Di", "mm", "largest inscribed circle")
    def _circle(self) -> Value:
        root, flange = self.profile.root_radius, self.flange + self._taper
        chord = sqrt(2 * (2 * root + self.web) * (2 * root + flange))
        return 2 * (3 * root + self.web + flange - chord)

    def outline(self) -> list[Polygon]:
        tip = self.width / 2
        inside = self._inside(self.web - tip, tip)
        return [[(-tip, 0.0), (tip, 0.0), *inside, (tip, self.depth), (-tip, self.depth)]]


class StockTube(Stocked, TubeByWall):
    """A round hollow section or a pipe. Its `wall` and `bore` are those of the design wall."""

    limit_keys = frozenset({"wall_slenderness", "bore_ratio", "keyseat_wall"})
    tabulated = (*_ALWAYS, "modulus", "torsion_modulus")

    def ratios(self, compressed: bool = False) -> list[Ratio]:
        names, outside = self.dimensions, self.diameter
        return [
            # AISC 360, Table B4.1a: beyond it the wall buckles before it yields.
            Ratio("wall_slenderness", "diameter / wall", names, outside, self.wall, 0.11, 1.0),
            Ratio("bore_ratio", "bore / diameter", names, self.profile.bore, outside, None),
        ]


class StockBox(Plated, Box):
    """A square or rectangular hollow section, with round corners and the design wall."""

    plain = Box
    dimensions = ("width", "depth", "wall")
    limit_keys = frozenset({"web_slenderness"})
    tabulated = (*_ALWAYS, "modulus", "side_modulus", "torsion_modulus")

    wall: Value

    def __init__(self, profile: Profile) -> None:
        super().__init__(profile)
        self.web = self.flange = self.wall
        self.radius = named(profile.outer_radius, "ro", "mm", "corner radius", self.source)

    def ratios(self, compressed: bool = False) -> list[Ratio]:
        """A flat is the side less three walls (AISC 360, B4.1b)."""
        return [
            ratio._replace(numerator=side - 3 * self.wall)
            for ratio, side in zip(
                super().ratios(compressed), (self.width, self.depth), strict=True
            )
        ]

    def outline(self) -> list[Polygon]:
        x, low = self.width / 2 - self.radius, self.radius
        return [
            mirrored(
                _arc((x, low), radius, -math.pi / 2, 0.0)
                + _arc((x, self.depth - low), radius, 0.0, math.pi / 2)
            )
            for radius in (self.radius, self.radius - self.wall)
        ]

    def _shear(self, sideways: bool = False) -> tuple[Value, Value, Value]:
        """Q / (I t) halfway round a corner, where the corner meets the web, and mid-web."""
        along, across = (self.width, self.depth) if sideways else (self.depth, self.width)
        middle, centre = self.radius - self.wall / 2, along / 2 - self.radius
        flat = (across / 2 - self.radius) * (along - self.wall) / 2
        halfway = flat + middle * (centre * math.pi / 4 + middle * 0.5**0.5)
        end = flat + middle * (centre * math.pi / 2 + middle)
        moment = self.side_second_moment if sideways else self.second_moment
        axis = "y" if sideways else "x"
        first, second, third = (
            named(arm, f"q{axis}{number}", "mm^2", f"first moment over wall, {where}") / moment
            for number, arm, where in (
                (1, halfway, "to mid-corner"),
                (2, end, "to the corner's end"),
                (3, end + centre**2 / 2, "to the neutral axis"),
            )
        )
        return first, second, third

    def _shear_points(self, side: bool) -> list[StressPoint]:
        """Each half of a corner takes its greatest bending together with its greatest shear."""
        halfway, end, peak = self._shear()
        across = 1 / self.side_modulus if side else ABSENT
        crosswise = self._shear(sideways=True)[1] if side else ABSENT
        lower = (self.depth / 2 - self.radius * (1 - 0.5**0.5)) / self.second_moment
        lower = minimum(lower, 1 / self.modulus)
        return [
            self._point("neutral axis", ABSENT, across, shear=peak),
            self._point("corner", 1 / self.modulus, across, shear=halfway, side_shear=crosswise),
            self._point("corner, by the web", lower, across, shear=end, side_shear=crosswise),
        ]

    def _side_shear_points(self, shear: bool) -> list[StressPoint]:
        peak = self._shear(sideways=True)[2]
        return [self._point("middle of a flange", 1 / self.modulus, side_shear=peak)]


STOCKED: dict[str, type[Stocked]] = {
    shape.name: shape for shape in (Rolled, RolledChannel, StockTube, StockBox)
}


def stocked(profile: Profile) -> Stocked:
    """The section of a profile, with its tabulated properties in powers of mm.

    >>> from problems.stock.profiles import profiles
    >>> round(stocked(profiles()["CHS 21.3x2"]).area)  # pi x 19.3 x 2
    121
    """
    return STOCKED[profile.shape](profile)


def _arc(centre: tuple[float, float], radius: float, start: float, end: float) -> Polygon:
    angles = [start + (end - start) * step / 12 for step in range(13)]
    return [(centre[0] + radius * math.cos(a), centre[1] + radius * math.sin(a)) for a in angles]
