"""A search for problems whose variables lie along a chain, each bearing mostly on its neighbours.

Designs are found by tabulating the problem about a reference design and taking the cheapest paths,
on ever finer lattices. Where all variables are discrete, tables that rule out nothing that could
pass then bound the objective, and every path left under the best design is evaluated.
"""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Protocol

import numpy as np

from solvers.discrete.chains import finishing
from solvers.discrete.chains.cheapest_paths import Tables, Twins, cheapest, promising
from solvers.grid import Grid, count, ends
from solvers.problem import GAP, Design, Options, Point, Problem, Solution, Variable, best_of

Choices = list[dict[str, np.ndarray]]
"""For each link, the value of each of its variables at each of its options."""

OPTIONS = {0: 1, 1: 44, 2: 11}  # values tabulated for a variable, by how many its link has
REACHES = (0.45, 0.1, 0.02, 0.004, 0.0008)  # of the finer lattices, in logarithms
FINE = 0.005  # a lattice with a step under this that gains nothing is the last
FIRST_WINDOWS = ((-2.4, 0.9), (-2.4, 4.0))
ROUNDS, WIDTH, TRIED, CUTS = 5, 600, 96, 16
MOST_OPTIONS, MOST_PAIRS = 2_000_000, 1_500_000
LISTED = {"auto": 600_000, "exhaustive": 30_000_000}  # paths x links x effort, in a proof
METHOD = "dynamic programming along the chain"


class Chain(Protocol):
    """What a problem tells the search. Its objective must be the sum of its links' costs."""

    @property
    def links(self) -> Sequence[tuple[str, ...]]:
        """The variables of each link, two at most. Links may share one."""

    @property
    def shares(self) -> Mapping[str, float]:
        """Each variable's size against the others, in a first guess."""

    @property
    def corners(self) -> Sequence[float]:
        """Values that an optimum may sit on, which a lattice would miss."""

    @property
    def effort(self) -> float:
        """How slow an evaluation is for its length; 1 is usual."""

    @property
    def coupled(self) -> bool:
        """Whether far links bear strongly on each other, so that tables hold only near a design."""

    def costs(self, choices: Choices) -> list[np.ndarray]:
        """Inf for an option that is ruled out whatever the others are."""

    def cuts(self, point: Point) -> dict[Hashable, Any]:
        """What `tables` needs to write the limits on the whole chain as sums, exact at `point`."""

    def tables(
        self, choices: Choices, cuts: Sequence[Any], about: Point, sound: bool, joints: bool = True
    ) -> Tables:
        """If `sound`, they admit every passing design among `choices`; else they suit `about`."""


