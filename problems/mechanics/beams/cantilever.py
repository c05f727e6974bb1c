"""A uniform cantilever with a force and a couple at its tip. In N, mm and MPa.

Deflections and slopes are small, and are given times E I. `give` is E I / (κ G A) [mm^2], for
shear. Source: Shigley, Table A-9, and chapter 4 for shear and strain energy.
"""

from __future__ import annotations

from solvers.expressions.algebra import Value, minimum, sqrt


def tip_deflection(force: Value, couple: Value, length: Value, give: Value) -> Value:
    """E I δ = F (L^3 / 3 + give L) + M L^2 / 2.

    >>> tip_deflection(force=1.0, couple=2.0, length=3.0, give=0.0)
    18.0
    """
    return force * (length**3 / 3 + give * length) + couple * (length**2 / 2)


def tip_slope(force: Value, couple: Value, length: Value) -> Value:
    """E I θ = F L^2 / 2 + M L.

    >>> tip_slope(force=1.0, couple=2.0, length=3.0)
    10.5
    """
    return force * (length**2 / 2) + couple * length


def slope_at_turn(force: Value, turn: Value) -> Value:
    """E I θ = F a^2 / 2, where an opposing couple brings the moment to zero: `turn` from the wall.

    >>> slope_at_turn(force=1.0, turn=3.0)
    4.5
    """
    return force * turn**2 / 2


def crest_place(turn: Value, length: Value, give: Value) -> Value:
    """Where an arm that bends back at `turn` is farthest out: at zero slope, or else at its tip.

    >>> crest_place(turn=3.0, length=10.0, give=0.0)
    6.0
    """
    return minimum(turn + sqrt(turn**2 + 2 * give), length)


def deflection_at(x: Value, force: Value, turn: Value, give: Value) -> Value:
    """E I δ = F x (give + a x / 2 - x^2 / 6), at x from the wall. `turn` is a, the wall's M / F.

    >>> deflection_at(3.0, force=1.0, turn=3.0, give=0.0)  # with no couple, F L^3 / 3
    9.0
    """
    return force * x * (give + x * (turn / 2 - x / 6))


def energy_per_length(
    root: Value, tip: Value, axial: Value, second_moment: Value, area: Value
) -> Value:
    """The mean of M^2 / I + N^2 / A, for a moment that runs straight from `root` to `tip`.

    Times L / E it is twice the strain energy: the force times its travel along its own line.

    >>> energy_per_length(root=3.0, tip=0.0, axial=2.0, second_moment=1.0, area=4.0)
    4.0
    """
    return (root**2 + root * tip + tip**2) / (3 * second_moment) + axial**2 / area
