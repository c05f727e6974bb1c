"""A gear's `[size]`, `[allowable]` and `[limits]` tables."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from problems.inputs.dimensions import DIMENSION, FREE, Dimension, dimension, stock_series
from problems.inputs.faults import Fault
from problems.inputs.fields import (
    POSITIVE,
    STRESS,
    Input,
    Reader,
    Table,
    count,
    inside,
    only_keys,
)
from problems.stock.series import INCH
from solvers.expressions.algebra import Value, holds


def _read_face_ratio(raw: object, reader: Reader) -> tuple[Value, Value]:
    if not isinstance(raw, Mapping):
        raw = {"max": raw}
    only_keys(raw, ("min", "max"))
    low, high = (
        inside(key, POSITIVE, raw[key], reader) if key in raw else None for key in ("min", "max")
    )
    # An end that is left out keeps its default, unless that would crowd the end that is given.
    if low is None:
        low = 3 * math.pi if high is None or holds(high >= 5 * math.pi) else 0.6 * high
    if high is None:
        high = 5 * math.pi if holds(low <= 3 * math.pi) else low / 0.6
    if holds(low > high):
        raise Fault("", "its `min` is above its `max`", "Swap them")
    return low, high


_NUMBER = dict(POSITIVE.schema)
_RANGE = {
    "type": "object",
    "properties": {"min": _NUMBER, "max": _NUMBER},
    "additionalProperties": False,
}
FACE_RATIO = Input(
    _read_face_ratio, {"anyOf": [_NUMBER, _RANGE], "x-kind": "number", "x-cycle": True}, (1, 2)
)
_PITCH = dimension(POSITIVE, stock_series(["diametral-pitch"], lambda mm: round(INCH / mm, 9)))


class GearSize(Table):
    """The pinion. A dimension that is left out is solved for."""

    module: Dimension = DIMENSION.field("Pitch diameter over teeth", FREE)
    diametral_pitch: Dimension = _PITCH.field("Teeth per inch, in place of module", FREE)
    teeth: Dimension = dimension(count(least=1, most=10_000), whole=True).field(
        "Teeth on the pinion", Dimension(step=1.0, whole=True)
    )
    face_width: Dimension = DIMENSION.field("Width of the teeth", FREE)

    def modules(self) -> Dimension:
        """The module, whichever way it was given."""
        return _as_module(self.diametral_pitch) if self.given("diametral_pitch") else self.module


class GearAllowable(Table):
    """Working stresses, used as they are."""

    stress: Value = STRESS.field("Bending stress at the root")
    contact: Value = STRESS.field("Hertz stress on the flanks")


class GearLimits(Table):
    """Limits on proportions."""

    face_ratio: tuple[Value, Value] = FACE_RATIO.field(
        "Face width over module: `min` and `max` (3 pi to 5 pi, while the module is solved for)",
        (3 * math.pi, 5 * math.pi),
    )
    face_to_diameter: Value = POSITIVE.field(
        "Largest face width over the pinion's pitch diameter", 2.0
    )


def _as_module(pitch: Dimension) -> Dimension:
    """Diametral pitches [1/in] as modules [mm]."""
    if pitch.fixed is not None:
        return Dimension(fixed=INCH / pitch.fixed)
    if not pitch.from_stock:
        low, high = (None if end is None else INCH / end for end in (pitch.high, pitch.low))
        return Dimension(low=low, high=high)
    span = replace(pitch, high=254.0 if pitch.high is None else pitch.high).variable("")
    values = span.values
    if span.step is not None:
        first, last = (
            math.ceil(span.low / span.step - 1e-9),
            math.floor(span.high / span.step + 1e-9),
        )
        if not 0 <= last - first < 10_000:
            raise Fault("size.diametral_pitch", "has no steps, or too many", "List its `values`")
        values = tuple(index * span.step for index in range(first, last + 1))
    return Dimension(values=tuple(sorted(INCH / value for value in values or ())))
