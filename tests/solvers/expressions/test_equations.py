import math

import pytest

from solvers.expressions.algebra import maximum, positive, sqrt
from solvers.expressions.equations import steps
from solvers.expressions.tracing import named, recording


@pytest.mark.parametrize(
    ("formula", "equation", "numbers"),
    [
        (lambda a, b: a - (b - a), "a − (b − a)", "3 − (−2 − 3)"),
        (lambda a, b: a / (b * a), "a / (b × a)", "3 / ((−2) × 3)"),
        (lambda a, b: b**2 - (a + b) ** 2, "b^2 − (a + b)^2", "(−2)^2 − (3 + (−2))^2"),
        (lambda a, b: a * (1 / b), "a / b", "3 / (−2)"),
        (lambda a, b: b / (a * (1 / b)), "b / (a / b)", "(−2) / (3 / (−2))"),
        (lambda a, b: math.pi * a**2 * a, "π × a^3", "π × 3^3"),
        (lambda a, b: b / (2 * math.pi), "b / (2 × π)", "(−2) / (2 × π)"),
        (lambda a, b: a * (1 / 360), "a × 1 / 360", "3 × 1 / 360"),
        (lambda a, b: maximum(a, b, 0.0), "max(a, b, 0)", "max(3, −2, 0)"),
        (lambda a, b: sqrt(positive(a - b)), "sqrt(a − b)", "sqrt(3 − (−2))"),
        (lambda a, b: abs(b) * 1 + 0, "abs(b)", "abs(−2)"),
    ],
)
def test_a_formula_is_written_as_it_is_computed(formula, equation, numbers):
    with recording():
        result = named(formula(named(3.0, "a"), named(-2.0, "b")), "c")
    last = steps(result)[-1]
    assert (last.equation, last.numbers, last.value) == (equation, numbers, formula(3.0, -2.0))


def test_each_step_comes_once_and_after_those_it_uses():
    with recording():
        side = named(2.0, "a")
        area = named(named(side * side, "A", meaning="first"), "A", meaning="again")
        volume = named(area * side, "V")
    found = steps(volume, area)
    assert [(s.symbol, s.equation) for s in found] == [("a", ""), ("A", "a × a"), ("V", "A × a")]
