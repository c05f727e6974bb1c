"""The best shaft and key for a given gear, found by trying every stock size."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from problems.inputs.dimensions import Dimension
from problems.inputs.material import Grade, Material
from problems.mechanics.beams.whirl import RPM
from problems.part import BAND, weigh
from problems.parts.reducer.keyed_shaft import Fit, KeyedShaft
from problems.parts.reducer.shaft_lines import Cycle, twisted_end
from problems.parts.reducer.spec import ReducerSpec
from solvers.expressions.algebra import maximum
from solvers.grid import Grid
from solvers.problem import TOLERANCE, Constraint


class _Shaft(NamedTuple):
    """The best journal for one seat. `excess` is 0 if it passes; `amount` is what is minimized."""

    excess: float
    amount: float
    journal: float
    seat: float


class Fitter:
    """Fits one side of a reducer, and remembers what other gears and metals can use again.

    No gear puts less than `least_torque` on it, or lets it whirl below `least_speed` [rpm].
    """

    def __init__(
        self, spec: ReducerSpec, given: Sequence[Dimension], least_torque: Cycle, least_speed: float
    ) -> None:
        self.least_speed = least_speed
        self.spec, self.goal, self.least_torque = spec, spec.objective, least_torque
        self.journals, self.seats, self.lengths = map(_values, given)
        self._least: dict[int, float] = {}
        self._shafts: dict[tuple[Hashable, int, float], list[_Shaft]] = {}

    def rate(self, material: Material) -> float:
        """Mass [kg], cost or carbon of a mm^3."""
        return float(weigh([(material, 1.0)], self.goal))

    def least_journal(self, grade: Grade) -> float:
        """No smaller one carries the torque at the coupling and is clear of whirl, in any band."""
        if id(grade) not in self._least:
            passes = np.zeros(len(self.journals), dtype=bool)
            for band in grade.bands:
                end = twisted_end(self.spec, self.least_torque, band)
                found = [c for c in end.assess({"diameter": self.journals})[0] if c.name != BAND]
                in_band = (self.journals < band.band[1]) | (band is grade.bands[-1])
                stiff = self.journals >= self._least_for_whirl(band)
                passes |= (_excess(found, passes.shape) == 0) & in_band & stiff
            self._least[id(grade)] = self.journals[passes.argmax() if passes.any() else -1]
        return self._least[id(grade)]

    def _least_for_whirl(self, band: Material) -> float:
        """The shaft whirls no faster than its extension would, were that built in at the bearing.

        A cantilever has ω = 3.516 (d / 4) sqrt(E / ρ) / L^2; 3.52 keeps the floor below it.
        """
        if not band.has("E"):
            return 0.0
        sound = math.sqrt(1000 * band.properties["E"] / band.properties["density"])  # mm/s
        return 4 * self.least_speed / RPM * self.spec.layout().extension ** 2 / (3.52 * sound)

    def best(self, shaft: KeyedShaft) -> Fit:
        """The lightest or cheapest sizes that pass, or else those that come nearest."""
        saved = min(self.rate(grade.bands[-1]) for grade in shaft.metals[:2])
        known = shaft.loading, id(shaft.metals.shaft), saved
        if known not in self._shafts:
            self._shafts[known] = self._ranked(shaft.without_whirl(), saved)
        best, least, lengths = None, (math.inf, math.inf), self.lengths
        for excess, amount, journal, seat in self._shafts[known]:
            if best and (excess, amount) >= least:
                break
            found, [(metal, volumes)] = shaft.of_key(Fit(journal, seat, lengths))
            strain = _excess(found, lengths.shape)
            row = strain.argmin()
            key = self.rate(metal) * volumes[row]
            score = max(excess, strain[row]), amount + key
            # Whirl is slow to work out, so it is left until a seat could be the best.
            if shaft.whirls and score < least and not shaft.is_clear(journal, seat):
                thicker = self.journals[(self.journals > journal) & (self.journals < seat)]
                journals = np.append(journal, [] if score[0] else thicker)
                [(excess, amount, journal, _)] = self._tried(
                    shaft, journals, np.array([seat]), saved
                )
                score = max(excess, strain[row]), amount + key
            if best is None or score < least:
                best, least = Fit(float(journal), float(seat), float(lengths[row])), score
        assert best is not None
        return best

    def _ranked(self, shaft: KeyedShaft, saved: float) -> list[_Shaft]:
        """`saved` is the rate of the metal that the gear's bore takes out."""
        journals = self.journals[self.journals >= self.least_journal(shaft.metals.shaft)]
        seats = self.seats[shaft.rim(self.seats).utilization <= 1 + TOLERANCE]
        seats = seats if len(seats) else self.seats[:1]
        seats = seats[seats > journals[0]] if seats[-1] > journals[0] else seats[-1:]
        if seats[-1] < journals[0] + 2 * self.spec.limits.shoulder_height:
            journals = self.journals  # nothing passes, but one of these may at least be built
        journals = journals[: max(journals.searchsorted(seats[-1]), 1)]
        bands = np.array([id(shaft.band(seat)) for seat in seats])
        ranked = []
        for band in dict.fromkeys(bands):
            ranked += self._tried(shaft, journals, seats[bands == band], saved)
        return sorted(ranked)

    def _tried(
        self, shaft: KeyedShaft, journals: np.ndarray, seats: np.ndarray, saved: float
    ) -> list[_Shaft]:
        """The best of these journals for each seat. The seats are all in one size band."""
        found, pieces = shaft.of_shaft(Fit(journals[:, None], seats[None, :], None), seats[0])
        excess = _excess(found, (len(journals), len(seats)))
        amount = weigh(pieces, self.goal) - saved * shaft.bore(seats)
        rows = excess.argmin(axis=0)  # of journals that pass, the first is the lightest
        return [
            _Shaft(excess[row, i], amount[row, i], journals[row], seats[i])
            for i, row in enumerate(rows)
        ]


def _values(given: Dimension) -> np.ndarray:
    if not given.solved:
        return np.array([given.fixed])
    grid = Grid(given.variable(""))
    return grid.value(np.arange(grid.first, grid.last + 1))


def _excess(constraints: Sequence[Constraint], shape: tuple[int, ...]) -> np.ndarray:
    """The worst utilization where it fails, else 0. A broken proportion is worse than any."""
    with np.errstate(all="ignore"):
        figures = [
            np.where(c.utilization <= 1 + TOLERANCE, 0.0, c.utilization)
            * (1.0 if c.kind == "check" else 1e12)
            for c in constraints
        ]
    return np.nan_to_num(np.broadcast_to(maximum(*figures), shape), nan=1e300)
