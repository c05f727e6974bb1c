"""Curved beams: Winkler's hoop stress, and what it does to a thin wall."""

import numpy as np

from tests.reference import fatigue, strength
from tests.reference.members import fatigue_diameter, given, is_cyclic, stress_checks
from tests.reference.sections import Section

NODES, WEIGHTS = np.polynomial.legendre.leggauss(30)
WEB_LEVELS = 0, 0.08, 0.2, 0.4, 0.7, 1


def bleich(slenderness):
    """The share of an outstand that works, and the stress across its root over the hoop stress.

    The outstand is a cantilever on an elastic foundation, w'''' = 12 slenderness^2 (1 - w) along a
    length of 1, and the hoop stress falls as 1 - w. `slenderness` is outstand^2 / (r t).
    """
    if slenderness > 50:  # the tip is too far off to matter
        return (3 * slenderness**2) ** -0.25, 3**0.5
    roots = (12 * slenderness**2) ** 0.25 * np.exp(1j * np.pi * np.array([1, 3, 5, 7]) / 4)
    ends = [roots**0, roots, roots**2 * np.exp(roots), roots**3 * np.exp(roots)]
    waves = np.linalg.solve(ends, [1, 0, 0, 0])
    share, curvature = waves @ ((np.exp(roots) - 1) / roots), waves @ roots**2
    return share.real, abs(curvature) / (2 * slenderness)


class Ring:
    """Rectangles of (inner radius, outer radius, breadth), cut into strips."""

    def __init__(self, layers):
        self.radii = np.hstack([(a + b) / 2 + (b - a) / 2 * NODES for a, b, _ in layers])
        self.areas = np.hstack([(b - a) / 2 * WEIGHTS * breadth for a, b, breadth in layers])

    def hoop(self, force, moment, radius):
        """The direct and the bending stress. `moment` is about the centre of curvature."""
        area = self.areas.sum()
        centroid, neutral = self.areas @ self.radii / area, area / (self.areas @ (1 / self.radii))
        per_moment = (neutral - radius) / (area * (centroid - neutral) * radius)
        return force / area + 0 * per_moment, (moment + force * centroid) * per_moment


def worst(*ratings):
    return max(value for checks in ratings for value in checks.values())


def plates(design, section):
    """The layers of a flanged section from the inside, and which of them are flanges."""
    size, inner = section.size, design["inner_radius"]
    radii = inner + np.array([0, *section.steps, section.depth])
    webs = size["web"] * (2 if section.shape == "box" else 1)
    return list(zip(radii, radii[1:], [section.width, webs, section.width], strict=False))


def radial(design, section, force, moment):
    layers = plates(design, section)
    (start, end, webs), ring = layers[1], Ring(layers)
    hoops, across = [], []
    for share in WEB_LEVELS[: -1 if section.shape == "tee" else None]:  # a tip is free
        radius = start + share * (end - start)
        inside = Ring([layers[0], (start, radius, webs)])
        pull = sum(ring.hoop(force, moment, inside.radii)) @ inside.areas
        hoops.append(sum(ring.hoop(force, moment, radius))[:, 0])
        across.append((pull - share * force[:, 0]) / (webs * radius))
    return biaxial_checks(design, section, np.transpose(hoops), np.transpose(across))


def biaxial_checks(design, section, hoop, across):
    checks = strength.static_checks(design, strength.principal(hoop, across))
    if is_cyclic(design):
        swing, mean = (
            strength.equivalent({}, strength.principal(part(hoop), part(across)))
            for part in (lambda s: (s[1] - s[0]) / 2, lambda s: s.mean(axis=0))
        )
        endurance = fatigue.fatigue_strength(design, fatigue_diameter(section))
        checks["fatigue"] = fatigue.on_load_line(design, swing, mean, endurance).max()
    return checks


def flange_bending(design, section, force, moment):
    size, layers = section.size, plates(design, section)
    clear, flange = section.width - layers[1][2], size["flange"]
    outstand = clear * {"channel": 1, "box": 0.57}.get(section.shape, 0.5)
    middles = np.array([(low + high) / 2 for low, high, _ in layers[::2]])
    shares, factors = np.transpose([bleich(outstand**2 / (r * flange)) for r in middles])
    if (
        section.shape == "channel"
    ):  # its web turns under the flanges' moments, and adds to their sag
        own = outstand**4 / (20 * flange**3)
        turned = outstand**3 * (section.depth - flange) / (8 * size["web"] ** 3)
        shares = [
            bleich(outstand**2 / (r * flange) * (1 + turned / own) ** 0.5)[0] for r in middles
        ]
    layers[::2] = [
        (low, high, width - (1 - share) * clear)
        for (low, high, width), share in zip(layers[::2], shares, strict=True)
    ]
    ring, diameter = Ring(layers), fatigue_diameter(section)
    faces = np.array([layers[0][0], layers[-1][1]])
    yield stress_checks(design, 0.0, sum(ring.hoop(force, moment, faces)), 0.0, diameter)
    across = sum(ring.hoop(force, moment, middles)) * factors
    for side in (-1, 1):
        hoop = sum(ring.hoop(force, moment, middles + side * flange / 2)) + 0.3 * side * across
        yield biaxial_checks(design, section, hoop, side * across)
        in_web = side * across * (flange / size["web"]) ** 2
        if section.shape == "channel":
            hoop = sum(ring.hoop(force, moment, middles)) + 0.3 * in_web
            yield biaxial_checks(design, section, hoop, in_web)
        elif section.shape == "box":
            plain = {key: value for key, value in design.items() if key != "notch"}
            yield stress_checks(plain, 0.0, in_web, 0.0, diameter)


def ovalling(design, section, moment, centroid):
    mean_radius = (max(section.width, section.depth) - section.wall) / 2
    bend = section.wall * centroid / mean_radius**2
    index = max(1.95 / bend ** (2 / 3), 1 + 0.5 / max(bend, 1))
    across = index * moment / section.modulus() * np.array([1, -1])
    return stress_checks(design, 0.0, across, 0.0, fatigue_diameter(section))


def curved_beam(design):
    section, inner = Section(design["size"]), design["inner_radius"]
    centroid = inner + section.centroid
    neutral = section.area / section.integral(lambda h: 1 / (inner + h))
    force = given(design, "force")
    about_centre = given(design, "moment") + force * design["loads"].get("offset", 0)
    moment = about_centre + force * centroid
    radius = np.array([inner, inner + section.depth])
    bending = moment * (neutral - radius) / (section.area * (centroid - neutral) * radius)
    checks = stress_checks(design, force / section.area, bending, 0.0, fatigue_diameter(section))
    if section.hollow:
        checks["wall_bending"] = worst(ovalling(design, section, moment, centroid))
    elif section.shape in ("i", "tee", "channel", "box"):
        checks["radial"] = worst(radial(design, section, force, about_centre))
        checks["wall_bending"] = worst(*flange_bending(design, section, force, about_centre))
    return checks
