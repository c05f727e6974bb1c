"""Standard sizes [mm]: series, rolled profiles, parallel keys and Lewis form factors."""

from __future__ import annotations

import csv
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from solvers.expressions.algebra import Value, interpolate
from solvers.expressions.tracing import named

KeyStandard = Literal["metric", "inch"]

INCH = 25.4

# ISO 3; R20, R10 and R5 are every second, fourth and eighth value.
_R40 = """100 106 112 118 125 132 140 150 160 170 180 190 200 212 224 236 250 265 280 300
315 335 355 375 400 425 450 475 500 530 560 600 630 670 710 750 800 850 900 950"""
# ISO 15. From 20 to 110 mm the bores go in steps of 5, with 22, 28 and 32 besides.
_BEARING = """0.6 1 1.5 2 2.5 3 4 5 6 7 8 9 10 12 15 17 20 22 25 28 30 32 35 40 45 50 55 60 65 70 75
80 85 90 95 100 105 110 120 130 140 150 160 170 180 190 200 220 240 260 280 300 320 340 360 380 400
420 440 460 480 500 530 560 600 630 670 710 750 800 850 900 950 1000 1060 1120 1180 1250 1320 1400
1500 1600 1700 1800 1900 2000"""
_PLATE = """0.5 0.6 0.8 1 1.2 1.5 2 2.5 3 4 5 6 8 10 12 15 16 18 20 22 25 30 35 40 45 50 55 60 65 70
75 80 90 100 110 120 130 140 150 160 180 200 220 250 300"""


def read_table(name: str) -> list[dict[str, str]]:
    """The rows of a bundled table."""
    with (Path(__file__).parent / "data" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _preferred(every: int) -> list[float]:
    sizes = (float(f"{n}e{power}") for power in range(-4, 3) for n in _R40.split()[::every])
    return [size for size in sizes if size <= 20_000]


def _stepped(*stretches: tuple[float, float], unit: float = 1.0) -> list[float]:
    """Sizes from zero, by each (step, up to) in turn. Steps must be exact in binary."""
    sizes = [0.0]
    for step, end in stretches:
        while sizes[-1] < end:
            sizes.append(sizes[-1] + step)
    return [round(size * unit, 9) for size in sizes[1:]]


_SERIES: dict[str, Callable[[], Iterable[float | str]]] = {
    **{f"R{40 // every}": partial(_preferred, every) for every in (8, 4, 2, 1)},
    "shaft": partial(_stepped, (0.5, 25), (1, 50), (2, 100), (5, 200), (10, 20_000)),
    "bearing": _BEARING.split,
    "inch": partial(
        _stepped,
        *((1 / 64, 1 / 16), (1 / 32, 3 / 16), (1 / 16, 1), (1 / 8, 2), (1 / 4, 6), (1 / 2, 20)),
        (1, 200),
        unit=INCH,
    ),
    "plate": _PLATE.split,
    "module": lambda: (r["module_mm"] for r in read_table("gear_modules") if r["series"] == "I"),
    "diametral-pitch": lambda: (
        INCH / float(row["diametral_pitch_per_in"]) for row in read_table("diametral_pitches")
    ),
    "key": lambda: (row["length_mm"] for row in read_table("key_lengths")),
}
SERIES_NAMES = tuple(_SERIES)


@cache
def series(name: str) -> tuple[float, ...]:
    """The sizes [mm] of one of SERIES_NAMES, rising. Diametral pitches come as modules.

    >>> [size for size in series("R5") if 10 <= size <= 100]
    [10.0, 16.0, 25.0, 40.0, 63.0, 100.0]
    """
    return tuple(sorted(map(float, _SERIES[name]())))


@dataclass(frozen=True)
class Profile:
    """A rolled I-section as its catalog lists it, in powers of mm."""

    name: str
    depth: float
    width: float
    web: float
    flange: float
    area: float
    second_moment: float
    side_second_moment: float
    torsion_constant: float
    warping_constant: float
    source: str
    root_radius: float


@cache
def profiles() -> dict[str, Profile]:
    """The IPE, HEA, HEB and W profiles by name."""
    columns = {
        "depth": "depth_mm",
        "width": "flange_width_mm",
        "web": "web_thickness_mm",
        "flange": "flange_thickness_mm",
        "area": "area_mm2",
        "second_moment": "Ix_mm4",
        "side_second_moment": "Iy_mm4",
        "torsion_constant": "J_mm4",
        "warping_constant": "Cw_mm6",
        "root_radius": "root_radius_mm",
    }
    return {
        row["name"]: Profile(
            name=row["name"],
            source=row["source"],
            **{field: float(row[column]) for field, column in columns.items()},
        )
        for row in read_table("sections_i")
    }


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


@cache
def _lewis() -> tuple[list[float], list[float]]:
    rows = [(float(row["teeth"]), float(row["Y"])) for row in read_table("lewis_form_factor")]
    return [n for n, _ in rows if n < math.inf], [y for n, y in rows if n < math.inf]


def lewis_form_factor(teeth: Value) -> Value:
    """Y of 20 degree full-depth teeth, linear in the table and level past 400 teeth.

    The table starts at 12 teeth. Fewer would have a lower Y, so the caller must refuse them.
    """
    factor = interpolate(teeth, *_lewis())
    return named(factor, "Y", "", "Lewis form factor", "Shigley Table 14-2")
