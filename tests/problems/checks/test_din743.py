"""DIN 743 beyond its worked examples: the search, its ranges, duty cycles and the trade."""

import itertools
import math

import numpy as np
import pytest

import sizer
from problems.inputs.fields import STEEL_GROUP
from problems.mechanics.din743.influences import STEEL_GROUPS
from sizer.specs.validation import load_spec

SHAFT = {
    "part": "shaft",
    "catalog": "din743",
    "material": "42CrMo4",
    "din743": {"safety_factor": 1.5},
    "loads": {"moment": "900 N*m", "torque": {"min": "0 N*m", "max": "1500 N*m"}},
}
SHOULDER = {"kind": "shoulder", "ratio": 1.2, "radius": "1.6 mm"}
RING = {"kind": "ring-groove", "ratio": 1.06, "radius": "0.3 mm", "width": "2 mm"}
NOTCHES = [
    SHOULDER,
    RING,
    {"kind": "groove", "ratio": 1.3, "radius": "3 mm"},
    {"kind": "hole", "hole": "5 mm"},
    {"kind": "keyseat"},
    {"kind": "press-fit"},
    {"kind": "spline", "form": "serration"},
]


def at(spec, diameter):
    return sizer.check(spec | {"size": {"diameter": f"{diameter!r} mm"}})


def lightest(spec, points):
    """The least objective among points that pass, by plain evaluation in every band."""
    posing, least = load_spec(spec).posing, math.inf
    with np.errstate(all="ignore"):
        for problem in posing.problems({"material": spec["material"]}):
            found = problem.evaluate(points)
            least = min(least, np.where(found.passing, found.objective, np.inf).min())
    return least


@pytest.mark.parametrize("case", [1, 2])
@pytest.mark.parametrize("notch", NOTCHES, ids=lambda notch: notch["kind"])
def test_a_dense_scan_finds_no_smaller_shaft(notch, case):
    for material, peak in itertools.product(("E295", "16MnCr5"), (0.05, 1, 30)):
        spec = SHAFT | {"material": material, "notch": notch, "minimize": "diameter"}
        spec |= {"din743": {"safety_factor": 1.5, "case": case, "peak_ratio": 3}}
        spec["loads"] = spec["loads"] | {"peak_factor": peak}
        scanned = lightest(spec, {"diameter": np.geomspace(3, 500, 50_000)})
        assert scanned * (1 - 2e-4) < sizer.solve(spec).size["diameter"] <= scanned * (1 + 1e-8)


@pytest.mark.parametrize(
    ("notch", "material", "jump"),
    [(RING, "E295", 2 / 1.4 / 0.03), (SHOULDER, "16MnCr5", 150 / 1.2)],
    ids=["narrow groove", "end of K1"],
)
def test_a_window_just_under_a_jump_is_found(notch, material, jump):
    spec, inside = SHAFT | {"material": material, "notch": notch}, jump * (1 - 1e-4)
    spec["loads"] = spec["loads"] | {"peak_factor": 1 / at(spec, inside).utilization}
    assert not at(spec, jump * (1 + 1e-4)).ok
    assert sizer.solve(spec).size["diameter"] == pytest.approx(inside, rel=1e-6)


@pytest.mark.parametrize("notch", [SHOULDER, RING], ids=lambda notch: notch["kind"])
def test_the_global_solver_agrees(notch):
    spec = SHAFT | {"notch": notch}
    found = sizer.solve(spec, solver="pyomo")
    assert found.size["diameter"] == pytest.approx(sizer.solve(spec).size["diameter"], rel=1e-3)


@pytest.mark.parametrize("material", ["E335", "34CrNiMo6"])
@pytest.mark.parametrize("notch", [RING, NOTCHES[-1]], ids=lambda notch: notch["kind"])
def test_a_stepped_shaft_is_the_lightest_of_its_whole_grid(material, notch):
    sizes = np.arange(20.0, 72.0, 2.0)
    stock = {"step": "2 mm", "min": "20 mm", "max": "70 mm"}
    spec = {key: SHAFT[key] for key in ("catalog", "din743")} | {
        "part": "shaft_line",
        "material": material,
        "length": "400 mm",
        "bearings": [{"at": "20 mm"}, {"at": "380 mm"}],
        "segments": [{"to": f"{to} mm", "diameter": stock} for to in (90, 300, 400)],
        "elements": [
            {"kind": "coupling", "at": "0 mm", "torque": "500 N*m", "notch": notch},
            {"kind": "gear", "at": "180 mm", "torque": "-500 N*m", "pitch_diameter": "120 mm"},
        ],
    }
    grid = {f"diameter_{n}": x.ravel() for n, x in enumerate(np.meshgrid(*[sizes] * 3), 1)}
    result = sizer.solve(spec)
    assert result.status == "optimal"
    assert result.mass == pytest.approx(lightest(spec, grid))


def test_a_shaft_line_agrees_with_the_section_that_it_loads():
    """Beiblatt 1, 5.3, as a span whose middle has its moment and torque."""
    table = {"safety_factor": 1.2, "case": 1, "peak_ratio": 1.5}
    line = {key: SHAFT[key] for key in ("catalog", "material")} | {
        "part": "shaft_line",
        "din743": table,
        "length": "400 mm",
        "self_weight": False,
        "bearings": [{"at": "0 mm", "holds_torque": True}, {"at": "400 mm"}],
        "elements": [
            {"kind": "force", "at": "200 mm", "y": "-12 kN", "keyseat": True},
            {"kind": "coupling", "at": "400 mm", "torque": "3000 N*m"},
        ],
    }
    assert at(line, 50.0).details["fatigue_safety"] == pytest.approx(1.27, abs=0.005)


