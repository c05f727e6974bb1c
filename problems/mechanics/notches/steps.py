"""The charts for shoulders and grooves, on the net section's nominal stress."""

from __future__ import annotations

from functools import cache

from problems.mechanics.notches.chart import Chart
from problems.stock.bundled import read_table

# Flat bars stepped or notched on both edges. With h the depth of one step, Kt is a cubic in 2h/D
# whose coefficients are each a + b sqrt(h/r) + c h/r. One set holds for h/r from 0.1 to 2, and the
# other from there to the number given. Source: Pilkey, Peterson's Stress Concentration Factors.
# fmt: off
_FLAT_FITS = {
    ("shoulder", "axial"): (
        [(1.006, 1.008, -0.044), (-0.115, -0.584, 0.315),
         (0.245, -1.006, -0.257), (-0.135, 0.582, -0.017)],
        [(1.020, 1.009, -0.048), (-0.065, -0.165, -0.007),
         (-3.459, 1.266, -0.016), (3.505, -2.109, 0.069)],
        20,
    ),
    ("shoulder", "bending"): (
        [(1.006, 0.967, 0.013), (-0.270, -2.372, 0.708),
         (0.662, 1.157, -0.908), (-0.405, 0.249, -0.200)],
        [(1.058, 1.002, -0.038), (-3.652, 1.639, -0.436),
         (6.170, -5.687, 1.175), (-2.558, 3.046, -0.701)],
        20,
    ),
    ("groove", "axial"): (
        [(0.955, 2.169, -0.081), (-1.557, -4.046, 1.032),
         (4.013, 0.424, -0.748), (-2.461, 1.538, -0.236)],
        [(1.037, 1.991, 0.002), (-1.886, -2.181, -0.048),
         (0.649, 1.086, 0.142), (1.218, -0.922, -0.086)],
        50,
    ),
    ("groove", "bending"): (
        [(1.024, 2.092, -0.051), (-0.630, -7.194, 1.288),
         (2.117, 8.574, -2.160), (-1.420, -3.494, 0.932)],
        [(1.113, 1.957, 0.0), (-2.579, -4.017, -0.013),
         (4.100, 3.922, 0.083), (-1.528, -1.893, -0.066)],
        50,
    ),
}
# fmt: on
_FLAT_RATIOS = (1.02, 1.05, 1.1, 1.15, 1.25, 1.5, 2.0)
_FLAT_RADII = (0.02, 0.03, 0.04, 0.06, 0.08, 0.1, 0.125, 0.16, 0.2, 0.25, 0.3, 0.5)


@cache
def round_chart(kind: str, load: str) -> Chart:
    """The chart of a round bar's "shoulder" or "groove". Its table names the source.

    >>> round(round_chart("shoulder", "axial").kt(ratio=2.0, radius=0.2), 2)
    1.64
    """
    rows = [row for row in read_table("kt_round") if (row["notch"], row["load"]) == (kind, load)]
    cells = {(float(row["D_over_d"]), float(row["r_over_d"])): float(row["kt"]) for row in rows}
    return Chart(cells)


@cache
def flat_chart(kind: str, load: str) -> Chart:
    """The fit, tabulated: its polynomials jump where they meet and turn over beyond their range.

    >>> round(flat_chart("shoulder", "axial").kt(ratio=2.0, radius=0.5), 2)  # h / r = 1
    1.58
    """
    blunt, sharp, sharpest = _FLAT_FITS[kind, load]
    cells = {}
    for radius in _FLAT_RADII:
        kt = 1.0
        for ratio in _FLAT_RATIOS:
            depth = round((ratio - 1) / (2 * radius), 9)
            if 0.1 <= depth <= sharpest:
                fitted = sum(
                    (a + b * depth**0.5 + c * depth) * (1 - 1 / ratio) ** power
                    for power, (a, b, c) in enumerate(blunt if depth <= 2 else sharp)
                )
                cells[ratio, radius] = kt = max(kt, fitted)  # a deeper step is never milder
    return Chart(cells)
