"""A stepped shaft as a chain of segments, tabulated for `solvers.discrete.chains.search`.

A segment's stresses depend on its own size and its neighbours' once the forces are known. The
forces follow the other segments only through weight and through bearings that share load. Sound
tables take the least forces that any of the choices could bring about.
"""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from typing import cast

import numpy as np

from problems.checks.bearing import Reaction
from problems.checks.cross_section import Forces
from problems.checks.din743.proofs import Span
from problems.checks.duty import together
from problems.inputs.loads import NO_LOAD, Load
from problems.inputs.material import TOTALS
from problems.mechanics.sections import Section
from problems.part import Model, weigh
from problems.parts.shaft_line.checked_shaft import CheckedShaft
from problems.parts.shaft_line.load_case import LoadCase, State
from problems.parts.shaft_line.mounting import Mounting, reactions
from problems.parts.shaft_line.seats import Seat
from problems.parts.shaft_line.segment import SegmentCheck, bore_of
from problems.parts.shaft_line.stations import Station
from problems.parts.shaft_line.structure import Bar, Response
from problems.parts.shaft_line.virtual_work import Cut, Twist, cuts_at
from problems.stock.keys import key_steps
from solvers.discrete.chains.cheapest_paths import Tables
from solvers.discrete.chains.search import Choices
from solvers.expressions.algebra import ABSENT, Value, maximum, minimum
from solvers.problem import TOLERANCE, Constraint, Evaluation, Point

FIRST_SHARES = {"diameter": 1.0, "bore": 0.5, "wall": 0.25}
MOST_GROWTH = 3.0  # a reference that is close to buckling says nothing of the next design


