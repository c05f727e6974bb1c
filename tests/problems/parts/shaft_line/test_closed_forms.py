"""Shaft lines against closed forms, and the input that they refuse. In N, mm and MPa."""

import math

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval

import sizer
from problems.mechanics.beams.peaks import summits

E, G, DENSITY, LENGTH, DIAMETER = 200e3, 80e3, 7.85e-6, 1000.0, 40.0
AREA, INERTIA = math.pi * DIAMETER**2 / 4, math.pi * DIAMETER**4 / 64
WEIGHT = DENSITY * AREA * 9.80665
STEEL = {"E": "200 GPa", "G": "80 GPa", "yield": "400 MPa", "ultimate": "600 MPa"}
SHAFT = {
    "part": "shaft_line",
    "material": STEEL | {"density": "7850 kg/m^3"},
    "safety_factor": 2,
    "length": "1 m",
    "shear_deflection": False,
    "bearings": [{"at": "0 mm"}, {"at": "1 m"}],
}
UNIFORM = SHAFT | {"size": {"diameter": "40 mm"}}
WEIGHTLESS = UNIFORM | {"self_weight": False}
THREE = [{"at": "0 mm"}, {"at": "500 mm"}, {"at": "1 m"}]


def force(at, **parts):
    return {"kind": "force", "at": f"{at} mm", **parts}


def coupling(at, torque):
    return {"kind": "coupling", "at": f"{at} mm", "torque": torque}


def check_of(result, name):
    return next(check for check in result.checks if check.name == name)


def test_a_tube_deflects_in_shear_by_cowpers_factor():
    size = {"shape": "tube", "diameter": "40 mm", "bore": "20 mm"}
    spec = WEIGHTLESS | {"size": size, "shear_deflection": True}
    found = sizer.check(spec | {"elements": [force(500, y="-1 kN")]}).details["peak_deflection"]
    poisson, square = 0.25, (1 + 0.5**2) ** 2
    factor = 6 * (1 + poisson) * square / ((7 + 6 * poisson) * square + (20 + 12 * poisson) / 4)
    bending = 1000 * LENGTH**3 / (48 * E * INERTIA * 15 / 16)
    assert found == pytest.approx(bending + 1000 * LENGTH / (4 * factor * G * AREA * 3 / 4))


def test_peaks_under_its_own_weight_are_found_between_the_nodes():
    """Two equal spans: each is a propped cantilever (Roark, Table 8.1)."""
    found, span = sizer.check(UNIFORM | {"bearings": THREE}).details, LENGTH / 2
    share = (1 + 33**0.5) / 16
    sag = WEIGHT * span**4 * share * (1 - 3 * share**2 + 2 * share**3) / (48 * E * INERTIA)
    assert found["peak_deflection"] == pytest.approx(sag)
    assert abs(found["peak_deflection_at"] - span) == pytest.approx(span * (1 - share))
    assert found["bearing_2_y"] == pytest.approx(1.25 * WEIGHT * span)


@pytest.mark.parametrize("side", ["1 N", {"min": "-1 N", "max": "1 N"}], ids=["steady", "cyclic"])
def test_the_stress_between_the_nodes_is_not_under_reported(side):
    result = sizer.check(UNIFORM | {"elements": [force(130, z=side)]})
    least = WEIGHT * LENGTH**2 / 8 * DIAMETER / (2 * INERTIA)
    assert least <= check_of(result, "strength").demand <= 1.03 * least


def test_no_sample_of_a_curve_is_above_its_summit():
    y, z = np.random.default_rng(0).normal(size=(2, 5, 2000)) * [[1], [8], [30], [40], [20]]
    [x] = summits([(y, z)], [1.0])
    samples = np.linspace(0, 1, 401)
    highest = np.hypot(polyval(samples, y), polyval(samples, z)).max(axis=1)
    assert (np.hypot(*(polyval(x, c, tensor=False) for c in (y, z))) >= highest * (1 - 1e-9)).all()


@pytest.mark.parametrize("spans", [1, 2])
def test_a_bare_shaft_whirls_as_one_pinned_span(spans):
    found = sizer.check(UNIFORM | ({"bearings": THREE} if spans == 2 else {})).details
    angular = (math.pi * spans / LENGTH) ** 2 * math.sqrt(E * INERTIA / (DENSITY / 1000 * AREA))
    assert found["critical_speed"] == pytest.approx(angular * 60 / math.tau, rel=1e-4)


def test_an_overhung_disc_whirls_on_the_stiffness_of_its_tip():
    disc = {"kind": "mass", "at": "1 m", "mass": "20 kg"}
    spec = WEIGHTLESS | {"bearings": [{"at": "0 mm"}, {"at": "700 mm"}], "elements": [disc]}
    spec["material"] = STEEL  # with no density, only the disc whirls
    angular = math.sqrt(3 * E * INERTIA / (300**2 * LENGTH) / 0.020)
    assert sizer.check(spec).details["critical_speed"] == pytest.approx(angular * 60 / math.tau)


def test_held_ends_share_torque_by_stiffness():
    segments = [{"to": "400 mm", "diameter": "30 mm"}, {"to": "1 m", "diameter": "40 mm"}]
    held = [bearing | {"holds_torque": True} for bearing in SHAFT["bearings"]]
    spec = SHAFT | {"bearings": held, "segments": segments, "elements": [coupling(400, "90 N*m")]}
    left, right = 30**4 / 400, 40**4 / 600
    found = sizer.check(spec).details
    assert found["bearing_1_torque"] == pytest.approx(-90 * left / (left + right))


