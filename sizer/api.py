"""Sizing and checking one spec."""

from __future__ import annotations

import math
import os
import sys
import time
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from problems.inputs.faults import Fault
from problems.inputs.material import TOTALS
from problems.part import BAND
from problems.posing import Posing
from sizer.answers.result_record import ResultRecord
from sizer.answers.sized_part import SizedPart
from sizer.catalogs.loading import as_pattern, list_materials, load_catalog
from sizer.catalogs.section_listing import list_sections
from sizer.errors import FieldError, SpecError
from sizer.files.decoding import code_page_named
from sizer.files.outputs import refuse_input
from sizer.result import Result
from sizer.specs.field_errors import fault_error
from sizer.specs.fingerprint import fingerprint
from sizer.specs.validation import Source, Spec, load_spec, with_file
from solvers import strategy
from solvers.grid import ends
from solvers.nearest_miss import nearest
from solvers.problem import Design, OptionError, Options, Solution, fails

FAR = (
    1e6  # times the end of the range searched, at which a shape is looked for before it is refused
)


def solve(
    spec: Source,
    *,
    solver: str = "auto",
    search: str = "auto",
    trials: int | None = None,
    seed: int = 0,
    storage: str | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    encoding: str | None = None,
) -> Result:
    """Find the best design that passes. `spec` is a file's path or a dict.

    `solver` is auto, scipy or pyomo, and `search` is auto, exhaustive or optuna. `trials`, `seed`,
    `storage` and `progress` steer Optuna; `time_limit` is in seconds. Raises SpecError for bad
    input and SolverError if a solver breaks down. `encoding` is the code page of a spec or catalog
    file that is not Unicode.

    >>> shaft = {"part": "shaft", "allowable": {"shear": "60 MPa"}, "loads": {"torque": "1500 N*m"}}
    >>> round(solve(shaft).size["diameter"], 1)
    50.3
    """
    started = time.monotonic()
    loaded = load_spec(spec, encoding)
    if database := study_file(loaded, storage):
        refuse_input(database, loaded.files)
        loaded = with_file(loaded, database)
    progress = progress and sys.stderr is not None
    study = fingerprint(loaded) if storage else ""
    options = Options(solver, search, trials, seed, storage, study, time_limit, progress)
    with refusals(loaded):
        solution = strategy.solve(loaded.posing.selection(), options)
        deadline = started + (time_limit or math.inf)
        if solution.best and loaded.part.objective not in TOTALS:
            solution = _lightest_of_equals(loaded, solution, deadline)
        return _result(loaded, solution, deadline=deadline)


def check(spec: Source, *, encoding: str | None = None) -> Result:
    """Check a design whose dimensions and material are all given."""
    loaded = load_spec(spec, encoding)
    part, fix = loaded.part, "or use solve to have it chosen"
    errors = [
        FieldError(part.path(variable.name), "is not fixed", f"Give its size, {fix}")
        for variable in loaded.posing.sizes.variables
    ] + [
        FieldError(
            "size.profile" if key == "profile" else key,
            "has several candidates",
            f"Name one, {fix}",
        )
        for key, names in part.choices().items()
        if len(names) > 1
    ]
    if errors:
        raise SpecError(errors)
    with refusals(loaded):
        designs = strategy.solve(loaded.posing.selection()).designs
        solution = Solution(
            "feasible" if designs else "infeasible", designs, method="checked as given"
        )
        return _result(loaded, solution, checked=True)


def materials(
    pattern: str = "*",
    catalog: str | os.PathLike[str] | None = None,
    *,
    encoding: str | None = None,
) -> list[dict[str, Any]]:
    """A catalog's materials, a row for each size band, in MPa, kg/m^3 and mm.

    Materials that are passed over for a bad row are named in a UserWarning.
    """
    name = None if catalog is None else os.fspath(catalog)
    loaded = load_catalog(name, Path(), code_page_named(encoding))
    if skipped := loaded.passed_over(as_pattern(pattern)):
        warnings.warn("\n".join(skipped), stacklevel=2)
    return list_materials(pattern, loaded)


def sections(pattern: str = "*") -> list[dict[str, Any]]:
    """The stock sections that a family, a name or a pattern matches, in powers of mm and kg/m."""
    return list_sections(pattern)


def study_file(spec: Spec, storage: object) -> str | None:
    """The file that `storage` names, if it names one."""
    if isinstance(storage, os.PathLike):
        return os.path.abspath(storage)
    if not (isinstance(storage, str) and storage.strip()):
        return None
    from solvers.studies.storage import file_of

    with refusals(spec):
        return file_of(storage)


