"""One input of a spec as a plain number, and the spec as it would be typed with another."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from problems.inputs.faults import Fault
from problems.inputs.fields import Input
from problems.inputs.loads import Load
from problems.inputs.material import PROPERTIES
from problems.inputs.names import suggest
from sizer.answers.sensitivities import HELD_BY
from sizer.answers.sized_part import SizedPart
from sizer.errors import SpecError
from sizer.quantities.units import KINDS, convert, display, read_quantity
from sizer.specs import paths
from sizer.specs.cases import KEYS as CASE_KEYS
from sizer.specs.editing import is_material, placed
from sizer.specs.field_errors import table_at
from sizer.specs.validation import Spec, validate

Keys = tuple[paths.Key, ...]

_HOW = "Name a number in the spec, such as loads.torque, length or material.yield"
_WORDED = re.compile(r"(?i)\s*(l\s*/\s*)?([0-9.]+)(\s*%|\s*[*×]\s*[a-z_]+[0-9]*)?\s*")
"""A number with words around it: L/250, 99 % or 0.1 * diameter."""


class Figure(NamedTuple):
    """A number in the usual unit of its kind and system, and the `form` that it is typed in."""

    keys: Keys
    value: float
    kind: str = "number"
    system: str = "si"
    form: str = "{}"

    @property
    def unit(self) -> str:
        return display(1.0, self.kind, self.system)[1]

    def typed(self, value: float) -> str | float:
        if self.kind == "number" and self.form == "{}":
            return int(value) if value.is_integer() else value
        # A point before three digits could be read as a mark of thousands.
        digits = f"{value:.12g}"
        digits += "0" * bool(re.search(r"\.[0-9]{3}$", digits))
        return f"{self.form.format(digits)} {self.unit}".strip()


@dataclass(frozen=True)
class VariedInput:
    """The input at `path`. Its `followers` cannot stay as they are, and keep in proportion."""

    spec: Spec
    path: str
    figure: Figure
    followers: tuple[Figure, ...] = ()

    def spec_at(self, value: float) -> Spec:
        """Raises SpecError if the spec cannot take that value."""
        spec, figure = self.spec, self.figure
        raw = placed(spec.raw, figure.keys, figure.typed(value))
        for other in self.followers:
            raw = placed(raw, other.keys, other.typed(other.value * value / figure.value))
        changed = validate(raw, spec.folder, beside=spec)
        changed.file_notes.extend(spec.file_notes)
        return replace(changed, files=spec.files)

    @property
    def is_whole(self) -> bool:
        try:
            if self.figure.kind == "number" and self.figure.value.is_integer():
                step = 0.5 if self.figure.value < 2 else -0.5
                self.spec_at(self.figure.value + step)
        except SpecError as error:
            return "whole number" in error.errors[0].reason
        return False

    def in_si(self, value: float) -> float:
        """In the units of a result."""
        kind = self.figure.kind
        return value if kind == "number" else _shown(convert(value, self.figure.unit, kind), kind)


def _shown(value: float, kind: str, system: str = "si") -> float:
    return float(display(value, kind, system)[0])


def varied_input(sized: SizedPart, of: object) -> VariedInput:
    spec = sized.spec
    keys = paths.split(of) if isinstance(of, str) else ()
    if not keys or len(keys) > 10:
        raise SpecError.of("of", "is not a path", _HOW, of)
    if keys[0] == "cases" and len(keys) > 2 and spec.cases:
        return _in_case(sized, keys)
    figure, *followers = _moving(sized, keys)
    return VariedInput(spec, paths.join(keys), figure, tuple(followers))


def _moving(sized: SizedPart, keys: Keys) -> list[Figure]:
    """The figure at a path, and those that must follow it."""
    figures = typed_figures(sized.spec)
    ends = [figures[end] for key in ("max", "min") if (end := (*keys, key)) in figures]
    if len(ends) == 2:  # a whole cycle, which goes by its larger end
        figure, *followers = sorted(ends, key=lambda end: -abs(end.value))
    else:
        figure, followers = _start(sized, keys, figures), []
    followers += _balancing(sized.spec, keys, figures)
    moving = [other for other in followers if other.value and figure.value]
    return list(dict.fromkeys([figure, *moving]))


def _in_case(sized: SizedPart, keys: Keys) -> VariedInput:
    """An input of one case, whether the case gives it or takes it from the spec."""
    spec, path, number = sized.spec, paths.join(keys), keys[1]
    if not (isinstance(number, int) and 0 <= number < len(spec.cases)):
        raise SpecError.of(path, "is in no case", f"Number them from 1 to {len(spec.cases)}")
    if isinstance(spec.raw["cases"], str):  # a table's cells cannot be typed over
        listed = [
            case.own | {paths.join(at): value for at, value in case.changes} for case in spec.cases
        ]
        raw = {key: item for key, item in spec.raw.items() if key not in CASE_KEYS}
        inline = validate(raw | {"cases": listed}, spec.folder, beside=spec)
        spec = replace(inline, files=spec.files, file_notes=spec.file_notes)
    typed, case = typed_figures(spec), spec.cases[number]
    alone = replace(spec, raw=case.applied(spec.raw) | case.own | {"cases": []})
    try:
        moving = _moving(replace(sized, spec=alone), keys[2:])
    except SpecError as error:
        raise SpecError([case.error(number + 1, each) for each in error.errors]) from None
    figure, *followers = (
        typed.get((*keys[:2], *each.keys), each._replace(keys=(*keys[:2], paths.join(each.keys))))
        for each in moving
    )
    return VariedInput(spec, path, figure, tuple(followers))


def input_paths(sized: SizedPart) -> list[str]:
    """The inputs to offer, with the loads first."""
    material = sized.model.material
    typed = sorted(typed_figures(sized.spec), key=lambda keys: "loads" not in keys)
    strength = [f"material.{material.strength_key}"] * material.has(material.strength_key)
    return list(dict.fromkeys([*map(paths.join, typed), "loads.peak_factor", *strength]))


def typed_figures(spec: Spec) -> dict[Keys, Figure]:
    """Each number in a spec by its path, in which a case's `"elements[2].power"` is three keys."""
    found = {}
    for keys, typed in paths.leaves(spec.raw):
        if keys[-1] not in ("name", "material") and (figure := _figure(spec, keys, typed)):
            found[paths.split(paths.join(keys))] = figure
    return found


