"""Specs whose quantities are still numbers, so that one can be converted, scaled or mirrored."""

from dataclasses import dataclass, replace
from math import pi
from typing import NamedTuple

INCH, POUND, LBF = 25.4, 0.45359237, 4.4482216152605  # exact, by NIST SP 811
PSI = LBF / INCH**2


class Kind(NamedTuple):
    """`us` gives each unit's size in the `si` unit. A part k times as large has k**power of it."""

    si: str
    us: dict
    power: float


# Under similarity, stress stays as it is. Weights are forces, so density falls as size rises, and
# speed falls so that the pitch-line velocity stays.
KINDS = {
    "length": Kind("mm", {"in": INCH, "ft": 12 * INCH}, 1),
    "force": Kind("N", {"lbf": LBF, "lb": LBF, "kip": 1000 * LBF}, 2),
    "torque": Kind("N*mm", {"lbf*in": LBF * INCH, "ft-lb": 12 * LBF * INCH}, 3),
    "stress": Kind("MPa", {"psi": PSI, "ksi": 1000 * PSI}, 0),
    "power": Kind("W", {"hp": 550 * 12 * LBF * INCH / 1000}, 2),
    "speed": Kind("rpm", {"rpm": 1, "rad/s": 30 / pi, "Hz": 60}, -1),
    "critical_speed": Kind("rpm", {"rpm": 1, "Hz": 60}, -0.5),
    "angle": Kind("deg", {"deg": 1}, 0),
    "twist_rate": Kind("deg/m", {"deg/ft": 1000 / (12 * INCH), "rad/in": 180_000 / pi / INCH}, -1),
    "line_load": Kind("N/mm", {"lbf/in": LBF / INCH, "kip/ft": 1000 * LBF / (12 * INCH)}, 1),
    "mass": Kind("kg", {"lb": POUND}, 2),
    "density": Kind("kg/m^3", {"lb/in^3": POUND / (INCH / 1000) ** 3}, -1),
    "time": Kind("h", {"hours": 1, "min": 1 / 60}, 0),
    "toughness": Kind("MPa*m^0.5", {"ksi*in^0.5": 1000 * PSI * (INCH / 1000) ** 0.5}, 0.5),
}


@dataclass(frozen=True)
class Quantity:
    """A value in its kind's SI unit."""

    value: float
    kind: str

    def times(self, factor):
        return replace(self, value=self.value * factor)


def converted(spec, change):
    """A copy with `change` applied to every quantity."""
    if isinstance(spec, dict):
        return {key: converted(item, change) for key, item in spec.items()}
    if isinstance(spec, list):
        return [converted(item, change) for item in spec]
    return change(spec) if isinstance(spec, Quantity) else spec


def in_si(spec):
    """The spec as a user would type it."""
    return converted(spec, lambda q: f"{q.value!r} {KINDS[q.kind].si}")


def in_us(spec, random):
    chosen = {}

    def text(quantity):
        unit, size = random.choice(list(KINDS[quantity.kind].us.items()))
        if quantity.kind != "length":  # rounding must not put a cycle's `min` above an equal `max`
            unit, size = chosen.setdefault(quantity, (unit, size))
        return f"{quantity.value / size!r} {unit}"

    return converted(spec, text)


def scaled(spec, factor):
    return converted(spec, lambda q: q.times(factor ** KINDS[q.kind].power))


def reversed_load(load):
    if isinstance(load, dict):
        return {"min": load["max"].times(-1), "max": load["min"].times(-1)}
    return load.times(-1)


def with_reversed(table, keys):
    """A copy of a table with the loads under `keys` reversed."""
    return {key: reversed_load(item) if key in keys else item for key, item in table.items()}
