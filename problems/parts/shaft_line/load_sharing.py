"""Torque or axial load along a shaft, shared by stiffness among the bearings that hold it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

from problems.inputs.loads import NO_LOAD, Load
from problems.mechanics.beams.nodes import Layout
from solvers.expressions.algebra import ABSENT, Value


class Carrier:
    """`applied` is by node, along or about +x. What a stretch carries is positive in tension.

    With no `holders` the loads must balance.
    """

    def __init__(self, layout: Layout, applied: Sequence[Load], holders: Sequence[int]) -> None:
        self.layout, self.applied, self.holders = layout, applied, holders
        noise = 1e-12 * sum(load.peak for load in applied)

        def sums(loads: Sequence[Load]) -> list[Load]:
            return [
                Load(*(v if abs(v) > noise else ABSENT for v in (a.mean, a.amplitude)))
                for a in accumulate(loads)
            ]

        holders = sorted(holders) or [len(applied) - 1]
        self.free = [load * -1.0 for load in sums(applied[: holders[0]])]
        self.shared: list[range] = []
        """The runs between two holders in which the share depends on the sizes."""
        for left, right in pairwise(holders):
            between = [NO_LOAD, *applied[left + 1 : right]]
            self.free += [load * -1.0 for load in sums(between)]
            self.shared += [range(left, right)] * any(between)
        self.free += sums(applied[: holders[-1] : -1])[::-1]

    def carried(self, compliances: Sequence[Value]) -> list[Load]:
        """By stretch, given each segment's compliance: held ends do not move apart."""
        layout, found = self.layout, list(self.free)
        for run in self.shared:
            gives = [compliances[layout.segment_of[i]] * layout.lengths[i] for i in run]
            moved = sum((found[i] * give for i, give in zip(run, gives, strict=True)), NO_LOAD)
            held = moved / -sum(gives)
            found[run.start : run.stop] = [found[i] + held for i in run]
        return found

    def stacked(self, weights: Sequence[Value]) -> list[Load]:
        """What each stretch of an upright shaft carries of `weights` [N], which are by stretch.

        It hangs from the lowest holder, and above that stands on the holder below it. Each
        stretch is given the load at its more loaded end.
        """
        edges = [*sorted(self.holders), len(weights)]
        found = [Load(hung) for hung in accumulate(weights[: edges[0]])]
        for foot, top in pairwise(edges):
            found += [Load(-borne) for borne in accumulate(weights[foot:top][::-1])][::-1]
        return found

    def reaction(self, carried: Sequence[Load], node: int) -> Load:
        before, after = [NO_LOAD, *carried, NO_LOAD][node : node + 2]
        return before + (after + self.applied[node]) * -1.0
