"""Capacities against closed forms."""

import json
import pickle
import subprocess
import sys
from math import pi, sqrt

import pytest

import sizer
from sizer.specs.formats import write_spec_text

AREA, MODULUS = pi * 20**2 / 4, pi * 20**3 / 32
ROD = {
    "part": "bar",
    "material": {"yield": "300 MPa", "ultimate": "500 MPa", "E": "200 GPa"},
    "safety_factor": 2,
    "size": {"diameter": "20 mm"},
    "loads": {"axial": "10 kN"},
}
BEAM = ROD | {
    "part": "beam",
    "size": {"shape": "round", "diameter": "20 mm"},
    "length": "1 m",
    "self_weight": False,
    "shear_deflection": False,
    "loads": {"point": [{"at": "500 mm", "force": "100 N"}]},
}
SAG = 100 * 1000**3 / (48 * 200e3 * pi * 20**4 / 64)
LINE = ROD | {
    "part": "shaft_line",
    "length": "1 m",
    "self_weight": False,
    "bearings": [{"at": "0 m"}, {"at": "1 m"}],
    "elements": [
        {"kind": "coupling", "at": "0 m", "power": "2 kW"},
        {"kind": "coupling", "at": "1 m", "power": "-2 kW"},
    ],
    "loads": {"speed": "600 rpm"},
}
TORQUE = 150 / sqrt(3) * 2 * MODULUS / 1000
CYCLED = ROD | {
    "loads": {"axial": {"min": "-1 kN", "max": "1 kN"}},
    "fatigue": {"endurance_limit": "200 MPa", "load_axial": 1},
}
PIN = {"part": "pin", "allowable": {"shear": "10 MPa"}, "size": {"diameter": "20 mm"}}


