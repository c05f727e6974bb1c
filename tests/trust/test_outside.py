"""The properties that judge from outside find the faults that they are for."""

from types import SimpleNamespace

import pytest

from tests.trust.outside import fits, in_proportion, jumps
from tests.trust.quantities import Quantity


def answered(part, spec, **size):
    """A trial whose answer is `size`, called ok with no warning."""
    result = SimpleNamespace(ok=True, size=size, warnings=[])
    return SimpleNamespace(part=part, spec=spec, result=result)


def mm(value):
    return Quantity(value, "length")


FREE_I = {"size": {"shape": "i"}}
KEYED = {"size": {"shape": "tube"}, "notch": {"kind": "keyseat"}}
GEARED = {"elements": [{"kind": "gear", "at": mm(300), "pitch_diameter": mm(54)}]}
HUB = {"shaft_diameter": mm(50), "hub_length": mm(60)}
DRILLED = {"size": {"shape": "round"}, "notch": {"kind": "hole", "hole": mm(20)}}


@pytest.mark.parametrize(
    ("holds", "part", "spec", "sound", "unsound"),
    [
        (
            in_proportion,
            "beam",
            FREE_I,
            {"width": 99, "depth": 300, "web": 5, "flange": 9},
            "flange",
        ),
        (in_proportion, "gear", {}, {"module": 2, "teeth": 18, "face_width": 30}, "face_width"),
        (fits, "shaft", KEYED, {"diameter": 60, "bore": 18}, "bore"),
        (fits, "shaft_line", GEARED, {"diameter": 25}, "diameter"),
        (fits, "key", HUB, {"width": 14, "height": 9, "length": 50}, "length"),
    ],
)
def test_a_size_three_times_too_large_is_found(holds, part, spec, sound, unsound):
    assert holds(answered(part, spec, **sound))
    with pytest.raises(AssertionError):
        holds(answered(part, spec, **sound | {unsound: 3 * sound[unsound]}))


def test_a_hole_wider_than_its_bar_is_found():
    assert fits(answered("bar", DRILLED, diameter=30))
    with pytest.raises(AssertionError, match="hole"):
        fits(answered("bar", DRILLED, diameter=19))


@pytest.mark.parametrize("step", [1.01, 0.99, 3])
@pytest.mark.parametrize("edge", [41.3, 119.7, 287.0])
def test_a_jump_is_found_on_a_steep_curve(edge, step):
    ((low, high),) = jumps(lambda x: x**-3 * (step if x > edge else 1), 35, 300)
    assert low <= edge < high


def test_a_kink_or_an_impossible_size_is_no_jump():
    assert not list(
        jumps(lambda x: max((x / 90) ** -3, (x / 70) ** 8) if x > 50 else None, 35, 300)
    )
