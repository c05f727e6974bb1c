"""The answer to a trade study, as users hold it. Figures are in the units of a result."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from sizer.answers.trade_record import RowRecord, TradeRecord
from sizer.files.atomic import atomic_write
from sizer.files.outputs import Name, save
from sizer.files.tables.dialect import Dialect, for_excel
from sizer.result import Result, record_of


@dataclass(frozen=True)
class Row:
    """One combination: the varied paths with their `values`, and its result or its error."""

    values: dict[str, Any]
    result: Result | None
    error: Exception | None = None

    @property
    def _record(self) -> RowRecord:
        return RowRecord(self.values, record_of(self.result) if self.result else None, self.error)

    @property
    def ok(self) -> bool:
        return self._record.ok

    @property
    def design(self) -> Result | None:
        """Its result, unless that is only the nearest to passing, which is no size to cut."""
        return self.result if self._record.design else None

    @property
    def reason(self) -> str | None:
        """Why it does not pass."""
        return self._record.reason

    @property
    def unsafe(self) -> str | None:
        """Why its failure theory can overrate its material, if it can."""
        return self._record.unsafe

    @property
    def strength_utilization(self) -> float | None:
        """Of static strength by its failure theory, whichever check governs."""
        return self._record.utilization("strength")

    @property
    def size_for_strength(self) -> dict[str, Any] | None:
        """What static strength alone needs, without stock sizes: for comparing, not for cutting."""
        return self._record.size_for("strength")

    @property
    def fatigue_utilization(self) -> float | None:
        return self._record.utilization("fatigue")

    @property
    def size_for_fatigue(self) -> dict[str, Any] | None:
        """What fatigue alone needs, without stock sizes."""
        return self._record.size_for("fatigue")

    @property
    def size_for_method(self) -> dict[str, Any] | None:
        """In a trade over a shaft's `method`: what that alone needs, without stock sizes."""
        return self._record.size_for("method") if "method" in self._record.kinds else None


@dataclass(frozen=True, repr=False)
class Trade:
    """Rows to compare with the `baseline`, which is the spec as written.

    `left_out` lists the names that the spec cannot use, with the reason. A front has `against`.
    """

    baseline: Result
    rows: list[Row]
    left_out: list[dict[str, Any]]
    notes: list[str]
    against: str | None = None
    _files: tuple[Path, ...] = field(default=(), compare=False, kw_only=True)

    @property
    def _record(self) -> TradeRecord:
        """Made afresh, since a user may sort or filter the rows before showing them."""
        rows = [row._record for row in self.rows]
        return TradeRecord(record_of(self.baseline), rows, self.left_out, self.notes, self.against)

    @property
    def over(self) -> list[str]:
        return self._record.over

    @property
    def ok(self) -> bool:
        """Whether any row passes."""
        return self._record.ok

    @property
    def compared(self) -> str:
        """What `difference` is of: what was minimized, or utilization where all sizes are given."""
        return self._record.compared

    def differences(self) -> list[float | None]:
        """Each row's change from the baseline as a fraction; None where either has no design."""
        return self._record.differences()

    def to_dict(self) -> dict[str, Any]:
        """The trade as JSON holds it: each row is a result, with the varied paths added."""
        return self._record.to_dict()

    def to_columns(self) -> dict[str, list[Any]]:
        """Headers and their columns, as a CSV file holds them; a DataFrame takes it as it is."""
        from sizer.render.trade_columns import trade_columns

        return trade_columns(self._record)

    def save(
        self, path: str | os.PathLike[str], *, excel: bool = False, decimal: str | None = None
    ) -> None:
        """Write a .csv, .tsv or .xlsx table, or the whole trade as .json.

        `excel` writes CSV for Excel, as the spec's own catalog is written or else as the machine
        is set. So does `decimal`, "point" or "comma", which states the mark.
        """
        save(path, partial(self._write, excel=self._dialect(excel, decimal)), self._inputs)

    def _write(self, path: Name, excel: Dialect | None) -> None:
        from sizer.files.tables.write import format_of, write_table

        if format_of(path) != "json":
            return write_table(self.to_columns(), path, excel)
        with atomic_write(path) as file:
            file.write(json.dumps(self.to_dict(), indent=2, allow_nan=False).encode() + b"\n")
        return None

    def _dialect(self, excel: bool, decimal: str | None) -> Dialect | None:
        given = record_of(self.baseline).sized.spec.dialect
        return for_excel(given, decimal)._replace(typed=".") if excel or decimal else None

    @property
    def _inputs(self) -> tuple[Path, ...]:
        return (*self.baseline._inputs, *self._files)

    def to_text(self, units: str | None = None) -> str:
        """The table as the command line prints it, in "si" or "us" units, or else the spec's."""
        from sizer.render.trade_text import trade_text

        return trade_text(self._record, self.baseline._system(units))

    def report(
        self, path: str | os.PathLike[str] | None = None, *, units: str | None = None
    ) -> str:
        """The study as one HTML page, which is also saved if a `path` is given."""
        from sizer.render.sheet import trade_sheet

        sheet = partial(trade_sheet, self._record, self.baseline._system(units))
        return sheet(None) if path is None else save(path, sheet, self._inputs)

    def plot(self, path: str | os.PathLike[str], *, units: str | None = None) -> None:
        """Save the comparison or the front as a .png or .svg image."""
        from sizer.render.plots import save_trade

        system = self.baseline._system(units)
        save(path, lambda to: save_trade(self._record, to, system), self._inputs)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"<Trade over {', '.join(self.over) or self.against}: {len(self.rows)} rows>"

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(self.to_text())}</pre>"


def trade_record_of(trade: Trade) -> TradeRecord:
    """For Sizer's own use: the record is no part of the public interface."""
    return trade._record
