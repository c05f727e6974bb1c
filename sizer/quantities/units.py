"""Quantities in and out. Inside Sizer every value is a plain number in its kind's base unit."""

from __future__ import annotations

import math
import numbers
import re
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from problems.inputs.faults import Fault
from sizer.quantities.numerals import Ratio, read_number, split_number, tidy, to_float
from sizer.quantities.unit_names import UNITS, WEIGHTS, Powers, parse_unit
from solvers.expressions.algebra import Value

__all__ = ["KINDS", "Quantity", "convert", "display", "is_unit", "read_number", "read_quantity"]


class Kind(NamedTuple):
    """A kind of quantity: its unit inside Sizer, and the units that people read it in."""

    base: str
    si: str
    us: str
    noun: str


KINDS = {
    "length": Kind("mm", "mm", "in", "a length"),
    "force": Kind("N", "N", "lbf", "a force"),
    "torque": Kind("N*mm", "N*m", "lbf*in", "a torque or moment"),
    "stress": Kind("MPa", "MPa", "ksi", "a stress"),
    "power": Kind("N*mm/s", "kW", "hp", "a power"),
    "speed": Kind("rpm", "rpm", "rpm", "a speed of rotation"),
    "angle": Kind("deg", "deg", "deg", "an angle"),
    "twist_rate": Kind("deg/mm", "deg/m", "deg/ft", "an angle per length"),
    "line_load": Kind("N/mm", "kN/m", "lbf/ft", "a force per length"),
    "mass": Kind("kg", "kg", "lb", "a mass"),
    "density": Kind("kg/mm^3", "kg/m^3", "lb/in^3", "a density"),
    "toughness": Kind("MPa*m^0.5", "MPa*m^0.5", "ksi*in^0.5", "a fracture toughness"),
    "temperature": Kind("degC", "degC", "degF", "a temperature"),
    "time": Kind("h", "h", "h", "a time"),
    "number": Kind("", "", "", "a plain number"),
}


class Quantity(NamedTuple):
    """A value in its kind's base unit. `system` is None for units such as deg and rpm."""

    value: float
    kind: str
    system: str | None


class _Unit(NamedTuple):
    """In base units, a value is (value * times + plus) / over."""

    kind: str
    system: str | None
    times: int = 1
    over: int = 1
    plus: int = 0


# The commonest spellings skip Pint, whose import is an eighth of the time SciPy's takes.
_COMMON = {
    "mm": _Unit("length", "si"),
    "m": _Unit("length", "si", 1000),
    "N": _Unit("force", "si"),
    "kN": _Unit("force", "si", 1000),
    "N*mm": _Unit("torque", "si"),
    "N*m": _Unit("torque", "si", 1000),
    "Nm": _Unit("torque", "si", 1000),
    "kN*m": _Unit("torque", "si", 10**6),
    "MPa": _Unit("stress", "si"),
    "GPa": _Unit("stress", "si", 1000),
    "kW": _Unit("power", "si", 10**6),
    "rpm": _Unit("speed", None),
    "h": _Unit("time", None),
    "deg": _Unit("angle", None),
    "deg/m": _Unit("twist_rate", "si", 1, 1000),
    "kN/m": _Unit("line_load", "si"),
    "kg": _Unit("mass", "si"),
    "kg/m^3": _Unit("density", "si", 1, 10**9),
    "kg/m3": _Unit("density", "si", 1, 10**9),
    "MPa*m^0.5": _Unit("toughness", "si"),
    "": _Unit("number", None),
    "-": _Unit("number", None),
}

_ROUNDING = 5e-16  # the relative error of a few float operations

# 5' 6", 5 ft 6 1/2 in and 1° 30': the second part must be less than one of the first.
_INCHES = r"""(?i)(?:'|ft\.?|feet|foot)[ -]*([0-9][0-9 ./-]*)(?:"|''|in\.?|inch(?:es)?)"""
_TWO_PARTS = {
    "length": (re.compile(_INCHES), "ft", 12),
    "angle": (re.compile(r"(?:°|deg) *([0-9][0-9.]*) *(?:'|arcmin)"), "deg", 60),
}


def read_quantity(raw: object, *kinds: str, decimal: str | None = None) -> Quantity:
    """What a user typed, as the first of `kinds` that it fits. Anything else raises Fault.

    `decimal` is the decimal mark, where a table has shown it.

    >>> read_quantity("2 1/4 in", "length")
    Quantity(value=57.15, kind='length', system='us')
    >>> read_quantity("0,5 °/m", "angle", "twist_rate")
    Quantity(value=0.0005, kind='twist_rate', system='si')
    """
    if isinstance(raw, str):
        return _read_text(tidy(raw), kinds, decimal)
    if isinstance(raw, bool) or not isinstance(raw, (float, int, numbers.Real)):
        raise Fault("", f"{_nouns(kinds)} is needed", _example(kinds))
    if raw != raw or abs(raw) == math.inf:
        raise Fault("", "not a finite number", _example(kinds))
    value = to_float(*(raw if isinstance(raw, int | Fraction) else float(raw)).as_integer_ratio())
    if "number" not in kinds:
        raise Fault("", "has no unit", _example(kinds, f"{value:.12g}"))
    return Quantity(value, "number", None)


def convert(values: Value, unit_text: str, kind: str) -> Value:
    """A float or an array in a unit, in base units.

    >>> convert(np.array([1.001, 0.04]), "m", "length").tolist()
    [1001.0, 40.0]
    """
    unit = _unit(tidy(unit_text), (kind,))
    return _scaled(values, unit.times, unit.plus, unit.over)


def is_unit(text: str, kind: str) -> bool:
    try:
        _unit(tidy(text), (kind,))
    except Fault:
        return False
    return True


