"""What gears, pulleys, couplings and masses put on the shaft [N, N mm]."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from problems.inputs.faults import Fault
from problems.inputs.loads import GRAVITY, NO_LOAD, Load, torque_from_power
from problems.parts.shaft_line.tables import Element, LineLoads
from solvers.expressions.algebra import ABSENT, Value, hypot, maximum, present

BALANCE = 1e-3
"""Loads that cancel to within this share, as rounded figures do, are balanced."""
_MOST_REVERSING = 10


class Action(NamedTuple):
    """The loads of one element, or of all those at one node."""

    y: Load = NO_LOAD
    z: Load = NO_LOAD
    axial: Load = NO_LOAD
    torque: Load = NO_LOAD

    def plus(self, other: Action) -> Action:
        return Action(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))


def longest(y: Load, z: Load) -> Value:
    """The length of a vector at the worse end of its cycle."""
    return maximum(*(hypot(y.ends[end], z.ends[end]) for end in (0, -1)))


def mesh_force(gear: Element, torque: float) -> tuple[float, float]:
    """Ft = T / r in the sense of the torque, and Ft tan(pressure angle) towards the axis."""
    tangential = 2 * torque / gear.pitch_diameter
    radial = -abs(tangential) * math.tan(math.radians(gear.pressure_angle))
    return _turned(radial, tangential, gear.angle)


def belt_pull(pulley: Element, torque: float) -> tuple[float, float]:
    """The sum of the two tensions, whose difference is T / r."""
    ratio = pulley.tension_ratio
    return _turned(2 * abs(torque) / pulley.diameter * (ratio + 1) / (ratio - 1), 0.0, pulley.angle)


def _turned(outward: float, onward: float, angle: float) -> tuple[float, float]:
    cos, sin = (round(f(math.radians(angle)), 15) for f in (math.cos, math.sin))
    return outward * cos - onward * sin, outward * sin + onward * cos


def actions(
    elements: Sequence[Element],
    loads: LineLoads,
    holds_torque: bool,
    holds_axial: bool,
    vertical: bool,
) -> list[Action]:
    """Each element's loads, times the peak factor. Raises Fault if they would move the shaft."""
    torques = _in_step(
        [torque_from_power(e.power, loads.speed) if e.power else e.torque for e in elements]
    )
    thrusts = _in_step([element.axial for element in elements], only_to_balance=True)
    if not holds_torque:
        if left := _excess(torques):
            reason = f"the torques do not balance: {left / 1000:.4g} N*m is left over"
            fix = "Make what leaves the shaft negative and equal to what enters, or let a bearing "
            raise Fault("elements", reason, fix + "hold it with holds_torque = true")
        torques = _evened(torques)
    if not holds_axial:
        if left := _excess(thrusts):
            reason = f"the shaft is free to move along its axis under {left:.4g} N of axial load"
            raise Fault("bearings", reason, "Set holds_axial = true on the bearing that takes it")
        thrusts = _evened(thrusts)

    found = []
    for element, torque, thrust in zip(elements, torques, thrusts, strict=True):
        y, z = element.y, element.z
        if push := {"gear": mesh_force, "pulley": belt_pull}.get(element.kind):
            first, last = (push(element, float(torque.ends[end])) for end in (0, -1))
            y, z = (Load((a + b) / 2, (a - b) / 2) for a, b in zip(first, last, strict=True))
        weight = Load(-GRAVITY * (element.mass or 0.0))
        y, thrust = (y, thrust + weight) if vertical else (y + weight, thrust)
        found.append(Action(*(_plain(load * loads.peak_factor) for load in (y, z, thrust, torque))))
    return found


def _plain(load: Load) -> Load:
    return Load(present(float(load.mean)), present(float(load.amplitude)))


def _in_step(loads: list[Load], only_to_balance: bool = False) -> list[Load]:
    """Cycles that pass through the shaft: what leaves is largest when what enters is.

    One that swings evenly about zero does not show which it is, and is turned so as to balance.
    """
    natural = [Load(a.mean, -a.amplitude) if a.mean < 0 else a for a in loads]
    even = [i for i, load in enumerate(loads) if load.cyclic and not load.mean][:_MOST_REVERSING]
    for signs in itertools.product((1, -1), repeat=len(even)):
        trial = list(natural)
        for index, sign in zip(even, signs, strict=True):
            trial[index] = Load(ABSENT, sign * loads[index].amplitude)
        if not _excess(trial):
            return trial
    return loads if only_to_balance else natural


def _excess(loads: Sequence[Load]) -> float:
    """What is left over at the worse end of the cycle; zero if they balance."""
    left = max(sum(loads, NO_LOAD).ends, key=abs)
    return left if abs(left) > BALANCE * max((load.peak for load in loads), default=0) else 0.0


def _evened(loads: Sequence[Load]) -> list[Load]:
    """Loads that balance but for rounding, with the lesser side raised to balance exactly."""

    def evened(values: list[float]) -> list[float]:
        into, out = (sum(abs(v) for v in values if v * sign > 0) for sign in (1, -1))
        if not (into and out):
            return [ABSENT] * len(values)
        return [v * (max(into, out) / (into if v > 0 else out)) for v in values]

    means, amplitudes = evened([a.mean for a in loads]), evened([a.amplitude for a in loads])
    return [Load(*pair) for pair in zip(means, amplitudes, strict=True)]
