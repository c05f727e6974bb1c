"""The scan, on functions whose crossings are known."""

import math

import pytest

from sizer.capacities.scan import Scan, Verdict


def passing(utilization, start, whole=False, takes=lambda x: True):
    def judge(x):
        if not takes(x):
            return Verdict(False, refusal="out of range")
        return Verdict(utilization(x) <= 1, utilization(x))

    scan = Scan(judge, whole)
    scan.run(start, 1.0)
    return [end.value for stretch in scan.stretches() for end in stretch if end.is_crossing]


@pytest.mark.parametrize("start", [-50.0, 0.0, 1e-9, 1.0, 3e4])
def test_both_signs_are_found_from_any_start(start):
    assert passing(lambda x: abs(x - 2) / 5, start) == pytest.approx([-3, 7])


def test_a_window_narrower_than_a_step_is_found_at_the_foot_of_its_dip():
    assert passing(lambda x: 0.999 + abs(x - 13) / 13, 1.0) == pytest.approx([12.987, 13.013])


def test_a_narrow_failure_is_found_at_the_tip_of_its_peak():
    def resonance(x):
        return 1.01 / (1 + ((x - 13) / 0.5) ** 2)

    assert passing(resonance, 1.0) == pytest.approx([12.95, 13.05])


def test_a_crossing_beside_the_edge_of_what_is_accepted():
    assert passing(lambda x: x / 9.99, 1.0, takes=lambda x: 0 < x <= 10) == pytest.approx([9.99])


def test_a_count_is_only_ever_whole():
    def teeth(x):
        assert x == math.floor(x)
        return 1234.5 / x

    assert passing(teeth, 20.0, whole=True, takes=lambda x: x >= 12) == [1235]