@contextmanager
def refusals(spec: Spec) -> Iterator[None]:
    """Raise what the parts and solvers refuse as SpecError."""
    try:
        yield
    except Fault as fault:
        raise SpecError([fault_error(fault, spec.raw)]) from None
    except OptionError as error:
        raise SpecError.of(error.option, error.reason, error.fix) from None


def _result(
    spec: Spec, solution: Solution, checked: bool = False, deadline: float = math.inf
) -> Result:
    design = solution.best or nearest(spec.posing.selection(), deadline)
    if design is None:
        raise _impossible_shape(spec)
    sized = SizedPart(spec, design)
    idle = design.problem.variables and not any(check.demand for check in sized.checks)
    if idle or not sized.checks:
        fix = (
            "Give a limit that these loads work against, in [allowable], [limits] or safety_factor"
        )
        raise Fault("loads", "no check depends on them, so any size would pass", fix)
    if solution.best is None and design.evaluation.passes:
        solution = Solution(
            "feasible", [design], method=solution.method, warnings=solution.warnings
        )
    record = ResultRecord(sized, solution, checked)
    record.extras.seconds = deadline - time.monotonic()
    return Result(record)


def _impossible_shape(spec: Spec) -> Fault:
    """Why no size at all satisfies the rules of geometry."""
    selection = spec.posing.selection()
    choice = next(filter(selection.pose, selection.combinations()))
    problem = selection.pose(choice)[0]
    corners = [
        Design.at(choice, problem, {v.name: ends(v)[side] for v in problem.variables})
        for side in (0, 1)
    ]
    rules = [c for corner in corners for c in corner.evaluation.constraints if c.kind == "geometry"]
    broken = [rule for rule in rules if rule.name != BAND and fails(rule)]
    always = [rule for rule in broken if sum(other.where == rule.where for other in broken) > 1]
    if always or (broken and not problem.model.stock.grade.matched):
        rule = (always or broken)[0]
        return _out_of_reach(spec, choice) or Fault(
            rule.name, rule.where, "Change one of the sizes"
        )
    reason = "no material that the pattern matches has figures for stock this thick"
    return Fault("material", reason, "Name a material, which is then used with a warning")


def _out_of_reach(spec: Spec, choice: Mapping[str, str]) -> Fault | None:
    """The open bound to blame, if the shape exists only beyond the range that is searched."""
    sizes = spec.posing.sizes
    for span in sizes.variables:
        given = sizes.dimensions[span.name]
        if given.values is not None or given.whole:
            continue
        for key, side, end, far in (
            ("max", "high", span.high, span.high * FAR),
            ("min", "low", span.low, span.low / FAR),
        ):
            if getattr(given, side) is None:
                wider = Posing(spec.part, {span.name: replace(given, **{side: far})})
                if nearest(wider.selection(choice)):
                    reason = f"with no `{key}` it is searched only to {end:g} mm, where the other "
                    fix = f"Give it a `{key}` beyond that, or check the other sizes' units"
                    return Fault(spec.part.path(span.name), reason + "sizes leave no shape", fix)
    return None


def _lightest_of_equals(spec: Spec, solution: Solution, deadline: float) -> Solution:
    """Minimizing one dimension leaves the rest loose: of designs that tie, take the lightest."""
    best = solution.designs[0]
    sizes, goal = spec.posing.sizes, spec.part.objective
    tied = [
        design for design in solution.designs if design.objective <= best.objective * (1 + 1e-9)
    ]
    if len(sizes.variables) < 2 and len(tied) < 2:
        return solution
    held = {}
    root = sizes.roots[goal].dimension if goal in sizes.roots else goal
    if root in best.point:
        value = max(design.point[root] for design in tied)
        held[root] = replace(sizes.dimensions[root], low=value, high=value)
    by_mass = spec.part.in_every_case(lambda part: part.model_copy(update={"minimize": "mass"}))
    posing = Posing(by_mass, held)
    try:
        found = [
            strategy.solve(posing.selection(design.choice), Options(solver="scipy")).best
            for design in tied
            if design is best or time.monotonic() < deadline
        ]
    except Fault:  # some have a density and some have none, so they cannot be compared
        return solution
    lightest = min(filter(None, found), key=lambda design: design.objective, default=None)
    sized = lightest and SizedPart(spec, best).moved(lightest.point, lightest.choice)
    if not (sized and sized.design.evaluation.passes):
        return solution
    others = [design for design in solution.designs if design.choice != sized.design.choice]
    return replace(solution, designs=[sized.design, *others])
