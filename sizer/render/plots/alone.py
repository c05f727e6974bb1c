"""What strength or fatigue alone asks for in each row, beside the design that passes everything."""

from __future__ import annotations

from typing import Any, NamedTuple

from sizer.answers.trade_record import RowRecord, TradeRecord
from sizer.render.plots.comparison import MOST_BARS
from sizer.render.plots.plot import BLUE, INK, ORANGE, SMALL, Plot, clipped, dress, legend
from sizer.render.wording import dimension, percent, shown, words


class Bar(NamedTuple):
    """`needed` is by one kind of check alone, and `taken` is in the row's own design."""

    name: str
    needed: float
    taken: float | None
    utilization: float
    unsafe: bool


class Needs(NamedTuple):
    """For each kind of check, its bars: of the one `dimension` solved for, or of mass [%]."""

    dimension: str | None
    bars: dict[str, list[Bar]]


def prepare(trade: TradeRecord) -> Needs | None:
    found = {
        kind: [(row, need) for row in trade.rows if (need := row.need(kind))]
        for kind in trade.studied
    }
    found = {kind: pairs for kind, pairs in found.items() if pairs}
    if not found or len(trade.rows) > MOST_BARS:
        return None
    free = {need.free for pairs in found.values() for _, need in pairs}
    names = free.pop() if len(free) == 1 else ()
    name = names[0] if len(names) == 1 else None

    def bar(kind: str, row: RowRecord, size: dict[str, Any], share: float) -> Bar:
        taken = (row.design.size[name] if name else 100.0) if row.design else None
        needed = size[name] if name else 100 * share
        unsafe = kind == "strength" and bool(row.unsafe)
        return Bar(row.name, needed, taken, row.utilization(kind) or 0.0, unsafe)

    return Needs(
        name,
        {
            kind: [bar(kind, row, need.size, need.share) for row, need in pairs]
            for kind, pairs in found.items()
        },
    )


def draw(figure: Any, data: Needs, system: str) -> None:
    name = data.dimension
    scale, unit = shown(1.0, "mm", system) if name else (1.0, "% of the design's")
    panels = figure.subplots(len(data.bars), squeeze=False)[:, 0]
    for axes, (kind, bars) in zip(panels, data.bars.items(), strict=True):
        for place, bar in enumerate(bars):
            style = {"color": BLUE, "label": "needed"}
            if bar.unsafe:
                style = {"color": ORANGE, "hatch": "///", "label": "needed by an unsafe theory"}
            axes.barh(place, bar.needed * scale, 0.66, edgecolor="white", **style)
            if bar.taken:
                axes.plot(bar.taken * scale, place, "D", color=INK, ms=4.5, label="the design")
            needed = dimension(name, bar.needed, system) if name else f"{bar.needed:.1f} %"
            text = f"{needed}   design at {percent(bar.utilization)}"
            beside = {"xycoords": ("axes fraction", "data"), "va": "center", "fontsize": SMALL}
            axes.annotate(text, (1.01, place), **beside, color=INK)
        axes.set_yticks(range(len(bars)), [clipped(bar.name) for bar in bars])
        axes.set_ylim(len(bars) - 0.4, -0.6)
        dress(axes, f"{words(name or 'mass')} for {kind} alone [{unit}]")
        axes.grid(False, axis="y")
    legend(figure, 3)


def _height(data: Needs) -> float:
    return 0.7 + sum(0.6 + 0.24 * len(bars) for bars in data.bars.values())


PLOT = Plot("What each would need if no other check counted", prepare, draw, _height, wide=True)
