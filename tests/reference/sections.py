"""Cross-sections, integrated strip by strip. Heights run from the base; y points towards it."""

import itertools
from dataclasses import dataclass
from math import cosh, pi, sqrt, tanh

import numpy as np

NODES, WEIGHTS = np.polynomial.legendre.leggauss(40)
NO_CLOSED_FORM_IN_TORSION = "triangle", "trapezoid", "hollow_ellipse"


@dataclass
class Spot:
    y: float
    z: float
    per_shear: float  # Q / (I t)


def chord(width, depth, from_centre):
    return width * np.sqrt(np.maximum(1 - (2 * from_centre / depth) ** 2, 0))


def rectangle_torsion(a, b):
    """Torsion constant and peak stress per torque, by Saint-Venant's series."""
    a, b = max(a, b), min(a, b)
    odd = range(1, 60, 2)
    series = sum(tanh(n * pi * a / (2 * b)) / n**5 for n in odd)
    constant = a * b**3 / 3 * (1 - 192 * b / (pi**5 * a) * series)
    peak = 1 - 8 / pi**2 * sum(1 / (n**2 * cosh(min(n * pi * a / (2 * b), 500))) for n in odd)
    return constant, peak * b / constant


class Section:
    def __init__(self, size):
        if size["shape"] == "box" and "wall" in size:
            size = size | {"web": size["wall"], "flange": size["wall"]}
        self.size, self.shape = size, size["shape"]
        self.depth = size.get("depth", size.get("diameter", size.get("width")))
        self.width = size.get("thickness", size.get("diameter", size.get("width")))
        self.curved = self.shape in ("round", "tube", "ellipse", "hollow_ellipse")
        self.wall = size.get("wall", (self.depth - size.get("bore", 0)) / 2)
        self.hollow = self.shape in ("tube", "hollow_ellipse")
        flange, depth = size.get("flange", 0), self.depth
        self.steps = {
            "tee": [flange],
            "cross": [(depth - flange) / 2, (depth + flange) / 2],
            **dict.fromkeys(("i", "channel", "box"), (flange, depth - flange)),
            **dict.fromkeys(("tube", "hollow_ellipse"), (self.wall, depth - self.wall)),
        }.get(self.shape, [])
        self.area = self.integral(lambda h: 1)
        self.centroid = self.integral(lambda h: h) / self.area
        self.inertia = self.integral(lambda h: (h - self.centroid) ** 2)
        self.side_centroid = self.integral(lambda h: 1, power=2) / self.area
        self.side_inertia = self.integral(lambda h: 1, power=3) - self.area * self.side_centroid**2

    def edges(self, h):
        """Left and right edge of the metal at height h, and the width of a hole between them."""
        size, width, depth = self.size, self.width, self.depth
        web, flange, none = size.get("web"), size.get("flange"), 0 * h
        if self.curved:
            outer, gap = chord(width, depth, h - depth / 2), 2 * self.wall
            hole = chord(width - gap, depth - gap, h - depth / 2) if self.hollow else none
            return -outer / 2, outer / 2, hole
        if flange is None:
            top = 0 if self.shape == "triangle" else size.get("top_width", width)
            across = width + (top - width) * h / depth
            return -across / 2, across / 2, none
        wide = (h < flange) | (h > depth - flange)
        wide = {"tee": h < flange, "cross": abs(h - depth / 2) < flange / 2}.get(self.shape, wide)
        across = np.where(wide, width, web)
        if self.shape == "box":
            return none - width / 2, none + width / 2, np.where(wide, 0, width - 2 * web)
        return (none, across, none) if self.shape == "channel" else (-across / 2, across / 2, none)

    def integral(self, function, up_to=None, power=1):
        """Of function(height) z^(power - 1) over the area below a height."""
        top = self.depth if up_to is None else up_to
        cuts = [0, *(step for step in self.steps if step < top), top]
        total = 0.0
        for low, high in itertools.pairwise(cuts):
            angle = NODES * pi / 2  # crowds the strips towards a curved edge
            h = (low + high) / 2 + (high - low) / 2 * np.sin(angle)
            left, right, hole = self.edges(h)
            across = (
                right**power - left**power - (hole / 2) ** power + (-hole / 2) ** power
            ) / power
            total += sum(function(h) * across * np.cos(angle) * WEIGHTS) * (high - low) * pi / 4
        return float(total)

    def spots_at(self, h):
        left, right, hole = (float(edge) for edge in self.edges(np.float64(h)))
        first_moment = self.integral(lambda height: self.centroid - height, up_to=h)
        inside = 1e-6 < h / self.depth < 1 - 1e-6
        per_shear = first_moment / (self.inertia * (right - left - hole)) if inside else 0.0
        return [Spot(self.centroid - h, self.side_centroid - z, per_shear) for z in (left, right)]

    def spots(self, sideways=False):
        """Extreme fibres, the neutral axis and both sides of each junction."""
        hair = 1e-12 * self.depth
        heights = [hair, self.centroid, self.depth - hair]
        spots = [spot for h in heights for spot in self.spots_at(h)]
        for step in () if self.curved else self.steps:
            web, flange = sorted(
                (self.spots_at(step + side) for side in (-hair, hair)),
                key=lambda pair: -pair[0].per_shear,
            )
            spots += web + [Spot(tip.y, tip.z, 0) for tip in flange]  # a corner is free of shear
        if self.curved and sideways:
            turn = np.linspace(0, 2 * pi, 240, endpoint=False)
            spots += [Spot(self.depth / 2 * np.cos(t), self.width / 2 * np.sin(t), 0) for t in turn]
        return spots

    def torsion(self):
        """Torsion constant and peak stress per torque. Built-up shapes are taken as thin-walled."""
        width, depth = self.width, self.depth
        if self.shape in NO_CLOSED_FORM_IN_TORSION:
            raise NotImplementedError(self.shape)
        if self.curved:
            solid = 1 - (1 - 2 * self.wall / depth) ** 4 if self.hollow else 1
            constant = pi * width**3 * depth**3 / (16 * (width**2 + depth**2)) * solid
            return constant, 16 / (pi * width * depth * min(width, depth) * solid)
        if "web" not in self.size:
            return rectangle_torsion(width, depth)
        web, flange = self.size["web"], self.size["flange"]
        if self.shape == "box":
            enclosed = (width - web) * (depth - flange)
            around = 2 * (width - web) / flange + 2 * (depth - flange) / web
            return 4 * enclosed**2 / around, 1 / (2 * enclosed * min(web, flange))
        flanges = 2 if self.shape in ("i", "channel") else 1
        constant = (flanges * width * flange**3 + (depth - flanges * flange) * web**3) / 3
        return constant, max(web, flange) / constant

    def warping(self):
        if not self.is_open():
            return 0.0
        web, flange = self.size["web"], self.size["flange"]
        if self.shape in (
            "tee",
            "cross",
        ):  # plates that meet at a point warp only through themselves
            stem, across = self.depth - flange, self.width - web * (self.shape == "cross")
            arms = [(across / 2, flange)] * 2
            arms += [(stem, web)] if self.shape == "tee" else [(stem / 2, web)] * 2
            return sum((reach * thickness) ** 3 / 36 for reach, thickness in arms)
        lever, reach = self.depth - flange, self.width - web / 2
        if self.shape == "i":
            return self.side_inertia * lever**2 / 4
        share = (3 * reach * flange + 2 * lever * web) / (6 * reach * flange + lever * web)
        return flange * reach**3 * lever**2 * share / 12

    def is_open(self):
        return self.shape in ("i", "tee", "channel", "cross")

    def shear_centre(self):
        """Its distance from the centroid, along the depth and along the width."""
        web, flange = self.size.get("web"), self.size.get("flange")
        if self.shape == "tee":
            return self.centroid - flange / 2, 0.0
        if self.shape == "channel":
            reach = self.width - web / 2
            behind = 3 * reach**2 * flange / (6 * reach * flange + (self.depth - flange) * web)
            return 0.0, behind + self.side_centroid - web / 2
        return 0.0, 0.0

    def shear_areas(self, poisson):
        """In the plane of bending and sideways (Cowper, J. Appl. Mech. 33, 1966)."""
        v, size = poisson, self.size
        rectangle = 10 * (1 + v) / (12 + 11 * v)
        if "web" in size:
            webs = size["web"] * self.depth * (2 if self.shape == "box" else 1)
            flanges = size["flange"] * self.width * (1 if self.shape in ("tee", "cross") else 2)
            return webs, flanges * (1 if self.shape == "box" else rectangle)

        def coefficient(h, b):
            if self.hollow:
                m = 1 - self.area / (pi * h * b / 4)  # the hole's share, as (bore / diameter)^2
                tube = 6 * (1 + v) / (7 + 6 * v + (20 + 12 * v) * m / (1 + m) ** 2)
                return tube * min(1, 2 * h**2 / (b**2 + h**2))
            if self.curved:
                below = (40 + 37 * v) * h**4 + (16 + 10 * v) * h**2 * b**2 + v * b**4
                return 12 * (1 + v) * h**2 * (3 * h**2 + b**2) / below
            return rectangle

        sides = self.depth, self.width
        return self.area * coefficient(*sides), self.area * coefficient(*sides[::-1])

    def modulus(self, sideways=False):
        if sideways:
            return self.side_inertia / max(abs(spot.z) for spot in self.spots(sideways))
        return self.inertia / max(self.centroid, self.depth - self.centroid)

    def least_gyration(self):
        return sqrt(min(self.inertia, self.side_inertia) / self.area)
