"""The random pieces that specs of many parts are made of."""

import math
from random import Random

from problems.mechanics.sections import BY_WALL, SHAPES, STOCKED
from problems.mechanics.theories import THEORIES
from tests.trust.quantities import Quantity

STEELS = ["S235", "S355", "C45 +N", "C45 +QT", "42CrMo4 +QT", "AISI 1020 CD", "AISI 4340 QT540"]
OTHERS = ["6082-T6", "7075-T6", "Ti-6Al-4V", "AISI 304", "ASTM A48 class 40", "ASTM A536 65-45-12"]
METALS = ["steel", "cast iron", "non-ferrous"]
PATTERNS = ["S?75", "AISI 102*", "C35*", "6*-T6", "ASTM A48 class 3*"]

# Each dimension of a shape that is in proportion, over its largest.
STOCK = {
    "i": ("IPE*", "IPN 2*", ["IPE 160", "178 x 102 x 19 UB", "IPE 600"]),
    "channel": ("UPN*", "C*", ["UPE 100", "PFC 200x75", "UPE 400"]),
    "tube": ("CHS*x4", "NPS*", ["HSS 4x0.25", "CHS 33.7x3", "12 in sch 80"]),
    "box": ("SHS*x5", "RHS 1*x4", ["HSS 2x2x1/8", "100x50x3 RHS", "HSS12x8x1/2"]),
}
PROPORTIONS = {
    "diameter": (1, 1),
    "bore": (0.2, 0.88),
    "depth": (1, 1),
    "width": (0.4, 1),
    "top_width": (0.1, 0.5),
    "thickness": (0.05, 0.5),
    "web": (0.03, 0.15),
    "flange": (0.05, 0.2),
    "wall": (0.05, 0.15),
}


def given(**entries):
    """A table without the entries that are None or empty."""
    return {key: item for key, item in entries.items() if item is not None and item != {}}


