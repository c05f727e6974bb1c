"""Rolling bearings: what a table says of each, the bundled table, and finding them by name."""

from __future__ import annotations

import fnmatch
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from problems.stock.bundled import read_table
from solvers.expressions.algebra import Value

BALL, ROLLER = "deep-groove-ball", "cylindrical-roller"
_LIGHT_SERIES = re.compile(r"\D*(60|160|618|619|68|69)\d")


class Ratings(NamedTuple):
    """A bearing's figures, in mm, N, kg and rpm; or arrays of those of several.

    `fillet` is the shaft's largest, and `shoulder` its least diameter beside the bearing. Above
    `clear`, a shoulder would reach the outer ring. `thrust` is the largest axial load.
    """

    bore: Value
    outside: Value
    width: Value
    dynamic: Value
    static: Value
    f0: Value
    mass: Value
    fillet: Value
    shoulder: Value
    clear: Value
    speed: Value
    thrust: Value
    roller: Value


class RollingBearing(NamedTuple):
    name: str
    ratings: Ratings
    source: str


def rolling_bearing(
    name: str, kind: str, figures: Mapping[str, float], source: str
) -> RollingBearing:
    """The thrust is held to 0.5 C0, or to 0.25 C0 in a small or light bearing (SKF)."""
    light = figures["bore"] <= 12 or _LIGHT_SERIES.match(name)
    thrust = figures["static"] * (0.25 if light else 0.5)
    ratings = Ratings(**figures, thrust=thrust, roller=float(kind == ROLLER))
    return RollingBearing(name, ratings, source)


_COLUMNS = {
    "bore": "d_mm",
    "outside": "D_mm",
    "width": "B_mm",
    "dynamic": "C_kN",
    "static": "C0_kN",
    "f0": "f0",
    "mass": "mass_kg",
    "fillet": "fillet_max_mm",
    "shoulder": "shoulder_min_mm",
    "clear": "housing_shoulder_max_mm",
    "speed": "limiting_speed_rpm",
}


@cache
def bundled_bearings() -> tuple[RollingBearing, ...]:
    return tuple(
        rolling_bearing(
            row["designation"],
            row["type"],
            {
                key: round(float(row[column] or 0) * (1000 if column.endswith("kN") else 1), 6)
                for key, column in _COLUMNS.items()
            },
            row["source"],
        )
        for row in read_table("bearings")
    )


def bare(name: str) -> str:
    return "".join(name.casefold().split())


def matching(text: str, table: Sequence[RollingBearing]) -> list[RollingBearing]:
    """By a name, which may leave out a suffix that follows a space, or a pattern with * and ?.

    >>> [bearing.name for bearing in matching("nu208", bundled_bearings())]
    ['NU 208 ECP']
    """
    matches = re.compile(fnmatch.translate(bare(text[:200]).replace("[", "[[]"))).match
    return [own for own in table if matches(bare(own.name))] or [
        own for own in table if matches(bare(own.name.rsplit(" ", 1)[0]))
    ]
