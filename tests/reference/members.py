"""Shafts, bars, brackets and beams.

The forces on a section are a dict of arrays, with a row for each end of the cycle and a column
for each place along the member.
"""

from itertools import product
from math import cos, pi, sin, sqrt

import numpy as np

from tests.reference import fatigue, strength
from tests.reference.sections import Section
from tests.reference.spans import span

GRAVITY = 9.80665


def ends_of(design, load):
    """A load at the two ends of its cycle, as a column."""
    pair = load if isinstance(load, tuple) else (load, load)
    return np.array(pair, float)[:, None] * design["loads"].get("peak_factor", 1)


def given(design, name):
    return ends_of(design, design["loads"].get(name, 0))


def is_cyclic(design):
    loads = [*design["loads"].values(), *(p["force"] for p in design["loads"].get("point", []))]
    return "fatigue" in design or any(isinstance(load, tuple) for load in loads)


def impact(design, static_deflection):
    if "drop" not in design["loads"]:
        return 1
    return 1 + sqrt(1 + 2 * design["loads"]["drop"] / abs(static_deflection).max())


def fatigue_diameter(section, all_round=False):
    """`all_round` when every part of the surface meets the greatest amplitude."""
    share = 0.808 if not section.curved else 1 if all_round else 0.370
    return share * sqrt(max(section.width, section.size.get("top_width", 0)) * section.depth)


def stress_checks(design, axial, bending, shear, diameter):
    """Each stress has a row for each end of the cycle, and a column for each point."""
    axial, bending, shear = np.broadcast_arrays(axial, bending, shear)
    cyclic = is_cyclic(design)
    ka, kb, ks = fatigue.notch_factors(design, cyclic)
    table = design.get("fatigue", {})
    on_mean = table.get("notch_on_mean", True) or design["material"].get("brittle")
    ma, mb, ms = (ka, kb, ks) if on_mean else (1, 1, 1)

    def notched(stress, factor, mean_factor):
        mean = stress.mean(axis=0)
        return mean_factor * mean + factor * (stress - mean)

    normal = notched(axial, ka, ma) + notched(bending, kb, mb)
    checks = strength.static_checks(design, strength.principal(normal, xy=notched(shear, ks, ms)))
    if not cyclic:
        return checks
    axial_swing = ka * (axial[1] - axial[0]) / 2 / table.get("load_axial", 0.85)
    sa = abs(axial_swing + kb * (bending[1] - bending[0]) / 2)
    sm = (ma * axial + mb * bending).mean(axis=0)
    ta, tm = ks * abs(shear[1] - shear[0]) / 2, ms * abs(shear.mean(axis=0))
    endurance = fatigue.fatigue_strength(design, diameter if bending.any() or shear.any() else None)
    return checks | {"fatigue": fatigue.utilization(design, sa, sm, ta, tm, endurance)}


def section_checks(design, section, rotating=False, **forces):
    names = "axial", "moment", "side_moment", "shear", "direct_shear", "torque"
    n, m, side, v, direct, t = np.broadcast_arrays(*(forces.get(name, 0.0) for name in names))
    if rotating and is_cyclic(design):  # a fibre turns through both signs of whatever acts across
        m, v, direct = (abs(force).max() * np.array([[-1], [1]]) for force in (m, v, direct))
    twisting = t * section.torsion()[1] if t.any() else t
    axial, bending, shear = [], [], []
    for spot in section.spots(sideways=side.any()):
        # Shears add on one side of the section and oppose on the other.
        for a, b in product((1, -1)[: 1 + direct.any()], (1, -1)[: 1 + v.any()]):
            axial.append(n / section.area)
            bending.append(m * spot.y / section.inertia + side * spot.z / section.side_inertia)
            shear.append(twisting + a * direct / section.area + b * v * spot.per_shear)
    stresses = (np.hstack(stress) for stress in (axial, bending, shear))
    diameter = fatigue_diameter(section, rotating or np.ptp(t) > 0)
    return stress_checks(design, *stresses, diameter)


