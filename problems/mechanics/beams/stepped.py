"""A stepped Timoshenko beam on rigid supports, in one plane. Exact, in N and mm.

Forces and deflections are positive along the plane's axis, a weight acts against it, and a
positive moment sags. The moments over inner and built-in supports come from the three-moment
equations in their flexibility form.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from problems.mechanics.beams.nodes import Layout
from solvers.expressions.algebra import ABSENT, Value

Mark = Callable[[Value, str, int], Value]
"""Names a step of the working, given its value, what it is, and the node that it belongs to."""


def unmarked(value: Value, step: str, node: int) -> Value:
    """The `Mark` that names nothing, for when no working is shown.

    >>> unmarked(2.5, "moment", 0)
    2.5
    """
    return value


class Compliance(NamedTuple):
    """A segment's 1/EI, 1/(κGA), 1/GJ and 1/EA."""

    bending: Value
    shear: Value
    torsion: Value = ABSENT
    axial: Value = ABSENT


class Piece(NamedTuple):
    """The moment and shear at the start of a stretch, and the weight [N/mm] along it."""

    moment: Value = ABSENT
    shear: Value = ABSENT
    weight: Value = ABSENT

    def moment_at(self, x: Value) -> Value:
        return self.moment + (self.shear - self.weight * (x / 2)) * x

    def shear_at(self, x: Value) -> Value:
        return self.shear - self.weight * x


class Curve(NamedTuple):
    """Each stretch's deflection as a polynomial in x, and each node's section rotation [rad]."""

    polynomials: list[tuple[Value, ...]]
    rotations: list[Value]


def value_at(polynomial: Sequence[Value], x: Value) -> Value:
    """A polynomial, whose coefficients run from the lowest power, by Horner's rule.

    >>> value_at((1.0, 2.0, 3.0), 10.0)
    321.0
    """
    total = ABSENT
    for coefficient in reversed(polynomial):
        total = total * x + coefficient
    return total


def _area(piece: Piece, length: Value) -> Value:
    """Under the moment diagram of a stretch."""
    return (piece.moment + (piece.shear / 2 - piece.weight * length / 6) * length) * length


def _lever(piece: Piece, length: Value) -> Value:
    """The first moment of that area about the stretch's start."""
    return (piece.moment / 2 + (piece.shear / 3 - piece.weight * length / 8) * length) * length**2


def work(real: Piece, virtual: Piece, length: float) -> tuple[Value, Value]:
    """The integrals of M m and of V v over a stretch. `virtual` has no weight.

    >>> work(Piece(moment=0.0, shear=2.0), Piece(moment=0.0, shear=1.0), 3.0)  # 2 L^3 / 3, 2 L
    (18.0, 6.0)
    """
    sheared = real.shear_at(length / 2) * length
    return _area(real, length) * virtual.moment + _lever(
        real, length
    ) * virtual.shear, sheared * virtual.shear


def hinged(
    layout: Layout,
    forces: Sequence[Value],
    weights: Sequence[Value] | None = None,
    couples: Sequence[Value] | None = None,
    spread: Sequence[Value] | None = None,
    mark: Mark = unmarked,
) -> list[Piece]:
    """The diagram with a hinge over each inner or built-in support.

    `forces` and `couples` are by node and `weights` by segment. A couple is a step in the moment.
    `spread` [N/mm] is by stretch, and adds to its weight.

    >>> span = Layout(bearings=[0.0, 2.0], ends=[2.0], places=[1.0])
    >>> pieces = hinged(span, forces=[0.0, -12.0, 0.0])
    >>> pieces[1].moment  # F L / 4
    6.0
    """
    x, lengths, last = layout.x, layout.lengths, layout.supports[-1]
    along = [weights[s] if weights else ABSENT for s in layout.segment_of]
    if spread:
        along = [weight + load for weight, load in zip(along, spread, strict=True)]
    couples = couples or [ABSENT] * len(x)
    down = [-force for force in forces]
    pieces = [Piece()] * len(lengths)

    def march(stretches: range, moment: Value, shear: Value) -> Value:
        for i in stretches:
            shear = shear if i in layout.supports else shear - down[i]
            moment, shear = mark(moment + couples[i], "moment", i), mark(shear, "shear", i)
            pieces[i] = piece = Piece(moment, shear, along[i])
            moment, shear = piece.moment_at(lengths[i]), piece.shear_at(lengths[i])
        return moment

    hung, shear = -couples[-1], down[-1]
    for i in reversed(layout.right):
        load = along[i] * lengths[i]
        moment = mark(hung - (shear + load / 2) * lengths[i], "moment", i)
        pieces[i] = piece = Piece(moment, mark(shear + load, "shear", i), along[i])
        hung, shear = piece.moment - couples[i], piece.shear + down[i]
    start = march(layout.left, ABSENT, ABSENT)
    for span in layout.spans:
        # Moments about the span's right end give the shear at its left.
        turning = (hung if span.stop == last else ABSENT) - start
        for i in span:
            arm = x[span.stop] - x[i]
            turning = turning + along[i] * lengths[i] * (arm - lengths[i] / 2) - couples[i]
            turning = turning if i == span.start else turning + down[i] * arm
        march(span, start, turning / layout.extent(span))
        start = ABSENT
    return pieces


