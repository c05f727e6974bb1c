"""Stress-life fatigue: the endurance limit, the S-N line and the criteria for a mean stress.

Stresses are in MPa and sizes in mm. Source: Shigley's Mechanical Engineering Design, chapter 6.
"""

from __future__ import annotations

import math

from problems.mechanics.stress import combined
from solvers.expressions.algebra import ABSENT, Value, holds, log, maximum, minimum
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


def specimen_endurance_limit(ultimate: Value, ratio: float) -> Value:
    """Se' of a polished specimen: one of ENDURANCE_RATIOS x Sut, level from 700 MPa (eq. 6-8).

    >>> specimen_endurance_limit(600.0, 0.5), specimen_endurance_limit(1600.0, 0.5)
    (300.0, 700.0)
    """
    return minimum(ratio * ultimate, 700.0)


def surface_factor(ultimate: Value, finish: str, edition: int) -> Value:
    """ka = a Sut^b for one of SURFACES, in the 10th or 11th edition, and at most 1 (eq. 6-19).

    >>> round(surface_factor(520.0, "machined", edition=10), 2)
    0.86
    """
    a, b = SURFACES[finish][edition]
    return minimum(1.0, a * ultimate**b)


def size_factor(diameter: Value) -> Value:
    """kb for a rotating round bar, fitted from 7.62 to 254 mm (eq. 6-20).

    The two fits cross at 51 mm and the first passes 1 near 7.62 mm, so the least applies.

    >>> round(size_factor(32.0), 2), size_factor(5.0)
    (0.86, 1.0)
    """
    value = minimum(1.0, 1.24 * diameter**-0.107, 1.51 * diameter**-0.157)
    return named(value, "kb", "", "size factor", SOURCE)


def reliability_factor(reliability: float) -> float:
    """ke = 1 - 0.08 z, for endurance limits that scatter by 8 % (Table 6-5).

    >>> round(reliability_factor(0.99), 3)  # z = 2.326
    0.814
    """
    from statistics import NormalDist

    return 1 - 0.08 * NormalDist().inv_cdf(reliability)


def temperature_factor(celsius: Value) -> Value:
    """kd for steel from 21 to 538 degC (eq. 6-27), taking no credit for its rise above 1.

    >>> temperature_factor(20.0), round(temperature_factor(400.0), 2)
    (1.0, 0.9)
    """
    t = maximum(celsius, 100.0) * 1.8 + 32
    return minimum(1.0, 0.975 + 0.432e-3 * t - 0.115e-5 * t**2 + 0.104e-8 * t**3 - 0.595e-12 * t**4)


def thousand_cycle_strength(ultimate: Value) -> Value:
    """f Sut, with f fitted from 500 to 1400 MPa and 0.9 below (11th edition).

    >>> round(thousand_cycle_strength(400.0)), round(thousand_cycle_strength(1000.0))
    (360, 800)
    """
    fitted = minimum(ultimate, 1400.0)
    fraction = 0.9 if holds(ultimate < 500) else 1.06 - 4.1e-4 * fitted + 1.5e-7 * fitted**2
    return named(fraction * ultimate, "S_1000", "MPa", "fatigue strength at 1000 cycles", SOURCE)


def place_on_sn_line(cycles: Value) -> Value:
    """A life on the logarithmic axis: 0 at a thousand cycles, and 1 at a million.

    >>> round(place_on_sn_line(1e5), 3)
    0.667
    """
    return log(cycles / 1000) / math.log(1000)


def finite_life_strength(short_life: Value, limit: Value, place: Value) -> Value:
    """Sf on the straight line, on log axes, from f Sut (`short_life`) to Se (`limit`); eq. 6-13.

    `place` is from 0 to 1. The line never rises with the life.

    >>> round(finite_life_strength(800.0, 200.0, place=0.5))
    400
    """
    return maximum(short_life, limit) ** (1 - place) * limit**place


def scaled_mean(mean: Value, strength: Value, limit: Value, weight: Value = 1.0) -> Value:
    """σm Se / S: a mean stress, not compressive, on the scale of the endurance `limit`.

    S is the static `strength` that the criterion names. `weight` is the safety factor on the
    mean over that on the amplitude.

    >>> round(scaled_mean(150.0, strength=600.0, limit=200.0))
    50
    """
    return ABSENT if mean is ABSENT else mean * (weight / strength) * limit


def goodman_line(amplitude: Value, mean: Value) -> Value:
    """Se / n from σa / Se + σm / Sut = 1 / n (eq. 6-46). With Sy it is Soderberg's (eq. 6-45).

    Here and in the next two, `mean` is the `scaled_mean`, and the result is the fully reversed
    stress that has the same safety factor n along the load line.

    >>> round(200.0 / goodman_line(50.0, scaled_mean(150.0, strength=600.0, limit=200.0)), 3)
    2.0
    """
    return amplitude + mean


def gerber_parabola(amplitude: Value, mean: Value) -> Value:
    """Se / n from n σa / Se + (n σm / Sut)^2 = 1 (eq. 6-47).

    >>> gerber_parabola(60.0, 40.0)  # 60 / 80 + (40 / 80)^2 = 1
    80.0
    """
    return amplitude / 2 + combined(amplitude / 2, mean, 1)


def asme_ellipse(amplitude: Value, mean: Value) -> Value:
    """Se / n from (n σa / Se)^2 + (n σm / Sy)^2 = 1 (eq. 6-48).

    >>> asme_ellipse(30.0, 40.0)
    50.0
    """
    return combined(amplitude, mean, 1)


def equivalent_steady_stress(
    mean: Value, amplitude: Value, harm: Value, weight: Value = 1.0
) -> Value:
    """σm + σa S / Se: Goodman's or Soderberg's line as one steady stress, normal or shear.

    `harm` is S / Se for that kind of stress, and `weight` is as in `scaled_mean`.
    Source: Khurmi and Gupta, Machine Design, chapter 6.

    >>> equivalent_steady_stress(150.0, 50.0, harm=600 / 200)
    300.0
    """
    return mean * weight + amplitude * harm