class LineChain:
    def __init__(self, whole: Model) -> None:
        self.whole, self.lines = whole, [cast(CheckedShaft, own.model) for own in whole.loadings]
        self.cases = [line.peak for line in self.lines]
        self.model = model = self.lines[0]
        self._ruling = [cast(CheckedShaft, own.model) for own in whole.loadings if not own.implied]
        sizes = model.sizes
        solved = {variable.name for variable in sizes.variables}
        roots = [
            {key: sizes.roots[name] for key, name in segment.names.items()}
            for segment in model.segments
        ]
        self.links = [
            tuple(dict.fromkeys(tie.dimension for tie in own.values() if tie.dimension in solved))
            for own in roots
        ]
        self.shares = {name: FIRST_SHARES[name.partition("_")[0]] for name in solved}
        fixed = [given.fixed for given in sizes.dimensions.values() if given.fixed is not None]
        edges = [
            edge
            for band in model.bands
            for edge in (band.band[0] * (1 + 4 * TOLERANCE), band.band[1])
            if 0 < edge < np.inf
        ]
        self.corners = [*edges, *sorted(set(fixed))[:8]]
        if model.keyed_tube:
            self.corners += key_steps("metric")
        self.effort = 8.0 if any(case.stiffness.speed for case in self.cases) else 1.0
        shared = any(c.structure.torque.shared or c.structure.axial.shared for c in self.cases)
        self.coupled = bool(shared) or not model.layout.determinate
        self._weighs = model.by_mass or model.structure.knows("density")
        self._ways: dict[int, bool] = {}
        """By seat: whether what sits there is slid on from the left."""
        self._states: tuple[Point, list[State]] = ({}, [])

    def _sizes(self, choices: Choices) -> list[dict[str, np.ndarray]]:
        """Each segment's dimensions, at each of its options."""
        sizes, found = self.model.sizes, []
        for segment, own in zip(self.model.segments, choices, strict=True):
            ones = np.ones(max(map(len, own.values()), default=1))
            found.append(
                {
                    name: ones * factor * own.get(root, sizes.dimensions[root].fixed)
                    for name in segment.names.values()
                    for factor, root in [sizes.roots[name]]
                }
            )
        return found

    def _at(self, point: Point) -> list[State]:
        """In each load case."""
        if self._states[0] != point:
            size = self.model.size(point)
            self._states = dict(point), [case.state(size) for case in self.cases]
        return self._states[1]

    def costs(self, choices: Choices, sound: bool = True) -> list[np.ndarray]:
        model, found = self.model, []
        stocks = {s: stock for stock, own, _ in model.billets for s in own}
        for segment, size in zip(model.segments, self._sizes(choices), strict=True):
            section = segment.section(size)
            cost = volume = section.area * segment.length
            if model.goal not in TOTALS:
                # Of the paths that tie, the search should try the lightest.
                cost = size.get(model.goal, 0.0) + volume * (0.0 if sound else 1e-10)
            elif self._weighs:
                cost = weigh([(segment.criteria.material, volume)], model.goal)
            rules = stocks[segment.index].rules(section.height, flat=False)
            tops = [rule for rule in rules if rule.demand is section.height]
            tops += model.build.of_segment(segment.index, section.height)
            for line in self._ruling:
                tops += line.segments[segment.index].rules(section, size)
            found.append(np.where(_passing(tops), cost, np.inf))
        return found

    def cuts(self, point: Point) -> dict[Hashable, tuple[LoadCase, Cut]]:
        if self.whole.only is not None:  # a cut may stand for a check that does not count
            return {}
        return {
            (number, key): (case, cut)
            for number, (case, state) in enumerate(zip(self.cases, self._at(point), strict=True))
            for key, cut in cuts_at(case.stiffness, state.response).items()
        }

    def tables(
        self,
        choices: Choices,
        cuts: Sequence[tuple[LoadCase, Cut]],
        about: Point,
        sound: bool,
        joints: bool = True,
    ) -> Tables:
        model, sizes = self.model, self._sizes(choices)
        sections = [own.section(size) for own, size in zip(model.segments, sizes, strict=True)]
        diameters = [section.height for section in sections]
        bars = [model.structure.bar(s, section) for s, section in enumerate(sections)]
        pairs = itertools.pairwise(diameters) if joints else ()
        fits = [np.ones((len(left), len(right)), bool) for left, right in pairs]
        for step, fit in enumerate(fits, 1):
            left, right = diameters[step - 1][:, None], diameters[step]
            for line in self._ruling:
                fit &= _passing(line.build.of_step(step, left, right))
        if not sound:
            self._clear_ways(fits, diameters, about)

        costs, rows = self.costs(choices, sound), []
        states = [_floor(state, bars) if sound else _tempered(state) for state in self._at(about)]
        for s, size in enumerate(sizes):
            largest = self._largest(s, diameters, about, sound)
            each = [
                _stressed(case, case.segments[s], sections, size, state, sound, joints, largest)
                for case, state in zip(self.cases, states, strict=True)
            ]
            costs[s] = np.where(self._pass_all([alone for alone, _ in each]), costs[s], np.inf)
            for other in {other for _, beside in each for other in beside}:
                fit = self._pass_all([beside.get(other, []) for _, beside in each])
                fit = np.broadcast_to(fit, (len(diameters[other]), len(diameters[s])))
                fits[min(s, other)] &= fit if other < s else fit.T
        for seat in model.mounting.seats if model.mounting and model.mounting.counts else ():
            self._mount(seat, states, diameters, sound, costs, fits)
        for case, state in zip(self.cases, states, strict=True):
            rows += [
                cut.terms(state.response, bars, partial(_least, state.sway or 1.0))
                for owner, cut in cuts
                if owner is case and not (sound and self._shared(cut))
            ]
        sums = [
            np.array([np.zeros(len(cost)) + row[s] for row in rows]).reshape(-1, len(cost))
            for s, cost in enumerate(costs)
        ]
        levels = diameters if model.spec.one_peak else None
        return Tables(costs, fits, sums, levels, *self._marks(diameters))

    def _mount(
        self,
        seat: Seat,
        states: Sequence[State],
        diameters: Sequence[np.ndarray],
        sound: bool,
        costs: list[np.ndarray],
        fits: list[np.ndarray],
    ) -> None:
        """Add to a seat's costs the lightest bearing that could serve there."""
        model, s, mounting = self.model, seat.segment, cast(Mounting, self.model.mounting)
        own, options = diameters[s], seat.options(diameters[s])
        loads = [
            list((_least_reactions if sound else reactions)(state.response, seat.node))
            for state in states
        ]
        checks = [check for each in mounting.loaded(options, loads) for check in each]
        serves = mounting.passing(checks) & np.ones(options.mass.shape, bool)
        for side in seat.sides if fits else ():
            other = diameters[side.other][:, None, None]
            checks = list(seat.beside(side, options, own, other, mounting.fillet(side), ""))
            pairs = mounting.passing(checks) & serves & np.ones(other.shape, bool)
            serves = pairs.any(axis=0)
            if side.near == s:
                fit = pairs.any(axis=1)
                fits[min(s, side.other)] &= fit if side.other < s else fit.T
        piece = mounting.piece(seat, np.where(serves, options.mass, np.inf).min(axis=0))
        if model.goal not in TOTALS:
            costs[s] = np.where(serves.any(axis=0), costs[s], np.inf)
        else:
            costs[s] = costs[s] + (weigh([piece], model.goal) if self._weighs else piece[1])

    def _largest(self, s: int, diameters: Sequence[np.ndarray], about: Point, sound: bool) -> Value:
        """The largest diameter of a segment's bar, on which DIN 743's K1 rests, or its Span."""
        case, segment = self.cases[0], self.model.segments[s]

        def beside(others: Sequence[Value]) -> Value:
            return case.largest(segment, [*others[:s], diameters[s], *others[s + 1 :]])

        if not sound:
            return beside(self.model.diameters(self.model.size(about)))
        if (low := beside([float(own.min()) for own in diameters])) is None:
            return None
        over, up_to = segment.criteria.material.band
        high = beside([float(own.max()) for own in diameters])
        return Span(maximum(low, over), minimum(high, up_to * (1 + TOLERANCE)))

    def _pass_all(self, each: Sequence[Sequence[Constraint]]) -> Value:
        """Of the constraints in each load case."""
        rows = [own.rows[0] for own in self.whole.loadings]
        return _passing(self.whole.counted(together(each, rows)))

    def _clear_ways(
        self, fits: list[np.ndarray], diameters: Sequence[np.ndarray], about: Point
    ) -> None:
        """Once a reference has trapped a seat, let diameters only rise on the way in to it.

        Tables see neighbours alone, and this asks more than the rule does, so no proof uses it.
        """
        model, ways = self.model, self._ways
        known = model.diameters(model.size(about))
        for seat in model.build.guarded:
            if seat not in ways and model.build.way_in(seat, known).utilization > 1 + TOLERANCE:
                ways[seat] = seat < known.index(max(known))
        for seat, from_left in ways.items():
            for i in range(seat) if from_left else range(seat, len(fits)):
                left, right = diameters[i][:, None], diameters[i + 1]
                if (rising := left <= right if from_left else left >= right).any():
                    fits[i] &= rising

    def _shared(self, cut: Cut) -> bool:
        if isinstance(cut, Twist):
            return any(case.structure.torque.shared for case in self.cases)
        return not self.model.layout.determinate

    def _marks(self, diameters: Sequence[np.ndarray]) -> tuple[list[np.ndarray], int]:
        """Each bar needs one segment that is thick enough for its size band."""
        marks = [np.zeros(len(own), int) for own in diameters]
        banded = [billet for billet in self.model.billets if billet.stock.material.band[0] > 0]
        for bit, (stock, own, _) in enumerate(banded):
            for s in own:
                marks[s] |= _passing(stock.rules(diameters[s], flat=False)[:1]) << bit
        return marks, 2 ** len(banded) - 1


