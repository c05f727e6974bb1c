"""A beam's shear, moment, reactions and deflection, under its loads and its own weight.

Slopes and deflections are given times E I, and are positive upwards. `give` is E I / (G As) [mm^2].
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from problems.inputs.loads import Load
from problems.mechanics.beams import stepped
from problems.mechanics.beams.peaks import crest
from problems.mechanics.beams.stepped import Compliance, Mark, Piece, value_at
from problems.parts.beam.arrangement import Arrangement
from solvers.expressions.algebra import ABSENT, Value, maximum
from solvers.expressions.tracing import is_recording, named

_UNITS = {"N": "mm", "N*mm": "mm^2", "N*mm^2": "mm^3", "N*mm^3": "mm^4"}
"""What each becomes, per N/mm of own weight."""
_STEPS = {
    "moment": ("M", "N*mm", "moment just right of {}"),
    "shear": ("V", "N", "shear just right of {}"),
    "spread": ("q", "N/mm", "load per length right of {}"),
    "area": ("A", "N*mm^2", "area of the moment diagram of the stretch from {}"),
    "lever": ("Q", "N*mm^3", "first moment of that area about {}"),
    "end": ("e", "N*mm^2", "EI x slope of the hinged span that ends at {}"),
    "flexibility": ("f", "mm", "EI x kink at {} per unit of moment there"),
    "carry-over": ("c", "mm", "EI x kink at the next support per unit of moment at {}"),
    "kink": ("k", "N*mm^2", "EI x kink in a hinge at {}"),
    "closing": ("X", "N*mm", "moment that closes the hinge at {}"),
    "turn": ("t", "N*mm^2", "EI x turn from the start of the span or overhang to {}"),
    "offset": ("u", "N*mm^3", "EI x rise of {} above the tangent at that start"),
    "rotation": ("r", "N*mm^2", "EI x slope at {}"),
    "height": ("y", "N*mm^3", "EI x rise at {}"),
}

Diagram = list[Piece]
Polynomial = tuple[Value, ...]
Curves = dict[str, list[Polynomial]]


class Bending(NamedTuple):
    """The diagrams of the means and of the amplitudes, with the loads `factor` times over."""

    mean: Diagram
    swing: Diagram
    factor: Value

    def moment(self, stretch: int, x: Value) -> Load:
        return Load(self.mean[stretch].moment_at(x), self.swing[stretch].moment_at(x))

    def shear(self, stretch: int, x: Value) -> Load:
        return Load(self.mean[stretch].shear_at(x), self.swing[stretch].shear_at(x))


class Statics:
    """Each set of loads is solved once. What follows the size is then a sum of those solutions."""

    def __init__(self, arrangement: Arrangement, weighs: bool) -> None:
        self.arrangement, self.layout = arrangement, arrangement.layout
        loads = arrangement.forces, arrangement.couples, arrangement.spread
        self.cyclic = any(load.cyclic for kind in loads for load in kind)
        means = [[load.mean for load in kind] for kind in loads]
        swings = [[load.amplitude for load in kind] for kind in loads]
        none, idle = [ABSENT] * len(self.layout.x), ([Piece()] * len(self.layout.lengths),) * 2
        self._hinged, self._closed = zip(
            self._solved("", "", *means),
            self._solved("_a", ", amplitude", *swings) if self.cyclic else idle,
            self._solved("_g", ", per unit of own weight", none, none, [1.0] * len(none[1:]))
            if weighs
            else idle,
            strict=True,
        )

    def _mark(self, tag: str, note: str) -> Mark:
        def mark(value: Value, step: str, node: int) -> Value:
            kind, _, before = step.partition(" ")
            letter, unit, meaning = _STEPS[kind]
            if tag.endswith("_g") and unit != "mm":
                unit = _UNITS[unit]
            place = "the left of " * bool(before) + self.arrangement.at(node)
            symbol = f"{letter}{node}{'l' * bool(before)}{tag}"
            return named(value, symbol, unit, meaning.format(place) + note)

        return mark if is_recording() else stepped.unmarked

    def _solved(
        self, tag: str, note: str, down: list[Value], couples: list[Value], spread: list[Value]
    ) -> tuple[Diagram, Diagram]:
        """With hinges at the supports, and with those closed."""
        layout, mark = self.layout, self._mark(tag, note)
        first = mark if layout.determinate else self._mark(f"h{tag}", f", if hinged{note}")
        hinged = stepped.hinged(layout, [-force for force in down], None, couples, spread, first)
        return hinged, stepped.continuous(layout, hinged, [Compliance(1.0, ABSENT)], mark)

    def bending(self, factor: Value, weight: Value, give: Value = ABSENT) -> Bending:
        """Under the loads, times `factor` if there is one, and a `weight` [N/mm]."""
        shifts = give is not ABSENT and not self.layout.determinate
        mean, swing, own = self._hinged if shifts else self._closed
        if factor is not None:
            mean, swing = ([Piece(*(v * factor for v in p)) for p in d] for d in (mean, swing))
        if weight is not ABSENT:
            mean = [
                Piece(a.moment + b.moment * weight, a.shear + b.shear * weight, a.weight + weight)
                for a, b in zip(mean, own, strict=True)
            ]
        if is_recording() and (factor is not None or weight is not ABSENT):
            tag, note = ("ht", ", if hinged, in all") if shifts else ("t", ", in all")
            mark = self._mark(tag, note)
            mean = [
                Piece(mark(moment, "moment", i), mark(shear, "shear", i), mark(spread, "spread", i))
                for i, (moment, shear, spread) in enumerate(mean)
            ]
        if shifts:
            soft = [Compliance(1.0, give)]
            mean = stepped.continuous(self.layout, mean, soft, self._mark("s", ", with shear"))
            if self.cyclic:
                mark = self._mark("s_a", ", with shear, amplitude")
                swing = stepped.continuous(self.layout, swing, soft, mark)
        return Bending(mean, swing, 1.0 if factor is None else factor)

    def curves(self, bending: Bending, give: Value) -> list[Curves]:
        """Each stretch's `deflection` and `slope` as quartics, at each end of the load cycle."""
        found = []
        for sign, tag, note in (
            ((1, "max", ", at max"), (-1, "min", ", at min")) if self.cyclic else ((0, "", ""),)
        ):
            pieces = bending.mean
            if sign:
                pieces = [
                    Piece(*(m + s if sign > 0 else m - s for m, s in zip(a, b, strict=True)))
                    for a, b in zip(pieces, bending.swing, strict=True)
                ]
            soft = [Compliance(1.0, give)]
            curve = stepped.deflected(self.layout, pieces, soft, self._mark(tag, note))
            slopes = [
                (start, moment, shear / 2, -weight / 6, ABSENT)
                for start, (moment, shear, weight) in zip(curve.rotations, pieces, strict=False)
            ]
            found.append({"deflection": curve.polynomials, "slope": slopes})
        return found

    def largest(
        self, name: str, quartics: Sequence[Polynomial], seen: Sequence[Polynomial], bay: range
    ) -> Value:
        """The magnitude of a curve's peak in a bay. `seen` is the same curve in numbers."""
        crests = {i: crest(seen[i], self.layout.lengths[i]) for i in bay}
        if any(isinstance(height, np.ndarray) for _, height in crests.values()):
            return maximum(*(height for _, height in crests.values()))
        i = max(bay, key=lambda i: crests[i][1])
        meaning = f"place of the largest {name}, from {self.arrangement.at(i)}"
        return abs(value_at(quartics[i], named(crests[i][0], "x", "mm", meaning)))

    def rise(self, node: int) -> Value:
        """Of a node under the steady loads alone, by bending."""
        mark = self._mark("st", ", static")
        curve = stepped.deflected(self.layout, self._closed[0], [Compliance(1.0, ABSENT)], mark)
        if node < len(curve.polynomials):
            return curve.polynomials[node][0]
        return value_at(curve.polynomials[-1], self.layout.lengths[-1])

    def reaction(self, bending: Bending, node: int) -> Load:
        """Upwards, on the beam [N]."""
        up = self.arrangement.forces[node] * -bending.factor
        return Load(
            stepped.reaction(self.layout, bending.mean, up.mean, node),
            stepped.reaction(self.layout, bending.swing, up.amplitude, node),
        )

    def fixing_moment(self, bending: Bending, node: int) -> Load:
        """Clockwise, on the beam [N mm]."""
        couple = self.arrangement.couples[node] * bending.factor
        return Load(
            stepped.fixing_moment(self.layout, bending.mean, couple.mean, node),
            stepped.fixing_moment(self.layout, bending.swing, couple.amplitude, node),
        )
