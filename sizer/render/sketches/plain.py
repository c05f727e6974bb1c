"""For a part with no sketch of its own: its dimensions, side by side and to one scale."""

from __future__ import annotations

from problems.inputs.dimensions import UNITLESS
from sizer.answers.result_record import ResultRecord
from sizer.render.sketches.paper import Paper
from sizer.render.wording import words


def draw(paper: Paper, result: ResultRecord) -> None:
    sizes = {name: value for name, value in result.size.items() if not isinstance(value, str)}
    lengths = {name: value for name, value in sizes.items() if not name.endswith(UNITLESS)}
    for index, (name, value) in enumerate(lengths.items()):
        start, long = 250 + 24j * index, 320 * value / max(lengths.values())
        paper.measure(start + 7j, start + long + 7j, -7j, "")
        paper.text(start - 12, words(name), "end")
        paper.text(start + long + 12, paper.size(value, name), "start")
    paper.caption("The dimensions, to one scale." if lengths else "This part has no dimensions.")
