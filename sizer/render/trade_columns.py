"""A trade as a table to save, in mm and kg."""

from __future__ import annotations

from typing import Any

from problems.inputs.dimensions import UNITLESS
from sizer.answers.trade_record import TradeRecord
from sizer.specs.formats import label


def trade_columns(trade: TradeRecord) -> dict[str, list[Any]]:
    def column(key: str) -> list[Any]:
        of_design = key in ("size", "mass", "cost")
        results = (row.design if of_design else row.result for row in trade.rows)
        return [result and getattr(result, key) for result in results]

    sizes = [size or {} for size in column("size")]
    columns = {path: [row.values[path] for row in trade.rows] for path in trade.over}
    for path, values in columns.items():
        if not all(type(value) in (int, float) for value in values):
            columns[path] = [label(value) for value in values]
    if "material" not in columns:
        columns["material"] = column("material")
    elif not trade.names_materials:
        columns["made of"] = column("material")
    columns["ok"] = [row.ok for row in trade.rows]
    columns["status"] = [status or "refused" for status in column("status")]
    for name in dict.fromkeys(name for size in sizes for name in size):
        header = name if name.endswith((*UNITLESS, "profile")) else f"{name} [mm]"
        columns[header] = [size.get(name) for size in sizes]
    return columns | {
        "mass [kg]": column("mass"),
        "cost": column("cost"),
        f"{trade.compared} difference [%]": [d and d * 100 for d in trade.differences()],
        "governing": column("governing"),
        "utilization": column("utilization"),
        "unsafe": [row.unsafe for row in trade.rows],
        "reason": [row.reason for row in trade.rows],
        "warnings": [" ".join(each) if each else None for each in column("warnings")],
    }
