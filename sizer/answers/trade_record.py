"""The answer to a trade study. Figures are in mm, N, N*m, MPa, deg, kg and rpm."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from typing import Any

from problems.inputs.dimensions import UNITLESS
from problems.mechanics.theories import unsafe_for
from sizer.files.atomic import atomic_write
from sizer.result import Result
from sizer.trades.value_lists import label
from sizer.version import RESULT_FORMAT, __version__
from solvers.problem import TOLERANCE


def measure(result: Result, name: str) -> Any:
    """A figure to compare results by, or None if this one has none.

    "weight" is the mass, or what stands for it where the length or the density is unknown.
    """
    if name in ("mass", "cost", "utilization"):
        return getattr(result, name)
    if name == "weight":
        pieces = result._case.assessment.pieces
        return sum(volume * material.properties.get("density", 1.0) for material, volume in pieces)
    objective = result.objective
    return objective["value"] if objective["name"] == name else result.size.get(name)


@dataclass(frozen=True)
class Row:
    """One combination: the varied paths with their `values`, and its result or its error."""

    values: dict[str, Any]
    result: Result | None
    error: Exception | None = None

    @property
    def ok(self) -> bool:
        return self.result is not None and self.result.ok

    @property
    def design(self) -> Result | None:
        """Its result, unless that is only the nearest to passing, which is no size to cut."""
        return self.result if self.result and (self.result.ok or self.result._checked) else None

    @property
    def reason(self) -> str | None:
        """Why it does not pass."""
        if self.result is None:
            return " ".join(str(self.error).splitlines())
        if self.result.ok:
            return None
        failing = [check.name for check in self.result.checks if check.utilization > 1 + TOLERANCE]
        names = ", ".join(dict.fromkeys(failing or self.result.conflict))
        lead = "Fails" if self.result._checked else "Nothing found passes; the nearest design fails"
        return f"{lead} {names}."

    @property
    def unsafe(self) -> str | None:
        """Why its failure theory can overrate its material, if it can."""
        if self.result is None:
            return None
        part, pieces = self.result._case.spec.part, self.result._case.assessment.pieces
        fatigue = getattr(part, "fatigue", None)
        theories = [getattr(part, "theory", None)]
        if fatigue and fatigue.combine == "rankine":
            theories.append(fatigue.combine)
        reasons = (unsafe_for(t, material) for t in theories if t for material, _ in pieces)
        return next(filter(None, reasons), None)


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

    @property
    def over(self) -> list[str]:
        return list(self.rows[0].values) if self.rows else []

    @property
    def ok(self) -> bool:
        """Whether any row passes."""
        return any(row.ok for row in self.rows)

    @property
    def _names_materials(self) -> bool:
        """Whether the values varied say what each row is made of. A reducer has four materials."""
        return all(
            row.values.get("material") == r.material for row in self.rows if (r := row.result)
        )

    @property
    def compared(self) -> str:
        """What `difference` is of: what was minimized, or utilization where all sizes are given."""
        results = [self.baseline, *(row.result for row in self.rows if row.result)]
        if self.against and self.rows:
            return "mass" if results[1].mass else self.against
        specs = [result._case.spec for result in results]
        if any(
            s.posing.sizes.variables or len(s.part.choices().get("profile", ())) > 1 for s in specs
        ):
            return self.baseline.objective["name"]
        return "utilization"

    def differences(self) -> list[float | None]:
        """Each row's change from the baseline as a fraction; None where either has no design."""
        name = self.compared

        def figure(result: Result | None) -> float | None:
            return (
                measure(result, name) if result and (result.ok or name == "utilization") else None
            )

        base, figures = figure(self.baseline), [figure(row.result) for row in self.rows]
        return [value / base - 1 if base and value is not None else None for value in figures]

    def to_dict(self) -> dict[str, Any]:
        """The trade as JSON holds it: each row is a result, with the varied paths added."""
        refused = {"ok": False, "status": "refused", "part": self.baseline.part, "size": {}}
        refused |= dict.fromkeys(("material", "mass", "cost", "governing", "utilization"))
        rows = [
            (row.result.to_dict() if row.result else refused | {"checks": []})
            | row.values
            | {"difference": difference, "reason": row.reason}
            | {"unsafe": bool(row.unsafe), "unsafe_reason": row.unsafe}
            for row, difference in zip(self.rows, self.differences(), strict=True)
        ]
        keys = ("over", "against", "compared", "left_out", "notes")
        return (
            {"rows": rows, "baseline": self.baseline.to_dict()}
            | {key: getattr(self, key) for key in keys}
            | {"version": __version__, "format": RESULT_FORMAT}
        )

    def to_columns(self) -> dict[str, list[Any]]:
        """Headers and their columns, as a CSV file holds them; a DataFrame takes it as it is."""

        def column(key: str) -> list[Any]:
            of_design = key in ("size", "mass", "cost")
            results = (row.design if of_design else row.result for row in self.rows)
            return [result and getattr(result, key) for result in results]

        sizes = [size or {} for size in column("size")]
        columns = {path: [row.values[path] for row in self.rows] for path in self.over}
        for path, values in columns.items():
            if not all(type(value) in (int, float) for value in values):
                columns[path] = [label(value) for value in values]
        if "material" not in columns:
            columns["material"] = column("material")
        elif not self._names_materials:
            columns["made of"] = column("material")
        columns["ok"] = [row.ok for row in self.rows]
        columns["status"] = [status or "refused" for status in column("status")]
        for name in dict.fromkeys(name for size in sizes for name in size):
            header = name if name.endswith((*UNITLESS, "profile")) else f"{name} [mm]"
            columns[header] = [size.get(name) for size in sizes]
        return columns | {
            "mass [kg]": column("mass"),
            "cost": column("cost"),
            f"{self.compared} difference [%]": [d and d * 100 for d in self.differences()],
            "governing": column("governing"),
            "utilization": column("utilization"),
            "unsafe": [row.unsafe for row in self.rows],
            "reason": [row.reason for row in self.rows],
            "warnings": [" ".join(each) if each else None for each in column("warnings")],
        }

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .csv, .tsv or .xlsx table, or the whole trade as .json."""
        from sizer.files.tables.write import format_of, write_table

        if format_of(path) != "json":
            return write_table(self.to_columns(), path)
        with atomic_write(path) as file:
            file.write(json.dumps(self.to_dict(), indent=2, allow_nan=False).encode() + b"\n")
        return None

    def to_text(self, units: str | None = None) -> str:
        """The table as the command line prints it, in "si" or "us" units, or else the spec's."""
        from sizer.render.trade_text import trade_text

        return trade_text(self, self.baseline._system(units))

    def report(
        self, path: str | os.PathLike[str] | None = None, *, units: str | None = None
    ) -> str:
        """The study as one HTML page, which is also saved if a `path` is given."""
        from sizer.render.sheet import trade_sheet

        return trade_sheet(self, self.baseline._system(units), path)

    def plot(self, path: str | os.PathLike[str], *, units: str | None = None) -> None:
        """Save the comparison or the front as a .png or .svg image."""
        from sizer.render.plots import save_trade

        save_trade(self, path, self.baseline._system(units))

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"<Trade over {', '.join(self.over) or self.against}: {len(self.rows)} rows>"

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(self.to_text())}</pre>"
