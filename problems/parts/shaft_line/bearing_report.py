"""What a finished shaft line says of its rolling bearings: figures, assumptions and warnings."""

from __future__ import annotations

import re
from collections.abc import Iterator

from problems.checks import bearing
from problems.checks.bearing import Running
from problems.checks.duty import DUTY
from problems.inputs.material import TOTALS
from problems.inputs.notes import Notes
from problems.part import Figure
from problems.parts.shaft_line.mounting import Mounting, reactions
from problems.parts.shaft_line.seats import Seat, locating
from problems.parts.shaft_line.spec import LineSpec
from problems.stock.bearings import RollingBearing
from solvers.problem import Point

LEAST_LOAD = 0.01, 0.02
"""Shares of C under which balls and rollers may skid (SKF)."""


def figures(mounting: Mounting, size: Point) -> Iterator[Figure]:
    """A life is the shortest: in any plain load case, or over the duty cycle."""
    services, chosen = mounting.services, mounting.at(size)
    states = [own.case.state(size) for own in services]
    for seat, own in chosen:
        name, loads = f"bearing_{seat.index + 1}", mounting.felt(seat, states).loads
        yield Figure(name, own.name)
        runs = [Running(s.spec, own.ratings, load) for s, load in zip(services, loads, strict=True)]
        if all(run.load() <= bearing.NO_LOAD for run in runs):
            continue
        lives = [c.capacity for c in mounting.loaded(own.ratings, loads)[0] if c.case == DUTY]
        lives += [
            run.hours(service.speed)
            for service, run in zip(services, runs, strict=True)
            if service.speed and not service.turns
        ]
        if lives:
            yield Figure(f"{name}_life", min(lives), "time")
    yield Figure("bearings_mass", sum(own.ratings.mass for _, own in chosen), "mass")


def review(mounting: Mounting, spec: LineSpec, size: Point, notes: Notes) -> None:
    """Of the load case `spec`."""
    service = next(own for own in mounting.services if own.spec is spec)
    chosen, response = mounting.at(size), service.case.state(size).response
    sources = dict.fromkeys(re.sub(r" p\.\d+$", "", own.source) for _, own in chosen)
    notes.assume(
        f"Bearing ratings are from {'; '.join(sources)}. Another maker's may differ, and life goes "
        "as their cube."
    )
    _on_keys(spec, bool(service.turns), notes)
    if len(service.case.structure.signs) > 1:
        notes.assume("A bearing's life is that at the worse end of its load's cycle.")
    if all(own.bearing for own in spec.bearings) and not spec.holders("axial"):
        if all(own.ratings.roller for _, own in chosen):
            notes.warn("Roller bearings take no thrust, so nothing holds the shaft endwise.")
        for index in locating(spec):
            notes.assume(f"No bearing has holds_axial, so bearing {index + 1} locates the shaft.")
    for seat, own in chosen:
        called, ratings = f"{seat.label.capitalize()} ({own.name})", own.ratings
        _on_seat(mounting, seat, own, size, notes)
        load = Running(spec, ratings, list(reactions(response, seat.node))).load()
        least = bearing.by_kind(ratings, LEAST_LOAD)
        if spec.rotating and load < least * ratings.dynamic:
            notes.warn(f"{called} carries under {least:g} C, and may skid unless it is preloaded.")
        if spec.rotating and load > ratings.dynamic / 2:
            notes.warn(f"{called} carries over 0.5 C, where ISO 281's life may not hold.")


def _on_keys(spec: LineSpec, is_step: bool, notes: Notes) -> None:
    if not spec.rotating:
        notes.assume("The shaft does not turn, so its bearings' life is not checked.")
    elif spec.life is None and not is_step:
        unchecked = "life is" if spec.loads.speed else "life and limiting speed are"
        wanted = "`life`" if spec.loads.speed else "`life` and loads.speed"
        notes.warn(f"The bearings' {unchecked} not checked: give {wanted}.")
    else:
        notes.assume(
            f"Bearing life is ISO 281's at {spec.bearing_reliability * 100:g} % reliability, "
            "with normal clearance and no factor for lubrication, dirt or heat."
        )
        if spec.loads.peak_factor != 1:
            notes.assume("peak_factor counts in the bearings' life, as if it acted all the time.")
        if is_step:
            notes.assume(
                "For the bearings a step's cycles are turns, and the steps repeat until any `life`."
            )
    if spec.bearing_safety_factor is None:
        notes.assume(
            "bearing_safety_factor is 1 for balls and 1.5 for rollers; shock calls for 1.5 and 3."
        )
    if spec.limits.slope is None and any(b.bearing and b.slope is None for b in spec.bearings):
        notes.assume(f"A rolling bearing with no `slope` takes {bearing.SLOPE:g} deg (0.001 rad).")
    notes.assume("The mass includes the bearings named. Their fits and retainers are not checked.")
    if TOTALS.get(spec.objective):
        notes.warn(
            f"In the {spec.objective}, a bearing counts as its mass of the shaft's material, which "
            "is less than a finished bearing's."
        )


def _on_seat(
    mounting: Mounting, seat: Seat, own: RollingBearing, size: Point, notes: Notes
) -> None:
    called, ratings, spec = f"{seat.label.capitalize()} ({own.name})", own.ratings, seat.spec
    half = ratings.width / 2
    if (over := half - min(seat.at, spec.length - seat.at)) > 0:
        notes.warn(f"{called} stands {over:.3g} mm beyond the shaft's end: lengthen the shaft.")
    names = spec.element_names()
    inside = [
        name
        for name, element in zip(names, spec.elements, strict=True)
        if element.kind not in ("force", "spread") and abs(element.at - seat.at) < half
    ]
    inside += [
        f"bearing {other.index + 1}"
        for other, theirs in mounting.at(size)
        if other.index > seat.index and abs(other.at - seat.at) < half + theirs.ratings.width / 2
    ]
    if inside:
        notes.warn(f"{called} is {ratings.width:g} mm wide, and overlaps {', '.join(inside)}.")
    rising = [
        (side, diameter)
        for side in seat.sides
        if side.locates and (diameter := mounting.diameter(side.other, size)) > ratings.bore + 0.01
    ]
    if not rising:
        notes.assume(
            f"{called} has no shoulder beside it: a sleeve or collar of at least "
            f"{ratings.shoulder:g} mm must locate it."
        )
    for side, diameter in rising:
        if diameter > ratings.clear:
            notes.warn(f"{called} needs a spacer, or segment {side.other + 1} rubs its outer ring.")
        if mounting.fillet(side) is None:
            notes.assume(f"{called} needs a fillet of at most {ratings.fillet:g} mm.")
