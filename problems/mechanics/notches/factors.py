"""Stress concentration from a notch's geometry [mm], and a steel's sensitivity to it."""

from __future__ import annotations

from problems.inputs.notes import Fault
from problems.mechanics.notches.chart import Chart
from problems.mechanics.notches.holes import (
    PLATE_RANGE,
    ROUND_RANGE,
    Concentration,
    plate_hole,
    round_hole,
)
from problems.mechanics.notches.steps import flat_chart, round_chart
from problems.mechanics.sections import Section
from problems.mechanics.sections.elliptic import Tube
from solvers.expressions.algebra import Value, holds, maximum, sqrt
from solvers.expressions.tracing import named

__all__ = ["Concentration", "concentration", "notch_radius", "notch_sensitivity", "outside_range"]

_ROUND, _FLAT = ("round", "tube"), ("plate", "rectangle")
_SHAPES = {
    "shoulder": _ROUND + _FLAT,
    "groove": _ROUND + _FLAT,
    "hole": _ROUND + _FLAT,
    "keyseat": _ROUND,
    "ellipse": _FLAT,
}
# End-milled, with a root radius of 0.02 d (Shigley Table 7-1). Nothing is published there for
# axial load, so that takes the figure for a shoulder of the same radius.
_KEYSEAT, _KEYSEAT_RADIUS = {"axial": 3.0, "bending": 2.14, "torsion": 3.0}, 0.02
_EDGE = 1 + 1e-9  # a size on the edge of a chart is inside it, rounding apart
_EXTENDED = "so Kt is extrapolated on the safe side."
_CAUTIONS = {
    "sharp": f"The {{}}'s radius is below the range of its Kt chart, {_EXTENDED}",
    "blunt": "The {}'s radius is above the range of its Kt chart, so the last Kt is used.",
    "ratio": f"The {{}}'s ratio is outside the range of its Kt chart, {_EXTENDED}",
    "large hole": f"The hole is larger than its Kt chart covers, {_EXTENDED}",
    "thin wall": f"The tube's wall is thinner than the hole's Kt chart covers, {_EXTENDED}",
    "step in a tube": "The {} is in a tube, and takes a solid bar's Kt.",
    "keyseat in a tube": "The keyseat is in a tube, and takes a solid shaft's Kt.",
    "keyseat in tension": "Under axial load the keyseat takes a sharp shoulder's Kt.",
}


def concentration(
    kind: str,
    section: Section,
    *,
    load: str,
    ratio: Value = None,
    radius: Value = None,
    hole: Value = None,
) -> Concentration:
    """Kt under an "axial", "bending", "side_bending", "torsion" or transverse "shear" load.

    At a shoulder or groove the section is the net one, and `ratio` is the larger size over it.
    A `hole` is taken out of the section's height; an ellipse's `radius` is that at its tips.

    >>> from problems.mechanics.sections import SHAPES
    >>> bar = SHAPES["round"](diameter=25.0)
    >>> round(concentration("shoulder", bar, load="axial", ratio=2.0, radius=5.0).kt, 2)
    1.64
    """
    load = _charted_load(kind, section, load)
    if kind == "keyseat":
        return Concentration(_KEYSEAT[load])
    if kind in ("shoulder", "groove"):
        return Concentration(_chart(kind, section, load).kt(ratio, radius / section.height))
    share = hole / section.height
    if section.is_round:
        return round_hole(load, share, _bore_ratio(section))
    return plate_hole(load, share, sqrt(hole / (2 * radius)) if kind == "ellipse" else 1.0)


