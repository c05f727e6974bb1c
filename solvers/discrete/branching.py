"""Stock sizes among continuous variables: relax them, then branch on either side of the optimum.

Each relaxation is solved locally, so the result is a good design and never a proof.
"""

from __future__ import annotations

import math
import time
from collections.abc import Sequence

from solvers.continuous import minimize
from solvers.continuous.multistart import Valley
from solvers.grid import Grid, ends, relaxed
from solvers.problem import Design, Evaluate, Point, Problem, Variable, best_of

NODES, FEW_NODES = 300, 24  # descents: for a likely winner, and for a runner-up
GAIN = 1e-4  # a branch that cannot do better by this fraction is dropped
COUNTS, SAWTOOTH = 12, 0.05  # the most whole numbers tried each way, and the share that ends it


def branch(
    problem: Problem,
    roots: Sequence[Valley],
    cutoff: float = math.inf,
    nodes: int = NODES,
    deadline: float = math.inf,
) -> tuple[Design | None, float]:
    """The best design found from the relaxed optima, and the least of the branches left open."""
    grids = {v.name: Grid(v) for v in problem.free if v.discrete}
    best, whole = None, relaxed(problem)
    stack = [(whole, *root) for root in reversed(roots)]
    # The dive to a first design is finished even when late, or the time would be spent for nothing.
    while stack and nodes > 0 and (cutoff == math.inf or time.monotonic() < deadline):
        node, optimum, side = stack.pop()
        if optimum.objective + GAIN * abs(optimum.objective) > cutoff:
            continue
        halves = _halves(grids, node, optimum.point)
        if not halves:
            best = best_of([best, _on_grid(grids, node, optimum.point, side)])
            cutoff = min(cutoff, best.objective) if best else cutoff
        children = [node.over([half]) for half in halves]
        solved = [(c, minimize.follow(c, optimum.point, side)) for c in children]
        found = [(child, design, side) for child, design in solved if design]
        stack += sorted(found, key=lambda entry: -entry[1].objective)
        nodes -= len(children)
    return best, min((optimum.objective for _, optimum, _ in stack), default=math.inf)


def other_counts(problem: Problem, design: Design, deadline: float = math.inf) -> Design:
    """The best of the whole numbers on either side, as far as they stay near `design`.

    A formula may round a count, as a wheel's teeth are. The relaxed optimum is then on a sawtooth,
    and says too little about its branch.
    """
    listed = [v for v in problem.free if v.discrete]
    for variable in (v for v in listed if v.whole):
        grid, start = Grid(variable), design
        sizes, here = {v.name: start.point[v.name] for v in listed}, start.point[variable.name]
        for step in (-1, 1):
            last, index = start, grid.above(here)
            for _ in range(COUNTS):
                index += step
                if not grid.first <= index <= grid.last or time.monotonic() > deadline:
                    break
                node = problem.fixing(sizes | {variable.name: grid.value(index)})
                found = minimize.follow(node, last.point, node.evaluate)
                if not found or found.objective > design.objective + SAWTOOTH * abs(
                    design.objective
                ):
                    break
                last, design = found, min(design, found, key=lambda own: own.objective)
    return design


def quickly(problem: Problem, point: Point, deadline: float = math.inf) -> Design | None:
    """A good design for little effort: one descent from `point`, and a few branches."""
    roots = minimize.valleys(relaxed(problem), [point], starts=0, seed=0, deadline=deadline)
    return branch(problem, roots, nodes=FEW_NODES, deadline=deadline)[0]


def _neighbours(grid: Grid, x: float) -> tuple[float, float]:
    """The stock sizes on either side; the same one twice if `x` is as good as on it."""
    slack = 1e-8 * abs(x)
    return grid.value(grid.below(x + slack)), grid.value(grid.above(x - slack))


def _halves(grids: dict[str, Grid], node: Problem, point: Point) -> list[Variable]:
    """The two ranges of the variable that lies in the widest gap, or none if all are on a size."""
    gaps = {name: _neighbours(grid, point[name]) for name, grid in grids.items()}
    widths = {name: (b - a) / (abs(a) + abs(b)) for name, (a, b) in gaps.items() if b > a}
    if not widths:
        return []
    name = max(widths, key=lambda name: widths[name])
    low, high = ends(next(v for v in node.variables if v.name == name))
    return [Variable(name, low, gaps[name][0]), Variable(name, gaps[name][1], high)]


def _on_grid(grids: dict[str, Grid], node: Problem, point: Point, side: Evaluate) -> Design | None:
    sizes = {name: _neighbours(grid, point[name])[0] for name, grid in grids.items()}
    design = Design.verified({}, node, {**point, **sizes})
    return design or minimize.follow(node.fixing(sizes), point, side)
