"""Failure theories: the tensile stress [MPa] that is as severe as a given state.

Source: Shigley's Mechanical Engineering Design, chapter 5; Saint-Venant's and Haigh's theories
as in Khurmi and Gupta, Machine Design, chapter 5. `ratio` is tensile over compressive strength.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from problems.mechanics.stress import Stress, combined
from solvers.expressions.algebra import Value, maximum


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
