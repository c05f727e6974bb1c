"""Standard parallel keys [mm]: ISO 773 and ANSI B17.1."""

from __future__ import annotations

from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from problems.stock.bundled import read_table
from solvers.expressions.algebra import Value

KeyStandard = Literal["metric", "inch"]


class KeySection(NamedTuple):
    """A standard key [mm]. `flank` is the height that bears; unknown lengths are NaN."""

    width: Value
    height: Value
    flank: Value
    shortest: Value
    longest: Value
    source: str


@cache
def _keys(standard: KeyStandard) -> tuple[list[float], np.ndarray, str]:
    """The edges of the shaft ranges, a row of KeySection's numbers for each, and the source."""
    rows = [row for row in read_table(f"keys_{standard}") if row.get("preferred") != "no"]
    edges = [float(rows[0]["shaft_over_mm"]), *(float(row["shaft_up_to_mm"]) for row in rows)]
    sections = []
    for row in rows:
        height = float(row["height_mm"])
        sunk = float(row.get("shaft_depth_t1_mm", height / 2))
        lengths = (float(row.get(f"length_{end}_mm") or "nan") for end in ("min", "max"))
        sections.append((float(row["width_mm"]), height, round(height - sunk, 9), *lengths))
    return edges, np.array(sections), rows[0]["source"]


def key_range(standard: KeyStandard) -> tuple[float, float]:
    """The shaft diameters [mm] that a standard covers: over the first, up to the second."""
    edges = _keys(standard)[0]
    return edges[0], edges[-1]


def key_steps(standard: KeyStandard) -> list[float]:
    """The shaft diameters [mm] above which the key's section changes."""
    return _keys(standard)[0][1:-1]


def standard_key(standard: KeyStandard, shaft_diameter: Value) -> KeySection:
    """The key for a shaft [mm], a float or an array. Outside `key_range` it is the nearest one.

    >>> standard_key("metric", 50.0)[:3]
    (14.0, 9.0, 3.5)
    """
    edges, sections, source = _keys(standard)
    # A diameter on an edge belongs below it, even after the rounding of a unit conversion.
    found = sections[np.searchsorted(edges[1:-1], shaft_diameter * (1 - 1e-9))]
    width, height, flank, shortest, longest = (
        found.tolist() if found.ndim == 1 else np.moveaxis(found, -1, 0)
    )
    return KeySection(width, height, flank, shortest, longest, source)
