"""A shaft line's profile as DXF, in mm."""

from __future__ import annotations

import io
import math
import os
from pathlib import PurePath
from typing import TYPE_CHECKING

from problems.parts.shaft_line.model import LineModel
from problems.parts.shaft_line.outline import Fillet, fillets, outline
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
    notes += [
        (element.at, element.raiser.kind or "notch")
        for element in model.spec.elements
        if element.raiser
    ]
    if notes:
        drawing.layers.add("NOTES")
    largest = max(radius for _, radius in corners)
    for x, words in notes:
        style = {"layer": "NOTES", "insert": (x, 1.2 * largest), "rotation": 90}
        space.add_text(words, height=largest / 6, dxfattribs=style)
    drawing.layers.add("AXIS", linetype="CENTER")
    space.add_line((0, 0), (model.layout.length, 0), dxfattribs={"layer": "AXIS"})
    drawing.write(text := io.StringIO())
    with atomic_write(path) as file:
        file.write(text.getvalue().encode())
