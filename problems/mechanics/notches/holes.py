"""Central holes. `share` is the hole's size over the gross width or diameter."""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

from problems.stock.bundled import read_table
from solvers.expressions.algebra import Value, interpolate, maximum, minimum, positive, sqrt


class Concentration(NamedTuple):
    """Peak stress is `kt` x `net` x the nominal stress of the section as it is dimensioned.

    `kt` is on the net section, and is what notch sensitivity acts on. `net` is the net nominal
    stress over the gross, which is 1 unless a hole is taken out.
    """

    kt: Value
    net: Value = 1.0


PLATE_RANGE = 0.55
# load: the largest share and the largest bore / diameter that its table or fit covers.
ROUND_RANGE = {"axial": (0.45, 0.9), "bending": (0.3, 0.9), "torsion": (0.4, 0.8)}


@cache
def _table(shape: str) -> tuple[list[float], list[float]]:
    """Kt against share, from Kirsch's 3 for a vanishing hole."""
    rows = [row for row in read_table("kt_holes") if row["shape"] == shape]
    shares = [float(row["hole_over_width"]) for row in rows]
    return [0.0, *shares], [3.0, *(float(row["kt"]) for row in rows)]


def plate_hole(load: str, share: Value, sharpness: Value = 1.0) -> Concentration:
    """A hole in a flat bar. `sharpness` is an ellipse's axis across the load over that along it.

    Inglis's 1 + 2 x sharpness in tension, corrected for width as a circle is.

    >>> plate_hole("axial", share=0.0), plate_hole("axial", share=0.5).net
    (Concentration(kt=3.0, net=1.0), 2.0)
    """
    ligament = positive(1 - share)
    if load == "shear":  # the ligaments also bend, hence the square
        return Concentration((1 + sharpness) ** 2 / sharpness, 1 / ligament**2)
    bluntness = maximum(1 - sharpness, 0.0)
    if load == "bending":  # the plate's edge governs until the hole's overtakes it
        cube = share**2 * share
        kt = maximum(1 + bluntness * cube, share * (1 + sharpness + bluntness))
        return Concentration(kt, 1 / (ligament * (1 + share + share**2)))
    circle = interpolate(share, *_table("plate"))
    # As the ligaments thin, any hole tends to a circle's Kt of 2.
    blunt = 1 + (circle - 1) * (sharpness + bluntness * share)
    return Concentration(maximum(blunt, (1 + 2 * sharpness) * circle / 3), 1 / ligament)


def round_hole(load: str, share: Value, bore_ratio: Value | None) -> Concentration:
    """A hole across a round bar, or across a tube if it has a `bore_ratio`.

    In torsion Kt is the peak normal stress over the nominal shear, which is safe for any theory.

    >>> [round_hole(load, 0.0, None).kt for load in ("axial", "torsion")]  # Kirsch's
    [3.0, 4.0]
    """
    widest, thinnest = ROUND_RANGE[load]
    k = 0.0
    if bore_ratio is not None:
        # A hole in a thinner shell acts as a larger one: what counts is hole / sqrt(D x wall).
        k = minimum(bore_ratio, thinnest)
        share = share * sqrt((1 - k) / positive(1 - bore_ratio))
    x = minimum(share, widest)

    # The section less a slot as wide as the hole, then the loss of what ligament remains.
    if load == "axial":
        slot = 4 / math.pi / (1 + k)
    else:
        solid = (16 if load == "bending" else 8) / (3 * math.pi)
        slot = solid * (1 + k + k**2) / ((1 + k) * (1 + k**2))
    remaining = 1 - slot * x
    net = ((1 - x) / positive(1 - share)) ** (3 if load == "torsion" else 2) / remaining
    if load == "bending" and bore_ratio is None:
        return Concentration(interpolate(x, *_table("round")), net)
    return Concentration(_gross_kt(load, x, k) * remaining, net)


def _gross_kt(load: str, x: Value, k: Value) -> Value:
    """Pilkey's fits to Peterson's charts, for hole / diameter `x` and bore / diameter `k`."""
    if load == "axial":
        first = 0.427 + k * (-6.770 + k * (22.698 - 16.670 * k))
        second = 11.357 + k * (15.665 + k * (-60.929 + 41.501 * k))
        return 3 + x * (first + x * second)
    if load == "bending":
        first = -6.250 + k * (-0.585 + 3.115 * k)
        second = 41.000 + k * (-1.071 - 6.746 * k)
        third = -45.000 + k * (1.389 + 13.889 * k)
        return 3 + x * (first + x * (second + x * third))
    first = -6.055 + k * (3.184 - 3.461 * k)
    second = 32.764 + k * (-30.121 + 39.887 * k)
    third = -38.330 + 51.542 * sqrt(k) - 27.483 * k
    return 4 + x * (first + x * (second + x * third))
