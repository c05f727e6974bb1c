"""What SCIP's proofs promise: true bounds, honest statuses, silence, and stopping when told."""

import math
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sizer
from solvers.alternatives import Alternative, verdict
from solvers.expressions import algebra as a
from solvers.problem import GAP, Constraint, Design, Evaluation, Problem, Variable
from solvers.proofs import box_search, scip
from solvers.proofs.global_bound import prove
from solvers.proofs.time_sharing import prove_all
from tests.solvers.known import free, free_tube_area, rod, tube, tubular_column

AMPLE = 600.0  # s, so that no outcome depends on the machine's speed
I_BEAM = {
    "part": "beam",
    "material": {"yield": "350 MPa", "E": "200 GPa", "density": "7850 kg/m^3"},
    "safety_factor": 1.67,
    "length": "6 m",
    "braced": True,
    "loads": {"distributed": "15 kN/m"},
    "limits": {"deflection": "L/360"},
}


def unconstrained(objective, *variables):
    return Problem(variables, lambda point: Evaluation(objective(**point), []))


def packing(count=14):
    """Points spread in a square: far more than a global solver can prove in a test."""

    def evaluate(point):
        places = [(point[f"x{i}"], point[f"y{i}"]) for i in range(count)]
        apart = [
            Constraint("apart", 1 + point["d"] ** 2, 1 + (x - u) ** 2 + (y - v) ** 2)
            for i, (x, y) in enumerate(places)
            for u, v in places[:i]
        ]
        return Evaluation(-point["d"], apart)

    sides = [free(f"{axis}{i}", 0.0, 1.0) for i in range(count) for axis in "xy"]
    problem = Problem([*sides, free("d", 0.0, 2.0)], evaluate)
    grid = {f"x{i}": i % 4 / 3 for i in range(count)} | {f"y{i}": i // 4 / 3 for i in range(count)}
    return problem, Design.verified({}, problem, grid | {"d": 1 / 3})


@pytest.mark.parametrize("load", [1e-3, 1e5, 4e10])
def test_with_no_start_the_closed_form_lies_between_bound_and_design(load):
    solution = prove({}, tube(load=load), None, AMPLE)
    exact = free_tube_area(load)
    assert solution.status == "optimal"
    assert (1 - GAP) * solution.best.objective <= solution.bound <= exact
    assert solution.best.objective == pytest.approx(exact, rel=GAP)


def test_a_start_in_the_wrong_valley_is_bettered():
    problem = unconstrained(lambda x: 2 - a.exp(-1e3 * (x - 371.3) ** 2), free("x", 0.0, 1000.0))
    solution = prove({}, problem, Design.verified({}, problem, {"x": 10.0}), AMPLE)
    assert solution.status == "optimal"
    assert solution.best.point["x"] == pytest.approx(371.3, abs=1e-2)


def test_a_cutoff_under_the_optimum_is_proved_out_of_reach():
    cutoff = 0.99 * free_tube_area()
    solution = prove({}, tube(), None, AMPLE, cutoff)
    assert solution.status == "infeasible"
    assert cutoff <= solution.bound <= free_tube_area()


def test_a_small_objective_is_held_to_a_relative_gap():
    problem = unconstrained(lambda x: 1e-9 * ((x - 3) ** 2 + 1), free("x", -10.0, 10.0))
    solution = prove({}, problem, Design.verified({}, problem, {"x": 9.0}), AMPLE)
    assert solution.bound <= 1e-9
    assert solution.best.objective == pytest.approx(1e-9, rel=GAP, abs=0)


def test_an_optimum_of_zero_is_bounded_but_not_called_optimal():
    problem = unconstrained(lambda x: x * x - 2 * x + 1, free("x", -2.0, 3.0))
    solution = prove({}, problem, None, AMPLE)
    assert solution.status == "feasible"
    assert -1e-4 <= solution.bound <= 0
    assert solution.warnings


def test_a_pole_gives_no_bound(monkeypatch):
    monkeypatch.setattr("solvers.proofs.global_bound.EFFORTS", [(2_000, 1e-2, 2e4)])
    problem = unconstrained(lambda x: 1 / x, free("x", -2.0, 2.0))
    solution = prove({}, problem, Design.verified({}, problem, {"x": 2.0}), AMPLE)
    assert (solution.status, solution.bound) == ("feasible", None)
    assert "no least value" in solution.warnings[0]


@pytest.mark.parametrize(
    ("condition", "least"),
    [
        (lambda n: n == 7, 7),
        (lambda n: n > 4, 5),
        (lambda n: n >= 4, 4),
        (lambda n: (n > 2) & (n * n > 30), 6),
        (lambda n: (n > 8) | (n * n > 10), 4),
        (lambda n: ~(n < 3), 3),
    ],
)
def test_conditions_are_exact_on_a_count(condition, least):
    def objective(n):
        return a.where(condition(np.float64(n) if isinstance(n, float) else n), n, 20.0)

    problem = unconstrained(objective, Variable("n", 1.0, 9.0, whole=True))
    solution = prove({}, problem, None, AMPLE)
    assert (solution.status, solution.best.objective) == ("optimal", least)


def test_at_the_time_limit_the_best_design_comes_with_its_bound():
    problem, start = packing()
    solution = prove({}, problem, start, 0.5)
    assert solution.status == "feasible"
    assert solution.best.evaluation.passes
    assert -2.001 <= solution.bound <= solution.best.objective <= start.objective


def test_a_bound_above_a_verified_design_is_dropped(monkeypatch):
    monkeypatch.setattr(scip, "solve", lambda *_: scip.Answer(math.inf))
    problem = rod()
    solution = prove({}, problem, Design.verified({}, problem, {"diameter": 40.0}), AMPLE)
    assert (solution.status, solution.bound) == ("feasible", None)
    assert "contradicted" in solution.warnings[0]


def test_infeasible_from_presolving_alone_is_not_believed(monkeypatch):
    honest = scip._solve

    def hasty(model, options, deadline):
        careful = "presolving/maxrounds" in options
        return honest(model, options, deadline) if careful else scip.Answer(math.inf)

    monkeypatch.setattr(scip, "_solve", hasty)
    assert prove({}, rod(), None, AMPLE).best.point["diameter"] == pytest.approx(30.0)


def test_a_point_from_scip_that_fails_is_not_a_design(monkeypatch):
    monkeypatch.setattr(box_search, "search", lambda *_: box_search.Bound(1.0, {"diameter": 29.0}))
    solution = prove({}, rod(free("diameter", step=1.0)), None, AMPLE)
    assert (solution.status, solution.designs) == ("not_found", [])


def test_a_design_from_scip_overrules_a_false_proof():
    alternative = Alternative({}, rod(), bound=math.inf)
    prove_all([alternative], [alternative], 1e30)
    solution = verdict([alternative])
    assert solution.best.point["diameter"] == pytest.approx(30.0)
    assert solution.bound <= 900


@pytest.mark.skipif(sys.platform == "win32", reason="os.kill ends the process there")
def test_ctrl_c_stops_scip_and_gives_the_output_back(monkeypatch, capfd):
    solve = scip._Interruptible.optimize

    def interrupted(model):
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        solve(model)

    monkeypatch.setattr(scip._Interruptible, "optimize", interrupted)
    monkeypatch.setattr("solvers.proofs.global_bound.EFFORTS", [(1, 1.0, math.inf)])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            prove({}, *packing(), AMPLE)
    finally:
        signal.signal(signal.SIGINT, before)
    monkeypatch.undo()
    assert prove({}, rod(), None, AMPLE).status == "optimal"  # so SCIP's thread is free again
    os.write(1, b"seen")
    assert capfd.readouterr() == ("seen", "")


def test_threads_may_prove_at_once(capfd):
    loads = [1e3, 1e4, 1e5, 1e6]
    with ThreadPoolExecutor(4) as pool:
        solutions = list(pool.map(lambda load: prove({}, tube(load=load), None, AMPLE), loads))
    found = [solution.best.objective for solution in solutions]
    assert found == pytest.approx([free_tube_area(load) for load in loads], rel=GAP)
    os.write(1, b"seen")
    assert capfd.readouterr() == ("seen", "")


def test_a_process_outlives_more_proofs_than_scip_has_room_for_threads():
    for _ in range(70):
        assert prove({}, tubular_column(), None, AMPLE).status == "optimal"


def test_a_sum_with_a_vanishing_share_is_not_called_infeasible(monkeypatch):
    """One term of this section's torsion constant is 3e-10 of its sum."""
    monkeypatch.setattr(scip, "CAUTIOUS", {})  # no second opinion may cover for the first
    iron = {"ultimate": "250 MPa", "compressive": "800 MPa", "brittle": True, "poisson": 0.25}
    spec = {
        "part": "bar",
        "material": iron | {"E": "100 GPa", "density": "7200 kg/m^3"},
        "safety_factor": 2.46,
        "length": "8113 mm",
        "loads": {"moment": "-138004.45 N*m", "axial": "1223464.8 N"},
        "size": {
            "shape": "i",
            "width": {"min": "173.5 mm", "max": "683.2 mm"},
            "web": {"series": "R20"},
            "flange": {"series": "plate"},
        },
    }
    assert sizer.solve(spec, solver="pyomo", time_limit=AMPLE).status == "optimal"


def test_a_free_i_beam_is_proved_in_silence(capfd, caplog):
    proved = sizer.solve(I_BEAM, solver="pyomo", time_limit=AMPLE)
    searched = sizer.solve(I_BEAM, solver="scipy")
    assert proved.status == "optimal"
    assert (1 - GAP) * proved.mass <= proved.bound <= searched.mass
    assert capfd.readouterr() == ("", "")
    assert not caplog.records