def _tempered(state: State) -> State:
    if state.growth is None:
        return state
    return state._replace(growth=min(state.growth, MOST_GROWTH), sway=min(state.sway, MOST_GROWTH))


def _floor(state: State, bars: Sequence[Bar]) -> State:
    """With every segment at its lightest, then each in turn at its heaviest; nothing amplified."""
    response, structure = state.response, state.response.structure
    if structure.sags:
        turn = np.arange(-1, len(bars))
        masses = [np.where(turn == s, b.mass.max(), b.mass.min()) for s, b in enumerate(bars)]
        response = Response(structure, list(map(Bar, response.give, masses)), response)
    thrust = 0.0 if structure.axial.shared or structure.stands else state.thrust
    return State(state.sections, response, thrust, None, None)


def _stressed(
    case: LoadCase,
    segment: SegmentCheck,
    sections: Sequence[Section],
    size: Point,
    state: State,
    sound: bool,
    joints: bool,
    largest: Value,
) -> tuple[list[Constraint], dict[int, list[Constraint]]]:
    """The checks of a segment's options, and those beside each option of each neighbour."""
    section, response = sections[segment.index], state.response
    forces = [
        _least_forces(segment, station, response) if sound else station.forces(response)
        for station in segment.stations
    ]
    growth = segment.growth(section, state.thrust, True) if segment.column else None
    if state.growth is not None:
        growth = maximum(state.growth, 1.0 if growth is None else growth)
    checks = [*itertools.chain(*segment.stresses(section, size, forces, growth, largest))]
    checks += segment.buckling(section, state.thrust)
    torsion = case.structure.bar(segment.index, section).give.torsion
    for station, here in zip(segment.stations, forces, strict=True):
        checks += case.stiffness.twist_rate(station.stretch, here.torque, torsion)
    beside: dict[int, list[Constraint]] = {}
    for other in segment.shoulders if joints else ():
        neighbour = sections[other].height[:, None]
        beside[other] = segment.at_shoulder(other, section, neighbour, forces, growth, largest)
    for other in segment.rings if joints else ():
        tube = sections[other].height[:, None], bore_of(sections[other])[:, None]
        beside.setdefault(other, []).extend(
            segment.at_ring(other, size, tube, forces, growth, largest)
        )
    return checks, beside


