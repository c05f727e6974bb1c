"""From Pyomo expressions, as the formulas built them, to the normal form."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

from pyomo.common.numeric_types import RegisterNumericType
from pyomo.core import Var
from pyomo.core import expr as pyomo

from solvers.expressions.algebra import ABSENT, FLOOR, Value, is_symbolic
from solvers.problem import TOLERANCE, Evaluation, SolverError, Variable
from solvers.proofs.intervals import Boxes, Ranges
from solvers.proofs.narrowing import listed
from solvers.proofs.normal_form import (
    Atom,
    Kind,
    Sum,
    add,
    as_atom,
    as_constant,
    constant,
    factored,
    fingerprint,
    raised,
    sides,
    single,
    subtract,
    times,
)

RegisterNumericType(type(ABSENT))  # or Pyomo prints a warning on meeting it


def symbols_for(variables: Sequence[Variable]) -> dict[str, Any]:
    symbols = {variable.name: Var(name=variable.name) for variable in variables}
    for symbol in symbols.values():
        symbol.construct()
    return symbols


class Lowering:
    """A problem inside one box: minimize `objective` with none of `rules` above zero.

    Whatever the box settles (a sign, a branch, the larger of two) is simplified away. Each node
    is visited once, and equal sub-formulas become one atom. With `exact_ties`, a step function
    of one discrete variable is tabulated, so that a value right on the step is not left open.
    """

    def __init__(
        self,
        variables: Sequence[Variable],
        symbols: Mapping[str, Any],
        evaluations: Sequence[Evaluation],
        box: Boxes,
        *,
        exact_ties: bool = False,
    ) -> None:
        self.variables = variables
        self._symbols = [symbols[variable.name] for variable in variables]
        self.atoms = [Atom("variable", data=index) for index in range(len(variables))]
        self.values = [
            listed(variable, low, high)
            for variable, low, high in zip(variables, box.low[:, 0], box.high[:, 0], strict=True)
        ]
        self._exact_ties = exact_ties
        self._range = Ranges(box).overall
        self._known: dict[object, Atom] = {}
        self._domains: list[Sum] = []
        self._doubtful: set[int] = set()  # nodes that may be NaN in a design that passes
        self._sums = {
            id(s): single(atom) for s, atom in zip(self._symbols, self.atoms, strict=True)
        }
        self._support = {id(symbol): {index} for index, symbol in enumerate(self._symbols)}

        constraints = [c for evaluation in evaluations for c in evaluation.constraints]
        roots = [evaluations[0].objective, *(x for c in constraints for x in c[1:3])]
        always = set(map(id, _nodes(roots, branches=False)))
        for node in _nodes(roots, branches=True):
            self._support[id(node)] = set().union(
                *(self._support.get(id(a), ()) for a in node.args)
            )
            self._sums[id(node)] = self._lower(node, always=id(node) in always)

        self.objective = self._sum(roots[0])
        rules = self._domains
        for constraint in constraints:
            demand, capacity = self._sum(constraint.demand), self._sum(constraint.capacity)
            rules += [subtract(demand, times(capacity, 1 + TOLERANCE)), times(capacity, -1.0)]
        distinct = {fingerprint(rule): rule for rule in rules}.values()
        self.rules = [rule for rule in distinct if self._range(rule)[1] > 0]

    def term(self, terms: Sum) -> Sum:
        """The same quantity as one term at most, its sum scaled so that multiples share an atom."""
        if len(terms) < 2:
            return terms
        common, rest = factored(terms)
        size = max(map(abs, rest.values()))
        if self._range(rest)[1] <= 0:
            size = -size
        return times(self._total(times(rest, 1 / size), -math.inf), size, common)

    def _total(self, terms: Sum, floor: float) -> Sum:
        plus, minus = sides(terms)
        if minus and len(plus) > 1:  # leaves one term that the others can be shares of
            terms = subtract(self.term(plus), minus)
        return self._atom("total", terms, data=floor)

    def _atom(self, kind: Kind, *parts: Sum, data: Any = None) -> Sum:
        key = (kind, data, *map(fingerprint, parts))
        return single(self._known.setdefault(key, Atom(kind, parts, data)))

    def _sum(self, value: Value) -> Sum:
        if id(value) in self._sums:
            return self._sums[id(value)]
        number = float(pyomo.value(value))
        if not math.isfinite(number):
            raise SolverError(f"A formula holds the number {number}, which SCIP cannot take.")
        return constant(number)

    def _lower(self, node: Any, *, always: bool) -> Sum:
        """`always` is false for a node that only the inside of a `where` needs."""
        name = node.getname() if not isinstance(node, pyomo.RelationalExpression) else "test"
        if name in ("test", "round") and (tabulated := self._tabulated(node)):
            return subtract(tabulated, constant(0.5)) if name == "test" else tabulated
        args = [self._sum(arg) for arg in node.args]
        root = name in ("sqrt", "log") or (name == "pow" and (as_constant(args[1]) or 0) % 1)
        if not always and (
            (root and self._range(args[0])[0] < 0)
            or self._doubtful.intersection(map(id, node.args))
        ):
            self._doubtful.add(id(node))
        match name:
            case "sum":
                return add(*args)
            case "neg" | "Logical Negation":
                return times(args[0], -1.0)
            case "prod" | "mon":
                return self._multiply(*args)
            case "div":
                return self._multiply(args[0], self._power(args[1], -1.0, always))
            case "sqrt":
                return self._power(args[0], 0.5, always)
            case "pow":
                if (exponent := as_constant(args[1])) is not None:
                    return self._power(args[0], exponent, always)
                if self._range(args[0])[0] < 0:
                    raise SolverError("SCIP cannot raise a negative number to a variable power.")
                return self._atom("exp", self._multiply(args[1], self._log(args[0], always)))
            case "log":
                return self._log(args[0], always)
            case "exp" | "round":
                return self._atom(name, args[0])
            case "abs":
                return self._abs(args[0])
            case "max" | "min":
                return reduce(lambda a, b: self._extreme(name, a, b), args)
            case "positive":
                return self._at_least(args[0], FLOOR, always)
            case "table":
                return self._atom("table", self.term(args[0]), data=node.points)
            # A condition is above zero where it holds and below where not. Zero leaves it open.
            case "test" if id(node) in self._doubtful:
                return {}  # a comparison with a NaN is false, whatever its sides
            case "test" if isinstance(node, pyomo.InequalityExpression):
                return subtract(args[1], args[0])
            case "test" if isinstance(node, pyomo.EqualityExpression):
                return times(self._abs(subtract(*args)), -1.0)
            case "and" | "or":
                kind: Kind = "min" if name == "and" else "max"
                return reduce(lambda a, b: self._extreme(kind, a, b), args)
            case "Expr_if":
                low, high = self._range(args[0])
                if low > 0 or high < 0:
                    return args[1 if low > 0 else 2]
                return self._atom("where", args[0], *map(self.term, args[1:]))
        raise SolverError(f"A formula uses {type(node).__name__}, which SCIP cannot take.")

    def _tabulated(self, node: Any) -> Sum | None:
        """The node as a lookup, if it depends on one variable and that one's values are listed."""
        if not self._exact_ties or len(self._support[id(node)]) != 1:
            return None
        (index,) = self._support[id(node)]
        if not (values := self.values[index]):
            return None
        symbol, inner = self._symbols[index], _nodes([node], branches=True)
        results = []
        for value in values:
            found = {id(symbol): value}
            try:
                for step in inner:  # pyomo.value would walk a shared node once for each use
                    found[id(step)] = step._apply_operation(
                        [found.get(id(a), a) for a in step.args]
                    )
                results.append(float(found[id(node)]))
            except (ArithmeticError, TypeError, ValueError):
                return None
        if not all(map(math.isfinite, results)):
            return None
        return self._atom("lookup", single(self.atoms[index]), data=(values, tuple(results)))

    def _multiply(self, first: Sum, second: Sum) -> Sum:
        first, second = sorted((first, second), key=len)
        if not first:
            return {}
        [(powers, coefficient)] = self.term(first).items()
        if len(first) > 1 or self._range({powers: 1.0})[0] < 0:
            second = self.term(second)
        return times(second, coefficient, powers)

    def _power(self, base: Sum, exponent: float, always: bool) -> Sum:
        if exponent in (0, 1):
            return base if exponent else constant(1.0)
        if not base:
            if exponent < 0:
                raise SolverError("A formula divides by zero.")
            return {}
        [(powers, coefficient)] = self.term(base).items()
        if exponent % 1 and (
            coefficient < 0 or any(self._range(single(a))[0] < 0 for a, _ in powers)
        ):
            [(powers, coefficient)] = self._at_least({powers: coefficient}, 0.0, always).items()
        return {raised(powers, exponent): coefficient**exponent}

    def _at_least(self, terms: Sum, floor: float, always: bool) -> Sum:
        """A value that is above `floor` in every passing design that uses it."""
        if not always:
            return self._atom("max", self.term(terms), constant(floor))
        self._domains.append(times(terms, -1.0))
        if floor and not sides(terms)[1] and self._range(terms)[0] > floor:
            return terms
        return self._total(terms, floor)

    def _log(self, terms: Sum, always: bool) -> Sum:
        if self._range(terms)[0] < 0:
            terms = self._at_least(terms, 0.0, always)
        return self._atom("ln", self.term(terms))

    def _abs(self, terms: Sum) -> Sum:
        low, high = self._range(terms)
        if low >= 0 or high <= 0:
            return times(terms, 1.0 if low >= 0 else -1.0)
        [(powers, coefficient)] = self.term(terms).items()
        result = constant(abs(coefficient))
        for atom, power in powers:
            if power % 2 and self._range(single(atom))[0] < 0:
                [((atom, _),)] = self._atom("abs", single(atom))
            result = times(result, 1.0, ((atom, power),))
        return result

    def _extreme(self, kind: Kind, first: Sum, second: Sum) -> Sum:
        low, high = self._range(subtract(first, second))
        if low >= 0 or high <= 0:
            return first if (low >= 0) == (kind == "max") else second
        parts: list[Sum] = []
        for terms in (first, second):
            atom = as_atom(terms)
            parts += atom.parts if atom and atom.kind == kind else [self.term(terms)]
        return self._atom(kind, *parts)


def _nodes(roots: Sequence[Value], *, branches: bool) -> list[Any]:
    """The operations under `roots`, each once and after its arguments, without recursion."""
    found, seen = [], set()
    stack = [(root, False) for root in reversed(roots)]
    while stack:
        node, ready = stack.pop()
        if ready:
            found.append(node)
        elif id(node) not in seen and is_symbolic(node) and node.is_expression_type():
            seen.add(id(node))
            stack.append((node, True))
            if branches or not isinstance(node, pyomo.Expr_ifExpression):
                stack += [(arg, False) for arg in node.args]
    return found
