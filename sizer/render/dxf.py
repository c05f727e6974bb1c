"""A shaft line's profile as DXF, in mm."""

from __future__ import annotations

import io
import math
import os
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from problems.parts.shaft_line.keyseats import Keyseat, keyseats
from problems.parts.shaft_line.model import LineModel
from problems.parts.shaft_line.outline import Fillet, Ring, fillets, outline, rings
from sizer.errors import SpecError
from sizer.files.atomic import atomic_write

if TYPE_CHECKING:
    from sizer.answers.result_record import ResultRecord

Vertex = tuple[float, float, float]
"""Place, radius, and the bulge of the arc to the next: the tangent of a quarter of its angle."""


def _filleted(corners: list[tuple[float, float]], rounded: list[Fillet]) -> list[Vertex]:
    vertices = [[(x, radius, 0.0)] for x, radius in corners]
    reaches = {fillet.corner: fillet.reach for fillet in rounded}
    for fillet in rounded:
        (x, radius), far = corners[fillet.corner], fillet.corner ^ 1  # its segment's other end
        if fillet.reach + reaches.get(far, 0.0) > abs(corners[far][0] - x):
            reason = "has no room for its fillets, so the shaft cannot be drawn"
            raise SpecError.of(f"segments[{far // 2 + 1}]", reason, "Give a smaller `fillet`")
        foot = x + math.copysign(fillet.reach, corners[far][0] - x), radius
        first, last = sorted([foot, (x, radius + fillet.rise)])
        vertices[fillet.corner] = [(*first, math.tan(fillet.angle / 4)), (*last, 0.0)]
    return [vertex for here in vertices for vertex in here]


def _mirrored(upper: list[Vertex]) -> list[Vertex]:
    """On the way back along the underside, each arc starts at its other end."""
    bulges = [0.0, *(bulge for *_, bulge in upper[:-1])]
    lower = [(x, -radius, bulge) for (x, radius, _), bulge in zip(upper, bulges, strict=True)]
    return upper + lower[::-1]


def _slot(seat: Keyseat) -> list[Vertex]:
    """Facing the viewer, so that it lies on the axis."""
    (left, right), half = seat.centres, seat.width / 2
    return [(left, -half, 0.0), (right, -half, 1.0), (right, half, 0.0), (left, half, 1.0)]


def _cut(seat: Keyseat, x: float, y: float) -> list[Vertex]:
    """The shaft's section about (x, y), with the keyseat on top."""
    radius, half = seat.diameter / 2, seat.width / 2
    lip, floor = y + math.sqrt(radius**2 - half**2), y + radius - seat.depth
    bulge = math.tan((math.pi - math.asin(half / radius)) / 2)
    walls = [(x + half, lip), (x + half, floor), (x - half, floor)]
    return [(x - half, lip, bulge), *((*corner, 0.0) for corner in walls)]


def _draw_keyseats(space: Any, seats: list[Keyseat], largest: float) -> None:
    """Each on the profile, and in section below it. `largest` is the shaft's largest radius."""
    space.doc.layers.add("KEYSEATS")
    space.doc.layers.add("SECTIONS")
    x, y, below = -math.inf, -2.5 * largest, {"layer": "SECTIONS"}
    for seat in seats:
        space.add_lwpolyline(_slot(seat), "xyb", close=True, dxfattribs={"layer": "KEYSEATS"})
        x = max(seat.middle, x + 2.4 * largest)
        space.add_lwpolyline(_cut(seat, x, y), "xyb", close=True, dxfattribs=below)
        if seat.bore:
            space.add_circle((x, y), seat.bore / 2, dxfattribs=below)
        lines = f"keyseat ISO 773\n{seat.width:g} wide, {seat.depth:g} deep"
        lines += f"\nlength {seat.length:g} ASSUMED"
        style = {"insert": (x, y - 1.2 * largest), "char_height": largest / 8}
        space.add_mtext(lines, style | {"layer": "NOTES", "attachment_point": 2})  # top centre


def _draw_bearings(space: Any, bearings: list[Ring]) -> None:
    """Each as its outline with an upright cross, as in ISO 8826-1."""
    space.doc.layers.add("BEARINGS")
    style = {"layer": "BEARINGS"}
    for _, name, left, right, inner, outer in bearings:
        x, wide, high = (left + right) / 2, (right - left) / 3, (outer - inner) / 3
        for near, far in ((inner, outer), (-inner, -outer)):
            corners, y = [(left, near), (right, near), (right, far), (left, far)], (near + far) / 2
            space.add_lwpolyline(corners, "xy", close=True, dxfattribs=style)
            space.add_line((x - wide, y), (x + wide, y), dxfattribs=style)
            space.add_line((x, y - high), (x, y + high), dxfattribs=style)
        place = {"insert": (x, 1.1 * outer), "rotation": 90}
        space.add_text(name, height=inner / 5, dxfattribs=style | place)


def check_drawable(part: str, path: str | os.PathLike[str]) -> None:
    if PurePath(path).suffix.lower() != ".dxf":
        raise SpecError.of(os.fspath(path), "is not a drawing's name", "End it with .dxf")
    if part != "shaft_line":
        raise SpecError.of("dxf", "only a shaft_line has a profile to save", "Leave it out")


def save(result: ResultRecord, path: str | os.PathLike[str]) -> None:
    from ezdxf.filemanagement import new

    check_drawable(result.part, path)
    model, size = result.sized.model, result.sized.size
    assert isinstance(model, LineModel)
    if not result.ok:
        raise SpecError.of("dxf", "this design fails, so it is not drawn", "Change the spec")
    drawing = new(setup=True, units=4)  # mm
    space = drawing.modelspace()
    corners, rounded = outline(model, size, "diameter"), list(fillets(model, size))
    bore = [(x, radius, 0.0) for x, radius in outline(model, size, "bore")]
    for layer, upper, line in (
        ("PROFILE", _filleted(corners, rounded), "Continuous"),
        ("BORE", bore, "DASHED"),
    ):
        if any(radius for _, radius, _ in upper):
            drawing.layers.add(layer, linetype=line)
            space.add_lwpolyline(_mirrored(upper), "xyb", close=True, dxfattribs={"layer": layer})
    notes = [(corners[own.corner][0], f"R{own.radius:.4g}") for own in rounded]
    seats = keyseats(model, size)
    notes += [(at, "keyseat" if seat else "keyseat: no key fits") for at, seat in seats.items()]
    notes += [
        (element.at, element.raiser.kind or "notch")
        for element in model.spec.elements
        if element.raiser and element.raiser.kind != "keyseat"
    ]
    if notes:
        drawing.layers.add("NOTES")
    largest = max(radius for _, radius in corners)
    for x, words in notes:
        style = {"layer": "NOTES", "insert": (x, 1.2 * largest), "rotation": 90}
        space.add_text(words, height=largest / 6, dxfattribs=style)
    if bearings := list(rings(model, size)):
        _draw_bearings(space, bearings)
    if drawn := [seat for seat in seats.values() if seat]:
        _draw_keyseats(space, drawn, max([largest, *(0.75 * own.outer for own in bearings)]))
    drawing.layers.add("AXIS", linetype="CENTER")
    space.add_line((0, 0), (model.layout.length, 0), dxfattribs={"layer": "AXIS"})
    drawing.write(text := io.StringIO())
    with atomic_write(path) as file:
        file.write(text.getvalue().encode())