def outside_range(
    kind: str,
    section: Section,
    load: str,
    *,
    ratio: Value = None,
    radius: Value = None,
    hole: Value = None,
) -> list[str]:
    """Warnings for a finished design whose Kt does not come straight from a chart."""
    load = _charted_load(kind, section, load)
    bore_ratio = _bore_ratio(section)
    is_tube = bore_ratio is not None
    if kind == "keyseat":
        found = {"keyseat in tension": load == "axial", "keyseat in a tube": is_tube}
    elif kind in ("shoulder", "groove"):
        if holds(ratio <= _EDGE):
            return []
        chart, relative = _chart(kind, section, load), radius / section.height
        least, most = chart.ratio_range
        found = {
            "sharp": relative * _EDGE < chart.least_radius(ratio),
            "blunt": relative > chart.radii[-1] * _EDGE,
            "ratio": (ratio * _EDGE < least) | (ratio > most * _EDGE),
            "step in a tube": is_tube,
        }
    else:
        widest, thinnest = ROUND_RANGE[load] if section.is_round else (PLATE_RANGE, 1.0)
        found = {
            "large hole": hole > widest * section.height * _EDGE,
            "thin wall": bore_ratio is not None and bore_ratio > thinnest * _EDGE,
        }
    return [_CAUTIONS[key].format(kind) for key, condition in found.items() if holds(condition)]


def notch_radius(kind: str, section: Section, radius: Value, hole: Value) -> Value:
    """The root radius [mm] that notch sensitivity depends on."""
    if kind == "keyseat":
        return named(_KEYSEAT_RADIUS * section.height, "r", "mm", "root radius of the keyseat")
    return named(hole / 2, "r", "mm", "radius of the hole") if kind == "hole" else radius


def notch_sensitivity(radius: Value, ultimate: Value, load: str) -> Value:
    """Neuber's q for a steel of `ultimate` strength [MPa] at a root `radius` [mm].

    The fit covers 340 to 1700 MPa (1500 in torsion). A weaker steel is taken as 340 MPa, and for
    a stronger one q runs on up to 1. Source: Shigley, 11th edition, Eqs. 6-33 to 6-36.

    >>> round(notch_sensitivity(3.0, 690.0, "bending"), 2)
    0.85
    """
    twisted = load in ("torsion", "shear")
    a, b, c = (0.958, 1.83e-3, 1.43e-6) if twisted else (1.24, 2.25e-3, 1.60e-6)
    strength, suffix = maximum(ultimate, 340.0), "s" if twisted else ""
    strength = named(strength, "Sq", "MPa", "ultimate strength, within the fit's range")
    root = maximum(a - strength * (b - strength * (c - 4.11e-10 * strength)), 0.0)
    root = named(root, f"√a{suffix}", "mm^0.5", "Neuber's constant", "Shigley Eqs. 6-35, 6-36")
    return named(1 / (1 + root / sqrt(radius)), f"q{suffix}", "", "notch sensitivity", "Neuber")


def _charted_load(kind: str, section: Section, load: str) -> str:
    """The load whose chart serves for `load`. Refuses a combination that has none."""
    fix = "Give `kt` and `kts` in place of `kind`"
    if section.name not in _SHAPES[kind]:
        reason = f"there is no Kt chart for kind '{kind}' in shape '{section.name}'"
        raise Fault("notch.kind", reason, f"{fix}, or use one of: {', '.join(_SHAPES[kind])}")
    if load == "torsion" and not section.is_round:
        reason = f"there is no Kt chart for kind '{kind}' in a {section.name} under torsion"
        raise Fault("notch.kind", reason, fix)
    if load == "side_bending":  # a flat bar bent out of its plane is no worse off than in tension
        return "bending" if section.is_round else "axial"
    if load == "shear":  # which acts as torsion does at a hole or keyseat, and vanishes at a step
        if kind not in ("hole", "ellipse", "keyseat"):
            return "bending"
        return "torsion" if section.is_round else load
    return load


def _chart(kind: str, section: Section, load: str) -> Chart:
    return (round_chart if section.is_round else flat_chart)(kind, load)


def _bore_ratio(section: Section) -> Value | None:
    return section.bore / section.diameter if isinstance(section, Tube) else None
