"""What a plot is, and the look that all of them share."""

from __future__ import annotations

from collections.abc import Callable
from itertools import cycle
from typing import TYPE_CHECKING, Any, NamedTuple

from sizer.render.wording import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import FigureBase

# Okabe and Ito's colours, which stay apart for colour-blind readers. Dashes do the same in print.
BLUE, RED, GREEN, ORANGE, PINK, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
INK, GREY = "#1F2933", "#7B8794"
COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, RED, GREY)
DASHES = ("-", (0, (5, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)), (0, (2.5, 1.5)), (0, (9, 2)), "-.")
SMALL = 8


class Plot(NamedTuple):
    """`prepare` gives plain data in base units, or None where the plot does not apply.

    `draw` takes a figure, that data and "si" or "us". `height` is in inches, or follows the data.
    A plot that is not `wide` shares its row with another.
    """

    title: str
    prepare: Callable[[Any], Any]
    draw: Callable[[FigureBase, Any, str], None]
    height: float | Callable[[Any], float] = 3.9
    wide: bool = False


class Chart(NamedTuple):
    """A plot with its data."""

    plot: Plot
    data: Any

    @property
    def height(self) -> float:
        height = self.plot.height
        return height(self.data) if callable(height) else height


def styles() -> Any:
    """Endless keywords for lines that must be told apart."""
    return cycle({"color": c, "linestyle": d} for c, d in zip(COLOURS, DASHES, strict=True))


def dress(axes: Axes, x: str = "", y: str = "") -> None:
    """Label the axes, and quieten everything that is not data."""
    axes.set_xlabel(x, fontsize=SMALL + 0.5, color=INK)
    axes.set_ylabel(y, fontsize=SMALL + 0.5, color=INK)
    axes.tick_params(labelsize=SMALL, color=GREY, labelcolor=INK, length=2.5)
    axes.grid(color="#E4E7EB", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GREY)


def legend(figure: Any, columns: int = 2) -> None:
    """Under the axes, where it hides nothing, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        figure.legend(
            entries.values(),
            entries.keys(),
            loc="outside lower center",
            ncols=columns,
            fontsize=SMALL,
            frameon=False,
            columnspacing=1.2,
        )


def mark(axes: Axes, x: Any, y: Any, label: str = "working point") -> None:
    axes.plot(x, y, "o", color=INK, mec="white", markersize=7, label=label, zorder=5, clip_on=False)


def clipped(text: str, length: int = 40) -> str:
    """A user's text as a label, with a mark for each character that the font lacks."""
    from matplotlib import get_data_path
    from matplotlib.font_manager import get_font

    font = get_font(f"{get_data_path()}/fonts/ttf/DejaVuSans-Bold.ttf")
    text = printable(" ".join(text.split()))
    text = "".join(c if font.get_char_index(ord(c)) else "�" for c in text)
    text = " " * text.startswith("_") + text  # else it would be left off a legend
    return text if len(text) <= length else text[: length - 1] + "…"
