import pytest

from solvers.alternatives import Alternative
from solvers.numerical import triage
from solvers.numerical.interface import Search
from solvers.problem import Options
from solvers.strategy import method_for, solve
from tests.solvers.known import (
    free_tube_area,
    materials,
    tube,
)


def test_many_alternatives_with_continuous_dimensions():
    loads = {f"m{i}": 1e5 * (1 + (7 * i + 3) % 12 / 100) for i in range(12)}
    solution = solve(materials(**{name: [tube(load=load)] for name, load in loads.items()}))
    expected = [free_tube_area(load) for load in sorted(loads.values())]
    assert [d.objective for d in solution.designs[:6]] == pytest.approx(expected[:6], rel=1e-6)


def test_an_alternative_far_behind_the_runners_up_gets_only_an_estimate():
    loads = [1e5 * 2**i for i in range(12, 0, -1)]
    alternatives = [Alternative({"load": str(load)}, tube(load=load)) for load in loads]
    triage.run(Search(alternatives, method_for, Options()))
    assert [bool(a.design) for a in alternatives] == [False] * 6 + [True] * 6
    assert not any(a.settled(alternatives[-1].objective) for a in alternatives)
