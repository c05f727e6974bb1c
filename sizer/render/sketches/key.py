"""A key in its shaft, from the end, and by itself from above."""

from __future__ import annotations

from typing import Any

from sizer.answers.result_record import ResultRecord
from sizer.render.sketches.member import duty, peak_factor
from sizer.render.sketches.paper import OTHER, Paper, arc, box

CENTRE, RADIUS, PLAN = 150, 52, 470


def draw(paper: Paper, result: ResultRecord) -> None:
    model: Any = result.sized.model
    key, size = model.spec, result.size
    scale = 2 * RADIUS / key.shaft_diameter
    half, high = (min(size[name] * scale, RADIUS) for name in ("width", "height"))
    half /= 2
    flank = model.section.flank * scale if model.section else high / 2
    top = -(RADIUS + flank) * 1j
    paper.shape(arc(CENTRE, RADIUS + 32), fill=OTHER)
    paper.shape(arc(CENTRE, RADIUS), fill="#fff")
    paper.shape(box(CENTRE - half + top, CENTRE + half + top + high * 1j))
    paper.axis(CENTRE - RADIUS - 40, CENTRE + RADIUS + 40)
    paper.measure(CENTRE - half + top, CENTRE + half + top, -38j, paper.size(size["width"]))
    corner = CENTRE + half + top
    paper.measure(corner, corner + high * 1j, 76, paper.size(size["height"]))
    paper.measure(CENTRE - RADIUS, CENTRE + RADIUS, 98j, f"Ø {paper.size(key.shaft_diameter)}")

    scale = min(220 / max(size["length"], key.hub_length or 0), 56 / size["width"])
    long, wide = size["length"] * scale / 2, size["width"] * scale / 2
    if key.hub_length:
        hub = complex(key.hub_length * scale / 2, wide + 16)
        paper.shape(box(PLAN - hub, PLAN + hub), fill=OTHER)
        text = f"hub {paper.size(key.hub_length)}"
        paper.measure(PLAN - hub, PLAN + hub.conjugate(), -16j, text)
    if key.round_ends:
        straight = max(long - wide, 0)
        paper.shape(arc(PLAN + straight, wide, -90, 90) + arc(PLAN - straight, wide, 90, 270))
    else:
        paper.shape(box(PLAN - long - wide * 1j, PLAN + long + wide * 1j))
    paper.measure(PLAN - long, PLAN + long, (wide + 36) * 1j, paper.size(size["length"]))
    paper.caption(f"Carries {duty(paper, key.loads)}.", peak_factor(result))
