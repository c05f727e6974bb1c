"""Shaft lines to be sized, and their lightest diameters by bisection or by trying every one.

A diameter that is left out is continuous; one that is a list is chosen from that list.
"""

from itertools import product
from math import radians

import numpy as np
from scipy.optimize import brentq

from tests.reference.designs import as_spec
from tests.reference.line import shaft_line

STEEL = {"yield": 420, "ultimate": 650, "E": 207e3, "poisson": 0.3, "density": 7850}
STEEL |= {"family": "steel"}
ALLOY = STEEL | {"yield": 240, "ultimate": 290, "E": 70e3, "density": 2700, "family": "aluminium"}


def at(kind, place, **keys):
    return {"kind": kind, "at": place} | keys


def line(length, bearings, elements, **keys):
    bearings = [seat if isinstance(seat, dict) else {"at": seat} for seat in bearings]
    design = {"part": "shaft_line", "material": STEEL, "safety_factor": 2, "loads": {}}
    return design | {"length": length, "bearings": bearings, "elements": elements} | keys


def steps(sizes, *ends, **keys):
    return [{"to": end, "diameter": list(sizes)} | keys for end in ends]


COUNTERSHAFT = [
    at("gear", 110, torque=4e5, pitch_diameter=300, angle=radians(200), mass=12),
    at("gear", 310, torque=-4e5, pitch_diameter=90, angle=radians(35)),
]
BELT_DRIVE = [
    at("pulley", 0, power=11e6, diameter=250, tension_ratio=3, angle=radians(-60), mass=9),
    at("gear", 330, power=-11e6, pitch_diameter=100, angle=radians(90)),
]
SERVICE = {"speed": 720, "peak_factor": 1.4}
SWINGING = [at("force", 200, y=5e3, z=(-5e3, 5e3)), at("force", 450, y=(-900, 300), z=(100, 700))]
TWO_SPANS = [at("force", 300, y=-7e3), at("force", 950, z=4e3), at("mass", 950, mass=40)]
BUILT_IN = [{"at": x, "holds_torque": True} for x in (0, 900)]
DISCS = [at("mass", 350, mass=30), at("mass", 900, mass=8)]
LOCATED = {"at": 15, "holds_axial": True}
HELICAL = [
    at("sprocket", 420, torque=(1e5, 4e5), pitch_diameter=200, angle=radians(70)),
    at("gear", 130, torque=(-4e5, -1e5), pitch_diameter=400, helix_angle=0.6, hand="left"),
]
ROLLER = [at("spread", 150, to=800, y=-9, z=(-2, 6)), at("force", 900, y=1500)]

CASES = {
    "listed-helical": line(
        420,
        [LOCATED, 350],
        HELICAL,
        fatigue={},
        limits={"slope": 0.0008},
        segments=steps(range(30, 55, 6), 60, 250, 420, fillet=1.5),
    ),
    "listed-roller": line(
        900,
        [0, 850],
        ROLLER,
        fatigue={},
        limits={"deflection": 0.6},
        segments=steps(range(40, 65, 6), 200, 700, 900),
    ),
    "spread-on-two-spans": line(900, [0, 500, 900], ROLLER[:1], fatigue={}),
    "countershaft-fatigue": line(420, [0, 420], COUNTERSHAFT, fatigue={}),
    "belt-asme": line(
        500, [120, 500], BELT_DRIVE, loads=SERVICE, asme={"service": "minor-shock", "keyway": True}
    ),
    "two-spans-slope": line(1300, [0, 600, 1300], TWO_SPANS, limits={"slope": 0.001}),
    "overhung-disc-whirl": line(900, [0, 700], DISCS, limits={"critical_speed": 4500}),
    "swinging-force": line(500, [0, 400], SWINGING, fatigue={"cycles": 50_000}),
    "thrust": line(
        1500,
        [{"at": 0, "holds_axial": True}, 1500],
        [at("force", 1500, axial=-4e4)],
        rotating=False,
    ),
    "one-free-step": line(
        420,
        [0, 420],
        COUNTERSHAFT,
        fatigue={"criterion": "gerber"},
        segments=[{"to": 60, "diameter": 42}, {"to": 380}, {"to": 420, "diameter": 48}],
    ),
    "listed-countershaft": line(
        420,
        [15, 405],
        COUNTERSHAFT,
        fatigue={},
        limits={"slope": 0.0008},
        segments=steps((37, 44, 58, 65), 50, 220, 370, 420, fillet=1.5),
    ),
    "listed-two-spans": line(
        1300,
        [0, 600, 1300],
        TWO_SPANS,
        limits={"deflection": 0.35},
        segments=steps(range(40, 61, 5), 450, 800, 1300),
    ),
    "listed-built-in": line(
        900,
        BUILT_IN,
        [at("coupling", 250, torque=2e6)],
        rotating=False,
        limits={"twist": 0.008},
        segments=[*steps(range(30, 76, 6), 250, 600), *steps((40, 55, 70), 900, material=ALLOY)],
    ),
    "listed-hollow-whirl": line(
        900,
        [0, 700],
        DISCS,
        limits={"critical_speed": 4500},
        segments=steps(range(36, 61, 6), 200, 550, 900, bore=20),
    ),
    "listed-swinging-force": line(
        500, [0, 400], SWINGING, fatigue={}, segments=steps(range(32, 57, 6), 100, 300, 500)
    ),
}


def tables(design):
    return design.get("segments", [{"to": design["length"]}])


def with_diameters(design, diameters):
    sized = [own | {"diameter": d} for own, d in zip(tables(design), diameters, strict=True)]
    return design | {"segments": sized}


def utilization(design, diameters):
    return max(shaft_line(with_diameters(design, diameters)).values())


def mass(design, diameters):
    lengths = np.diff([0] + [own["to"] for own in tables(design)])
    densities = [own.get("material", design["material"])["density"] for own in tables(design)]
    areas = np.pi / 4 * (np.square(diameters) - [own.get("bore", 0) ** 2 for own in tables(design)])
    return 1e-9 * (lengths * densities * areas).sum()


def assembles(design, diameters):
    """Each bearing, gear and pulley can be slid from one end to its place."""
    hubs = [item for item in design["elements"] if item["kind"] in ("gear", "pulley", "sprocket")]
    for item in design["bearings"] + hubs:
        seat = sum(own["to"] < item["at"] for own in tables(design))
        if diameters[seat] not in (max(diameters[: seat + 1]), max(diameters[seat:])):
            return False
    return True


def lightest(design):
    """The diameters, or None if no choice passes."""
    given = [own.get("diameter") for own in tables(design)]
    if None not in given:
        choices = sorted(product(*given), key=lambda diameters: mass(design, diameters))
        choices = [choice for choice in choices if assembles(design, choice)]
        return next((choice for choice in choices if utilization(design, choice) <= 1), None)

    def excess(free):
        return utilization(design, [d or free for d in given]) - 1

    passing = next(d for d in range(10, 300, 2) if excess(d) <= 0)
    free = brentq(excess, passing - 2, passing, xtol=1e-4)
    return [d or free for d in given]


def sizing_spec(design):
    spec = as_spec(design | {"segments": [own | {"diameter": 1} for own in tables(design)]})
    for own, table in zip(tables(design), spec["segments"], strict=True):
        wanted = own.get("diameter")
        if isinstance(wanted, list):
            table["diameter"] = {"values": [f"{d} mm" for d in wanted]}
        else:
            table["diameter"] = f"{wanted} mm" if wanted else {}
    return spec if "segments" in design else {k: v for k, v in spec.items() if k != "segments"}
