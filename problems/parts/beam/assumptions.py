"""What a beam's result says that it took for granted, and what it warns of."""

from __future__ import annotations

from typing import Any

from problems.mechanics.lateral_buckling import CANTILEVER, OVERHANG


def note_beam(model: Any, lifted: bool) -> None:
    """`lifted` says that an upward load offsets the beam's own weight."""
    spec, notes = model.spec, model.notes
    if not spec.given("supports"):
        notes.assume("The beam is simply supported.")
    if spec.self_weight is None:
        known = model.weight is not None
        notes.assume(
            f"Its own weight is {'included' if known else 'left out: no density is given'}."
        )
    if lifted:
        notes.warn(
            "The beam's own weight offsets an upward load, so it may fail when that load is "
            "smaller or off. Check it without that load too."
        )
    if model.notch is not None:
        notes.assume("The notch is taken to lie wherever the stress is highest.")
    if model.shape.built_up:
        notes.warn(
            "Web crippling is not checked: stiffen the web at the supports and under each "
            "point load, or check it there."
        )
    if any(model.arrangement.couples):
        notes.assume("A positive couple is clockwise, seen with the left end on the left.")
        if len(spec.loads.listed()) > 1 or model.weight is not None:
            notes.warn(
                "A couple can relieve the other loads, and all are taken to act together. If one "
                "can be smaller or off, give each combination in `cases`."
            )
    if len(model.layout.bays) > 1:
        _note_bays(model)


def _note_bays(model: Any) -> None:
    spec, notes, layout = model.spec, model.notes, model.layout
    overhangs = bool(layout.left or layout.right)
    loaded = sum(map(model.arrangement.loaded, layout.bays))
    if loaded > 1 or (loaded and model.weight is not None):
        notes.warn(
            "A load on one span or overhang can relieve another, and all are taken to act "
            "together. If one can be smaller or off, or can move, give each pattern in `cases`."
        )
    if len(layout.spans) > 1:
        notes.assume("The supports are rigid and in line: one that settles changes the moments.")
    if spec.limits.given("deflection") and spec.limits.deflection[1]:
        notes.assume("In limits.deflection, L is the length of each span or overhang by itself.")
        if overhangs and layout.spans:
            notes.assume(
                "An overhang's deflection includes its tilt with the span, so a short one can "
                "govern. If its tip does not matter, give limits.deflection as a length."
            )
    if model.lateral and overhangs:
        notes.assume(
            f"An overhang buckles sideways over {OVERHANG:g} times its length (BS 5950-1, Table "
            f"14), or {CANTILEVER:g} times from a built-in support."
        )
        hung = [*layout.left, *(i + 1 for i in layout.right)]
        if model.shape.is_open and any(model.arrangement.couples[node] for node in hung):
            notes.warn(
                "An overhang's effective length is for forces. A couple on it can tip it and its "
                "span together somewhat sooner: hold its tip against twisting."
            )
    if spec.braced and not model.shape.is_round:
        notes.warn(
            "braced = true must hold for both flanges: over a support and along an overhang the "
            "lower one is compressed, and a floor on top does not hold it."
        )