def amplified(design, section, axial, ends, factor):
    """The secant formula's factors on bending in each plane, at `factor` times the load."""
    if np.min(axial) >= 0:
        return 1, 1
    length = strength.LENGTH_FACTORS[ends] * design["length"]
    euler = pi**2 * design["material"]["E"] / length**2
    shares = (
        -np.min(axial) * factor / (euler * i) for i in (section.inertia, section.side_inertia)
    )
    return [1 / cos(pi / 2 * sqrt(min(share, 1 - 1e-6))) for share in shares]


def stability(design, section, axial, moment, ends, unbraced_length, side_moment=0.0):
    checks = {}
    if np.min(axial) < 0:
        checks["buckling"] = strength.buckling(design, section, -np.min(axial), ends)
    for sideways, own, other in ((False, moment, side_moment), (True, side_moment, moment)):
        if design.get("braced") or not np.any(own):
            continue
        tipping = strength.lateral_buckling(design, section, own, unbraced_length, sideways)
        crosswise = np.max(np.abs(other)) / section.modulus(not sideways) * design["safety_factor"]
        crosswise /= strength.static_strength(design["material"])
        share = strength.tipping_share(section, sideways)
        total = share * (tipping + crosswise + checks.get("buckling", 0))
        checks["lateral_buckling"] = max(total, checks.get("lateral_buckling", 0))
    return checks


def stiffness(design, **responses):
    """Each response as a detail, and against its limit if it has one."""
    peaks = {name: np.max(abs(response())) for name, response in responses.items()}
    checks = {name: peaks[name] / limit for name, limit in design.get("limits", {}).items()}
    return checks | {f"details.{name}": peak for name, peak in peaks.items() if peak}


def shear_compliances(design, section):
    """1 / (G As), in the plane of bending and sideways."""
    material = design["material"]
    areas = np.array(section.shear_areas(material["poisson"]))
    return design.get("shear_deflection", True) / (strength.shear_modulus(material) * areas)


def twist(design, section, torque):
    if not torque.any():
        return torque
    shear_modulus = strength.shear_modulus(design["material"])
    return torque * design["length"] / (shear_modulus * section.torsion()[0])


def bar(design):
    section, loads = Section(design["size"]), design["loads"]
    names = "axial", "moment", "side_moment", "shear", "direct_shear", "torque"
    forces = {name: given(design, name) for name in names}

    def stretch():
        return forces["axial"] * design["length"] / (design["material"]["E"] * section.area)

    if "drop" in loads:
        forces["axial"] *= impact(design, stretch())
    forces["moment"] += forces["axial"] * loads.get("eccentricity", 0)
    forces["side_moment"] += forces["axial"] * loads.get("side_eccentricity", 0)
    rotating = design["part"] == "shaft" and design.get("rotating", True)
    responses = {"twist": lambda: twist(design, section, forces["torque"])}
    if design["part"] == "bar" and loads.keys() <= {"axial", "drop", "peak_factor"}:
        responses["deflection"] = stretch
    checks = stiffness(design, **responses)
    if "asme" in design:
        peaks = [abs(forces[name]).max() for name in ("moment", "torque")]
        checks["asme"] = max(
            strength.asme(design, section, *peaks, n) for n in forces["axial"].flat
        )
    ends = design.get("ends", "pinned-pinned")
    main, side = amplified(design, section, forces["axial"], ends, design["safety_factor"])
    forces["moment"] *= main
    forces["side_moment"] *= side
    length = design["length"] * (2 if ends == "fixed-free" else 1)
    checks |= stability(
        design, section, forces["axial"], forces["moment"], ends, length, forces["side_moment"]
    )
    return checks | section_checks(design, section, rotating, **forces)


