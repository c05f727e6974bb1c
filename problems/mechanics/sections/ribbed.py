"""Sections of one flange and one web: the tee and the cross."""

from __future__ import annotations

from problems.mechanics.sections.base import (
    BASE,
    TOP,
    Polygon,
    Ratio,
    StressPoint,
    derived,
    mirrored,
)
from problems.mechanics.sections.built_up import BuiltUp
from solvers.expressions.algebra import ABSENT, Value, minimum


class Ribbed(BuiltUp):
    @derived()
    def area(self) -> Value:
        return self.width * self.flange + self.web * self.web_height

    @derived()
    def side_second_moment(self) -> Value:
        flange = self.flange * self.width**2 * self.width
        return (flange + self.web_height * self.web**2 * self.web) / 12


class Tee(Ribbed):
    """The flange is the base, and the stem points up."""

    name = "tee"

    @derived()
    def base_distance(self) -> Value:
        stem = self.web * self.web_height * (self.flange + self.web_height / 2)
        return (self.width * self.flange**2 / 2 + stem) / self.area

    @derived()
    def top_distance(self) -> Value:
        flange = self.width * self.flange * (self.web_height + self.flange / 2)
        return (flange + self.web * self.web_height**2 / 2) / self.area

    @derived()
    def second_moment(self) -> Value:
        flange, stem = self.width * self.flange, self.web * self.web_height
        own = (flange * self.flange**2 + stem * self.web_height**2) / 12
        return own + flange * stem * self.depth**2 / (4 * self.area)

    @derived(source="thin-walled theory")
    def warping_constant(self) -> Value:
        return (self.width * self.flange) ** 3 / 144 + (self.web * self.web_height) ** 3 / 36

    @derived(source="the upper bound, half the flange's distance from the stem's tip")
    def wagner_height(self) -> Value:
        return (self.web_height + self.flange / 2) / 2

    @derived(source="thin-walled theory")
    def shear_centre(self) -> Value:
        return self.web * self.web_height * self.depth / (2 * self.area)

    def ratios(self, compressed: bool = False) -> list[Ratio]:
        stem = self._outstand("stem", "depth", 1.0, "web")
        return [
            self._outstand("flange", "width", 0.5, "flange"),
            stem,
            self._web_ratio(compressed),
            *self._overall(),
        ]

    def outline(self) -> list[Polygon]:
        tip, root = self.width / 2, self.web / 2
        return [mirrored([(tip, 0.0), (tip, self.flange), (root, self.flange), (root, self.depth)])]

    def strips(self) -> list[tuple[Value, Value]]:
        return [(self.width, self.flange), (self.web, self.web_height)]

    def _fibres(self, side: bool) -> list[StressPoint]:
        tips, top = self._across(side, self.width), self.top_distance / self.second_moment
        return [
            self._point("base fibre", 1 / self.modulus, tips, faces=BASE),
            self._point("top fibre", top, self._across(side, self.web), faces=TOP),
            *(self._inner_corners(tips) if side else []),
        ]

    def _inner_corners(self, tips: Value) -> list[StressPoint]:
        below, above = self._either_face("inner edge of the flange", self.flange, tips)
        # With the neutral axis in the stem, `above` is no real corner. On the line from the real
        # one to the stem's tip, it cannot govern.
        reach = self.web + self.overhang * minimum(self.top_distance / self.web_height, 1.0)
        return [below, above._replace(side_bending=self._across(True, reach))]

    @derived()
    def _flange_arm(self) -> Value:
        """From the centroid to the flange's own, over Ix."""
        return self.web * self.web_height * self.depth / (2 * self.area * self.second_moment)

    def _shear_points(self, side: bool) -> list[StressPoint]:
        across = self._across(side, self.web)
        # Exact with the neutral axis in the stem, and on the safe side with it in the flange.
        peak = self.top_distance**2 / (2 * self.second_moment)
        junction = self.width * self.flange * self._flange_arm / self.web
        return [
            self._point("neutral axis", ABSENT, across, shear=peak),
            *self._either_face("web-flange junction", self.flange, across, junction),
            self._point("flange root", shear=self.overhang * self._flange_arm / 2),
        ]

    def _side_shear_points(self, shear: bool) -> list[StressPoint]:
        peak = self.width**2 / (8 * self.side_second_moment)
        along = self.overhang * self._flange_arm / 2 if shear else ABSENT
        where = "middle of the flange"
        return [self._point(where, 1 / self.modulus, faces=BASE, shear=along, side_shear=peak)]


class Cross(Ribbed):
    """An upright `web` and a level `flange` that cross at their middles."""

    name = "cross"

    @derived()
    def second_moment(self) -> Value:
        web = self.web * self.depth**2 * self.depth
        return (web + self.overhang * self.flange**2 * self.flange) / 12

    @derived(source="thin-walled theory")
    def warping_constant(self) -> Value:
        return ((self.overhang * self.flange) ** 3 + (self.web * self.web_height) ** 3) / 144

    def ratios(self, compressed: bool = False) -> list[Ratio]:
        upright = self._outstand("upright arm", "depth", 0.5, "web")
        return [
            self._outstand("level arm", "width", 0.5, "flange"),
            upright,
            self._web_ratio(compressed),
            *self._overall(),
        ]

    def outline(self) -> list[Polygon]:
        tip, root, low = self.width / 2, self.web / 2, self.web_height / 2
        high = low + self.flange
        half = [(root, 0.0), (root, low), (tip, low), (tip, high), (root, high), (root, self.depth)]
        return [mirrored(half)]

    def strips(self) -> list[tuple[Value, Value]]:
        arm = (self.web, self.web_height / 2)
        return [arm, (self.width, self.flange), arm]

    @derived()
    def _arm_bending(self) -> Value:
        return self.flange / (2 * self.second_moment)

    def _fibres(self, side: bool) -> list[StressPoint]:
        points = [self._point("extreme fibre", 1 / self.modulus, self._across(side, self.web))]
        if side:
            points.append(self._point("tip of an arm", self._arm_bending, 1 / self.side_modulus))
        return points

    def _shear_points(self, side: bool) -> list[StressPoint]:
        root = self.web_height * (self.depth + self.flange) / (8 * self.second_moment)
        middle = root * self.web / self.width + self.flange**2 / (8 * self.second_moment)
        across = self._across(side, self.web)
        return [
            self._point("neutral axis", ABSENT, self._across(side, self.width), shear=middle),
            self._point("web-flange junction", self._arm_bending, across, shear=root),
        ]

    def _side_shear_points(self, shear: bool) -> list[StressPoint]:
        root = self.overhang * (self.width + self.web) / (8 * self.side_second_moment)
        middle = root * self.flange / self.depth + self.web**2 / (8 * self.side_second_moment)
        across = self._across(True, self.web)
        return [
            self._point("side neutral axis", 1 / self.modulus, side_shear=middle),
            self._point("root of an arm", self._arm_bending, across, side_shear=root),
        ]
