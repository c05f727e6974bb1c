"""Sections with a flange at the base and another at the top: I, channel and box."""

from __future__ import annotations

from problems.mechanics.sections.base import (
    BASE,
    BOTH,
    GAP,
    TOP,
    Polygon,
    Ratio,
    Rule,
    StressPoint,
    derived,
    mirrored,
)
from problems.mechanics.sections.built_up import BuiltUp
from solvers.expressions.algebra import ABSENT, Value, maximum, minimum, positive, sqrt
from solvers.expressions.tracing import named


class ISection(BuiltUp):
    name = "i"
    _flanges = 2
    _outstand_share = 0.5

    @derived("hf", "mm", "distance between the flanges' centres")
    def _lever(self) -> Value:
        return self.web_height + self.flange

    @derived()
    def area(self) -> Value:
        return self._plates_area()

    @derived()
    def second_moment(self) -> Value:
        return self._plates_second_moment()

    def _plates_area(self) -> Value:
        return 2 * self.width * self.flange + self.webs * self.web_height

    def _plates_second_moment(self) -> Value:
        flanges = self.width * self.flange * (self.flange**2 / 6 + self._lever**2 / 2)
        return flanges + self.webs * self.web_height**2 * self.web_height / 12

    @derived()
    def side_second_moment(self) -> Value:
        flanges = 2 * self.flange * self.width**2 * self.width
        return (flanges + self.web_height * self.web**2 * self.web) / 12

    @derived(source="thin-walled theory")
    def warping_constant(self) -> Value:
        return self.flange * self.width**2 * self.width * self._lever**2 / 24

    def geometry(self) -> list[Rule]:
        reason = "two flanges must be thinner than the depth"
        return [super().geometry()[0], Rule("flange", 2 * self.flange + GAP, self.depth, reason)]

    def ratios(self, compressed: bool = False) -> list[Ratio]:
        return [self._flange_ratio(), self._web_ratio(compressed), *self._overall()]

    def outline(self) -> list[Polygon]:
        tip, root, low, high = self.width / 2, self.web / 2, self.flange, self.depth - self.flange
        half = [(tip, 0.0), (tip, low), (root, low), (root, high), (tip, high), (tip, self.depth)]
        return [mirrored(half)]

    def _flange_ratio(self) -> Ratio:
        return self._outstand("flange", "width", self._outstand_share, "flange")

    def strips(self) -> list[tuple[Value, Value]]:
        flange = (self.width, self.flange)
        return [flange, (self.webs, self.web_height), flange]

    @derived("Qf", "mm^3", "first moment of a flange about the neutral axis")
    def _flange_moment(self) -> Value:
        return self.width * self.flange * self._lever / 2

    @derived()
    def _flange_shear(self) -> Value:
        """Along a flange where it leaves the web, which governs beside a very thick web."""
        return self._outstand_share * self.overhang * self._lever / (2 * self.second_moment)

    def _web_sideways(self) -> tuple[Value, tuple[int, ...], Value]:
        """The web's side bending and its faces, and its side shear next to a flange."""
        return self._across(True, self.web), BOTH, ABSENT

    def _shear_points(self, side: bool) -> list[StressPoint]:
        across, faces, side_shear = self._web_sideways() if side else (ABSENT, BASE, ABSENT)
        half = self._flange_moment + self.webs * self.web_height**2 / 8
        half = named(half, "Q", "mm^3", "first moment of half the section")
        resistance = self.second_moment * self.webs
        return [
            self._point("neutral axis", ABSENT, across, side_faces=faces, shear=half / resistance),
            self._point(
                "web-flange junction",
                self.web_height / (2 * self.second_moment),
                across,
                side_faces=faces,
                shear=self._flange_moment / resistance,
                side_shear=side_shear,
            ),
            self._point("flange root", shear=self._flange_shear),
        ]

    def _side_shear_points(self, shear: bool) -> list[StressPoint]:
        peak = self.width**2 / (8 * self.side_second_moment)
        along = self._flange_shear if shear else ABSENT
        return [self._point("middle of a flange", 1 / self.modulus, shear=along, side_shear=peak)]


