"""A collar on a shaft, pressed evenly over one face. In N, mm and MPa.

`ring` is how far it stands out from the shaft. Source: Khurmi and Gupta, Machine Design,
chapter 4 (crushing and shear); statics (bending).
"""

from __future__ import annotations

import math

from solvers.expressions.algebra import Value


def ring_area(shaft: Value, ring: Value) -> Value:
    """A = π (D² − d²) / 4 [mm^2], the face that bears.

    >>> round(ring_area(shaft=60.0, ring=20.0))
    5027
    """
    return math.pi * ring * (shaft + ring)


def root_area(shaft: Value, thickness: Value) -> Value:
    """A = π d t [mm^2], the cylinder on which it would shear off.

    >>> round(root_area(shaft=60.0, thickness=10.0))
    1885
    """
    return math.pi * shaft * thickness


def root_lever(shaft: Value, ring: Value) -> Value:
    """From the root to the centre of pressure of a narrow sector [mm].

    Each sector is taken as a cantilever. The hoop stiffness of a plate is left out, which
    overstates the moment, the more so the wider the ring.

    >>> round(root_lever(shaft=60.0, ring=20.0), 2)
    10.83
    """
    return ring * (3 * shaft + 4 * ring) / (6 * (shaft + ring))
