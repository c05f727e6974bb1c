"""How large a bore a gear, a pulley or a sprocket has room for [mm]."""

from __future__ import annotations

import math
from functools import cache

from problems.inputs.notes import Notes
from problems.parts.shaft_line.tables import Element
from problems.stock.keys import key_range, key_steps, standard_key
from solvers.expressions.algebra import Value
from solvers.problem import TOLERANCE, Constraint

DEDENDUM = 1.25
THINNEST_RIM, FULL_RIM = 0.5 * 2.25, 1.2 * 2.25
"""In modules: 0.5 and 1.2 whole depths. AGMA's rim factor is charted from the first, and is 1
from the second (Shigley, fig. 14-16)."""
KEY_CLEARANCE = 0.5
"""mm: the most that ISO 773 leaves over a key."""
FINE, COARSE = 32, 18
"""Teeth. A gear with no `module` fails if the first has no room, and is warned of by the second."""
PULLEY_WALL, USUAL_HUB = 0.1, 1.6
"""Over its bore: the least metal outside a pulley's keyway, and the usual diameter of its hub."""
SPROCKET_ROOT = 0.9
"""Root over pitch diameter, for 19 teeth and rollers of 5/8 of the pitch."""


@cache
def _keyways() -> list[tuple[float, float, float]]:
    """The range of bores for each metric key, and the depth of its keyway in the hub."""
    edges = [key_range("metric")[0], *key_steps("metric")]
    return [
        (over, up_to, standard_key("metric", up_to).flank + KEY_CLEARANCE)
        for over, up_to in zip(edges, [*edges[1:], math.inf], strict=True)
    ]


def keyed_bore(room: float, growth: float = 1.0) -> float:
    """The largest bore that, times `growth` and with its keyway, lies in a circle `room` across.

    >>> keyed_bore(48.0)  # a 12 x 8 key stands 3 mm proud, and has 0.5 mm over it
    41.0
    """
    for over, up_to, depth in reversed(_keyways()):
        if (bore := (room - 2 * depth) / growth) > over:
            return min(bore, up_to)
    return min(room / (growth + 2 * depth / over), over)  # below the table, keyways are to scale


class Hub:
    """A gear, a pulley or a sprocket. On a step it has two `segments`, and sits on the smaller."""

    def __init__(self, element: Element, name: str, segments: list[int], notes: Notes) -> None:
        self.element, self.name, self.segments = element, name, segments
        self.keyed = element.raiser is not None and element.raiser.kind == "keyseat"
        if element.kind != "gear":
            outside = element.diameter or SPROCKET_ROOT * element.pitch_diameter
            if element.kind == "sprocket":
                notes.assume(f"A sprocket's root circle is {SPROCKET_ROOT:g} x its pitch circle.")
            self.largest = keyed_bore(outside, 1 + 2 * PULLEY_WALL) if self.keyed else outside
            self.usual = outside / USUAL_HUB
            if self.keyed:
                notes.assume(
                    f"A {element.kind} needs a wall of {PULLEY_WALL:g} x its bore over its keyway."
                )
            return
        self.largest = self._bore(FINE, THINNEST_RIM if self.keyed else 0.0)
        self.usual = self._bore(COARSE, FULL_RIM)
        notes.assume(
            "A keyed gear needs a rim of half a tooth's depth between keyway and root."
            if self.keyed
            else "A gear with no keyseat may be cut on the shaft, which its root circle must clear."
        )
        if element.module is None:
            notes.assume(f"A gear with no `module` has the root circle and rim of {FINE} teeth.")

    def _bore(self, teeth: int, rim: float) -> float:
        """One that leaves a `rim`, in modules. `teeth` stand in for a module that is not given."""
        pitch = self.element.pitch_diameter
        room = pitch - 2 * (DEDENDUM + rim) * (self.element.module or pitch / teeth)
        return keyed_bore(room) if self.keyed else room

    def rule(self, seat: Value) -> Constraint:
        where = f"{self.name}: the shaft, against the largest bore that it has room for"
        return Constraint("hub_bore", seat, self.largest, "mm", where, "proportion")

    def review(self, seat: float, notes: Notes) -> None:
        name, is_gear = self.name.capitalize(), self.element.kind == "gear"
        if seat > self.largest * (1 + TOLERANCE):
            notes.warn(f"{name} is too small to be bored for its shaft: make it larger.")
        elif seat <= self.usual * (1 + TOLERANCE):
            return
        elif not is_gear:
            notes.warn(f"{name} is under {USUAL_HUB:g} times its bore, which leaves a thin hub.")
        elif self.element.module is None:
            notes.warn(
                f"{name} is small for its shaft: with {COARSE} teeth its rim would be thin enough "
                "to weaken them, or would not be there. Give its `module`."
            )
        else:
            notes.warn(
                f"{name} has a rim under 1.2 tooth depths, which weakens its teeth. Make it "
                "larger, or cut it on the shaft (keyseat = false)."
                if self.keyed
                else f"{name} has too thin a rim to be bored, so it must be cut on the shaft."
            )
