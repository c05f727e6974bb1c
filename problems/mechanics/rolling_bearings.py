"""Life and static load of radial rolling bearings. Loads and ratings are in N.

Source: ISO 281 and ISO 76, as the catalogs of SKF (2018), NTN and NSK give them. The factor aISO,
for lubrication and dirt, is left out.
"""

from __future__ import annotations

from solvers.expressions.algebra import Value, interpolate, log, maximum

BALL_EXPONENT, ROLLER_EXPONENT = 3.0, 10 / 3

_RELATIVE_THRUST = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
_Y = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)


def thrust_factor(axial: Value, static_rating: Value, f0: Value) -> Value:
    """Y of a deep-groove ball bearing with normal clearance, from f0 Fa / C0.

    The table runs from 0.172 to 6.89, and its end values hold beyond.

    >>> round(thrust_factor(axial=1800.0, static_rating=17800.0, f0=14.0), 2)
    1.44
    """
    return interpolate(f0 * axial / static_rating, _RELATIVE_THRUST, _Y)


def equivalent_load(radial: Value, axial: Value, y: Value) -> Value:
    """P [N] of a deep-groove ball bearing: the larger of Fr and 0.56 Fr + Y Fa.

    The standard changes from one to the other at Fa / Fr = e, where they differ by under 1 %.
    The larger is never below its value, and never falls as a load rises.

    >>> round(equivalent_load(radial=3200.0, axial=1800.0, y=1.44))
    4384
    """
    return maximum(radial, 0.56 * radial + y * axial)


def static_load(radial: Value, axial: Value) -> Value:
    """P0 [N] of a deep-groove ball bearing: the larger of Fr and 0.6 Fr + 0.5 Fa.

    >>> static_load(radial=1000.0, axial=2000.0)
    1600.0
    """
    return maximum(radial, 0.6 * radial + 0.5 * axial)


def rating_life(rating: Value, load: Value, exponent: Value) -> Value:
    """L10 = (C / P)^p, in millions of turns, which 90 % of bearings reach. For P up to C / 2.

    >>> round(rating_life(rating=29100.0, load=3200.0, exponent=BALL_EXPONENT))
    752
    """
    return (rating / load) ** exponent


def running_hours(million_turns: Value, speed: Value) -> Value:
    """The time [h] that they take at a `speed` [rpm].

    >>> round(running_hours(million_turns=752.0, speed=650.0))
    19282
    """
    return million_turns * 1e6 / (60 * speed)


def reliability_factor(reliability: Value) -> Value:
    """a1 = 0.05 + 0.95 (ln R / ln 0.9)^(2/3), for R from 0.9 to 0.9995.

    It rounds to each value in ISO 281:2007's table.

    >>> [round(reliability_factor(r), 2) for r in (0.9, 0.95, 0.99)]
    [1.0, 0.64, 0.25]
    """
    return 0.05 + 0.95 * (log(reliability) / log(0.9)) ** (2 / 3)
