"""Trying and improving a chain's designs against the problem itself, with no tables between."""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Sequence

import numpy as np

from solvers.continuous import multistart
from solvers.continuous.scaling import Scaled
from solvers.grid import Grid
from solvers.problem import Design, Point, Problem, Variable, best_of

BLOCK = 2048
MOST_PAIRED, MOST_POLISHED, MOST_MOVES = 24, 24, 30
WALKERS, SWEEPS = 400, 60
HOT, COLD = 0.08, 0.002  # the share by which a step may be for the worse, at first and at last
STRIDES = (0.02, 0.06, 0.25)  # in logarithms
RUNS = (0.0, 0.15, 0.4)  # the most of the chain that each part of a step moves as one
OVERLOAD = 1.5  # the price of failing, low enough that a walker can cross what fails


def best_among(problem: Problem, points: Point) -> Design | None:
    """The best verified design among arrays of points."""
    evaluation = problem.evaluate(points)
    objective = np.where(evaluation.passing, evaluation.objective, np.inf)
    objective, *_ = np.broadcast_arrays(objective, *points.values())
    for row in objective.argsort(kind="stable")[: np.isfinite(objective).sum()]:
        if design := Design.verified({}, problem, {n: v[row] for n, v in points.items()}):
            return design
    return None


def annealed(design: Design, walkers: int, seed: int, deadline: float) -> Design:
    """Simulated annealing of a crowd that starts all about a design, to find other optima."""
    space, random = Scaled(design.problem), np.random.default_rng(seed)
    grids = {i: Grid(v) for i, v in enumerate(design.problem.free) if v.discrete}
    start = space.coordinates(design.point)
    z, merit = np.tile(start, (walkers, 1)), np.full(walkers, np.inf)
    step = 0.3 * _shifts(random, z.shape, [1.0] * 4)
    best, least = None, math.log(design.objective)
    for sweep, heat in enumerate(np.geomspace(HOT, COLD, SWEEPS), 1):
        x = space.unscale(z + step)
        for i, grid in grids.items():  # to the nearer size, so that steps go both ways alike
            above, below = grid.snap(x[:, i]), grid.value(grid.below(x[:, i]))
            x[:, i] = np.where(x[:, i] ** 2 < above * below, below, above)
        objective, *excesses = space.values(tried := space.scale(x))
        excess = np.max(excesses, axis=0, initial=0)
        passed = np.where(excess <= 1e-14, objective, np.inf)
        if passed.min() < least:
            best, least = x[passed.argmin()], passed.min()
        new = objective + OVERLOAD * excess
        moved = new < merit + heat * random.exponential(size=walkers)
        z[moved], merit[moved] = tried[moved], new[moved]
        if sweep % 4 == 0:  # the worst fifth start again from the best
            order, few = merit.argsort(kind="stable"), walkers // 5
            z[order[-few:]], merit[order[-few:]] = z[order[:few]], merit[order[:few]]
        if time.monotonic() > deadline:
            break
        step = _shifts(random, z.shape, RUNS) * random.choice(STRIDES, (walkers, 1))
    found = None if best is None else Design.verified({}, design.problem, space.point(best))
    return best_of([design, found]) or design


def _shifts(
    random: np.random.Generator, shape: tuple[int, ...], shares: Sequence[float]
) -> np.ndarray:
    """For each walker, a sum of runs of neighbours that each move by one normal deviate."""
    (walkers, count), total = shape, np.zeros(shape)
    for share in shares:
        apart = np.abs(np.arange(count) - random.integers(count, size=(walkers, 1)))
        inside = apart <= random.random((walkers, 1)) * share * count / 2
        total += inside * random.standard_normal((walkers, 1))
    return total


def descended(design: Design, deadline: float) -> Design:
    """Move one or two discrete variables by a size, for as long as that gains anything."""
    grids = {v.name: Grid(v) for v in design.problem.free if v.discrete}
    singles = np.vstack([np.eye(len(grids)), -np.eye(len(grids))])
    pairs = itertools.combinations(singles, 2) if len(grids) <= MOST_PAIRED else ()
    moves = np.array([*singles, *(a + b for a, b in pairs)])
    for _ in range(MOST_MOVES if grids else 0):
        points = {name: np.full(len(moves), value) for name, value in design.point.items()}
        for (name, grid), move in zip(grids.items(), moves.T, strict=True):
            index = np.clip(grid.above(design.point[name]) + move, grid.first, grid.last)
            points[name] = grid.value(index)
        found = best_among(design.problem, points)
        if not found or found.objective >= design.objective or time.monotonic() > deadline:
            return best_of([design, found]) or design
        design = found
    return design


def polished(design: Design, links: Sequence[tuple[str, ...]]) -> Design:
    """SLSQP on the continuous variables. Equal neighbours stay equal: checks have a kink there."""
    problem, point = design.problem, design.point
    free = {v.name: v for v in problem.free if not v.discrete}
    leaders = {name: name for name in free}
    for left, right in itertools.pairwise(links):
        for a, b in itertools.product(left, right):
            if a in free and b in free and point[a] == point[b]:
                old, new = leaders[b], leaders[a]
                leaders = {name: new if lead == old else lead for name, lead in leaders.items()}
    groups = {lead: [free[n] for n in free if leaders[n] == lead] for lead in leaders.values()}
    if not 0 < len(groups) <= MOST_POLISHED:
        return design

    def whole(part: Point) -> Point:
        return {**point, **{name: part[lead] for name, lead in leaders.items()}}

    variables = [
        Variable(lead, max(v.low for v in group), min(v.high for v in group))
        for lead, group in groups.items()
    ]
    merged = Problem(variables, lambda part: problem.evaluate(whole(part)), monotone=True)
    found = multistart.polish(merged, point)
    return best_of([design, found and Design.verified({}, problem, whole(found.point))]) or design
