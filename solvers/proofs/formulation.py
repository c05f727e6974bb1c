"""From the normal form to a Pyomo model that SCIP can close at any scale.

A positive atom is carried as its logarithm, so a term is linear and a sum is `1 = sum of shares`,
each share the exponential of a variable. Only the half of a definition that some rule leans on
is stated; where that half is convex, nothing has to be branched on. An atom that may be zero or
negative is carried as itself, over its size.

Every constraint written here holds when each variable has its true value, so whatever is left
out, the model is a relaxation and its bound is valid.
"""

from __future__ import annotations

import math
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import pyomo.environ as pyo

from solvers.proofs.intervals import Boxes, Ranges
from solvers.proofs.lowering import Lowering
from solvers.proofs.normal_form import (
    Atom,
    Powers,
    Sum,
    as_atom,
    constant,
    raised,
    sides,
    single,
    subtract,
    times,
)

WIDE = 1e4
"""A quantity that spans more than this ratio is never carried as itself if it has a logarithm."""
HUGE = 1e9
ROOM = 1e-5
"""Derived bounds are eased by this: SCIP loses points that sit within rounding of a bound."""
SLACK = 2e-7
"""Rules are eased by this. SCIP takes a share under 1e-9 for zero, so a sum with such a share
could not otherwise be made to come out exactly, and a sound design would be called infeasible."""


