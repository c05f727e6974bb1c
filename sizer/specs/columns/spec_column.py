"""One column of a batch that sets a key of the spec."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from problems.inputs.faults import Fault
from sizer.specs.columns.column_paths import Keys


@dataclass
class Column:
    """A column that is a spec path. Each cell is a number, a text, or has a fault.

    `numbers` are in the base unit of `kind`. `codes` has 0 for a number, else the place of the
    cell's text in `texts`, counted from 1. `cells` are as they were given.
    """

    keys: Keys
    cells: Any
    unit: str = ""
    numbers: np.ndarray | None = None
    kind: str = ""
    codes: np.ndarray | None = None
    texts: list[str] = field(default_factory=list)
    faults: dict[int, Fault] = field(default_factory=dict)

    def typed(self, rows: np.ndarray) -> list[str | None]:
        """Some cells as a message quotes them."""
        cells = self.cells[rows]
        if isinstance(cells, np.ndarray):
            return [self.with_unit(f"{value:.12g}") for value in cells.tolist()]
        return [self.with_unit(cell.strip()) if cell and cell.strip() else None for cell in cells]

    def with_unit(self, cell: str) -> str:
        is_bare = re.fullmatch(r"[-+\d][-+\d.,' /eE]*", cell)
        return f"{cell} {self.unit}" if is_bare and self.unit not in ("", "-") else cell
