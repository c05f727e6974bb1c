"""What is assumed in a proof to DIN 743, and what it leaves out."""

from __future__ import annotations

from problems.checks.din743.proofs import Din743
from problems.checks.din743.raiser import Raiser
from problems.checks.notch import NotchTable
from problems.inputs.notes import Notes
from problems.mechanics.din743.proofs import LEAST_SAFETY
from solvers.expressions.algebra import Value, holds
from solvers.problem import TOLERANCE

BRITTLE_FROM = 1300.0
"""MPa: a steel of a higher tensile strength may crack before it yields."""
_NO_CRACK_PROOF = "DIN 743 also asks for a proof against cracking of {}, which is not made."
_LEFT_OUT = {
    "spline": "A spline's diameter is its root circle. Its hub's effect and its flanks are not "
    "checked.",
    "ring-groove": "A retaining ring's thrust on the flank of its groove is not checked.",
    "press-fit": "A press fit is rated as a notch, clear of shoulders. Its grip is not checked.",
    "keyseat": "DIN 743 takes one key, on the full diameter. With no torque, a keyseat in rotating "
    "bending can be up to 1.3 times weaker.",
}


def on_table(din: Din743, notes: Notes) -> None:
    table = din.table
    notes.assume(
        "DIN 743 is taken from public transcriptions. It holds from -40 to 150 °C, with no "
        "corrosion or welds, and for amplitudes in phase."
    )
    defaults = {
        "case": "mean-stress case 2",
        "roughness": "Rz = 12.5 µm",
        "peak_ratio": "no peak above the cycle's own",
        "hardened": "a soft surface",
        "treatment_factor": "KV = 1",
    }
    if din.steel.laws:
        defaults["treated_diameter"] = "heat treatment at the largest diameter"
    elif table.given("treated_diameter"):
        notes.warn(
            "din743.treated_diameter has no effect: it needs a material with a `steel_group` and "
            "no size bands."
        )
    if used := [text for key, text in defaults.items() if not table.given(key)]:
        notes.assume(f"DIN 743 defaults: {'; '.join(used)}.")
    if holds(din.factor < LEAST_SAFETY):
        notes.warn(f"DIN 743 asks for a safety of at least {LEAST_SAFETY:g}, for its own error.")
    if table.hardened:
        notes.warn(_NO_CRACK_PROOF.format("a hard surface"))
    if holds(table.treatment_factor > 1):
        notes.warn("din743.treatment_factor counts at every notch and size. It falls with size.")
    if din.lines:
        notes.assume(
            f"The duty cycle is summed by Miner's rule ({table.miner}), not by DIN 743-4: normal "
            "stress on a slope of 5 and torsion on one of 8, from a knee at a million cycles. The "
            "two then combine as in the fatigue proof; the damage shown is that of the worse."
        )
    elif table.given("miner"):
        notes.warn("din743.miner has no effect: it needs cases with `cycles`.")


def on_notch(notch: NotchTable | None, notes: Notes) -> None:
    if notch is None:
        return
    if notch.kind is None:
        notes.assume(
            "DIN 743 takes the notch's Kf, or else its Kt in full, as β at any size. One with no "
            "factor for torsion has that of bending."
        )
    elif notch.kind in _LEFT_OUT:
        notes.assume(_LEFT_OUT[notch.kind])


def on_design(din: Din743, raiser: Raiser, largest: Value, notes: Notes) -> None:
    steel, treated = din.strengths(raiser, largest), din.table.treated_diameter
    for caution in raiser.cautions(steel):
        notes.warn(caution)
    if holds(steel.ultimate > BRITTLE_FROM):
        notes.warn(_NO_CRACK_PROOF.format(f"a steel stronger than {BRITTLE_FROM:g} MPa"))
    if din.steel.laws and treated is not None and holds(raiser.outside > treated * (1 + TOLERANCE)):
        notes.warn(
            "The shaft is thicker than din743.treated_diameter, so K1 overrates its steel. Raise "
            "it, or leave it out."
        )
