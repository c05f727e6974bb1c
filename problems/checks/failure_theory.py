"""The `theory` key: the names of the failure theories, and which suits a material."""

from __future__ import annotations

from problems.inputs.fields import choice
from problems.inputs.material import Material
from problems.inputs.notes import Notes
from problems.mechanics.stress import Stress
from problems.mechanics.theories import THEORIES
from solvers.expressions.algebra import Value, maximum
from solvers.expressions.tracing import named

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
