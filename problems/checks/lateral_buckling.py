"""The check of an unbraced beam against tipping. The formulas are in `mechanics`."""

from __future__ import annotations

import copy

from problems.checks.strength import safety_factor
from problems.inputs.material import Material
from problems.mechanics.columns import euler_load
from problems.mechanics.lateral_buckling import (
    CLOSED_PLATEAU,
    EUROCODE,
    IMPERFECTIONS,
    PLATEAU,
    buckling_reduction,
    critical_moment,
    tipping_share,
    wagner_moment,
)
from problems.mechanics.sections import STOCKED, Section
from problems.part import Part
from solvers.expressions.algebra import ABSENT, Value, maximum
from solvers.expressions.tracing import named
from solvers.problem import Constraint


class LateralBuckling:
    """Lateral-torsional buckling over an unbraced `length`: the general case, with C1 = 1."""

    NEEDS = ("E", "G")

    def __init__(self, spec: Part, material: Material, length: Value, shape: type[Section]) -> None:
        purpose = "the lateral buckling check of an unbraced beam (set braced = true if it is held)"
        self.modulus, self.rigidity = (material.need(key, purpose) for key in self.NEEDS)
        self.strength = material.need(material.strength_key, purpose)
        self.factor = safety_factor(spec, purpose)
        self.length = named(length, "Lb", "mm", "unbraced length")
        self.where = "unbraced length"
        # A closed section hardly twists, so a bow in it grows far less than in an open one.
        curve = "b" if shape.is_closed or shape is STOCKED["i"] else "d"
        self.plateau = CLOSED_PLATEAU if shape.is_closed else PLATEAU
        imperfection = IMPERFECTIONS[curve]
        self.imperfection = named(imperfection, "α", "", f"imperfection, curve {curve}", EUROCODE)

    def over(self, length: Value, where: str) -> LateralBuckling:
        """The same check of one of several unbraced lengths."""
        other = copy.copy(self)
        other.where = where or self.where
        other.length = named(length, "Lb", "mm", "unbraced length" + f", {where}" * bool(where))
        return other

    def check(
        self,
        section: Section,
        moments: list[Value],
        sideways: bool = False,
        crosswise: Value = ABSENT,
        thrust: Value = ABSENT,
    ) -> list[Constraint]:
        """For the `moments` along the member, about its depth or, if `sideways`, its width.

        `crosswise` is the largest moment about the other axis, and `thrust` the utilization of the
        member as a column. Each takes its share of the resistance (EN 1993-1-1, 6.3.3, as a sum).
        """
        strong, weak = section.second_moment, section.side_second_moment
        modulus, taken = _modulus(section, sideways), thrust
        if crosswise is not ABSENT:
            taken = taken + crosswise * self.factor / (
                _modulus(section, not sideways) * self.strength
            )
        taken = named(taken, "u_o", "", "utilization by thrust and by bending the other way")
        if sideways:
            strong, weak = weak, strong
        resistance = named(modulus * self.strength, "My", "N*mm", "elastic moment resistance")
        strut = named(euler_load(self.modulus, weak, self.length), "Pz", "N", "sideways Euler load")
        torsion = self.rigidity * section.torsion_constant
        if not _is_nil(section.warping_constant):
            torsion = torsion + euler_load(self.modulus, section.warping_constant, self.length)
        critical = critical_moment(strut, torsion)

        if sideways or _is_nil(section.wagner_height):
            cases = [(maximum(*map(abs, moments)), critical)]
        else:
            # A positive moment compresses a tee's stem, which tips sooner (Wagner's effect).
            lever = strut * section.wagner_height
            cases = [
                (maximum(0.0, *moments), wagner_moment(critical, lever)),
                (maximum(0.0, *(-moment for moment in moments)), critical),
            ]
        share = named(tipping_share(strong, weak, section.is_open), "k_t", "", "share that tips it")
        found = []
        for moment, elastic in cases:
            moment = named(moment, "M_max", "N*mm", "largest bending moment")
            reduction = buckling_reduction(resistance, elastic, self.imperfection, self.plateau)
            capacity = resistance / (reduction * self.factor)
            capacity = named(capacity, "Mb", "N*mm", "moment allowed")
            demand = share * (moment + taken * capacity)
            found.append(Constraint("lateral_buckling", demand, capacity, "N*mm", self.where))
        return found


def _modulus(section: Section, sideways: bool) -> Value:
    """The least elastic section modulus [mm^3]."""
    if sideways:
        return 1 / maximum(*(p.side_bending for p in section.stress_points(False, True)))
    return section.second_moment / maximum(section.base_distance, section.top_distance)


def _is_nil(value: Value) -> bool:
    return isinstance(value, float) and value == 0
