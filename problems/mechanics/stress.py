"""States of stress [MPa], as the failure theories ask for them. Tension is positive."""

from __future__ import annotations

import math
from typing import Protocol

import numpy as np

from solvers.expressions.algebra import ABSENT, Value, maximum, minimum, sqrt
from solvers.expressions.tracing import Traced, applied, explained, named


class Stress(Protocol):
    """All three principal stresses count, the zero one of a plane state included."""

    @property
    def mises(self) -> Value: ...

    @property
    def trace(self) -> Value:
        """s1 + s2 + s3."""

    @property
    def greatest_shear(self) -> Value:
        """(s1 - s3) / 2."""

    @property
    def tension(self) -> Value:
        """s1, or zero if nothing is in tension."""

    @property
    def compression(self) -> Value:
        """-s3, or zero if nothing is in compression."""

    @property
    def extremes(self) -> tuple[Value, Value]:
        """s1 and -s3, whatever their signs."""


def combined(normal: Value, shear: Value, weight: float) -> Value:
    """sqrt(normal^2 + weight shear^2), with an absent term left out.

    A weight of 3 gives von Mises's stress, and one of 4 Tresca's.

    >>> combined(60.0, 40.0, weight=4)
    100.0
    """
    if shear is ABSENT:
        return abs(normal)
    if normal is ABSENT:
        return weight**0.5 * abs(shear)
    return sqrt(normal**2 + weight * shear**2)


class FibreStress:
    """One normal stress and one shear stress, as at any point of a slender member."""

    __slots__ = ("normal", "shear")

    def __init__(self, normal: Value, shear: Value) -> None:
        self.normal, self.shear = normal, shear

    @property
    def mises(self) -> Value:
        return combined(self.normal, self.shear, 3)

    @property
    def trace(self) -> Value:
        return self.normal

    @property
    def greatest_shear(self) -> Value:
        return named(combined(self.normal / 2, self.shear, 1), "τ_max", "MPa", "Mohr's radius")

    @property
    def tension(self) -> Value:
        return named(self._principal(self.normal), "σ_t", "MPa", "largest principal tension")

    @property
    def compression(self) -> Value:
        return named(self._principal(-self.normal), "σ_c", "MPa", "largest principal compression")

    @property
    def extremes(self) -> tuple[Value, Value]:
        return self.tension, self.compression

    def _principal(self, normal: Value) -> Value:
        return maximum(normal, 0.0) if self.shear is ABSENT else normal / 2 + self.greatest_shear


class BiaxialStress:
    """Two normal stresses at right angles, with no shear."""

    def __init__(self, first: Value, second: Value) -> None:
        self.trace = first + second
        self.mises = sqrt((first**2 + second**2 + (first - second) ** 2) / 2)
        self.tension = maximum(first, second, 0.0)
        self.compression = maximum(-first, -second, 0.0)
        self.extremes = self.tension, self.compression
        self.greatest_shear = (self.tension + self.compression) / 2


class PointStress:
    """Any state, from its six components. For floats and arrays."""

    def __init__(self, x: Value, y: Value, z: Value, xy: Value, yz: Value, zx: Value) -> None:
        self.trace = x + y + z
        normals = ((x - y) ** 2 + (y - z) ** 2 + (z - x) ** 2) / 2
        self.mises = sqrt(normals + 3 * (xy**2 + yz**2 + zx**2))
        cells = np.stack(np.broadcast_arrays(*map(_plain, (x, xy, zx, xy, y, yz, zx, yz, z))), -1)
        rising = np.linalg.eigvalsh(cells.reshape(*cells.shape[:-1], 3, 3))
        values = rising.T[::-1] if rising.ndim > 1 else rising[::-1].tolist()
        if isinstance(self.mises, Traced):
            values = map(explained, values, self._by_hand(x, y, z, xy, yz, zx))
        self.principals = tuple(
            named(value, f"σ{order}", "MPa", "principal stress", "eigenvalue of the stress tensor")
            for order, value in enumerate(values, 1)
        )
        largest, _, smallest = self.principals
        self.extremes = largest, -smallest
        self.greatest_shear = named((largest - smallest) / 2, "τ_max", "MPa", "greatest shear")
        self.tension, self.compression = maximum(largest, 0.0), maximum(-smallest, 0.0)

    def _by_hand(
        self, x: Value, y: Value, z: Value, xy: Value, yz: Value, zx: Value
    ) -> list[Value]:
        """The principal stresses in closed form, largest first, for the calculation sheet."""
        if xy is yz is zx is ABSENT:
            return sorted((x, y, z), reverse=True)
        for a, b, shear, third, others in (
            (x, y, xy, z, (yz, zx)),
            (y, z, yz, x, (zx, xy)),
            (z, x, zx, y, (xy, yz)),
        ):
            if not any(others):
                centre = named((a + b) / 2, "σ_C", "MPa", "centre of Mohr's circle")
                radius = named(combined((a - b) / 2, shear, 1), "R", "MPa", "its radius")
                return sorted((centre + radius, centre - radius, third), reverse=True)
        mean = named(self.trace / 3, "σ_h", "MPa", "hydrostatic stress")
        mises = named(self.mises, "σ_v", "MPa", "von Mises stress")
        a, b, c = x - mean, y - mean, z - mean
        invariant = a * b * c + 2 * xy * yz * zx - a * yz**2 - b * zx**2 - c * xy**2
        invariant = named(invariant, "J3", "MPa^3", "third invariant of the deviator")
        cosine = minimum(maximum(13.5 * invariant / mises**3, -1.0), 1.0)
        lode = named(applied(math.acos, cosine) / 3, "θ", "rad", "Lode's angle")
        turns = (lode, lode - math.tau / 3, lode + math.tau / 3)
        return [mean + 2 * mises * applied(math.cos, turn) / 3 for turn in turns]


def _plain(value: Value) -> Value:
    return float(value) if isinstance(value, float) else value
