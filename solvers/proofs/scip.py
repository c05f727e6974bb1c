"""Handing a Pyomo model to SCIP: its settings, what its statuses mean, and Ctrl-C."""

from __future__ import annotations

import math
import os
import sys
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from functools import cache
from typing import Any, NamedTuple

from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.scip.scip_direct import ScipDirect

from solvers.problem import SolverError

SETTINGS: dict[str, Any] = {
    "display/verblevel": 0,
    # Tighter still, and the LP solver complains or breaks down.
    "constraints/nonlinear/tightenlpfeastol": False,
    # Substituting unknowns for one another would undo the scaling.
    "presolving/donotaggr": True,
    "presolving/donotmultaggr": True,
    "misc/usesymmetry": 0,  # SCIP 10.0's symmetry detection can crash the process
    "misc/catchctrlc": False,  # SCIP's own handler loses a Ctrl-C that comes as it finishes
} | {
    # The numerical search has looked for designs already, and these are slow to interrupt.
    f"heuristics/{name}/freq": -1
    for name in ("alns", "feaspump", "mpec", "multistart", "nlpdiving", "rens", "undercover")
}
CAUTIOUS: dict[str, Any] = {
    "presolving/maxrounds": 0,
    "propagating/obbt/freq": -1,
    "propagating/maxrounds": 0,
    "propagating/maxroundsroot": 0,
}
"""Leaves out the reductions in which rounding has been seen to cut off a design."""
LONGEST = 1e20  # s: SCIP refuses a longer limit

_ONE_AT_A_TIME = threading.Lock()
"""Pyomo redirects the whole process's output around a solve; two at once would lose it for good."""


@cache
def _thread(process: int) -> ThreadPoolExecutor:
    """The one thread on which a process runs SCIP; a forked process needs its own.

    SCIP's differentiation library numbers each thread that it ever meets, and crashes the
    process once it has met a few dozen.
    """
    return ThreadPoolExecutor(1, "scip")


class Answer(NamedTuple):
    """SCIP's bound, whether it found a point (now in the model), and whether its nodes ran out."""

    bound: float
    found: bool = False
    out_of_nodes: bool = False


def solve(model: Any, limits: Mapping[str, Any], deadline: float, cautious: bool) -> Answer:
    """Minimize a model. The bound is infinite only if SCIP finds it infeasible when cautious."""
    answer = _solve(model, {**limits, **(CAUTIOUS if cautious else {})}, deadline)
    if answer.bound < math.inf or cautious:
        return answer
    return _solve(model, {**limits, **CAUTIOUS}, deadline)


def _solve(model: Any, options: Mapping[str, Any], deadline: float) -> Answer:
    for unknown in model.unknowns.values():  # one that no constraint uses is never given to SCIP
        start = next((bound for bound in unknown.bounds if bound is not None), 0)
        unknown.set_value(start, skip_validation=True)
    with _ONE_AT_A_TIME, _streams(), _Scip() as scip:
        results = scip.solve(
            model,
            solver_options={**SETTINGS, **options},
            time_limit=min(max(deadline - time.monotonic(), 0.0), LONGEST),
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
        )
        return _read(results)


@contextmanager
def _streams() -> Iterator[None]:
    """Pyomo flushes both, and a program without a console has neither."""
    with ExitStack() as stack:
        for stream, redirect in ((sys.stdout, redirect_stdout), (sys.stderr, redirect_stderr)):
            if stream is None:
                stack.enter_context(redirect(stack.enter_context(open(os.devnull, "w"))))
        yield


def _read(results: Any) -> Answer:
    # Pyomo has one status for optimal and for a gap limit, and none for some others. So only
    # the bound is believed, which is valid whichever limit was reached.
    ended = results.termination_condition
    if ended == TerminationCondition.provenInfeasible:
        return Answer(math.inf)
    found = results.solution_loader.get_number_of_solutions() > 0
    if found:
        for unknown, value in results.solution_loader.get_vars().items():
            unknown.set_value(value, skip_validation=True)
    unbounded = (TerminationCondition.unbounded, TerminationCondition.infeasibleOrUnbounded)
    bound = -math.inf if ended in unbounded else results.objective_bound
    return Answer(bound, found, ended == TerminationCondition.iterationLimit)


class _Interruptible:
    """A SCIP model that is solved on SCIP's own thread, without the interpreter's lock.

    The caller's thread then still gets its signals, and Pyomo's can drain SCIP's output.
    """

    def __init__(self, model: Any) -> None:
        self._model = model

    def __getattr__(self, name: str) -> Any:
        return getattr(self._model, name)

    def optimize(self) -> None:
        run = _thread(os.getpid()).submit(self._model.optimizeNogil)
        try:
            while not run.done():
                wait([run], timeout=0.1)  # a signal given to another thread ends no wait
        finally:
            while not run.done():  # SCIP forgets an interrupt that comes before it starts
                with suppress(Exception):  # and refuses one between two of its stages
                    self._model.interruptSolve()
                wait([run], timeout=0.01)
        if error := run.exception():
            raise SolverError(f"SCIP broke down: {error}") from error


class _Scip(ScipDirect):
    def __enter__(self) -> _Scip:
        return self

    def __exit__(self, *_: object) -> None:
        # Left to the garbage collector, the model would be freed on any thread at any time.
        if self._solver_model is not None:
            wait([_thread(os.getpid()).submit(self._solver_model.freeProb)])

    def _create_solver_model(self, model: Any, config: Any) -> tuple[Any, ...]:
        try:
            solver_model, *rest = super()._create_solver_model(model, config)
        except Exception as error:  # PySCIPOpt raises bare Exceptions
            raise SolverError(f"SCIP could not take the model: {error}") from error
        return _Interruptible(solver_model), *rest
