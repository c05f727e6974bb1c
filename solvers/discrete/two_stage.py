"""Exact search of a problem in stages: screen the leading variables, then complete the best.

Points that pass the screen are completed in the order of its objective, which is a floor. Once
that floor reaches the best design found, nothing later can beat it.
"""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solvers.alternatives import RUNNERS_UP, Alternative
from solvers.discrete.enumeration import BLOCK, blocks
from solvers.discrete.pruning import Boxes, promising
from solvers.grid import count
from solvers.problem import (
    Design,
    Evaluation,
    Point,
    Problem,
    Solution,
    Stages,
)

METHOD = "enumeration in stages"
QUICK = 600  # completions that `auto` makes
PATIENCE = 60  # completions with no design, after which heavier points are tried
SPREAD = 24  # points, from the lightest to the heaviest, that stand for all
NEAREST_CHOICES, NEAREST_PROBLEMS, NEAREST_POINTS = 12, 4, 6  # all the work that `least` does
RIVAL_EFFORT = 12  # completions given to each runner-up
REACH = 1.5  # times the best objective, beyond which no runner-up is wanted


def search(alternatives: Sequence[Alternative], exhaustive: bool, deadline: float) -> None:
    """Give the alternatives their designs and bounds, always completing the lowest floor of all."""
    queues: list[_Queue] = []
    best = math.inf
    for alternative in alternatives:
        if time.monotonic() > deadline:
            break
        queues.append(queue := _Queue(alternative, REACH * best))
        if queue.floor < best:
            best = min(best, queue.advance())
    for made in itertools.count() if queues else ():
        queue = min(queues, key=_floor)
        if queue.floor >= best or time.monotonic() > deadline:
            break
        if made == PATIENCE and best == math.inf:
            best = min(other.leap(deadline) for other in sorted(queues, key=_floor)[:RUNNERS_UP])
        if not exhaustive and made >= (QUICK if best < math.inf else PATIENCE):
            break
        best = min(best, queue.advance())

    rivals = sorted(queues, key=lambda queue: min(queue.floor, queue.alternative.objective))
    for queue in rivals[1 : RUNNERS_UP + 1] if best < math.inf else ():
        for _ in range(RIVAL_EFFORT):
            worthwhile = queue.floor < min(queue.alternative.objective, queue.cutoff)
            if worthwhile and time.monotonic() < deadline:
                queue.advance()
    for queue in queues:
        alternative = queue.alternative
        alternative.bound = max(alternative.bound, min(queue.floor, alternative.objective))
        alternative.methods.append(METHOD)


def trial(problem: Problem) -> Solution:
    """For a problem whose leading variables are all fixed."""
    screen = _stages(problem).screen
    passes = screen.evaluate(screen.pinned).passes
    return Solution.of(_completed(problem, screen.pinned) if passes else None, METHOD, proved=True)


def estimate(alternative: Alternative) -> None:
    """Give it the screen's own optimum completed, or failing that a heavier point."""
    _Queue(alternative, math.inf).leap()


def pinned(problem: Problem) -> Problem:
    """With its leading variables all fixed: the problem that shows how far that is from passing."""
    screen, complete = _stages(problem)
    point = screen.pinned
    return problem.fixing(complete(point)) if screen.evaluate(point).passes else screen


def least(
    alternatives: Sequence[Alternative], restated: Callable[[Problem], Problem]
) -> Design | None:
    """A design that does well in the `restated` problem; it is not proved the best there.

    It runs after the search and any time limit, so its work is the same however large the problem.
    """
    choices = list(dict.fromkeys(tuple(a.choice.values()) for a in alternatives))
    sample = {choices[round(i)] for i in np.linspace(0, len(choices) - 1, NEAREST_CHOICES)}
    screened = [
        (a, _Screened(restated(_stages(a.problem).screen), math.inf))
        for a in alternatives
        if tuple(a.choice.values()) in sample
    ]
    screened = sorted((p for p in screened if len(p[1].floors)), key=lambda p: p[1].floors[0])
    best, found = math.inf, None
    for alternative, points in screened[:NEAREST_PROBLEMS]:
        for row in _spread(len(points.floors), NEAREST_POINTS):
            if points.floors[row] >= best:
                break
            point = _stages(alternative.problem).complete(points[row])
            design = Design.verified({}, restated(alternative.problem), point)
            if design and design.objective < best:
                best = design.objective
                found = Design.at(alternative.choice, alternative.problem, design.point)
    return found


