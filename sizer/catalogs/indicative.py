"""The bundled prices and CO2 figures, which serve only where a spec asks and gives none."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from problems.inputs.material import Grade, Material
from sizer.catalogs.loading import Catalog

_WARNINGS = {
    "price": "The cost is indicative: it rests on raw-material prices by family, in US dollars per "
    "kg, from one table of 2023, and is good for a first ranking only. Give each material a "
    "`price` for a real one.",
    "co2": "The carbon figure is indicative: it rests on CO2 per kg by family, from one table of "
    "2023, and suppliers differ by a factor of two. Give each material a `co2` for a real one.",
}


@cache
def with_indicative(catalog: Catalog, key: str) -> Catalog:
    """A bundled catalog whose grades have their family's `price` or `co2`, where it has one."""

    def rated(band: Material) -> Material:
        if key not in band.indicative:
            return band
        properties = {**band.properties, key: band.indicative[key]}
        return replace(band, properties=properties, source=f"{band.source}; indicative {key}")

    grades = {name: Grade(tuple(map(rated, g.bands))) for name, g in catalog.grades.items()}
    return replace(catalog, grades=grades, warnings=(*catalog.warnings, _WARNINGS[key]))
