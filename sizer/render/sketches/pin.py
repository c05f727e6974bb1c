"""A pin through its eye and fork."""

from __future__ import annotations

from typing import Any

from sizer.answers.result_record import ResultRecord
from sizer.render.sketches.member import peak_factor
from sizer.render.sketches.paper import LOAD, OTHER, Paper, box

CENTRE = 320


def draw(paper: Paper, result: ResultRecord) -> None:
    pin: Any = result.sized.model.spec
    diameter, length = result.size["diameter"], result.size.get("length")
    eye = min(max(20 * (length or diameter) / diameter, 6), 80)
    fork = result.details.get("fork_thickness")
    cheek = min(max(2 * eye * fork / length, 8), 120) if fork else max(eye, 24)
    text, sense = paper.load(pin.loads.force, "force")
    paper.shape(box(CENTRE - eye - 70j, CENTRE + eye + 36j), fill=OTHER)
    paper.arrow(CENTRE - 72j, CENTRE - 104j, sense=sense)
    paper.text(CENTRE + 10 - 92j, f"F = {text}", "start", LOAD)
    for side in (1, -1)[: round(pin.shear_planes)]:
        near = CENTRE + side * (eye + 2)
        paper.shape(box(near - 36j, near + side * cheek + 70j), fill=OTHER)
        middle = near + side * cheek / 2
        paper.arrow(middle + 72j, middle + 100j, sense=sense)
    left, right = CENTRE - eye - 12 - cheek * (pin.shear_planes > 1), CENTRE + eye + cheek + 12
    paper.shape(box(left - 20j, right + 20j))
    paper.axis(left - 8, right + 8)
    paper.measure(right - 20j, right + 20j, 24, f"Ø {paper.size(diameter)}")
    if length and fork:
        paper.measure(CENTRE - eye + 36j, CENTRE + eye + 36j, 78j, paper.size(length))
        corner = CENTRE + eye + 2 + cheek + 56j
        paper.leader(corner, corner + 20 + 12j, f"cheek {paper.size(fork)}")
    shear = {1: "Single shear", 2: "Double shear"}.get(pin.shear_planes)
    gap = f"Gap {paper.size(pin.gap)}." if pin.gap else ""
    shear = shear or f"{pin.shear_planes:g} shear planes, of which two are shown"
    paper.caption(f"{shear}. Not to scale.", gap, peak_factor(result))
