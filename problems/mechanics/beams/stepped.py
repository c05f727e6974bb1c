"""A stepped Timoshenko beam on rigid pins, in one plane. Exact, in N and mm.

Forces and deflections are positive along the plane's axis, a weight acts against it, and a
positive moment sags. Past two bearings, the moments over the inner ones come from the
three-moment equations in their flexibility form.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from problems.mechanics.beams.nodes import Layout
from solvers.expressions.algebra import ABSENT, Value


class Compliance(NamedTuple):
    """A segment's 1/EI, 1/(κGA), 1/GJ and 1/EA."""

    bending: Value
    shear: Value
    torsion: Value
    axial: Value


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


def work(real: Piece, virtual: Piece, length: float) -> tuple[Value, Value]:
    """The integrals of M m and of V v over a stretch. `virtual` has no weight.

    >>> work(Piece(moment=0.0, shear=2.0), Piece(moment=0.0, shear=1.0), 3.0)  # 2 L^3 / 3, 2 L
    (18.0, 6.0)
    """
    moment, shear, weight = real
    area = value_at((moment, shear / 2, -weight / 6), length) * length
    lever = value_at((moment / 2, shear / 3, -weight / 8), length) * length**2
    sheared = real.shear_at(length / 2) * length
    return area * virtual.moment + lever * virtual.shear, sheared * virtual.shear


def hinged(
    layout: Layout,
    forces: Sequence[Value],
    weights: Sequence[Value] | None = None,
    couples: Sequence[Value] | None = None,
) -> list[Piece]:
    """The diagram with a hinge over each inner bearing.

    `forces` and `couples` are by node and `weights` by segment. A couple is a step in the moment.

    >>> span = Layout(bearings=[0.0, 2.0], ends=[2.0], places=[1.0])
    >>> pieces = hinged(span, forces=[0.0, -12.0, 0.0])
    >>> pieces[1].moment  # F L / 4
    6.0
    """
    x, lengths, last = layout.x, layout.lengths, layout.supports[-1]
    along = [weights[s] if weights else ABSENT for s in layout.segment_of]
    couples = couples or [ABSENT] * len(x)
    pieces = [Piece()] * len(lengths)

    def march(stretches: range, moment: Value) -> Value:
        shear = ABSENT
        for i in stretches:
            shear = shear if i in layout.supports else shear + forces[i]
            pieces[i] = piece = Piece(moment + couples[i], shear, along[i])
            moment, shear = piece.moment_at(lengths[i]), piece.shear_at(lengths[i])
        return moment

    hung, shear = -couples[-1], -forces[-1]
    for i in reversed(layout.right):
        end = Piece(hung, shear, along[i])
        pieces[i] = piece = Piece(end.moment_at(-lengths[i]), end.shear_at(-lengths[i]), along[i])
        hung, shear = piece.moment - couples[i], piece.shear - forces[i]
    start = march(layout.left, ABSENT)
    for span in layout.spans:
        missing = (hung if span.stop == last else ABSENT) - march(span, start)
        _add_moments(pieces, layout, span, ABSENT, missing)
        start = ABSENT
    return pieces


def _add_moments(
    pieces: list[Piece], layout: Layout, span: range, left: Value, right: Value
) -> None:
    shear = (right - left) / layout.extent(span)
    for i in span:
        lever = layout.x[i] - layout.x[span.start]
        moment = left + shear * lever if lever else left
        pieces[i] = Piece(pieces[i].moment + moment, pieces[i].shear + shear, pieces[i].weight)


def continuous(layout: Layout, pieces: list[Piece], give: Sequence[Compliance]) -> list[Piece]:
    """A `hinged` diagram, with the moments added that close its hinges.

    >>> spans = Layout(bearings=[0.0, 4.0, 8.0], ends=[8.0], places=[])
    >>> pieces = hinged(spans, forces=[0.0] * 3, weights=[1.0])
    >>> round(continuous(spans, pieces, [Compliance(1.0, 0.0, 0.0, 0.0)])[1].moment, 9)  # -w L^2/8
    -2.0
    """
    if layout.determinate or all(part is ABSENT for piece in pieces for part in piece):
        return pieces

    def turn(span: range, real: Sequence[Piece], virtual: Sequence[Piece]) -> Value:
        total = ABSENT
        for i, a, b in zip(span, real, virtual, strict=True):
            bent, sheared = work(a, b, layout.lengths[i])
            own = give[layout.segment_of[i]]
            total = total + own.bending * bent + own.shear * sheared
        return total

    def unit(span: range, left: float, right: float) -> list[Piece]:
        shear, start = (right - left) / layout.extent(span), layout.x[span.start]
        return [Piece(left + shear * (layout.x[i] - start), shear) for i in span]

    # The equations are tridiagonal and positive definite, so they need no pivoting.
    rows: list[tuple[Value, Value]] = [(ABSENT, ABSENT)]
    for before, after in zip(layout.spans, layout.spans[1:], strict=False):
        rising, falling = unit(before, 0.0, 1.0), unit(after, 1.0, 0.0)
        back = turn(before, unit(before, 1.0, 0.0), rising)
        own = turn(before, rising, rising) + turn(after, falling, falling) - back * rows[-1][0]
        kink = turn(before, pieces[before.start : before.stop], rising)
        kink = kink + turn(after, pieces[after.start : after.stop], falling)
        onward = turn(after, unit(after, 0.0, 1.0), falling)
        rows.append((onward / own, -(kink + back * rows[-1][1]) / own))
    pieces, right = list(pieces), ABSENT
    for span, (coupling, alone) in zip(reversed(layout.spans), reversed(rows), strict=True):
        left = alone if right is ABSENT else alone - coupling * right
        _add_moments(pieces, layout, span, left, right)
        right = left
    return pieces


def deflected(layout: Layout, pieces: Sequence[Piece], give: Sequence[Compliance]) -> Curve:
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
            rotation = rotation + work(pieces[i], Piece(1.0), length)[0] * bending
        if bay is layout.left:
            tilt = rotations[bay.stop] - rotation
            lift = -height - tilt * layout.extent(bay)
        else:
            lift = ABSENT
            tilt = rotations[bay.start] if bay is layout.right else -height / layout.extent(bay)
        for i, own_height, own_rotation in marched:
            lever = x[i] - x[bay.start]
            heights[i] = own_height + (lift + tilt * lever if lever else lift)
            rotations[i] = own_rotation + tilt
        if bay and bay is not layout.left:
            rotations[bay.stop] = rotation + tilt
    return Curve(
        [(heights[i], rotations[i] + own[0], *own[1:]) for i, own in enumerate(terms)], rotations
    )


def reaction(layout: Layout, pieces: Sequence[Piece], force: Value, node: int) -> Value:
    """What a bearing adds to the `force` at its node to make the step in shear there.

    >>> span = Layout(bearings=[0.0, 2.0], ends=[2.0], places=[1.0])
    >>> pieces = hinged(span, forces=[0.0, -12.0, 0.0])
    >>> reaction(span, pieces, force=0.0, node=0)
    6.0
    """
    before = pieces[node - 1].shear_at(layout.lengths[node - 1]) if node else ABSENT
    return (pieces[node].shear if node < len(pieces) else ABSENT) - before - force