class Channel(ISection):
    """The web is on the side that a positive side moment stretches."""

    name = "channel"
    _outstand_share = 1.0

    @derived("xw", "mm", "centroid to the back of the web")
    def _back_distance(self) -> Value:
        moment = self.flange * self.width**2 + self.web_height * self.web**2 / 2
        return moment / self.area

    @derived("xt", "mm", "centroid to the flange tips")
    def _tip_distance(self) -> Value:
        web = self.web_height * self.web * (self.overhang + self.web / 2)
        return (self.flange * self.width**2 + web) / self.area

    @derived()
    def side_second_moment(self) -> Value:
        flanges, web = 2 * self.width * self.flange, self.web_height * self.web
        own = (flanges * self.width**2 + web * self.web**2) / 12
        return own + flanges * web * self.overhang**2 / (4 * self.area)

    @derived()
    def side_modulus(self) -> Value:
        return self.side_second_moment / self._tip_distance

    @derived(source="thin-walled theory")
    def warping_constant(self) -> Value:
        reach = self.overhang + self.web / 2
        flange, web = reach * self.flange, self._lever * self.web
        share = (3 * flange + 2 * web) / (6 * flange + web)
        return flange * reach**2 * self._lever**2 * share / 12

    @derived(source="thin-walled theory")
    def shear_centre(self) -> Value:
        reach = self.overhang + self.web / 2
        behind = 3 * self.flange * reach**2 / (6 * self.flange * reach + self._lever * self.web)
        return behind + self._back_distance - self.web / 2

    @derived()
    def mirror_second_moment(self) -> Value:
        return self.second_moment

    @derived("Di", "mm", "largest inscribed circle")
    def _circle(self) -> Value:
        thick = self.stock_thickness
        thin = maximum(minimum(self.web, self.flange), thick / 2)
        return 2 * (thick + thin - sqrt(2 * thick * thin))

    def outline(self) -> list[Polygon]:
        tip, low, high = self.width / 2, self.flange, self.depth - self.flange
        root = self.web - tip
        inside = [(tip, low), (root, low), (root, high), (tip, high)]
        return [[(-tip, 0.0), (tip, 0.0), *inside, (tip, self.depth), (-tip, self.depth)]]

    def _fibres(self, side: bool) -> list[StressPoint]:
        if not side:
            return super()._fibres(side)
        back = self._back_distance / self.side_second_moment
        return [
            self._point("heel", 1 / self.modulus, back, side_faces=BASE),
            self._point("flange tip", 1 / self.modulus, 1 / self.side_modulus, side_faces=TOP),
        ]

    def _web_sideways(self) -> tuple[Value, tuple[int, ...], Value]:
        back = self._back_distance / self.side_second_moment
        return back, BASE, back * self.web_height / 2

    def _side_shear_points(self, shear: bool) -> list[StressPoint]:
        # The peak shear with the bending at the web's face covers both places.
        root = abs(self._back_distance - self.web) / self.side_second_moment
        peak = self._tip_distance**2 / (2 * self.side_second_moment)
        along = self._flange_shear if shear else ABSENT
        return [
            self._point("flange near the web", 1 / self.modulus, root, shear=along, side_shear=peak)
        ]


class Box(ISection):
    """Two webs, each `web` thick."""

    name = "box"
    limit_keys = frozenset({"web_slenderness", "plate_ratio", "plate_mismatch", "aspect"})
    is_open, is_closed = False, True
    warping_constant = 0.0

    @derived("bi", "mm", "clear width between the webs")
    def overhang(self) -> Value:
        return positive(self.width - 2 * self.web)

    @derived("bw", "mm", "distance between the webs' centres")
    def _span(self) -> Value:
        return self.overhang + self.web

    @derived()
    def webs(self) -> Value:
        return 2 * self.web

    @derived()
    def side_second_moment(self) -> Value:
        webs = self.depth * self.web * (self.web**2 / 6 + self._span**2 / 2)
        return webs + self.flange * self.overhang**2 * self.overhang / 6

    @derived("Am", "mm^2", "area inside the mid-line of the walls")
    def _enclosed(self) -> Value:
        return self._span * self._lever

    @derived("qt", "mm^2", "shear flow per unit of G x twist rate", source="Bredt")
    def _flow(self) -> Value:
        return self._enclosed / (self._span / self.flange + self._lever / self.web)

    @derived(source="Bredt, with a term for thick walls")
    def torsion_constant(self) -> Value:
        return 2 * self._flow * (self._enclosed + self.web * self.flange)

    @derived(source="Bredt, plus the rise across the wall")
    def torsion_modulus(self) -> Value:
        web, flange = (self._flow / wall + wall for wall in (self.web, self.flange))
        return self.torsion_constant / maximum(web, flange)

    def geometry(self) -> list[Rule]:
        reason = "two webs must be thinner than the width"
        return [Rule("web", self.webs + GAP, self.width, reason), super().geometry()[1]]

    def outline(self) -> list[Polygon]:
        outer, inner = self.width / 2, self.overhang / 2
        return [
            mirrored([(outer, 0.0), (outer, self.depth)]),
            mirrored([(inner, self.flange), (inner, self.depth - self.flange)]),
        ]

    def shear_area(self, poisson: Value, side: bool = False) -> Value:
        return 2 * self.flange * self.width if side else super().shear_area(poisson)

    def _flange_ratio(self) -> Ratio:
        names = ("width", "web", "flange")
        return Ratio("web_slenderness", "flange", names, self.overhang, self.flange, 1.4, 0.5)

    def _web_sideways(self) -> tuple[Value, tuple[int, ...], Value]:
        along = self.web_height * self._span / (4 * self.side_second_moment)
        return 1 / self.side_modulus, BOTH, along

    def _side_shear_points(self, shear: bool) -> list[StressPoint]:
        root = self.depth * self.web * self._span / (4 * self.flange * self.side_second_moment)
        peak = root + self.overhang**2 / (8 * self.side_second_moment)
        bending, across = 1 / self.modulus, self._across(True, self.overhang)
        along = self._flange_shear if shear else ABSENT
        return [
            self._point("middle of a flange", bending, side_shear=peak),
            self._point("flange near a web", bending, across, shear=along, side_shear=root),
        ]


class BoxByWall(Box):
    dimensions = ("width", "depth", "wall")
    implied = ("web", "flange")

    wall: Value

    def __init__(self, **dimensions: Value) -> None:
        super().__init__(**dimensions)
        self.web = self.flange = self.wall

    def geometry(self) -> list[Rule]:
        return self._two_walls(self.wall, width=self.width, depth=self.depth)

    def ratios(self, compressed: bool = False) -> list[Ratio]:
        return [
            ratio._replace(
                dimensions=tuple("wall" if n in self.implied else n for n in ratio.dimensions)
            )
            for ratio in super().ratios(compressed)
        ]
