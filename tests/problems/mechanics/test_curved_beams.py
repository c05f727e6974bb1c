"""Curved beams with thin walls, against finite elements and published factors."""

import pytest

import sizer
from problems.mechanics.curved_beams import flange_factors
from tests.problems.mechanics.curved_elements import CurvedSection, von_mises, wall_stresses
from tests.reference.designs import as_spec


def flanged(shape, width, web, flange):
    return {"shape": shape, "width": width, "depth": 100, "web": web, "flange": flange}


def tube(wall):
    return {"shape": "tube", "diameter": 100, "wall": wall}


def stresses(size, inner_radius):
    """Sizer's von Mises stress for each check, per N mm of moment."""
    design = {"part": "curved_beam", "size": size, "inner_radius": inner_radius}
    design |= {"loads": {"moment": 1e6}, "allowable": {"stress": 1}}
    return {check.name: check.utilization / 1e6 for check in sizer.check(as_spec(design)).checks}


def test_the_elements_give_the_exact_stress_in_a_narrow_rectangle():
    # Timoshenko and Goodier, Theory of Elasticity, ch. 4: 7.755 M / a^2 for radii a and 2a.
    section = CurvedSection({"shape": "rectangle", "width": 2, "depth": 50}, 50, cells=300)
    hoop = section.through((0, 0), (0.2, 0))[0, 2]
    assert hoop == pytest.approx(7.755 / (2 * 50**2), rel=0.002)


# Bleich's table, in Boresi and Schmidt, Advanced Mechanics of Materials, ch. 9.
@pytest.mark.parametrize(
    ("slenderness", "share", "bending"),
    [(0.2, 0.977, 0.580), (0.5, 0.878, 1.238), (1.0, 0.693, 1.677), (2.0, 0.495, 1.707)],
)
def test_flange_factors_match_bleichs_table(slenderness, share, bending):
    # Sizer joins points of the curves with chords.
    assert flange_factors(slenderness) == pytest.approx((share, bending), rel=0.012)


@pytest.mark.parametrize(
    ("size", "inner_radius", "least", "most"),
    [
        # The stress across the flange is near the hoop stress, so that neither alone is enough.
        (flanged("i", 60, 6, 10), 150, 1, 1.2),
        (flanged("i", 40, 8, 4), 150, 1, 1.2),
        (flanged("i", 100, 5, 5), 3000, 1, 1.1),
        (flanged("i", 60, 3, 12), 30, 1, 1.6),
        (flanged("tee", 40, 8, 4), 150, 1, 1.2),
        # Winkler's theory is itself a little low at the tip of a stem.
        (flanged("tee", 100, 5, 14), 80, 0.93, 1),
        (flanged("box", 100, 5, 5), 150, 1, 1.8),
        (flanged("box", 100, 5, 5), 3000, 1, 1.2),
        (flanged("channel", 100, 5, 5), 150, 1, 2.5),
        # These two fail if the web is taken as rigid, or its bending apart from the hoop stress.
        (flanged("channel", 17, 2.7, 4.2), 260, 1, 1.5),
        (flanged("channel", 17, 1.7, 3.4), 900, 1, 1.5),
        (tube(2.5), 150, 1, 1.25),
        (tube(2.5), 3000, 1, 1.1),
        (tube(7), 765, 1, 1.15),
        ({"shape": "hollow_ellipse", "width": 100, "depth": 50, "wall": 4}, 150, 1, 1.3),
    ],
    ids=lambda value: "-".join(map(str, value.values())) if isinstance(value, dict) else None,
)
def test_the_greatest_stress_against_finite_elements(size, inner_radius, least, most):
    found = von_mises(wall_stresses(size, inner_radius)).max()
    assert least < max(stresses(size, inner_radius).values()) / found < most


@pytest.mark.parametrize("shape", ["i", "tee"])
@pytest.mark.parametrize("inner_radius", [30, 150])
def test_the_web_is_no_more_stressed_than_the_radial_check_says(shape, inner_radius):
    size = flanged(shape, 60, 3, 12)
    section = CurvedSection(size, inner_radius)
    found = max(von_mises(section.through((x, -1.5), (x, 1.5))).max() for x in (15, 20, 30, 50))
    # The flange sheds load as it curls, and so pulls less on the web than Winkler's theory has it.
    assert 1 < stresses(size, inner_radius)["radial"] / found < 1.6
