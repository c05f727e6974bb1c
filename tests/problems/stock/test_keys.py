"""Parallel keys against ISO 773 and ANSI B17.1."""

import math

import numpy as np
import pytest

from problems.stock.keys import key_range, standard_key


@pytest.mark.parametrize(
    ("standard", "diameter", "expected"),
    [
        ("metric", 50.0, (14, 9, 3.5)),
        ("metric", 50.001, (16, 10, 4)),
        ("metric", 0.022 * 1000 * (1 + 1e-15), (6, 6, 2.5)),
        ("inch", 2.25 * 25.4, (12.7, 12.7, 6.35)),
        ("inch", math.nextafter(57.15, 99), (12.7, 12.7, 6.35)),
        ("inch", 7 * 25.4, (44.45, 38.1, 19.05)),
    ],
)
def test_keys_of_iso_773_and_ansi_b17(standard, diameter, expected):
    assert standard_key(standard, diameter)[:3] == expected


def test_keys_for_an_array_of_shafts():
    key = standard_key("metric", np.array([[7.0, 40.0, 500.0]]))
    assert key.width.tolist() == [[2, 12, 100]]
    np.testing.assert_equal(key.longest, [[20, 140, np.nan]])
    assert (key_range("metric"), key_range("inch")) == ((6, 500), (7.9375, 279.4))
