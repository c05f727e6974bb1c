"""Failure theories: the tensile stress [MPa] that is as severe as a given state.

Source: Shigley's Mechanical Engineering Design, chapter 5; Saint-Venant's and Haigh's theories
as in Khurmi and Gupta, Machine Design, chapter 5. `ratio` is tensile over compressive strength.
In the examples, a normal stress of 60 and a shear of 40 have the principals 80, 0 and -20.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from problems.mechanics.stress import Stress, combined
from solvers.expressions.algebra import Value, maximum


def von_mises(stress: Stress, ratio: Value, poisson: Value) -> Value:
    """sqrt(((s1 - s2)^2 + (s2 - s3)^2 + (s3 - s1)^2) / 2), for ductile metals.

    >>> from problems.mechanics.stress import FibreStress
    >>> round(von_mises(FibreStress(60.0, 40.0), ratio=1.0, poisson=0.3), 1)
    91.7
    """
    return stress.mises


def tresca(stress: Stress, ratio: Value, poisson: Value) -> Value:
    """s1 - s3, for ductile metals.

    >>> from problems.mechanics.stress import FibreStress
    >>> round(tresca(FibreStress(60.0, 40.0), ratio=1.0, poisson=0.3), 1)
    100.0
    """
    return 2 * stress.greatest_shear


def rankine(stress: Stress, ratio: Value, poisson: Value) -> Value:
    """The larger of s1 and -ratio s3, for brittle materials.

    >>> from problems.mechanics.stress import FibreStress
    >>> round(rankine(FibreStress(60.0, 40.0), ratio=0.25, poisson=0.3), 1)
    80.0
    """
    return maximum(stress.tension, ratio * stress.compression)


def saint_venant(stress: Stress, ratio: Value, poisson: Value) -> Value:
    """max |si - v (sj + sk)|, which peaks for the largest or the smallest principal stress.

    >>> from problems.mechanics.stress import FibreStress
    >>> round(saint_venant(FibreStress(60.0, 40.0), ratio=1.0, poisson=0.3), 1)
    86.0
    """
    stretch, squeeze = stress.extremes
    sideways = poisson * stress.trace
    return maximum((1 + poisson) * stretch - sideways, (1 + poisson) * squeeze + sideways)


def haigh(stress: Stress, ratio: Value, poisson: Value) -> Value:
    """sqrt(sum si^2 - 2 v sum si sj), written as its distortion and volume energies.

    >>> from problems.mechanics.stress import FibreStress
    >>> round(haigh(FibreStress(60.0, 40.0), ratio=1.0, poisson=0.3), 1)
    88.1
    """
    distortion = stress.mises * (2 * (1 + poisson) / 3) ** 0.5
    return combined(distortion, stress.trace * ((1 - 2 * poisson) / 3) ** 0.5, 1)


def coulomb_mohr(stress: Stress, ratio: Value, poisson: Value) -> Value:
    """s1 - ratio s3, each counted only if it is a tension and a compression in turn.

    >>> from problems.mechanics.stress import FibreStress
    >>> round(coulomb_mohr(FibreStress(60.0, 40.0), ratio=0.25, poisson=0.3), 1)
    85.0
    """
    return stress.tension + ratio * stress.compression


def modified_mohr(stress: Stress, ratio: Value, poisson: Value) -> Value:
    """Rankine's until the compression passes the tension, then (1 - ratio) s1 - ratio s3.

    For brittle materials (Shigley, eq. 5-32).

    >>> from problems.mechanics.stress import FibreStress
    >>> round(modified_mohr(FibreStress(60.0, 40.0), ratio=0.25, poisson=0.3), 1)
    80.0
    """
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
