"""The two proofs at a section of a shaft."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from problems.checks.cross_section import Forces
from problems.checks.din743.raiser import MARKS, Raiser
from problems.checks.din743.steel import PART_2, PART_3, Steel, Strengths
from problems.checks.din743.table import Din743Step, Din743Table
from problems.checks.duty import DUTY, KIND, in_duty
from problems.checks.fatigue import DutyTable, Fatigue
from problems.checks.notch import NotchTable
from problems.inputs.dimensions import length_at
from problems.inputs.faults import Fault
from problems.inputs.loads import NO_LOAD, Load
from problems.inputs.material import Material
from problems.inputs.notes import Notes
from problems.mechanics.din743 import influences, notches, proofs
from problems.mechanics.sections.elliptic import Tube
from problems.part import Figure
from solvers.expressions.algebra import ABSENT, Value, holds, hypot, maximum, minimum, where
from solvers.expressions.tracing import is_recording, named
from solvers.problem import Constraint, Point

FATIGUE, YIELD = "din743_fatigue", "din743_yield"
PART_1 = "DIN 743-1"
ROUND_OFF = 1e-4
"""N or N mm. In case 2 any amplitude at all brings in the mean, which rounding must not do."""


class Span(NamedTuple):
    """All that is known of the largest diameter [mm]. Checks are then floors, for a proof."""

    low: Value
    high: Value


class _Limits(NamedTuple):
    """WK, ψ and FK under one kind of load. Over a Span, ψ may be as high as `steepest`."""

    fatigue: Value
    sensitivity: Value
    flow: Value
    steepest: Value = None


class Din743:
    """The proofs in one steel. `factor` is the part's own safety factor, if it has one."""

    def __init__(
        self, table: Din743Table, factor: Value, material: Material, rotating: bool, notes: Notes
    ) -> None:
        self.table, self.rotating, self.steel = table, rotating, Steel(material, notes)
        factor = factor if table.safety_factor is None else table.safety_factor
        if factor is None:
            fix = f"Add it; the standard's least is {proofs.LEAST_SAFETY:g}"
            raise Fault("din743.safety_factor", "the proofs need one", fix)
        self.factor = named(factor, "S_min", "", "least safety")
        microns = 12.5 if table.roughness is None else 1000 * table.roughness
        self.roughness = named(microns, "Rz", "", "roughness, in µm")
        self.treatment = named(table.treatment_factor, "K_V", "", "surface treatment factor")
        self.peak_ratio = named(table.peak_ratio, "k_max", "", "peak ratio")
        self.fixed_mean = holds(table.case == 1)
        self.lines: dict[str, Fatigue] = {}
        """In a step of a duty cycle: the S-N lines of normal stress and of torsion."""
        if isinstance(table, Din743Step):
            self.lines = {kind: self._line(table, slope) for kind, slope in proofs.SLOPES.items()}

    def _line(self, step: Din743Step, slope: float) -> Fatigue:
        """Its amplitudes come with their mean allowed for, so it needs no real strength."""
        table = DutyTable.model_construct(
            criterion="soderberg",
            endurance_limit=1.0,
            slope=slope,
            cycles=step.cycles,
            miner=step.miner,
        )
        return Fatigue(table, self.factor, Material(properties={"yield": 1.0}), Notes())

    @property
    def follows_size(self) -> bool:
        """Whether the steel's strength follows the largest diameter."""
        return bool(self.steel.laws) and self.table.treated_diameter is None

    def strengths(self, raiser: Raiser, largest: Value = None) -> Strengths:
        if not self.follows_size:
            return self.steel.at(self.table.treated_diameter)
        outside = raiser.outside
        return self.steel.at(outside if largest is None else maximum(largest, outside))

    def check(self, raiser: Raiser, forces: Forces, largest: Value = None) -> list[Constraint]:
        """`largest` is the largest diameter elsewhere on the same bar, or a Span of it."""
        forces = forces.resultant()
        forces = forces.rotated() if self.rotating else forces
        every = {"axial": forces.axial, "bending": forces.moment, "torsion": forces.torque}
        loads = {kind: load for kind, load in every.items() if load}
        if not loads:
            return []
        if isinstance(largest, Span) and self.follows_size:
            if raiser.kind == "ring-groove":  # its KF and γF can rise with the strength
                return []
            ends = self.steel.between(*(maximum(end, raiser.outside) for end in largest))
            limits = {kind: self._best(kind, raiser, *ends) for kind in loads}
        else:
            steel = self.strengths(raiser, largest)
            limits = {kind: self._limits(kind, raiser, steel, steel) for kind in loads}
        stresses = {kind: _nominal(kind, load, raiser) for kind, load in loads.items()}
        found = self._fatigue(loads, stresses, limits, forces.where)
        return [*found, self._yield(stresses, limits, forces.where)]

    def _limits(self, load: str, raiser: Raiser, steel: Strengths, felt: Strengths) -> _Limits:
        """The notch and the roughness are as a steel of the strengths `felt` feels them."""
        (letter, mark), hard = MARKS[load], self.table.hardened
        effect = raiser.effect(load, felt, hard)
        size = 1.0
        if load != "axial":
            size = influences.geometric_factor(raiser.level)
            size = named(size, "K_2", "", "geometric size factor", PART_2)
        rough = raiser.roughness(load, self.roughness, felt.ultimate)
        total = proofs.total_influence(effect.notch, size, rough, self.treatment)
        if hard and raiser.kind == "spline":  # case-hardened, it has β = KV = 1, and no better
            total = maximum(total, 1 / size)
        total = named(total, f"K_{letter}{mark}", "", f"total influence factor, {load}", PART_1)
        plain = proofs.ENDURANCE[load] * steel.ultimate
        plain = named(plain, f"{letter}_{mark}W", "MPa", f"fatigue limit with K1, {load}", PART_3)
        meaning = f"fatigue limit of the part, {load}"
        limit = named(plain / total, f"{letter}_{mark}WK", "MPa", meaning, PART_1)
        slope = proofs.mean_sensitivity(limit, steel.ultimate)
        slope = named(slope, f"ψ_{mark}K", "", f"mean stress sensitivity, {load}", PART_1)

        support = proofs.static_support(load, isinstance(raiser.section, Tube), hard)
        flow = named(support, f"K_2F{mark}", "", f"static support, {load}", PART_1) * steel.flow
        if load == "torsion":
            flow = flow / 3**0.5
        else:
            rise = 1.0 if hard or effect.all_round is None else proofs.yield_rise(effect.all_round)
            flow = flow * named(rise, f"γ_F{mark}", "", f"rise of yield at a notch, {load}", PART_1)
        meaning = f"yield strength of the part, {load}"
        return _Limits(limit, slope, named(flow, f"{letter}_{mark}FK", "MPa", meaning, PART_1))

    def _best(self, load: str, raiser: Raiser, strong: Strengths, weak: Strengths) -> _Limits:
        """No steel between the two does better. A stronger one feels a notch more."""
        best = self._limits(load, raiser, strong, weak)
        worst = self._limits(load, raiser, weak, strong)
        return best._replace(
            sensitivity=proofs.mean_sensitivity(worst.fatigue, strong.ultimate),
            steepest=proofs.mean_sensitivity(best.fatigue, weak.ultimate),
        )

    def _yield(
        self, stresses: dict[str, Load], limits: dict[str, _Limits], place: str
    ) -> Constraint:
        shares = {}
        for kind, stress in stresses.items():
            letter, mark = MARKS[kind]
            peak = self.peak_ratio * stress.peak
            peak = named(peak, f"{letter}_{mark}max", "MPa", f"peak stress, {kind}")
            shares[kind] = peak / limits[kind].flow
        found = named(proofs.safety(*_grouped(shares)), "S_F", "", "safety against yield", PART_1)
        return Constraint(YIELD, self.factor, found, "", place)

    def _fatigue(
        self,
        loads: dict[str, Load],
        stresses: dict[str, Load],
        limits: dict[str, _Limits],
        place: str,
    ) -> list[Constraint]:
        swinging = [kind for kind, load in loads.items() if load.cyclic]
        found: list[Constraint] = []
        for mean in _means(stresses) if swinging else ():
            crush = limits["axial"].flow if "axial" in limits else None
            shares = {
                kind: self._share(kind, loads[kind], stresses[kind], mean, limits[kind], crush)
                for kind in swinging
            }
            if not self.lines:
                safety = proofs.safety(*_grouped(shares))
                safety = named(safety, "S_D", "", "safety against fatigue", PART_1)
                found.append(Constraint(FATIGUE, self.factor, safety, "", place))
                continue
            for (name, line), share in zip(self.lines.items(), _grouped(shares), strict=True):
                if share is not ABSENT:
                    normal = "bending" if "bending" in shares else "axial"
                    limit = limits[name if name == "torsion" else normal].fatigue
                    step = line.check_equivalent(ABSENT, share * limit, limit, place, place)
                    found.append(step._replace(name=f"{FATIGUE}{KIND}{name}"))
        return found

    def _share(
        self, kind: str, load: Load, stress: Load, mean: Value, limits: _Limits, crush: Value
    ) -> Value:
        """The amplitude over ADK, the amplitude that the part can bear."""
        (letter, mark), amplitude = MARKS[kind], abs(stress.amplitude)
        if kind == "torsion" and mean is not ABSENT:
            mean = (mean if crush is None else maximum(mean, 0.0)) / 3**0.5
            mean, crush = named(mean, "τ_mv", "MPa", "equivalent mean shear stress", PART_1), None
        if not self.fixed_mean and mean is not ABSENT:
            mean = where(abs(load.amplitude) > ROUND_OFF, mean, 0.0)
        loss = limits.sensitivity * mean
        if limits.steepest is not None:
            loss = minimum(loss, limits.steepest * mean)
        lines = (mean, loss, limits.fatigue, limits.flow, crush)
        if self.fixed_mean:
            bearable = proofs.bearable_amplitude(*lines)
        else:
            share = proofs.proportional_share(amplitude, *lines)
            if not (is_recording() and amplitude > 0):  # only the sheet needs ADK itself
                return share
            bearable = amplitude / share
        meaning = f"bearable amplitude in case {1 if self.fixed_mean else 2}, {kind}"
        return amplitude / named(bearable, f"{letter}_{mark}ADK", "MPa", meaning, PART_1)

    def jumps(self, notch: NotchTable | None) -> list[Value]:
        """The root diameters [mm] just above which a proof falls."""
        ratio = 1.0 if notch is None or notch.ratio is None else notch.ratio
        found = [self.steel.laws[0].end / ratio] if self.follows_size else []
        if notch and notch.kind == "ring-groove" and not isinstance(notch.width, tuple):
            found.append(2 * notch.width / (notches.NARROW * maximum(ratio - 1, 1e-9)))
        return [diameter * (1 - 1e-10) for diameter in found]


