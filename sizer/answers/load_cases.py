"""How a design fares in each of its load cases, and what each step of a duty cycle costs it."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from problems.cases.envelope import Envelope
from problems.cases.remarks import named_cases
from problems.checks.duty import Spectrum, is_summed
from problems.inputs.notes import Notes
from problems.mechanics.damage import FEWEST_CYCLES
from sizer.answers.sized_part import SizedPart


def greatest_damage(sized: SizedPart) -> float:
    """At the loads as given, at any point."""
    each = (Spectrum(c.terms) for c in sized.assessment.constraints if is_summed(c))
    return max(float(steps.damages().max(axis=0).sum()) for steps in each)


def case_table(sized: SizedPart, huge: float) -> list[dict[str, Any]]:
    """A row for each case. No figure is above `huge`."""
    whole = sized.whole
    if not (isinstance(whole, Envelope) and whole.spec.cases):
        return []
    columns = {k: np.minimum(x, huge).tolist() for k, x in whole.utilizations(sized.size).items()}
    found = []
    for row, case in enumerate(whole.listed):
        checks = {name: own[row] for name, own in columns.items() if not math.isnan(own[row])}
        idle = None if case.cycles is None or sized.duty is None else 0.0
        found.append(
            {"name": case.name, "checks": checks, "cycles": case.cycles}
            | dict.fromkeys(("amplitude", "damage", "share"), idle)
        )
    if duty := sized.duty:
        figures = np.nan_to_num([duty.stresses, duty.damages, duty.shares], nan=huge).clip(max=huge)
        for row, own in zip(duty.rows, figures.T.tolist(), strict=True):
            found[row] |= dict(zip(("amplitude", "damage", "share"), own, strict=True))
    return found


def on_duty(sized: SizedPart, notes: Notes) -> None:
    cases, duty = sized.spec.part.cases, sized.duty
    steps = [row for row, case in enumerate(cases.listed) if case.cycles] if cases else []
    if not steps:
        return
    listed = cases.listed
    if duty is None:
        notes.warn(
            "The cases' cycles have no effect: this part has no stress-life check to add them up."
        )
        return
    notes.assume(
        "The steps add up by Miner's rule, to a damage of 1 and in any order. Real parts often "
        "fail at less, which the safety factor must cover."
    )
    if sized.whole.roving:
        notes.assume("Each step is taken to do its worst damage at one and the same section.")
    if others := [row for row, case in enumerate(listed) if not case.cycles]:
        notes.warn(
            f"With no `cycles`, nothing is added to the damage by: {named_cases(listed, others)}. "
            "Such a case is checked by itself, for unlimited life if it has a fatigue check."
        )
    every = [c.terms for c in sized.assessment.constraints if is_summed(c)]
    cycled = set()
    for spectrum in map(Spectrum, every):
        cycled |= set(np.array(spectrum.rows)[spectrum.amplitude.max(axis=0) > 0].tolist())
    if still := [row for row in steps if row not in cycled]:
        notes.warn(
            f"No stress swings, so no damage is done, in: {named_cases(listed, still)}. Write a "
            "load that comes and goes as { min, max }."
        )
    capped = (duty.cycles < FEWEST_CYCLES) & (duty.alone >= duty.check.demand * (1 - 1e-9))
    if duty.check.demand and (rows := np.array(duty.rows)[capped].tolist()):
        notes.warn(
            f"The S-N line ends at 1000 cycles, so {named_cases(listed, rows)} is held to the "
            "strength there, and that sets the fatigue check. Low-cycle fatigue is not modelled."
        )
