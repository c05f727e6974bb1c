"""Shells and collars: the wall by its equations of equilibrium, and the collar ring by ring."""

from math import pi

import numpy as np

from tests.reference import fatigue, strength
from tests.reference.elements import peak, shear_limit
from tests.reference.members import given, is_cyclic


def bore_stresses(design):
    """Per unit of pressure. The radial stress A + B / r^n is -1 inside, and 0 outside."""
    inner = design["size"]["bore"] / 2
    outer = inner + design["size"]["wall"]
    n = 3 if design.get("form") == "sphere" else 2
    _, b = np.linalg.solve([[1, 1], [1, (inner / outer) ** n]], [-1, 0])
    hoop = -1 - n * b / (n - 1)  # equilibrium: r d(radial)/dr = (n - 1) (hoop - radial)
    axial = hoop if n == 3 else pi * inner**2 / (pi * outer**2 - pi * inner**2)
    return np.array([hoop, axial, -1]) / design.get("joint_efficiency", 1)


def shell(design):
    unit, pressure = bore_stresses(design), peak(design, "pressure")
    checks = strength.static_checks(design, strength.principal(*unit * pressure))
    if "fracture" in checks:  # by superposition, pressure on the crack's faces adds to the hoop
        checks["fracture"] *= (unit[0] - unit[2]) / unit[0]
    if is_cyclic(design):
        table, ends = design.get("fatigue", {}), given(design, "pressure")
        theory = {"theory": table.get("combine", "von-mises")}
        stresses = ends * strength.equivalent(theory, strength.principal(*unit))[0]
        amplitude = np.ptp(stresses) / 2 / table.get("load_axial", 0.85)
        endurance = fatigue.fatigue_strength(design, None)
        checks["fatigue"] = fatigue.on_load_line(design, amplitude, stresses.mean(), endurance)
    return checks


def collar(design):
    shaft, thickness = design["shaft_diameter"], design["size"]["thickness"]
    edges = np.linspace(shaft / 2, design["size"]["diameter"] / 2, 2001)
    radii = (edges[1:] + edges[:-1]) / 2
    areas = 2 * pi * radii * np.diff(edges)
    # Per newton of thrust, with the root unrolled into a strip as long as the shaft's girth.
    moment = (areas * (radii - shaft / 2)).sum() / areas.sum()
    bending, shear = moment / (pi * shaft * thickness**2 / 6), 1 / (pi * shaft * thickness)
    force, notch = peak(design, "axial"), design.get("root_factor", 3)
    at_root = force * (notch if design.get("material", {}).get("brittle") else 1)
    allowable, limit = design.get("allowable", {}), strength.stress_limit(design)
    checks = {
        "crushing": force / areas.sum() / allowable.get("bearing", limit),
        "shear": at_root * shear / (allowable.get("shear") or shear_limit(design)),
    }
    if limit:
        checks["strength"] = at_root * bending / limit
    if is_cyclic(design):
        ends = given(design, "axial")
        swing, mean = notch * np.ptp(ends) / 2, notch * abs(ends.mean())
        stresses = swing * bending, mean * bending, swing * shear, mean * shear
        endurance = fatigue.fatigue_strength(design, shaft)
        checks["fatigue"] = fatigue.utilization(design, *stresses, endurance)
    return checks