def _figure(spec: Spec, keys: Keys, typed: object) -> Figure | None:
    if isinstance(typed, bool) or is_material(keys):
        return None
    if isinstance(typed, int | float):
        return Figure(keys, float(typed))
    if not isinstance(typed, str):
        return None
    if quantity := spec.quantities.get(typed):
        system = quantity.system or "si"
        return Figure(keys, _shown(quantity.value, quantity.kind, system), quantity.kind, system)
    if (match := _WORDED.fullmatch(typed)) and (match[1] or match[3]):
        with suppress(Fault):
            value = read_quantity(match[2], "number").value
            return Figure(keys, value, form=f"{match[1] or ''}{{}}{match[3] or ''}")
    return None


def _start(sized: SizedPart, keys: Keys, figures: Mapping[Keys, Figure]) -> Figure:
    """As typed; else the value that the design has by a tie, a catalog or a default."""
    spec, path = sized.spec, paths.join(keys)
    for name, size in sized.size.items():
        if spec.part.path(name) == path and (keys not in figures or figures[keys].form != "{}"):
            return Figure(keys, _shown(size, "length", spec.system), "length", spec.system)
    if keys in figures:
        return figures[keys]
    if paths.value_at(spec.raw, keys) is not None:
        inside = [paths.join(other) for other in figures if other[: len(keys)] == keys]
        fix = f"Name one of {', '.join(inside[:6])}" if inside else _HOW
        raise SpecError.of(path, "is not a number, so it has no capacity", fix)
    value, kind = _of_material(sized, keys) if is_material(keys[:-1]) else _default(spec, keys)
    if not isinstance(value, int | float):
        raise SpecError.of(path, "has no value to start from", "Give it one in the spec")
    return Figure(keys, _shown(value, kind, spec.system), kind, spec.system)


def _validated(spec: Spec, keys: Keys) -> Any:
    found: Any = spec.part
    for key in keys:
        if isinstance(key, str):
            found = getattr(found, key, None)
        else:
            found = found[key] if isinstance(found, list) and 0 <= key < len(found) else None
    return found


def _of_material(sized: SizedPart, keys: Keys) -> tuple[object, str]:
    key, owner = str(keys[-1]), paths.join(keys[:-1])
    if key not in PROPERTIES:
        raise SpecError.of(paths.join(keys), "is not a material's figure", suggest(key, PROPERTIES))
    bands = [sized.model.material, *(material for material, _ in sized.assessment.pieces)]
    bands += [grade.bands[0] for grade in _validated(sized.spec, keys[:-1]) or ()]
    used = next((band for band in bands if band.key == owner), None)
    return used and used.properties.get(key), PROPERTIES[key][0]


def _default(spec: Spec, keys: Keys) -> tuple[object, str]:
    path, key, table = paths.join(keys), str(keys[-1]), table_at(type(spec.part), keys[:-1])
    if table is None or key not in table.model_fields:
        fix = suggest(key, table.model_fields) if table else _HOW
        raise SpecError.of(path, f"is not an input of this {spec.part.part}", fix)
    marks = [mark for mark in table.model_fields[key].metadata if isinstance(mark, Input)]
    kind = marks[0].schema.get("x-kind") if marks else None
    if kind not in KINDS:
        raise SpecError.of(path, "is not a number, so it has no capacity", _HOW)
    value = _validated(spec, keys)
    return 0.0 if isinstance(value, Load) else value, kind


def _balancing(spec: Spec, keys: Keys, figures: Mapping[Keys, Figure]) -> Iterator[Figure]:
    """The loads on a shaft line that balance this one, where no bearing holds the difference."""
    holder = _holder(keys) if "bearings" in type(spec.part).model_fields else None
    if holder and not any(getattr(own, holder) for own in dict(spec.part)["bearings"]):
        yield from (figure for other, figure in figures.items() if _holder(other) == holder)


def _holder(keys: Keys) -> str | None:
    return HELD_BY.get(keys[2]) if keys[0] == "elements" and len(keys) > 2 else None
