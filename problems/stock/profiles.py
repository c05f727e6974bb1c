"""Rolled I-sections, as their catalogs list them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from problems.stock.bundled import read_table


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
