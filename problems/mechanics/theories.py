"""Failure theories: the tensile stress [MPa] that is as severe as a given state.

Source: Shigley's Mechanical Engineering Design, chapter 5; Saint-Venant's and Haigh's theories
as in Khurmi and Gupta, Machine Design, chapter 5. `ratio` is tensile over compressive strength.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from problems.inputs.fields import choice
from problems.inputs.material import Material
from problems.inputs.notes import Notes
from problems.mechanics.stress import Stress, combined
from solvers.expressions.algebra import Value, maximum
from solvers.expressions.tracing import named


def von_mises(stress: Stress, ratio: Value, poisson: Value) -> Value:
    return stress.mises


def tresca(stress: Stress, ratio: Value, poisson: Value) -> Value:
    return 2 * stress.greatest_shear


def rankine(stress: Stress, ratio: Value, poisson: Value) -> Value:
    return maximum(stress.tension, ratio * stress.compression)


def saint_venant(stress: Stress, ratio: Value, poisson: Value) -> Value:
    """max |si - v (sj + sk)|, which peaks for the largest or the smallest principal stress."""
    stretch, squeeze = stress.extremes
    sideways = poisson * stress.trace
    return maximum((1 + poisson) * stretch - sideways, (1 + poisson) * squeeze + sideways)


def haigh(stress: Stress, ratio: Value, poisson: Value) -> Value:
    """sqrt(sum si^2 - 2 v sum si sj), written as its distortion and volume energies."""
    distortion = stress.mises * (2 * (1 + poisson) / 3) ** 0.5
    return combined(distortion, stress.trace * ((1 - 2 * poisson) / 3) ** 0.5, 1)


def coulomb_mohr(stress: Stress, ratio: Value, poisson: Value) -> Value:
    return stress.tension + ratio * stress.compression


def modified_mohr(stress: Stress, ratio: Value, poisson: Value) -> Value:
    tension, compression = stress.tension, ratio * stress.compression
    return maximum(tension, compression, (1 - ratio) * tension + compression)


class Theory(NamedTuple):
    title: str
    equivalent: Callable[[Stress, Value, Value], Value]
    safe_for: tuple[str, ...]
    tells_signs_apart: bool = False
    needs: str | None = None


THEORIES = {
    "von-mises": Theory("von Mises (distortion energy)", von_mises, ("ductile",)),
    "tresca": Theory("Tresca (maximum shear stress)", tresca, ("ductile",)),
    "rankine": Theory("Rankine (maximum principal stress)", rankine, ("brittle",), True),
    "saint-venant": Theory("Saint-Venant (maximum strain)", saint_venant, (), needs="poisson"),
    "haigh": Theory("Haigh (total strain energy)", haigh, (), needs="poisson"),
    "coulomb-mohr": Theory(
        "Coulomb-Mohr", coulomb_mohr, ("ductile", "brittle"), True, "compressive"
    ),
    "modified-mohr": Theory("modified Mohr", modified_mohr, ("brittle",), True, "compressive"),
}

_OTHER_NAMES = {
    "von-mises": "mises, distortion energy, shear strain energy, hencky, von mises hencky, "
    "huber, huber mises, octahedral shear, octahedral shear stress, de",
    "tresca": "guest, shear, shear stress, mss",
    "rankine": "principal stress, normal stress, mns",
    "saint-venant": "st venant, st. venant, strain, principal strain, normal strain",
    "haigh": "beltrami, beltrami haigh, strain energy, total strain energy",
    "coulomb-mohr": "mohr coulomb, internal friction, brittle coulomb mohr, ductile coulomb mohr",
    "modified-mohr": "mod mohr, modified coulomb mohr",
}
THEORY = choice(
    THEORIES,
    {
        f"{before}{alias}{after}": name
        for name, aliases in _OTHER_NAMES.items()
        for alias in (name, *aliases.split(", "))
        for before in ("", "max", "maximum")
        for after in ("", "theory")
    },
)


def unsafe_for(theory: str, material: Material) -> str | None:
    """Why a theory can overrate this material, or None if it suits it."""
    kind = "brittle" if material.brittle else "ductile"
    if kind in THEORIES[theory].safe_for:
        return None
    overrated = "combined tension" if material.brittle else "shear"
    return (
        f"{THEORIES[theory].title} is unsafe for a {kind} material: it can overrate its strength "
        f"in {overrated}. Prefer {'modified-mohr' if material.brittle else 'von-mises or tresca'}."
    )


class Equivalence:
    """A theory, with the figures that it needs from one material."""

    def __init__(self, name: str | None, material: Material, notes: Notes) -> None:
        self.name = name or ("modified-mohr" if material.brittle else "von-mises")
        self.theory = theory = THEORIES[self.name]
        if name is None:
            kind = "brittle" if material.brittle else "ductile"
            notes.assume(f"The material is {kind}, and is judged by {theory.title}.")
        elif caution := unsafe_for(name, material):
            notes.warn(caution)

        purpose = f"the {self.name} theory"
        self.poisson = material.need("poisson", purpose) if theory.needs == "poisson" else None
        self.ratio: Value = 1.0
        self.uneven = theory.needs == "compressive" or material.has(
            "compressive", material.strength_key
        )
        if self.uneven:
            ratio = material.need(material.strength_key, purpose) / material.need(
                "compressive", purpose
            )
            self.ratio = named(ratio, "k", "", "tensile over compressive strength")
        self.signed = self.uneven and theory.tells_signs_apart

    def stress(
        self,
        state: Stress,
        symbol: str = "σ_eq",
        unit: str = "MPa",
        meaning: str = "equivalent stress",
    ) -> Value:
        value = self.theory.equivalent(state, self.ratio, self.poisson)
        if self.uneven and not self.signed:
            # The theory cannot tell the signs apart, so the weaker one sets the limit.
            value = value * maximum(self.ratio, 1.0)
        return named(value, symbol, unit, meaning, self.theory.title)