class Formulation:
    """The model of a lowered problem, for the designs that lie in `boxes`."""

    def __init__(self, lowered: Lowering, boxes: Boxes) -> None:
        self.model = pyo.ConcreteModel()
        self.model.unknowns = pyo.VarList()
        self.model.rules = pyo.ConstraintList()
        self._lowered = lowered
        self._range = Ranges(boxes).overall
        self._stated: set[tuple[Atom, int]] = set()
        self._waiting: list[tuple[Atom, int]] = []
        # Each of these makes unknowns, which every later use must share.
        for name in ("_bounds", "_plain", "_picks", "_level", "_log", "_exponential", "_switch"):
            setattr(self, name, cache(getattr(self, name)))

    def require(self, rule: Sum) -> None:
        """State `rule <= 0`."""
        plus, minus = sides(rule)
        if len(minus) > 1 and all(map(self._positive, rule)):
            rule = subtract(plus, self._lowered.term(minus))
        self._state(rule)

    def has_logarithm(self, terms: Sum) -> bool:
        return all(c > 0 and self._positive(p) for p, c in self._lowered.term(terms).items())

    def minimize(self, objective: Sum, size: float | None) -> None:
        """Minimize the objective over `size`, or its logarithm without one, and finish."""
        if size is None:
            objective = self._lowered.term(objective)
            [(powers, coefficient)] = objective.items()
            goal = math.log(coefficient) + self._logs(powers)
        else:
            goal = self._value(times(objective, 1 / size))
        self.model.objective = pyo.Objective(expr=goal)
        self._lean_on(objective)
        while self._waiting:
            self._define(*self._waiting.pop())

    def unknown_of(self, index: int) -> Any:
        """An expression for one of the problem's own variables."""
        atom = self._lowered.atoms[index]
        if self._plain(atom):
            return self._size(atom) * self._level(atom)
        return pyo.exp(self._log(atom))

    # What is known about an atom

    def _bounds(self, atom: Atom) -> tuple[float, float]:
        return self._range(single(atom))

    def _size(self, atom: Atom) -> float:
        finite = [abs(bound) for bound in self._bounds(atom) if math.isfinite(bound)]
        return 2.0 ** round(math.log2(max(finite, default=1.0) or 1.0))  # divides exactly

    def _positive(self, powers: Powers) -> bool:
        return all(self._bounds(atom)[0] > 0 for atom, _ in powers)

    def _options(self, atom: Atom) -> tuple[int, tuple[float, ...]] | None:
        """For a listed variable or a lookup on one: that variable, and the atom at each value."""
        if atom.kind == "lookup":
            return as_atom(atom.parts[0]).data, atom.data[1]  # type: ignore[union-attr]
        values = self._lowered.values[atom.data] if atom.kind == "variable" else None
        return (atom.data, values) if values else None

    def _linear(self, powers: Powers) -> bool:
        """Whether a product is a linear expression without going through logarithms."""
        options = [self._options(atom) for atom, _ in powers]
        if all(options) and len({option[0] for option in options if option}) < 2:
            low, high = self._range({powers: 1.0})
            return high < WIDE**2 * low or (low <= 0 and all(power > 0 for _, power in powers))
        return len(powers) == 1 and powers[0][1] == 1 and self._plain(powers[0][0])

    def _plain(self, atom: Atom) -> bool:
        """Whether the atom is defined as itself; if not, as its logarithm."""
        low, high = self._bounds(atom)
        if low <= 0 or atom.kind in ("lookup", "table", "round", "ln"):
            return True
        if atom.kind == "variable":
            return self._lowered.variables[atom.data].discrete or bool(self._options(atom))
        if atom.kind == "exp" or high > WIDE * low:
            return False
        terms = [powers for part in atom.parts[atom.kind == "where" :] for powers in part]
        if atom.kind == "total" and all(map(self._linear, terms)):
            return True
        return not all(map(self._positive, terms))

    # Unknowns

    def _unknown(self, low: float, high: float, domain: Any = pyo.Reals) -> Any:
        unknown = self.model.unknowns.add()
        unknown.domain = domain
        unknown.bounds = (low if low > -HUGE else None, high if high < HUGE else None)
        return unknown

    def _add(self, relation: Any) -> None:
        if relation is False or relation is np.False_:
            relation = self._unknown(0, 0) >= 1
        if relation is not True and relation is not np.True_:
            self.model.rules.add(relation)

    def _one_of(self, count: int) -> list[Any]:
        binaries = [self._unknown(0, 1, pyo.Binary) for _ in range(count)]
        self._add(sum(binaries) == 1)
        return binaries

    def _picks(self, index: int) -> list[Any]:
        return self._one_of(len(self._lowered.values[index] or ()))

    def _picked(self, index: int, results: Any) -> Any:
        return sum(float(r) * pick for r, pick in zip(results, self._picks(index), strict=True))

    def _switch(self, atom: Atom) -> list[Any]:
        return self._one_of(len(atom.parts) if atom.kind in ("max", "min") else 2)

    def _level(self, atom: Atom) -> Any:
        """A plain atom over its size."""
        (low, high), size = self._bounds(atom), self._size(atom)
        if options := self._options(atom):
            return self._picked(options[0], np.array(options[1]) / size)
        step = self._lowered.variables[atom.data].step if atom.kind == "variable" else None
        if step := 1.0 if atom.kind == "round" else step:
            count = self._unknown(np.rint(low / step), np.rint(high / step), pyo.Integers)
            return step / size * count
        room = 0.0 if atom.kind == "variable" else ROOM
        return self._unknown((low - room * abs(low)) / size, (high + room * abs(high)) / size)

    def _log(self, atom: Atom) -> Any:
        """The logarithm of a positive atom."""
        options = self._options(atom)
        if options and min(options[1]) > 0:
            return self._picked(options[0], np.log(options[1]))
        (low, high), size = self._bounds(atom), self._size(atom)
        room = 0.0 if atom.kind == "variable" and not self._plain(atom) else ROOM
        log = self._unknown(math.log(low / size) - room, math.log(high / size) + room)
        if self._plain(atom):
            self._add(pyo.exp(log) == self._level(atom))
        return log + math.log(size)

    def _logs(self, powers: Powers) -> Any:
        return sum(power * self._log(atom) for atom, power in powers)

    def _exponential(self, powers: Powers, coefficient: float, most: float) -> Any:
        """A positive term, through an unknown of its own that SCIP can branch on."""
        low, high = np.log(self._range({powers: coefficient}))
        exponent = self._unknown(min(low, math.log(most)) - ROOM, min(high, math.log(most)) + ROOM)
        self._add(exponent == math.log(coefficient) + self._logs(powers))
        return pyo.exp(exponent)

    def _value(self, terms: Sum, most: float = math.inf) -> Any:
        """A sum as an expression. `most` is known to bound each of its positive products."""
        return sum(self._product(p, abs(c), most) * np.sign(c) for p, c in terms.items())

    def _product(self, powers: Powers, coefficient: float, most: float) -> Any:
        if not powers:
            return coefficient
        linear = self._linear(powers)
        options = [option for atom, _ in powers if (option := self._options(atom))]
        if linear and options:
            columns = [
                np.array(o[1]) ** power for o, (_, power) in zip(options, powers, strict=True)
            ]
            return self._picked(options[0][0], coefficient * np.prod(columns, axis=0))
        plain = tuple(pair for pair in powers if linear or not self._positive((pair,)))
        logged = tuple(pair for pair in powers if pair not in plain)
        coefficient *= math.prod(self._size(atom) ** power for atom, power in plain)
        product = self._exponential(logged, coefficient, most) if logged else coefficient
        for atom, power in plain:
            product = product * self._level(atom) ** (int(power) if power % 1 == 0 else power)
        return product

    # Constraints

    def _state(self, rule: Sum, *, when: Any = None, tight: bool = False) -> None:
        """State `rule <= 0`, or only `when` a binary is 1. A `tight` rule is truly an equation."""
        self._lean_on(rule)
        plus, minus = sides(rule)
        positive = all(map(self._positive, rule))
        lone = [side for side in (minus, plus) if len(side) == 1 and self._positive(*side)]
        if positive and len(lone) == 2:
            [(powers, coefficient)] = minus.items()
            [(powers, coefficient)] = times(plus, 1 / coefficient, raised(powers, -1)).items()
            excess = math.log(coefficient) + self._logs(powers)
            most = float(np.log(self._range({powers: coefficient})[1]))
        else:
            share = math.inf
            if lone and not all(map(self._linear, rule)) and (positive or lone[0] is minus):
                [(powers, coefficient)] = lone[0].items()
                rule = times(rule, 1 / coefficient, raised(powers, -1))
                if positive and when is None and (tight or lone[0] is minus):
                    share = 1.0
            else:
                sizes = [max(map(abs, self._range(side))) for side in (plus, minus)]
                rule = times(rule, 1 / min((s for s in sizes if 0 < s < math.inf), default=1.0))
            ends = (abs(end) for p, c in rule.items() for end in self._range({p: c}))
            if share > 1 and max(ends, default=0.0) > HUGE:
                return  # SCIP would misread it; narrower boxes bring it back into scale
            excess, most = self._value(rule, share), self._range(rule)[1]
        if when is None:
            self._add(excess <= SLACK)
        elif most < WIDE:
            self._add(excess <= SLACK + (max(most, 0.0) + 100 * ROOM) * (1 - when))
        else:
            self._add(when * excess <= SLACK)

    def _lean_on(self, rule: Sum) -> None:
        """Ask for the definitions that stop the rule being met by misstating an atom.

        Side 1 keeps an atom from being less than it should be, and side -1 from being more.
        """
        for powers, coefficient in rule.items():
            signed = [(atom, power) for atom, power in powers if self._bounds(atom)[0] < 0]
            for atom, power in powers:
                sure = all(p % 2 == (a is atom) and (a is not atom or p > 0) for a, p in signed)
                for side in [1 if coefficient * power > 0 else -1] if sure else [1, -1]:
                    if atom.parts and (atom, side) not in self._stated:
                        self._stated.add((atom, side))
                        self._waiting.append((atom, side))

    def _define(self, atom: Atom, side: int) -> None:
        """State `side * (what the atom should be - the atom) <= 0`."""

        def shortfall(terms: Sum) -> Sum:
            return times(subtract(terms, single(atom)), side)

        first = atom.parts[0]
        match atom.kind:
            case "total":
                self._state(shortfall(first), tight=True)
            case "max" | "min" | "abs":
                parts = (first, times(first, -1.0)) if atom.kind == "abs" else atom.parts
                every = (side == 1) != (atom.kind == "min")
                for index, part in enumerate(parts):
                    self._state(shortfall(part), when=None if every else self._switch(atom)[index])
            case "where":
                for part, sign, on in zip(atom.parts[1:], (-1, 1), self._switch(atom), strict=True):
                    self._state(times(first, sign), when=on)
                    self._state(shortfall(part), when=on)
            case "round":
                self._state(subtract(shortfall(first), constant(0.5)))
            case "exp" | "ln" | "table" if (atom, 0) not in self._stated:
                self._stated.add((atom, 0))  # these are stated whole, whichever side is asked for
                self._lean_on(first)
                self._lean_on(times(first, -1.0))
                self._function(atom, first)

    def _function(self, atom: Atom, argument: Sum) -> None:
        if atom.kind == "exp" and not self._plain(atom):
            self._add(self._log(atom) == self._value(argument))
            return
        result = self._size(atom) * self._level(atom)
        low, high = self._range(argument)
        if atom.kind == "exp":
            self._add(result == pyo.exp(self._value(argument)))
        elif atom.kind == "table":
            self._table(atom, argument, low, high)
        elif low > 0 and self._positive(*argument):
            [(powers, coefficient)] = argument.items()
            self._add(result == math.log(coefficient) + self._logs(powers))
        else:
            self._add(pyo.exp(result) == self._value(argument))

    def _table(self, atom: Atom, argument: Sum, low: float, high: float) -> None:
        """Segments fill from the left, and a binary keeps each empty until the last is full."""
        xs, ys = atom.data
        if not math.isfinite(high - low):
            return
        low, high = low - 100 * ROOM * abs(low), high + 100 * ROOM * abs(high)
        knots = np.array([low, *(x for x in xs if low < x < high), high])
        fills = [self._unknown(0, 1) for _ in knots[1:]]
        for fill, following in pairwise(fills):
            full = self._unknown(0, 1, pyo.Binary)
            self._add(following <= full)
            self._add(full <= fill)
        size = max(-low, high) or 1.0
        for points, value in (
            (knots / size, self._value(times(argument, 1 / size))),
            (np.interp(knots, xs, ys) / self._size(atom), self._level(atom)),
        ):
            rises = zip(np.diff(points).tolist(), fills, strict=True)
            self._add(value == float(points[0]) + sum(rise * fill for rise, fill in rises))
