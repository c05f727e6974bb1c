"""The keys of `[din743]`, and what the standard does not cover."""

from __future__ import annotations

from collections.abc import Iterator

from problems.checks.notch import NotchTable
from problems.inputs.faults import Fault
from problems.inputs.fields import FACTOR, FLAG, POSITIVE, Table, choice, count, measure
from problems.mechanics.damage import RULES
from problems.mechanics.din743.influences import LARGEST
from solvers.expressions.algebra import Value


class Din743Table(Table):
    """The proofs against fatigue and yield of DIN 743, for a steel shaft."""

    safety_factor: Value = FACTOR.field("The least safety in both proofs; left out, the part's")
    case: Value = count(least=1, most=2).field(
        "As the load rises, the mean stress stays (1) or rises with the amplitude (2)", 2
    )
    roughness: Value = measure("length", above=0, most=0.2).field("Rz at the notch (12.5 um)")
    peak_ratio: Value = FACTOR.field("The yield proof's loads over the cycle's peak", 1.0)
    treated_diameter: Value = measure("length", above=0, most=LARGEST).field(
        "The diameter at heat treatment; left out, the largest"
    )
    hardened: bool = FLAG.field("Whether the surface is case-hardened, nitrided or the like", False)
    treatment_factor: Value = measure("number", above=0, most=2.5).field(
        "KV, by which a surface treatment raises the fatigue limit", 1.0
    )
    miner: str = choice(RULES).field(
        "How a duty cycle's steps below the fatigue limit count", "haibach"
    )


class Din743Step(Din743Table):
    """The table as one step of a duty cycle has it."""

    cycles: Value = POSITIVE.field("The step's cycles")

    @classmethod
    def of(cls, table: Din743Table, cycles: Value) -> Din743Step:
        given = table.model_fields_set | {"cycles"}
        return cls.model_construct(given, **{**table.__dict__, "cycles": cycles})


def uncovered(notch: NotchTable | None, hollow: bool, path: str = "notch") -> Iterator[Fault]:
    if notch and (notch.kind == "ellipse" or (notch.kind == "hole" and hollow)):
        what = "a cross hole in a hollow shaft" if notch.kind == "hole" else "an elliptical hole"
        fix = "Give `kf` and `kfs` on the gross section in place of `kind`"
        yield Fault(f"{path}.kind", f"DIN 743 does not cover {what}", fix)
