"""The numerical search of a list of alternatives: each by the cheapest exact way, if it has one."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from solvers.alternatives import RUNNERS_UP, TIE, Alternative, least_objective
from solvers.continuous import minimize, multistart
from solvers.continuous.multistart import Estimate
from solvers.discrete import enumeration, two_stage
from solvers.discrete.branching import FEW_NODES, NODES, branch, other_counts
from solvers.discrete.cross_entropy import rough_design
from solvers.discrete.enumeration import Enumeration
from solvers.discrete.pruning import Boxes, promising
from solvers.grid import count, relaxed
from solvers.problem import GAP, OptionError, Options, Point, Problem, Solution, best_of

QUICK = 600_000  # rows that `auto` enumerates, over all the alternatives
EXHAUSTIVE = 200_000_000  # and that an exhaustive search gives to one
TRIFLE = 4_000  # rows that cost less than a search for a design that would rule them out
LOCAL_COST = 100_000  # evaluations in a block that take as long as a multi-start search
MANY = 16  # large grids that are worth putting in order before they are enumerated
THOROUGH = 3  # alternatives that get every start and branch
FEW_STARTS = 2  # where an estimate found nothing, or no proof is wanted
PLACES = 8  # alternatives searched before the runners-up found so far have to do
HINTS = 96  # earlier estimates that the next may start from
CLOSE = 0.12  # an estimate may leave this much to be gained by a full search
DOUBT = 0.15  # and may fail by this much where a full search would pass


class NumericSearch:
    """Without `proving`, no effort goes into runners-up or into ruling alternatives out."""

    def __init__(
        self,
        alternatives: Sequence[Alternative],
        options: Options,
        deadline: float = math.inf,
        proving: bool = True,
    ) -> None:
        self.alternatives, self.options, self.deadline = alternatives, options, deadline
        self.proving, self.exhaustive = proving, options.search == "exhaustive"
        self.rows = QUICK if proving else 4 * TRIFLE  # left to enumerate

    @property
    def late(self) -> bool:
        return time.monotonic() > self.deadline

    def run(self) -> None:
        if self.alternatives and all(a.problem.stages for a in self.alternatives):
            two_stage.search(self.alternatives, self.exhaustive, self.deadline)
            return
        rest = []
        for alternative in self.alternatives:
            if self.late:
                return
            if alternative.bound < math.inf and not self.outright(alternative):
                rest.append(alternative)
        grids = [a for a in rest if enumeration.applies(a.problem)]
        small = self.proving and all(len(a.problem.free) < 3 and a.problem.monotone for a in grids)
        if len(grids) == len(rest) and (small or len(grids) <= (MANY if self.proving else 1)):
            rest = [a for a in rest if not (self.late or self.enumerate(a, self.cutoff(a)))]
        if len(rest) == 1:
            self.in_full(rest[0], [], multistart.STARTS)
            return
        waiting = deque(rest)
        while waiting and not self.late:
            self.leaders_first(self.estimates(self.for_half_the_time(waiting)))
        if rest and self.proving:
            self.rule_out()

    def for_half_the_time(self, waiting: deque[Alternative]) -> Iterator[Alternative]:
        """An estimate is no design, so estimates may not use up a time limit."""
        midway = (time.monotonic() + self.deadline) / 2
        yield waiting.popleft()
        while waiting and time.monotonic() < midway:
            yield waiting.popleft()

    def cutoff(self, alternative: Alternative) -> float:
        """The objective above which a design is neither its choice's best nor a runner-up."""
        best: dict[tuple[str, ...], float] = {}
        for other in self.alternatives:
            key = tuple(other.choice.values())
            best[key] = min(best.get(key, math.inf), other.objective)
        cutoff = min(
            [
                best[tuple(alternative.choice.values())],
                *sorted(best.values())[RUNNERS_UP * self.proving :],
            ]
        )
        return cutoff + TIE * abs(cutoff)

    def outright(self, alternative: Alternative) -> bool:
        """Deal with an alternative that has an exact method of its own, if it is one."""
        problem = alternative.problem
        if problem.specialist:
            left = max(self.deadline - time.monotonic(), 1e-3)
            options = replace(self.options, time_limit=left if left < math.inf else None)
            alternative.learn_warily(problem.specialist(options))
        elif minimize.is_direct(problem):
            alternative.learn(minimize.solve(problem))
        else:
            return False
        return True

    def enumerate(self, alternative: Alternative, cutoff: float, most: float = math.inf) -> bool:
        """Try every combination that could match `cutoff`, if that takes at `most` so many rows.

        Where there are many, a quick search first tries to lower the cutoff.
        """
        problem = alternative.problem
        if not self.proving and len(problem.free) > 2 and count(problem.free) > self.rows:
            return False
        plan = None if cutoff == math.inf else Enumeration(problem, cutoff)
        large = count(problem.free) > TRIFLE if plan is None else plan.cost > TRIFLE
        if problem.monotone and large:
            alternative.offer(rough_design(problem, self.options.seed))
            if alternative.objective < cutoff:
                cutoff, plan = alternative.objective * (1 + TIE), None
        plan = plan or Enumeration(problem, cutoff)
        if affordable := self.affords(alternative, plan, most):
            alternative.learn(plan.run(self.deadline), cutoff)
        return affordable

    def affords(self, alternative: Alternative, plan: Enumeration, most: float = math.inf) -> bool:
        """Take a plan's rows from the budget, if it has them."""
        if self.exhaustive:
            _refuse_if_large(alternative, plan.combinations, plan.cost)
        elif plan.cost > max(min(self.rows, most), TRIFLE):
            return False
        self.rows -= plan.cost
        return True

    def in_full(self, alternative: Alternative, hints: Sequence[Point], starts: int) -> None:
        listed = any(v.discrete for v in alternative.problem.free)
        if self.exhaustive and listed:
            self.every_combination(alternative)
        else:
            self.locally(alternative, hints, multistart.STARTS if self.exhaustive else starts)

    def every_combination(self, alternative: Alternative) -> None:
        """A local search of the continuous variables at each combination of the discrete ones."""
        problem, listed = alternative.problem, [v for v in alternative.problem.free if v.discrete]
        self.locally(alternative, [], multistart.STARTS)
        cutoff = self.cutoff(alternative)
        boxes = promising(problem, cutoff) if problem.monotone else Boxes.whole(problem)
        first, counts = boxes.spans(listed)
        combinations = enumeration.combinations(listed, counts)
        _refuse_if_large(alternative, combinations, combinations * LOCAL_COST)
        for block in enumeration.blocks(listed, first, counts):
            for sizes in dict.fromkeys(zip(*block.values(), strict=True)):
                if self.late:
                    return
                part = problem.fixing(dict(zip(block, map(float, sizes), strict=True)))
                hints = [alternative.design.point] if alternative.design else []
                solution = minimize.solve(part, hints, FEW_STARTS, self.options.seed, self.deadline)
                alternative.offer(solution.best)
        alternative.methods.append("enumeration")

    def leaders_first(self, estimates: Sequence[tuple[Alternative, Estimate]]) -> None:
        """Search in full those whose estimates show that they might win a place."""
        searched = 0
        for place, (alternative, estimate) in enumerate(estimates):
            if self.late:
                break
            leader = min(self.alternatives, key=lambda a: a.objective)
            best, cutoff = leader.objective, self.cutoff(alternative)
            # The edge of a regime can hold an estimate far from its optimum, or from passing.
            kin = self.proving and best < math.inf and alternative.choice == leader.choice
            if estimate.passes:
                may_win = kin or (self.proving and estimate.objective <= best + CLOSE * abs(best))
                may_place = estimate.objective < cutoff - GAP * abs(estimate.objective)
                may_place = may_place and (cutoff == math.inf or searched < PLACES)
            else:
                may_win = estimate.objective < best and (kin or estimate.excess < DOUBT)
                may_place = place == 0 and estimate.objective < best
            listable = enumeration.applies(alternative.problem)
            if not (may_win or may_place or (self.exhaustive and not listable)):
                continue
            if kin and _breaks_the_rules(alternative.problem, cutoff):
                continue
            searched += 1
            exact = listable and (estimate.objective < best or self.exhaustive)
            if not (exact and self.enumerate(alternative, cutoff, LOCAL_COST // 2)):
                hints = [estimate.point, (leader.design or estimate).point]
                few = 0 if estimate.passes else FEW_STARTS
                self.in_full(alternative, hints, multistart.STARTS if searched <= THOROUGH else few)

    def rule_out(self) -> None:
        """Enumerate the grids left open: the leader's, and the rest if that would be a proof."""
        leader = min(self.alternatives, key=lambda a: a.objective)
        if enumeration.applies(leader.problem) and not leader.settled(leader.objective):
            self.enumerate_all([leader])
        best = least_objective(self.alternatives)
        rest = [a for a in self.alternatives if not a.settled(best)]
        grids = [a for a in rest if enumeration.applies(a.problem)]
        if self.exhaustive or (len(grids) == len(rest) and leader.settled(best)):
            self.enumerate_all(sorted(grids, key=lambda a: a.objective))  # the dearest first

    def enumerate_all(self, alternatives: Sequence[Alternative]) -> None:
        """Look for a match for the best: in all of these or, if that is too dear, in none."""
        best = least_objective(self.alternatives)
        cutoff, plans = best + TIE * abs(best), []
        for alternative in alternatives:
            if self.late:
                return
            plans.append(Enumeration(alternative.problem, cutoff))
            if not self.affords(alternative, plans[-1]):
                return
        for alternative, plan in zip(alternatives, plans, strict=True):
            alternative.learn(plan.run(self.deadline), cutoff)

    def estimates(self, alternatives: Iterable[Alternative]) -> list[tuple[Alternative, Estimate]]:
        """Quick relaxed optima, best first. Neighbours are alike, so they serve as starts."""
        found: list[tuple[Alternative, Estimate]] = []
        shapes: dict[Hashable, Point] = {}  # the latest estimate of each
        for alternative in alternatives:
            problem = alternative.problem
            if self.late or alternative.bound == math.inf:
                continue
            if problem.stages:
                two_stage.estimate(alternative)
            elif not (problem.specialist or relaxed(problem).free):  # one size of each is allowed
                alternative.learn(minimize.solve(relaxed(problem)))
            elif not self.outright(alternative):
                hints = _fitting(shapes.values(), problem)[-HINTS:]
                sides = multistart.estimates(relaxed(problem), hints, self.options.seed)
                shapes.update({_shape(estimate.point): estimate.point for estimate in sides})
                found.append((alternative, min(sides, key=lambda estimate: estimate.rank)))
                continue
            if alternative.design:
                found.append((alternative, Estimate.of(alternative.design)))
        return sorted(found, key=lambda pair: pair[1].rank)

    def locally(self, alternative: Alternative, hints: Sequence[Point], starts: int) -> None:
        problem = alternative.problem
        if self.late:
            return
        hints = [*hints, alternative.design.point] if alternative.design else hints
        hints = _fitting(hints, problem)
        starts = starts if self.proving else min(starts, FEW_STARTS)
        seed, deadline = self.options.seed, self.deadline
        roots = minimize.valleys(relaxed(problem), hints, starts, seed, deadline)
        if roots and any(v.discrete for v in problem.variables):
            nodes, cutoff = (
                NODES if starts == multistart.STARTS else FEW_NODES,
                self.cutoff(alternative),
            )
            design, alternative.unsearched = branch(problem, roots, cutoff, nodes, deadline)
            if design and starts:  # other optima may open up once the stock sizes are fixed
                sizes = {v.name: design.point[v.name] for v in problem.free if v.discrete}
                rest = minimize.solve(problem.fixing(sizes), [], starts, seed, deadline)
                design = best_of([design, rest.best])
            if design and starts == multistart.STARTS:
                design = other_counts(problem, design, deadline)
            solution = Solution.of(design, "SLSQP with branching on stock sizes", proved=False)
        else:
            solution = Solution.of(
                roots[0].design if roots else None, multistart.METHOD, proved=False
            )
        alternative.learn(solution)


def _fitting(points: Iterable[Point], problem: Problem) -> list[Point]:
    """The distinct points that name this problem's variables."""
    names = {v.name for v in problem.variables}
    return list({tuple(p.items()): p for p in points if names <= p.keys()}.values())


def _shape(point: Point) -> Hashable:
    """The same for points whose proportions are much alike."""
    largest = max(map(abs, point.values())) or 1.0
    return tuple((name, round(2 * math.log(abs(x) / largest + 1e-9))) for name, x in point.items())


def _breaks_the_rules(problem: Problem, cutoff: float) -> bool:
    """Whether the rules of shape alone keep every design above `cutoff`."""
    return bool(problem.monotone and problem.rules) and not len(promising(problem, cutoff).low)


def _refuse_if_large(alternative: Alternative, combinations: int, cost: int) -> None:
    if cost > EXHAUSTIVE:
        counts = {v.name: count([v]) for v in alternative.problem.free if v.discrete}
        sizes = ", ".join(f"{name} has {number:,} values" for name, number in counts.items())
        most = EXHAUSTIVE * combinations // cost
        raise OptionError(
            "search",
            f"about {combinations:,} combinations would have to be tried ({sizes}), "
            f"and an exhaustive search of this problem stops at {most:,}",
            "Give these a min and a max, a larger step or a list of values, or use search auto",
        )
