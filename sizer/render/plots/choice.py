"""Every passing candidate's mass against its cost, by family, with the front."""

from __future__ import annotations

from itertools import cycle
from typing import Any, NamedTuple

from sizer.answers.material_choice import Standing
from sizer.answers.trade_record import TradeRecord
from sizer.render.choice_text import NO_FAMILY
from sizer.render.plots.plot import COLOURS, GREY, INK, SMALL, Plot, clipped, dress, legend
from sizer.render.wording import number, shown

MOST_FAMILIES = 15
MOST_LABELS = 12
WIDE_RANGE = 5  # times the least value, past which an axis is logarithmic
LETTER = 0.0105, 0.038  # its width and height, as shares of the axes
SIDES = ((0, -1), (0, 1), (-1, -1), (1, 1), (1, -1), (-1, 1), (-1, 0), (1, 0))

Spot = tuple[float, float]


class Field(NamedTuple):
    """The priced candidates of each family. `missing` counts those that have no point."""

    families: dict[str, list[Standing]]
    per_metre: bool
    indicative: bool
    missing: int


def prepare(trade: TradeRecord) -> Field | None:
    family = {row.name: row.family or NO_FAMILY for row in trade.rows}
    priced = [each for each in trade.standings.values() if each.own.cost]
    if len(priced) < 2:
        return None
    families: dict[str, list[Standing]] = {}
    for standing in priced:
        name = family[standing.own.name]
        room = name in families or len(families) < MOST_FAMILIES
        families.setdefault(name if room else "others", []).append(standing)
    missing = len(trade.rows) + len(trade.left_out) - len(priced)
    return Field(families, not trade.weighable, trade.indicative, missing)


def draw(figure: Any, data: Field, system: str) -> None:
    axes = figure.subplots()
    scale, unit = shown(1.0, "kg", system)

    def at(standing: Standing) -> Spot:
        return standing.own.cost or 0.0, standing.own.mass * scale

    everyone = [each for own in data.families.values() for each in own]
    front = sorted((each for each in everyone if each.on_front), key=at)
    line = zip(*map(at, front), strict=True)
    axes.step(*line, where="post", color=INK, linewidth=1, label="the front" * (len(front) > 1))
    looks = zip(data.families.items(), cycle(COLOURS), cycle("os^DvP"), strict=False)
    for (name, own), colour, marker in looks:
        points = zip(*map(at, own), strict=True)
        axes.plot(
            *points, marker, color=colour, mec="white", mew=0.5, ms=6.5, label=clipped(name, 22)
        )
    for best in (each for each in everyone if each.rival is None):
        axes.plot(*at(best), "o", mfc="none", mec=INK, ms=13, label="the best")

    per = " per metre" * data.per_metre
    cost = f"{'indicative ' * data.indicative}cost{per}"
    if data.missing:
        cost += f"\n{data.missing} not shown: failed, left out or with no price"
    dress(axes, cost, f"mass{per} [{unit}]")
    costs, masses = zip(*map(at, everyone), strict=True)
    _scale(axes.xaxis, axes.set_xscale, costs)
    _scale(axes.yaxis, axes.set_yscale, masses)
    axes.margins(0.14, 0.12)
    spots: dict[str, list[Standing]] = {}
    for each in sorted(everyone, key=lambda each: (not each.on_front, each.own.mass)):
        spots.setdefault("{:.4g} {:.4g}".format(*at(each)), []).append(each)
    named = list(spots.values())
    if len(named) > MOST_LABELS:
        named = _thinned([own for own in named if own[0].on_front])
    labels = [(_names(own), at(own[0]), own[0].on_front) for own in named]
    _label(axes, labels, [at(each) for each in everyone])
    legend(figure, 5)


def _scale(axis: Any, set_scale: Any, values: tuple[float, ...]) -> None:
    from matplotlib import ticker

    if (spread := max(values) / min(values)) > WIDE_RANGE:
        set_scale("log")
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if spread < 1e4 else (1,)))
        axis.set_major_formatter(lambda value, _: number(value))
        axis.set_minor_locator(ticker.NullLocator())


def _thinned(front: list[list[Standing]]) -> list[list[Standing]]:
    last = len(front) - 1
    places = {round(n * last / (MOST_LABELS - 1)) for n in range(MOST_LABELS)}
    return [front[place] for place in sorted(places)]


def _names(together: list[Standing]) -> str:
    """For candidates that fall on one spot."""
    names = [clipped(each.own.name, 22) for each in together]
    return "\n".join(names if len(names) <= 2 else [names[0], f"and {len(names) - 1} more"])


def _label(axes: Any, labels: list[tuple[str, Spot, bool]], points: list[Spot]) -> None:
    """Each name goes on the side of its point where it covers least."""
    from matplotlib.transforms import Bbox

    axes.autoscale_view()
    to_axes = (axes.transData + axes.transAxes.inverted()).transform
    taken = [Bbox([spot - 0.012, spot + 0.012]) for spot in to_axes(points)]
    for text, point, on_front in labels:
        (x, y), lines = to_axes(point), text.splitlines()
        width, height = LETTER[0] * max(map(len, lines)), LETTER[1] * len(lines)
        boxes = [
            Bbox.from_bounds(
                x + across * (width / 2 + 0.018) - width / 2,
                y + up * (height / 2 + 0.03) - height / 2,
                width,
                height,
            )
            for across, up in SIDES
        ]
        box = min(boxes, key=lambda b: b.count_overlaps(taken) + 2 * (b.x0 < 0 or b.x1 > 1))
        taken.append(box)
        style = {"ha": "center", "va": "center", "color": INK if on_front else GREY}
        middle = box.x0 + width / 2, box.y0 + height / 2
        axes.text(*middle, text, transform=axes.transAxes, fontsize=SMALL, **style)


PLOT = Plot("Mass against cost: lower and further left is better", prepare, draw, 4.8, wide=True)
