"""The value of one input at which a design just passes."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from contextlib import suppress

from problems.inputs.notes import Notes
from sizer import api
from sizer.answers.capacity_record import Capacity, Outcome
from sizer.capacities.scan import End, Scan, Stretch, Verdict
from sizer.capacities.varied_input import VariedInput, varied_input
from sizer.errors import SpecError
from sizer.quantities.units import KINDS
from sizer.render.capacity_text import end_text, rounded_inwards, stretch_text
from sizer.result import Result, record_of
from sizer.specs import paths
from sizer.specs.validation import Source, load_spec
from solvers.cutoff import OutOfTime, cut_off_after, stop_if_late
from solvers.options import checked
from solvers.problem import Options

LOADS = ("force", "torque", "power", "line_load")
USUAL = {"force": 1000.0, "torque": 100.0, "stress": 10.0}
"""The size of a figure of each kind where the spec starts it at 0; of any other kind, 1."""
DIGITS = 8
"""Of the value reported, which so lies just inside the limit, and passes in any units."""


def capacity(
    spec: Source, of: str, *, time_limit: float | None = None, encoding: str | None = None
) -> Result:
    """Check a design that is given in full, at the value of the input `of` where it just passes.

    The result's `capacity` has that value, or None if there is no limit in the range searched or
    nothing passes; the result is then the check of the spec as written. `time_limit` is in seconds.

    >>> rod = {"part": "bar", "allowable": {"stress": "100 MPa"}, "size": {"diameter": "20 mm"}}
    >>> round(capacity(rod | {"loads": {"axial": "1 kN"}}, of="loads.axial").capacity["value"])
    31416
    """
    started = time.monotonic()
    loaded = load_spec(spec, encoding)
    with api.refusals(loaded):
        deadline = started + (checked(Options(time_limit=time_limit)).time_limit or math.inf)
    given = api.check(loaded)
    varied = varied_input(record_of(given).sized, of)
    start = varied.figure.value
    scan = Scan(lambda value: _verdict(varied, value), varied.is_whole)
    # Typed in, a value that came from a tie, a catalog or a case may be refused, or differ.
    scan.tried[start] = _judged(api.check(varied.spec_at(start)))
    finished = False
    with suppress(OutOfTime), cut_off_after(deadline - time.monotonic()):
        scan.run(start, USUAL.get(varied.figure.kind, 1.0))
        finished = True
    if finished and (accepted := scan.accepted())[-1] - accepted[0] <= 1e-6 * abs(start):
        reason = next(verdict.refusal for verdict in scan.tried.values() if verdict.refusal)
        raise SpecError.of(varied.path, f"cannot change by itself ({reason})", "Vary another input")

    stretches = [_tidied(varied, scan, stretch) for stretch in scan.stretches()]
    end = _limit(stretches, start, varied.figure.kind in LOADS)
    found = _capacity(varied, scan, stretches, end, finished)
    result = api.check(varied.spec_at(start if end is None else end.value))
    record = record_of(result)
    record.capacity = found
    record.extras.seconds = deadline - time.monotonic()
    _explain(found, varied, scan, stretches, record.sized.spec.file_notes)
    if not finished:
        record.sized.spec.file_notes.warn(
            "The time limit cut the search short: the limit may lie further out, and there may be "
            "other crossings."
        )
    return result


def _judged(result: Result) -> Verdict:
    return Verdict(result.ok, result.utilization)


def _verdict(varied: VariedInput, value: float) -> Verdict:
    stop_if_late()
    try:
        return _judged(api.check(varied.spec_at(value)))
    except SpecError as error:
        first = error.errors[0]
        return Verdict(False, refusal=f"{first.field}: {first.reason}")
    except ArithmeticError:
        return Verdict(False, refusal="its figures are too far apart to work with")


def _tidied(varied: VariedInput, scan: Scan, stretch: Stretch) -> Stretch:
    """With fewer digits at each end, where it still passes."""

    def tidy(end: End, other: End) -> End:
        value = rounded_inwards(end.value, other.value, end.is_top, DIGITS)
        if end.beyond and end.beyond.refusal:  # such an edge is often a round figure, just missed
            value = float(f"{end.value:.{DIGITS}g}")
        is_sound = end.beyond and not scan.whole and _verdict(varied, value).passes
        return end._replace(value=value) if is_sound else end

    return tidy(*stretch), tidy(*stretch[::-1])


def _limit(stretches: Sequence[Stretch], start: float, is_load: bool) -> End | None:
    """The nearest crossing on the start's side of 0; of a load that passes, the larger."""

    def distance(end: End) -> tuple[bool, float]:
        if not (start and end.value):
            return end.value < 0, abs(end.value) if end.value else math.inf
        return end.value * start < 0, abs(math.log(abs(end.value / start)))

    slack = abs(start) * 10.0 ** (1 - DIGITS)
    for low, high in stretches:
        if low.value - slack <= start <= high.value + slack:
            outer = low if start < 0 else high
            if is_load and outer.is_crossing:
                return outer
            return min((end for end in (low, high) if end.is_crossing), key=distance, default=None)
    facing = (high if high.value < start else low for low, high in stretches)
    return min(facing, key=distance, default=None)


