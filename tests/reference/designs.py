"""Seeded random designs, and the specs that say the same to Sizer."""

from math import radians
from random import Random

from tests.reference.sections import NO_CLOSED_FORM_IN_TORSION, Section

THEORIES = [
    "von-mises",
    "tresca",
    "rankine",
    "saint-venant",
    "haigh",
    "coulomb-mohr",
    "modified-mohr",
]
SHAPES = [
    "round",
    "tube",
    "rectangle",
    "plate",
    "ellipse",
    "hollow_ellipse",
    "triangle",
    "trapezoid",
    "i",
    "tee",
    "channel",
    "box",
    "cross",
]
UNITS = {
    "mm": "length diameter bore width depth top_width thickness web flange wall at offset drop"
    " eccentricity side_eccentricity deflection half_length radius inner_radius module"
    " height face_width shaft_diameter hub_length to fillet pitch_diameter"
    " fork_thickness gap",
    "N": "axial shear direct_shear force side_force y z",
    "N*mm": "torque moment side_moment",
    "N/mm": "distributed",
    "MPa": "yield ultimate compressive endurance E endurance_limit pressure"
    " sigma_x sigma_y sigma_z tau_xy tau_yz tau_zx",
    "rad": "angle twist slope pressure_angle helix_angle",
    "rpm": "speed critical_speed",
    "kg": "mass",
    "N*mm/s": "power",
    "kg/m^3": "density",
    "MPa*mm^0.5": "toughness",
}
# 42CrMo4 +QT in EN 10083-3: largest diameter, largest thickness, yield and ultimate strength.
BANDS = [(16, 8, 900, 1100), (40, 20, 750, 1000), (100, 60, 650, 900), (160, 100, 550, 800)]
UNIT_OF = {name: unit for unit, names in UNITS.items() for name in names.split()}


def as_spec(value, name="", table=""):
    if name == "material" and "name" in value:  # Sizer must find the band for itself
        value = {key: value[key] for key in ("name", "compressive", "toughness") if key in value}
    if isinstance(value, dict) and value.get("kind") == "spread":
        units = {"y": "distributed", "z": "distributed"}
        return {key: as_spec(item, units.get(key, key)) for key, item in value.items()}
    if isinstance(value, dict):
        return {key: as_spec(item, key, name) for key, item in value.items()}
    if isinstance(value, list):
        return [as_spec(item) for item in value]
    if isinstance(value, tuple):
        return {"min": as_spec(value[0], name), "max": as_spec(value[1], name)}
    unit = "MPa" if table == "allowable" else UNIT_OF.get(name)
    return f"{value:.15e} {unit}" if unit else value


