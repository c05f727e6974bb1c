"""A collar on its shaft, against the face that it bears on."""

from __future__ import annotations

from typing import Any

from sizer.answers.result_record import ResultRecord
from sizer.render.sketches.member import peak_factor
from sizer.render.sketches.paper import LOAD, OTHER, Paper, box

LEFT, FACE, RIGHT, RADIUS = 240, 370, 450, 70


def draw(paper: Paper, result: ResultRecord) -> None:
    collar: Any = result.sized.model.spec
    diameter, thickness = result.size["diameter"], result.size["thickness"]
    scale = 2 * RADIUS / diameter
    true = scale * collar.shaft_diameter / 2, scale * thickness
    shaft, thick = min(max(true[0], 12), RADIUS - 8), min(max(true[1], 5), 90)
    back = FACE - thick
    for side in (1j, -1j):
        paper.shape(box(FACE + side * (shaft + 2), FACE + 26 + side * (RADIUS + 2)), fill=OTHER)
    steps = [(LEFT, shaft), (back, shaft), (back, RADIUS), (FACE, RADIUS), (FACE, shaft)]
    upper = [complex(x, -y) for x, y in (*steps, (RIGHT, shaft))]
    paper.shape(upper + [place.conjugate() for place in reversed(upper)])
    paper.axis(LEFT - 6, RIGHT + 8)
    text, _ = paper.load(collar.loads.axial, "force")
    paper.arrow(LEFT - 50, LEFT - 4)
    paper.text(LEFT - 56, f"F = {text}", "end", LOAD)
    across = f"Ø {paper.size(collar.shaft_diameter)}"
    paper.measure(RIGHT - shaft * 1j, RIGHT + shaft * 1j, 18, across)
    outside = f"Ø {paper.size(diameter)}"
    paper.measure(FACE - RADIUS * 1j, FACE + RADIUS * 1j, 190, outside)
    paper.measure(back + RADIUS * 1j, FACE + RADIUS * 1j, 22j, paper.size(thickness))
    scaled = "Not to scale." * ((shaft, thick) != true)
    paper.caption("One piece with its shaft.", scaled, peak_factor(result))
