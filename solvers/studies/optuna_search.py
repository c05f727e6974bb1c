"""Optuna around the continuous solver: it picks the choices and stock sizes of each trial."""

from __future__ import annotations

import itertools
import logging
import math
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

import numpy as np
import optuna
from optuna.trial import TrialState

from solvers.alternatives import Alternative, ranked
from solvers.continuous.multistart import Estimate
from solvers.discrete.branching import quickly
from solvers.numerical import triage
from solvers.numerical.interface import Method, Search
from solvers.problem import Options, Problem, Selection
from solvers.process_settings import Borrowed
from solvers.studies.ledger import Ledger
from solvers.studies.trials import Key, Outcome, Space, key_of

TRIALS = 200
SCREENED = 500  # combinations of choices that a warm start relaxes one by one
SOLVED = 8  # or that it solves in full, where there is nothing quicker
WARM = 3  # relaxed optima that are taken to stock sizes
SAMPLERS: dict[str, Callable[..., optuna.samplers.BaseSampler]] = {
    "tpe": optuna.samplers.TPESampler,
    "random": optuna.samplers.RandomSampler,
}


def explore(
    selection: Selection,
    method_for: Callable[[Problem], Method],
    options: Options,
    deadline: float = math.inf,
    pose_all: bool = False,
) -> tuple[list[Alternative], bool]:
    """The alternatives that the study came to, and whether they are all that there are."""
    if not all(selection.choices.values()):
        return [], True
    space = Space(selection)
    with (
        _quiet(),
        closing(Ledger(options.storage, lambda: options.study or space.fingerprint())) as ledger,
    ):
        warm = _warm_start(space, method_for, options, deadline) if options.warm_start else []
        trials = _Study(space, ledger, options).run(warm, deadline)
    for choice in selection.combinations() if pose_all else ():
        space.branch(choice)
    alternatives = space.alternatives()
    for alternative in alternatives[:1]:
        alternative.methods.insert(0, f"Optuna ({trials} {'trial' if trials == 1 else 'trials'})")
    return alternatives, len(space.branches) == space.combinations


class _Study:
    """The sampler works on a private copy of the finished trials, so that a point it proposes
    twice can be exchanged for a new one before it reaches the ledger."""

    def __init__(self, space: Space, ledger: Ledger, options: Options) -> None:
        self.space, self.ledger, self.options = space, ledger, options
        self.done: dict[Key, Outcome] = {}
        self.own: dict[Key, Outcome] = {}  # those worked out here, which alone count as proof
        self.inner = Options(options.solver, seed=options.seed)
        self.guide = optuna.create_study()
        self.catch_up()
        # A resumed study must not replay the proposals that it has had already.
        self.random = np.random.default_rng([options.seed, len(self.done)])
        self.guide.sampler = SAMPLERS[options.sampler](seed=int(self.random.integers(2**32)))

    def run(self, warm: list[Key], deadline: float) -> int:
        """Try points until the study has its trials or there are none left; give their number."""
        wanted, first, rest = self.options.trials or TRIALS, iter(warm), iter(self.space)
        with _progress(wanted, self.options.progress) as show:
            while len(self.done) < wanted and time.monotonic() < deadline:
                points = itertools.chain(first, self.proposals(), rest)
                key = next(
                    (k for k in points if self.untried(k) and k not in self.ledger.claimed), None
                )
                if key is None:  # only claims are left, and their owners may be dead
                    key = next(filter(self.untried, self.ledger.claimed), None)
                if key is None:
                    break
                if trial := self.ledger.claim(self.space, key):
                    self.own[key] = outcome = self.space.evaluate(key, self.inner, deadline)
                    if outcome.proved or time.monotonic() < deadline:
                        self.ledger.record(trial, outcome)
                    else:  # cut short: its design counts, but a resumed study must try it again
                        self.space.verified(key, outcome)
                        self.ledger.abandon(trial)
                self.catch_up()
                show(len(self.done), wanted)
            show(len(self.done), len(self.done))
        self.bound_exhausted(deadline)
        return len(self.done)

    def untried(self, key: Key) -> bool:
        return key not in self.done and key not in self.own and dict(key) in self.space

    def proposals(self) -> Iterator[Key]:
        """Optuna's next point; but TPE is slow to close in, so every third is beside the best."""
        guided = self.options.sampler == "tpe" and len(self.done) % 3 == 2
        best = min(self.done, key=lambda key: self.done[key].objective) if guided else None
        if best is not None and self.done[best].point is not None:
            yield from self.space.beside(best, self.random)
        trial = self.guide.ask(self.space.ranges())
        for name, (_, _, kind) in self.space.branch(self.space.named(trial.params)).axes.items():
            trial.suggest_int(name, kind.low, kind.high, log=kind.log)
        self.guide.tell(trial, state=TrialState.FAIL)
        yield (key := key_of(self.space.named(trial.params)))
        yield from self.space.beside(key, self.random)

    def catch_up(self) -> None:
        """Take in finished trials, whoever ran them. None is believed until it is verified."""
        for key, stored in self.ledger.news():
            if key not in self.done and (outcome := self.space.verified(key, stored)):
                self.done[key] = outcome
                params, distributions = self.space.ranked(dict(key))
                trial = optuna.trial.create_trial(
                    params=params,
                    distributions=distributions,
                    value=outcome.objective,
                    constraints={"excess": outcome.excess},
                )
                self.guide.add_trial(trial)

    def bound_exhausted(self, deadline: float) -> None:
        """A combination whose every trial was solved exactly has nothing better to give.

        The storage's word is no proof, so a finished study's other trials are solved again here.
        """
        tried: dict[tuple[str, ...], list[Key]] = {}
        for key in self.done:
            tried.setdefault(tuple(dict(key)[name] for name in self.space.choices), []).append(key)
        full = {c: keys for c, keys in tried.items() if len(keys) == self.space.branches[c].size}
        finished = len(full) == self.space.combinations
        for choice, keys in full.items():
            combination = self.space.branches[choice]
            for key in keys if finished else ():
                if key not in self.own and time.monotonic() < deadline:
                    self.own[key] = self.confirm(key, deadline)
            if all(key in self.own and self.own[key].proved for key in keys):
                least = min(self.own[key].objective for key in keys)
                for alternative in combination.alternatives:
                    alternative.bound = max(alternative.bound, least)

    def confirm(self, key: Key, deadline: float) -> Outcome:
        outcome = self.space.evaluate(key, self.inner, deadline)
        return self.space.verified(key, outcome) or Outcome()


