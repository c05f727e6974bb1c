"""A quick search on the grid of stock sizes, for a design that lets enumeration rule out the rest.

Each generation is drawn around the best of the last, with their spread: the cross-entropy method.
"""

from __future__ import annotations

import numpy as np

from solvers.continuous.scaling import Scaled
from solvers.grid import Grid
from solvers.problem import Design, Problem

SAMPLE, POPULATION, PARENTS = 2048, 256, 24
SETTLED = 1e-6  # the spread, in scaled coordinates, at which there is no more to gain


def evolve(
    space: Scaled, z: np.ndarray, generations: int, random: np.random.Generator
) -> np.ndarray | None:
    """The best passing point descended from the population `z`, as the variables' values."""
    grids = {i: Grid(v) for i, v in enumerate(space.problem.free) if v.discrete}
    best, least, centre = None, np.inf, None
    for _ in range(generations):
        z = np.clip(z, space.low, space.high)
        x = space.unscale(z)
        for i, grid in grids.items():
            x[:, i] = grid.snap(x[:, i])
        values = space.values(space.scale(x))
        objective = np.where((values[1:] <= 1e-14).all(axis=0), values[0], np.inf)
        if objective.min() < least:
            best, least = x[objective.argmin()], objective.min()
        parents = z[np.argsort(space.merit(values), kind="stable")[:PARENTS]]
        # Spread about the old centre stretches the population along the way it is moving.
        spread = parents - (parents.mean(axis=0) if centre is None else centre)
        centre = parents.mean(axis=0)
        if np.abs(spread).max() < SETTLED:
            break
        z = centre + 1.2 / PARENTS**0.5 * random.standard_normal((POPULATION, PARENTS)) @ spread
    return best


def rough_design(problem: Problem, seed: int = 0) -> Design | None:
    """Some good design, stock sizes included, quickly and without loading SciPy."""
    space, random = Scaled(problem), np.random.default_rng(seed)
    x = evolve(space, space.sample(SAMPLE, random), 16, random)
    return None if x is None else Design.verified({}, problem, space.point(x))
