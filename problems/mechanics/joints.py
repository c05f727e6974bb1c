"""Pins and parallel keys, with each pressure spread evenly. In N, mm and MPa.

Source: Khurmi and Gupta, Machine Design, chapter 12 (pins); Shigley, chapter 7 (keys).
"""

from __future__ import annotations

from solvers.expressions.algebra import Value


def mean_shear(force: Value, area: Value, planes: Value) -> Value:
    """τ = F / (i A), on each of a pin's shear `planes`.

    >>> mean_shear(12e3, area=100.0, planes=2)
    60.0
    """
    return force / (planes * area)


def bearing_pressure(force: Value, breadth: Value, length: Value) -> Value:
    """p = F / (b l), on the projected area: `breadth` is a pin's diameter or a key's flank.

    >>> bearing_pressure(12e3, breadth=4.0, length=30.0)
    100.0
    """
    return force / (breadth * length)


def stud_lever(eye: Value, gap: Value) -> Value:
    """M / F of a pin in single shear, built into its cheek and loaded along the `eye`.

    >>> stud_lever(eye=20.0, gap=1.0)
    11.0
    """
    return eye / 2 + gap


def clevis_lever(eye: Value, cheek: Value, gap: Value, planes: Value) -> Value:
    """M / F of a pin in two or more shear `planes`; `eye` is the length of all eyes together.

    Each plane's force acts from the middle of its cheek to the middle of its half of an eye.

    >>> clevis_lever(eye=20.0, cheek=10.0, gap=0.0, planes=2)  # (20 / 4 + 10 / 2) / 2
    5.0
    """
    return ((eye / planes + cheek) / 2 + gap) / planes


def stud_bearing_length(cheek: Value, lever: Value) -> Value:
    """The length over which a stud's force would give the greatest pressure in its cheek.

    The moment tilts the pressure, as under a footing: p = F (4 + 6 lever / t) / (d t), with the
    `lever` measured from the face of a cheek t thick.

    >>> stud_bearing_length(cheek=20.0, lever=20.0)
    2.0
    """
    return cheek / (4 + 6 * lever / cheek)


def key_force(torque: Value, shaft_diameter: Value) -> Value:
    """F = 2 T / d, on a single key at the shaft's surface.

    >>> key_force(torque=240e3, shaft_diameter=40.0)
    12000.0
    """
    return 2 * torque / shaft_diameter


def key_shear(force: Value, width: Value, length: Value) -> Value:
    """τ = F / (b l). The load is even along a key of up to about 1.5 shaft diameters.

    >>> key_shear(12e3, width=12.0, length=25.0)
    40.0
    """
    return force / (width * length)