def row_by_row(evaluate: Callable[[Point], Evaluation]) -> Callable[[Point], Evaluation]:
    """Let a function of plain floats take arrays too."""

    def on_arrays(point: Point) -> Evaluation:
        if not any(isinstance(value, np.ndarray) for value in point.values()):
            return evaluate(point)
        columns = np.broadcast(*point.values())
        rows = [evaluate(dict(zip(point, map(float, row), strict=True))) for row in columns]

        def stacked(values: Iterator[float]) -> np.ndarray:
            return np.fromiter(values, float).reshape(columns.shape)

        constraints = [
            same[0]._replace(
                demand=stacked(c.demand for c in same), capacity=stacked(c.capacity for c in same)
            )
            for same in zip(*(row.constraints for row in rows), strict=True)
        ]
        return Evaluation(stacked(row.objective for row in rows), constraints)

    return on_arrays


class _Screened:
    """The points that pass a screen with an objective up to `cutoff`, the lowest first."""

    def __init__(self, screen: Problem, cutoff: float) -> None:
        self.pinned, self.names = screen.pinned, [v.name for v in screen.free]
        passed = [np.empty((0, 1 + len(self.names)))]
        for block in _blocks(screen, cutoff):
            with np.errstate(all="ignore"):
                evaluation = screen.evaluate(self.pinned | block)
                keep = evaluation.passing & (evaluation.objective <= cutoff)
            keep, *columns = np.broadcast_arrays(
                np.atleast_1d(keep), evaluation.objective, *block.values()
            )
            passed.append(np.column_stack(columns)[keep])
        self.rows = np.unique(np.vstack(passed), axis=0)
        self.floors = self.rows[:, 0]

    def __getitem__(self, row: int) -> dict[str, float]:
        return self.pinned | dict(zip(self.names, self.rows[row, 1:].tolist(), strict=True))


class _Queue:
    """An alternative's screened points that are still to be completed."""

    def __init__(self, alternative: Alternative, cutoff: float) -> None:
        self.alternative, self.cutoff, self.row = alternative, cutoff, 0
        self.points = _Screened(_stages(alternative.problem).screen, cutoff)

    @property
    def floor(self) -> float:
        floors = self.points.floors
        return float(floors[self.row]) if self.row < len(floors) else self.cutoff

    def advance(self) -> float:
        """Complete the next point, and give the alternative's best objective."""
        self.alternative.offer(_completed(self.alternative.problem, self.points[self.row]))
        self.row += 1
        return self.alternative.objective

    def leap(self, deadline: float = math.inf) -> float:
        """Complete heavier and heavier points until one passes."""
        rows = (r for r in _spread(len(self.points.floors), SPREAD) if time.monotonic() < deadline)
        designs = (_completed(self.alternative.problem, self.points[row]) for row in rows)
        self.alternative.offer(next(filter(None, designs), None))
        return self.alternative.objective


def _floor(queue: _Queue) -> float:
    return queue.floor


def _blocks(screen: Problem, cutoff: float) -> Iterator[dict[str, np.ndarray]]:
    free = screen.free
    if not free:
        return iter([{}])
    if count(free) <= 4 * BLOCK:
        return blocks(free, *Boxes.whole(screen).spans(free))
    return blocks(free, *promising(screen, cutoff).spans(free))


def _spread(rows: int, number: int) -> list[int]:
    """Some rows, closer together towards the first."""
    return sorted({round(x) - 1 for x in np.geomspace(1, rows, number)}) if rows else []


def _stages(problem: Problem) -> Stages:
    assert problem.stages is not None
    return problem.stages


def _completed(problem: Problem, point: Point) -> Design | None:
    return Design.verified({}, problem, _stages(problem).complete(point))
