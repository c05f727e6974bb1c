"""A dimensioned sketch of a result, as SVG, with no plotting library.

A part's sketch is the `draw(paper, result)` of the module here that has the part's name. A part
without one gets its dimensions drawn to scale.
"""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from sizer.render.sketches.paper import Paper
from sizer.render.wording import size_text, unit_system, words

if TYPE_CHECKING:
    from sizer.answers.result_record import ResultRecord


def sketch(result: ResultRecord, units: str | None = None) -> str:
    """An <svg> element with no ids, styles or scripts, so that any page can hold several."""
    paper = Paper(unit_system(units, result.sized.spec.system), result.ok)
    own = f"{__name__}.{result.part}"
    import_module(own if find_spec(own) else f"{__name__}.plain").draw(paper, result)
    return paper.svg(f"Sketch of the {words(result.part)}. {size_text(result.size, paper.system)}")
