"""Strength or fatigue by itself in each row of a trade, in words."""

from __future__ import annotations

from sizer.answers.trade_record import RowRecord, TradeRecord
from sizer.render.said_once import joined
from sizer.render.wording import change, percent, quantity, size_text, words

_COMPARED = {"strength": "theories", "fatigue": "rows", "method": "methods"}


def heading(kind: str) -> str:
    return f"{kind.capitalize()} alone"


def caption(trade: TradeRecord, kind: str) -> str:
    text = "Stress and utilization are at each row's own size."
    if kind == "method":
        text = "Utilization is at each row's own size. Shigley's criteria include first yield."
    if any(row.need(kind) for row in trade.rows):
        text += " The size needed ignores the other checks and stock sizes: do not cut to it."
    if _mixed(trade):
        text += " The rows differ in material too; name one in the spec to compare like with like."
    return text


def figures(trade: TradeRecord, row: RowRecord, kind: str, system: str) -> dict[str, str]:
    check, need = row.check(kind), row.need(kind)
    if check is None:
        return {}
    base = RowRecord({}, trade.baseline).need(kind)
    found = {
        "Material": (row.result and row.result.material) or "" if _mixed(trade) else "",
        "Equivalent stress": quantity(check.demand, check.unit, system),
        "Limit": quantity(check.limit, check.unit, system),
        "Utilization": percent(check.utilization),
    }
    if kind == "method":  # a stress under one method and a safety under another do not compare
        del found["Equivalent stress"], found["Limit"]
    if need:
        shown = {name: need.size[name] for name in need.free} or need.size
        found["Size needed"] = size_text(shown, system)
        if base:
            found["Change in mass"] = change(need.weight / base.weight - 1)
    return found


def _mixed(trade: TradeRecord) -> bool:
    """Whether rows came out in different materials, though the material is not what is varied."""
    materials = {row.result.material for row in trade.rows if row.result}
    return "material" not in trade.over and len(materials) > 1


def hidden(trade: TradeRecord, kind: str) -> str | None:
    """One line, if other checks or stock sizes keep this kind from setting the designs apart."""
    rows = [(row, row.design) for row in trade.rows if row.design and row.check(kind)]
    others = [design.governing for row, design in rows if not row.governed_by(kind)]
    see = f'compare the {_COMPARED[kind]} under "{heading(kind)}".'
    loads = [row.utilization(kind) or 0.0 for row, _ in rows]
    agree = len(loads) > 1 and max(loads) - min(loads) < 1e-6 * max(loads)
    if agree and others:
        see = f"the {_COMPARED[kind]} also agree on {kind} at this size."
    if others:
        names = [words(name) for name in dict.fromkeys(others)]
        where = "every row" if len(others) == len(rows) else f"{len(others)} of {len(rows)} rows"
        verb = "governs" if len(names) == 1 else "govern"
        listed = joined(names)
        return f"{listed[0].upper()}{listed[1:]} {verb} {where}, not {kind}: {see}"
    sizes = [design.size for _, design in rows if not design.checked]
    needs = [need.size for row, _ in rows if (need := row.need(kind))]
    if sizes and all(size == sizes[0] for size in sizes) and any(n != needs[0] for n in needs):
        return f"Stock sizes or bounds give every row the same size: {see}"
    return None
