"""A steel as DIN 743 takes it: which will serve, and its strengths in the part."""

from __future__ import annotations

from typing import NamedTuple

from problems.inputs.faults import Unsuitable
from problems.inputs.material import Material, metal_group
from problems.inputs.notes import Notes
from problems.mechanics.din743.influences import STEEL_GROUPS, SizeLaw, technological_factor
from solvers.expressions.algebra import Value, holds, maximum, minimum, where
from solvers.expressions.tracing import named

PART_2, PART_3 = "DIN 743-2", "DIN 743-3"
STRONGEST = 2000.0


class Strengths(NamedTuple):
    """σB and σS in the part [MPa]."""

    ultimate: Value
    flow: Value


class Steel:
    """One with a `steel_group` takes K1; any other has the strengths of its size band."""

    def __init__(self, material: Material, notes: Notes) -> None:
        name = material.name or "the material"
        if metal_group(material) != "steel" or material.brittle:
            reason = f"DIN 743 is for ductile wrought steel, and {name} is not known to be one"
            raise Unsuitable(material.key, reason, "Use a steel, or [fatigue] for this material")
        self.given = Strengths(*(material.need(key, "DIN 743") for key in ("ultimate", "yield")))
        self.laws: tuple[SizeLaw, ...] = (
            STEEL_GROUPS[material.steel_group] if material.reference else ()
        )
        if material.reference:
            ultimate, flow = material.reference
            at = "at the reference diameter"
            self.given = Strengths(
                named(ultimate, "σ_B(dB)", "MPa", f"tensile strength {at}"),
                named(flow, "σ_S(dB)", "MPa", f"yield strength {at}"),
            )
            notes.assume(f"DIN 743 reduces {name} by K1. Its size band serves any other check.")
        else:
            notes.assume(f"DIN 743 takes the strengths of {name} as they are, with K1 = 1.")
        if holds(self.given.ultimate > STRONGEST):
            reason = f"DIN 743 covers steel up to a tensile strength of {STRONGEST:g} MPa"
            raise Unsuitable(material.key, reason, "Use a softer steel, or [fatigue]")
        if not (material.group or material.reference):
            notes.assume("The material has no `family`, and is taken as steel.")
        if "stainless" in material.family.lower():
            notes.warn("DIN 743-3 lists no stainless steel, whose fatigue limits may be lower.")

    def at(self, treated: Value) -> Strengths:
        """For a diameter [mm] at heat treatment."""
        found = self.given
        if self.laws:
            treated = named(treated, "d_eff", "mm", "diameter at heat treatment")
            tensile, flow = (technological_factor(treated, law) for law in self.laws)
            meaning = "technological size factor"
            found = Strengths(
                named(tensile, "K_1B", "", f"{meaning}, tensile", PART_2) * found.ultimate,
                named(flow, "K_1S", "", f"{meaning}, yield", PART_2) * found.flow,
            )
        return Strengths(
            named(found.ultimate, "σ_B", "MPa", "tensile strength in the part"),
            named(found.flow, "σ_S", "MPa", "yield strength in the part"),
        )

    def between(self, thinnest: Value, thickest: Value) -> tuple[Strengths, Strengths]:
        """The highest and the lowest strengths between two such diameters, K1's jump included."""
        highest, lowest = [], []
        for given, law in zip(self.given, self.laws, strict=True):
            highest.append(given * maximum(technological_factor(thinnest, law), law.least))
            edge = minimum(technological_factor(law.end * (1 - 1e-12), law), law.least)
            least = where(thickest < law.end, technological_factor(thickest, law), edge)
            lowest.append(given * least)
        return Strengths(*highest), Strengths(*lowest)
