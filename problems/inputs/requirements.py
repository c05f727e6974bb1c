"""`[require]`: what a material must be, besides strong enough."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile

from problems.inputs.faults import Fault, Unsuitable
from problems.inputs.fields import FLAG, TEXT, Input, Reader, Table, measure
from problems.inputs.material import STEELS, Grade, Material
from problems.inputs.names import suggest
from solvers.expressions.algebra import Value, holds

FAMILIES = (
    *("steel", "carbon steel", "structural steel", "alloy steel", "stainless steel", "cast steel"),
    *("cast iron", "grey iron", "ductile iron", "non-ferrous", "aluminium", "titanium", "bronze"),
    *("brass", "copper", "magnesium", "nickel", "zinc"),
)
_SPELLINGS = {
    "aluminum": "aluminium",
    "gray": "grey",
    r"non ?ferrous": "nonferrous",
    r"stainless$": "stainless steel",
    r"(?<=grey )cast |(?<=ductile )cast | alloys?$|(?<=steel)s$": "",
}
_LACKS = {
    "guaranteed": "has no guaranteed minimum strengths",
    "weldable": "is not readily weldable",
    "corrosion_resistant": "is not corrosion resistant",
}


def family_words(family: str) -> str:
    """A family's name in one spelling.

    >>> family_words("Gray cast-iron"), family_words("Aluminum alloy"), family_words("stainless")
    ('grey iron', 'aluminium', 'stainless steel')
    """
    text = " ".join(re.split(r"[\s_-]+", family.strip().casefold()))
    for other, usual in _SPELLINGS.items():
        text = re.sub(other, usual, text)
    return text


def in_family(material: Material, family: str) -> bool:
    """A family covers its kinds: steel covers alloy steel, and bronze covers aluminium bronze."""
    wanted = family_words(family)
    if wanted == "steel" and material.group in STEELS:
        return True
    own = (material.family, material.implied_family, material.group or "")
    return any(f" {family_words(name)}".endswith(f" {wanted}") for name in own if name)


def _families(raw: object, reader: Reader) -> tuple[str, ...]:
    names = tuple(TEXT.read(name, reader) for name in (raw if isinstance(raw, list) else [raw]))
    if not names or not all(name.strip() for name in names):
        raise Fault("", "is empty", 'Name a family, such as "steel", or remove it')
    return names


_NAMES = {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]}


class Require(Table):
    """What every candidate material must be. What is not known of one counts as not met."""

    family: tuple[str, ...] = Input(_families, _NAMES | {"x-kind": "text"}, ()).field(
        "A family or a list of them; steel covers every steel"
    )
    guaranteed: bool = FLAG.field("Only specified minimum strengths, not typical ones", False)
    weldable: bool = FLAG.field("Only what is welded by ordinary methods", False)
    corrosion_resistant: bool = FLAG.field("Only what needs no coating outdoors", False)
    elongation: Value = measure("number", above=0, most=100).field(
        "The least elongation at fracture, as a number of per cent"
    )

    def faults(self, grades: Iterable[Grade]) -> Iterator[Fault]:
        materials = [each.bands[0] for grade in grades for each in (grade, *grade.alongside)]
        for family in self.family or ():
            known = family_words(family) in map(family_words, FAMILIES)
            if not known and not any(in_family(material, family) for material in materials):
                names = [*FAMILIES, *(material.family for material in materials if material.family)]
                yield Fault("require.family", f"`{family}` is no family", suggest(family, names))
        if self.elongation is not None and holds(self.elongation < 1):
            yield Fault("require.elongation", "is in per cent", "Write 12 for 12 %")

    def unmet(self, material: Material) -> Unsuitable | None:
        """The first requirement that a size band does not meet."""
        name = material.name or "the material"

        def fault(key: str, reason: str) -> Unsuitable:
            return Unsuitable(f"require.{key}", reason, "Ask for less, or offer other materials")

        def unknown(key: str) -> Unsuitable:
            reason = f"`{key}` is required, and is not known for {name}"
            fix = f"Give `{key}` in the material's table or catalog row, or do not require it"
            return Unsuitable(f"require.{key}", reason, fix)

        if self.family and not any(in_family(material, family) for family in self.family):
            if own := material.family or material.implied_family:
                return fault("family", f"{name} is {own}, not {' or '.join(self.family)}")
            return unknown("family")
        for key in (*_LACKS, "elongation"):
            asked, has = getattr(self, key), material.traits.get(key)
            if asked is None or asked is False:
                continue
            if has is None:
                return unknown(key)
            if key in _LACKS and not has:
                return fault(key, f"{name} {_LACKS[key]}")
            if key == "elongation" and holds(has < asked):
                return fault(key, f"{name} has less elongation than is required")
        return None

    def narrowed(self, grade: Grade) -> Grade | Unsuitable:
        """A grade up to the first size band that falls short, past which it is not used."""
        if fault := self.unmet(grade.bands[0]):
            return fault
        bands = tuple(takewhile(lambda band: not self.unmet(band), grade.bands))
        if len(bands) == len(grade.bands):
            return grade
        return replace(grade, bands=bands, matched=True)