def range_rules(
    notch: NotchTable | None, diameter: Value, size: Point, place: str = ""
) -> Iterator[Constraint]:
    """They keep a design where the standard holds."""
    outside = diameter if notch is None or notch.ratio is None else notch.ratio * diameter
    where_ = ", ".join(filter(None, (place, "DIN 743 ends at this diameter")))
    yield Constraint("din743_diameter", outside, influences.LARGEST, "mm", where_, "proportion")
    if notch and notch.hole is not None:
        reason = f"DIN 743 covers a hole of up to {notches.LARGEST_HOLE:g} diameters"
        room = notches.LARGEST_HOLE * diameter
        yield Constraint(
            "din743_hole", length_at(notch.hole, size), room, "mm", reason, "proportion"
        )


def safeties(constraints: Iterable[Constraint]) -> list[Figure]:
    """The least safety in each proof. Of a duty cycle only the sum has one, and not a step."""
    found: dict[str, Value] = {}
    for check in constraints:
        if check.name.endswith((FATIGUE, YIELD)) and not in_duty(check):
            value = check.capacity
            if check.case == DUTY:
                factor = check.terms.steps[0].checks[0].terms.fatigue.factor
                value = (factor if isinstance(factor, float) else min(factor)) / max(
                    check.demand, 1e-9
                )
            name = f"{check.name.rpartition('_')[2]}_safety"
            found[name] = minimum(found.get(name, value), value)
    return [Figure(name, value) for name, value in found.items()]


