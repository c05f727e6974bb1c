"""Checks that switch on and off, as a user's `where(depth > 2 * width, load, 0)` does.

No slope leads a search across such a jump, or along it, yet the optimum often lies right on it.
So the comparison behind the jump is found, by evaluating on arrays that note what they are compared
with, and each side is searched as a smooth problem of its own: with the check always on, or with it
off and the comparison as a constraint.
"""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from solvers.expressions.algebra import Value
from solvers.problem import Constraint, Evaluate, Evaluation, Point, Problem

MOST = 2  # switches taken apart: each doubles the search


class Setting(NamedTuple):
    """The outcome forced on a comparison, and whether that drops the constraint number `check`."""

    outcome: bool
    off: bool
    check: int


class Comparison(NamedTuple):
    """It holds where `smaller` is below `larger`."""

    smaller: Value
    larger: Value
    holds: np.ndarray


class Side:
    """A problem on one side of its switches. `settings` number its `count` comparisons in order."""

    def __init__(self, problem: Problem, settings: Mapping[int, Setting], count: int = 0) -> None:
        self.problem, self.settings, self.count = problem, settings, count
        self.comparisons: list[Comparison] = []
        self._names = [variable.name for variable in problem.free]
        names = {"__lt__": True, "__le__": True, "__gt__": False, "__ge__": False}
        methods = {
            name: self._noting(getattr(operator, name), less) for name, less in names.items()
        }
        self._watched = type("Watched", (np.ndarray,), methods)

    def _noting(self, compare: Callable[[Any, Any], Any], less: bool) -> Callable[..., np.ndarray]:
        def method(left: Value, right: Value) -> np.ndarray:
            left, right = np.asarray(left), np.asarray(right)
            holds, setting = compare(left, right), self.settings.get(len(self.comparisons))
            self.comparisons.append(Comparison(*((left, right) if less else (right, left)), holds))
            return holds if setting is None else np.full_like(holds, setting.outcome)

        return method

    def evaluate(self, point: Point) -> Evaluation:
        settings = self.settings.values()
        if not any(setting.off for setting in settings):
            plain = self.problem.evaluate(point)  # twice as quick, and right if the checks are on
            if all(np.all(plain.constraints[setting.check].demand) for setting in settings):
                return plain
        return self.watch(point)

    def watch(self, point: Point) -> Evaluation:
        self.comparisons = []
        # A variable that has since been fixed is still watched, or the numbering would shift.
        watched: Point = {
            name: np.atleast_1d(point[name]).view(self._watched) for name in self._names
        }
        objective, constraints = self.problem.evaluate({**point, **watched})
        if self.settings and len(self.comparisons) != self.count:
            # A formula took another path here, so the numbers mean nothing: force no outcome.
            objective, constraints = self.problem.evaluate(point)
            met = [Constraint("switch", 0.5, 1.0) for own in self.settings.values() if own.off]
            return Evaluation(objective, [*constraints, *met])
        rules = []
        for number, (outcome, off, _) in self.settings.items():
            smaller, larger, _ = self.comparisons[number]
            if off:
                sides = (smaller, larger) if outcome else (larger, smaller)
                rules.append(Constraint("switch", sides[0], sides[1]))
        return Evaluation(objective, [*constraints, *rules])


def sides(problem: Problem, sample: Point) -> list[Evaluate]:
    """What to evaluate on each side of the switches that a sample of points shows."""
    watcher = Side(problem, {})
    with np.errstate(all="ignore"):
        idle = [np.asarray(c.demand) == 0 for c in watcher.watch(sample).constraints]
    switches = {}
    for number, (*_, holds) in enumerate(watcher.comparisons):
        for outcome in (True, False) if holds.any() and not holds.all() else ():
            for check, rows in enumerate(idle):
                if np.array_equal(holds == outcome, rows):
                    on, off = Setting(not outcome, False, check), Setting(outcome, True, check)
                    switches[number] = (on, off)
    if not 0 < len(switches) <= MOST:
        return [problem.evaluate]
    settings = (
        dict(zip(switches, own, strict=True)) for own in itertools.product(*switches.values())
    )
    return [Side(problem, own, len(watcher.comparisons)).evaluate for own in settings]
