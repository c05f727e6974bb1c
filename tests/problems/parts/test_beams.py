"""Beams and brackets against a frame program and the closed forms of Shigley's Table A-9."""

import math
import random

import numpy as np
import pytest
from Pynite import FEModel3D

import sizer
from problems.mechanics.columns import amplification
from problems.parts.beam.spec import SUPPORTS

E, WIDTH, DEPTH, SPAN = 200e3, 40.0, 90.0, 2500.0
INERTIA, MODULUS = WIDTH * DEPTH**3 / 12, WIDTH * DEPTH**2 / 6
BEAM = {
    "part": "beam",
    "length": f"{SPAN} mm",
    "braced": True,
    "size": {"shape": "rectangle", "width": f"{WIDTH} mm", "depth": f"{DEPTH} mm"},
}


def demands(spec):
    return {check.name: check.demand for check in sizer.check(spec).checks}


def frame(supports, points, uniform):
    """Moment and deflection along the beam, by finite elements."""
    model = FEModel3D()
    model.add_node("a", 0, 0, 0)
    model.add_node("b", SPAN, 0, 0)
    model.add_material("steel", E, 80e3, 0.25, 0)
    model.add_section("bar", WIDTH * DEPTH, INERTIA, INERTIA, INERTIA)
    model.add_member("beam", "a", "b", "steel", "bar")
    model.def_support("a", True, True, True, True, True, supports != "simple")
    if supports != "cantilever":
        model.def_support("b", False, True, True, False, False, supports == "fixed")
    for at, force in points:
        model.add_member_pt_load("beam", "Fy", -force, at)
    model.add_member_dist_load("beam", "Fy", -uniform, -uniform)
    model.analyze_linear()
    beam = model.members["beam"]
    places = sorted([*np.linspace(0, SPAN, 601), *(at for at, _ in points)])
    return np.array([[beam.moment("Mz", x), beam.deflection("dy", x)] for x in places]).T


@pytest.mark.parametrize("supports", SUPPORTS)
@pytest.mark.parametrize("seed", range(4))
def test_peaks_under_mixed_loads_and_own_weight(supports, seed):
    draw = random.Random(seed).uniform
    points = [(draw(50, SPAN - 50), draw(-4e3, 4e3)) for _ in range(3)]
    uniform = draw(-3, 6)
    got = demands(
        BEAM
        | {
            "supports": supports,
            "material": {"E": f"{E} MPa", "density": "7850 kg/m^3"},
            "allowable": {"stress": "900 MPa"},
            "limits": {"deflection": "1 m"},
            "loads": {
                "point": [{"at": f"{at} mm", "force": f"{force} N"} for at, force in points],
                "distributed": f"{uniform} N/mm",
            },
        }
    )
    moment, deflection = frame(supports, points, uniform + 7850e-9 * 9.80665 * WIDTH * DEPTH)
    assert got["strength"] == pytest.approx(abs(moment).max() / MODULUS, rel=1e-4)
    assert got["deflection"] == pytest.approx(abs(deflection).max(), rel=1e-4)


@pytest.mark.parametrize("supports", ["simple", "propped"])
def test_fatigue_peaks_between_the_peaks_of_mean_and_amplitude(supports):
    got = demands(
        BEAM
        | {
            "supports": supports,
            "material": {"yield": "400 MPa", "ultimate": "600 MPa"},
            "safety_factor": 1,
            "fatigue": {"endurance_limit": "200 MPa"},
            "loads": {
                "point": [{"at": "500 mm", "force": {"min": "-2 kN", "max": "2 kN"}}],
                "distributed": "8 N/mm",
            },
        }
    )
    mean, swing = frame(supports, [(500, 0)], 8)[0], frame(supports, [(500, 2e3)], 0)[0]
    goodman = (abs(swing) + abs(mean) * 200 / 600).max() / MODULUS
    assert goodman * (1 - 1e-9) <= got["fatigue"] <= goodman * 1.002


def test_an_offset_that_opposes_the_force_bends_the_tip_most():
    force, length, offset = 10e3, 100.0, -150.0
    got = demands(
        {
            "part": "bracket",
            "length": f"{length} mm",
            "size": BEAM["size"],
            "material": {"E": f"{E} MPa"},
            "allowable": {"stress": "900 MPa"},
            "limits": {"deflection": "1 m"},
            "loads": {"force": f"{force} N", "angle": "45 deg", "offset": f"{offset} mm"},
        }
    )
    part = force / math.sqrt(2)
    assert got["strength"] == pytest.approx(part * 150 / MODULUS + part / (WIDTH * DEPTH))
    x = np.linspace(0, length, 2001)
    curve = part * (x**2 * (3 * length - x) / 6 + offset * x**2 / 2) / (E * INERTIA)
    assert got["deflection"] == pytest.approx(abs(curve).max())


def test_amplification_follows_the_secant_formula_from_above():
    share = np.linspace(0.001, 0.999, 500)
    ratio = amplification(share) * np.cos(np.pi / 2 * np.sqrt(share))
    assert 1 <= ratio.min() <= ratio.max() <= 1.001


def test_lateral_buckling_of_a_rolled_beam_follows_the_eurocode():
    # IPE 300 over 6 m in S235: Iz, It, Iw and Wel from the section tables.
    e, g, length, weak, torsion, warping, modulus = (
        210e3,
        81e3,
        6e3,
        6.038e6,
        1.975e5,
        1.2426e11,
        557.1e3,
    )
    euler = math.pi**2 * e * weak / length**2
    slender = math.sqrt(modulus * 235 / (euler * math.sqrt(warping / weak + g * torsion / euler)))
    phi = 0.5 * (1 + 0.34 * (slender - 0.2) + slender**2)
    resistance = modulus * 235 / (phi + math.sqrt(phi**2 - slender**2))
    result = sizer.check(
        {
            "part": "beam",
            "length": "6 m",
            "material": "S235",
            "safety_factor": 1.5,
            "size": {"profile": "IPE 300"},
            "loads": {"distributed": "5 kN/m"},
        }
    )
    assert result.governing == "lateral_buckling"
    assert result.checks[-1].limit == pytest.approx(resistance / 1.5e3, rel=1e-3)


def test_a_beam_may_carry_its_own_weight_alone():
    spec = BEAM | {"material": {"density": "7850 kg/m^3"}, "allowable": {"stress": "100 MPa"}}
    weight = 7850e-9 * 9.80665 * WIDTH * DEPTH
    stress = demands(spec | {"self_weight": True})["strength"]
    assert stress == pytest.approx(weight * SPAN**2 / 8 / MODULUS)
    with pytest.raises(sizer.SpecError, match="there is no load"):
        sizer.check(spec)


def test_a_weight_that_offsets_an_upward_load_is_flagged():
    def flagged(load):
        spec = BEAM | {"material": "S235", "safety_factor": 2, "loads": {"distributed": load}}
        return any("offsets an upward load" in text for text in sizer.check(spec).warnings)

    assert (flagged("-0.3 kN/m"), flagged("0.3 kN/m")) == (True, False)
