"""What size and surface do to a steel's strength, by DIN 743-2. Diameters are in mm."""

from __future__ import annotations

import math
from typing import NamedTuple

from solvers.expressions.algebra import Value, log, maximum, minimum, where
from solvers.expressions.tracing import Traced, applied

LARGEST = 500.0
"""The standard's factors end at this diameter."""


class SizeLaw(NamedTuple):
    """K1 is 1 up to `start`, falls by `fall` in each decade, and is `least` from `end` on."""

    start: float
    fall: float
    end: float
    least: float


_MILD, _TEMPERED = SizeLaw(100, 0.23, 300, 0.89), SizeLaw(16, 0.26, 300, 0.67)
_CORE = SizeLaw(16, 0.41, 150, 0.60)
STEEL_GROUPS = {
    # group: the laws of its tensile strength and of its yield strength
    "structural": (_MILD, SizeLaw(32, 0.26, 300, 0.75)),
    "qt": (_TEMPERED, SizeLaw(16, 0.34, 300, 0.57)),
    "case": (_CORE, _CORE),
    "case_crnimo": (_TEMPERED, _TEMPERED),
    "nitriding": (_MILD, _MILD),
}


def lg(x: Value) -> Value:
    """The logarithm to base 10, of a positive number.

    >>> round(lg(1000.0), 12)
    3.0
    """
    return applied(math.log10, x) if isinstance(x, Traced) else log(x) / math.log(10)


def technological_factor(treated: Value, law: SizeLaw) -> Value:
    """K1, for the diameter at heat treatment, up to LARGEST. It jumps a little at the law's end.

    >>> round(technological_factor(50.0, STEEL_GROUPS["qt"][0]), 3)  # Beiblatt 1, 5.2
    0.871
    """
    return where(treated < law.end, 1 - law.fall * lg(maximum(treated / law.start, 1.0)), law.least)


def size_level(diameter: Value) -> Value:
    """lg(d / 7.5) / lg 20, on which K2 and K3 rest: 0 up to 7.5 mm, and 1 from 150 mm on.

    >>> size_level(5.0), round(size_level(200.0), 12)
    (0.0, 1.0)
    """
    return lg(minimum(maximum(diameter / 7.5, 1.0), 20.0)) / math.log10(20)


def geometric_factor(level: Value) -> Value:
    """K2 in bending and torsion, from `size_level`. Under axial load it is 1.

    >>> round(geometric_factor(size_level(42.0)), 3)
    0.885
    """
    return 1 - 0.2 * level


def notch_size_factor(level: Value, tested: Value) -> Value:
    """K3 at a `size_level`, for a notch factor that was `tested` at another diameter.

    >>> round(notch_size_factor(size_level(150.0), 10.0), 12)
    0.8
    """
    return 1 - 0.2 * lg(tested) * level


def roughness_factor(roughness: Value, ultimate: Value) -> Value:
    """KFσ, for Rz [µm] up to 200 and the part's tensile strength [MPa] up to 2000.

    >>> round(roughness_factor(5.0, 871.0), 3)  # Beiblatt 1, 5.2
    0.902
    """
    return 1 - 0.22 * lg(maximum(roughness, 1.0)) * (lg(maximum(ultimate, 200.0) / 20) - 1)


def shear_roughness_factor(normal: Value) -> Value:
    """KFτ, from KFσ.

    >>> round(shear_roughness_factor(0.8), 3)
    0.885
    """
    return 0.575 * normal + 0.425
