"""The catalog of rolled profiles against their own dimensions."""

import math

import pytest

from problems.mechanics.sections import SHAPES
from problems.stock.profiles import profiles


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