def _ramp(layout: Layout, span: range, left: Value, right: Value) -> list[Piece]:
    """The diagram of a span under moments at its two ends."""
    shear, start = (right - left) / layout.extent(span), layout.x[span.start]
    return [
        Piece(left if i == span.start else left + shear * (layout.x[i] - start), shear)
        for i in span
    ]


def _end_turns(
    layout: Layout, span: range, pieces: Sequence[Piece], give: Sequence[Compliance], mark: Mark
) -> tuple[Value, Value]:
    """How far a span's left and right ends turn from its chord: the moment-area theorems."""
    whole = about_start = ABSENT
    for i, piece in zip(span, pieces, strict=False):
        length, own = layout.lengths[i], give[layout.segment_of[i]]
        area = mark(_area(piece, length), "area", i)
        lever = mark(_lever(piece, length), "lever", i)
        if i != span.start:
            lever = lever + area * (layout.x[i] - layout.x[span.start])
        sheared = piece.shear_at(length / 2) * length
        whole = whole + own.bending * area
        about_start = about_start + own.bending * lever + own.shear * sheared
    right = mark(about_start / layout.extent(span), "end", span.stop)
    return whole - right, right


def _flexibilities(
    layout: Layout, span: range, give: Sequence[Compliance]
) -> tuple[Value, Value, Value]:
    """End turns per unit of end moment: left by left, one by the other, right by right."""
    if layout.segment_of[span.start] == layout.segment_of[span.stop - 1]:
        length, own = layout.extent(span), give[layout.segment_of[span.start]]
        near = own.bending * length / 3 + own.shear / length
        return near, own.bending * length / 6 - own.shear / length, near
    by_left, by_right = (
        _end_turns(layout, span, _ramp(layout, span, *moments), give, unmarked)
        for moments in ((1.0, ABSENT), (ABSENT, 1.0))
    )
    return *by_left, by_right[1]


def _hinges(layout: Layout) -> list[tuple[int, range, range]]:
    """Each unknown moment's node, and the spans before and after it that it bends."""
    none, found = range(0), []
    spans = [none, *layout.spans, none]
    for node, before, after in zip(layout.supports, spans, spans[1:], strict=False):
        if node in layout.built_in:  # a wall passes nothing on, so each side has its own
            found += [(node, before, none)] * bool(before) + [(node, none, after)] * bool(after)
        elif before and after:
            found.append((node, before, after))
    return found


def continuous(
    layout: Layout, pieces: list[Piece], give: Sequence[Compliance], mark: Mark = unmarked
) -> list[Piece]:
    """A `hinged` diagram, with the moments added that close its hinges.

    >>> spans = Layout(bearings=[0.0, 4.0, 8.0], ends=[8.0], places=[])
    >>> pieces = hinged(spans, forces=[0.0] * 3, weights=[1.0])
    >>> round(continuous(spans, pieces, [Compliance(1.0, 0.0, 0.0, 0.0)])[1].moment, 9)  # -w L^2/8
    -2.0
    >>> propped = Layout.uniform([0.0, 4.0], supports=[0, 1], built_in=[0])
    >>> pieces = hinged(propped, forces=[0.0] * 2, spread=[1.0])
    >>> round(continuous(propped, pieces, [Compliance(1.0, 0.0)])[0].shear, 9)  # 5 w L / 8
    2.5
    """
    if layout.determinate or all(part is ABSENT for piece in pieces for part in piece):
        return pieces

    kinks = {
        span: _end_turns(layout, span, pieces[span.start :], give, mark) for span in layout.spans
    }
    yields = {span: _flexibilities(layout, span, give) for span in layout.spans}
    kinks[range(0)], yields[range(0)] = (ABSENT, ABSENT), (ABSENT, ABSENT, ABSENT)

    # The equations are tridiagonal and positive definite, so they need no pivoting.
    hinges = _hinges(layout)
    rows: list[tuple[Value, Value]] = []
    back = coupling = alone = ABSENT
    for node, before, after in hinges:
        side = "" if after else " before"
        own = yields[before][2] + yields[after][0] - back * coupling
        own = mark(own, f"flexibility{side}", node)
        kink = kinks[before][1] + kinks[after][0] + back * alone
        alone = -mark(kink, f"kink{side}", node) / own
        back = mark(yields[after][1], "carry-over", node)
        coupling = back / own
        rows.append((coupling, alone))
    starts, ends, moment = {}, {}, ABSENT
    for (node, before, after), (coupling, alone) in zip(hinges[::-1], rows[::-1], strict=True):
        moment = mark(alone - coupling * moment, "closing" if after else "closing before", node)
        ends[before] = starts[after] = moment
    pieces = list(pieces)
    for span in layout.spans:
        added = _ramp(layout, span, starts.get(span, ABSENT), ends.get(span, ABSENT))
        for i, (moment, shear, _) in zip(span, added, strict=True):
            moment, shear = pieces[i].moment + moment, pieces[i].shear + shear
            pieces[i] = Piece(mark(moment, "moment", i), mark(shear, "shear", i), pieces[i].weight)
    return pieces


