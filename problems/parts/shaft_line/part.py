"""The part `shaft_line`: its spec, joined to its faults and to a model for each set of bars."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from problems.inputs.dimensions import Dimension, Sizes
from problems.inputs.faults import Fault
from problems.inputs.loads import UNLOADED
from problems.inputs.material import Grade
from problems.part import Model, Stock, stock_at
from problems.parts.shaft_line import conflicts, seats
from problems.parts.shaft_line.checked_shaft import Billet
from problems.parts.shaft_line.model import LineModel
from problems.parts.shaft_line.spec import MOST_BANDS, LineSpec
from problems.stock.profiles import Profile, profiles


class ShaftLine(LineSpec):
    """A whole shaft, uniform or stepped, sized from its bearings, gears and pulleys."""

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from conflicts.of_places(self)
        yield from conflicts.of_elements(self)
        yield from conflicts.of_sizes(self)
        yield from conflicts.of_seats(self)
        yield from seats.faults(self)
        if self.notch is not None:
            yield from self.notch.faults(["diameter"])
        if self.asme is not None:
            yield from self.asme.faults(self.rotating)

    def obtainable(self, dimensions: dict[str, Dimension]) -> dict[str, Dimension]:
        return seats.on_bores(self, dimensions)

    def models(self, grade: Grade, choice: Mapping[str, str], sizes: Sizes) -> list[Model]:
        """One for each combination of the size bands of the shaft's materials."""
        for fault in itertools.chain(conflicts.of_places(self), conflicts.of_elements(self)):
            if fault.reason != UNLOADED:  # one case among several may be idle
                raise fault
        for fault in seats.unusable(self):
            raise fault
        if "profile" in choice and not self.segments:
            return [self._of_tube(grade, profiles()[choice["profile"]])]
        if self.size.stock.misfits:
            raise next(self.size.faults())
        groups = self._by_material(grade)
        if math.prod(len(own.bands) for own, _ in groups) > MOST_BANDS:
            fix = "Use fewer catalog materials, or give their properties"
            raise Fault("segments", "their materials have too many size bands to search", fix)
        options = [[Billet(Stock(own, band), at) for band in own.bands] for own, at in groups]
        models: list[LineModel] = []
        for billets in itertools.product(*options):
            models.append(LineModel(self, billets, sizes, tuple(models)))
        return list(models)

    def _of_tube(self, grade: Grade, tube: Profile) -> LineModel:
        """The whole shaft as one length of a stock tube, whose size band is that of its wall."""
        sizes = Sizes({name: Dimension(tube.size[name]) for name in ("diameter", "wall")})
        return LineModel(self, [Billet(stock_at(grade, tube.wall, True), [0], tube)], sizes, ())

    def _by_material(self, grade: Grade) -> list[tuple[Grade, list[int]]]:
        """Each material with its segments, the shaft's own first."""
        groups: list[tuple[Grade, list[int]]] = [(grade, [])]
        for index, own in enumerate([segment.material for segment in self.segments] or [()]):
            wanted = _keyed(own[0], grade.bands[0].key) if own else grade
            group = next((at for known, at in groups if known == wanted), None)
            if group is None:
                groups.append((wanted, group := []))
            group.append(index)
        return [
            (own if own is grade else _keyed(own, f"segments[{at[0] + 1}].material"), at)
            for own, at in groups
            if at
        ]


def _keyed(grade: Grade, key: str) -> Grade:
    """The grade, with its faults laid at `key`."""
    return replace(grade, bands=tuple(replace(band, key=key) for band in grade.bands))


PART = ShaftLine
