"""What each kind of element puts on the shaft [N, N mm]."""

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
    """The loads of one element, or of all those at one node. A spread load's are its totals.

    A couple is the step that it makes in the moment from loads along y, or along z.
    """

    y: Load = NO_LOAD
    z: Load = NO_LOAD
    axial: Load = NO_LOAD
    torque: Load = NO_LOAD
    couple_y: Load = NO_LOAD
    couple_z: Load = NO_LOAD

    def plus(self, other: Action) -> Action:
        return Action(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))


def longest(y: Load, z: Load) -> Value:
    """The length of a vector at the worse end of its cycle."""
    return maximum(*(hypot(y.ends[end], z.ends[end]) for end in (0, -1)))


def mesh_force(gear: Element, torque: float) -> tuple[float, float]:
    """Ft = T / r in the sense of the torque, and Ft tan(αn) / cos(β) towards the axis.

    αn is the normal pressure angle and β the helix angle. Source: Shigley, eq. 13-40.
    """
    tangential = 2 * torque / gear.pitch_diameter
    radial = -abs(tangential) * math.tan(math.radians(gear.pressure_angle))
    return _turned(radial / math.cos(math.radians(gear.helix_angle)), tangential, gear.angle)


def mesh_thrust(gear: Element, torque: Load) -> Load:
    """Ft tan(β), along +x. The tooth force is square to the helix, so a right-hand gear that is
    turned about +x is pushed along -x.
    """
    if not gear.helix_angle:
        return NO_LOAD
    lead = math.tan(math.radians(gear.helix_angle)) * (-1 if gear.hand == "right" else 1)
    return torque * (2 / gear.pitch_diameter * lead)


def belt_pull(pulley: Element, torque: float) -> tuple[float, float]:
    """The sum of the two tensions, whose difference is T / r."""
    ratio = pulley.tension_ratio
    return _turned(2 * abs(torque) / pulley.diameter * (ratio + 1) / (ratio - 1), 0.0, pulley.angle)


def chain_pull(sprocket: Element, torque: float) -> tuple[float, float]:
    """T / r in the tight strand; the slack one carries nothing."""
    return _turned(2 * abs(torque) / sprocket.pitch_diameter, 0.0, sprocket.angle)


_PUSHES = {"gear": mesh_force, "pulley": belt_pull, "sprocket": chain_pull}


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
    if not holds_torque:
        if left := _excess(torques):
            reason = f"the torques do not balance: {left / 1000:.4g} N*m is left over"
            fix = "Make what leaves the shaft negative and equal to what enters, or let a bearing "
            raise Fault("elements", reason, fix + "hold it with holds_torque = true")
        torques = _evened(torques)
    meshes = [mesh_thrust(*pair) for pair in zip(elements, torques, strict=True)]
    given = _in_step([element.axial for element in elements], only_to_balance=True, beside=meshes)
    thrusts = [own + mesh for own, mesh in zip(given, meshes, strict=True)]
    if not holds_axial:
        if left := _excess(thrusts):
            reason = f"the shaft is free to move along its axis under {left:.4g} N of axial load"
            raise Fault("bearings", reason, "Set holds_axial = true on the bearing that takes it")
        thrusts = _evened(thrusts)

    found = []
    for element, torque, thrust, mesh in zip(elements, torques, thrusts, meshes, strict=True):
        y, z = element.y, element.z
        if element.kind == "spread":
            y, z = (load * (element.to - element.at) for load in (y, z))
        if push := _PUSHES.get(element.kind):
            first, last = (push(element, float(torque.ends[end])) for end in (0, -1))
            y, z = (Load((a + b) / 2, (a - b) / 2) for a, b in zip(first, last, strict=True))
        weight = Load(-GRAVITY * (element.mass or 0.0))
        y, thrust = (y, thrust + weight) if vertical else (y + weight, thrust)
        # The thrust acts at the mesh point, a pitch radius off the axis.
        arms = _turned(element.pitch_diameter / 2, 0.0, element.angle) if mesh else ()
        parts = y, z, thrust, torque, *(mesh * arm for arm in arms)
        found.append(Action(*(_plain(load * loads.peak_factor) for load in parts)))
    return found


def _plain(load: Load) -> Load:
    return Load(present(float(load.mean)), present(float(load.amplitude)))


def _in_step(
    loads: list[Load], only_to_balance: bool = False, beside: Sequence[Load] = ()
) -> list[Load]:
    """Cycles that pass through the shaft: what leaves is largest when what enters is.

    One that swings evenly about zero does not show which it is, and is turned so as to balance.
    Those `beside` count in the balance, but their phase is settled.
    """
    natural = [Load(a.mean, -a.amplitude) if a.mean < 0 else a for a in loads]
    even = [i for i, load in enumerate(loads) if load.cyclic and not load.mean][:_MOST_REVERSING]
    for signs in itertools.product((1, -1), repeat=len(even)):
        trial = list(natural)
        for index, sign in zip(even, signs, strict=True):
            trial[index] = Load(ABSENT, sign * loads[index].amplitude)
        if not _excess([*trial, *beside]):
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
