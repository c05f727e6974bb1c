"""The normal form of a formula: a sum of terms, each a coefficient times powers of atoms."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

Kind = Literal[
    "variable", "lookup", "total", "abs", "max", "min", "where", "table", "round", "ln", "exp"
]


@dataclass(eq=False)
class Atom:
    """A quantity that is no product of others. `parts` are its arguments.

    | kind       | parts                     | data                                    |
    |------------|---------------------------|-----------------------------------------|
    | `variable` |                           | its index                               |
    | `lookup`   | a discrete variable       | (its values, the result at each)        |
    | `total`    | a sum                     | the least it is in a design that passes |
    | `where`    | test, if test > 0, if not |                                         |
    | `table`    | x                         | (xs, ys)                                |
    """

    kind: Kind
    parts: tuple[Sum, ...] = ()
    data: Any = None
    order: int = field(default_factory=itertools.count().__next__)


Powers: TypeAlias = tuple[tuple[Atom, float], ...]
Sum: TypeAlias = dict[Powers, float]
"""Each product of powers and its coefficient. Zero is the empty sum. Never changed in place."""


def constant(value: float) -> Sum:
    return {(): float(value)} if value else {}


def single(atom: Atom) -> Sum:
    return {((atom, 1.0),): 1.0}


def as_constant(terms: Sum) -> float | None:
    return None if any(terms) else terms.get((), 0.0)


def as_atom(terms: Sum) -> Atom | None:
    match list(terms.items()):
        case [(((atom, 1.0),), 1.0)]:
            return atom
    return None


def add(*sums: Sum) -> Sum:
    result: Sum = {}
    for terms in sums:
        for powers, coefficient in terms.items():
            total = result.get(powers, 0.0) + coefficient
            if abs(total) <= 1e-15 * abs(coefficient):  # all that is left is rounding
                result.pop(powers, None)
            else:
                result[powers] = total
    return result


def subtract(first: Sum, second: Sum) -> Sum:
    return add(first, times(second, -1.0))


def raised(powers: Powers, exponent: float) -> Powers:
    return tuple((atom, round(power * exponent, 14)) for atom, power in powers)


def _joined(first: Powers, second: Powers) -> Powers:
    if not first or not second:
        return first or second
    powers = dict(first)
    for atom, power in second:
        powers[atom] = round(powers.get(atom, 0.0) + power, 14)
    return tuple(sorted(((a, p) for a, p in powers.items() if p), key=lambda pair: pair[0].order))


def times(terms: Sum, coefficient: float, powers: Powers = ()) -> Sum:
    """A sum times one term."""
    return {_joined(own, powers): c * coefficient for own, c in terms.items() if c * coefficient}


def factored(terms: Sum) -> tuple[Powers, Sum]:
    """The powers that every term has, and the sum without them."""
    first, *others = map(dict, terms)
    common = tuple(
        (atom, min(power, *(other[atom] for other in others), key=abs))
        for atom, power in first.items()
        if others and all(other.get(atom, 0.0) * power > 0 for other in others)
    )
    return common, times(terms, 1.0, raised(common, -1)) if common else terms


def sides(terms: Sum) -> tuple[Sum, Sum]:
    """The terms with a positive coefficient, and the rest negated: `terms` is their difference."""
    return {p: c for p, c in terms.items() if c > 0}, {p: -c for p, c in terms.items() if c < 0}


def fingerprint(terms: Sum) -> frozenset[tuple[Powers, str]]:
    """Equal for sums that differ by rounding alone."""
    return frozenset((powers, f"{c:.12e}") for powers, c in terms.items())
