"""Bad rows and conditions, in tables shaped as published ones are."""

import pytest

import sizer
from tests.sizer.catalogs.test_catalog import own

BAR = {"part": "bar", "safety_factor": 2, "loads": {"moment": "200 N*m"}}
ROWS = """
X,1,Steel A,rolled,500,300,30,140,205000,79000,0.3,7850,,,
X,2,Steel A,annealed,450,250,35,120,205000,79000,0.3,7850,,,
Y,3,Steel A,annealed,450,250,35,120,205000,79000,0.3,7850,,,
X,4,Steel B,,600,900,9,,205000,79000,0.3,7850,,,
X,5,Steel C,,990,800 max,9,,205000,79000,0.3,7850,,,
"""
BARE = "Std,ID,Material,Heat treatment,Su,Sy,A5,Bhn,E,G,mu,Ro,pH,Desc,HV"
UNITS = (
    "Std,ID,Material,Heat treatment,Su [MPa],Sy [MPa],A5,Bhn,E [MPa],G [MPa],mu,Ro [kg/m3],"
    "pH,Desc,HV"
)


def solved(tmp_path, material):
    return sizer.solve(BAR | {"catalog": str(tmp_path / "own.csv"), "material": material})


def test_a_missing_unit_is_said_once_for_each_column(tmp_path):
    with pytest.raises(sizer.SpecError) as refusal:
        own(tmp_path, BARE + ROWS)
    columns = sorted(error.field.split("`")[1] for error in refusal.value.errors)
    assert columns == ["E", "G", "Ro", "Su", "Sy"]


def test_a_pattern_passes_over_bad_rows_and_a_name_does_not(tmp_path):
    assert own(tmp_path, UNITS + ROWS).usable("*") == ["steelarolled", "steelaannealed"]
    result = solved(tmp_path, "*")
    assert result.size["diameter"] == pytest.approx((32 * 400e3 / 3.141593 / 300) ** (1 / 3))
    assert {w[:7] for w in result.warnings if "is passed over" in w} == {"Steel B", "Steel C"}
    assert "is passed over" not in str(solved(tmp_path, "Steel A *").warnings)
    for named in ("Steel C", "Steel C*", {"name": "Steel C", "yield": "100 MPa"}):
        with pytest.raises(sizer.SpecError, match="row 6, column `Sy"):
            solved(tmp_path, named)
    with pytest.raises(sizer.SpecError, match="Steel A rolled, Steel A annealed"):
        solved(tmp_path, "Steel A")
    assert "above the ultimate" in str(solved(tmp_path, "Steel B").warnings)
    with pytest.warns(UserWarning, match="Steel B is passed over"):
        sizer.materials("*", tmp_path / "own.csv")


@pytest.mark.parametrize(
    "band", ["a,100,x,", "a,x,300,", ",100,300,", "a,16,300,", "a,100,300,5,1", "a,100,,"]
)
def test_a_grade_does_not_outlive_one_of_its_bands(tmp_path, band):
    text = f"name,max_size_mm,Sy_MPa,price\nb,,200,\na,16,900,\n{band}\n"
    assert list(own(tmp_path, text).grades) == ["b"]


def test_each_condition_has_its_own_bands(tmp_path):
    text = "name,condition,max_size_mm,Sy_MPa\na,QT,16,700\na,N,16,400\na,QT,40,600\na,N,40,350"
    bands = own(tmp_path, text).grades["an"].bands
    assert [(band.band[1], band.properties["yield"]) for band in bands] == [(16, 400), (40, 350)]


def test_conditions_that_are_one_run_of_bands_keep_their_name(tmp_path):
    text = "name,condition,max_size_mm,Sy_MPa\na,drawn,16,500\na,rolled,100,300"
    assert "`rolled`" in own(tmp_path, text).grades["a"].bands[1].cautions[0]
