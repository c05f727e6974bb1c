"""The best value of one variable of a monotone problem, for one case or an array of them.

The search starts at the end that the objective prefers. The constraints that fail there push it
along until they pass; then all are evaluated again, and any that now fail push in turn. Checks are
nearly power laws, so a secant in log size and log utilization needs few steps.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.continuous.scan import find_lowest, find_window
from solvers.expressions.algebra import Value, exp, log, maximum, minimum, rounded, where
from solvers.grid import Grid
from solvers.problem import TOLERANCE, Evaluation, Point, Problem, Variable

LIMIT = 1 + TOLERANCE
AIM = -TOLERANCE / 2  # log utilization: the middle of the range that ends the search
NARROWEST = 1e-11  # a bracket this narrow holds a jump, not a root
ROUNDS, STEPS = 8, 200

Rows = Value
"""A bool, or an array with one for each row. `rows ^ True` negates either."""


class Probe(NamedTuple):
    x: Value
    evaluation: Evaluation
    utilizations: Sequence[Value]


def first_passing(
    problem: Problem,
    name: str,
    fixed: Point | None = None,
    narrow: Callable[[np.ndarray], Problem] | None = None,
) -> tuple[Value, Rows]:
    """The passing value of `name` with the least objective, and whether there is one.

    Rows may come from arrays in `fixed`, in the bounds or inside `problem.evaluate`; each gets the
    answer that it would get alone. Where nothing passes the value means nothing. `narrow` only
    saves time: it poses the problem for the rows at some indices, so that the few rows which need
    a dense scan do not drag the rest through it.
    """
    variable = next(v for v in problem.variables if v.name == name)
    if variable.values == ():
        return variable.low, False
    with np.errstate(all="ignore"):
        line = _Line(problem, variable, fixed or {})
        x, found = line.search(narrow)
        if name in problem.steps:
            x, found = line.under_steps(x, found)
    if isinstance(x, np.ndarray) or isinstance(found, np.ndarray):
        x, found = np.broadcast_arrays(x, found)
        return x.copy(), found.copy()
    return float(x), bool(found)


def least_failing(problem: Problem, name: str, count: int) -> np.ndarray:
    """For `count` rows that cannot pass, the value within the rules whose worst check is least."""
    line = _Line(problem, next(v for v in problem.variables if v.name == name), {})

    def worst(x: np.ndarray) -> Value:
        constraints = line.at(x).evaluation.constraints
        return maximum(0.0, *(c.utilization for c in constraints if c.kind == "check"))

    with np.errstate(all="ignore"):
        near, far, _ = line.ends()
        return find_lowest(worst, np.full(count, near.x), np.full(count, far.x), line.grid)


def _any(rows: Rows) -> bool:
    return bool(rows.any() if isinstance(rows, np.ndarray) else rows)


def _uniform(rows: Rows) -> Rows:
    """One bool where all rows agree, which spares every later choice a pass over the arrays."""
    if isinstance(rows, np.ndarray) and rows.any() and not rows.all():
        return rows
    return _any(rows)


def _worst(probe: Probe, pushing: dict[int, Rows]) -> Value:
    return maximum(*(where(rows, probe.utilizations[i], 0.0) for i, rows in pushing.items()))


def _failing(probe: Probe, among: Sequence[int]) -> dict[int, Rows]:
    """The rows in which each constraint fails, for those that fail in any. A NaN fails."""
    passing = ((i, _uniform(probe.utilizations[i] <= LIMIT)) for i in among)
    return {i: rows ^ True for i, rows in passing if rows is not True}


def _split(a: Value, b: Value) -> Value:
    """Where to cut a bracket: in the middle, or at a round number, where a formula might jump."""
    low, high = minimum(a, b), maximum(a, b)
    scale = 10.0 ** -rounded(log(high - low + NARROWEST * high) / log(10.0) + 0.5)
    tidy = rounded((low + high) / 2 * scale) / scale
    inside = minimum(maximum(tidy, low * (1 + NARROWEST / 2)), high * (1 - NARROWEST / 2))
    return where((low <= tidy) & (tidy <= high) & (high < 1.1 * low), inside, (a * b) ** 0.5)


class _Line:
    def __init__(self, problem: Problem, variable: Variable, fixed: Point) -> None:
        self.problem, self.variable, self.fixed = problem, variable, fixed
        self.grid = Grid(variable) if variable.discrete else None

    def at(self, x: Value) -> Probe:
        evaluation = self.problem.evaluate({**self.fixed, self.variable.name: x})
        return Probe(x, evaluation, [c.utilization for c in evaluation.constraints])

    def search(self, narrow: Callable[[np.ndarray], Problem] | None) -> tuple[Value, Rows]:
        near, far, possible = self.ends()
        if not _any(possible):
            return near.x, possible & near.evaluation.passing
        last, found = self.walk(near, far, possible)
        x, doubt = last.x, possible & (found ^ True)
        if self.problem.dips:
            doubt, far = possible, self.at(where(found, x, far.x))
        elif _any(doubt) and isinstance(doubt, np.ndarray):
            doubt = doubt & (self.fails_steadily(last, far) ^ True)
        if not _any(doubt):
            return x, found
        if narrow is None or np.ndim(doubt) != 1:
            other, hit = self.scan(near.x, far.x, doubt)
            return where(hit, other, x), found | hit
        rows = np.flatnonzero(doubt)
        x, start, end = (np.array(np.broadcast_to(v, doubt.shape)) for v in (x, near.x, far.x))
        fixed = {key: v[rows] if np.ndim(v) else v for key, v in self.fixed.items()}
        low, high = np.sort([start[rows], end[rows]], axis=0)
        part = _Line(narrow(rows), replace(self.variable, low=low, high=high), fixed)
        found = np.array(np.broadcast_to(found, doubt.shape))
        other, hit = part.scan(start[rows], end[rows], doubt[rows])
        x[rows], found[rows] = np.where(hit, other, x[rows]), found[rows] | hit
        return x, found

    def under_steps(self, x: Value, found: Rows) -> tuple[Value, Rows]:
        """A window that passes just under a step may be too narrow to meet, but holds that step."""
        near, far, possible = self.ends()
        top, hit = where(found, x, far.x), False
        for step in reversed(self.problem.steps[self.variable.name]):
            if self.grid:
                step = self.grid.value(maximum(self.grid.below(step), self.grid.first))
            if _any(inside := possible & (near.x <= step) & (step < top)):
                passes = inside & self.at(where(inside, step, top)).evaluation.passing
                top, hit = where(passes, step, top), hit | passes
        if not _any(hit):
            return x, found
        edge, reached = self.walk(near, self.at(top), hit)
        return where(hit, where(reached, edge.x, top), x), found | hit

    def ends(self) -> tuple[Probe, Probe, Rows]:
        """The range that the rules of geometry and proportion leave, preferred end first."""
        least, most = self.variable.low, self.variable.high
        possible = least <= most
        if grid := self.grid:
            least, most = grid.value(grid.first), grid.value(grid.last)
            possible = grid.first <= grid.last
            most = where(possible, most, least)
        low, high = self.at(least), self.at(most)
        rules = [i for i, c in enumerate(low.evaluation.constraints) if c.kind != "check"]
        if rules:
            low, possible = self.push(low, high, _failing(low, rules), possible, edge=True)
            high, possible = self.push(high, low, _failing(high, rules), possible, edge=True)
        falls = _uniform(possible & (high.evaluation.objective < low.evaluation.objective))
        if falls is False:
            return low, high, possible
        if not _any(possible & (falls ^ True)):
            return high, low, possible
        near, far = where(falls, high.x, low.x), where(falls, low.x, high.x)
        return self.at(near), self.at(far), possible

    def walk(self, near: Probe, far: Probe, rows: Rows) -> tuple[Probe, Rows]:
        """Push until every constraint passes, or one fails that also fails at the far end."""
        everything = range(len(near.utilizations))
        for _ in range(ROUNDS):
            start = near
            near, rows = self.push(near, far, _failing(near, everything), rows)
            if near is start:
                break
        return near, rows & near.evaluation.passing

    def push(
        self, near: Probe, far: Probe, pushing: dict[int, Rows], rows: Rows, edge: bool = False
    ) -> tuple[Probe, Rows]:
        """Where the pushing constraints come to pass, in those rows where they pass at `far`."""
        if not pushing:
            return near, rows
        start, end = _worst(near, pushing), _worst(far, pushing)
        rows = _uniform(rows & (end <= LIMIT))
        moving = _uniform(rows & ((start <= LIMIT) ^ True))
        if moving is False:
            return near, rows
        bad, good = near.x, where(moving, far.x, near.x)
        t0, g0, t1, g1 = log(far.x), log(end), log(near.x), log(start)
        # A rule that is just met at `far` may stay so for a long way, as one on the larger of two
        # sizes does. There a utilization of 1 does not mark the edge.
        level = _uniform(moving & (end >= 1 - TOLERANCE)) if edge else False
        limit = LIMIT if self.grid else where(level, maximum(end, 1.0), 1.0)
        done = (moving ^ True) | self.closed(bad, good, where(level, 0.0, end))
        probe = far
        for step in range(STEPS):
            if (done := _uniform(done)) is True:
                break
            x = exp(minimum(t1 - (g1 - AIM) * (t1 - t0) / (g1 - g0 + 1e-300), 700.0))
            trusted = (x - bad) * (good - x) > 0
            if step > (4 if self.grid else 2):
                # By now a secant that is not closing in has met a kink or a jump.
                trusted = trusted & (abs(g1) < abs(g0) / 2)
            if (trusted := _uniform(trusted | done)) is not True:
                x = where(trusted, x, (bad * good) ** 0.5 if self.grid else _split(bad, good))
            probe = self.at(where(done, good, self.place(x, bad, good, edge)))
            worst = _worst(probe, pushing)
            passes = _uniform(done | (worst <= limit))
            bad, good = where(passes, bad, probe.x), where(passes, probe.x, good)
            done = done | self.closed(bad, good, where(level, 0.0, where(passes, worst, 0.0)))
            t0, g0, t1, g1 = t1, g1, log(probe.x), log(worst)
        return self.at(good) if _any(probe.x != good) else probe, rows

    def place(self, x: Value, bad: Value, good: Value, edge: bool) -> Value:
        """The value to try for `x`, strictly inside the bracket."""
        if grid := self.grid:
            low, high = grid.above(minimum(bad, good)), grid.above(maximum(bad, good))
            index = where(_uniform(bad < good), grid.above(x), grid.below(x))
            return grid.value(maximum(minimum(index, high - 1), low + 1))
        if not edge:
            return x
        tidy = rounded(x * 1e6) / 1e6  # a rule's edge is usually a round number: land on it
        return where((abs(tidy - x) < TOLERANCE * x) & ((tidy - bad) * (good - tidy) > 0), tidy, x)

    def closed(self, bad: Value, good: Value, utilization: Value) -> Rows:
        if self.grid:
            return abs(self.grid.above(good) - self.grid.above(bad)) <= 1
        return (utilization >= 1 - TOLERANCE) | (abs(good - bad) <= NARROWEST * good)

    def fails_steadily(self, near: Probe, far: Probe) -> Rows:
        """Rows where what fails at both ends follows a power law between them, so cannot dip.

        A scan of an array costs hundreds of evaluations; this test settles most rows in three.
        """
        everything = range(len(near.utilizations))
        here, there = _failing(near, everything), _failing(far, everything)
        both = {i: here[i] & there[i] for i in here if i in there}
        if not both:
            return False
        shares = (0.0, 0.5, 0.9, 0.999, 1.0)
        inside = [self.at(near.x * (far.x / near.x) ** share) for share in shares[1:-1]]
        g = [log(_worst(probe, both)) for probe in (near, *inside, far)]
        slopes = [(g[i + 1] - g[i]) / (shares[i + 1] - shares[i]) for i in range(len(g) - 1)]
        least, most = minimum(*slopes), maximum(*slopes)
        return (minimum(*g) > 0) & (most - least <= maximum(most, -least) / 2 + 1e-9)

    def scan(self, near: Value, far: Value, rows: Rows) -> tuple[Value, Rows]:
        """Look for a window that passes between the ends, and find its better edge."""
        bad, good, hit = find_window(
            lambda x: maximum(0.0, *self.at(x).utilizations), near, far, rows, self.grid
        )
        if not _any(hit):
            return near, hit
        inside = self.at(good)
        edge, found = self.walk(self.at(bad), inside, hit)
        return where(found, edge.x, good), found | (hit & inside.evaluation.passing)
