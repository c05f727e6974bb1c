"""A weight that falls on an elastic part. Source: Shigley, chapter 4."""

from __future__ import annotations

from solvers.expressions.algebra import Value, sqrt

SUDDEN_LOAD = 2.0
"""The impact factor of a load that is applied all at once, with no fall."""


def falling_load_factor(drop: Value, static_deflection: Value) -> Value:
    """1 + sqrt(1 + 2 h / δ): the peak force over the weight, after a fall of `drop` [mm].

    At rest the weight deflects the part by `static_deflection` [mm], above zero. No energy is
    lost, the supports are rigid, and the part's own mass is small beside the weight's.

    >>> falling_load_factor(12.0, 1.0), falling_load_factor(0.0, 1.0)
    (6.0, 2.0)
    """
    return 1 + sqrt(1 + 2 * drop / static_deflection)
