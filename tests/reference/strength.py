"""Failure theories, allowables, fracture, buckling and the ASME code."""

from math import pi, sqrt

import numpy as np
from scipy.linalg import eigh

LENGTH_FACTORS = {"pinned-pinned": 1, "fixed-free": 2, "fixed-pinned": 0.8, "fixed-fixed": 0.65}
ASME_ENDS = {"pinned-pinned": 1, "fixed-free": 0.25, "fixed-pinned": 1.6, "fixed-fixed": 2.25}
SERVICES = {"gradual": (1.5, 1), "minor-shock": (2, 1.5), "heavy-shock": (3, 3)}
STATIONARY_SERVICES = {"gradual": (1, 1), "sudden": (2, 2)}


def principal(x, y=0, z=0, xy=0, yz=0, zx=0):
    """Principal stresses, largest first; the components may be arrays."""
    x, y, z, xy, yz, zx = np.broadcast_arrays(x, y, z, xy, yz, zx)
    tensor = np.stack([x, xy, zx, xy, y, yz, zx, yz, z], axis=-1).reshape(-1, 3, 3)
    return np.linalg.eigvalsh(tensor.astype(float)).T[::-1]


def static_strength(material):
    return material["ultimate" if material.get("brittle") else "yield"]


def shear_modulus(material):
    return material.get("G", material["E"] / (2 + 2 * material["poisson"]))


def equivalent(design, stresses):
    """The tensile stress that is as near failure."""
    material = design.get("material", {})
    brittle, v = material.get("brittle"), material.get("poisson")
    ratio = static_strength(material) / material["compressive"] if "compressive" in material else 1
    s1, s2, s3 = stresses
    squares, products = s1**2 + s2**2 + s3**2, s1 * s2 + s2 * s3 + s3 * s1
    tension, compression = np.maximum(s1, 0), np.maximum(-s3, 0)
    match design.get("theory", "modified-mohr" if brittle else "von-mises"):
        case "rankine":
            return np.maximum(tension, ratio * compression)
        case "tresca":
            return s1 - s3
        case "saint-venant":
            return abs(stresses - v * (s1 + s2 + s3 - stresses)).max(axis=0)
        case "haigh":
            return np.sqrt(squares - 2 * v * products)
        case "von-mises":
            return np.sqrt(squares - products)
        case "coulomb-mohr":
            return tension + ratio * compression
        case "modified-mohr":
            return np.maximum(tension, (1 - ratio) * tension + ratio * compression)


def stress_limit(design):
    limits = [design.get("allowable", {}).get("stress")]
    if "safety_factor" in design:
        limits.append(static_strength(design["material"]) / design["safety_factor"])
    return min(filter(None, limits), default=None)


def static_checks(design, stresses):
    s1, _, s3 = stresses
    tension = max(s1.max(), 0)
    demands = {"tension": tension, "compression": max(-s3.min(), 0), "shear": (s1 - s3).max() / 2}
    allowable = design.get("allowable", {})
    checks = {name: demands[name] / allowable[name] for name in demands if name in allowable}
    if limit := stress_limit(design):
        checks["strength"] = equivalent(design, stresses).max() / limit
    if crack := design.get("crack"):
        intensity = crack["geometry_factor"] * tension * sqrt(pi * crack["half_length"])
        checks["fracture"] = intensity * design["safety_factor"] / design["material"]["toughness"]
    return checks


def critical_thrust(material, section, length):
    """The least eigenvalue of a half sine wave that sways both ways and twists."""
    wave = pi**2 * material["E"] / length**2
    if not section.is_open():
        return wave * min(section.inertia, section.side_inertia)
    y, z = section.shear_centre()
    polar = (section.inertia + section.side_inertia) / section.area + y**2 + z**2
    twisting = shear_modulus(material) * section.torsion()[0] + wave * section.warping()
    elastic = np.diag([wave * section.inertia, wave * section.side_inertia, twisting])
    return eigh(elastic, [[1, 0, z], [0, 1, y], [z, y, polar]], eigvals_only=True)[0]


def buckling(design, section, thrust, ends):
    """Euler or Johnson, for a centred load."""
    material = design["material"]
    modulus, strength = (
        material["E"],
        material["compressive" if material.get("brittle") else "yield"],
    )
    elastic = critical_thrust(material, section, LENGTH_FACTORS[ends] * design["length"])
    slenderness = pi * sqrt(modulus * section.area / elastic)
    if slenderness > sqrt(2 * pi**2 * modulus / strength):
        critical = pi**2 * modulus / slenderness**2
    else:
        critical = strength - (strength * slenderness / (2 * pi)) ** 2 / modulus
    return thrust * design["safety_factor"] / (critical * section.area)


def tipping_share(section, sideways):
    """1 for a section bent about its strong axis, and 0 about its weak one."""
    fade = (1, 2) if section.is_open() else (0.5, 1)
    ratio = section.side_inertia / section.inertia
    return np.interp(1 / ratio if sideways else ratio, fade, (1, 0))


def lateral_buckling(design, section, moments, length, sideways):
    """EN 1993-1-1, general case, on curve d; a closed section on b, from 0.4."""
    material, wave = design["material"], pi**2 * design["material"]["E"] / length**2
    euler = wave * (section.inertia if sideways else section.side_inertia)
    torsion = shear_modulus(material) * section.torsion()[0] + wave * section.warping()
    elastic = section.modulus(sideways) * static_strength(material)

    def utilization(moment):
        wagner = 0
        if section.shape == "tee" and moment > 0 and not sideways:  # its stem is compressed
            wagner = section.depth - section.size["flange"] / 2
        critical = np.roots([1, euler * wagner, -euler * torsion]).max()
        slenderness = sqrt(elastic / critical)
        closed = section.shape in ("box", "hollow_ellipse")
        bow = 0.34 * max(slenderness - 0.4, 0) if closed else 0.76 * (slenderness - 0.2)
        phi = (1 + bow + slenderness**2) / 2
        reduction = min(1, 1 / (phi + sqrt(phi**2 - slenderness**2)))
        return abs(moment) * design["safety_factor"] / (reduction * elastic)

    return max(utilization(np.min(moments)), utilization(np.max(moments)))


def asme(design, section, moment, torque, axial):
    code, material = design["asme"], design.get("material", {})
    services = SERVICES if design.get("rotating", True) else STATIONARY_SERVICES
    cb, ct = services.get(code.get("service")) or (code["bending_factor"], code["torsion_factor"])
    d, k = section.depth, 1 - 2 * section.wall / section.depth
    column = 1
    if axial < 0:
        slenderness = design["length"] / section.least_gyration()
        fixity = ASME_ENDS[design.get("ends", "pinned-pinned")]
        long = material["yield"] * slenderness**2 / (pi**2 * fixity * material["E"])
        column = max(1 / (1 - 0.0044 * min(slenderness, 115)), long)
    bending = cb * abs(moment) + column * abs(axial) * d * (1 + k**2) / 8
    stress = 16 / (pi * d**3 * (1 - k**4)) * sqrt(bending**2 + (ct * torque) ** 2)
    limit = 40 if code.get("keyway") else 55
    if material:
        limit = min(0.3 * material["yield"], 0.18 * material["ultimate"])
        limit *= 0.75 if code.get("keyway") else 1
    return stress / design.get("allowable", {}).get("shear", limit)
