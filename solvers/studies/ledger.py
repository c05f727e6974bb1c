"""The record of a study's trials, which other processes may be adding to."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import optuna
from optuna.trial import FrozenTrial, TrialState, create_trial

from solvers.studies.storage import Database
from solvers.studies.trials import Key, Outcome, Space, key_of

T = TypeVar("T")


def _key(trial: FrozenTrial) -> Key:
    """What a trial tried. Its Optuna parameters are only for other tools to show."""
    tried = trial.user_attrs.get("tried")
    readable = isinstance(tried, dict) and all(isinstance(v, str | int) for v in tried.values())
    return key_of(tried) if tried is not None and readable else (("", ""),)


class Ledger:
    """A running trial is a claim, which others respect while they have anything else to try.

    So a claim left by a killed process blocks nothing, and needs no heartbeat to expire.
    """

    def __init__(self, storage: str | None, fingerprint: Callable[[], str]) -> None:
        self.database = None if storage is None else Database(storage)
        self.storage: optuna.storages.BaseStorage = optuna.storages.InMemoryStorage()
        if self.database:
            self.study, self.storage = self.database.open(fingerprint())
        else:
            self.study = optuna.create_study(storage=self.storage)
        self.claimed: dict[Key, int] = {}  # the first running trial at each point
        self._read: set[int] = set()

    def close(self) -> None:
        if self.database:
            self.database.close()

    def _guarded(self, action: Callable[[], T]) -> T:
        return self.database.guarded(action) if self.database else action()

    def _trials(self, *states: TrialState) -> list[FrozenTrial]:
        return self._guarded(lambda: self.study.get_trials(deepcopy=False, states=states))

    def news(self) -> list[tuple[Key, Outcome]]:
        """The trials finished since the last call."""
        trials = self._trials(TrialState.RUNNING, TrialState.COMPLETE)
        running = (t for t in reversed(trials) if t.state == TrialState.RUNNING)
        self.claimed = {_key(t): t.number for t in running}
        new = [t for t in trials if t.state == TrialState.COMPLETE and t.number not in self._read]
        self._read.update(t.number for t in new)
        return [(_key(t), Outcome.read(t.user_attrs.get("outcome"))) for t in new]

    def claim(self, space: Space, key: Key) -> optuna.Trial | None:
        """Start a trial, unless another process has just been quicker to the same point."""
        params = dict(key)

        def start() -> optuna.Trial:
            study_id = self.storage.get_study_id_from_name(self.study.study_name)
            bare = partial(create_trial, state=TrialState.RUNNING, user_attrs={"tried": params})
            shown = bare(params=params, distributions=space.distributions(params))
            try:
                trial_id = self.storage.create_new_trial(study_id, shown)
            except ValueError:  # Optuna refuses parameters once a catalog has gained a choice
                trial_id = self.storage.create_new_trial(study_id, bare())
            return optuna.Trial(self.study, trial_id)

        trial = self._guarded(start)
        if self.database and key not in self.claimed:
            rivals = self._trials(TrialState.RUNNING, TrialState.COMPLETE)
            numbers = {t.number for t in rivals if _key(t) == key} - self._read
            if min(numbers, default=math.inf) < trial.number:
                self.abandon(trial)
                return None
        return trial

    def abandon(self, trial: optuna.Trial) -> None:
        self._guarded(lambda: self.study.tell(trial, state=TrialState.FAIL))

    def record(self, trial: optuna.Trial, outcome: Outcome) -> None:
        def finish() -> None:
            trial.set_user_attr("outcome", outcome.written())
            trial.set_constraint("excess", outcome.excess)
            self.study.tell(trial, outcome.objective)

        self._guarded(finish)
