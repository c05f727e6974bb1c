"""A member's `[size]` table: a shape with its dimensions, or rolled profiles."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from typing import Any

from pydantic import create_model

from problems.inputs.dimensions import DIMENSION, FREE, Dimension
from problems.inputs.faults import Fault
from problems.inputs.fields import TEXT, Input, Reader, Table, choice
from problems.inputs.names import plain, suggest
from problems.mechanics.sections import BY_WALL, SHAPES, Rolled, Section
from problems.stock.profiles import profiles

_MEANINGS = {
    "diameter": "Outside diameter",
    "bore": "Inside diameter",
    "width": "Width of the base; a plate's lies in the plane of bending",
    "top_width": "Width of a trapezoid's top",
    "depth": "Depth, in the plane of bending",
    "thickness": "Thickness of a plate",
    "web": "Thickness of the web",
    "flange": "Thickness of a flange",
    "wall": "Thickness of the wall; in place of a tube's bore, or a box's web and flange",
}
_OTHER_NAMES = {
    "solid": "round",
    "circle": "round",
    "circular": "round",
    "hollow": "tube",
    "pipe": "tube",
    "rectangular": "rectangle",
    "i-section": "i",
    "i-beam": "i",
    "t": "tee",
}


def _read_profiles(raw: object, reader: Reader) -> tuple[str, ...]:
    known = {plain(name): name for name in profiles()}
    found: list[str] = []
    for entry in raw if isinstance(raw, list | tuple) and raw else [raw]:
        typed = TEXT.read(entry, reader)
        pattern = plain(typed).replace("×", "x")
        matches = [name for key, name in known.items() if fnmatchcase(key, pattern)]
        if not matches:
            raise Fault("", f"no rolled profile matches {typed[:60]!r}", suggest(typed, profiles()))
        found += matches
    return tuple(dict.fromkeys(found))


_NAMES = {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]}
PROFILES = Input(_read_profiles, _NAMES | {"x-kind": "text"}, ("IPE 80",))


class Shape(Table):
    """The base of the tables that `shape_table` makes."""

    shape: str

    @property
    def rolled(self) -> tuple[str, ...]:
        """The candidate profiles' names; empty for a shape with its own dimensions."""
        return self.__dict__.get("profile") or ()

    @property
    def section_class(self) -> type[Section]:
        if self.rolled:
            return Rolled
        by_wall = self.shape in BY_WALL and self.given("wall")
        return (BY_WALL if by_wall else SHAPES)[self.shape]

    def dimensions(self) -> dict[str, Dimension]:
        if self.rolled:
            return {}
        return {name: getattr(self, name) for name in self.section_class.dimensions}

    def faults(self) -> Iterator[Fault]:
        if self.rolled:
            for name in self.given(*_MEANINGS):
                yield Fault(f"size.{name}", "a rolled profile has its own dimensions", "Remove it")
            if self.given("shape") and self.shape != "i":
                yield Fault("size.shape", "a rolled profile is an I-section", "Remove it")
            return
        own = size_keys(self.shape)
        for name in self.given(*_MEANINGS):
            if name in self.section_class.implied:
                yield Fault(f"size.{name}", "is given beside `wall`", "Keep one of them")
            elif name not in own:
                shapes = ", ".join(shape for shape in SHAPES if name in size_keys(shape))
                fix = f"Use {', '.join(own)}, or set `shape` to one that has it: {shapes}"
                yield Fault(f"size.{name}", f"the shape `{self.shape}` does not have it", fix)


def size_keys(shape: str) -> list[str]:
    """Every dimension that a shape can be given by."""
    return [*SHAPES[shape].dimensions, *["wall"] * (shape in BY_WALL)]


def shape_table(
    name: str, default: str, shapes: Iterable[str] = SHAPES, rolled: bool = True
) -> Any:
    """The `[size]` table of a part that can take `shapes`."""
    allowed = {shape: size_keys(shape) for shape in shapes}
    kind = choice(
        allowed, {alias: shape for alias, shape in _OTHER_NAMES.items() if shape in allowed}
    )
    kind = Input(kind.read, {**kind.schema, "x-dimensions": allowed}, default)
    fields: dict[str, Any] = {"shape": (str, kind.field("The cross-section", default))}
    if rolled:
        fields["profile"] = (Any, PROFILES.field("Rolled I-sections: a name, a pattern or a list"))
    for key, meaning in _MEANINGS.items():
        if any(key in dimensions for dimensions in allowed.values()):
            fields[key] = (Any, DIMENSION.field(meaning, FREE))
    summary = "The cross-section. A dimension that is left out is solved for."
    return create_model(name, __base__=Shape, __doc__=summary, **fields)


RoundSize: Any = shape_table("RoundSize", "round", ("round", "tube"), rolled=False)
AnySize: Any = shape_table("AnySize", "round")
RectangleSize: Any = shape_table("RectangleSize", "rectangle")
ISize: Any = shape_table("ISize", "i")
CurvedSize: Any = shape_table("CurvedSize", "round", rolled=False)
