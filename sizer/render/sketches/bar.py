"""A bar or a shaft, with the loads on its section."""

from __future__ import annotations

from typing import Any

from problems.inputs.dimensions import length_at
from sizer.answers.result_record import ResultRecord
from sizer.render.sketches import member
from sizer.render.sketches.member import LEFT, RIGHT
from sizer.render.sketches.paper import LOAD, Paper


def draw(paper: Paper, result: ResultRecord) -> None:
    loads: Any = result.sized.model.spec.loads
    half = member.body(paper, result)
    member.length(paper, result, half, 34)
    notes = [member.notch(paper, result, (LEFT + RIGHT) / 2 + 20, half)]
    member.torque(paper, loads, LEFT + 55, half)
    member.moment(paper, loads.moment, RIGHT - 14, half + 22, RIGHT + 10 - (half + 26) * 1j)
    level = 0j
    for key in loads.given("eccentricity", "side_eccentricity"):
        arm = length_at(getattr(loads, key), result.sized.size)
        notes.append(f"{key.replace('_', ' ').capitalize()} {paper.figure(arm, 'length')}.")
        if key == "eccentricity" and arm:
            level = half * (0.8j if arm > 0 else -0.8j)
    if loads.axial:
        text, sense = paper.load(loads.axial, "force")
        paper.arrow(LEFT - 2 + level, LEFT - 55 + level, sense=sense)
        paper.arrow(RIGHT + 2 + level, RIGHT + 60 + level, sense=sense)
        paper.text(RIGHT - 6 + (half + 20) * 1j, f"N = {text}", "end", LOAD)
    if loads.shear:
        text, sense = paper.load(loads.shear, "force")
        paper.arrow(RIGHT - 70 - (half + 42) * 1j, RIGHT - 70 - (half + 2) * 1j, sense=sense)
        paper.text(RIGHT - 70 - (half + 52) * 1j, f"V = {text}", colour=LOAD)
    member.finish(paper, result, *notes)
