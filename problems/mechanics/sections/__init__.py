"""Cross-sections. `SHAPES[name](**dimensions)` makes one; `stocked(profile)` takes a table's."""

from problems.mechanics.sections.base import Ratio, Rule, Section, StressPoint
from problems.mechanics.sections.elliptic import Ellipse, HollowEllipse, Round, Tube, TubeByWall
from problems.mechanics.sections.flanged import Box, BoxByWall, Channel, ISection
from problems.mechanics.sections.ribbed import Cross, Tee
from problems.mechanics.sections.solid import Plate, Rectangle, Trapezoid, Triangle
from problems.mechanics.sections.stocked import STOCKED, stocked

__all__ = ["BY_WALL", "SHAPES", "STOCKED", "Ratio", "Rule", "Section", "StressPoint", "stocked"]

SHAPES: dict[str, type[Section]] = {
    shape.name: shape
    for shape in (
        *(Round, Tube, Rectangle, Ellipse, Triangle, Plate, Trapezoid),
        *(ISection, Tee, Channel, Box, Cross, HollowEllipse),
    )
}
BY_WALL: dict[str, type[Section]] = {shape.name: shape for shape in (TubeByWall, BoxByWall)}
"""The shapes that can also be given by their outside and one `wall`."""
