"""Static limits: working stresses, the material's strength, and fracture from a crack."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import Field

from problems.checks.failure_theory import THEORY, Equivalence
from problems.checks.fatigue import Fatigue, FatigueTable
from problems.inputs.faults import Fault
from problems.inputs.fields import LENGTH, POSITIVE, STRESS, Table
from problems.inputs.material import Material
from problems.inputs.notes import Notes
from problems.mechanics.fracture import intensity_per_stress
from problems.mechanics.stress import FibreStress, Stress
from problems.part import Part
from solvers.expressions.algebra import ABSENT, Value, holds, minimum
from solvers.expressions.tracing import named
from solvers.problem import Constraint

NO_LIMIT = Fault(
    "safety_factor",
    "nothing says how much stress is allowed",
    "Give safety_factor with a material, or working stresses in [allowable]",
)
IDLE_THEORY = "`theory` has no effect, since no limit rests on a tensile strength."


class Allowable(Table):
    """Working stresses, used as they are."""

    stress: Value = STRESS.field("Equivalent stress, by `theory`")
    shear: Value = STRESS.field("Greatest shear stress")
    tension: Value = STRESS.field("Largest principal tension")
    compression: Value = STRESS.field("Largest principal compression")


class Crack(Table):
    """A crack across the largest tensile stress."""

    half_length: Value = LENGTH.field("Half a centre crack's length, or an edge crack's depth", ...)
    geometry_factor: Value = POSITIVE.field("Y, for the crack's shape and place", ...)


class Stressed(Part):
    """A part judged by the stress at its points."""

    theory: str = THEORY.field("Failure theory; left out, von-mises, or modified-mohr if brittle")
    allowable: Allowable = Field(default_factory=lambda: Allowable())
    fatigue: FatigueTable | None = None
    crack: Crack | None = None

    @property
    def has_working_limit(self) -> bool:
        """Whether some limit on stress does not come from the safety factor."""
        return bool(self.allowable.model_fields_set)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.safety_factor is None and not self.has_working_limit:
            yield NO_LIMIT
        if self.fatigue is not None:
            yield from self.fatigue.faults()


def fatigue_check(
    table: FatigueTable | None, spec: Part, material: Material, notes: Notes
) -> Fatigue | None:
    """The fatigue check, if the spec asks for it, or has a cycle that DIN 743 does not see to."""
    cyclic = any(load.cyclic for load in spec.loads.listed())
    if table is None and (not cyclic or getattr(spec, "din743", None)):
        return None
    return Fatigue(table or FatigueTable(), spec.safety_factor, material, notes)


def note_reversed_bending(spec: Part, checked: bool, notes: Notes) -> None:
    """For a shaft that is bent as it turns; `checked` if fatigue or the ASME code covers that."""
    if not spec.given("rotating"):
        notes.assume("The shaft rotates, so its bending is fully reversed.")
    if not checked:
        notes.warn(
            "Fatigue is not checked, though a rotating shaft's bending reverses on every "
            "turn. Add [fatigue], [asme] or [din743]."
        )


def safety_factor(spec: Part, purpose: str) -> Value:
    if spec.safety_factor is None:
        raise Fault("safety_factor", f"{purpose} needs one", "Add safety_factor, such as 2")
    return named(spec.safety_factor, "n_s", "", "safety factor")


def design_strength(spec: Part, material: Material, optional: bool, notes: Notes) -> Value:
    """Yield, or ultimate if brittle, over the safety factor [MPa].

    None without a safety factor, or if it is `optional` and the material has no such strength.
    """
    if spec.safety_factor is None:
        return None
    if optional and not material.has(material.strength_key):
        notes.warn(
            f"safety_factor is not applied to strength: no {material.strength_key} is given."
        )
        return None
    return material.need(material.strength_key, "safety_factor") / safety_factor(spec, "strength")


def lesser(working: Value, derived: Value) -> Value:
    """The limit [MPa] from a working stress, from the material, or the lesser of the two."""
    if working is not None:
        working = named(working, "σ_w", "MPa", "working stress, as given")
    if working is None or derived is None:
        return derived if working is None else working
    return minimum(working, derived)


def shear_limit(
    working: Value, strength: Value, theory: str | None, material: Material, notes: Notes
) -> Value:
    """The limit [MPa] on pure shear: a working stress, `strength` by `theory`, or None."""
    if strength is None:
        if theory is not None:
            notes.warn(IDLE_THEORY)
        return lesser(working, None)
    equivalence = Equivalence(theory, material, notes)
    unit_shear = FibreStress(ABSENT, named(1.0, "τ_1", "MPa", "a unit of pure shear"))
    per_unit = equivalence.stress(unit_shear, "k_s", "", "equivalent stress per MPa of shear")
    return lesser(working, strength / per_unit)


def joint_limits(
    allowable: Any, strength: Value, theory: str | None, material: Material, notes: Notes
) -> tuple[Value, Value, Value]:
    """The limits [MPa] on a pin's or a collar's shear, crushing and bending; each may be None.

    Without allowable.shear, allowable.stress limits the shear too, by `theory`.
    """
    bending = lesser(allowable.stress, strength)
    tensile = bending if allowable.shear is None else strength
    shear = shear_limit(allowable.shear, tensile, theory, material, notes)
    return shear, lesser(allowable.bearing, strength), bending


def warn_if_above_strength(allowable: Table, material: Material, notes: Notes) -> None:
    """A working stress is used as given, but one that the material cannot bear is a slip."""
    key = material.strength_key
    if not material.has(key):
        return
    shares = {"stress": 1, "tension": 1, "shear": 1 if material.brittle else 3**-0.5}
    if not material.brittle:
        shares["compression"] = 1
    for name in allowable.given(*shares):
        if holds(getattr(allowable, name) > shares[name] * material.properties[key]):
            notes.warn(f"allowable.{name} is more than the material's {key} strength can carry.")


class StaticLimits:
    """Every static check on a state of stress, in one material."""

    def __init__(self, spec: Stressed, material: Material, notes: Notes) -> None:
        allowable = spec.allowable
        derived = design_strength(spec, material, spec.has_working_limit, notes)
        self.strength = lesser(allowable.stress, derived)
        if self.strength is not None:
            self.equivalence = Equivalence(spec.theory, material, notes)
        elif spec.theory is not None:
            notes.warn(IDLE_THEORY)
        warn_if_above_strength(allowable, material, notes)
        self.working = {
            name: lesser(getattr(allowable, name), None)
            for name in allowable.given("shear", "tension", "compression")
        }
        self.signed = bool(self.working.keys() - {"shear"} or spec.crack) or (
            self.strength is not None and self.equivalence.signed
        )
        """Whether tension and compression must be looked at apart."""

        self.toughness = None
        if spec.crack is not None:
            purpose = "the fracture check"
            self.toughness = material.need("toughness", purpose) / safety_factor(spec, purpose)
            half_length = named(spec.crack.half_length, "a", "mm", "half length of the crack")
            shape = named(spec.crack.geometry_factor, "Y", "", "geometry factor")
            self.intensity = intensity_per_stress(half_length, shape)
            notes.warn("The crack is taken not to grow, and the section is not reduced by it.")

    def unlimited(self) -> list[str]:
        """The signs of stress that nothing limits."""
        if self.strength is not None or "shear" in self.working:
            return []
        return [sign for sign in ("tension", "compression") if sign not in self.working]

    def check(self, states: Sequence[Stress], where: str) -> list[Constraint]:
        """For the extreme states that one place sees."""
        found = []
        for state in states:
            if self.strength is not None:
                demand = self.equivalence.stress(state)
                found.append(Constraint("strength", demand, self.strength, "MPa", where))
            for name, limit in self.working.items():
                demand = getattr(state, "greatest_shear" if name == "shear" else name)
                found.append(Constraint(name, demand, limit, "MPa", where))
            if self.toughness is not None:
                unit = "MPa*m^0.5"
                demand = named(
                    self.intensity * state.tension, "KI", unit, "stress intensity", "Shigley, ch. 5"
                )
                found.append(Constraint("fracture", demand, self.toughness, unit, where))
        return found
