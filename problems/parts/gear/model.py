"""A pinion and its wheel in one material: the strength of their teeth, at any size."""

from __future__ import annotations

import math

from problems.checks.failure_theory import Equivalence
from problems.checks.strength import (
    design_strength,
    lesser,
    safety_factor,
    warn_if_above_strength,
)
from problems.inputs.dimensions import Sizes
from problems.inputs.faults import Unsuitable
from problems.inputs.material import Material, metal_group
from problems.inputs.notes import Notes
from problems.mechanics.gears import spur
from problems.part import Assessment, Figure, Model, Stock
from problems.parts.gear.face import Face
from problems.parts.gear.spec import GearSpec
from problems.stock.series import INCH
from solvers.expressions.algebra import Value, holds, rounded
from solvers.expressions.tracing import named
from solvers.problem import Constraint, Point


class GearModel(Model):
    spec: GearSpec

    def __init__(self, spec: GearSpec, stock: Stock, sizes: Sizes) -> None:
        super().__init__(spec, stock, sizes)
        notes = self.notes
        self.lewis = spec.method == "lewis"
        self.torque = spec.loads.peak_torque()
        self.sine = named(spec.sine, "sinφ", "", "sine of the pressure angle")
        self.gears = {"pinion": self.material}
        if spec.ratio is not None:
            # The wheel is larger than any bar in a catalog, so it takes the thickest band.
            self.gears["wheel"] = (spec.wheel_material or (stock.grade,))[0].bands[-1]
            self.notes.warnings.update(
                dict.fromkeys(self.gears["wheel"].cautions if spec.wheel_material else ())
            )
        self.reverses = self.torque.cyclic and holds(
            abs(self.torque.amplitude) > abs(self.torque.mean)
        )
        self.bending = {
            name: self._bending_limit(name, material) for name, material in self.gears.items()
        }
        self.equivalence = {
            name: Equivalence(spec.theory, material, notes)
            for name, material in self.gears.items()
            if not self.lewis
        }
        self.contact = self._contact_limit()
        if self.contact is None:
            needs = ["`ratio`"] if spec.ratio is None else []
            rated = spec.safety_factor is not None and _is_rated(self.material)
            if spec.allowable.contact is None and not rated:
                needs.append("allowable.contact, or a safety factor and a steel with a `hardness`")
            notes.warn(
                "Contact stress, which often governs, is not checked: it needs "
                f"{' and '.join(needs)}."
            )
        else:
            purpose = "the contact check"
            self.elastic = spur.elastic_coefficient(
                *((m.need("poisson", purpose), m.need("E", purpose)) for m in self.gears.values())
            )
        self.face = Face(spec.limits, sizes, notes)
        self._note()

    def _note(self) -> None:
        spec, notes = self.spec, self.notes
        if spec.pressure_angle is None:
            notes.assume("The pressure angle is 20 deg.")
        notes.assume(
            "The teeth are full depth and evenly loaded across the face; scuffing is not checked."
        )
        if not spec.given("method"):
            notes.assume("Bending follows Lewis, with Barth's velocity factor.")
        warn_if_above_strength(spec.allowable, self.material, notes)
        if not self.lewis:
            notes.warn("The cantilever method has no velocity factor, root notch or fatigue.")
            spec.loads.warn_of_idle_speed(notes)
        elif not spec.given("manufacture"):
            notes.assume("The teeth are cut or milled.")
        if spec.ratio is not None and not spec.wheel_material:
            notes.assume("The wheel is of the pinion's material.")
        if self.torque.cyclic:
            notes.assume("Every tooth meets the peak torque on every turn.")
        if self.reverses and spec.allowable.stress is not None:
            notes.warn("The torque reverses: allowable.stress must be one for reversed bending.")
        if spec.size.teeth.solved and spec.clear_of_undercut():
            notes.assume("With no `min`, teeth start at the fewest that a hob does not undercut.")

    def _rated(self, material: Material, optional: bool, contact: bool) -> Value:
        """AGMA's fatigue strength over the safety factor; None if `optional` and unknown."""
        if self.spec.safety_factor is None or (optional and not _is_rated(material)):
            return None
        hardness = material.need("hardness", "a tooth's fatigue strength")
        if metal_group(material) != "steel" and _is_rated(material):
            # Only its name says that it is no wrought steel, which is no ground for a refusal.
            self.notes.warn(
                f"{material.name} is not a wrought steel, so its teeth are given the lowest of "
                "AGMA's figures for iron and bronze. Give allowable.stress and allowable.contact."
            )
            return self._allowed(spur.least_strength(hardness, contact), contact)
        if metal_group(material) != "steel":
            reason = "tooth strength follows from hardness only for through-hardened steel"
            raise Unsuitable(material.key, reason, "Give allowable.stress and allowable.contact")
        self.notes.assume(
            "Tooth strengths are AGMA grade 1, by hardness, for 1e7 cycles at 99 % reliability."
        )
        low, high = spur.HARDNESS_RANGE
        if holds(hardness < low):
            if self.stock.grade.matched and material is self.material:
                raise Unsuitable(
                    material.key, "it is softer than AGMA's charts go", "Use a harder steel"
                )
            self.notes.warn(
                f"AGMA's strengths are extended below their range, which starts at {low:g} HB."
            )
        elif holds(hardness > high):
            self.notes.warn(
                f"Hardness above {high:g} HB earns no credit; for case hardening give [allowable]."
            )
        return self._allowed(spur.agma_strength(hardness, contact), contact)

    def _allowed(self, strength: Value, contact: bool) -> Value:
        if self.reverses and not contact:
            self.notes.assume(
                "The torque reverses, so the teeth have 70 % of their bending strength."
            )
            strength = strength * spur.REVERSED_BENDING
        return strength / safety_factor(self.spec, "the teeth")

    def _bending_limit(self, name: str, material: Material) -> Value:
        working = self.spec.allowable.stress
        if not self.lewis:
            return lesser(
                working, design_strength(self.spec, material, working is not None, self.notes)
            )
        rated = self._rated(material, working is not None, contact=False)
        if rated is None and self.spec.safety_factor is not None:
            self.notes.warn(
                f"The {name}'s teeth are held to [allowable] as it is: a safety factor is applied "
                "to teeth only in a steel with a `hardness`."
            )
        return lesser(working, rated)

    def _contact_limit(self) -> dict[str, Value] | None:
        if self.spec.ratio is None:
            return None
        working = self.spec.allowable.contact
        limits = {
            name: lesser(working, self._rated(m, True, contact=True))
            for name, m in self.gears.items()
        }
        known = {name: limit for name, limit in limits.items() if limit is not None}
        if 0 < len(known) < len(limits):
            self.notes.warn("Contact stress is checked for only one of the two gears.")
        return known or None

    def size(self, point: Point) -> dict[str, Value]:
        size = self.sizes.at(point)
        if self.spec.size.given("diametral_pitch"):
            size["diametral_pitch"] = INCH / size["module"]
        return size

    def _teeth(self, size: Point) -> dict[str, Value]:
        teeth = {"pinion": size["teeth"]}
        if self.spec.ratio is not None:
            ratio = named(self.spec.ratio, "u", "", "ratio")
            teeth["wheel"] = named(rounded(ratio * size["teeth"]), "z2", "", "wheel teeth")
        return teeth

    def _velocity(self, diameter: Value) -> Value:
        speed = named(self.spec.loads.speed, "n", "rpm", "speed")
        return named(spur.pitch_line_velocity(diameter, speed), "v", "m/s", "pitch-line velocity")

    def assess(self, size: Point) -> Assessment:
        module, face, teeth = size["module"], size["face_width"], self._teeth(size)
        diameters = {
            name: named(module * count, f"d{index}", "mm", f"pitch diameter of the {name}")
            for index, (name, count) in enumerate(teeth.items(), 1)
        }
        force = spur.tangential_force(self.torque.peak, diameters["pinion"])
        force = named(force, "Ft", "N", "tangential force")
        if self.lewis:
            factor = spur.velocity_factor(
                self.spec.manufacture, self._velocity(diameters["pinion"])
            )
            force = force * named(factor, "Kv", "", "velocity factor", "Barth; Shigley, 14-6")

        found = []
        for name, limit in self.bending.items():
            if self.lewis:
                form = named(
                    spur.lewis_form_factor(teeth[name]),
                    "Y",
                    "",
                    "form factor",
                    "Shigley, Table 14-2",
                )
                stress = spur.lewis_stress(force, face, module, form)
                stress = named(stress, "σ", "MPa", "bending stress", "Lewis; Shigley, ch. 14")
            else:
                stress = self.equivalence[name].stress(spur.block_tooth_stress(force, face, module))
            found.append(Constraint("bending", stress, limit, "MPa", name))
        if self.contact:
            pair = diameters["pinion"], diameters["wheel"]
            stress = spur.contact_stress(force, face, pair, self.sine, self.elastic)
            stress = named(stress, "σ_H", "MPa", "contact stress", "Hertz; Shigley, ch. 14")
            found += [
                Constraint("contact", stress, limit, "MPa", name)
                for name, limit in self.contact.items()
            ]
        found += self.face.rules(size)
        found += self.stock.rules(diameters["pinion"], flat=False)
        return Assessment(
            found, [(self.gears[name], math.pi / 4 * d**2 * face) for name, d in diameters.items()]
        )

    def proportions(self, size: Point) -> list[Constraint]:
        return self.face.unguarded(size)

    def figures(self, size: Point) -> list[Figure]:
        teeth, module = self._teeth(size), size["module"]
        found = [
            Figure(f"{name}_pitch_diameter", module * count, "length")
            for name, count in teeth.items()
        ]
        if "wheel" in teeth:
            found.append(Figure("wheel_teeth", teeth["wheel"]))
            found.append(
                Figure("centre_distance", module * (teeth["pinion"] + teeth["wheel"]) / 2, "length")
            )
        return found

    def review(self, size: Point, notes: Notes) -> None:
        self.stock.review(size["module"] * size["teeth"], False, notes)
        self.face.review(size, notes)
        if self.spec.ratio is not None and holds(
            size["teeth"] < spur.fewest_teeth(self.spec.ratio, self.sine)
        ):
            notes.warn(
                "The pinion has too few teeth to mesh without interference or profile shift."
            )
        elif holds(size["teeth"] < spur.fewest_teeth(None, self.sine)):
            notes.warn("With so few teeth a hob undercuts the pinion, which weakens it.")


def _is_rated(material: Material) -> bool:
    return metal_group(material.stated or material) == "steel" and material.has("hardness")
