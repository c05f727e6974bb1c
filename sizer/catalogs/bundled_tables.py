"""What is known of the bundled grades besides their strengths: uses, prices and other names."""

from __future__ import annotations

import csv
from dataclasses import replace
from functools import cache
from pathlib import Path

from problems.inputs.material import Grade

FOLDER = Path(__file__).parent / "data"


@cache
def table(stem: str) -> list[dict[str, str]]:
    return list(csv.DictReader((FOLDER / f"{stem}.csv").read_text(encoding="utf-8").splitlines()))


@cache
def uses() -> dict[str, dict[str, str]]:
    """By name, for the default catalog. `grade` is the name without its condition."""
    return {row["name"]: row for row in table("material_uses")}


def described(grade: Grade, catalog: str) -> Grade:
    """A bundled grade with its family's price and CO2, and in the default catalog its uses."""
    use = uses()[grade.name] if catalog == "default" else {}
    priced_as = use.get("priced_as") or grade.bands[0].family
    rates = next((row for row in table("material_costs") if row["priced_as"] == priced_as), {})
    columns = {"price": "price_USD_kg", "co2": "co2_kg_kg"}
    indicative = {key: float(rates[column]) for key, column in columns.items() if rates.get(column)}
    traits = {key: use[key] == "yes" for key in ("weldable", "corrosion_resistant") if use}
    bands = (
        replace(
            band,
            indicative=indicative,
            traits={**band.traits, **traits},
            sold_as=frozenset(use["sold_as"].split()) if use else None,
            by_wall=use.get("by_wall") == "yes",
        )
        for band in grade.bands
    )
    return Grade(tuple(bands))
