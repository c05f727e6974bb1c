"""The `[asme]` table and its check. The formulas are in `mechanics.asme_code`."""

from __future__ import annotations

from collections.abc import Iterator

from problems.checks.buckling import compression
from problems.checks.cross_section import Forces
from problems.inputs.faults import Fault
from problems.inputs.fields import FACTOR, FLAG, Table, choice
from problems.inputs.material import STEELS, Material, metal_group
from problems.inputs.notes import Notes
from problems.mechanics.asme_code import (
    SERVICES,
    SOURCE,
    allowed_shear,
    column_factor,
    column_softness,
    commercial_shear,
    equivalent_torque,
)
from problems.mechanics.sections import Section
from solvers.expressions.algebra import ABSENT, Value, maximum, sqrt
from solvers.expressions.tracing import named
from solvers.problem import Constraint


class AsmeTable(Table):
    """The ASME shaft code. Give both shock factors, or a `service`."""

    bending_factor: Value = FACTOR.field("Cb, the shock and fatigue factor on bending")
    torsion_factor: Value = FACTOR.field("Ct, the shock and fatigue factor on torque")
    service: str = choice(dict.fromkeys(name for _, name in SERVICES)).field(
        "How the load is applied"
    )
    keyway: bool = FLAG.field("Whether a keyway lowers the code's limit by a quarter", False)

    def faults(self, rotating: bool, bent: bool = True, twisted: bool = True) -> Iterator[Fault]:
        """A factor may be left out where the shaft has no load for it."""
        factors = self.given("bending_factor", "torsion_factor")
        needed = {"bending_factor": bent, "torsion_factor": twisted}
        missing = any(need and key not in factors for key, need in needed.items())
        if factors if self.service else missing:
            fix = "Give either `service`, or both `bending_factor` and `torsion_factor`"
            yield Fault("asme", "its shock factors are missing or given twice", fix)
        elif self.service and (rotating, self.service) not in SERVICES:
            names = ", ".join(name for turns, name in SERVICES if turns == rotating)
            kind = "rotating" if rotating else "stationary"
            yield Fault("asme.service", f"is not one of a {kind} shaft's", f"Use one of: {names}")


class AsmeCode:
    """The code's check in one material. `column` is (length [mm], ends) of a compressed shaft."""

    def __init__(
        self,
        table: AsmeTable,
        working_shear: Value,
        material: Material,
        rotating: bool,
        notes: Notes,
        column: tuple[Value, str] | None = None,
    ) -> None:
        bending, torsion = (
            ABSENT if factor is None else factor
            for factor in (table.bending_factor, table.torsion_factor)
        )
        if table.service:
            bending, torsion = SERVICES[rotating, table.service]
            notes.assume(f"{table.service} service takes Cb = {bending:g} and Ct = {torsion:g}.")
        self.bending = named(bending, "Cb", "", "shock factor on bending", SOURCE)
        self.torsion = named(torsion, "Ct", "", "shock factor on torque", SOURCE)
        self.column = column
        if column is not None:
            purpose = "the ASME column factor"
            modulus, strength = (material.need(key, purpose) for key in ("E", "yield"))
            self.softness = column_softness(modulus, strength, column[1])

        if working_shear is not None:
            limit = working_shear
            notes.assume(
                "The ASME limit is allowable.shear as given, with nothing taken off for a keyway."
            )
        elif material.properties.keys() & {"yield", "ultimate"} or metal_group(material) != "steel":
            strengths = [material.need(key, "the ASME limit") for key in ("yield", "ultimate")]
            limit = allowed_shear(strengths[0], strengths[1], table.keyway)
            if metal_group(material) not in STEELS:
                notes.warn("The ASME limit is for steel, and may not guard this metal's fatigue.")
        else:
            limit = commercial_shear(table.keyway)
            notes.assume(
                f"The shaft is of commercial steel, for which the code allows {limit:g} MPa."
            )
        if working_shear is None and not table.given("keyway"):
            notes.assume("The ASME limit is for a shaft with no keyway.")
        self.limit = named(limit, "τ_w", "MPa", "allowed shear stress", SOURCE)

    def _column_factor(self, section: Section, length: Value) -> Value:
        slender = length / sqrt(section.second_moment / section.area)
        slender = named(slender, "λ", "", "slenderness L / r")
        return named(column_factor(slender, self.softness), "α", "", "column factor", SOURCE)

    def check(self, section: Section, forces: Forces) -> Constraint:
        forces, radius = forces.resultant(), section.height / 2
        thrust = ABSENT
        if forces.axial:
            kern = section.second_moment / (radius * section.area)
            thrust = forces.axial.peak
            if self.column is not None:
                pushed = self._column_factor(section, self.column[0]) * compression(forces.axial)
                thrust = maximum(pushed, thrust)
            thrust = thrust * kern
        twisting = equivalent_torque(
            forces.moment.peak, forces.torque.peak, self.bending, self.torsion, thrust
        )
        twisting = named(twisting, "Te", "N*mm", "equivalent torque", SOURCE)
        demand = named(
            twisting * radius / section.torsion_constant, "τ_max", "MPa", "greatest shear"
        )
        return Constraint("asme", demand, self.limit, "MPa", forces.where)