class ChainSearch:
    """`rival` is the objective of a design known elsewhere, which only a better one need beat."""

    def __init__(
        self, problem: Problem, chain: Chain, options: Options, rival: float = math.inf
    ) -> None:
        self.problem, self.chain, self.rival = problem, chain, rival
        self.variables = {v.name: v for v in problem.variables}
        self.deadline = time.monotonic() + (options.time_limit or math.inf)
        self.exhaustive, self.seed = options.search == "exhaustive", options.seed
        self.best: Design | None = None
        self.cuts: dict[Hashable, Any] = {}

    @property
    def late(self) -> bool:
        return time.monotonic() > self.deadline

    @property
    def ceiling(self) -> float:
        return min(self.rival, self.best.objective if self.best else math.inf)

    def run(self) -> Solution:
        stock = all(v.discrete for v in self.problem.free)
        with np.errstate(all="ignore"):
            about = self._find(self._first_guess())
            bound = self._prove(about) if stock else -math.inf
            if bound < self.ceiling * (1 - GAP):
                self._finish()
        proved = bound >= self.ceiling * (1 - GAP)
        notes = []
        if self.exhaustive and stock and not proved:
            notes.append("There are too many combinations of sizes to try or rule out every one.")
        known = bound if bound > 0 else None
        if self.best is None:
            status = "infeasible" if bound == math.inf else "not_found"
            return Solution(status, [], None if bound == math.inf else known, METHOD, notes)  # type: ignore[arg-type]
        is_best = bound >= self.best.objective * (1 - GAP)
        known = known and min(known, self.best.objective)
        return Solution("optimal" if is_best else "feasible", [self.best], known, METHOD, notes)

    def _may_win(self, margin: float) -> bool:
        return bool(self.best and self.best.objective < self.rival * margin) and not self.late

    def _finish(self) -> None:
        """Improve a design that is not proved the best, if it could still beat the rival."""
        if self.best and self.chain.coupled and self._may_win(1.15):
            walkers = int(finishing.WALKERS / self.chain.effort**0.75)
            found = finishing.annealed(self.best, walkers, self.seed, self.deadline)
            if found is not self.best:
                self.best = found
                self._find(dict(found.point))
        if self.best and self._may_win(1.03):
            self.best = finishing.descended(self.best, self.deadline)
        if self.best and self._may_win(1.03):
            self.best = finishing.polished(self.best, self.chain.links)

    def _offer(self, points: Point) -> None:
        self.best = best_of([self.best, finishing.best_among(self.problem, points)])

    def _allowed(self, name: str, values: Any) -> np.ndarray:
        variable = self.variables[name]
        values = np.clip(values, *ends(variable))
        return Grid(variable).snap(values) if variable.discrete else values

    def _first_guess(self) -> dict[str, float]:
        """Of the designs with all sizes alike, the least that passes the checks, or the nearest."""
        low, high = zip(*map(ends, self.variables.values()), strict=True)
        ladder = np.geomspace(min(low), 2 * max(high), TRIED)
        points = {n: self._allowed(n, ladder * self.chain.shares[n]) for n in self.variables}
        self._offer(points)
        objective, constraints = self.problem.evaluate(points)
        strain = np.ones(TRIED)
        for check in constraints:
            if check.kind == "check":
                strain = np.maximum(strain, np.nan_to_num(check.utilization, nan=np.inf))
        row = np.lexsort((objective + 0 * ladder, strain))[0]
        return {name: float(values[row]) for name, values in points.items()}

    def _find(self, about: dict[str, float]) -> dict[str, float]:
        """Returns the best design's point, or else the last reference."""
        windows = [FIRST_WINDOWS[0], *((-reach, reach) for reach in REACHES)]
        last: list[np.ndarray] = []
        for window in windows:
            seen, before = [about], self.best
            for _ in range(ROUNDS):
                values = self._lattice(about, *window)
                if self.late or (len(seen) == 1 and _within(list(values.values()), last)):
                    break
                last, moved = list(values.values()), self._step(about, values)
                if moved is None and self.best is None and window is windows[0]:
                    moved = self._step(about, self._lattice(about, *FIRST_WINDOWS[1]))
                if moved is None:
                    break
                about = moved
                if moved in seen or (self.best and self.best.point == moved):
                    break
                seen.append(moved)
            about = dict(self.best.point) if self.best else about
            # A finer lattice gains at most a step in each variable, and the objective about two.
            step = (window[1] - window[0]) / OPTIONS[max(map(len, self.chain.links))]
            if not self._may_win(1.02 + 3 * step) and (self.best or window is not windows[0]):
                break
            if step < FINE and self.best is before:
                break
        return about

    def _lattice(self, about: Point, below: float, above: float) -> dict[str, np.ndarray]:
        """Values near a design. All variables share the lattice, so neighbours can be equal."""
        links, found = self.chain.links, {}
        for name, variable in self.variables.items():
            own = [i for i, link in enumerate(links) if name in link]
            number = min(OPTIONS[len(links[i])] for i in own)
            step, here = (above - below) / number, math.log(about[name])
            lattice = np.exp(step * (round((here + below) / step) + np.arange(number + 1)))
            beside = [about[n] for i in own for link in links[max(i - 1, 0) : i + 2] for n in link]
            values = [*lattice, *beside, *self.chain.corners, variable.low]
            if variable.discrete:
                grid = Grid(variable)
                near = grid.above(about[name]) + np.arange(-2, 3)
                everything = grid.count <= number
                values += [
                    *grid.value(np.arange(grid.first, grid.last + 1) if everything else near)
                ]
            found[name] = np.unique(self._allowed(name, values))
        return found

    def _choices(self, values: Mapping[str, np.ndarray]) -> Choices:
        grids = (np.meshgrid(*(values[name] for name in link)) for link in self.chain.links)
        return [
            {name: column.ravel() for name, column in zip(link, grid, strict=True)}
            for link, grid in zip(self.chain.links, grids, strict=True)
        ]

    def _tables(
        self, choices: Choices, about: Point, sound: bool, joints: bool = True
    ) -> tuple[Tables, Twins]:
        tables = self.chain.tables(choices, list(self.cuts.values()), about, sound, joints)
        for i, (left, right) in enumerate(itertools.pairwise(choices)):
            for name in left.keys() & right.keys():
                tables.joints[i] = tables.joints[i] & (left[name][:, None] == right[name])
        places = ([i for i, own in enumerate(choices) if name in own] for name in self.variables)
        twins = [
            [(i, choices[i][name]) for i in at]
            for name, at in zip(self.variables, places, strict=True)
            if at[-1] - at[0] >= len(at)
        ]
        return tables, twins

    def _cut(self, point: Point) -> None:
        new = self.chain.cuts(point)
        old = [item for item in self.cuts.items() if item[0] not in new]
        self.cuts = dict(old[-max(CUTS, len(new)) :]) | new

    def _step(self, about: Point, values: Mapping[str, np.ndarray]) -> dict[str, float] | None:
        """Try the cheapest paths of the tables about a design, and return the very cheapest."""
        self._cut(about)
        choices = self._choices(values)
        tables, twins = self._tables(choices, about, sound=False)
        # Where the tables move with the reference, a dearer path may yet lead somewhere better.
        ceiling = self.best.objective if self.best and not self.chain.coupled else math.inf
        paths, *_ = cheapest(tables, twins, WIDTH, ceiling * (1 - 1e-9), spread=1.0)
        if not len(paths):
            return None
        # The tables are not exact, so the cheapest may fail: dearer and larger ones are tried too.
        points = _points(
            choices, paths[np.unique(np.geomspace(1, len(paths), TRIED).astype(int)) - 1]
        )
        larger = 1 + np.geomspace(1e-5, 0.3, 16)
        self._offer({n: np.r_[v, self._allowed(n, v[0] * larger)] for n, v in points.items()})
        return {name: float(column[0]) for name, column in points.items()}

    def _prove(self, about: Point) -> float:
        """A lower bound on the objective, which is the ceiling if nothing under that passes."""
        sizes = [count(self.variables[name] for name in link) for link in self.chain.links]
        if self.late or sum(sizes) > MOST_OPTIONS:
            return -math.inf
        self._cut(about)
        choices = self._choices({name: _every(v) for name, v in self.variables.items()})
        ceiling, bound = self.ceiling * (1 - 1e-9), -math.inf
        costs = self.chain.costs(choices)
        kept = _affordable(costs, ceiling)
        # Narrower choices make the tables tighter, which narrows the choices again.
        while all(mask.any() for mask in kept) and bound < ceiling:
            choices = _narrowed(choices, kept)
            sizes = [int(mask.sum()) for mask in kept]
            joints = sum(a * b for a, b in itertools.pairwise(sizes)) <= MOST_PAIRS
            tables, twins = self._tables(choices, about, True) if joints else (None, ())
            if tables is None:
                costs = self.chain.tables(choices, [], about, True, False).costs
                kept = _affordable(costs, ceiling)
            else:
                kept, least = promising(tables, ceiling)
                bound = max(bound, least)
            if self.late:
                return min(bound, self.ceiling)
            if all(mask.any() for mask in kept) and sum(map(np.sum, kept)) > 0.9 * sum(sizes):
                if tables is None:
                    return bound
                return max(bound, self._try_the_rest(choices, tables, twins))
        return self.ceiling

    def _try_the_rest(self, choices: Choices, tables: Tables, twins: Twins) -> float:
        links, bound = len(choices), -math.inf
        most = int(LISTED["exhaustive" if self.exhaustive else "auto"] / links / self.chain.effort)
        for width in (WIDTH, most):
            paths, costs, rest = cheapest(tables, twins, width, self.ceiling * (1 - 1e-9))
            if width > WIDTH and rest < self.ceiling * (1 - GAP):  # trying them would prove nothing
                return max(bound, min(rest, costs.min(initial=math.inf)))
            for first in range(0, len(paths), finishing.BLOCK):
                if costs[first] >= self.ceiling or self.late:
                    rest = min(rest, costs[first])
                    break
                self._offer(_points(choices, paths[first : first + finishing.BLOCK]))
            if rest >= self.ceiling * (1 - 2e-9):
                return self.ceiling
            bound = max(bound, rest)
            if links > 16 and not self.exhaustive:
                break
        return bound


def _every(variable: Variable) -> np.ndarray:
    if not variable.discrete:
        return np.array([variable.low])
    grid = Grid(variable)
    return grid.value(np.arange(grid.first, grid.last + 1))


def _affordable(costs: Sequence[np.ndarray], ceiling: float) -> list[np.ndarray]:
    least = sum(cost.min() for cost in costs)
    return [cost - cost.min() + least < ceiling for cost in costs]


def _narrowed(choices: Choices, kept: Sequence[np.ndarray]) -> Choices:
    return [
        {name: values[mask] for name, values in own.items()}
        for own, mask in zip(choices, kept, strict=True)
    ]


def _points(choices: Choices, paths: np.ndarray) -> dict[str, np.ndarray]:
    return {n: values[paths[:, i]] for i, own in enumerate(choices) for n, values in own.items()}


def _within(values: Sequence[np.ndarray], others: Sequence[np.ndarray]) -> bool:
    return bool(others) and all(np.isin(a, b).all() for a, b in zip(values, others, strict=True))
