"""`sizer sections`."""

from __future__ import annotations

from typing import Annotated

from typer import Argument

from problems.inputs.faults import Fault
from problems.stock.profiles import profiles
from problems.stock.series import INCH
from sizer.catalogs.section_listing import matching_sections, section_row
from sizer.cli import arguments, streams
from sizer.errors import FieldError, SpecError
from sizer.render.wording import number, printable, table, unit_system

# Each column's power of length. Properties are in cm, as section tables print them.
_POWERS = {
    **dict.fromkeys(("depth", "width", "web", "flange", "wall", "design_wall"), 1),
    **{"mass": 0, "area": 2, "Ix": 4, "Iy": 4, "Zx": 3, "Zy": 3, "J": 4},
}
POUNDS_PER_FOOT = 0.45359237 / 0.3048
MOST_WITH_SOURCES = 4


def _unit(power: int, system: str) -> tuple[str, float]:
    """A column's unit, and its size in powers of mm or in kg/m."""
    if system == "us":
        return {0: ("lb/ft", POUNDS_PER_FOOT), 1: ("in", INCH)}.get(
            power, (f"in^{power}", INCH**power)
        )
    return {0: ("kg/m", 1.0), 1: ("mm", 1.0)}.get(power, (f"cm^{power}", 10.0**power))


@streams.printing()
def sections(
    pattern: Annotated[
        str, Argument(help='A family, a name or part of one, or a pattern such as "SHS 50x*".')
    ] = "*",
    as_json: arguments.AsJson = False,
    units: arguments.Units = None,
) -> None:
    """List stock sections: I-sections, channels, hollow sections and pipe."""
    system = unit_system(units, "si")
    try:
        found = [section_row(profiles()[name]) for name in matching_sections(pattern)]
    except Fault as fault:
        raise SpecError([FieldError("pattern", fault.reason, fault.fix)]) from None
    if as_json:
        return arguments.print_json(found)
    columns = {
        key: _unit(power, system) for key, power in _POWERS.items() if any(r[key] for r in found)
    }
    if all(row["wall"] == row["design_wall"] for row in found):
        columns.pop("design_wall", None)
    rows = [
        ["name", "shape", *(key.replace("_", " ") for key in columns)],
        ["", "", *(unit for unit, _ in columns.values())],
    ]
    for row in found:
        cells = [number(row[key] / size) if row[key] else "-" for key, (_, size) in columns.items()]
        rows.append([row["name"], row["shape"], *cells])
    sources = ["Masses are for steel. Name a section to see its source."]
    if len(found) <= MOST_WITH_SOURCES:
        sources = [f"{row['name']}: {row['source']} ({row['checked']})." for row in found]
    return print(printable("\n".join([*table(rows, right=range(2, len(rows[0]))), "", *sources])))
