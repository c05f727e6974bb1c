from itertools import pairwise

import numpy as np
import pytest

from problems.stock.series import SERIES_NAMES, series


@pytest.mark.parametrize("name", SERIES_NAMES)
def test_series_rise(name):
    assert all(0 < a < b for a, b in pairwise(series(name)))


@pytest.mark.parametrize("steps", [5, 10, 20, 40])
def test_preferred_numbers_are_within_iso_3s_rounding_of_the_geometric_series(steps):
    sizes = series(f"R{steps}")
    assert sizes == pytest.approx(0.01 * 10 ** (np.arange(len(sizes)) / steps), rel=0.013)
    assert sizes[-1] >= 16_000


@pytest.mark.parametrize(
    ("name", "run"),
    [
        ("R20", (10, 11.2, 12.5, 14, 16, 18, 20, 22.4, 25, 28, 31.5)),
        ("shaft", (24.5, 25, 26)),
        ("shaft", (49, 50, 52)),
        ("shaft", (98, 100, 105)),
        ("shaft", (195, 200, 210)),
        ("bearing", (10, 12, 15, 17, 20)),
        ("inch", (23.8125, 25.4, 28.575, 31.75)),
        ("module", (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)),
        ("diametral-pitch", (25.4 / 12, 25.4 / 10, 25.4 / 8)),
        ("key", (50, 56, 63, 70)),
    ],
)
def test_sizes_are_exact_and_consecutive(name, run):
    start = series(name).index(run[0])
    assert series(name)[start : start + len(run)] == run


def test_inch_shafting_has_the_transmission_sizes():
    inches = [size / 25.4 for size in series("inch-shafting") if 44 < size < 58]
    assert inches == pytest.approx([1.75, 1.875, 1 + 15 / 16, 2, 2 + 3 / 16, 2.25])
