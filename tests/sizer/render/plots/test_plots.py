"""What the plots show is held against closed forms; that they draw, against the files' formats."""

import math
import warnings
from xml.etree import ElementTree

import numpy as np
import pytest

import sizer
from sizer.render.plots import beam, comparison, envelopes, fatigue, front, mohr, utilization
from sizer.result import record_of
from sizer.trades.trade import trade_record_of

STEEL = {"yield": "400 MPa", "ultimate": "600 MPa", "E": "200 GPa", "poisson": 0.3}
SHAFT = {"part": "shaft", "material": STEEL, "safety_factor": 2, "loads": {"torque": "1 kN*m"}}
POINT = {"part": "stress_point", "material": STEEL, "safety_factor": 2}


def test_mohrs_circles_run_between_the_principal_stresses():
    # Shigley's example 3-4: 80 MPa with 50 MPa of shear gives 104.0 and -24.0 MPa.
    result = sizer.check(POINT | {"loads": {"sigma_x": "80 MPa", "tau_xy": "50 MPa"}})
    assert mohr.prepare(record_of(result))[""] == pytest.approx([104.03, 0, -24.03], abs=0.01)
    assert mohr.prepare(record_of(sizer.solve(SHAFT))) is None


@pytest.mark.parametrize(
    ("theory", "ratio"),
    [
        ("von-mises", 3**0.5),
        ("tresca", 2),
        ("rankine", 1),
        ("saint-venant", 1.3),
        ("haigh", 2.6**0.5),
    ],
)
def test_envelopes_cross_pure_shear_where_the_theories_say(theory, ratio):
    data = envelopes.prepare(record_of(sizer.solve(SHAFT)))
    assert data.point == pytest.approx((200 / 3**0.5, -200 / 3**0.5))
    across = np.abs(data.stresses - 100).argmin()
    up = np.abs(data.stresses + 100).argmin()
    assert data.utilization[theory][up, across] == pytest.approx(ratio * 100 / 200, rel=0.015)


def test_the_fatigue_diagram_has_each_criterions_intercepts():
    loads = {"sigma_x": {"min": "20 MPa", "max": "120 MPa"}}
    result = sizer.check(POINT | {"loads": loads, "fatigue": {"endurance_limit": "200 MPa"}})
    data = fatigue.prepare(record_of(result))
    assert data.point == pytest.approx([70, 50])
    for name, strength in (("goodman", 600), ("gerber", 600), ("soderberg", 400)):
        (mean, *_), (*_, amplitude) = data.lines[name]
        assert (mean, amplitude) == pytest.approx((strength / 2, 100))


def test_utilization_falls_with_the_cube_of_a_shafts_diameter():
    result = sizer.solve(SHAFT)
    (sweep,) = utilization.prepare(record_of(result))
    assert sweep.checks["strength"] == pytest.approx((result.size["diameter"] / sweep.sizes) ** 3)


def test_a_proportion_that_holds_the_size_is_plotted_with_the_checks():
    _, bore = utilization.prepare(record_of(sizer.solve(SHAFT | {"size": {"shape": "tube"}})))
    assert np.nanmax(bore.checks["bore_ratio"]) > 1


def test_a_beams_curves_peak_as_the_tables_say():
    size = {"shape": "rectangle", "width": "30 mm", "depth": "60 mm"}
    spec = {"part": "beam", "length": "2 m", "size": size, "loads": {"distributed": "1 kN/m"}}
    curves = beam.prepare(record_of(sizer.check(SHAFT | spec))).curves
    stiffness = 200e3 * 30 * 60**3 / 12
    peaks = {"shear": 1000, "moment": 2000**2 / 8, "deflection": 5 * 2000**4 / (384 * stiffness)}
    peaks["deflection"] += peaks["moment"] / (13 / 15.3 * 200e3 / 2.6 * 30 * 60)  # by shear
    assert {name: curve.max() for name, curve in curves.items()} == pytest.approx(peaks)


def test_a_comparison_has_no_bar_for_a_row_with_no_design():
    spec = SHAFT | {"size": {"diameter": {"max": "50 mm"}}}
    data = comparison.prepare(
        trade_record_of(sizer.trade(spec, "loads.torque=1 kN*m,2 kN*m,9 kN*m"))
    )
    (_, one, _), (_, two, _), (_, none, _) = data.rows
    assert two / one == pytest.approx(2 ** (2 / 3))
    assert math.isnan(none)
    assert data.along == ("loads.torque", "kN*m", [1, 2, 9])


def test_the_front_is_plotted_from_its_rows(tmp_path):
    study = sizer.pareto(SHAFT | {"size": {"shape": "tube"}}, "diameter", points=3)
    points = front.prepare(trade_record_of(study)).points
    assert [x for _, x, _ in points] == [row.result.size["diameter"] for row in study.rows]
    study.plot(tmp_path / "front.png")
    assert (tmp_path / "front.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["$5 and $\\frac{", "<b>&_x", "_hidden 軸"])
def test_users_text_is_drawn_as_text(name, tmp_path):
    spec = SHAFT | {"name": name, "material": [STEEL | {"name": name}, STEEL | {"name": "plain"}]}
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        sizer.trade(spec, "material").plot(tmp_path / "trade.svg")
    svg = (tmp_path / "trade.svg").read_text("utf-8")
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert svg.count(name.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")[:7]) == 2


def test_a_failed_design_says_so(tmp_path):
    sizer.check(SHAFT | {"size": {"diameter": "5 mm"}}).plot(tmp_path / "plot.svg")
    assert "FAILS: Shaft" in (tmp_path / "plot.svg").read_text("utf-8")


def test_other_formats_are_refused(tmp_path):
    with pytest.raises(sizer.SpecError, match=r"\.png or \.svg"):
        sizer.solve(SHAFT).plot(tmp_path / "plot.gif")
    assert list(tmp_path.iterdir()) == []


def test_a_bearings_seat_is_swept_over_its_bores():
    line = SHAFT | {
        "part": "shaft_line",
        "length": "140 mm",
        "life": "20000 h",
        "loads": {"speed": "650 rpm"},
        "bearings": [{"at": f"{at} mm", "bearing": "62*"} for at in (15, 125)],
        "elements": [{"kind": "force", "at": "70 mm", "y": "-6400 N"}],
        "material": "C45 +QT",
    }
    (sweep,) = record_of(sizer.solve(line)).sweeps
    assert list(sweep.sizes) == [30, 35, 40, 45, 50]  # the 62 series, around a 6208
    assert np.isfinite(sweep.checks["bearing_life"]).all()
