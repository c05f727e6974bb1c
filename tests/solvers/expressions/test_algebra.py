"""One formula gives one answer on floats, arrays, Pyomo expressions and traced numbers."""

import math

import numpy as np
import pyomo.environ as pyo
import pytest

from solvers.expressions import algebra as a
from solvers.expressions.equations import steps
from solvers.expressions.tracing import named, recording

FORMULAS = {
    "maximum": (lambda x: a.maximum(x, 2.0, x / 2), lambda x: max(x, 2)),
    "minimum": (lambda x: a.minimum(x, 2.0), lambda x: min(x, 2)),
    "hypot": (lambda x: a.hypot(x, 3.0), lambda x: math.hypot(x, 3)),
    "log and exp": (lambda x: a.exp(2 * a.log(x)), lambda x: x * x),
    "rounded": (a.rounded, round),
    "positive": (lambda x: a.positive(x - 2), lambda x: max(x - 2, a.FLOOR)),
    "where": (lambda x: a.where(x >= 2, x, -x), lambda x: x if x >= 2 else -x),
    "interpolate": (
        lambda x: a.interpolate(x, (1, 3), (10, 30)),
        lambda x: min(max(10 * x, 10), 30),
    ),
    "absent": (lambda x: a.ABSENT / x + x - a.ABSENT * x, lambda x: x),
}
PLACES = [0.4, 1.7, 2.5, 6.0]


@pytest.mark.parametrize("name", FORMULAS)
def test_every_kind_of_number_agrees(name):
    formula, plain = FORMULAS[name]
    expected = pytest.approx([plain(x) for x in PLACES])
    assert [formula(x) for x in PLACES] == expected
    assert formula(np.array(PLACES)) == expected
    with recording():
        assert [formula(named(x, "x")) for x in PLACES] == expected
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(len(PLACES)), initialize=dict(enumerate(PLACES)))
    assert [pyo.value(formula(x)) for x in model.x.values()] == expected


@pytest.mark.parametrize("pick", [a.maximum, a.minimum])
def test_a_nan_is_never_lost(pick):
    assert math.isnan(pick(math.nan, 1.0))
    assert math.isnan(pick(1.0, math.nan))


def test_rows_that_disagree_on_a_branch_are_told_apart():
    assert a.holds(np.array([1, 2]) > 0)
    with pytest.raises(a.RowsDiffer) as split:
        a.holds(np.array([1, -2]) > 0)
    assert split.value.rows.tolist() == [True, False]


def test_working_shows_symbols_then_numbers():
    with recording():
        force, side = named(600.0, "F", "N"), named(2.0, "b", "mm")
        stress = named(force / (side * (side + 1)), "σ", "MPa")
    *given, last = steps(stress)
    assert [step.symbol for step in given] == ["F", "b"]
    assert (last.equation, last.numbers, last.value) == (
        "F / (b × (b + 1))",
        "600 / (2 × (2 + 1))",
        100,
    )
