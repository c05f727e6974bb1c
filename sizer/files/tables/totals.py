"""Rows that sum up a table rather than belong to it."""

from __future__ import annotations

import math
import re

import polars as pl

from sizer.files.tables.headers import TOTAL
from sizer.files.tables.table import Table, listed


def total_warnings(table: Table) -> list[str]:
    """A sentence on the rows that are labelled as totals, and on a last row that adds up."""
    labelled = pl.DataFrame([column.str.contains(TOTAL) for column in table.cells])
    rows = labelled.select(pl.any_horizontal(pl.all())).to_series().arg_true().to_list()
    if len(table) - 1 not in rows and _adds_up(table):
        rows.append(len(table) - 1)
    if not rows:
        return []
    return [
        f"{table.name} seems to have totals in row {listed(table.rows[rows].tolist())}. Delete "
        "any row that only sums up others."
    ]


def _adds_up(table: Table) -> bool:
    last = dict(zip(table.headers, table.cells.row(-1), strict=True))
    # Of 100, 200 and 300 the last is a sum by chance, unless it also lacks the others' label.
    if len(table) < (4 if all(last.values()) else 3):
        return False
    figures = [header for header in table.known if re.match(r"\s*-?\d", last[header] or "")]
    for header in figures:
        numbers = table.cells[header].str.replace(",", ".").cast(pl.Float64, strict=False)
        if not (numbers[-1] and math.isclose(numbers[:-1].sum(), numbers[-1], rel_tol=1e-6)):
            return False
    return bool(figures)