def bracket(design):
    section, loads, length = Section(design["size"]), design["loads"], design["length"]
    angle, offset = loads.get("angle", pi / 2), loads.get("offset", 0)
    along, across = round(cos(angle), 14), round(sin(angle), 14)
    force, side, torque = (given(design, name) for name in ("force", "side_force", "torque"))
    x = np.linspace(0, length, 201)  # from the wall
    modulus = design["material"]["E"]
    arm = across * (length - x) + along * offset
    if "drop" in loads:  # Castigliano
        bending = np.trapezoid(arm**2, x) / section.inertia
        force *= impact(design, force * (bending + along**2 * length / section.area) / modulus)
    growth = amplified(design, section, force * along, "fixed-free", design["safety_factor"])
    moment, side_moment = force * arm * growth[0], side * (length - x) * growth[1]
    softening = amplified(design, section, force * along, "fixed-free", 1)

    def bent(turn_or_move, sheared=(0, 0)):
        tip = across * length + along * offset
        in_plane = force * turn_or_move(tip, across) / section.inertia
        sideways = side * turn_or_move(length, 1) / section.side_inertia
        in_plane += force * across * x * modulus * sheared[0]
        sideways += side * x * modulus * sheared[1]
        return np.hypot(in_plane * softening[0], sideways * softening[1]) / modulus

    checks = section_checks(
        design,
        section,
        axial=force * along,
        moment=moment[:, ::100],
        side_moment=side_moment[:, ::100],
        shear=force * across,
        torque=torque,
    )
    checks |= stiffness(
        design,
        deflection=lambda: bent(
            lambda m, v: m * x**2 / 2 - v * x**3 / 6, shear_compliances(design, section)
        ),
        slope=lambda: bent(lambda m, v: m * x - v * x**2 / 2),
        twist=lambda: twist(design, section, torque),
    )
    return checks | stability(
        design, section, force * along, moment, "fixed-free", 2 * length, side_moment
    )


def beam(design):
    """The worse of the peak, and of the loads as given if a peak could lift the beam."""
    loads, checks = design["loads"], loaded_beam(design)
    forces = [loads.get("distributed", 0), *(p["force"] for p in loads.get("point", []))]
    if any(np.min(force) < 0 for force in forces):
        usual = {key: value for key, value in loads.items() if key != "drop"}
        usual["peak_factor"] = min(loads.get("peak_factor", 1), 1)
        for name, value in loaded_beam(design | {"loads": usual}).items():
            checks[name] = max(checks[name], value)
    return checks


def loaded_beam(design):
    section, loads, length = Section(design["size"]), design["loads"], design["length"]
    material, supports = design["material"], design.get("supports", "simple")
    rigidity = material["E"] * section.inertia
    points = [(p["at"], ends_of(design, p["force"])[:, 0]) for p in loads.get("point", [])]
    uniform = given(design, "distributed")[:, 0]
    if "drop" in loads:
        ((at, force),) = points
        static = span(supports, length, [(at, force[0])], 0, np.array([at]))[3] / rigidity
        points = [(at, force * impact(design, static))]
    if design.get("self_weight", "density" in material):
        uniform = uniform + section.area * material["density"] * 1e-9 * GRAVITY
    beside = [at + side * length for at, _ in points for side in (-1e-9, 1e-9)]
    x = np.clip([*np.linspace(0, length, 201), *beside], 1e-9 * length, length * (1 - 1e-9))

    def respond(compliance):
        ends = [([(at, force[i]) for at, force in points], uniform[i]) for i in (0, 1)]
        return np.stack([span(supports, length, *end, x, compliance) for end in ends], axis=1)

    sheared = respond(rigidity * shear_compliances(design, section)[0])
    slope, deflection = sheared[2:]
    shear, moment = np.concatenate([respond(0)[:2], sheared[:2]], axis=2)
    checks = section_checks(design, section, moment=moment, shear=shear)
    checks |= stiffness(
        design, deflection=lambda: deflection / rigidity, slope=lambda: slope / rigidity
    )
    unbraced = length * (2 if supports == "cantilever" else 1)
    return checks | stability(design, section, 0, moment, None, unbraced)
