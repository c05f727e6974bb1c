"""Closed cylinders and spheres under pressure from inside, thick or thin. In mm and MPa.

Lamé's elastic solution, away from ends and openings. Every stress is greatest at the bore.
Source: Shigley, chapter 3 (cylinders); Roark's Formulas for Stress and Strain, table 13.5.
"""

from __future__ import annotations

import math

from solvers.expressions.algebra import Value, sqrt


def cylinder_axial_stress(pressure: Value, bore: Value, wall: Value) -> Value:
    """σ = p ri² / (ro² − ri²), from the pressure on the closed ends.

    >>> cylinder_axial_stress(30.0, bore=100.0, wall=50.0)
    10.0
    """
    return pressure * bore**2 / (4 * wall * (bore + wall))


def cylinder_hoop_stress(pressure: Value, bore: Value, wall: Value) -> Value:
    """σ = p (ro² + ri²) / (ro² − ri²), at the bore.

    >>> round(cylinder_hoop_stress(30.0, bore=100.0, wall=50.0), 9)
    50.0
    """
    return pressure * (1 + bore**2 / (2 * wall * (bore + wall)))


def sphere_hoop_stress(pressure: Value, bore: Value, wall: Value) -> Value:
    """σ = p (ro³ + 2 ri³) / (2 (ro³ − ri³)), at the bore and in every direction along the wall.

    >>> round(sphere_hoop_stress(28.0, bore=100.0, wall=50.0), 9)
    20.0
    """
    return pressure * (1 + math.pi * bore**3 / (2 * sphere_wall_volume(bore, wall))) / 2


def sphere_wall_volume(bore: Value, wall: Value) -> Value:
    """V = 4π (ro³ − ri³) / 3 [mm^3], multiplied out so that a thin wall loses no digits.

    >>> round(sphere_wall_volume(bore=100.0, wall=50.0))
    3665191
    """
    return math.pi * wall * (bore**2 + 2 * bore * wall + 4 * wall**2 / 3)


class BoreStress:
    """The principal stresses at a bore: `hoop` >= `axial` >= 0, and the `pressure` across it."""

    def __init__(self, hoop: Value, axial: Value, pressure: Value) -> None:
        self.hoop, self.axial = hoop, axial
        self.trace = hoop + axial - pressure
        self.tension, self.compression = self.extremes = hoop, pressure
        self.greatest_shear = (hoop + pressure) / 2
        squares = (hoop - axial) ** 2 + (axial + pressure) ** 2 + (hoop + pressure) ** 2
        self.mises = sqrt(squares / 2)
