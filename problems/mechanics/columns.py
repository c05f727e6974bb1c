"""Straight columns under a central load. Forces are in N, lengths in mm and stresses in MPa.

Source, unless another is named: Shigley's Mechanical Engineering Design, chapter 4.
"""

from __future__ import annotations

import math

from solvers.expressions.algebra import Value, maximum, minimum, positive, sqrt

LENGTH_FACTORS = {"pinned-pinned": 1.0, "fixed-free": 2.0, "fixed-pinned": 0.8, "fixed-fixed": 0.65}
"""Effective over true length, by how the ends are held: the design values of AISC 360."""


def euler_load(modulus: Value, second_moment: Value, length: Value) -> Value:
    """Pe = π^2 E I / L^2, the elastic buckling load of a pinned strut (eq. 4-42).

    For other ends `length` is the effective one. Past half the squash load, see `critical_load`.

    >>> round(euler_load(modulus=200e3, second_moment=5000.0, length=1000.0))  # 1000 π^2
    9870
    """
    return math.pi**2 * modulus * second_moment / length**2


def critical_load(euler: Value, squash: Value) -> Value:
    """Euler's load up to half the squash load Py = A Sy, then Johnson's parabola (eq. 4-46).

    Johnson's Pcr / A = Sy - (Sy L / (2 π k))^2 / E is, in loads, Pcr = Py (1 - Py / (4 Pe)).
    The parabola is tangent to Euler's curve at that half and lies below it beyond.

    >>> [critical_load(euler, squash=100.0) for euler in (30.0, 50.0, 100.0)]
    [30.0, 50.0, 75.0]
    """
    return minimum(euler, squash * (1 - squash / (4 * maximum(euler, squash / 2))))


def torsional_load(torsion: Value, warping: Value, polar: Value) -> Value:
    """Pt = (G J + π^2 E Cw / L^2) / r0^2, at which an open section buckles by twisting alone.

    `torsion` and `warping` are those two terms [N mm^2], and `polar` is r0^2 about the shear
    centre. Source: Timoshenko and Gere, Theory of Elastic Stability, ch. 5.

    >>> torsional_load(torsion=8e7, warping=2e7, polar=2500.0)
    40000.0
    """
    return (torsion + warping) / polar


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

    Source: Timoshenko and Gere, Theory of Elastic Stability, ch. 1.

    >>> round(amplification(0.25), 2)  # sec 45 deg
    1.41
    """
    return (1 + 0.2337 * share + 0.0396 * share**2) / positive(1 - share)
