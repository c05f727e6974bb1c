"""What can be wrong between the fields of a shaft line's spec."""

from __future__ import annotations

from collections.abc import Iterator

from problems.inputs.dimensions import FREE, tie_faults
from problems.inputs.faults import Fault
from problems.inputs.loads import UNLOADED
from problems.mechanics.beams.nodes import CLOSE
from problems.members.stock_sections import net_section_faults
from problems.parts.shaft_line.spec import LineSpec


def of_places(spec: LineSpec) -> Iterator[Fault]:
    """Without these there is a layout."""
    length, close = spec.length, CLOSE * spec.length
    if len(spec.bearings) < 2:
        reason = "the shaft is free to move on fewer than two bearings"
        yield Fault("bearings", reason, "Give two or more; a bracket is an arm built in at one end")
    for key in ("bearings", "elements"):
        for number, item in enumerate(getattr(spec, key), 1):
            if item.at > length + close:
                fix = "Move it, or lengthen the shaft"
                yield Fault(f"{key}[{number}].at", "lies beyond the end of the shaft", fix)
    for number, element in enumerate(spec.elements, 1):
        if element.kind == "spread" and element.to is not None:
            path = f"elements[{number}].to"
            if element.to > length + close:
                yield Fault(path, "lies beyond the end of the shaft", "Shorten the load")
            elif element.to <= element.at + 4 * close:
                yield Fault(path, "is not beyond `at`", "Measure both from the shaft's left end")
    for number, bearing in enumerate(spec.bearings, 1):
        for first, other in enumerate(spec.bearings[: number - 1], 1):
            if abs(bearing.at - other.at) <= 2 * close:
                fix = "Move one; a pair side by side acts as one bearing"
                yield Fault(f"bearings[{number}].at", f"is where bearing {first} is", fix)
    start = 0.0
    for number, segment in enumerate(spec.segments, 1):
        path = f"segments[{number}].to"
        if segment.to <= start + 2 * close:
            fix = "List segments from left to right, each `to` measured from the left end"
            yield Fault(path, "is not beyond the end of the segment before", fix)
        elif segment.to > length + close:
            yield Fault(path, "lies beyond the end of the shaft", "Shorten it, or raise `length`")
        elif number == len(spec.segments) and segment.to < length - close:
            yield Fault(path, "stops short of the shaft's end", "Let the last one reach `length`")
        start = segment.to


def of_elements(spec: LineSpec) -> Iterator[Fault]:
    for number, element in enumerate(spec.elements, 1):
        yield from element.faults(f"elements[{number}]")
        if element.notch is not None:
            yield from element.notch.faults(["diameter"], f"elements[{number}].notch")
    if spec.loads.speed is None and any(element.power for element in spec.elements):
        yield Fault("loads.speed", "power needs a speed", 'Add it, such as speed = "1450 rpm"')
    loaded = any(e.loads or e.mass for e in spec.elements)
    if spec.self_weight is False and not loaded and spec.limits.critical_speed is None:
        yield Fault("elements", UNLOADED, "Add a force, gear, pulley, coupling or mass")


def of_sizes(spec: LineSpec) -> Iterator[Fault]:
    yield from spec.size.faults()
    notches = {f"elements[{n}].notch": own.raiser for n, own in enumerate(spec.elements, 1)}
    for path, notch in ({"notch": spec.notch} | notches).items():
        yield from net_section_faults(spec.size, notch, path)
    idle = "least_bore" if spec.size.rolled else "wall_slenderness"
    if spec.limits.given(idle):
        yield Fault(f"limits.{idle}", "this shaft has no such ratio", "Remove it")
    if spec.segments and spec.size.model_fields_set:
        yield Fault("size", "is given beside `segments`", "Give each segment its own `diameter`")
    for index, segment in enumerate(spec.segments):
        if segment.bore is not None and segment.wall is not None:
            yield Fault(f"segments[{index + 1}].bore", "is given beside `wall`", "Keep one of them")
        yield from tie_faults(f"segments[{index + 1}].fillet", spec.fillet(index), ["diameter"])
    if spec.segments and spec.given("material") and all(s.material for s in spec.segments):
        yield Fault("material", "has no effect, since each segment has its own", "Remove it")
    if all(own.keys() == {"diameter"} for own in spec.dimension_names()):
        for key in spec.limits.given("bore_ratio", "least_bore", "keyseat_wall"):
            yield Fault(f"limits.{key}", "the shaft has no bore", "Remove it")
    options = {
        "equal_seats": spec.equal_seats,
        "one_peak": spec.one_peak,
        "limits.shoulder_height": spec.limits.shoulder_height,
        "segments[1].fillet": spec.segments and spec.segments[0].fillet,
    }
    for path, value in options.items():
        if value and len(spec.segments) < 2:
            yield Fault(path, "the shaft has no steps", "Remove it, or give two or more `segments`")


def of_seats(spec: LineSpec) -> Iterator[Fault]:
    if not (spec.equal_seats and spec.segments):
        return
    for number, bearing in enumerate(spec.bearings, 1):
        if any(abs(bearing.at - own.to) <= CLOSE * spec.length for own in spec.segments[:-1]):
            reason = "lies on a step, so equal_seats cannot tell which segment is its seat"
            yield Fault(f"bearings[{number}].at", reason, "Give the place of the bearing's middle")
    first, *others = spec.seats()
    for seat in others:
        if spec.segments[seat].diameter not in (FREE, spec.segments[first].diameter):
            reason = f"differs from that of segment {first + 1}, though equal_seats is set"
            yield Fault(f"segments[{seat + 1}].diameter", reason, "Make them alike, or omit it")
