"""The cheapest paths along a chain of choices, by dynamic programming.

Limits on sums over the whole chain are priced in with Lagrange multipliers. That gives a lower
bound for every partial path, by which paths are then listed.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

SLACK = 1e-7  # on a sum's limit, so that rounding never rules out a path that meets it
ASCENTS, BRANCHES = 40, 150
HELD = 2_000_000  # numbers in one step of a listing


class Tables(NamedTuple):
    """Each list has an array for each link, over its options.

    A cost of inf rules an option out. `joints[i]` says which options of link i go with which of the
    next. `sums` has a row for each limit, and a path's entries may add up to 1. `levels`, if any,
    must rise to one peak. The `marks` of a path must between them have every bit of `wanted`.
    """

    costs: list[np.ndarray]
    joints: list[np.ndarray]
    sums: list[np.ndarray]
    levels: list[np.ndarray] | None = None
    marks: list[np.ndarray] | None = None
    wanted: int = 0


Twins = Sequence[Sequence[tuple[int, np.ndarray]]]
"""Groups of links, each with a value for each option, that must agree within the group."""


class Prices(NamedTuple):
    """By link and state: the cost with the sums priced in, the least that can follow it, and the
    least for a whole path through it."""

    multipliers: np.ndarray
    own: list[np.ndarray]
    onward: list[np.ndarray]
    through: list[np.ndarray]


class Graph:
    """A state is an option, with whether the levels have begun to fall and the marks met so far."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.options: list[np.ndarray] = []
        self.steps: list[np.ndarray] = []  # 0 where a state may follow another, else inf
        memory = np.zeros(1, int)
        for i, cost in enumerate(tables.costs):
            count = len(cost)
            allowed = np.isfinite(cost) & (
                tables.joints[i - 1][self.options[-1]] if i else [[True]]
            )
            after = memory[:, None] | (
                tables.marks[i] * 2 if tables.marks else np.zeros(count, int)
            )
            if tables.levels and i:
                rise = tables.levels[i] - tables.levels[i - 1][self.options[-1], None]
                rise = np.where(np.abs(rise) <= 1e-9 * tables.levels[i], 0.0, rise)
                allowed &= (rise <= 0) | (after & 1 == 0)
                after = after | (rise < 0)
            if i == len(tables.costs) - 1:
                allowed &= after // 2 == tables.wanted
            states, column = np.unique(
                (after * count + np.arange(count))[allowed], return_inverse=True
            )
            step = np.full((len(memory), len(states)), np.inf)
            step[allowed.nonzero()[0], column] = 0.0
            memory, options = np.divmod(states, max(count, 1))
            self.options.append(options)
            self.steps.append(step)
        self.costs = [cost[at] for cost, at in zip(tables.costs, self.options, strict=True)]
        self.sums = [rows[:, at] for rows, at in zip(tables.sums, self.options, strict=True)]
        self.empty = not len(self.options[-1])

    def _onward(self, own: Sequence[np.ndarray]) -> list[np.ndarray]:
        onward = [np.zeros(len(own[-1]))]
        for step, cost in zip(self.steps[:0:-1], own[:0:-1], strict=True):
            onward.append((step + (cost + onward[-1])).min(axis=1))
        return onward[::-1]

    def _priced(self, costs: Sequence[np.ndarray], multipliers: np.ndarray) -> list[np.ndarray]:
        own = [cost + multipliers @ rows for cost, rows in zip(costs, self.sums, strict=True)]
        own[0] = own[0] - multipliers.sum() * (1 + SLACK)
        return own

    def prices(
        self, costs: Sequence[np.ndarray], ceiling: float, start: np.ndarray | None = None
    ) -> Prices:
        """Any multipliers give a valid bound; these are moved by how far each sum is from 1."""
        count = len(self.sums[0])
        multipliers = best = np.zeros(count)
        bound, pace, last = -math.inf, np.ones(count), np.zeros(count)
        for turn in range(ASCENTS if count else 0):
            own = self._priced(costs, multipliers)
            onward, state, totals = self._onward(own), 0, np.zeros(count)
            value = (own[0] + onward[0]).min()
            if value > bound:
                bound, best = value, multipliers
            if bound >= ceiling:
                break
            for step, cost, rest, rows in zip(self.steps, own, onward, self.sums, strict=True):
                state = int((step[state] + cost + rest).argmin())
                totals += rows[:, state]
            if turn == 0:
                if (totals <= 1).all():
                    break
                floor = np.full(count, abs(value) / (2 * count))
                multipliers = floor if start is None else np.maximum(start, floor * 1e-3)
                continue
            excess = np.log(np.clip(totals, 0.5, 2.0))
            pace = pace * np.where(excess * last < 0, 0.5, 1.4)
            multipliers, last = multipliers * np.exp(np.clip(pace * excess, -1.5, 1.5)), excess
        own = self._priced(costs, best)
        onward, behind, through = self._onward(own), np.zeros(1), []
        for step, cost, rest in zip(self.steps, own, onward, strict=True):
            behind = (behind[:, None] + step).min(axis=0) + cost
            through.append(behind + rest)
        return Prices(best, own, onward, through)

    def listed(self, prices: Prices, ceiling: float, width: int) -> tuple[np.ndarray, float]:
        """Paths that meet the sums and may be under the ceiling, and a bound on those left out."""
        live = [through < ceiling for through in prices.through]
        if not all(states.any() for states in live):
            return np.zeros((0, len(live)), int), ceiling
        least = np.array(
            [rows[:, at].min(axis=1) for rows, at in zip(self.sums, live, strict=True)]
        )
        room = 1 + SLACK - (least[::-1].cumsum(axis=0)[::-1] - least)
        state, spent, totals = np.zeros(1, int), np.zeros(1), np.zeros((1, len(self.sums[0])))
        trail, bound = [], ceiling
        for i, (step, own, onward) in enumerate(zip(self.steps, *prices[1:3], strict=True)):
            at = live[i].nonzero()[0]
            ahead, block = step[:, at] + (own + onward)[at], max(HELD // len(at), 1)
            parents, states, values = np.zeros(0, int), np.zeros(0, int), np.zeros(0)
            for first in range(0, len(state), block):
                part = slice(first, first + block)
                value = spent[part, None] + ahead[state[part]]
                fits = value < ceiling
                for row, limit in enumerate(room[i]):
                    fits &= totals[part, row, None] + self.sums[i][row, at] <= limit
                parent, child = fits.nonzero()
                parents, states = np.r_[parents, parent + first], np.r_[states, at[child]]
                values = np.r_[values, value[fits]]
                if len(values) > width:
                    order = values.argpartition(width)
                    bound, kept = min(bound, values[order[width]]), order[:width]
                    parents, states, values = parents[kept], states[kept], values[kept]
            state, spent = states, spent[parents] + own[states]
            totals = totals[parents] + self.sums[i][:, states].T
            trail.append((parents, self.options[i][states]))
        rows, columns = np.arange(len(state)), []
        for parents, options in reversed(trail):
            columns.append(options[rows])
            rows = parents[rows]
        return np.column_stack(columns[::-1]), bound


def promising(tables: Tables, ceiling: float) -> tuple[list[np.ndarray], float]:
    """The options that a path under the ceiling can take, and a bound on every path's cost."""
    graph = Graph(tables)
    kept = [np.zeros(len(cost), bool) for cost in tables.costs]
    if graph.empty:
        return kept, math.inf
    ceiling = min(ceiling, _dearest(graph))
    through = graph.prices(graph.costs, ceiling).through
    for mask, options, values in zip(kept, graph.options, through, strict=True):
        mask[options[values < ceiling]] = True
    return kept, float(through[0].min())


def _dearest(graph: Graph) -> float:
    return sum(cost.max() for cost in graph.costs) * (1 + SLACK)


def cheapest(
    tables: Tables, twins: Twins, width: int, ceiling: float = math.inf, spread: float = math.inf
) -> tuple[np.ndarray, np.ndarray, float]:
    """Up to `width` paths under the ceiling, cheapest first, their costs, and a bound on the rest.

    Twins are settled by branching. A branch that costs `spread` times the cheapest is left out.
    """
    graph = Graph(tables)
    found = [np.zeros((0, len(tables.costs)), int)]
    if graph.empty:
        return found[0], np.zeros(0), math.inf

    def cost_of(paths: np.ndarray) -> np.ndarray:
        return np.sum([cost[at] for cost, at in zip(tables.costs, paths.T, strict=True)], axis=0)

    bound, reach = ceiling, min(ceiling, _dearest(graph))
    stack: list[tuple[float, list[np.ndarray], int, np.ndarray | None]] = []
    stack.append((-math.inf, graph.costs, 0, None))
    branches = BRANCHES + len(twins)
    while stack:
        least, costs, depth, start = stack.pop()
        if least >= reach or not branches:
            bound = min(bound, least) if least < _dearest(graph) else bound
            continue
        branches -= 1
        prices = graph.prices(costs, reach, start)
        if depth == len(twins):
            paths, rest = graph.listed(prices, reach, width)
            bound = min(bound, rest) if rest < _dearest(graph) else bound
            found.append(paths)
            reach = min(reach, cost_of(paths).min(initial=math.inf) * spread)
            continue
        group = [(link, values[graph.options[link]]) for link, values in twins[depth]]
        children = []
        for value in np.unique(group[0][1]):
            least = max(prices.through[i][own == value].min(initial=math.inf) for i, own in group)
            narrowed = list(costs)
            for link, own in group:
                narrowed[link] = np.where(own == value, costs[link], math.inf)
            children.append((least, narrowed, depth + 1, prices.multipliers))
        stack += sorted(children, key=lambda child: -child[0])
    paths = np.vstack(found)
    totals = cost_of(paths)
    order = totals.argsort(kind="stable")
    order = order[totals[order] < ceiling]
    if len(order) > width:
        bound = min(bound, totals[order[width]])
    return paths[order[:width]], totals[order[:width]], float(bound)
