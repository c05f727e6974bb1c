"""Rules that keep a shaft fit to make and to assemble. Diameters are in mm."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate

from problems.inputs.dimensions import Sizes
from problems.inputs.notes import Notes
from problems.mechanics.beams.nodes import Layout
from problems.parts.shaft_line.hubs import Hub
from problems.parts.shaft_line.spec import LineSpec
from problems.parts.shaft_line.tables import WHEELS
from solvers.expressions.algebra import Value, maximum, minimum
from solvers.problem import TOLERANCE, Constraint

STEEPEST, STEEPEST_IDLE = 4.0, 1.5
"""A neighbour's diameter over that of a segment that is solved for with no `min`. The second is
for one beyond every bearing and element: no stress holds those, and they can come in a row."""


class Build:
    """`steps` are the joints, counted from 1, whose sides are not tied to one diameter."""

    def __init__(
        self, spec: LineSpec, layout: Layout, sizes: Sizes, steps: Sequence[int], notes: Notes
    ) -> None:
        self.spec, self.steps, self.sizes = spec, steps, sizes
        self.names = [own["diameter"] for own in spec.dimension_names()]
        self.hubs: list[Hub] = []
        self.seats: dict[int, str] = {}
        """By segment, other than the two at the ends: something that must be slid on to it."""
        self.floorless: dict[tuple[int, int], float] = {}
        """By each segment that could dwindle and its neighbour: their largest ratio."""
        self.guarded: list[int] = []
        """The seats whose way in the solver must keep clear."""
        if not spec.typed_by_user:  # the part that owns the shaft has its own rules
            return
        riders = [(b.at, f"bearing {number}") for number, b in enumerate(spec.bearings, 1)]
        for element, name in zip(spec.elements, spec.element_names(), strict=True):
            if element.kind in WHEELS:
                self.hubs.append(Hub(element, name, layout.segments_at(element.at), notes))
                riders.append((element.at, name))
        for at, name in riders if spec.slide_on else ():
            seat, *on_step = layout.segments_at(at)
            if not on_step and 0 < seat < len(self.names) - 1:
                self.seats.setdefault(seat, name)
        if not spec.one_peak:
            self.guarded = [seat for seat in self.seats if self._can_be_cleared(seat)]
        if self.guarded:
            notes.assume(
                "Bearings, gears and pulleys must slide on from one end; for split ones, set "
                "slide_on = false."
            )
        places = [b.at for b in spec.bearings] + [at for e in spec.elements for at in e.places]
        used = [s for at in places for s in layout.segments_at(at)]
        for step in steps:
            for own, other in ((step - 1, step), (step, step - 1)):
                root = sizes.dimensions[sizes.roots[self.names[own]].dimension]
                if root.solved and root.low is None and self._vary(own, other):
                    idle = not min(used) <= own <= max(used)
                    self.floorless[own, other] = STEEPEST_IDLE if idle else STEEPEST
        if self.floorless:
            notes.assume(
                f"A diameter with no `min` is at least 1/{STEEPEST:g} of those beside it, or "
                f"1/{STEEPEST_IDLE:g} beyond the last bearing or element."
            )

    def _vary(self, *segments: int) -> bool:
        return self.sizes.can_vary(self.names[s] for s in segments)

    def _can_be_cleared(self, seat: int) -> bool:
        """Whether the solver has a say, and the sizes given do not bar both ways already."""
        every = range(len(self.names))
        size = self.sizes.at({variable.name: 1.0 for variable in self.sizes.variables})
        larger = [s for s in every if size[self.names[s]] > size[self.names[seat]]]
        bars = [s for s in larger if not self._vary(s, seat)]
        return self._vary(*every) and not (bars and bars[0] < seat < bars[-1])

    def rules(self, diameters: Sequence[Value]) -> Iterator[Constraint]:
        for s, diameter in enumerate(diameters):
            yield from self.of_segment(s, diameter)
        for step in range(1, len(diameters)):
            yield from self.of_step(step, diameters[step - 1], diameters[step])
        yield from (self.way_in(seat, diameters) for seat in self.guarded)
        if self.spec.one_peak:
            yield from _one_peak_rules(diameters)

    def of_segment(self, segment: int, diameter: Value) -> list[Constraint]:
        return [hub.rule(diameter) for hub in self.hubs if hub.segments == [segment]]

    def of_step(self, step: int, left: Value, right: Value) -> Iterator[Constraint]:
        """Those on the diameters either side of one joint."""
        if (height := self.spec.limits.shoulder_height) is not None and step in self.steps:
            where = f"step {step}: the smaller diameter and two shoulders, against the larger"
            needed, larger = minimum(left, right) + 2 * height, maximum(left, right)
            yield Constraint("shoulder_height", needed, larger, "mm", where, "proportion")
        for pair, thick, thin in (((step - 1, step), right, left), ((step, step - 1), left, right)):
            if most := self.floorless.get(pair):
                where = f"segment {pair[1] + 1} over segment {pair[0] + 1}"
                yield Constraint("step_ratio", thick / thin, most, "", where, "proportion")
        for hub in self.hubs:
            if hub.segments == [step - 1, step]:
                yield hub.rule(minimum(left, right))

    def way_in(self, seat: int, diameters: Sequence[Value]) -> Constraint:
        where = f"{self.seats[seat]}: the diameter that it must pass over, against its seat"
        passed = minimum(maximum(*diameters[:seat]), maximum(*diameters[seat + 1 :]))
        return Constraint("assembly", passed, diameters[seat], "mm", where, "proportion")

    def review(self, diameters: Sequence[float], notes: Notes) -> None:
        for hub in self.hubs:
            hub.review(min(diameters[s] for s in hub.segments), notes)
        for seat, name in self.seats.items():
            if self.way_in(seat, diameters).utilization > 1 + TOLERANCE:
                notes.warn(
                    f"{name.capitalize()} has a larger diameter on both sides of its seat, so it "
                    "cannot be slid on: it must be split, or be part of the shaft."
                )


def _one_peak_rules(diameters: Sequence[Value]) -> Iterator[Constraint]:
    """No segment has a larger one on both sides, so a hub can be slid on to each."""
    before = list(accumulate(diameters, maximum))
    after = list(accumulate(reversed(diameters), maximum))[::-1]
    for i in range(1, len(diameters) - 1):
        where = f"segment {i + 1}: the diameter that a hub must pass over, against its seat"
        passed = minimum(before[i - 1], after[i + 1])
        yield Constraint("one_peak", passed, diameters[i], "mm", where, "proportion")
