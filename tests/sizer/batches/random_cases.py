"""Random specs of every part, each with a table of cases that vary it.

A recipe maps spec paths to values. A `Between` or a `OneOf` is drawn once for the spec, or becomes
a column and is drawn for each row.
"""

import math
from typing import NamedTuple

from sizer.specs import paths


class Between(NamedTuple):
    low: float
    high: float
    unit: str = ""
    signed: bool = False

    def draw(self, random):
        value = float(f"{self.low * (self.high / self.low) ** random.random():.4g}")
        return value * random.choice([1, 1, 1, -1, -1, 0]) if self.signed else value


class OneOf(NamedTuple):
    options: tuple
    unit: str = ""

    def draw(self, random):
        return random.choice(self.options)


def one_of(*options, unit=""):
    return OneOf(options, unit)


def load(random, path, size, unit):
    """Steady or a cycle, of either sign or zero."""
    if random.random() < 0.65:
        return {path: Between(size / 30, size * 10, unit, signed=True)}
    return {
        f"{path}.min": Between(size / 30, size, unit, signed=True),
        f"{path}.max": Between(size * 0.8, size * 10, unit),
    }


def some(random, *fragments, chance=0.35):
    return {k: v for part in fragments if random.random() < chance for k, v in part.items()}


def free(random, name):
    """The one free dimension, in any of its forms."""
    path = f"size.{name}"
    stock = random.choice(
        [
            {},
            {},
            {f"{path}.series": one_of("R10", "R40", "shaft", "inch")},
            {f"{path}.step": one_of(0.5, 5, unit="mm")},
            {f"{path}.values": ["12 mm", "1 in", "40 mm", "41 mm", "100 mm", "160 mm"]},
        ]
    )
    bounds = {f"{path}.min": Between(5, 40, "mm")}, {f"{path}.max": Between(35, 200, "mm")}
    if random.random() < 0.1:
        return {path: Between(20, 120, "mm")}
    return stock | some(random, *bounds, chance=0.25)


def strength(random):
    own = {
        "material.yield": Between(200, 480, "MPa"),
        "material.ultimate": Between(60, 200, "ksi"),
        "material.E": Between(190, 210, "GPa"),
        "material.poisson": 0.3,
        "material.density": Between(7700, 7900, "kg/m^3"),
    }
    material = random.choice(
        [
            own,
            {"material": one_of("S355", "42CrMo4 +QT", "6082-T6")},
            {"material": ["C45 +QT", "42CrMo4 +QT", "6082-T6"]},
            {"material": "S2*"},
            {"material": ["S355", "C45 +QT"], "material.E": Between(190, 210, "GPa")},
        ]
    )
    return material | {"safety_factor": Between(1.2, 4)}


def criteria(random):
    theory = one_of("tresca", "von-mises", "rankine", "haigh", "saint-venant")
    fatigue = {"fatigue.criterion": one_of("goodman", "gerber", "soderberg", "asme-elliptic")}
    return some(random, {"theory": theory}, fatigue) | some(
        random,
        {"allowable.shear": Between(40, 200, "MPa")},
        {"allowable.tension": Between(60, 300, "MPa")},
        {"fatigue.cycles": Between(2e3, 1e7)},
        {"fatigue.surface": one_of("ground", "forged", 0.7, 0.85)},
        {"fatigue.reliability": Between(0.6, 0.999)},
        {"fatigue.temperature": Between(20, 600, "degC")},
        {"loads.peak_factor": one_of(1, 1.25, 2)},
        chance=0.12,
    )


def notch(random):
    shoulder = {
        "notch.kind": one_of("shoulder", "groove"),
        "notch.ratio": Between(1.05, 2),
        "notch.radius": random.choice([Between(1, 5, "mm"), "0.1 * diameter"]),
    }
    given = {"notch.kt": Between(1.1, 3), "notch.kts": Between(1.1, 2), "notch.q": Between(0.5, 1)}
    return random.choice([{}, {}, {"notch.kind": "keyseat"}, shoulder, given])


def section(random):
    tied = {"size.width": "0.5 * depth"}
    thin = tied | {"size.web": "0.06 * depth", "size.flange": "0.08 * depth"}
    shapes = [
        tied | {"size.shape": one_of("rectangle", "ellipse", "triangle")},
        {"size.shape": "rectangle", "size.width": Between(10, 60, "mm")},
        thin | {"size.shape": one_of("i", "tee", "box", "channel")},
        tied | {"size.shape": "box", "size.wall": Between(2, 8, "mm")},
    ]
    return random.choice(shapes) | free(random, "depth")


