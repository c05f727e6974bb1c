"""The figures and fits that correct a specimen's endurance limit. In MPa and mm.

Source: Shigley's Mechanical Engineering Design, chapter 6.
"""

from __future__ import annotations

from solvers.expressions.algebra import Value, holds, maximum, minimum
from solvers.expressions.tracing import named

SOURCE = "Shigley, chapter 6"

SURFACES = {
    # finish: (a, b) of ka = a Sut^b, by edition (Table 6-2)
    "machined": {10: (4.51, -0.265), 11: (3.04, -0.217)},
    "ground": {10: (1.58, -0.085), 11: (1.38, -0.067)},
    "hot-rolled": {10: (57.7, -0.718), 11: (38.6, -0.650)},
    "forged": {10: (272.0, -0.995), 11: (54.9, -0.758)},
    "polished": {10: (1.0, 0.0), 11: (1.0, 0.0)},
}
ENDURANCE_RATIOS = {"steel": 0.5, "cast steel": 0.4, "cast iron": 0.35, "non-ferrous": 0.3}
LARGEST_FITTED_SIZE = 254.0


def size_factor(diameter: Value) -> Value:
    """kb for a rotating round bar, fitted from 7.62 to 254 mm (eq. 6-20).

    The two fits cross at 51 mm and the first passes 1 near 7.62 mm, so the least applies.
    """
    value = minimum(1.0, 1.24 * diameter**-0.107, 1.51 * diameter**-0.157)
    return named(value, "kb", "", "size factor", SOURCE)


def reliability_factor(reliability: float) -> float:
    """ke = 1 - 0.08 z, for endurance limits that scatter by 8 % (Table 6-5)."""
    from statistics import NormalDist

    return 1 - 0.08 * NormalDist().inv_cdf(reliability)


def temperature_factor(celsius: Value) -> Value:
    """kd for steel from 21 to 538 degC (eq. 6-27), taking no credit for its rise above 1."""
    t = maximum(celsius, 100.0) * 1.8 + 32
    return minimum(1.0, 0.975 + 0.432e-3 * t - 0.115e-5 * t**2 + 0.104e-8 * t**3 - 0.595e-12 * t**4)


def thousand_cycle_strength(ultimate: Value) -> Value:
    """f Sut, with f fitted from 500 to 1400 MPa and 0.9 below (11th edition)."""
    fitted = minimum(ultimate, 1400.0)
    fraction = 0.9 if holds(ultimate < 500) else 1.06 - 4.1e-4 * fitted + 1.5e-7 * fitted**2
    return named(fraction * ultimate, "S_1000", "MPa", "fatigue strength at 1000 cycles", SOURCE)