@pytest.mark.parametrize(
    ("spec", "of", "outcome", "value"),
    [
        (ROD, "loads.axial", "most", 150 * AREA),
        (ROD | {"loads": {"axial": "900 kN"}}, "loads.axial", "most", 150 * AREA),
        (ROD | {"loads": {"torque": "-1 lbf*ft"}}, "loads.torque", "least", -TORQUE),
        (ROD, "loads.moment", "most", (150 - 1e4 / AREA) * MODULUS / 1000),
        (ROD, "loads.peak_factor", "most", 150 * AREA / 1e4),
        (ROD, "safety_factor", "most", 300 * AREA / 1e4),
        (ROD, "size.diameter", "least", sqrt(4e4 / 150 / pi)),
        (ROD, "material.yield", "least", 2e4 / AREA),
        (ROD | {"material": "S355"}, "material.yield", "least", 2e4 / AREA),
        (BEAM, "loads.point[1].force", "most", 150 * MODULUS / 250),
        (BEAM | {"limits": {"deflection": "9 mm"}}, "limits.deflection", "least", SAG),
        (BEAM | {"limits": {"deflection": "L/250"}}, "limits.deflection", "most", 1000 / SAG),
        (CYCLED, "loads.axial", "most", 100 * AREA),
        (CYCLED, "loads.axial.max", "most", (200 * AREA - 1e3 * (1 - 0.4)) / (1 + 0.4)),
        (LINE, "elements[1].power", "most", TORQUE * 20 * pi / 1000),
        (PIN | {"loads": {"force": "10 kN"}}, "shear_planes", "least", 4),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_capacity_is_the_closed_form(spec, of, outcome, value):
    result = sizer.capacity(spec, of=of)
    assert (result.ok, result.capacity["outcome"]) == (True, outcome)
    assert result.capacity["value"] == pytest.approx(value, rel=1e-6)


def test_an_input_of_one_load_case(tmp_path):
    table = tmp_path / "cases.csv"
    table.write_text("name,loads.torque [N*m]\nrun,10\njam,20\n", encoding="utf-8")
    inline = [{"loads": {"torque": f"{torque} N*m"}} for torque in (10, 20)]
    for cases in (inline, str(table)):
        result = sizer.capacity(ROD | {"loads": {}, "cases": cases}, "cases[2].loads.torque")
        assert result.capacity["value"] == pytest.approx(TORQUE)
        assert result.checks[0].case in ("case 2", "jam")


@pytest.mark.parametrize("own", [{}, {"elements[1].power": "1 kW", "elements[2].power": "-1 kW"}])
def test_a_case_keeps_its_loads_in_balance_whether_it_gives_them_or_not(own):
    spec = LINE | {"cases": [{"name": "run"}, {"safety_factor": 1} | own]}
    found = sizer.capacity(spec, "cases[2].elements[1].power").capacity
    assert found["value"] == pytest.approx(2 * TORQUE * 20 * pi / 1000)


def test_the_figure_printed_is_rounded_to_the_side_that_passes():
    assert "loads.axial at most 47123 N" in str(sizer.capacity(ROD, "loads.axial"))  # 47123.9
    assert "at least 63.67 MPa" in str(sizer.capacity(ROD, "material.yield"))  # 63.662
    assert "at most 10593 lbf" in sizer.capacity(ROD, "loads.axial").report(units="us")  # 10593.9


def test_a_load_that_may_not_stand_at_midspan_has_two_crossings():
    spec = BEAM | {"loads": {"point": [{"at": "100 mm", "force": "500 N"}]}}
    result = sizer.capacity(spec, "loads.point[1].at")
    near = 500 - sqrt(500**2 - 1000 * 150 * MODULUS / 500)
    ends = [end for stretch in result.capacity["passing"] for end in stretch]
    assert ends == pytest.approx([0, near, 1000 - near, 1000], rel=1e-6)
    assert result.capacity["value"] == ends[1]
    assert any("more than one crossing" in text for text in result.warnings)


def test_both_ends_of_a_window_are_told():
    points = [{"at": "500 mm", "force": "2 kN"}, {"at": "500 mm", "force": "-10 N"}]
    result = sizer.capacity(BEAM | {"loads": {"point": points}}, "loads.point[2].force")
    slack = 150 * MODULUS / 250
    assert result.capacity["passing"] == [pytest.approx([-2000 - slack, -2000 + slack], rel=1e-6)]
    assert any("limit on both sides" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("axial", "ok", "outcome"), [("1 kN", True, "no_limit"), ("1 MN", False, "nothing_passes")]
)
def test_an_input_with_no_crossing(axial, ok, outcome):
    result = sizer.capacity(ROD | {"loads": {"axial": axial}}, "material.E")
    assert (result.ok, result.capacity["outcome"], result.capacity["value"]) == (ok, outcome, None)
    assert "in the range searched" in str(result)


def test_a_search_that_is_cut_short_does_not_claim_that_there_is_no_limit():
    result = sizer.capacity(ROD, "loads.axial", time_limit=1e-9)
    assert result.capacity["outcome"] == "out_of_time"


@pytest.mark.parametrize(
    ("spec", "of", "said"),
    [
        (ROD, "loads.axail", "Did you mean `axial`"),
        (ROD, "theory", "is not a number"),
        (ROD, "", "is not a path"),
        (ROD, "limits.deflection", "no value to start from"),
        (ROD | {"size": {}}, "loads.axial", "size.diameter: is not fixed"),
    ],
)
def test_refusals(spec, of, said):
    with pytest.raises(sizer.SpecError, match=said):
        sizer.capacity(spec, of)


def test_a_copy_keeps_its_capacity():
    result = sizer.capacity(ROD, "loads.axial")
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_the_command(tmp_path):
    def run(*words):
        command = [sys.executable, "-m", "sizer", "capacity", *map(str, words)]
        return subprocess.run(command, capture_output=True, encoding="utf-8")

    file = tmp_path / "rod.toml"
    file.write_text(write_spec_text(ROD | {"loads": {"axial": "1 MN"}}), encoding="utf-8")
    done = run(file, "--of", "loads.axial", "--json", "--report", tmp_path / "rod.html")
    assert (done.returncode, json.loads(done.stdout)["capacity"]["unit"]) == (0, "N")
    assert "at most 47123 N" in (tmp_path / "rod.html").read_text("utf-8")
    assert run(file, "--of", "material.E").returncode == 1
    assert run(file, "--of", "loads.axial", "--report", file).returncode == 2
