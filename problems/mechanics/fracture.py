"""Linear elastic fracture. Source: Shigley's Mechanical Engineering Design, chapter 5."""

from __future__ import annotations

import math

from solvers.expressions.algebra import Value, sqrt


def intensity_per_stress(half_length: Value, geometry_factor: Value) -> Value:
    """KI / σ = Y sqrt(π a) [m^0.5], of a crack that the stress σ opens (eq. 5-37).

    `half_length` [mm] is half a centre crack's length, or an edge crack's depth. It holds while
    the yielded zone at the tip is small beside the crack and the metal that is left.

    >>> round(100.0 * intensity_per_stress(10.0, 1.0), 1)  # MPa m^0.5, at 100 MPa
    17.7
    """
    return geometry_factor * sqrt(math.pi * half_length / 1000)