class Draw(Random):
    """One spec's dice. `size` [mm] and `stress` [MPa] keep its figures in scale with each other.

    A `scalable` spec has nothing in it that depends on absolute size: no catalog bands, series,
    keyseats, fatigue size factor or Neuber's equation.
    """

    def __init__(self, seed):
        super().__init__(seed)
        self.size = self.spread(0.1, 5000) if self.chance(0.3) else self.spread(5, 300)
        self.stress = self.spread(10, 150)
        self.scalable = self.chance(0.3)
        self.cyclic = self.chance(0.3)

    def chance(self, probability):
        return self.random() < probability

    def maybe(self, probability, value):
        return value if self.chance(probability) else None

    def some(self, probability, **entries):
        """Each entry with that probability, and at least one."""
        kept = {key: item for key, item in entries.items() if self.chance(probability)}
        return kept or dict([self.choice(list(entries.items()))])

    def spread(self, low, high):
        """Even in the logarithm. Short figures, as people type, meet edges more often."""
        value = math.exp(self.uniform(math.log(low), math.log(high)))
        return min(max(float(f"{value:.{self.choice((1, 2, 3))}g}"), low), high)

    def quantity(self, kind, low, high):
        return Quantity(self.spread(low, high), kind)

    def length(self, low, high):
        """Between two multiples of the part's size."""
        return self.quantity("length", low * self.size, high * self.size)

    def load(self, kind, typical, may_cycle=True):
        """Of either sign, and now and then next to nothing beside the other loads."""
        peak = self.spread(typical / 5, typical * 2) * (1e-6 if self.chance(0.02) else 1)
        peak *= self.choice((1, 1, -1))
        if not (self.cyclic and may_cycle and self.chance(0.7)):
            return Quantity(peak, kind)
        low, high = sorted((peak, peak * self.choice((-1, -0.4, 0, 0.5, 0.95, 1))))
        return {"min": Quantity(low, kind), "max": Quantity(high, kind)}

    def force(self, share=0.3):
        return self.load("force", share * self.stress * self.size**2)

    def moment(self):
        return self.load("torque", self.stress * self.size**3 / 12)

    def torque(self, share=1.0):
        """A torque, or the power and speed that give one."""
        typical = share * self.stress * self.size**3 / 12
        if self.chance(0.7):
            return {"torque": self.load("torque", typical)}
        speed = self.quantity("speed", 5, 20_000)
        return {"power": self.load("power", typical * speed.value * math.pi / 30e3), "speed": speed}

    def drop(self):
        return self.choice((Quantity(0.0, "length"), self.length(0.001, 0.3)))

    def free(self, nominal):
        """A dimension to be solved for, in any form. Some bounds leave nothing that passes."""
        size = {}
        form = self.choice(("any", "any", "any", "step", "values", "series"))
        if form == "step":
            size["step"] = self.quantity("length", nominal / 30, nominal / 3)
        elif form == "values":
            count = self.randint(1, 12)
            listed = [self.quantity("length", nominal / 3, nominal * 4) for _ in range(count)]
            return {"values": listed}
        elif form == "series" and not self.scalable and 2 < nominal < 150:
            size["series"] = self.choice(("R5", "R10", "R20", "R40", "shaft", "inch", "plate"))
        if self.chance(0.25):
            size["min"] = self.quantity("length", nominal / 10, nominal * 0.7)
        if self.chance(0.3):
            size["max"] = self.quantity("length", nominal * 1.2, nominal * 4)
        return size

    def sizes(self, nominal):
        """Dimensions near `nominal` [mm]: some solved for, the rest fixed or tied to one."""
        count = self.choices((0, 1, 2, len(nominal)), (2, 88, 7, 3))[0]
        solved = self.sample(list(nominal), min(count, len(nominal)))
        tied = solved and self.chance(0.6)
        size = {}
        for name, value in nominal.items():
            if name in solved:
                size[name] = self.free(value)
            elif tied and self.chance(0.85):
                size[name] = f"{value / nominal[solved[0]]:.4f} * {solved[0]}"
            else:
                size[name] = Quantity(value, "length")
        return size

    def section(self, shapes=tuple(SHAPES)):
        if not self.scalable and 20 < self.size < 500 and self.chance(0.2):
            return {"profile": self.choice(STOCK[self.choice([s for s in STOCK if s in shapes])])}
        shape = self.choice(shapes)
        by_wall = shape in BY_WALL and self.chance(0.3)
        nominal = {
            name: self.spread(*(self.size * end for end in PROPORTIONS[name]))
            for name in (BY_WALL if by_wall else SHAPES)[shape].dimensions
        }
        return {"shape": shape} | self.sizes(nominal)

    def proportions(self, section):
        spans = {
            "bore_ratio": (0.5, 0.98),
            "least_bore": (0.02, 0.45),
            "keyseat_wall": (1, 3),
            "wall_slenderness": (15, 100),
            "plate_mismatch": (1.5, 20),
            "aspect": (1.5, 20),
            "plate_ratio": (1, 8),
            "flange_slenderness": (4, 20),
            "web_slenderness": (15, 100),
        }
        stock = [STOCKED[shape] for shape in STOCK if section.get("profile") in STOCK[shape]]
        keys = sorted((stock[0] if stock else SHAPES[section["shape"]]).limit_keys)
        return {key: self.spread(*spans[key]) for key in keys if self.chance(0.2)}

    def twist(self):
        rate = self.quantity("twist_rate", 5 / self.size, 100 / self.size)
        return self.choice((rate, self.quantity("angle", 0.1, 3)))

    def deflection(self):
        return self.choice((f"L/{self.choice((100, 360, 2000))}", self.length(0.003, 0.3)))

    def own_material(self, name, steel=False):
        """A table with every property that a check can ask for."""
        family, modulus, density = self.choices(
            (("steel", 207e3, 7850), ("aluminium", 70e3, 2700), ("grey iron", 100e3, 7200)),
            (1, 0, 0) if steel else (6, 2, 2),
        )[0]
        ultimate = self.spread(modulus / 700, modulus / 150)
        if family == "grey iron":
            strength = {"compressive": Quantity(ultimate * self.spread(1, 4), "stress")}
        else:
            strength = {"yield": Quantity(ultimate * self.spread(0.4, 0.98), "stress")}
            if self.chance(0.2):
                strength["compressive"] = strength["yield"].times(self.spread(0.7, 1.5))
        return strength | given(
            name=name,
            family=family,
            ultimate=Quantity(ultimate, "stress"),
            endurance=self.maybe(0.2, Quantity(ultimate * 0.35, "stress")),
            E=Quantity(modulus, "stress"),
            poisson=self.spread(0.21, 0.35),
            density=Quantity(density, "density"),
            hardness=self.randint(160, 400),
            toughness=self.quantity("toughness", 20, 120),
            price=(price := self.spread(0.5, 10)),
            co2=12 / price,
            elongation=ultimate / modulus * 4000,
        )

    def one_material(self):
        if self.scalable or self.chance(0.3):
            return self.own_material("own")
        return self.choice(STEELS + OTHERS)

    def material(self):
        """One or several, from the catalog or from tables."""
        if self.chance(0.85):
            return self.one_material()
        if self.scalable or self.chance(0.3):
            return [self.own_material("first"), self.own_material("second")]
        return self.choice((self.sample(STEELS + OTHERS, 2), self.choice(PATTERNS)))

    def basics(self, material=None):
        """The keys that every part has."""
        material = material or self.material()
        return given(
            material=material,
            safety_factor=self.choice((1, 1.5, 2, self.spread(1, 6))),
            minimize=self.maybe(0.2, self.choice(("cost", "carbon")))
            if _is_own(material)
            else None,
            require=self.maybe(0.1, {"elongation": 5} if _is_own(material) else {"family": METALS}),
        )

    def theory(self, material):
        # A catalog's ductile metals have no compressive strength, which Mohr's theories need.
        has_both = isinstance(material, dict) and "compressive" in material
        return self.maybe(0.4, self.choice([t for t in THEORIES if has_both or "mohr" not in t]))

    def allowable(self, probability, *keys):
        stresses = {key: self.quantity("stress", self.stress / 2, self.stress * 3) for key in keys}
        return self.maybe(probability, self.some(0.4, **stresses))

    def fatigue(self, material):
        if not (self.cyclic and (self.scalable or self.chance(0.8))) and self.chance(0.85):
            return None
        # Soderberg's line and the ellipse need a yield, which grey iron lacks.
        ductile = "grey iron" not in str(material) and "A48" not in str(material)
        criteria = ("goodman", "gerber", "soderberg", "asme-elliptic")[: 4 if ductile else 2]
        table = self.some(
            0.25,
            criterion=self.choice(criteria),
            cycles=self.spread(1e3, 1e7),
            notch_on_mean=self.chance(0.5),
            safety_factor=self.spread(1, 3),
            mean_safety_factor=self.spread(1, 3),
        )
        if table.get("criterion", "goodman") in ("goodman", "soderberg") and self.chance(0.25):
            table["combine"] = self.choice(("tresca", "rankine"))
        if self.chance(0.1):
            return table | {"endurance_limit": self.quantity("stress", 30, 95)}
        table |= self.some(
            0.3,
            surface=self.choice(("ground", "hot-rolled", "forged", self.spread(0.3, 1))),
            reliability=self.choice((0.5, 0.9, 0.9999)),
            temperature=self.spread(0.6, 1),
        )
        return table | ({"size": self.spread(0.6, 1)} if self.scalable or self.chance(0.1) else {})

    def notch(self, section, twisted=False, charted=True):
        """A notch that has a Kt chart in this section, or one given by its factors."""
        shape, kinds = section.get("shape"), []
        if shape in ("round", "tube"):
            kinds, across = ["shoulder", "groove", "hole", "keyseat"], "diameter"
        elif shape in ("plate", "rectangle") and not twisted:
            kinds = ["shoulder", "groove", "hole", "ellipse"]
            across = "width" if shape == "plate" else "depth"
        extras = given(
            q=self.maybe(1 if self.scalable else 0.2, self.spread(0.3, 1)),
            static=self.maybe(0.3, True),
        )
        if not (kinds and charted and self.chance(0.75)):
            if self.chance(0.3):
                return {"kf": self.spread(1, 3), "kfs": self.spread(1, 2)}
            return {"kt": self.spread(1, 4), "kts": self.spread(1, 3)} | extras

        def part_of_section(low, high):
            return self.choice((self.length(low, high), f"{self.spread(low, high):.4f} * {across}"))

        notch = {"kind": (kind := self.choice(kinds))} | extras
        self.scalable &= kind != "keyseat"
        if kind in ("shoulder", "groove"):
            notch["ratio"] = self.spread(1.01, 4)
        if kind in ("shoulder", "groove", "ellipse"):
            notch["radius"] = part_of_section(0.003, 0.5)
        if kind in ("hole", "ellipse"):
            notch["hole"] = part_of_section(0.02, 0.6)
        return notch

    def stressed(self):
        """The keys of a part that is judged by the stress at its points."""
        spec = self.basics()
        material = spec["material"]
        crack = {"half_length": self.length(0.002, 0.1), "geometry_factor": self.spread(0.7, 2)}
        return spec | given(
            theory=self.theory(material),
            allowable=self.allowable(0.2, "stress", "shear", "tension", "compression"),
            fatigue=self.fatigue(material),
            crack=self.maybe(0.15, crack) if _is_own(material) else None,
        )


def _is_own(material):
    return isinstance(material[0] if isinstance(material, list) else material, dict)
