"""Stock sections, as their tables list them: I-sections, channels, hollow sections and pipe."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from problems.stock.bundled import read_table

TABLE_DENSITY = 7.85e-6
"""Of the steel whose mass the tables give [kg/mm^3]."""
SIZES = {
    "i": ("width", "depth", "web", "flange"),
    "channel": ("width", "depth", "web", "flange"),
    "tube": ("diameter", "wall", "bore"),
    "box": ("width", "depth", "wall"),
}
"""The shapes that are stocked, and the nominal dimensions of each."""

_I_SLOPES = {"IPN": 0.14, "S": 1 / 6}
_COLUMNS = {
    "depth_mm": "depth",
    "width_mm": "width",
    "flange_width_mm": "width",
    "web_thickness_mm": "web",
    "flange_thickness_mm": "flange",
    "wall_mm": "wall",
    "design_wall_mm": "design_wall",
    "root_radius_mm": "root_radius",
    "outer_radius_mm": "outer_radius",
    "area_mm2": "area",
    "Ix_mm4": "second_moment",
    "Iy_mm4": "side_second_moment",
    "Zx_mm3": "modulus",
    "Zy_mm3": "side_modulus",
    "J_mm4": "torsion_constant",
    "torsion_modulus_mm3": "torsion_modulus",
    "Cw_mm6": "warping_constant",
    "centroid_mm": "centroid",
    "shear_centre_mm": "shear_centre",
    "mass_kg_m": "mass",
}


@dataclass(frozen=True)
class Profile:
    """A stock section in powers of mm, and its `mass` in kg/m of steel. What it lacks is 0.

    A tube's properties are those of its `design_wall`, and its mass that of its nominal `wall`.
    A flange with a `slope` is `flange` thick about halfway along. A channel's `centroid` lies
    inward of the back of its web, and its `shear_centre` outward.
    """

    name: str
    family: str
    shape: str
    source: str
    checked: str
    depth: float
    width: float
    area: float
    second_moment: float
    side_second_moment: float
    torsion_constant: float
    mass: float
    web: float = 0.0
    flange: float = 0.0
    slope: float = 0.0
    root_radius: float = 0.0
    wall: float = 0.0
    design_wall: float = 0.0
    outer_radius: float = 0.0
    modulus: float = 0.0
    side_modulus: float = 0.0
    torsion_modulus: float = 0.0
    warping_constant: float = 0.0
    centroid: float = 0.0
    shear_centre: float = 0.0

    @property
    def diameter(self) -> float:
        return self.depth

    @property
    def bore(self) -> float:
        return self.depth - 2 * self.wall

    @property
    def size(self) -> dict[str, float]:
        """The dimensions that it is ordered by."""
        return {name: getattr(self, name) for name in SIZES[self.shape]}


def _profile(row: dict[str, str], table: str) -> Profile:
    shape = table if table != "hollow" else "box" if row["outer_radius_mm"] else "tube"
    figures = {field: float(row[column]) for column, field in _COLUMNS.items() if row.get(column)}
    figures["slope"] = _I_SLOPES.get(row["family"], float(row.get("flange_slope_pct", 0)) / 100)
    source = f"{row['standard']}. {row['source']}" if "standard" in row else row["source"]
    return Profile(row["name"], row["family"], shape, source, row["checked"], **figures)


@cache
def profiles() -> dict[str, Profile]:
    """Every stock section by name."""
    return {
        row["name"]: _profile(row, table)
        for table in ("i", "channel", "hollow")
        for row in read_table(f"sections_{table}")
    }
