"""A reducer's assumptions and warnings, beside those of its parts."""

from __future__ import annotations

from problems.inputs.notes import Notes
from problems.parts.reducer.spec import ReducerSpec
from problems.parts.reducer.tables import SIDES


def on_inputs(spec: ReducerSpec, notes: Notes) -> None:
    layout = spec.layout()
    notes.warn(
        "The housing, bearings, seals, couplings and their keys are not sized or weighed, and "
        "heat and lubrication are not checked."
    )
    notes.assume("The couplings carry torque alone, with no overhung load, and nothing is lost.")
    notes.assume(
        "Each shaft has a keyseat at its coupling and under its gear, and no press fit or groove."
    )
    notes.assume("The gears mesh at the side, where the tooth force adds to their weight.")
    notes.assume("Gears are plain discs, so a key may be no longer than the face is wide.")
    notes.assume("A gear's bore counts as full of its own metal or the shaft's, whichever is more.")
    defaults = {
        "service_factor": (spec.loads, "The service factor is 1, for a uniform load."),
        "ratio_tolerance": (spec, f"The ratio may be off by {100 * spec.ratio_tolerance:g} %."),
        "bearing_offset": (spec, f"bearing_offset is {layout.offset:g} mm."),
        "extension": (spec, f"extension is {layout.extension:g} mm."),
        "shoulder_height": (spec.limits, "limits.shoulder_height is 1.5 mm."),
        "tooth_safety_factor": (spec, "Teeth rated by hardness have the shafts' safety factor."),
        "round_ends": (spec, "The keys have square ends, and bear over their whole length."),
    }
    for key, (table, sentence) in defaults.items():
        if not table.given(key):
            notes.assume(sentence)
    if like := [key.split("_")[0] for key in spec.roles() if not getattr(spec, key)]:
        notes.assume(f"Of the pinion's material: {', '.join(like)}.")
    if standard := spec.standard_sizes():
        listed = ", ".join(f"{name} ({series})" for name, series in standard.items())
        notes.assume(f"From standard series: {listed}.")
    if any(getattr(spec.size, f"{side}_journal").solved for side in SIDES):
        notes.assume("A journal with no `min` is no thinner than the least that takes a key.")
