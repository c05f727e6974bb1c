"""Where a beam's supports and loads lie, and what each place and each bay is called."""

from __future__ import annotations

from functools import cmp_to_key
from typing import NamedTuple

from problems.inputs.loads import NO_LOAD, Load
from problems.mechanics.beams.nodes import CLOSE, Layout
from problems.parts.beam.spec import BeamSpec
from solvers.expressions.algebra import Value, holds
from solvers.expressions.tracing import named

ROUNDING = 1e-12
"""Places within this share of the length differ only by their units."""


class Place(NamedTuple):
    name: str
    at: Value


def _along(a: Place, b: Place) -> int:
    return -1 if holds(a.at < b.at) else 1


def _places(spec: BeamSpec, length: Value) -> list[Place]:
    """Of everything on the beam. A node takes its name from the first that lies there."""
    loads, found = spec.loads, []

    def add(name: str, at: Value, symbol: str) -> None:
        if at is not None:
            found.append(Place(name, named(at, symbol, "mm", f"place of {name}")))

    for n, (at, _) in enumerate(spec.held() if isinstance(spec.supports, list) else (), 1):
        # An end typed in other units leaves no sliver of an overhang.
        at = 0.0 if holds(at <= CLOSE * length) else at
        add(f"support {n}", length if holds(at >= (1 - CLOSE) * length) else at, f"xs{n}")
    for n, point in enumerate(loads.point, 1):
        add(f"load {n}", point.at if point.force else None, f"a{n}")
    for n, couple in enumerate(loads.couple, 1):
        add(f"couple {n}", couple.at if couple.moment else None, f"xc{n}")
    for n, (start, end, intensity) in enumerate(loads.spreads(), 1):
        add(f"the start of distributed load {n}", start if intensity else None, f"xf{n}")
        add(f"the end of distributed load {n}", end if intensity else None, f"xt{n}")
    return found


class Arrangement:
    """`forces` [N] and `couples` [N mm] are by node, and `spread` [N/mm] by stretch.

    `supports` are the supports' nodes, in the spec's order.
    """

    def __init__(self, spec: BeamSpec, length: Value) -> None:
        for fault in spec.support_faults():
            raise fault
        places, x, node = _places(spec, length), [0.0], {}
        near, at_end = ROUNDING * length, []
        for name, at in sorted(places, key=cmp_to_key(_along)):
            if holds(at >= length - near):
                at_end.append(name)
            elif holds(at > x[-1] + near):
                x.append(at)
            node[name] = len(x) - 1
        node |= dict.fromkeys(at_end, len(x))
        x.append(length)
        last = len(x) - 1
        self._names = {node[name]: name for name, _ in reversed(places)}

        held = spec.held()
        self.supports = [node.get(f"support {n + 1}", n * last) for n in range(len(held))]
        built_in = [at for at, (_, fixed) in zip(self.supports, held, strict=True) if fixed]
        self.layout = Layout.uniform(x, self.supports, built_in)
        lengths = self.layout.lengths
        for i in range(1, last):
            lengths[i] = named(lengths[i], f"l{i}", "mm", f"from {self.at(i)} to {self.at(i + 1)}")

        loads = spec.loads
        self.forces, self.couples = [NO_LOAD] * len(x), [NO_LOAD] * len(x)
        self.spread: list[Load] = [NO_LOAD] * last
        for n, point in enumerate(loads.point, 1):
            if point.force:
                force = loads.peaked(point.force, f"P{n}", "N", f"load {n}")
                self.forces[node[f"load {n}"]] += force
        for n, couple in enumerate(loads.couple, 1):
            if couple.moment:
                moment = loads.peaked(couple.moment, f"C{n}", "N*mm", f"couple {n}")
                self.couples[node[f"couple {n}"]] += moment
        for n, (_, _, given) in enumerate(loads.spreads(), 1):
            number = str(n) * isinstance(loads.distributed, list)
            load = loads.peaked(given, f"w{number}", "N/mm", f"distributed load {number}".strip())
            first = node.get(f"the start of distributed load {n}", 0)
            for i in range(first, node.get(f"the end of distributed load {n}", last)):
                self.spread[i] += load

    def at(self, node: int) -> str:
        return self._names.get(node, "the right end" if node else "the left end")

    def beside(self, node: int, side: str) -> str:
        """The section just to the `left` or `right` of a node."""
        if node in self._names:
            return f"{side} of {self._names[node]}"
        return "right end" if node else "left end"

    def bay(self, bay: range) -> str:
        """Nothing for a beam's only one."""
        layout = self.layout
        if len(layout.bays) == 1:
            return ""
        if bay in layout.spans:
            return f"span {layout.spans.index(bay) + 1}"
        return "left overhang" if bay == layout.left else "right overhang"

    def loaded(self, bay: range) -> bool:
        """Whether any load, other than its own weight, bends a bay directly."""
        nodes = range(bay.start, bay.stop + 1)
        return (
            any(self.spread[i] for i in bay)
            or any(self.forces[i] for i in nodes if i not in self.supports)
            or any(self.couples[i] for i in nodes if i not in self.layout.built_in)
        )
