"""The first bending eigenvalue of a shaft with its masses. Rotary inertia is left out.

Flexibility is exact. The shaft's own mass is taken at Gauss points, close enough together that
the speed is right to about 0.01 %.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from problems.mechanics.beams.nodes import Layout
from problems.mechanics.beams.stepped import Compliance, continuous, hinged, work
from solvers.expressions.algebra import ABSENT, Value, sqrt
from solvers.threads import one_thread

GAUSS = (0.5 - 3**-0.5 / 2, 0.5 + 3**-0.5 / 2)
PER_BAY = 10
RPM = 60 / math.tau
_BLOCK = 2_000_000  # numbers held at once, when designs come in arrays


class Whirl:
    """`discs` maps a node to its mass [kg]; `massive` says whether the shaft's own mass counts."""

    def __init__(self, layout: Layout, discs: Mapping[int, float], massive: bool) -> None:
        # place, segment (None for a disc), and length of shaft or mass of disc
        points: list[tuple[float, int | None, float]] = [
            (layout.x[node], None, mass) for node, mass in discs.items()
        ]
        for bay in layout.bays if massive else ():
            for i in bay:
                count = math.ceil(PER_BAY * layout.lengths[i] / layout.extent(bay) - 1e-9)
                step = layout.lengths[i] / count
                points += [
                    (layout.x[i] + (k + share) * step, layout.segment_of[i], step / 2)
                    for k in range(count)
                    for share in GAUSS
                ]
        self.points = points
        self.layout = fine = layout.with_nodes(place for place, *_ in points)
        self.nodes = [fine.node(place) for place, *_ in points]

        # Moments and shears under a unit force at each point, then under a unit moment at each
        # inner bearing, weighted so that sums of their products are the integrals.
        units = hinged(fine, list(np.equal.outer(range(len(fine.x)), self.nodes) * 1.0))
        x, lengths, none = np.array(fine.x), np.array(fine.lengths), np.zeros(len(points))
        starts = np.array([none + piece.moment for piece in units])
        shears = np.array([none + piece.shear for piece in units])
        for hat in np.eye(len(fine.supports))[1:-1]:
            moment = np.interp(x, x[fine.supports], hat)
            starts = np.column_stack([starts, moment[:-1]])
            shears = np.column_stack([shears, np.diff(moment) / lengths])
        root = np.sqrt(lengths)[:, None]
        moments = [(starts + shears * share * lengths[:, None]) * root / 2**0.5 for share in GAUSS]
        self._rows = np.vstack([*moments, shears * root])

    def masses(self, per_length: Sequence[Value]) -> list[Value]:
        """At each point, in tonnes, which go with N and mm; `per_length` is in kg/mm."""
        return [(size if s is None else per_length[s] * size) / 1000 for _, s, size in self.points]

    def _matrices(self, gives: np.ndarray, masses: np.ndarray) -> np.ndarray:
        """sqrt(M) F sqrt(M) for each design, with the inner bearings' moments condensed out."""
        count = len(self.points)
        whole = (self._rows.T * gives[:, None, :]) @ self._rows
        flexibility, cross = whole[:, :count, :count], whole[:, :count, count:]
        if cross.size:
            flexibility = flexibility - cross @ np.linalg.pinv(whole[:, count:, count:]) @ cross.mT
        root = np.sqrt(masses)
        return np.nan_to_num(flexibility * root[:, :, None] * root[:, None, :], nan=1e100)

    def _stacked(
        self, give: Sequence[Compliance], per_length: Sequence[Value]
    ) -> tuple[np.ndarray, np.ndarray, tuple[int, ...]]:
        along = [give[s] for s in self.layout.segment_of]
        gives = [own.bending for own in along] * 2 + [own.shear for own in along]
        table = np.array(np.broadcast_arrays(*gives, *self.masses(per_length)))
        rows = table.reshape(len(table), -1).T
        return rows[:, : len(gives)], rows[:, len(gives) :], table.shape[1:]

    @one_thread()
    def speed(self, give: Sequence[Compliance], per_length: Sequence[Value]) -> Value:
        """The critical speed [rpm], for floats or arrays."""
        gives, masses, shape = self._stacked(give, per_length)
        block = max(_BLOCK // self._rows.size, 1)
        softness = [
            np.linalg.eigvalsh(self._matrices(gives[i : i + block], masses[i : i + block]))[:, -1]
            for i in range(0, len(gives), block)
        ]
        speed = RPM / np.sqrt(np.concatenate(softness)).reshape(shape)
        return speed if shape else float(speed)

    @one_thread()
    def inertia(self, give: Sequence[Compliance], per_length: Sequence[Value]) -> list[float]:
        """The forces at the points in the first mode of one design, to any scale."""
        gives, masses, _ = self._stacked(give, per_length)
        mode = np.linalg.eigh(self._matrices(gives, masses)[0])[1][:, -1]
        return (mode * np.sqrt(masses[0])).tolist()

    def strains(
        self, forces: Sequence[float], give: Sequence[Compliance]
    ) -> list[tuple[Value, Value]]:
        """The integrals of M^2 and V^2 over each segment, under forces at the points."""
        fine, at_nodes = self.layout, [ABSENT] * len(self.layout.x)
        for node, force in zip(self.nodes, forces, strict=True):
            at_nodes[node] = at_nodes[node] + force
        pieces = continuous(fine, hinged(fine, at_nodes), give)
        works = [work(piece, piece, fine.lengths[i]) for i, piece in enumerate(pieces)]
        return [
            (sum(works[i][0] for i in stretches), sum(works[i][1] for i in stretches))
            for stretches in fine.segments
        ]

    def rayleigh(
        self, forces: Sequence[float], give: Sequence[Compliance], per_length: Sequence[Value]
    ) -> Value:
        """Rayleigh's quotient [rpm]: never below `speed`, and equal under the mode's `inertia`."""
        strains = zip(self.strains(forces, give), give, strict=True)
        energy = sum(own.bending * bent + own.shear * sheared for (bent, sheared), own in strains)
        masses = zip(forces, self.masses(per_length), strict=True)
        return RPM * sqrt(sum(force**2 / mass for force, mass in masses) / energy)
