"""Columns, and beams that tip sideways. Forces in N, lengths in mm, stresses in MPa."""

from __future__ import annotations

import copy
import math

from problems.checks.cross_section import Forces
from problems.checks.strength import safety_factor
from problems.inputs.fields import choice
from problems.inputs.loads import Load
from problems.inputs.material import Material
from problems.mechanics.sections import Section
from problems.part import Part
from solvers.expressions.algebra import ABSENT, Value, maximum, minimum, positive, sqrt
from solvers.expressions.tracing import named
from solvers.problem import Constraint

LENGTH_FACTORS = {"pinned-pinned": 1.0, "fixed-free": 2.0, "fixed-pinned": 0.8, "fixed-fixed": 0.65}
ENDS = choice(LENGTH_FACTORS, {"pinned-fixed": "fixed-pinned", "free-fixed": "fixed-free"})
TIMOSHENKO = "Timoshenko and Gere, ch. 5"
EUROCODE = "EN 1993-1-1, 6.3.2.2"


def euler_load(modulus: Value, second_moment: Value, length: Value) -> Value:
    """The elastic buckling load of a pinned strut. Source: Shigley, eq. 4-42."""
    return math.pi**2 * modulus * second_moment / length**2


def critical_load(euler: Value, squash: Value) -> Value:
    """Euler's load up to half the squash load A Sy, then Johnson's parabola (Shigley, eq. 4-46).

    The parabola is tangent to Euler's curve at that half and lies below it beyond.
    """
    return minimum(euler, squash * (1 - squash / (4 * maximum(euler, squash / 2))))


def twisting_load(flexural: Value, torsional: Value, coupling: Value) -> Value:
    """The load at which a column bends about its axis of symmetry and twists at once.

    `flexural` and `torsional` are the two loads apart, and `coupling` is (e0 / r0)^2, from 0 to 1.
    Source: Timoshenko and Gere, Theory of Elastic Stability, ch. 5.

    >>> round(twisting_load(100.0, 100.0, 0.25), 2)
    66.67
    """
    root = sqrt((flexural - torsional) ** 2 + 4 * coupling * flexural * torsional)
    return 2 * flexural * torsional / (flexural + torsional + root)


def amplification(share: Value) -> Value:
    """What multiplies a strut's bending at `share` of its Euler load, 0 to 1.

    The secant formula sec(pi/2 sqrt(share)) as a rational function: at most 0.1 % above it.
    """
    return (1 + 0.2337 * share + 0.0396 * share**2) / positive(1 - share)


def compression(axial: Load) -> Value:
    """The largest compressive force in a cycle; negative if it stays in tension."""
    return abs(axial.amplitude) - axial.mean


class Column:
    """A compressed member of `length`. Load it with `under` before checking it."""

    thrust: Value

    def __init__(
        self, spec: Part, material: Material, length: Value, ends: str, twists: bool = False
    ) -> None:
        """One that `twists` has an open section."""
        purpose = "the buckling check"
        crushes_at = "compressive" if material.brittle and material.has("compressive") else None
        self.modulus = material.need("E", purpose)
        self.strength = material.need(crushes_at or material.strength_key, purpose)
        self.factor = safety_factor(spec, purpose)
        self.rigidity = None
        if twists:  # E / 3 is the least G of any isotropic material
            self.rigidity = material.need("G", purpose) if material.has("G") else self.modulus / 3
        self.length = named(LENGTH_FACTORS[ends] * length, "Le", "mm", f"effective length, {ends}")

    def under(self, axial: Load) -> Column:
        loaded = copy.copy(self)
        loaded.thrust = named(compression(axial), "Nc", "N", "largest compression")
        return loaded

    def check(self, section: Section) -> Constraint:
        least = section.second_moment
        if not section.is_round:
            least = minimum(least, section.side_second_moment)
        euler = named(
            euler_load(self.modulus, least, self.length), "Pe", "N", "Euler's load", "Shigley, 4-42"
        )
        return self._against(euler, section, "weakest axis")

    def checks(self, section: Section) -> list[Constraint]:
        """As `check`, and for an open section by twisting too."""
        if self.rigidity is None:
            return [self.check(section)]
        offset = section.shear_centre**2
        polar = (section.second_moment + section.side_second_moment) / section.area + offset
        polar = named(polar, "r0_2", "mm^2", "squared radius of gyration about the shear centre")
        warping = euler_load(self.modulus, section.warping_constant, self.length)
        elastic = (self.rigidity * section.torsion_constant + warping) / polar
        elastic = named(elastic, "Pt", "N", "torsional buckling load", TIMOSHENKO)
        if offset is not ABSENT:
            flexural = euler_load(self.modulus, section.mirror_second_moment, self.length)
            flexural = named(flexural, "Ps", "N", "Euler's load about the axis of symmetry")
            elastic = twisting_load(flexural, elastic, offset / polar)
            elastic = named(elastic, "Pft", "N", "flexural-torsional load", TIMOSHENKO)
        return [self.check(section), self._against(elastic, section, "by twisting")]

    def _against(self, elastic: Value, section: Section, where: str) -> Constraint:
        critical = critical_load(
            elastic, named(section.area * self.strength, "Py", "N", "squash load")
        )
        critical = named(critical, "Pcr", "N", "critical load, Euler or Johnson", "Shigley, 4-46")
        return Constraint("buckling", self.thrust, critical / self.factor, "N", where)

    def growth(self, second_moment: Value, factored: bool = True, symbol: str = "Am") -> Value:
        """The amplification of bending; for stress, at the load times the safety factor."""
        share = self.thrust / euler_load(self.modulus, second_moment, self.length)
        share = named(
            share * self.factor if factored else share, f"{symbol}_P", "", "share of Euler's load"
        )
        return named(amplification(share), symbol, "", "amplification of bending", "secant formula")

    def amplify(self, section: Section, places: list[Forces]) -> list[Forces]:
        if any(forces.moment for forces in places):
            growth = self.growth(section.second_moment)
            places = [forces._replace(moment=forces.moment * growth) for forces in places]
        if any(forces.side_moment for forces in places):
            growth = self.growth(section.side_second_moment, symbol="As")
            places = [forces._replace(side_moment=forces.side_moment * growth) for forces in places]
        return places


