"""A material as its author gave it, with what its name adds and what its figures contradict."""

from __future__ import annotations

from dataclasses import replace

from problems.inputs.material import Material, metal_group
from sizer.catalogs.families import family_in
from sizer.catalogs.properties import group_of, is_brittle
from solvers.expressions.algebra import holds

# Ultimate strength [MPa] for each point of Brinell hardness. Steel has about 3.4 (Shigley, chapter
# 2); the spans leave room for a specified least strength beside a typical or greatest hardness.
_STRENGTH_PER_HB = {
    "steel": (2.5, 4.3),
    "stainless steel": (2.2, 4.6),
    "cast steel": (2.2, 4.3),
    "cast iron": (0.6, 4.3),
    "non-ferrous": (1.5, 6.5),
}
_NON_METAL_ENDURANCE = 0.2


def interpreted(stated: Material) -> Material:
    """The material to design with. Each thing that was inferred or is in doubt adds a caution."""
    material, cautions = _with_family(stated)
    cautions += _hardness_cautions(material)
    if not cautions:
        return stated
    label = stated.name or "The material"
    said = (f"{label}: {caution}" for caution in cautions)
    return replace(material, cautions=(*stated.cautions, *said), stated=stated)


def _with_family(stated: Material) -> tuple[Material, list[str]]:
    like_steel = any(map(stated.has, ("E", "G", "density"))) and metal_group(stated) == "steel"
    clues = {
        "its type": stated.implied_family,
        "its family": "" if stated.group else family_in(stated.family),
        "its name": family_in(stated.name, like_steel),
    }
    found = [(clue, family) for clue, family in clues.items() if family]
    if not found:
        return stated, []
    clue, family = found[0]
    if family == "cast iron" and group_of(found[-1][1]) == family:  # the name may tell which
        clue, family = found[-1]
    group, figures = group_of(family), stated.properties
    if stated.group and stated.group != group:
        if {stated.group, group} == {"steel", "cast steel"}:
            return stated, []
        return stated, [f"Its `family`, {stated.family}, is used though {clue} says {family}."]
    # A yield strength equal to the ultimate was typed only to fill the column.
    yields = stated.has("yield") and not (
        stated.has("ultimate") and holds(figures["yield"] >= figures["ultimate"])
    )
    breaks = family == "ceramic" or is_brittle(family, yields)
    brittle = stated.brittle if stated.brittle_given else stated.brittle or breaks
    adds_nothing = group == stated.group and (family == "cast iron" or brittle == stated.brittle)
    if stated.family and adds_nothing:
        return stated, []
    if family == "steel":  # which is what a material with no family is taken for
        return stated, []
    material = replace(stated, implied_family=family, group=group, brittle=brittle)
    kind = ", which is brittle" if brittle else ", taken as ductile" * (group == "cast iron")
    cautions = [f"It is read from {clue} as {family}{kind}. Give `family` to confirm or change it."]
    return _with_stand_ins(material, stated, cautions)


def _with_stand_ins(
    material: Material, stated: Material, cautions: list[str]
) -> tuple[Material, list[str]]:
    """Low figures for what the family needs and a steel would not, so that no name is refused."""
    figures = dict(material.properties)
    if material.brittle and "ultimate" not in figures and "yield" in figures:
        figures["ultimate"] = figures["yield"]
        cautions.append("It has no `ultimate`, so it is taken to break at its yield strength.")
    if "ultimate" in figures:
        if material.brittle and "compressive" not in figures:
            figures["compressive"] = figures["ultimate"]
            cautions.append("It has no `compressive`, so its tensile strength stands in for that.")
        if not material.group and "endurance" not in figures and metal_group(stated) == "steel":
            figures["endurance"] = _NON_METAL_ENDURANCE * figures["ultimate"]
            cautions.append(
                f"It has no `endurance`; any fatigue check takes {_NON_METAL_ENDURANCE:g} x its "
                "ultimate strength, which is only a guess."
            )
    if not material.group:
        cautions.append("The checks are made for metals: creep, moisture and grain are left out.")
    return replace(material, properties=figures), cautions


def _hardness_cautions(material: Material) -> list[str]:
    key = "ultimate" if material.has("ultimate") else "yield"
    if not material.has("hardness", key) or not (group := metal_group(material)):
        return []
    if group == "steel" and "stainless" in f"{material.family} {material.name}".lower():
        group = "stainless steel"
    low, high = _STRENGTH_PER_HB[group]
    ratio = material.properties[key] / material.properties["hardness"]
    usual = f"{group.replace('non-ferrous', 'a non-ferrous metal')} has an ultimate strength of "
    usual += f"{low:g} to {high:g} MPa for each HB"
    if holds(ratio > high):
        return [
            f"Its hardness is too low for its {key} strength: {usual}. Check both, and that the "
            "hardness is Brinell and not Rockwell."
        ]
    if key == "ultimate" and holds(ratio < low):
        return [
            f"Its hardness is too high for its ultimate strength: {usual}. Check both; a hardness "
            "of the surface alone overrates a gear tooth's root."
        ]
    return []