def shaft(random):
    torque = random.choice(
        [
            load(random, "loads.torque", 800, "N*m"),
            load(random, "loads.power", 30, "kW") | {"loads.speed": Between(100, 3000, "rpm")},
        ]
    )
    bore = random.choice([Between(5, 40, "mm"), one_of("0.5 * diameter", "0.8 * diameter")])
    hollow = random.choice([{"size.bore": bore}, {"size.wall": Between(3, 15, "mm")}])
    return (
        {"length": Between(0.2, 3, "m")}
        | torque
        | load(random, "loads.moment", 4000, "lbf*in")
        | some(
            random,
            load(random, "loads.axial", 20, "kN"),
            load(random, "loads.shear", 5, "kN"),
            {"limits.twist": Between(0.2, 3, "deg/m")},
            {"rotating": one_of(True, False)},
            {"size.shape": "tube"} | hollow,
            {"asme.bending_factor": Between(1, 3), "asme.torsion_factor": Between(1, 3)},
            {"minimize": "diameter"},
            chance=0.25,
        )
        | free(random, "diameter")
        | notch(random)
        | criteria(random)
    )


def bar(random):
    return (
        {"length": Between(200, 3000, "mm")}
        | load(random, "loads.axial", 50, "kN")
        | some(
            random,
            load(random, "loads.moment", 500, "N*m"),
            load(random, "loads.side_moment", 200, "N*m"),
            load(random, "loads.torque", 200, "N*m"),
            {"loads.eccentricity": Between(1, 40, "mm", signed=True)},
            {"ends": one_of("fixed-free", "fixed-fixed")},
        )
        | random.choice([section(random), free(random, "diameter") | notch(random)])
        | criteria(random)
    )


def bracket(random):
    return (
        {"length": Between(100, 900, "mm")}
        | load(random, "loads.force", 2, "kN")
        | some(
            random,
            {"loads.angle": one_of(0, 30, 90, 135, 180, -60, unit="deg")},
            {"loads.offset": Between(5, 100, "mm", signed=True)},
            load(random, "loads.side_force", 500, "N"),
            {"shear_deflection": one_of(True, False)},
            {"limits.deflection": random.choice([Between(0.5, 5, "mm"), one_of("L/250", "2 mm")])},
        )
        | some(random, {"loads.drop": one_of(0, 2, 20, unit="mm")}, chance=0.15)
        | section(random)
        | criteria(random)
    )


def beam(random):
    points = {}
    for number in range(1, random.randint(2, 3)):
        points[f"loads.point[{number}].at"] = one_of(0, 0.3, 0.8, 1, 1.7, 2, 2.5, unit="m")
        points |= load(random, f"loads.point[{number}].force", 8, "kN")
    return (
        {"length": one_of(2, 2.5, 4, unit="m")}
        | points
        | some(
            random,
            load(random, "loads.distributed", 3, "kN/m"),
            {"supports": one_of("simple", "cantilever", "fixed", "propped")},
            {"braced": one_of(True, False)},
            {"self_weight": one_of(True, False)},
            {"shear_deflection": one_of(True, False)},
            {"limits.deflection": Between(2, 20, "mm")},
        )
        | random.choice([section(random), section(random), {"size.profile": "IPE 1*"}])
    )


def curved_beam(random):
    shape = {"size.shape": one_of("rectangle", "triangle"), "size.width": "0.6 * depth"}
    return (
        {"inner_radius": Between(20, 200, "mm")}
        | load(random, "loads.force", 10, "kN")
        | some(
            random,
            load(random, "loads.moment", 300, "N*m"),
            {"loads.offset": Between(5, 100, "mm", signed=True)},
        )
        | shape
        | free(random, "depth")
        | criteria(random)
    )


def pin(random):
    return (
        {"shear_planes": one_of(1, 2)}
        | {"size.length": random.choice(["1.5 * diameter", Between(20, 80, "mm")])}
        | load(random, "loads.force", 20, "kN")
        | some(
            random,
            {"allowable.bearing": Between(20, 200, "MPa")},
            {"fork_thickness": random.choice([Between(5, 40, "mm"), "0.75 * diameter"])},
            {"gap": one_of(0, 1, 3, unit="mm")},
        )
        | free(random, "diameter")
    )


