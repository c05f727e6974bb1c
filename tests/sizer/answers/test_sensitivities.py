"""Each sensitivity names all that moved for it."""

import pytest

import sizer

LINE = {
    "part": "shaft_line",
    "allowable": {"stress": "100 MPa"},
    "length": "1 m",
    "bearings": [{"at": "0 m"}, {"at": "1 m"}],
}


def elements(kind, key, *loads):
    return [{"kind": kind, "at": f"{n / 5} m", key: load} for n, load in enumerate(loads, 1)]


# The area goes as torque^(2/3), and in step with an axial load.
@pytest.mark.parametrize(
    ("loaded", "expected"),
    [
        (
            elements("coupling", "power", "5 kW", "-5 kW"),
            {"elements[1].power and elements[2].power": 2 / 3},
        ),
        (
            elements("coupling", "torque", "50 N*m", "-20 N*m", "-30 N*m"),
            {"elements[1].torque and elements[2].torque and elements[3].torque": 2 / 3},
        ),
        (
            elements("force", "axial", "-5 kN", "5 kN"),
            {"elements[1].axial and elements[2].axial": 1},
        ),
    ],
)
def test_loads_that_must_balance_have_one_sensitivity(loaded, expected):
    found = sizer.solve(LINE | {"elements": loaded, "loads": {"speed": "900 rpm"}}).sensitivities
    assert {k: v for k, v in found.items() if "elements" in k} == pytest.approx(expected, abs=1e-3)


def test_loads_that_a_bearing_holds_each_have_their_share():
    held = [{"at": "0 m"}, {"at": "1 m", "holds_torque": True}]
    loaded = elements("coupling", "torque", "30 N*m", "10 N*m")
    found = sizer.solve(LINE | {"bearings": held, "elements": loaded}).sensitivities
    shares = [found[f"elements[{number}].torque"] for number in (1, 2)]
    assert shares == pytest.approx([2 / 3 * 0.75, 2 / 3 * 0.25], abs=1e-3)
