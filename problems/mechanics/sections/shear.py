"""Shear coefficients κ: the share of a section's area that resists shear deflection.

Source: Cowper, The shear coefficient in Timoshenko's beam theory, J. Appl. Mech. 33 (1966).
"""

from __future__ import annotations

from solvers.expressions.algebra import Value

COWPER = "Cowper, 1966"


def rectangle_shear_factor(poisson: Value) -> Value:
    """κ of a solid rectangle, whatever its proportions.

    >>> round(rectangle_shear_factor(0.3), 3)
    0.85
    """
    return 10 * (1 + poisson) / (12 + 11 * poisson)


def tube_shear_factor(poisson: Value, bore_ratio: Value = 0.0) -> Value:
    """For bore / diameter from 0, a solid bar, to 1.

    >>> round(tube_shear_factor(0.3), 3), round(tube_shear_factor(0.3, 1.0), 3)
    (0.886, 0.531)
    """
    hollow = (bore_ratio / (1 + bore_ratio**2)) ** 2
    return 6 * (1 + poisson) / (7 + 6 * poisson + (20 + 12 * poisson) * hollow)


def ellipse_shear_factor(poisson: Value, across: Value) -> Value:
    """`across` is the axis square to the shear force over the axis along it.

    >>> round(ellipse_shear_factor(0.3, 1.0), 3)
    0.886
    """
    k = across**2
    stiffness = 40 + 37 * poisson + (16 + 10 * poisson) * k + poisson * k**2
    return 12 * (1 + poisson) * (3 + k) / stiffness