def test_a_thrust_is_held_against_eulers_load():
    bearings = [{"at": "0 mm", "holds_axial": True}, {"at": "1 m"}]
    spec = WEIGHTLESS | {"bearings": bearings, "elements": [force(1000, axial="-50 kN")]}
    limit = check_of(sizer.check(spec), "buckling").limit
    assert limit == pytest.approx(math.pi**2 * E * INERTIA / LENGTH**2 / 2, rel=1e-9)


def test_a_shoulder_is_the_notch_of_a_plain_shaft_with_its_ratio_and_fillet():
    segments = [
        {"to": "500 mm", "diameter": "30 mm", "fillet": "2 mm"},
        {"to": "1 m", "diameter": "45 mm"},
    ]
    line = SHAFT | {"self_weight": False, "segments": segments, "fatigue": {}}
    plain = {key: SHAFT[key] for key in ("material", "safety_factor")} | {
        "part": "shaft",
        "size": {"diameter": "30 mm"},
        "loads": {"moment": "100 N*m"},
        "notch": {"kind": "shoulder", "ratio": 1.5, "radius": "2 mm"},
        "fatigue": {},
    }
    found = check_of(sizer.check(line | {"elements": [force(500, y="400 N")]}), "fatigue")
    assert found.utilization == pytest.approx(check_of(sizer.check(plain), "fatigue").utilization)


@pytest.mark.parametrize(("width", "warned"), [(4, True), (100, False)])
def test_a_narrow_neck_is_warned_of_as_a_groove(width, warned):
    steps = (500, 40), (500 + width, 34), (1000, 40)
    segments = [{"to": f"{to} mm", "diameter": f"{diameter} mm"} for to, diameter in steps]
    result = sizer.check(SHAFT | {"segments": segments, "fatigue": {}})
    assert any("groove" in text for text in result.warnings) == warned


def test_a_cycle_of_torque_balances_its_mirror_image():
    into, out = {"min": "100 N*m", "max": "300 N*m"}, {"min": "-300 N*m", "max": "-100 N*m"}
    spec = WEIGHTLESS | {"elements": [coupling(0, into), coupling(1000, out)]}
    assert sizer.check(spec).details["peak_torque"] == pytest.approx(300)


def test_a_size_whose_weight_offsets_the_load_is_not_leapt_over():
    """An upward force P at mid-span leaves 5 w L^4 / 384 - P L^3 / 48 there, which can vanish."""
    lift = force(500, y="60 N", deflection="0.0001 mm")
    balanced = math.sqrt(8 * 60 / (5 * LENGTH) / (DENSITY * 9.80665) * 4 / math.pi)
    result = sizer.solve(SHAFT | {"elements": [lift]})
    assert result.size["diameter"] == pytest.approx(balanced, rel=0.01)


def test_a_peak_factor_on_a_weight_does_not_relieve_the_load_that_it_opposes():
    disc = {"kind": "mass", "at": "500 mm", "mass": "50 kg"}
    spec = WEIGHTLESS | {"elements": [disc, force(500, y="600 N")], "loads": {"peak_factor": 2}}
    result, net = sizer.check(spec | {"limits": {"deflection": "1 mm"}}), 1200 - 50 * 9.80665
    sag = net * LENGTH**3 / (48 * E * INERTIA)
    assert check_of(result, "deflection").demand == pytest.approx(sag)
    assert result.details["peak_deflection"] == pytest.approx(sag)
    assert result.details["bearing_1_y"] == pytest.approx(-net / 2)


def test_what_fails_at_the_normal_load_fails_with_a_peak_factor():
    """Twice this lift would just cancel the sag under the shaft's own weight."""
    lift = force(500, y=f"{5 * WEIGHT * LENGTH / 16:.4f} N", deflection="0.01 mm")
    result = sizer.check(UNIFORM | {"elements": [lift], "loads": {"peak_factor": 2}})
    sag = 5 * WEIGHT * LENGTH**4 / (384 * E * INERTIA)
    assert check_of(result, "deflection").demand == pytest.approx(sag / 2, rel=1e-4)
    assert not result.ok


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"elements": [coupling(0, "90 N*m")]}, "elements: the torques do not balance"),
        ({"elements": [force(0, axial="1 kN")]}, "free to move along its axis"),
        ({"bearings": [{"at": "0 mm"}]}, "free to move"),
        ({"bearings": [{"at": "1 m"}, {"at": "1000 mm"}]}, "is where bearing 1 is"),
        ({"elements": [force(1200, y="1 N")]}, "beyond the end"),
        ({"elements": [force(0, y="1 N", torque="1 N*m")]}, "a force does not have it"),
        ({"segments": [{"to": "600 mm"}, {"to": "300 mm"}, {"to": "1 m"}]}, "left to right"),
        ({"segments": [{"to": "600 mm"}]}, "stops short"),
        ({"segments": [{"to": "1 m"}], "size": {"diameter": "9 mm"}}, "beside `segments`"),
        ({"segments": [{"to": "1 m"}] * 201}, "over 200"),
        ({"self_weight": False}, "there is no load"),
        ({"one_peak": True}, "no steps"),
    ],
)
def test_bad_input_is_refused_in_words(change, words):
    with pytest.raises(sizer.SpecError, match=words):
        sizer.solve(SHAFT | change)
