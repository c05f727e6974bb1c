"""A beam on its supports, with its loads."""

from __future__ import annotations

from typing import Any

from sizer.answers.result_record import ResultRecord
from sizer.render.sketches import member
from sizer.render.sketches.paper import LOAD, Paper

LEFT, RIGHT = 40, 385
MOST_LABELS = 6


def draw(paper: Paper, result: ResultRecord) -> None:
    beam: Any = result.sized.model.spec
    half = member.body(paper, result, LEFT, RIGHT)
    top, wall = -half * 1j, (half + 20) * 1j
    if beam.supports == "simple":
        paper.support(LEFT - top)
    else:
        paper.ground(LEFT - wall, LEFT + wall)
    if beam.supports == "fixed":
        paper.ground(RIGHT + wall, RIGHT - wall)
    elif beam.supports != "cantilever":
        paper.support(RIGHT - top)

    notes = [member.notch(paper, result, (LEFT + RIGHT) / 2, half)]
    if beam.loads.distributed:
        text, sense = paper.load(beam.loads.distributed, "line_load")
        paper.line(LEFT + top - 17j, RIGHT + top - 17j, colour=LOAD)
        for index in range(16):
            foot = LEFT + (RIGHT - LEFT) * index / 15 + top
            paper.arrow(foot - 17j, foot - 1j, sense=sense, width=0.7)
        paper.text((LEFT + RIGHT) / 2 - top + 12j, f"w = {text}", colour=LOAD)
    points = sorted((p for p in beam.loads.point if p.force), key=lambda point: point.at)
    labelled = len(points) <= MOST_LABELS
    level = half + 34
    for index, point in enumerate(points):
        x = LEFT + (RIGHT - LEFT) * point.at / beam.length
        text, sense = paper.load(point.force, "force")
        # Each label is lower than the last and runs to the right, over the later arrows.
        tail = x + top - (42 + 15 * (len(points) - 1 - index) * labelled) * 1j
        paper.arrow(tail, x + top - 2j, sense=sense)
        if labelled:
            paper.text(tail - 4 - 9j, text, "start", LOAD)
        if labelled and 0 < point.at < beam.length:
            paper.measure(LEFT - top, x - top, (level - half) * 1j, paper.size(point.at))
            level += 25
    paper.measure(LEFT - top, RIGHT - top, (level - half) * 1j, paper.size(beam.length))
    if not labelled:
        notes.append(f"The {len(points)} point loads are listed in the inputs.")
    member.finish(paper, result, *notes)