def tipping_share(strong: Value, weak: Value, is_open: bool) -> Value:
    """The share of a moment, 0 to 1, that counts towards lateral buckling.

    A beam bent about its weaker axis cannot tip, but a check that stopped dead at Ix = Iy would
    draw every optimum to that edge. An open section, which has little to resist twist, counts in
    full up to there and fades by Iy = 2 Ix. A solid or closed one fades from Iy = Ix / 2 to there.

    >>> [tipping_share(1.0, weak, is_open=False) for weak in (0.25, 0.75, 1.0)]
    [1.0, 0.5, 0.0]
    """
    share = 2 - (1 if is_open else 2) * weak / strong
    return minimum(maximum(share, 0.0), 1.0)


class LateralBuckling:
    """Lateral-torsional buckling over an unbraced `length`: the general case, with C1 = 1."""

    NEEDS = ("E", "G")

    def __init__(self, spec: Part, material: Material, length: Value, rolled: bool) -> None:
        purpose = "the lateral buckling check of an unbraced beam (set braced = true if it is held)"
        self.modulus, self.rigidity = (material.need(key, purpose) for key in self.NEEDS)
        self.strength = material.need(material.strength_key, purpose)
        self.factor = safety_factor(spec, purpose)
        self.length = named(length, "Lb", "mm", "unbraced length")
        curve, imperfection = ("b", 0.34) if rolled else ("d", 0.76)
        self.imperfection = named(imperfection, "α", "", f"imperfection, curve {curve}", EUROCODE)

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
        critical = sqrt(strut * torsion)

        if sideways or _is_nil(section.wagner_height):
            cases = [(maximum(*map(abs, moments)), critical)]
        else:
            # A positive moment compresses a tee's stem, which tips sooner (Wagner's effect).
            lever = strut * section.wagner_height
            cases = [
                (maximum(0.0, *moments), critical**2 / (sqrt(critical**2 + lever**2) + lever)),
                (maximum(0.0, *(-moment for moment in moments)), critical),
            ]
        share = named(tipping_share(strong, weak, section.is_open), "k_t", "", "share that tips it")
        found = []
        for moment, elastic in cases:
            moment = named(moment, "M_max", "N*mm", "largest bending moment")
            capacity = resistance / (self._reduction(resistance, elastic) * self.factor)
            capacity = named(capacity, "Mb", "N*mm", "moment allowed")
            demand = share * (moment + taken * capacity)
            found.append(
                Constraint("lateral_buckling", demand, capacity, "N*mm", "unbraced length")
            )
        return found

    def _reduction(self, resistance: Value, critical: Value) -> Value:
        """1 / chi. The root of phi^2 - lambda^2 is factored, so that no term is negative."""
        critical = named(critical, "Mcr", "N*mm", "elastic critical moment", EUROCODE)
        slender = named(sqrt(resistance / critical), "λ", "", "slenderness", EUROCODE)
        bow = named(self.imperfection * maximum(slender - 0.2, 0.0), "η", "", "imperfection term")
        phi = named((1 + bow + slender**2) / 2, "Φ", "", "", EUROCODE)
        root = sqrt(((1 - slender) ** 2 + bow) * ((1 + slender) ** 2 + bow)) / 2
        return named(phi + root, "R_LT", "", "reduction, 1 / χ", EUROCODE)


def _modulus(section: Section, sideways: bool) -> Value:
    """The least elastic section modulus [mm^3]."""
    if sideways:
        return 1 / maximum(*(p.side_bending for p in section.stress_points(False, True)))
    return section.second_moment / maximum(section.base_distance, section.top_distance)


def _is_nil(value: Value) -> bool:
    return isinstance(value, float) and value == 0
