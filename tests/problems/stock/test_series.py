import math
from itertools import pairwise

import numpy as np
import pytest

from problems.mechanics.gears.spur import lewis_form_factor
from problems.mechanics.sections import SHAPES
from problems.stock.keys import key_range, standard_key
from problems.stock.profiles import profiles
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


def test_profiles_match_their_dimensions():
    assert len(profiles()) == 355
    for p in profiles().values():
        plates = SHAPES["i"](width=p.width, depth=p.depth, web=p.web, flange=p.flange)
        fillets = (4 - math.pi) * p.root_radius**2
        arm = plates.web_height / 2 - 0.2234 * p.root_radius
        # Catalogs round dimensions and properties apart, and rolled fillets vary.
        assert p.area == pytest.approx(plates.area + fillets, rel=0.01), p.name
        assert p.second_moment == pytest.approx(plates.second_moment + fillets * arm**2, rel=0.011)
        assert p.side_second_moment == pytest.approx(plates.side_second_moment, rel=0.02), p.name
        assert p.warping_constant == pytest.approx(plates.warping_constant, rel=0.05), p.name
        assert 0.99 < p.torsion_constant / plates.torsion_constant < 1.65, p.name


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


def test_lewis_form_factor():
    assert lewis_form_factor(20) == pytest.approx(0.322)
    assert lewis_form_factor(np.array([12, 23, 5000])) == pytest.approx([0.245, 0.334, 0.480])
