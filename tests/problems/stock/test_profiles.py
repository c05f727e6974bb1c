"""The catalog of stock sections against their own dimensions."""

import math

import numpy as np
import pytest

from problems.mechanics.sections import SHAPES, stocked
from problems.stock.profiles import profiles


def of_shape(*shapes):
    return [p for p in profiles().values() if p.shape in shapes]


def test_profiles_match_their_dimensions():
    assert len(of_shape("i")) == 355 + 226
    for p in (p for p in of_shape("i") if not p.slope):
        plates = SHAPES["i"](width=p.width, depth=p.depth, web=p.web, flange=p.flange)
        fillets = (4 - math.pi) * p.root_radius**2
        arm = plates.web_height / 2 - 0.2234 * p.root_radius
        # Catalogs round dimensions and properties apart, and rolled fillets vary.
        assert p.area == pytest.approx(plates.area + fillets, rel=0.01), p.name
        assert p.second_moment == pytest.approx(
            plates.second_moment + fillets * arm**2, rel=0.011
        ), p.name
        assert p.side_second_moment == pytest.approx(plates.side_second_moment, rel=0.02), p.name
        assert p.warping_constant == pytest.approx(plates.warping_constant, rel=0.05), p.name
        assert 0.99 < p.torsion_constant / plates.torsion_constant < 1.65, p.name


def measured(outlines):
    """Area, the centroid's x, Ix and Iy of a polygon less its holes, by Green's theorem."""
    sums = np.zeros(5)
    for sign, corners in zip((1, -1), outlines, strict=False):
        x, y = np.array(corners).T
        u, v = np.roll(x, -1), np.roll(y, -1)
        cross = sign * (x * v - u * y)
        terms = (1 / 2, (x + u) / 6, (y + v) / 6, (y * y + y * v + v * v) / 12)
        sums += [np.sum(cross * term) for term in (*terms, (x * x + x * u + u * u) / 12)]
    area, qx, qy, ix, iy = sums
    return area, qx / area, ix - qy**2 / area, iy - qx**2 / area


@pytest.mark.parametrize(("shape", "count"), [("tube", 432), ("box", 1024)])
def test_hollow_sections_match_their_dimensions(shape, count):
    assert len(of_shape(shape)) == count
    for p in of_shape(shape):
        area, _, ix, iy = measured(stocked(p).outline())
        own = (area, ix, iy, 2 * ix / p.depth, 2 * iy / p.width)
        listed = (p.area, p.second_moment, p.side_second_moment, p.modulus, p.side_modulus)
        assert listed == pytest.approx(own, rel=0.012), p.name  # AISC prints three figures
        t = p.design_wall
        j, modulus = 2 * ix, 4 * ix / p.depth
        if shape == "box":  # EN 10219-2, annex B
            radius = p.outer_radius - t / 2
            round_trip = 2 * (p.width + p.depth - 2 * t) - 2 * radius * (4 - math.pi)
            inside = (p.width - t) * (p.depth - t) - radius**2 * (4 - math.pi)
            flow = 2 * inside * t / round_trip
            j = t**3 * round_trip / 3 + 2 * flow * inside
            # AISC's is Bredt's mean over the wall; the European one is for the outer face.
            modulus = 2 * inside * t if "HSS" in p.name else j / (t + flow / t)
        assert p.torsion_constant == pytest.approx(j, rel=0.055), p.name  # AISC omits t^3
        assert 0.97 < p.torsion_modulus / modulus < 1.01, p.name
        assert t / p.wall == pytest.approx(1 if "HS " in p.name else 0.93, abs=0.011), p.name
        assert p.mass == pytest.approx(7.85e-3 * area * p.wall / t, rel=0.035), p.name


def test_channels_and_tapered_beams_match_their_dimensions():
    assert len(of_shape("channel")) == 80
    for p in (p for p in of_shape("i", "channel") if p.slope or p.shape == "channel"):
        area, x, ix, iy = measured(stocked(p).outline())
        # The outline has no toe radii, and the standards differ on where a flange is measured.
        assert (p.area, p.second_moment) == pytest.approx((area, ix), rel=0.04), p.name
        assert p.side_second_moment == pytest.approx(iy, rel=0.09), p.name
        if p.shape == "channel":
            assert p.centroid == pytest.approx(x + p.width / 2, rel=0.06), p.name
            assert p.modulus == pytest.approx(2 * p.second_moment / p.depth, rel=0.01), p.name
            to_tip = p.side_second_moment / (p.width - p.centroid)
            assert p.side_modulus == pytest.approx(to_tip, rel=0.015), p.name


def test_open_sections_weigh_what_their_area_does():
    for p in of_shape("i", "channel"):
        slack = 0.06 if p.name == "C3x3.5" else 0.025  # as AISC lists it
        assert p.mass == pytest.approx(7.85e-3 * p.area, rel=slack), p.name
