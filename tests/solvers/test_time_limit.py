"""Time limits, on a clock that counts evaluations, so that no machine's speed comes into it."""

import importlib
import pickle
import sys
import time
import tomllib
from types import SimpleNamespace

import numpy as np
import pytest

import sizer
from problems.part import Model
from sizer.answers.extras import due_in
from sizer.result import record_of

BEAM = {
    "part": "beam",
    "material": "*",
    "safety_factor": 1.67,
    "length": "6 m",
    "braced": True,
    "loads": {"distributed": "15 kN/m"},
    "limits": {"deflection": "L/360"},
}
STEPS = {"width": {"step": "5 mm"}, "web": {"step": "1 mm"}, "flange": {"step": "1 mm"}}
SQUARE_STEEL_BAR = 1700  # kg: a little over what a solid square of steel weighs at this stiffness
LIMIT = 200


@pytest.fixture
def clock(monkeypatch):
    """A second passes with each evaluation, and another with each 200 rows in it."""
    clock, evaluate = SimpleNamespace(now=0.0, sleep=time.sleep), Model.evaluate
    clock.monotonic = lambda: clock.now

    def timed(model, point):
        clock.now += 1 + max(map(np.size, point.values())) / 200
        return evaluate(model, point)

    monkeypatch.setattr(Model, "evaluate", timed)
    for name in ("sizer.api", "solvers.studies.optuna_search"):
        importlib.import_module(name)
    for name, module in list(sys.modules.items()):
        if name.startswith(("solvers.", "sizer.api", "sizer.answers")) and hasattr(module, "time"):
            monkeypatch.setattr(module, "time", clock)
    return clock


@pytest.mark.parametrize(
    ("changes", "options"),
    [
        pytest.param({}, {}, id="free"),
        pytest.param({"size": STEPS | {"depth": {"step": "5 mm"}}}, {}, id="stock"),
        pytest.param({"size": STEPS, "material": "S355"}, {"search": "exhaustive"}, id="mixed"),
        pytest.param({"size": STEPS}, {"search": "optuna"}, id="optuna"),
    ],
)
def test_a_search_stops_soon_after_its_limit_with_a_sensible_design(clock, changes, options):
    result = sizer.solve(BEAM | changes, solver="scipy", time_limit=LIMIT, **options)
    assert clock.now < 2.5 * LIMIT  # the step in hand, and the result's own figures
    assert result.status == "feasible"
    assert result.mass < SQUARE_STEEL_BAR / 3
    assert any("time limit" in warning for warning in result.warnings)


def test_the_nearest_miss_is_not_sought_long_past_the_limit(clock):
    small = {name: {"max": "60 mm"} for name in ("width", "depth")}
    result = sizer.solve(BEAM | {"size": small}, solver="scipy", time_limit=LIMIT)
    assert clock.now < 2.5 * LIMIT
    assert result.status == "not_found"


def test_with_no_time_at_all_the_design_is_not_the_largest_there_is(clock):
    result = sizer.solve(BEAM, solver="scipy", time_limit=1e-3)
    assert result.status == "feasible"
    assert result.mass < SQUARE_STEEL_BAR


def test_a_trial_that_is_cut_short_is_not_stored_as_done(clock, tmp_path):
    spec = BEAM | {"material": "S355"}
    options = {"solver": "scipy", "storage": tmp_path / "study.db"}
    whole = sizer.solve(spec, solver="scipy", search="optuna")
    limit, clock.now = 0.6 * clock.now, 0.0
    assert "(0 trials)" in sizer.solve(spec, time_limit=limit, **options).method
    assert sizer.solve(spec, **options).mass == pytest.approx(whole.mass)


STOCK = BEAM | {"material": "S355", "size": STEPS | {"depth": {"step": "5 mm"}}}


def left_out(result):
    return " ".join(warning for warning in result.warnings if warning.startswith("Left out"))


def test_extras_get_only_what_the_search_left(clock):
    whole = sizer.solve(STOCK, solver="scipy")
    searching, _ = clock.now, whole.to_dict()
    extras, clock.now = clock.now - searching, 0.0
    result = sizer.solve(STOCK, solver="scipy", time_limit=10 * searching)
    record_of(result).extras.seconds, clock.now = extras / 3, 0.0
    found = result.to_dict()
    assert clock.now < extras / 2
    assert (found["size"], found["next_smaller"]) == (whole.size, whole.next_smaller)
    assert (found["continuous"], found["sensitivities"]) == (None, {})
    assert "continuous, sensitivities" in found["warnings"][-1]


@pytest.mark.parametrize("size", [STOCK["size"], {"depth": {"max": "60 mm"}, "width": "50 mm"}])
def test_nothing_is_solved_once_the_time_is_up(clock, size, tmp_path):
    result = sizer.solve(STOCK | {"size": size}, solver="scipy", time_limit=1)
    searching = clock.now
    sheet = result.report()
    assert ("continuous" if result.ok else "relax") in left_out(result)
    assert "curves" in left_out(result)
    assert left_out(result) in sheet
    assert clock.now - searching < 20  # an evaluation that is refused also ticks
    assert left_out(pickle.loads(pickle.dumps(result))) == left_out(result)


def test_a_result_that_waits_to_be_read_keeps_its_extras(clock):
    result = sizer.solve(STOCK, solver="scipy", time_limit=1e6)
    clock.now += 1e9
    assert result.continuous
    clock.now += 1e9
    assert result.sensitivities
    assert not left_out(result)


def test_each_row_of_a_trade_keeps_to_the_limit(clock):
    trade = sizer.trade(STOCK, "safety_factor=2,3", solver="scipy", time_limit=1)
    assert all("Left out" in row["warnings"][-1] for row in trade.to_dict()["rows"])


def test_an_answer_that_is_due_loses_its_extras_but_not_its_search(clock):
    with due_in(1):
        found = sizer.solve(STOCK, solver="scipy").to_dict()
    assert found["size"] == sizer.solve(STOCK, solver="scipy").size
    assert found["continuous"] is None


def test_a_stepped_shaft_with_no_time_is_not_searched_at_length(clock, monkeypatch):
    monkeypatch.setattr("solvers.nearest_miss.GRACE", LIMIT / 2)  # a second is one evaluation here
    result = sizer.solve(tomllib.loads(sizer.example("shaft_line")), time_limit=1e-3)
    assert clock.now < LIMIT
    assert result.ok
