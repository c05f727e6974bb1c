"""A trade in words: the cells that the terminal and the calculation sheet both show."""

from __future__ import annotations

from collections.abc import Iterator

from sizer.answers.trade_record import RowRecord, TradeRecord
from sizer.render.wording import (
    listed,
    number,
    percent,
    printable,
    quantity,
    section,
    size_text,
    table,
    words,
)
from sizer.specs.formats import label

NUMERIC = ("Mass", "Cost", "Change", "Utilization")
LISTS = ("Material", "Made of", "Size")
"""Columns whose cells list several things."""
WIDEST = 120
"""Characters in a terminal's table, past which the LISTS go under their rows."""


def title(trade: TradeRecord) -> str:
    if trade.against:
        return f"Front of mass against {words(trade.against)}"
    return f"Trade over {', '.join(trade.over)}"


def flag(row: RowRecord) -> str:
    state = "" if row.ok else "FAILS" if row.result else "REFUSED"
    return ", ".join(filter(None, [state, row.unsafe and "UNSAFE THEORY"]))


def row_name(row: RowRecord) -> str:
    return ", ".join(map(label, row.values.values()))


def change(difference: float | None) -> str:
    return "" if difference is None else f"{round(difference * 100, 1) + 0.0:+.1f} %"


def _figures(row: RowRecord, system: str) -> dict[str, str]:
    result, found = row.result, row.design is not None
    if result is None:
        return {}
    return {
        "Material": result.material or "",
        "Size": size_text(result.size, system) if found else "none",
        "Mass": quantity(result.mass, "kg", system) if found and result.mass else "",
        "Cost": number(result.cost) if found and result.cost else "",
        "Governing": words(result.governing),
        "Utilization": percent(result.utilization),
    }


def cells(trade: TradeRecord, system: str) -> list[list[str]]:
    """A header, then a line for each row. Columns that say nothing are dropped."""
    lines = [
        {path: label(value) for path, value in row.values.items()}
        | _figures(row, system)
        | {"Change": change(difference), "Flag": flag(row)}
        for row, difference in zip(trade.rows, trade.differences(), strict=True)
    ]
    materials = {row.result.material for row in trade.rows if row.result}
    headers = ["Size", "Mass", "Cost", "Change", "Governing", "Utilization", "Flag"]
    if not trade.names_materials and materials != {trade.baseline.material}:
        headers.insert(0, "Material")
    headers = [key for key in trade.over + headers if any(line.get(key) for line in lines)]
    # Beside a varied `material`, which is only a reducer's pinion, it needs another name.
    titles = ["Made of" if key == "Material" and "material" in headers else key for key in headers]
    return [titles, *([line.get(key, "") for key in headers] for line in lines)]


def baseline_text(trade: TradeRecord, system: str) -> str:
    baseline = trade.baseline
    figures = _figures(RowRecord({}, baseline), system)
    parts = [figures[key] for key in ("Material", "Size", "Mass") if figures[key] != "none"]
    parts.append(f"{figures['Governing']} at {figures['Utilization']}")
    return ("" if baseline.ok else "FAILS: ") + ", ".join(filter(None, parts))


def remarks(trade: TradeRecord) -> dict[str, list[str]]:
    """Titles, and the sentences under each."""
    unsafe = dict.fromkeys(row.unsafe for row in trade.rows if row.unsafe)
    passing = [row for row in trade.rows if row.result and row.ok]
    warnings: dict[str, list[str]] = {}
    for row in passing:
        for warning in row.result.warnings:  # type: ignore[union-attr]
            warnings.setdefault(warning, []).append(row_name(row))
    return {
        "Unsafe theories": list(unsafe),
        "Rows that do not pass": [f"{row_name(r)}: {r.reason}" for r in trade.rows if not r.ok],
        "Left out": [f"{label(entry['value'])}: {entry['reason']}" for entry in trade.left_out],
        "Notes": trade.notes if trade.rows else ["No design passes."],
        "Warnings": [
            warning + _only(names, len(passing))
            for warning, names in warnings.items()
            if warning not in unsafe
        ],
    }


def _only(names: list[str], total: int) -> str:
    if len(names) == total:
        return ""
    named = all(names) and len(names) <= 3
    return f" (Only for {'; '.join(names) if named else f'{len(names)} of the rows'}.)"


def _table(rows: list[list[str]]) -> Iterator[str]:
    def laid_out(keys: list[str]) -> list[str]:
        kept = [[row[rows[0].index(key)] for key in keys] for row in rows]
        return [f"  {x}" for x in table(kept, [n for n, key in enumerate(keys) if key in NUMERIC])]

    lines = laid_out(rows[0])
    if max(map(len, lines)) <= WIDEST:
        yield from lines
        return
    header, *lines = laid_out([key for key in rows[0] if key not in LISTS])
    yield header
    for line, row in zip(lines, rows[1:], strict=True):
        yield line
        for key, cell in zip(rows[0], row, strict=True):
            if key in LISTS and cell:
                yield from listed(f"      {key:<10}", cell)


def trade_text(trade: TradeRecord, system: str) -> str:
    name = trade.baseline.name
    lines = [
        title(trade) + (f": {name}" if name else ""),
        *listed("  As written   ", baseline_text(trade, system)),
        f"  Change       in {words(trade.compared)}, from the spec as written",
    ]
    if trade.rows:
        lines += ["", *_table(cells(trade, system))]
    for heading, sentences in remarks(trade).items():
        lines += section(heading, sentences, "!" if heading.startswith(("Unsafe", "Warn")) else "-")
    return printable("\n".join(lines))
