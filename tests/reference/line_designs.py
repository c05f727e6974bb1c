"""Seeded random shaft lines."""

from math import pi, radians

from tests.reference.designs import Designer

HANDS = ("right", "left")


class LineDesigner(Designer):
    def metal(self):
        material = self.material() | {"family": "steel", "density": self.uniform(2700, 8900)}
        return material | self.some(0.3, E=self.uniform(70e3, 210e3))

    def place(self):
        """Often one that is taken, so that loads, steps, bearings and ends coincide."""
        fresh = round(self.uniform(0, self.length), 1)
        self.places.append(self.choice([fresh, fresh, self.choice(self.places)]))
        return self.places[-1]

    def distinct_places(self, count):
        places = set()
        while len(places) < count:
            places.add(self.place())
        return sorted(places)

    def tube(self):
        diameter = self.diameter * self.uniform(0.75, 1.3)
        return {"diameter": diameter} | self.some(0.25, bore=diameter * self.uniform(0.2, 0.7))

    def segments(self):
        steps = set(self.distinct_places(self.randint(3, 5))) - {0} | {self.length}
        segments = [
            {"to": to}
            | self.tube()
            | self.some(0.6, fillet=self.diameter * self.uniform(0.02, 0.1))
            for to in sorted(steps)
        ]
        for segment in self.sample(segments, len(segments) - 1):
            segment |= self.some(0.2, material=self.metal())
        return segments

    def swing(self, load):
        """With `idle` under 1, every load that takes it cycles down to that share of itself."""
        return load if self.idle == 1 else tuple(sorted((load, load * self.idle)))

    def drive(self, torque, speed, thrust):
        pitch, angle = self.diameter * self.uniform(2, 8), self.uniform(-2 * pi, 2 * pi)
        gear = {"kind": "gear", "pitch_diameter": pitch, "angle": angle}
        gear |= self.some(0.7, pressure_angle=radians(self.uniform(14.5, 25)))
        if thrust and self.random() < 0.7:
            gear |= {"helix_angle": radians(self.uniform(5, 44)), "hand": self.choice(HANDS)}
        chain = {"kind": "sprocket", "pitch_diameter": pitch, "angle": angle}
        belt = {"kind": "pulley", "diameter": pitch, "angle": angle}
        belt |= {"tension_ratio": self.uniform(1.5, 6)}
        name, load = self.choice([("torque", torque), ("power", torque * speed * pi / 30)])
        return self.choice([gear, gear, belt, chain, {"kind": "coupling"}]) | {
            name: self.swing(load)
        }

    def elements(self, bearings, speed, cyclic):
        moment = 5 * self.diameter**3
        force = 6 * moment / self.length
        torques = [self.uniform(-moment, moment) for _ in range(self.randrange(4))]
        if torques and not any("holds_torque" in bearing for bearing in bearings):
            torques.append(-sum(torques))
        thrust = any("holds_axial" in bearing for bearing in bearings)
        elements = [self.drive(torque, speed, thrust) for torque in torques]
        for _ in range(self.randint(0 if torques else 1, 2)):
            push = {"kind": "force", self.choice("yz"): self.uniform(-force, force)}
            push |= self.some(0.5, y=self.load(force, self.idle != 1))
            elements.append(
                push | self.some(0.8 * thrust, axial=self.load(3 * force, self.idle != 1))
            )
        weight = force / 30
        elements += [{"kind": "mass", "mass": weight * self.random()}] * self.randrange(2)
        return [
            {"at": self.place()}
            | self.some(0.3, mass=weight * self.random())
            | self.choice([{}, {"notch": self.seat(cyclic)}, {"keyseat": self.random() < 0.3}])
            | self.some(0.15, deflection=self.uniform(0.05, 0.5), slope=self.uniform(0.001, 0.01))
            | element
            for element in elements
        ] + [self.spread(force) for _ in range(self.choice([0, 0, 1, 2]))]

    def spread(self, force):
        start, end = self.distinct_places(2)
        planes = self.choice(["y", "z", "yz"])
        loads = {name: self.load(2 * force / (end - start), self.idle != 1) for name in planes}
        return {"kind": "spread", "at": start, "to": end} | loads

    def seat(self, cyclic):
        return self.choice([{"kind": "keyseat"}, self.notch(cyclic)])

    def shaft_line(self):
        self.diameter = self.uniform(15, 150)
        self.length = float(round(self.diameter * self.uniform(4, 40)))
        self.places, cyclic, speed = [0, self.length], self.random() < 0.5, self.uniform(50, 3000)
        self.idle = self.choice([1, 1, self.uniform(-0.9, 0.9)]) if cyclic else 1
        design = {"length": self.length, "material": self.metal()}
        design |= {"safety_factor": self.uniform(1, 3)}
        design |= self.some(0.4, theory=self.choice(["tresca", "rankine", "saint-venant", "haigh"]))
        design |= self.some(0.3, rotating=False, self_weight=False, shear_deflection=False)
        design["loads"] = {"speed": speed} | self.some(0.3, peak_factor=self.uniform(1, 2))
        design["bearings"] = bearings = [
            {"at": at}
            | self.some(0.25, holds_torque=True, holds_axial=True)
            | self.some(0.15, slope=self.uniform(0.001, 0.01))
            for at in self.distinct_places(self.choice([2, 2, 3, 4, 5]))
        ]
        design["elements"] = self.elements(bearings, speed, cyclic)
        if self.random() < 0.7:
            design["segments"] = self.segments()
        else:
            size = self.tube()
            design["size"] = size | {"shape": "tube" if "bore" in size else "round"}
        stresses = {name: self.uniform(50, 300) for name in ("shear", "tension", "compression")}
        design |= self.some(0.4, allowable=stresses | self.some(0.3, stress=self.uniform(50, 300)))
        if cyclic:
            design["fatigue"] = self.fatigue(design["material"])
            if "endurance_limit" in design["fatigue"]:  # one that suits every segment's metal
                design["fatigue"]["endurance_limit"] = self.uniform(80, 200)
            design["fatigue"] |= self.some(0.3, notch_on_mean=False, load_axial=0.75)
        if self.random() < 0.3:
            factors = {"bending_factor": self.uniform(1, 3), "torsion_factor": self.uniform(1, 3)}
            design["asme"] = self.choice([factors, {"service": "gradual"}])
            design["asme"] |= self.some(0.5 * ("allowable" not in design), keyway=True)
        design["limits"] = self.some(0.6, deflection=0.5, slope=0.003, twist=0.01)
        if design.get("self_weight", True) or self.whirls(design):
            design["limits"] |= self.some(0.5, critical_speed=3000)
        return design

    def whirls(self, design):
        seats = [bearing["at"] for bearing in design["bearings"]]
        return any("mass" in item and item["at"] not in seats for item in design["elements"])


def random_line(seed):
    return {"part": "shaft_line"} | LineDesigner(f"shaft_line {seed}").shaft_line()
