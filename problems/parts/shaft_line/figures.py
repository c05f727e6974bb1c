"""What a finished shaft line reports beside its checks: reactions, and each peak with its place."""

from __future__ import annotations

from collections.abc import Iterator

from problems.checks.din743.proofs import safeties
from problems.part import Figure
from problems.parts.shaft_line.checked_shaft import CheckedShaft
from problems.parts.shaft_line.element_loads import longest, mesh_thrust
from problems.parts.shaft_line.load_case import State
from problems.parts.shaft_line.rigidity import Gauge, critical_speed, twist
from problems.parts.shaft_line.structure import Response, Y, Z
from problems.parts.shaft_line.tables import WHEELS
from solvers.expressions.algebra import hypot
from solvers.problem import Point


def figures(model: CheckedShaft, size: Point) -> list[Figure]:
    state = model.peak.state(size)
    found = [*_bearings(model, state), *_peaks(state)]
    for number, element in enumerate(model.spec.elements):
        action = model.structure.actions[number]
        if element.kind in (*WHEELS, "spread"):
            force = longest(action.y, action.z)
            found.append(Figure(f"{element.kind}_{number + 1}_force", force, "force"))
        if element.helix_angle:
            thrust = mesh_thrust(element, action.torque)
            couple = longest(action.couple_y, action.couple_z)
            found.append(
                Figure(f"gear_{number + 1}_thrust", max(thrust.ends, key=abs) + 0.0, "force")
            )
            found.append(Figure(f"gear_{number + 1}_couple", couple, "torque"))
        node = model.layout.node(element.at)
        if model.structure.knows("E") and node not in model.layout.supports and not element.to:
            found += [
                Figure(f"{element.kind}_{number + 1}_{name}", movement(name, node, state), kind)
                for name, kind in (("deflection", "length"), ("slope", "angle"))
            ]
    if model.spec.din743:
        found += safeties(model.peak.checks(size, state))
    if len(model.billets) > 1:
        materials = enumerate(model.structure.materials, 1)
        found += [Figure(f"material_{n}", own.name) for n, own in materials if own.name]
    return found


def _bearings(model: CheckedShaft, state: State) -> Iterator[Figure]:
    """What each puts on the shaft; of a cycle, the end that is larger."""
    response, structure = state.response, state.response.structure
    for number, bearing in enumerate(model.spec.bearings, 1):
        node, name = model.layout.node(bearing.at), f"bearing_{number}"
        y, z = response.reaction(Y, node), response.reaction(Z, node)
        yield Figure(f"{name}_load", longest(y, z), "force")
        parts = [("y", y, "force"), ("z", z, "force")]
        if node in structure.axial.holders:
            parts.append(("axial", structure.axial.reaction(response.axial, node), "force"))
        if bearing.holds_torque:
            parts.append(("torque", structure.torque.reaction(response.torque, node), "torque"))
        for key, load, kind in parts:
            yield Figure(f"{name}_{key}", max(load.ends, key=abs) + 0.0, kind)
        if structure.knows("E"):
            yield Figure(f"{name}_slope", movement("slope", node, state), "angle")


def movement(name: str, node: int, state: State) -> float:
    """The largest `deflection` [mm] or `slope` [deg] at a node, as a limit there would read it."""
    gauge = Gauge(name, "", None, node)
    return max(
        hypot(*gauge.read(state.response, end)) * (state.sway or 1.0) + 0.0
        for end in _ends(state.response)
    )


def _ends(response: Response) -> range:
    return range(len(response.structure.signs))


def _peaks(state: State) -> Iterator[Figure]:
    response, sway = state.response, state.sway or 1.0
    structure, nodes = response.structure, response.layout.x

    def peak(name: str, kind: str, values: list[tuple[float, float]]) -> Iterator[Figure]:
        value, place = max(values, key=lambda pair: pair[0])
        if value:
            yield Figure(f"peak_{name}", value, kind)
            yield Figure(f"peak_{name}_at", place, "length")

    moments = [
        (longest(forces.moment, forces.side_moment), nodes[i] + x)
        for places in state.response.moment_peaks
        for i, x in enumerate(places)
        for forces in [state.response.forces(i, x)]
    ]
    yield from peak("moment", "torque", moments)
    yield from peak("torque", "torque", [(t.peak, nodes[i]) for i, t in enumerate(response.torque)])
    if structure.knows("E"):
        deflections = [
            (hypot(*state.response.deflection(end, i, x)) * (state.sway or 1.0), nodes[i] + x)
            for end, places in enumerate(state.response.deflection_peaks)
            for i, x in enumerate(places)
        ]
        yield from peak("deflection", "length", deflections)
        if structure.whirl:
            yield Figure("critical_speed", critical_speed(response) / sway**0.5, "speed")
    if structure.knows("G") and any(response.torque):
        yield Figure("twist", max(twist(response, end) for end in _ends(response)), "angle")