def _warm_start(
    space: Space, method_for: Callable[[Problem], Method], options: Options, deadline: float
) -> list[Key]:
    """The trials to begin with: the best relaxed optima, each taken to stock sizes nearby."""
    plain = Options(options.solver, seed=options.seed, study=options.study)
    midway = (time.monotonic() + deadline) / 2  # estimates are no designs: leave time for those
    estimates: dict[tuple[str, ...], list[tuple[Alternative, Estimate]]] = {}

    def screen(choices: list[dict[str, str]]) -> list[tuple[Alternative, Estimate]]:
        """Every estimate so far, best first, with these choices' among them."""
        new = [choice for choice in choices if tuple(choice.values()) not in estimates]
        new = list(itertools.takewhile(lambda _: time.monotonic() < midway, new))
        estimates.update({tuple(choice.values()): [] for choice in new})
        alternatives = [a for choice in new for a in space.branch(choice).alternatives]
        search = Search(alternatives, method_for, plain, midway)
        for alternative, estimate in triage.estimates(search, alternatives):
            estimates[tuple(alternative.choice.values())].append((alternative, estimate))
        return sorted(itertools.chain(*estimates.values()), key=lambda pair: pair[1].rank)

    choices = space.selection.choices
    first = space.branch(next(space.selection.combinations())).alternatives
    most = SOLVED if any(a.problem.specialist for a in first) else SCREENED
    if space.combinations <= most or space.selection.shortlist:
        best = screen(list(space.selection.contenders()))
    else:  # vary one choice at a time about the best so far
        centre = {name: names[len(names) // 2] for name, names in choices.items()}
        for name in [*choices] * 2:
            stride = len(choices[name]) // most + 1
            best = screen([centre | {name: option} for option in choices[name][::stride]])
            centre = dict(best[0][0].choice) if best else centre
    for alternative, estimate in best[:WARM]:
        if alternative.design is None and time.monotonic() < deadline:
            alternative.offer(quickly(alternative.problem, estimate.point, deadline))
    return [space.key(design) for design in ranked(a.design for a, _ in best)[:WARM]]


@Borrowed
@contextmanager
def _quiet() -> Iterator[None]:
    verbosity = logging.getLogger("optuna").level  # its own, which may be to follow the root's
    optuna.logging.set_verbosity(optuna.logging.CRITICAL)
    try:
        yield
    finally:
        optuna.logging.set_verbosity(verbosity)


@contextmanager
def _progress(total: int, shown: bool) -> Iterator[Callable[[int, int], None]]:
    if not shown:
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    console = Console(stderr=True)
    with Progress(*columns, console=console, redirect_stdout=False, redirect_stderr=False) as bar:
        task = bar.add_task("Trials", total=total)
        yield lambda done, total: bar.update(task, completed=done, total=total)
