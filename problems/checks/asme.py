"""The ASME code for transmission shafting (B17c-1927), as in Khurmi and Gupta, chapter 14."""

from __future__ import annotations

import math
from collections.abc import Iterator

from problems.checks.buckling import compression
from problems.checks.cross_section import Forces
from problems.inputs.faults import Fault
from problems.inputs.fields import FACTOR, FLAG, Table, choice
from problems.inputs.material import STEELS, Material, metal_group
from problems.inputs.notes import Notes
from problems.mechanics.sections import Section
from solvers.expressions.algebra import ABSENT, Value, hypot, maximum, minimum, sqrt
from solvers.expressions.tracing import named
from solvers.problem import Constraint

SOURCE = "ASME shaft code"

SERVICES = {
    # (rotating, service): the tops of the code's ranges for Cb and Ct
    (False, "gradual"): (1.0, 1.0),
    (False, "sudden"): (2.0, 2.0),
    (True, "gradual"): (1.5, 1.0),
    (True, "minor-shock"): (2.0, 1.5),
    (True, "heavy-shock"): (3.0, 3.0),
}
END_FIXITY = {"pinned-pinned": 1.0, "fixed-pinned": 1.6, "fixed-fixed": 2.25, "fixed-free": 0.25}
LONG_COLUMN = 115.0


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
            stiffness = math.pi**2 * END_FIXITY[column[1]] * material.need("E", purpose)
            self.softness = material.need("yield", purpose) / stiffness

        if working_shear is not None:
            limit = working_shear
            notes.assume(
                "The ASME limit is allowable.shear as given, with nothing taken off for a keyway."
            )
        elif material.properties.keys() & {"yield", "ultimate"} or metal_group(material) != "steel":
            strengths = [material.need(key, "the ASME limit") for key in ("yield", "ultimate")]
            limit = minimum(0.30 * strengths[0], 0.18 * strengths[1]) * (
                0.75 if table.keyway else 1
            )
            if metal_group(material) not in STEELS:
                notes.warn("The ASME limit is for steel, and may not guard this metal's fatigue.")
        else:
            limit = 40.0 if table.keyway else 55.0
            notes.assume(
                f"The shaft is of commercial steel, for which the code allows {limit:g} MPa."
            )
        if working_shear is None and not table.given("keyway"):
            notes.assume("The ASME limit is for a shaft with no keyway.")
        self.limit = named(limit, "τ_w", "MPa", "allowed shear stress", SOURCE)

    def _column_factor(self, section: Section, length: Value) -> Value:
        slender = length / sqrt(section.second_moment / section.area)
        slender = named(slender, "λ", "", "slenderness L / r")
        short = 1 / (1 - 0.0044 * minimum(slender, LONG_COLUMN))
        # The code changes formula at 115, where a strong steel's factor would jump.
        factor = maximum(short, self.softness * slender**2)
        return named(factor, "α", "", "column factor", SOURCE)

    def check(self, section: Section, forces: Forces) -> Constraint:
        """t = (r / J) sqrt((Cb M + a F Z / A)^2 + (Ct T)^2), with Z / A = d (1 + k^2) / 8."""
        forces, radius = forces.resultant(), section.height / 2
        thrust = ABSENT
        if forces.axial:
            kern = section.second_moment / (radius * section.area)
            thrust = forces.axial.peak
            if self.column is not None:
                pushed = self._column_factor(section, self.column[0]) * compression(forces.axial)
                thrust = maximum(pushed, thrust)
            thrust = thrust * kern
        twisting = hypot(
            forces.moment.peak * self.bending + thrust, forces.torque.peak * self.torsion
        )
        twisting = named(twisting, "Te", "N*mm", "equivalent torque", SOURCE)
        demand = named(
            twisting * radius / section.torsion_constant, "τ_max", "MPa", "greatest shear"
        )
        return Constraint("asme", demand, self.limit, "MPa", forces.where)
