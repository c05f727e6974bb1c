"""The way in to the solvers: choose the methods, run them, and say what has been proved."""

from __future__ import annotations

import math
import time
from dataclasses import replace

from solvers.alternatives import Alternative, least_objective, posed_in_time, verdict
from solvers.numerical.triage import NumericSearch
from solvers.options import checked
from solvers.problem import GAP, Options, Selection, Solution, SolverError
from solvers.proofs.time_sharing import prove_all

PROOF_TIME = 60.0  # s, for solver pyomo when no limit is given
SHORT_PROOF_TIME = 4.0  # s, for what auto could not settle by itself
MOST_CHOICES = 100_000  # combinations that auto poses one by one


def solve(selection: Selection, options: Options | None = None) -> Solution:
    """The best verified design over all choices. Raises OptionError or SolverError."""
    options = checked(options or Options())
    proving = options.solver == "pyomo"
    limit = options.time_limit or (PROOF_TIME if proving else math.inf)
    deadline = time.monotonic() + limit
    many = math.prod(map(len, selection.choices.values())) > MOST_CHOICES
    if options.search == "optuna" or (many and options.search == "auto" and not proving):
        from solvers.studies.optuna_search import explore

        alternatives, complete = explore(selection, options, deadline, pose_all=proving)
    else:
        alternatives, complete = posed_in_time(selection, deadline)
        NumericSearch(alternatives, options, deadline - limit / 2 if proving else deadline).run()
    notes = []
    if proving:
        prove_all([a for a in alternatives if _needs_scip(a)], alternatives, deadline)
    elif options.solver == "auto" and options.search != "optuna":
        notes += _settle_briefly(alternatives, deadline)
    solution = verdict(alternatives, complete)
    if not solution.proved and time.monotonic() > deadline - 0.1:
        notes.append(f"The search stopped at its time limit of {limit:g} s.")
    return replace(solution, warnings=(*solution.warnings, *notes)) if notes else solution


def _needs_scip(alternative: Alternative) -> bool:
    problem = alternative.problem
    if problem.stages:  # its enumeration is exact, and its formulas take no symbols
        return False
    if problem.specialist:
        return not alternative.settled(alternative.objective)
    return bool(problem.free)


def _settle_briefly(alternatives: list[Alternative], deadline: float) -> list[str]:
    """A short SCIP run where the numerical search found nothing at all, or ran out of budget."""
    best = least_objective(alternatives)
    wanted = [
        a
        for a in alternatives
        if not (a.settled(best) or a.problem.specialist or a.problem.stages)
        and (best == math.inf or a.unsearched < best - GAP * abs(best))
    ]
    try:
        if wanted:
            prove_all(wanted, alternatives, min(deadline, time.monotonic() + SHORT_PROOF_TIME))
    except SolverError as error:
        return [f"SCIP could not be used to prove this result: {error}"]
    return []
