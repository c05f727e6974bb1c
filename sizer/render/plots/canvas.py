"""Charts as a PNG or SVG file, or as SVG to set in a page."""

from __future__ import annotations

import io
import os
import re
import threading
from collections.abc import Sequence
from pathlib import PurePath

from sizer.errors import SpecError
from sizer.files.atomic import atomic_write
from sizer.render.plots.plot import INK, Chart, clipped

WIDTH = 7.4  # inches, which a sheet shows at about full size
_DRAWING = threading.Lock()  # matplotlib's fonts and caches are shared between figures
# Over matplotlib's defaults, not the user's: dollar signs are text, and an SVG's ids repeat.
_SETTINGS = {"text.parse_math": False, "svg.hashsalt": "sizer"}
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


def image_format(path: str | os.PathLike[str]) -> str:
    ending = PurePath(path).suffix.lower().lstrip(".")
    if ending not in ("png", "svg"):
        raise SpecError.of(os.fspath(path), "is not a plot's name", "End it with .png or .svg")
    return ending


def save(charts: Sequence[Chart], path: str | os.PathLike[str], title: str, system: str) -> None:
    """All the charts in one image."""
    image = _image(rows(charts), system, image_format(path), title)
    with atomic_write(path) as file:
        file.write(image)


def inline(row: Sequence[Chart], system: str, prefix: str) -> str:
    """One of `rows` as an <svg> element. `prefix` keeps its ids apart from others in a page."""
    text = _image([list(row)], system, "svg").decode()
    text = re.sub(r"<!--.*?-->|<style.*?</style>", "", text[text.index("<svg") :], flags=re.DOTALL)
    text = re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{prefix}", text)
    text = re.sub(r"\s+", " ", text)
    return text.replace("<svg ", '<svg stroke-linejoin="round" ', 1)


def rows(charts: Sequence[Chart]) -> list[list[Chart]]:
    """Wide charts alone, and the others in pairs."""
    narrow = [chart for chart in charts if not chart.plot.wide]
    pairs = [narrow[index : index + 2] for index in range(0, len(narrow), 2)]
    return [[chart] for chart in charts if chart.plot.wide] + pairs


def _image(layout: list[list[Chart]], system: str, ending: str, title: str = "") -> bytes:
    from matplotlib import style
    from matplotlib.figure import Figure

    heights = [max(chart.height for chart in row) for row in layout] or [0.2]
    with _DRAWING, style.context(["default", _SETTINGS]):
        figure = Figure((WIDTH, sum(heights) + 0.35 * bool(title)), layout="constrained")
        if title:
            figure.suptitle(clipped(title, 68), fontsize=11.5, fontweight="bold", color=INK)
        grid = figure.add_gridspec(len(heights), 4, height_ratios=heights)
        for index, row in enumerate(layout):
            for place, chart in enumerate(row):
                start = 2 * place + (len(row) == 1)
                panel = figure.add_subfigure(
                    grid[index, :] if chart.plot.wide else grid[index, start : start + 2]
                )
                panel.suptitle(chart.plot.title, fontsize=9.5, color=INK)
                chart.plot.draw(panel, chart.data, system)
        buffer = io.BytesIO()
        metadata = _NO_METADATA if ending == "svg" else None
        figure.savefig(buffer, format=ending, dpi=150, metadata=metadata)
    return buffer.getvalue()
