"""The element in the x-y plane, and the same element turned to its principal axes."""

from __future__ import annotations

import cmath
from typing import Any

from problems.inputs.loads import Load
from sizer.answers.result_record import ResultRecord
from sizer.render.sketches.member import peak_factor
from sizer.render.sketches.paper import LOAD, Paper, box

HALF = 36


def _element(paper: Paper, centre: float, turn: complex, normals: dict[str, Load]) -> None:
    paper.shape([centre + p * turn for p in box(-HALF * (1 + 1j), HALF * (1 + 1j))])
    for (name, stress), out in zip(normals.items(), (turn, turn * -1j), strict=True):
        if stress:
            text, sense = paper.load(stress, "stress")
            for way in (out, -out):
                paper.arrow(centre + way * (HALF + 12), centre + way * (HALF + 44), sense=sense)
            end = centre + (-out if out.imag > 1e-9 else out) * (HALF + 44)
            text = f"{name} = {'−' * (sense < 0)}{text}"
            if abs(out.imag) > 0.5:
                paper.text(end - 12j, text, colour=LOAD)
            else:
                right = end.real > centre
                paper.text(
                    end - 14j + (-24 if right else 24), text, "start" if right else "end", LOAD
                )


def draw(paper: Paper, result: ResultRecord) -> None:
    loads: Any = result.sized.model.spec.loads
    others = {"σz": loads.sigma_z, "τyz": loads.tau_yz, "τzx": loads.tau_zx}
    turned = loads.tau_xy and not (
        loads.tau_yz or loads.tau_zx or any(load.cyclic for load in loads.listed())
    )
    centre = 150 if turned else 300
    _element(paper, centre, 1, {"σx": loads.sigma_x, "σy": loads.sigma_y})
    if loads.tau_xy:
        text, sense = paper.load(loads.tau_xy, "stress")
        for face, along in ((1, -1j), (-1j, 1), (-1, 1j), (1j, -1)):
            middle = centre + face * (HALF + 6)
            paper.arrow(middle - 26 * along, middle + 26 * along, sense=sense, width=1.1)
        text = f"τxy = {'−' * (sense < 0)}{text}"
        paper.text(centre + HALF + 14 + 34j, text, "start", LOAD)
    if turned:
        x, y = loads.sigma_x.mean, loads.sigma_y.mean
        radius, double = cmath.polar(complex((x - y) / 2, loads.tau_xy.mean))
        normals = {"σA": Load((x + y) / 2 + radius), "σB": Load((x + y) / 2 - radius)}
        _element(paper, 480, cmath.rect(1, -double / 2), normals)
        angle = paper.figure(double * 90 / cmath.pi, "angle")
        paper.caption(f"On the right, the principal axes in this plane: σA lies at {angle} from x.")
    unseen = [
        f"{name} = {'−' * (sense < 0)}{text}."
        for name, stress in others.items()
        if stress
        for text, sense in [paper.load(stress, "stress")]
    ]
    if unseen:
        paper.caption("Out of the plane:", *unseen)
    paper.caption("x runs to the right and y upwards.", peak_factor(result))
