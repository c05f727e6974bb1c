"""An arm in its wall, with the loads at its tip."""

from __future__ import annotations

import cmath
import math
from typing import Any

from sizer.answers.result_record import ResultRecord
from sizer.render.sketches import member
from sizer.render.sketches.member import LEFT, RIGHT
from sizer.render.sketches.paper import INK, LOAD, Paper


def draw(paper: Paper, result: ResultRecord) -> None:
    loads: Any = result.sized.model.spec.loads
    half = member.body(paper, result)
    paper.ground(LEFT - (half + 28) * 1j, LEFT + (half + 28) * 1j)
    member.length(paper, result, half, 66)
    member.torque(paper, loads, LEFT + 70, half)
    notes = [member.notch(paper, result, LEFT + 24, half)]
    if loads.force:
        # The force stretches the base, which is drawn on top so that the force acts downwards.
        point = complex(RIGHT, -math.copysign(half + 22, loads.offset) if loads.offset else 0)
        if loads.offset:
            paper.line(RIGHT, point, colour=INK, width=3)
            notes.append(f"The force is offset {paper.figure(loads.offset, 'length')}.")
        angle = 90 if loads.angle is None else loads.angle
        text, sense = paper.load(loads.force, "force")
        end = point + cmath.rect(half + 36, math.radians(angle))
        paper.arrow(point, end, sense=sense)
        text += "" if angle == 90 else f" at {paper.figure(angle, 'angle')}"
        level = min(end.imag, -half) - 12 if end.imag <= 0 else half + 34
        paper.text(complex(RIGHT - 6, level), f"F = {text}", "end", LOAD)
    member.finish(paper, result, *notes, base_up=True)