def deflected(
    layout: Layout, pieces: Sequence[Piece], give: Sequence[Compliance], mark: Mark = unmarked
) -> Curve:
    """Integrates θ' = M / EI and v' = θ - V / (κGA) along each bay.

    >>> span = Layout(bearings=[0.0, 2.0], ends=[2.0], places=[1.0])
    >>> pieces = hinged(span, forces=[0.0, -12.0, 0.0])
    >>> curve = deflected(span, pieces, [Compliance(1.0, 0.0, 0.0, 0.0)])
    >>> curve.polynomials[1][0]  # F L^3 / (48 E I)
    -2.0
    """
    x = layout.x
    terms: list[tuple[Value, ...]] = [()] * len(pieces)
    heights, rotations = [ABSENT] * len(x), [ABSENT] * len(x)
    for bay in (*layout.spans, layout.left, layout.right):
        if not bay:
            continue
        height = rotation = ABSENT
        marched = []
        for i in bay:
            marched.append((i, height, rotation))
            (moment, shear, weight), length = pieces[i], layout.lengths[i]
            bending, shearing, *_ = give[layout.segment_of[i]]
            terms[i] = (
                -shear * shearing,
                (moment * bending + weight * shearing) / 2,
                shear * bending / 6,
                -weight * bending / 24,
            )
            height = height + (rotation + value_at(terms[i], length)) * length
            rotation = rotation + _area(pieces[i], length) * bending
            height, rotation = mark(height, "offset", i + 1), mark(rotation, "turn", i + 1)
        if bay is layout.left:
            tilt = rotations[bay.stop] - rotation
            lift = -height - tilt * layout.extent(bay)
        elif bay.start in layout.built_in:
            lift = tilt = ABSENT
        else:
            lift = ABSENT
            tilt = rotations[bay.start] if bay is layout.right else -height / layout.extent(bay)
        tilt = mark(tilt, "rotation", bay.start)
        for i, own_height, own_rotation in marched:
            lever = ABSENT if i == bay.start else x[i] - x[bay.start]
            heights[i] = mark(own_height + (lift + tilt * lever), "height", i)
            rotations[i] = mark(own_rotation + tilt, "rotation", i)
        if bay is not layout.left and bay.stop not in layout.built_in:
            rotations[bay.stop] = mark(rotation + tilt, "rotation", bay.stop)
    return Curve(
        [(heights[i], rotations[i] + own[0], *own[1:]) for i, own in enumerate(terms)], rotations
    )


def reaction(layout: Layout, pieces: Sequence[Piece], force: Value, node: int) -> Value:
    """What a support adds to the `force` at its node to make the step in shear there.

    >>> span = Layout(bearings=[0.0, 2.0], ends=[2.0], places=[1.0])
    >>> pieces = hinged(span, forces=[0.0, -12.0, 0.0])
    >>> reaction(span, pieces, force=0.0, node=0)
    6.0
    """
    before = pieces[node - 1].shear_at(layout.lengths[node - 1]) if node else ABSENT
    return (pieces[node].shear if node < len(pieces) else ABSENT) - before - force


def fixing_moment(layout: Layout, pieces: Sequence[Piece], couple: Value, node: int) -> Value:
    """What a built-in support adds to the `couple` at its node to make the step in moment there.

    >>> arm = Layout.uniform([0.0, 2.0], supports=[0], built_in=[0])
    >>> fixing_moment(arm, hinged(arm, forces=[0.0, -12.0]), couple=0.0, node=0)
    -24.0
    """
    before = pieces[node - 1].moment_at(layout.lengths[node - 1]) if node else ABSENT
    return (pieces[node].moment if node < len(pieces) else ABSENT) - before - couple