def key(random):
    return (
        {"shaft_diameter": Between(5, 150, "mm")}
        | load(random, "loads.torque", 300, "N*m")
        | some(
            random,
            {"hub_length": Between(30, 200, "mm")},
            {"round_ends": one_of(True, False)},
            {"standard": one_of("metric", "inch")},
            {"shaft_material": one_of("C45 +QT", "S235")},
        )
        | free(random, "length")
    )


def gear(random):
    module, teeth = {"size.module": one_of(2, 4, 6, unit="mm")}, {"size.teeth": one_of(14, 20, 31)}
    width = {"size.face_width": Between(30, 90, "mm")}
    sizes = [
        module | teeth | free(random, "face_width"),
        teeth | width | {"size.module.series": "module"},
        teeth | {"size.face_width": "10 * module"},
        module | width,
    ]
    return (
        {"material": ["C45 +QT", "42CrMo4 +QT"], "material.hardness": Between(140, 420)}
        | {"safety_factor": Between(1, 2), "loads.speed": Between(100, 3000, "rpm")}
        | load(random, "loads.power", 3, "kW")
        | some(
            random,
            {"ratio": Between(1, 6)},
            {"pressure_angle": Between(20, 25, "deg")},
            {"manufacture": one_of("cast", "ground")},
        )
        | random.choice(sizes)
    )


def stress_point(random):
    keys = ("sigma_y", "sigma_z", "tau_xy", "tau_yz", "tau_zx")
    others = (load(random, f"loads.{key}", 15, "MPa") for key in keys)
    return load(random, "loads.sigma_x", 30, "MPa") | some(random, *others) | criteria(random)


def shell(random):
    pressure = Between(1, 30, "MPa")
    cycle = {"loads.pressure.min": one_of(0, 1, unit="MPa"), "loads.pressure.max": pressure}
    return (
        {"size.bore": Between(20, 900, "mm"), "form": one_of("cylinder", "sphere")}
        | random.choice([{"loads.pressure": pressure}, cycle])
        | some(random, {"joint_efficiency": Between(0.6, 1)})
        | criteria(random)
        | free(random, "wall")
    )


def collar(random):
    return (
        {"shaft_diameter": Between(20, 50, "mm"), "size.diameter": Between(55, 120, "mm")}
        | load(random, "loads.axial", 20, "kN")
        | some(random, {"allowable.bearing": Between(20, 200, "MPa")})
        | free(random, "thickness")
    )


RECIPES = {
    recipe.__name__: recipe
    for recipe in (
        shaft,
        bar,
        bracket,
        beam,
        curved_beam,
        pin,
        key,
        gear,
        stress_point,
        shell,
        collar,
    )
}


def typed(value, unit):
    return f"{value} {unit}" if unit else value


def put(spec, path, value):
    """Set a path, as a user would write it in the row's own spec."""
    keys = paths.split(path)
    if keys[0] == "material" and len(keys) > 1 and isinstance(spec.get("material"), list):
        named = (m if isinstance(m, dict) else {"name": m} for m in spec["material"])
        return spec | {"material": [m | {keys[1]: value} for m in named]}
    for depth, index in enumerate(keys):
        if isinstance(index, int) and paths.value_at(spec, keys[: depth + 1]) is None:
            items = paths.value_at(spec, keys[:depth]) or []
            spec = paths.replaced(spec, keys[:depth], [*items, *[{}] * (index + 1 - len(items))])
    return paths.replaced(spec, keys, value)


def draw(part, random, count):
    """A spec, its columns, and the whole spec of each row."""
    recipe = RECIPES[part](random)
    recipe = recipe if "material" in recipe else strength(random) | recipe
    spec, columns, rows = {"part": part}, {}, [{"part": part}] * count
    for path, entry in recipe.items():
        varies = isinstance(entry, Between | OneOf)
        chance = 0.25 if isinstance(entry, OneOf) else 0.9 if path.startswith("loads") else 0.5
        if varies and (random.random() < chance or path == "safety_factor"):
            cells = [entry.draw(random) for _ in range(count)]
            if isinstance(entry, Between) and random.random() < 0.1:
                cells[random.randrange(count)] = random.choice([-1.0, 0.0, math.nan, math.inf])
            values = [typed(cell, entry.unit) for cell in cells]
            if entry.unit and random.random() < 0.7:
                columns[f"{path} [{entry.unit}]"] = cells
            else:
                columns[path] = values
        else:
            values = [typed(entry.draw(random), entry.unit) if varies else entry] * count
            spec = put(spec, path, values[0])
        rows = [put(row, path, value) for row, value in zip(rows, values, strict=True)]
    return spec, columns, rows