def _nominal(kind: str, load: Load, raiser: Raiser) -> Load:
    (letter, mark), stress = MARKS[kind], load / raiser.modulus(kind)
    return Load(
        named(stress.mean, f"{letter}_{mark}m", "MPa", f"mean stress, {kind}"),
        named(stress.amplitude, f"{letter}_{mark}a", "MPa", f"stress amplitude, {kind}"),
    )


def _means(stresses: dict[str, Load]) -> list[Value]:
    """σmv where bending pulls, and under a thrust also where it presses."""
    axial, bending, shear = (stresses.get(kind, NO_LOAD).mean for kind in MARKS)
    if axial is ABSENT:
        found = [hypot(bending, 3**0.5 * shear)]
    else:
        fibres = [axial + abs(bending)]
        if bending is not ABSENT:
            fibres.append(where(axial < 0, axial - abs(bending), fibres[0]))
        found = [proofs.equivalent_mean(normal, shear) for normal in fibres]
    return [named(mean, "σ_mv", "MPa", "equivalent mean stress", PART_1) for mean in found]


def _grouped(shares: dict[str, Value]) -> tuple[Value, Value]:
    every: dict[str, Value] = dict.fromkeys(MARKS, ABSENT) | shares
    return every["axial"] + every["bending"], every["torsion"]