def display(value: Value, kind: str, system: str | None) -> tuple[Value, str]:
    """A value in base units, as the number and unit that an engineer reads.

    >>> display(50.8, "length", "us"), display(420e3, "torque", "si")
    ((2.0, 'in'), (420.0, 'N*m'))
    """
    label = KINDS[kind].us if system == "us" else KINDS[kind].si
    unit = _unit(label, (kind,))
    return _scaled(value, unit.over, -unit.plus, unit.times), label


def _scaled(values: Value, times: int, plus: int, over: int) -> Value:
    """(values * times + plus) / over, put back on a short decimal that rounding just missed."""
    if (times, plus, over) == (1, 0, 1):
        return values * 1.0
    if not isinstance(values, np.ndarray):
        scaled = (float(values) * times + plus) / over
        short = round(scaled, 6)
        return short if abs(short - scaled) <= _ROUNDING * abs(scaled) < _ROUNDING * 1e9 else scaled
    with np.errstate(all="ignore"):
        array = (values.astype(float) * float(times) + float(plus)) / float(over)
        shorts, size = np.round(array, 6), np.abs(array)
        return np.where((np.abs(shorts - array) <= _ROUNDING * size) & (size < 1e9), shorts, array)


@lru_cache(maxsize=4096)
def _read_text(text: str, kinds: tuple[str, ...], decimal: str | None) -> Quantity:
    (top, bottom), rest = split_number(text, decimal)
    if not rest and "number" not in kinds:
        raise Fault("", "has no unit", _example(kinds, text))
    if rest not in _COMMON and (parts := _second_part(rest, kinds)):
        (more, per), rest = parts
        if bottom != 1:
            raise Fault("", "only the last part may have a fraction", _example(kinds))
        top, bottom = top * per + (-more if text[0] == "-" else more), per
    unit = _unit(rest, kinds)
    value = to_float(top * unit.times + bottom * unit.plus, bottom * unit.over)
    return Quantity(value, unit.kind, unit.system)


def _second_part(rest: str, kinds: tuple[str, ...]) -> tuple[Ratio, str] | None:
    """The inches after feet, or minutes after degrees, as a share of the larger unit."""
    for kind, (pattern, larger, count) in _TWO_PARTS.items():
        if kind in kinds and (found := pattern.fullmatch(rest)):
            (top, bottom), left = split_number(found[1].strip())
            if not left and top < bottom * count:
                return (top, bottom * count), larger
    return None


@lru_cache(maxsize=1024)
def _unit(text: str, kinds: tuple[str, ...]) -> _Unit:
    common = _COMMON.get(text)
    if common and common.kind in kinds:
        return common
    if not text:
        raise Fault("", "has no unit", _example(kinds))
    if kinds == ("number",):
        raise Fault("", f"a plain number is needed, without `{text}`", "Write just the number")
    powers = parse_unit(text)
    if powers is None:
        raise Fault("", f"`{text}` is not a known unit for {_nouns(kinds)}", _example(kinds))
    for kind in (*kinds, *KINDS):
        if unit := _by_pint(powers, kind, text):
            if kind in kinds:
                return unit
            reason = f"`{text}` measures {KINDS[kind].noun}, but {_nouns(kinds)} is needed"
            raise Fault("", reason, _example(kinds))
    raise Fault("", f"`{text}` is not a unit for {_nouns(kinds)}", _example(kinds))


def _by_pint(powers: Powers, kind: str, text: str) -> _Unit | None:
    """The conversion of a unit to a kind's base unit, in whichever sense fits that kind."""
    symbols = [symbol for symbol, _ in powers]
    alone = len(powers) == 1 and powers[0][1] == 1
    if kind == "number" or (not alone and {"K", "degC", "degF"} & set(symbols)):
        return None
    senses = [powers, [(WEIGHTS.get(symbol, symbol), power) for symbol, power in powers]]
    if kind == "speed" and len(powers) == 1:
        senses.append([("rev", Fraction(1)), *powers])
    if kind == "angle" and text in ("'", '"', "''"):
        senses = [[("arcmin" if text == "'" else "arcsec", Fraction(1))]]
    if kind == "angle" and symbols == ["rev"] and len(text) < 3:
        return None  # a lone r is as likely to mean radians
    registry = _registry()
    base = _product(parse_unit(KINDS[kind].base) or [])
    for sense in senses:
        unit = _product(sense)
        if unit.dimensionality == base.dimensionality:
            zero, one = (Fraction(registry.convert(Fraction(x), unit, base)) for x in (0, 1))
            over = math.lcm(zero.denominator, one.denominator)
            systems = {UNITS[symbol][1] for symbol, _ in sense}
            system = "us" if "us" in systems else "si" if "si" in systems else None
            return _Unit(kind, system, int((one - zero) * over), over, int(zero * over))
    return None


def _product(powers: Powers) -> Any:
    registry = _registry()
    return math.prod((registry.Unit(s) ** power for s, power in powers), start=registry.Unit(""))


@cache
def _registry() -> Any:
    """Only the units that Sizer reads, in exact fractions. Pint's own list is slow to load."""
    import pint

    lines = [f"{symbol} = {definition}" for symbol, (definition, _, _) in UNITS.items()]
    return pint.UnitRegistry(lines, non_int_type=Fraction)


def _nouns(kinds: tuple[str, ...]) -> str:
    return " or ".join(KINDS[kind].noun for kind in kinds)


def _example(kinds: tuple[str, ...], number: str = "12") -> str:
    labels = dict.fromkeys(label for kind in kinds for label in (KINDS[kind].si, KINDS[kind].us))
    forms = [f'"{number} {label}"' if label else number for label in labels]
    return f"Write it like {' or '.join(forms)}"