def _capacity(
    varied: VariedInput, scan: Scan, stretches: Sequence[Stretch], end: End | None, finished: bool
) -> Capacity:
    outcome: Outcome = "no_limit" if stretches else "nothing_passes"
    if end is not None:
        outcome = "most" if end.is_top else "least"
    elif not finished:
        outcome = "out_of_time"

    def outward(value: float) -> float:
        return round(value) if scan.whole else varied.in_si(value)

    passing = [[outward(each.value) for each in stretch] for stretch in stretches]
    accepted = scan.accepted()
    searched = [outward(float(f"{value:.{DIGITS}g}")) for value in (accepted[0], accepted[-1])]
    value = None if end is None else outward(end.value)
    return Capacity(varied.path, value, KINDS[varied.figure.kind].si, outcome, passing, searched)


def _explain(
    found: Capacity, varied: VariedInput, scan: Scan, stretches: Sequence[Stretch], notes: Notes
) -> None:
    """What was searched, what moved, and each crossing besides the one reported."""
    path, unit, system = found.path, found.unit, varied.spec.system
    notes.assume(
        f"{path} was searched {stretch_text(found.searched, unit, system)}, in steps: a narrow "
        "stretch between two of them could be missed."
    )
    if varied.figure.form != "{}":
        notes.assume(f"The figure for {path} is the x in {varied.figure.form.format('x')}.")
    if varied.followers:
        names = ", ".join(paths.join(other.keys) for other in varied.followers)
        notes.assume(f"In proportion to {paths.join(varied.figure.keys)} goes {names}.")
    spans = " and ".join(stretch_text(each, unit, system) for each in found.passing)
    crossings = [end.value for stretch in stretches for end in stretch if end.is_crossing]
    if len(stretches) > 1:
        notes.warn(f"There is more than one crossing: {path} passes {spans}, and not between.")
    elif len(crossings) == 2 and crossings[0] * crossings[1] > 0:
        notes.warn(f"There is a limit on both sides: {path} passes only {spans}.")
    elif len(crossings) == 2:
        notes.assume(f"With either sign, {path} passes {spans}.")
    for stretch, figures in zip(stretches, found.passing, strict=True):
        for end in stretch:
            at_zero = not end.is_top and abs(end.value) <= 1e-5 * abs(varied.figure.value)
            if end.beyond and end.beyond.refusal and not at_zero:
                edge = end_text(figures, end.is_top, unit, system)
                side = "above" if end.is_top else "below"
                notes.assume(f"The spec takes no {path} {side} {edge} ({end.beyond.refusal}).")
    if found.value is None:
        utilizations = {round(scan.tried[value].utilization, 9) for value in scan.accepted()}
        idle = len(utilizations) == 1 and found.outcome != "out_of_time"
        why = " The governing check does not depend on it." * idle
        notes.warn(f"No limit on {path} was found, so the checks are of the spec as written.{why}")