class Designer(Random):
    def some(self, chance, **options):
        return {name: value for name, value in options.items() if self.random() < chance}

    def load(self, scale, cyclic):
        ends = sorted(self.uniform(-scale, scale) for _ in range(2))
        return tuple(ends) if cyclic and self.random() < 0.7 else self.choice(ends)

    def loads(self, cyclic, **scales):
        chosen = {}
        while not chosen:
            chosen = self.some(0.45, **scales)
        loads = {name: self.load(scale, cyclic) for name, scale in chosen.items()}
        return loads | self.some(0.2, peak_factor=self.uniform(1, 2))

    def material(self, brittle=False):
        ultimate = self.uniform(350, 1390)
        material = {
            "ultimate": ultimate,
            "E": self.uniform(195e3, 210e3),
            "poisson": self.uniform(0.25, 0.33),
        }
        if brittle:
            compressive = ultimate * self.uniform(2, 4)
            return material | {"brittle": True, "compressive": compressive, "family": "cast iron"}
        family = self.choice(["steel", "steel", "cast steel", "aluminium"])
        return material | {"yield": ultimate * self.uniform(0.55, 0.9), "family": family}

    def theory(self, material):
        chosen = self.some(0.7, theory=self.choice(THEORIES))
        if "mohr" in chosen.get("theory", "") and "yield" in material:
            material["compressive"] = material["yield"] * self.uniform(1, 1.5)
        return chosen

    def size(self, shapes=SHAPES):
        shape, depth = self.choice(shapes), self.uniform(10, 200)
        width = depth * self.uniform(0.3, 1.5)
        thin = min(width, depth) * self.uniform(0.04, 0.15)
        plates = {"web": thin, "flange": thin * self.uniform(0.7, 1.8)}
        both = {"width": width, "depth": depth}
        return {"shape": shape} | {
            "round": {"diameter": self.choice([depth, depth, 51.0, 7.0])},
            "tube": {"diameter": depth, "bore": depth * self.uniform(0.2, 0.9)},
            "plate": {"width": depth, "thickness": thin},
            "hollow_ellipse": both | {"wall": thin},
            "trapezoid": both | {"top_width": width * self.uniform(0.2, 1.6)},
            **dict.fromkeys(("rectangle", "ellipse", "triangle"), both),
        }.get(shape, both | plates)

    def fatigue(self, material, combine=True):
        combine = (
            self.choice(["von-mises", "von-mises", "tresca", "rankine"]) if combine else "von-mises"
        )
        criteria = ["goodman", "soderberg", "gerber", "asme-elliptic"][
            : 4 if combine == "von-mises" else 2
        ]
        if material.get("brittle"):
            criteria = ["goodman"]
        table = {"combine": combine, "criterion": self.choice(criteria)}
        table |= self.some(
            0.25, safety_factor=self.uniform(1, 3), mean_safety_factor=self.uniform(1, 3)
        )
        if material["family"] == "steel":
            table |= self.some(0.3, cycles=round(10 ** self.uniform(3, 7)))
        if combine != "von-mises":
            table |= self.some(0.3, load_torsion=self.uniform(0.5, 0.7))
        if self.random() < 0.25:
            return table | {"endurance_limit": material["ultimate"] * self.uniform(0.15, 0.4)}
        finish = self.choice(["ground", "machined", "hot-rolled", "forged"])
        surface = {"surface": finish, "edition": self.choice([10, 11])}
        table |= self.choice([{}, surface, {"surface": self.uniform(0.5, 1)}])
        return table | self.some(
            0.4,
            size=self.uniform(0.6, 1),
            reliability=self.choice([0.5, 0.9, 0.999, 0.97]),
            temperature=self.uniform(0.7, 1),
        )

    def notch(self, cyclic):
        kt = {"kt": self.uniform(1, 3), "kts": self.uniform(1, 3)}
        kt |= self.some(0.5, kt_axial=self.uniform(1, 3))
        if not cyclic:
            return kt | self.some(0.5, static=True)
        kf = {"kf": self.uniform(1, 3), "kfs": self.uniform(1, 3)}
        return self.choice(
            [kf, kt | {"q": self.uniform(0.5, 1)}, kt | {"radius": self.uniform(0.3, 5)}]
        )

    def criteria(self, cyclic, member=True):
        material = self.material(brittle=self.random() < 0.2)
        design = {"material": material, "safety_factor": self.uniform(1, 3)}
        design |= self.theory(material)
        stresses = {name: self.uniform(50, 300) for name in ("shear", "tension", "compression")}
        design |= self.some(0.5, allowable=stresses)
        if self.random() < 0.2:
            material["toughness"] = self.uniform(900, 3000)
            design["crack"] = {
                "half_length": self.uniform(0.1, 1),
                "geometry_factor": self.uniform(1, 1.5),
            }
        if cyclic:
            design["fatigue"] = self.fatigue(material, combine=member)
            if member:
                design["fatigue"] |= self.some(
                    0.3, notch_on_mean=False, load_axial=self.uniform(0.7, 1)
                )
        return design | self.some(0.4 * member, notch=self.notch(cyclic))

    def member(self, shapes=SHAPES):
        """A design without loads, whether they cycle, and a force and a moment that suit it."""
        cyclic, size = self.random() < 0.5, self.size(shapes)
        design = self.criteria(cyclic) | {"size": size}
        if self.random() < 0.25 and "yield" in design["material"]:
            self.from_catalog(design)
        if size["shape"] in NO_CLOSED_FORM_IN_TORSION or self.random() < 0.5:
            design["braced"] = True
        section = Section(design["size"])
        if (
            size["shape"] in ("tube", "box")
            and "name" not in design["material"]
            and self.random() < 0.4
        ):
            outside = {k: v for k, v in size.items() if k not in ("bore", "web", "flange")}
            design["size"] = outside | {"wall": size.get("web", section.wall)}
        design["length"] = section.depth * self.uniform(1, 30)
        return design, cyclic, 60 * section.area, 100 * section.modulus()

    def from_catalog(self, design):
        """Scale the section onto, or just past, the edge of one of a steel's size bands."""
        size = design["size"]
        if size["shape"] not in ("round", "tube", "plate", "i", "tee"):
            return
        flat = "diameter" not in size
        stock = max(size.get(name, 0) for name in ("diameter", "thickness", "web", "flange"))
        wanted = self.choice(BANDS[:3])[flat] * self.choice([1, 1, 1.0001, 0.8])
        for name in size.keys() - {"shape"}:
            size[name] = size[name] / stock * wanted
        band = next(band for band in BANDS if wanted <= band[flat])
        design["material"] |= {"name": "42CrMo4 +QT", "family": "steel", "density": 7850}
        design["material"] |= {"yield": band[2], "ultimate": band[3], "E": 210e3, "poisson": 0.3}
        design["material"] |= {"G": 81e3} | (
            {"compressive": 1000} if "compressive" in design["material"] else {}
        )

    def twists(self, design):
        return design["size"]["shape"] not in NO_CLOSED_FORM_IN_TORSION and self.random() < 0.6

    def shaft(self):
        design, cyclic, force, moment = self.member(["round", "tube"])
        design.pop("braced", None)
        design["rotating"] = self.random() < 0.6
        design["ends"] = self.choice(["pinned-pinned", "fixed-free", "fixed-pinned", "fixed-fixed"])
        design["length"] *= 2
        takes_a_key = design["size"]["shape"] == "tube" and 17 < design["size"]["diameter"] <= 75
        loads = self.loads(
            cyclic, torque=moment, moment=moment, axial=force, shear=force, direct_shear=force
        )
        if "torque" in loads:
            design["limits"] = self.some(0.5, twist=0.01)
        if "yield" in design["material"] and self.random() < 0.4:
            services = ["minor-shock", "heavy-shock"] if design["rotating"] else ["sudden"]
            factors = {"bending_factor": self.uniform(1, 3), "torsion_factor": self.uniform(1, 3)}
            design["asme"] = self.choice(
                [factors, {"service": self.choice([*services, "gradual"])}]
            )
            design["asme"] |= self.some(0.5 * ("allowable" not in design), keyway=True)
        elif not cyclic and "yield" in design["material"] and takes_a_key:
            design["notch"] = {"kind": "keyseat"}
            design["limits"] = self.some(0.5, keyseat_wall=self.uniform(1, 3))
        return design | {"loads": loads}

    def bar(self):
        design, cyclic, force, moment = self.member()
        design["ends"] = self.choice(["pinned-pinned", "fixed-free", "fixed-pinned", "fixed-fixed"])
        scales = {"moment": moment, "axial": force, "shear": force / 2}
        scales |= self.some(0.5, direct_shear=force, side_moment=moment / 2)
        loads = self.loads(
            cyclic, **scales, **({"torque": moment / 4} if self.twists(design) else {})
        )
        if "axial" in loads:
            reach = moment / force
            loads |= self.some(
                0.3,
                eccentricity=self.uniform(-reach, reach),
                side_eccentricity=self.uniform(-reach, reach),
            )
            if len(loads) == 1:
                design["limits"] = {"deflection": 1.0}
            if not cyclic and len(loads) == 1:
                loads = {"axial": loads["axial"] / 50, "drop": self.choice([0, self.uniform(0, 5)])}
        if "torque" in loads:
            design["limits"] = self.some(0.5, twist=0.01)
        return design | {"loads": loads}

    def stiffness(self):
        limits = self.some(0.5, deflection=1.0, slope=0.01)
        return {"limits": limits} | self.some(0.4, shear_deflection=self.random() < 0.5)

    def bracket(self):
        design, cyclic, _, moment = self.member()
        length = design["length"]
        loads = {"force": self.load(moment / length, cyclic)}
        loads |= self.some(0.5, angle=radians(self.uniform(0, 180)))
        if "angle" in loads:
            loads |= self.some(0.6, offset=length * self.uniform(-1.5, 1.5))
        design |= self.stiffness()
        if not cyclic and self.random() < 0.2:
            return design | {"loads": loads | {"drop": self.uniform(0, 5)}}
        loads |= self.some(0.3, side_force=self.load(moment / length / 2, cyclic))
        if self.twists(design) and self.random() < 0.5:
            loads["torque"] = self.load(moment / 4, cyclic)
            design["limits"] |= self.some(0.5, twist=0.01)
        return design | {"loads": loads}

    def beam(self):
        design, cyclic, _, moment = self.member()
        length = design["length"]
        design["supports"] = self.choice(["simple", "cantilever", "fixed", "propped"])
        design |= self.stiffness()
        points = [
            {
                "at": length * self.uniform(0.02, 0.98),
                "force": self.load(3 * moment / length, cyclic),
            }
            for _ in range(self.randrange(4))
        ]
        if not cyclic and len(points) == 1 and self.random() < 0.5:
            return design | {
                "self_weight": False,
                "loads": {"point": points, "drop": self.uniform(0, 5)},
            }
        loads = self.some(
            0.5 if points else 1, distributed=self.load(6 * moment / length**2, cyclic)
        )
        design["material"] |= self.some(0.5, density=7850)
        loads |= self.some(0.2, peak_factor=1.5)
        return design | {"loads": loads | ({"point": points} if points else {})}

    def curved_beam(self):
        design, cyclic, force, moment = self.member()
        design.pop("braced", None)
        radius = design.pop("length") / 5
        loads = self.loads(cyclic, force=force / 10, moment=moment)
        if "force" in loads:
            loads |= self.some(0.5, offset=radius * self.uniform(-0.9, 3))
        return design | {"inner_radius": radius, "loads": loads}

    def stress_point(self):
        cyclic = self.random() < 0.5
        scales = dict.fromkeys(("sigma_x", "sigma_y", "sigma_z", "tau_xy", "tau_yz", "tau_zx"), 200)
        return self.criteria(cyclic, member=False) | {"loads": self.loads(cyclic, **scales)}

    def shell(self):
        cyclic, bore = self.random() < 0.5, self.uniform(20, 2000)
        design = self.criteria(cyclic, member=False)
        if cyclic:
            design["fatigue"] = self.fatigue(design["material"])
        ends = tuple(sorted(self.uniform(0, 20) for _ in range(2)))
        return design | {
            "size": {"bore": bore, "wall": bore * 10 ** self.uniform(-2.5, 0)},
            "loads": {"pressure": ends if cyclic else ends[1]} | self.some(0.2, peak_factor=1.4),
            **self.some(0.5, form="sphere", joint_efficiency=self.uniform(0.5, 1)),
        }

    def collar(self):
        cyclic, shaft = self.random() < 0.4, self.uniform(10, 200)
        material = self.material(brittle=self.random() < 0.2)
        design = {"material": material, "safety_factor": self.uniform(1, 3)} | self.theory(material)
        if cyclic:
            design |= {"fatigue": self.fatigue(material)} | self.some(0.5, root_factor=2.2)
        elif self.random() < 0.3:
            design = {"allowable": {"shear": 60, "bearing": 20} | self.some(0.5, stress=150)}
        size = {"diameter": shaft * self.uniform(1.05, 3), "thickness": self.uniform(2, 50)}
        loads = self.loads(cyclic, axial=1e5)
        return design | {"shaft_diameter": shaft, "size": size, "loads": loads}

    def plain(self):
        design = {"material": self.material(), "safety_factor": self.uniform(1, 3)}
        return design | self.theory(design["material"])

    def pin(self):
        design = self.plain()
        if self.random() < 0.3:
            design = {"allowable": {"shear": 60, "bearing": 100} | self.some(0.5, stress=150)}
        size = {"diameter": self.uniform(5, 50), "length": self.uniform(5, 80)}
        return design | {
            "size": size,
            "shear_planes": self.choice([1, 2, 2, 3, 4, 6]),
            "loads": self.loads(False, force=5e4),
            **self.some(0.5, fork_thickness=self.uniform(2, 60), gap=self.uniform(0, 5)),
        }

    def key(self):
        size = {"length": self.uniform(25, 120)}
        size |= self.choice([{}, {"width": self.uniform(4, 9), "height": self.uniform(4, 9)}])
        shaft = self.choice([self.uniform(18, 75), *(22, 30, 50, 50.001)])
        others = self.some(
            0.4,
            hub_material=self.material(),
            shaft_material=self.material(),
            round_ends=True,
            hub_length=80,
        )
        loads = self.loads(self.random() < 0.3, torque=1e6)
        return self.plain() | others | {"size": size, "shaft_diameter": shaft, "loads": loads}

    def gear(self):
        size = {
            "module": self.uniform(1, 8),
            "teeth": self.randint(18, 70),
            "face_width": self.uniform(10, 80),
        }
        design = {"size": size, "loads": self.loads(False, torque=5e5)}
        if self.random() < 0.25:
            return design | self.plain() | {"method": "cantilever"}

        def steel():
            return self.material() | {"family": "steel", "hardness": self.uniform(160, 440)}

        design["loads"]["speed"] = self.uniform(10, 3000)
        design |= {
            "material": steel(),
            "manufacture": self.choice(["cast", "cut", "hobbed", "ground"]),
        }
        design |= self.some(
            0.7, ratio=self.uniform(1, 5), pressure_angle=radians(self.uniform(20, 25))
        )
        allowable = {"stress": 150}
        if "ratio" in design:
            design |= self.some(0.5, wheel_material=steel())
            allowable["contact"] = 700
        return design | self.choice(
            [{"safety_factor": self.uniform(1, 2)}, {"allowable": allowable}]
        )


def random_design(part, seed):
    return {"part": part} | getattr(Designer(f"{part} {seed}"), part)()
