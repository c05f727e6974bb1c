from dataclasses import replace

import numpy as np
import pytest

from solvers.problem import Evaluation
from solvers.sensitivity import elasticities
from tests.solvers.known import (
    best,
    free,
    rod,
    tube,
)


def test_elasticities_of_power_laws():
    changed = {"load": rod(load=27_270.0), "strength": rod(strength=1.01), "rho": rod(density=1.01)}
    found = elasticities(best(rod()).best, changed, 0.01)
    assert found == pytest.approx({"load": 2 / 3, "strength": -2 / 3, "rho": 1.0}, rel=1e-5)


def test_a_bound_that_holds_the_optimum_takes_the_place_of_the_load():
    changed = {
        "load": rod(free("diameter", 40.0), load=27_270.0),
        "min": rod(free("diameter", 40.4)),
    }
    found = elasticities(best(rod(free("diameter", 40.0))).best, changed, 0.01)
    assert found == pytest.approx({"load": 0.0, "min": 2.0}, abs=1e-5)


def test_elasticities_agree_with_solving_again():
    def posed(load=1.0, envelope=1.0):
        return tube(free("diameter", high=55.0 * envelope), load=1e5 * load)

    step, design = 1e-4, best(posed()).best
    changed = {name: posed(**{name: 1 + step}) for name in ("load", "envelope")}
    again = {k: (best(p).best.objective / design.objective - 1) / step for k, p in changed.items()}
    assert elasticities(design, changed, step) == pytest.approx(again, rel=2e-3)


def test_there_are_no_elasticities_between_stock_sizes():
    assert elasticities(best(rod(free("diameter", step=4.0))).best, {"load": rod()}, 0.01) == {}


def test_there_are_no_elasticities_where_a_slope_is_unknown():
    design = best(tube()).best

    def evaluate(point):
        objective, constraints = tube().evaluate(point)
        return Evaluation(objective if point == design.point else np.nan, constraints)

    edge = replace(design, problem=replace(design.problem, evaluate=evaluate))
    assert elasticities(edge, {"load": tube(load=1.01e5)}, 0.01) == {}


def test_there_are_no_elasticities_if_scipy_gives_up(monkeypatch):
    def gives_up(*_):
        raise RuntimeError("Maximum number of iterations reached.")

    monkeypatch.setattr("scipy.optimize.nnls", gives_up)
    assert elasticities(best(tube()).best, {"load": tube(load=1.01e5)}, 0.01) == {}