def _least_forces(segment: SegmentCheck, station: Station, response: Response) -> Forces:
    """No worse than those in any of the shafts that a response from `_floor` stands for."""
    forces, structure = station.forces(response), response.structure
    layout, stretch = response.layout, station.stretch
    unknown = [
        kind
        for kind in ("torque", "axial")
        if any(stretch in run for run in getattr(structure, kind).shared)
    ]
    unknown += ["axial"] * structure.stands
    if not (layout.determinate or stretch in layout.left or stretch in layout.right):
        unknown += ["moment", "side_moment", "shear", "side_shear"]
    turning, criteria = segment.criteria.sections.rotating, segment.criteria
    if "axial" in unknown and (criteria.limits.signed or (criteria.fatigue and not turning)):
        return Forces()  # a thrust can relieve these checks, so leaving it out is no floor
    if criteria.din and unknown and forces.axial:
        return Forces()  # a thrust and the other loads offset each other in its mean stress
    forces = forces._replace(
        moment=_slightest(forces.moment, forces.side_moment if turning else NO_LOAD),
        shear=_slightest(forces.shear, forces.side_shear if turning else NO_LOAD),
    )
    return forces._replace(**dict.fromkeys(unknown, NO_LOAD))  # type: ignore[arg-type]


def _least_reactions(response: Response, node: int) -> Iterator[Reaction]:
    """No larger than those in any of the shafts that a response from `_floor` stands for."""
    structure = response.structure
    for y, z, axial in reactions(response, node):
        if response.layout.determinate:
            y, z = (min(max(low, 0.0), high) for low, high in (_range(y), _range(z)))
        else:
            y = z = 0.0
        yield Reaction(y, z, ABSENT if structure.axial.shared or structure.stands else axial)


def _least(sway: float, value: Value) -> float:
    return _range(value)[0] * sway


def _range(value: Value) -> tuple[Value, Value]:
    """Of a quantity that is linear in the weights, from its values in `_floor`."""
    if not isinstance(value, np.ndarray):
        return value, value
    changes = value[1:] - value[0]
    return float(value[0] + changes.clip(max=0).sum()), float(value[0] + changes.clip(min=0).sum())


def _slightest(load: Load, side: Load) -> Load:
    """With the mean, of those it can have, that leaves its vector sum with `side` shortest."""
    if not isinstance(load.mean, np.ndarray):
        return load
    low, high = _range(load.mean)
    best = 0.0
    if load.cyclic and side.cyclic and (swing := _first(load.amplitude)):
        # Where the vector is as long at one end of the cycle as at the other.
        even = -_first(side.mean) * _first(side.amplitude) / swing
        best = min(max(even, -abs(swing)), abs(swing))
    return Load(min(max(low, best), high), load.amplitude)


def _first(value: Value) -> float:
    """Of a quantity that does not follow the weights."""
    return float(np.ravel(value + 0.0)[0])


def _passing(constraints: Iterable[Constraint]) -> Value:
    return Evaluation(0.0, list(constraints)).passing
