"""What `sizer materials` prints, as text or JSON, turned back into a catalog's table."""

from __future__ import annotations

import csv
import io
import json
import re
from itertools import takewhile
from typing import Any

from sizer.catalogs.column_meanings import COLUMN_KINDS
from sizer.input_limits import MAX_TABLE_COLUMNS

_JSON_UNITS = {"stress": "MPa", "density": "kg/m^3", "length": "mm", "toughness": "MPa*m^0.5"}


def as_table(data: bytes) -> bytes:
    """A listing as CSV. Any other file is returned as it is."""
    try:
        # PowerShell saves what a command prints as UTF-16.
        text = data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig")
        if re.match(r"name {2,}family {2,}up to ", text):
            rows = _from_text(text)
        elif re.match(r"\s*\[\s*\{", text):
            rows = _from_json(json.loads(text))
        else:
            return data
    except (ValueError, RecursionError):
        return data
    table = io.StringIO()
    csv.writer(table).writerows(rows)
    return table.getvalue().encode(errors="replace")


def _from_json(materials: list[Any]) -> list[list[Any]]:
    if not all(isinstance(material, dict) for material in materials):
        raise ValueError("not a list of materials")
    keys = list(dict.fromkeys(key for material in materials for key in material))
    keys = keys[: MAX_TABLE_COLUMNS + 1]  # enough to be refused
    units = (_JSON_UNITS.get(COLUMN_KINDS.get(key, "")) for key in keys)
    headers = [f"{key} [{unit}]" if unit else key for key, unit in zip(keys, units, strict=True)]
    return [headers, *([material.get(key) for key in keys] for material in materials)]


def _from_text(text: str) -> list[list[str]]:
    """Cells are two or more spaces apart. Only a family, and a unit, can be blank."""
    header, units, *lines = (
        re.split(" {2,}", line.strip()) for line in takewhile(str.strip, text.splitlines())
    )
    rows = [header, ["", "", *units]]
    for cells in lines:
        if len(cells) == len(header) - 1:
            cells.insert(1, "")
        elif len(cells) != len(header):
            raise ValueError("not a listing")
        rows.append(cells)
    return rows
