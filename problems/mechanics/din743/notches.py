"""Notches by DIN 743-2: form factors α, and notch factors β from tests. Units are mm and MPa.

A `load` is "axial", "bending" or "torsion". `diameter` is that at the notch's root.
"""

from __future__ import annotations

import math

from solvers.expressions.algebra import Value, exp, maximum, minimum, sqrt, where

SHARPEST, SHALLOWEST, HIGHEST = 0.03, 0.98, 6.0
"""The form factors hold for r / t from the first, and d / D and α up to the others."""
LARGEST_HOLE = 0.3
"""A cross hole's diameter over the shaft's."""
NARROW = 1.4
"""A ring groove whose width over its depth is less than this is the weaker for it."""
TESTED_AT = {"keyseat": 40.0, "press-fit": 40.0, "spline": 29.0, "ring-groove": 30.0}
TESTED_ULTIMATE, TESTED_YIELD = (400.0, 1200.0), (200.0, 800.0)
SPLINES = {
    # form: the share of a straight spline's rise in torsion, in bending and in torsion
    "straight": (0.45, 1.0),
    "serration": (0.65, 1.0),
    "involute": (0.49, 0.75),
}
_FORMS: dict[str, dict[str, tuple[float, ...]]] = {
    # A, B, C and z of the form factor, and the stress gradient times the radius
    "shoulder": {
        "axial": (0.62, 3.5, 0, 0, 2.3),
        "bending": (0.62, 5.8, 0.2, 3, 2.3),
        "torsion": (3.4, 19, 1, 2, 1.15),
    },
    "groove": {
        "axial": (0.22, 1.37, 0, 0, 2.0),
        "bending": (0.2, 2.75, 0, 0, 2.0),
        "torsion": (0.7, 10.3, 0, 0, 1.0),
    },
}


def form_factor(kind: str, load: str, diameter: Value, depth: Value, radius: Value) -> Value:
    """α of a "shoulder" or a round "groove", whose `depth` is (D - d) / 2.

    >>> round(form_factor("shoulder", "bending", 42.0, 4.0, 5.0), 3)  # Beiblatt 1, 5.2
    1.557
    """
    a, b, c, z, _ = _FORMS[kind][load]
    total = a * radius / depth + 2 * b * radius / diameter * (1 + 2 * radius / diameter) ** 2
    if c:
        total = total + c * (radius / depth) ** z * diameter / (diameter + 2 * depth)
    return 1 + 1 / sqrt(total)


def gradient_supplement(diameter: Value, depth: Value, radius: Value) -> Value:
    """φ, which steepens the gradient of normal stress at a shallow notch. It ends at d / D = 0.67.

    >>> round(gradient_supplement(42.0, 4.0, 5.0), 3), gradient_supplement(20.0, 10.0, 5.0)
    (0.179, 0.0)
    """
    shallow = diameter > 0.67 * (diameter + 2 * depth)
    return where(shallow, 1 / (4 * sqrt(depth / radius) + 2), 0.0)


def stress_gradient(kind: str, load: str, radius: Value, supplement: Value) -> Value:
    """G' [1/mm] at a "shoulder" or a round "groove".

    >>> round(stress_gradient("shoulder", "bending", 5.0, 0.179), 3)
    0.542
    """
    steepness = _FORMS[kind][load][-1]
    return steepness / radius if load == "torsion" else steepness * (1 + supplement) / radius


def hole_form_factor(load: str, diameter: Value, hole: Value) -> Value:
    """α of a cross hole in a solid shaft, on `hole_section`, up to LARGEST_HOLE.

    >>> round(hole_form_factor("bending", 50.0, 4.0), 2)
    2.32
    """
    x = hole / diameter
    if load == "axial":
        return 3 - x
    return 3 + 1.4 * x - 2.8 * sqrt(x) if load == "bending" else 2.023 - 1.125 * sqrt(x)


def hole_gradient(load: str, diameter: Value, hole: Value) -> Value:
    """G' [1/mm] at a cross hole.

    >>> round(hole_gradient("bending", 50.0, 4.0), 2)
    1.19
    """
    own = (1.15 if load == "torsion" else 2.3) / (hole / 2)
    return own if load == "axial" else own + 2 / diameter


def hole_section(load: str, diameter: Value, hole: Value) -> Value:
    """The area [mm^2], or the section modulus [mm^3], that a cross hole leaves.

    >>> round(hole_section("bending", 50.0, 4.0))
    10605
    """
    if load == "axial":
        return math.pi * diameter**2 / 4 - hole * diameter
    return math.pi * diameter**3 / (32 if load == "bending" else 16) - hole * diameter**2 / 6


def support_number(gradient: Value, strength: Value, hard: bool) -> Value:
    """n = α / β, from G' [1/mm] and the part's yield `strength`, which a `hard` surface ignores.

    >>> round(support_number(0.542, 665.0, False), 2)
    1.04
    """
    return 1 + sqrt(gradient) * (10**-0.7 if hard else 10 ** -(0.33 + strength / 712))


def hub_factor(kind: str, load: str, ultimate: Value) -> Value:
    """β of a "keyseat" or a "press-fit" at 40 mm. Below the range tested it keeps its value.

    >>> hub_factor("keyseat", "bending", 1000.0), round(hub_factor("press-fit", "torsion", 1e3), 3)
    (3.0, 1.755)
    """
    strength = maximum(ultimate, TESTED_ULTIMATE[0]) / 1000
    if kind == "keyseat":
        bending = 3.0 * strength**0.38
        return 0.56 * bending + 0.1 if load == "torsion" else bending
    bending = 2.7 * strength**0.43
    return 0.65 * bending if load == "torsion" else bending


def spline_factor(form: str, load: str, ultimate: Value) -> Value:
    """β of one of SPLINES at 29 mm, without its hub. Below the range tested it keeps its value.

    >>> round(spline_factor("straight", "torsion", 1000.0), 3)
    1.522
    """
    rise = exp(4.2e-7 * maximum(ultimate, TESTED_ULTIMATE[0]) ** 2) - 1
    return 1 + SPLINES[form][load == "torsion"] * rise


def structural_radius(strength: Value) -> Value:
    """ρ* [mm] of a steel with this yield `strength`. Below the range tested it keeps its value.

    >>> round(structural_radius(300.0), 3)
    0.107
    """
    return 10 ** -(0.514 + 0.00152 * maximum(strength, TESTED_YIELD[0]))


def ring_groove_factor(load: str, depth: Value, width: Value, radius: Value, grain: Value) -> Value:
    """β of a retaining ring's groove at 30 mm, where `grain` is the `structural_radius`.

    >>> round(ring_groove_factor("bending", 1.75, 2.65, 0.25, 0.107), 2)
    2.74
    """
    q = sqrt(depth / (radius + (grain if load == "torsion" else 2.9 * grain)))
    if load == "torsion":
        factor, most = 1.48 + 0.45 * q, 2.5
    else:
        factor, most = 0.9 * (1.27 + 1.17 * q if load == "axial" else 1.14 + 1.08 * q), 4.0
    narrow = where(width < NARROW * depth, 1.08 * (width / depth) ** -0.2, 1.0)
    return minimum(factor * narrow, most)
