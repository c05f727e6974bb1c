import pytest

from solvers.nearest_miss import least, nearest
from solvers.problem import Selection
from tests.solvers.known import (
    free,
    materials,
    rod,
    tube,
)


def test_nearest_is_the_least_overloaded_possible_design():
    small = free("diameter", high=20.0)
    design = nearest(materials(weak=[rod(small)], strong=[rod(small, strength=2.0, band=(0, 15))]))
    assert (design.choice, design.point) == ({"material": "weak"}, {"diameter": 20.0})
    assert design.evaluation.constraints[0].utilization == pytest.approx(27 / 8)
    assert nearest(Selection.of(rod(small, band=(30, 40)))) is None


def test_nearest_gives_up_a_proportion_before_geometry():
    design = nearest(Selection.of(tube(free("diameter", high=100.0), free("bore", low=95.0))))
    assert design.point == pytest.approx({"diameter": 100.0, "bore": 95.0})


@pytest.mark.parametrize("kind", [{}, {"step": 0.5}])
def test_least_says_how_far_a_dropped_limit_must_give(kind):
    def ratio(point, evaluation):
        return evaluation.constraints[0].utilization

    problem = tube(free("diameter", high=40.0, **kind), free("bore", low=20.0, **kind))
    design = least([problem], ratio, without=["strength"])
    assert design.problem is problem
    assert ratio(design.point, design.evaluation) == pytest.approx(1e5 * 40 / (40**4 - 20**4))
    assert least([problem], ratio) is None
