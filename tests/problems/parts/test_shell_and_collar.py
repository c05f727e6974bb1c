"""What an optimizer would do to a shell or a collar that nothing guarded."""

import pytest

import sizer

STEEL = {"material": {"yield": "260 MPa", "ultimate": "410 MPa"}, "safety_factor": 2}
SHELL = STEEL | {"part": "shell", "size": {"bore": "800 mm"}, "loads": {"pressure": "1 kPa"}}
COLLAR = {"part": "collar", "shaft_diameter": "60 mm", "loads": {"axial": "50 kN"}}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"loads": {"pressure": "-0.1 MPa"}}, "loads.pressure"),
        ({"loads": {"pressure": {"min": "-0.1 MPa", "max": "1 MPa"}}}, "loads.pressure"),
        ({"size": {}}, "size.bore"),
        ({"size": {"bore": "50 * wall"}}, "size.bore"),
        ({"form": "sphere", "length": "1 m"}, "length"),
    ],
)
def test_a_shell_that_cannot_be_sized_soundly_is_refused(change, field):
    with pytest.raises(sizer.SpecError) as caught:
        sizer.solve(SHELL | change)
    assert caught.value.errors[0].field == field


@pytest.mark.parametrize(("bore", "wall"), [("800 mm", 0.8), ("50 mm", 0.5)])
def test_a_lightly_loaded_wall_is_not_foil(bore, wall):
    result = sizer.solve(SHELL | {"size": {"bore": bore}})
    assert result.size["wall"] == pytest.approx(wall)
    assert "no pressure-vessel code" in result.warnings[0]


def test_no_wall_holds_more_than_half_the_strength_by_tresca():
    assert not sizer.solve(SHELL | {"theory": "tresca", "loads": {"pressure": "66 MPa"}}).ok


def test_a_collar_is_neither_a_fin_nor_a_burr():
    fin = sizer.solve(COLLAR | {"allowable": {"bearing": "2 MPa", "shear": "80 MPa"}})
    assert (fin.size["diameter"] - 60) / 2 / fin.size["thickness"] == pytest.approx(3)
    assert any("Bending at the root is not checked" in text for text in fin.warnings)
    burr = sizer.solve(COLLAR | STEEL | {"loads": {"axial": "1 kN"}})
    assert burr.size["diameter"] == pytest.approx(62.4)


def test_a_wide_collar_of_a_known_strength_is_sized_by_bending():
    result = sizer.solve(COLLAR | STEEL | {"allowable": {"bearing": "5 MPa"}})
    assert result.details["root_bending"] == pytest.approx(130)
