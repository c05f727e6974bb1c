"""The ASME code for transmission shafting (B17c-1927). In N, mm and MPa.

Source: Khurmi and Gupta, Machine Design, chapter 14.
"""

from __future__ import annotations

import math

from solvers.expressions.algebra import ABSENT, Value, hypot, maximum, minimum

SOURCE = "ASME shaft code"

SERVICES = {
    # (rotating, service): the tops of the code's ranges for Cb and Ct
    (False, "gradual"): (1.0, 1.0),
    (False, "sudden"): (2.0, 2.0),
    (True, "gradual"): (1.5, 1.0),
    (True, "minor-shock"): (2.0, 1.5),
    (True, "heavy-shock"): (3.0, 3.0),
}
END_FIXITY = {"pinned-pinned": 1.0, "fixed-pinned": 1.6, "fixed-fixed": 2.25, "fixed-free": 0.25}
LONG_COLUMN = 115.0


def allowed_shear(yield_strength: Value, ultimate: Value, keyway: bool) -> Value:
    """The lesser of 0.30 Sy and 0.18 Sut, less a quarter at a keyway. For steel.

    >>> round(allowed_shear(400.0, 600.0, False)), round(allowed_shear(400.0, 600.0, True))
    (108, 81)
    """
    return minimum(0.30 * yield_strength, 0.18 * ultimate) * (0.75 if keyway else 1)


def commercial_shear(keyway: bool) -> float:
    """The shear stress allowed in commercial steel, whose strength is not specified.

    >>> commercial_shear(keyway=False), commercial_shear(keyway=True)
    (55.0, 40.0)
    """
    return 40.0 if keyway else 55.0


def column_softness(modulus: Value, yield_strength: Value, ends: str) -> Value:
    """Sy / (n π^2 E), with n from END_FIXITY: a long column's factor over its slenderness squared.

    >>> round(column_softness(200e3, 400.0, "pinned-pinned") * math.pi**2, 6)
    0.002
    """
    return yield_strength / (math.pi**2 * END_FIXITY[ends] * modulus)


def column_factor(slenderness: Value, softness: Value) -> Value:
    """α, which multiplies a thrust: 1 / (1 - 0.0044 L / r) if short, `softness` (L / r)^2 if long.

    The code changes formula at L / r = 115, where α would jump. The larger of the two is taken.

    >>> [round(column_factor(slenderness, 2e-4), 2) for slenderness in (50.0, 200.0)]
    [1.28, 8.0]
    """
    short = 1 / (1 - 0.0044 * minimum(slenderness, LONG_COLUMN))
    return maximum(short, softness * slenderness**2)


def equivalent_torque(
    moment: Value, torque: Value, bending: Value, torsion: Value, thrust: Value = ABSENT
) -> Value:
    """Te = sqrt((Cb M + α F Z / A)^2 + (Ct T)^2) of a round shaft, whose shear is Te r / J.

    `bending` and `torsion` are Cb and Ct. `thrust` is α F Z / A [N mm], where Z / A is
    d (1 + k^2) / 8 for a bore of k diameters.

    >>> equivalent_torque(moment=200.0, torque=400.0, bending=1.5, torsion=1.0)
    500.0
    """
    return hypot(moment * bending + thrust, torque * torsion)
