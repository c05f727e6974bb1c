"""A result in words."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from sizer.quantities.units import KINDS
from sizer.render.wording import (
    WIDTH,
    labelled,
    number,
    percent,
    printable,
    quantity,
    section,
    size_text,
    table,
    words,
)

LONGEST_SIZE = 100
"""In characters: a runner-up's size that is longer is left to the JSON and the sheet."""

STATUS = {
    "optimal": "proved the best",
    "feasible": "passes",
    "infeasible": "nothing passes",
    "not_found": "the search found nothing that passes, which does not prove that nothing does",
}


def _checks(checks: Sequence[Mapping[str, Any]], system: str) -> list[str]:
    rows = [
        (
            check["name"],
            percent(check["utilization"]),
            "FAILS" if check["utilization"] > 1 + 1e-9 else "ok",
            f"{quantity(check['demand'], check['unit'], system)} of "
            f"{quantity(check['limit'], check['unit'], system)}",
            check["where"],
        )
        for check in checks
    ]
    return table(rows, right=[1])


def smaller_text(entry: Mapping[str, Any], system: str) -> str:
    size = labelled(entry["dimension"], entry["value"], system)
    if entry["utilization"] is None:
        return f"{size} is outside the material's size bands"
    if "." in entry["fails"]:
        return f"{size} is not a possible shape"
    return f"{size} fails {entry['fails']} at {percent(entry['utilization'])}"


def relax_text(change: Mapping[str, Any], system: str) -> str:
    if change["limit"] == "loads":
        return f"lower all loads to {number(change['needed'] * 100, 3, -1)} %"
    rises = change["needed"] > change["now"]
    now = quantity(change["now"], change["unit"], system)
    needed = quantity(change["needed"], change["unit"], system, rounding=1 if rises else -1)
    limit = change["limit"] if "." in change["limit"] else f"the limit on {change['limit']}"
    return f"{'raise' if rises else 'lower'} {limit} from {now} to {needed}"


def status_text(result: Mapping[str, Any]) -> str:
    if "load_factor" in result:
        return "passes every check" if result["ok"] else "FAILS"
    text = STATUS[result["status"]]
    if result["status"] == "feasible":
        gap = result["gap"]
        text += (
            ", not proved the best"
            if gap is None
            else f", within {number(gap * 100, 2, 1)} % of the best"
        )
    return f"{text} ({result['method']})" if result["method"] else text


def _unbroken(size: Mapping[str, Any], system: str) -> str:
    """With no-break spaces, so that a line ends only between dimensions."""
    return size_text(size, system).replace(" ", "\u00a0").replace(",\u00a0", ", ")


def _lead(result: Mapping[str, Any], system: str) -> list[tuple[str, str]]:
    size, continuous, factor = result["size"], result["continuous"], result.get("load_factor")
    rows = {
        "Size" if result["ok"] or "load_factor" in result else "Nearest": _unbroken(size, system),
        "Material": result["material"],
        "Mass": result["mass"] and quantity(result["mass"], "kg", system),
        "Cost": result["cost"] and number(result["cost"]),
        "Governing": f"{result['governing']}, at {percent(result['utilization'])} of its limit",
        "Load factor": factor is not None and f"{number(factor, rounding=-1)} x the loads given",
        "Status": status_text(result),
        "Continuous": continuous and continuous != size and _unbroken(continuous, system),
    }
    return [(label, text) for label, text in rows.items() if text]


def result_text(result: Mapping[str, Any], system: str, kinds: Mapping[str, str]) -> str:
    """From a result's dict. `kinds` gives the kind of quantity of each of its details."""
    title = words(result["part"]).capitalize() + (f": {result['name']}" if result["name"] else "")
    lines = [title if result["ok"] else f"{title} - NOT OK"]
    for label, text in _lead(result, system):
        lines.append(
            textwrap.fill(text, WIDTH, initial_indent=f"  {label:<13}", subsequent_indent=" " * 15)
        )

    details = [
        (
            words(name),
            value if isinstance(value, str) else quantity(value, KINDS[kinds[name]].si, system, 5),
        )
        for name, value in result["details"].items()
    ]
    others = [
        (
            other["material"] or "",
            size if len(size := size_text(other["size"], system)) <= LONGEST_SIZE else "",
            f"+{number(other['excess'] * 100, 3)} %" if other["excess"] > 1e-6 else "equal",
            f"governed by {other['governing']}",
        )
        for other in result["runners_up"]
    ]
    moves = [
        (name, f"{value:+.2f} %")
        for name, value in result["sensitivities"].items()
        if abs(value) >= 0.005
    ]
    goal = words(result["objective"]["name"])
    changes = [relax_text(change, system) for change in result["relax"]]
    lines += section("Checks", _checks(result["checks"], system))
    lines += section(
        "Proportions",
        [line.replace("FAILS", "over ") for line in _checks(result["proportions"], system)],
    )
    lines += section("In conflict", [", ".join(result["conflict"])] * (len(result["conflict"]) > 1))
    lines += section("Any one of these would let it pass", changes, "-")
    lines += section(
        "Why not lighter", [smaller_text(entry, system) for entry in result["next_smaller"]]
    )
    lines += section(f"Runners-up, by {goal}", table(others, right=[2]))
    lines += section(f"Change in {goal} for 1 % more of", table(moves, right=[1]))
    lines += section("Details", table(details))
    lines += section("Assumptions", result["assumptions"], "-")
    lines += section("Warnings", result["warnings"], "!")
    return printable("\n".join(lines))