@pytest.mark.parametrize(
    ("loads", "slope"),
    [({"moment": "900 N*m"}, 5), ({"torque": {"min": "-900 N*m", "max": "900 N*m"}}, 8)],
)
def test_a_duty_cycle_follows_miner_on_the_standard_slopes(loads, slope):
    spec = SHAFT | {"loads": loads, "notch": SHOULDER}
    unlimited = at(spec, 40.0).details["fatigue_safety"]
    spec["din743"] = {"safety_factor": 1.5, "miner": "elementary"}
    spec["cases"] = [{"cycles": 3e5}, {"cycles": 2e4, "loads.peak_factor": 1.5}]
    result = at(spec, 40.0)
    expected = unlimited * (0.3 + 0.02 * 1.5**slope) ** (-1 / slope)
    assert result.details["fatigue_safety"] == pytest.approx(expected)
    assert any("not by DIN 743-4" in said for said in result.assumptions)


def test_one_step_at_the_knee_is_the_plain_proof():
    plain = at(SHAFT, 40.0).details["fatigue_safety"]
    stepped = at(SHAFT | {"cases": [{"cycles": 1e6}]}, 40.0)
    assert stepped.details["fatigue_safety"] == pytest.approx(plain)


def test_a_mean_that_leaves_no_amplitude_fails():
    loads = {"moment": "1 N*m", "torque": "20 kN*m"}
    spec = SHAFT | {"loads": loads, "din743": {"safety_factor": 1.2, "case": 1}}
    assert at(spec, 30.0).details["fatigue_safety"] < 1e-6


def test_a_step_too_shallow_for_the_formula_gains_nothing():
    edge, beyond = (
        at(SHAFT | {"notch": SHOULDER | {"ratio": r}, "material": "S235"}, 20.0)
        for r in (1 / 0.98, 1.001)
    )
    assert beyond.details["fatigue_safety"] == pytest.approx(edge.details["fatigue_safety"])
    assert any("0.98" in said for said in beyond.warnings)


def test_no_design_lies_outside_the_standard():
    drilled = sizer.solve(SHAFT | {"notch": {"kind": "hole", "hole": "30 mm"}})
    assert drilled.size["diameter"] == pytest.approx(100)
    assert not sizer.solve(SHAFT | {"loads": {"moment": "9000 kN*m"}}).ok


@pytest.mark.parametrize(
    ("change", "text"),
    [
        ({"notch": NOTCHES[3], "size": {"shape": "tube"}}, "cross hole in a hollow shaft"),
        ({"notch": RING, "fatigue": {}, "safety_factor": 2}, "only DIN 743 has factors"),
        ({"notch": RING, "din743": None, "safety_factor": 2}, "only DIN 743 has factors"),
        ({"loads": {"shear": "5 kN"}}, "transverse shear"),
        ({"din743": {}}, "din743.safety_factor"),
        ({"material": {"name": "C45", "steel_group": "soft"}}, "steel_group"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(change, text):
    with pytest.raises(sizer.SpecError, match=text):
        sizer.solve({key: value for key, value in (SHAFT | change).items() if value is not None})


def test_other_checks_do_not_take_a_thick_bar_at_the_reference_strength():
    bar = {"part": "bar", "catalog": "din743", "material": "42CrMo4", "safety_factor": 1}
    [check] = at(bar | {"loads": {"axial": "1 kN"}}, 100.0).checks
    assert check.limit == pytest.approx(900 * (1 - 0.34 * math.log10(100 / 16)))
    assert STEEL_GROUP.schema["enum"] == list(STEEL_GROUPS)


def test_the_trade_gives_each_method_its_own_diameter():
    spec = SHAFT | {"notch": SHOULDER, "size": {"diameter": {"step": "10 mm"}}}
    rows = {row.values["method"]: row for row in sizer.trade(spec, "method").rows}
    assert list(rows) == ["goodman", "gerber", "soderberg", "asme-elliptic", "asme", "din743"]
    free = sizer.solve(SHAFT | {"notch": SHOULDER}).size
    assert rows["din743"].size_for_method == pytest.approx(free)
    # The code's 0.18 Sut, in the band up to 40 mm, against Te = sqrt((1.5 M)^2 + T^2).
    limit = 0.18 * 1100 * (1 - 0.26 * math.log10(40 / 16))
    needed = (16 * math.hypot(1.5 * 900e3, 1500e3) / (math.pi * limit)) ** (1 / 3)
    assert rows["asme"].size_for_method["diameter"] == pytest.approx(needed)


def test_a_batch_gives_what_single_solves_do():
    moments = [5.0, 90.0, 900.0, 9000.0, 90000.0]
    spec = SHAFT | {"notch": RING}
    found = sizer.batch(spec, {"loads.moment [N*m]": moments})
    alone = [sizer.solve(spec | {"loads": spec["loads"] | {"moment": f"{m} N*m"}}) for m in moments]
    assert list(found["diameter [mm]"]) == pytest.approx([r.size["diameter"] for r in alone])


def test_a_table_carries_plain_words_along_but_not_a_slip_in_a_path():
    table = {"din743.peak_ratio": [1, 9]}
    labels = {name: ["a", "b"] for name in ("case", "roughness", "hardened", "form", "steel group")}
    first, second = sizer.batch(SHAFT, table | labels)["diameter [mm]"]
    assert second > first
    with pytest.raises(sizer.SpecError, match="roughness"):
        sizer.batch(SHAFT, table | {"din743.rougness [um]": [5, 6]})
