"""The front of mass against cost or a dimension."""

from __future__ import annotations

from itertools import cycle
from typing import Any, NamedTuple

from problems.inputs.dimensions import UNITLESS
from sizer.answers.trade_record import TradeRecord, measure
from sizer.render.plots.plot import COLOURS, GREY, Plot, clipped, dress, legend
from sizer.render.wording import shown, words


class Front(NamedTuple):
    """Each design's material, its figure for `against`, and its mass [kg] or share [%]."""

    against: str
    weighed: bool
    points: list[tuple[str, float, float]]


def prepare(trade: TradeRecord) -> Front | None:
    results = [row.result for row in trade.rows if row.result]
    if not (trade.against and results):
        return None
    lightest = measure(results[0], "weight")
    points = [
        (
            result.material or "the material",
            measure(result, trade.against),
            result.mass or 100 * measure(result, "weight") / lightest,
        )
        for result in results
    ]
    return Front(trade.against, bool(results[0].mass), points)


def draw(figure: Any, data: Front, system: str) -> None:
    axes = figure.subplots()
    across, unit = shown(1.0, "" if data.against in ("cost", *UNITLESS) else "mm", system)
    up, mass_unit = shown(1.0, "kg" if data.weighed else "% of the lightest", system)
    points = [(name, x * across, y * up) for name, x, y in data.points]
    # Steps, since nothing is known of a design between two points.
    axes.step(
        [p[1] for p in points], [p[2] for p in points], where="pre", color=GREY, linewidth=0.8
    )
    names = dict.fromkeys(name for name, _, _ in points)
    for name, colour, marker in zip(names, cycle(COLOURS), cycle("osD^vP"), strict=False):
        own = zip(*(point[1:] for point in points if point[0] == name), strict=True)
        axes.plot(*own, marker, color=colour, mec="white", markersize=7, label=clipped(name, 24))
    dress(axes, words(data.against) + f" [{unit}]" * bool(unit), f"mass [{mass_unit}]")
    legend(figure, 4)


PLOT = Plot("Designs that no other beats on both counts", prepare, draw, wide=True)
