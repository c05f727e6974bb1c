"""A user's catalog or table is read as it was meant, or the result says how it was not."""

import subprocess
import sys

import pytest

import sizer
from problems.parts import NAMES as PARTS
from sizer.catalogs.families import family_in
from sizer.catalogs.inference import interpreted
from sizer.catalogs.loading import BUNDLED, load_catalog
from tests.quick_examples import quick_example
from tests.sizer.catalogs.test_catalog import first, own

BAR = {"part": "bar", "safety_factor": 2, "loads": {"moment": "200 N*m"}}
FATIGUE = BAR | {"part": "shaft", "fatigue": {"surface": 1, "size": 1, "reliability": 0.5}}


def bands(tmp_path, text):
    return next(iter(own(tmp_path, text).grades.values())).bands


def diameter_at(stress):
    """Of a round bar under 200 N m, at a safety factor of 2."""
    return pytest.approx((32 * 200e3 * 2 / (3.141593 * stress)) ** (1 / 3), rel=1e-4)


@pytest.mark.parametrize(
    ("header", "cell", "key", "value"),
    [
        ("Se (MPa)", "200", "endurance", 200),
        ("Se' [ksi]", "10", "endurance", 68.9476),
        ("Fatigue strength, MPa", "200", "endurance", 200),
        ("Endurance limit Se (MPa)", "200", "endurance", 200),
        ("Su_MPa", "600", "ultimate", 600),
        ("σu (N/mm²)", "600", "ultimate", 600),
        ("Tensile strength, Rm (MPa)", "600", "ultimate", 600),
        ("Min. 0.2% proof stress (MPa)", "300", "yield", 300),
        ("Yield strength Rp0.2 [MPa]", "300", "yield", 300),
        ("YS", "300 MPa", "yield", 300),
        ("UCS (MPa)", "750", "compressive", 750),
        ("Tensile modulus (GPa)", "70", "E", 70_000),
        ("Mass density (g/cm^3)", "2.7", "density", 2.7e-6),
        ("Brinell number", "200 HB", "hardness", 200),
    ],
)
def test_usual_headers(tmp_path, header, cell, key, value):
    (band,) = bands(tmp_path, f"name;price;{header}\na;1;{cell}")
    assert band.properties[key] == pytest.approx(value, rel=1e-5)
    assert band.cautions == ()


@pytest.mark.parametrize("header", ["up to [mm]", "Size limit (mm)", "dmax_mm", "Max. dia. (mm)"])
@pytest.mark.parametrize("cells", [("16", "40"), ("≤ 16", "> 16 ≤ 40"), ("up to 16", "16-40")])
def test_size_limits(tmp_path, header, cells):
    found = bands(tmp_path, f"name,Sy [MPa],{header}\na,500,{cells[1]}\na,900,{cells[0]}")
    assert [(b.band, b.properties["yield"]) for b in found] == [((0, 16), 900), ((16, 40), 500)]


@pytest.mark.parametrize(
    ("headers", "cells", "warning"),
    [
        ("Supplier,Bin", "x,4", "not read: `Supplier`, `Bin`."),
        ("HV", "200", "`HV` (hardness must be Brinell)"),
        ("Hardness HRC", "30", "`Hardness HRC` (hardness must be Brinell)"),
        ("Se (%)", "0.2", "not read: `Se (%)`"),
        ("Su (MPa)", "700", "`Su (MPa)` (`Sut (MPa)` is used)"),
        ("Se (MPa),Se (MPa)", "n/a,210", "not read: `Se (MPa) column 5`"),
        ("Se (MPa)", "ask", "`Se (MPa)` in row 2 is not read"),
        ("Se (MPa)", "900", "above the ultimate"),
        ("Se", "200", "no unit"),
        ("up to [mm]", "any", "`up to [mm]` in row 2 is not read"),
        ("over [mm]", "40", "over 40 mm are used below"),
        ("Type", "round bar", "`Type` in row 2 is not read"),
    ],
)
def test_what_is_not_read_is_named_and_changes_nothing(tmp_path, headers, cells, warning):
    (band,) = bands(tmp_path, f"name,Sy (MPa),Sut (MPa),{headers}\na,380,600,{cells}")
    assert band.properties == {"yield": 380, "ultimate": 600}
    assert warning in " ".join(band.cautions)


def test_a_header_marked_to_be_ignored_is_not_warned_of(tmp_path):
    assert bands(tmp_path, "name,Sy (MPa),# Se (MPa)\na,380,200")[0].cautions == ()


def test_limits_under_a_loose_header_do_not_upset_the_others(tmp_path):
    found = bands(tmp_path, "name,Sy_MPa,max_size_mm,flat up to [mm]\na,9,16,8\na,5,40,8")
    assert [band.flat_band for band in found] == [(0, 16), (16, 40)]
    assert "`flat up to [mm]` in row 2 is not read" in found[0].cautions[0]


def test_a_band_whose_limit_is_unread_is_not_taken_for_the_thickest(tmp_path):
    with pytest.raises(sizer.SpecError, match=r"row 2, column `up to \[mm\]`.*as a number"):
        own(tmp_path, "name,Sy_MPa,up to [mm]\na,900,ca. 16\na,500,100")


STOCK = (
    "name,Sy_MPa,Sut_MPa,E_GPa,poisson,density_kg_m3,HB,Supplier\na,650,900,207,0.3,7850,270,x\n"
)


@pytest.mark.parametrize("part", PARTS)
def test_unread_columns_reach_every_part(tmp_path, part):
    own(tmp_path, STOCK)
    spec = {key: v for key, v in quick_example(part).items() if not key.endswith("material")}
    spec |= {"material": "a", "catalog": str(tmp_path / "own.csv")}
    assert "`Supplier`" in " ".join(sizer.solve(spec).warnings)


def test_unread_columns_reach_every_command(tmp_path):
    own(tmp_path, STOCK)
    spec = BAR | {"material": {"name": "a", "price": 1}, "catalog": str(tmp_path / "own.csv")}
    answers = [
        sizer.check(spec | {"size": {"diameter": "1 mm"}}).warnings,
        sizer.trade(spec, over=["theory"]).to_dict()["rows"][0]["warnings"],
        sizer.batch(spec, {"loads.moment [N*m]": [100, 200]}).warnings,
    ]
    assert ["`Supplier`" in " ".join(warnings) for warnings in answers] == [True] * 3


@pytest.mark.parametrize("options", [["--json"], [], ["--units", "us"]], ids=str)
@pytest.mark.parametrize("catalog", ["default", "own.csv"])
def test_a_listing_reads_back(tmp_path, catalog, options):
    own(
        tmp_path,
        "name,type,up to [mm],Su [MPa],Se [MPa],brittle\nGG25,,,250,,\n"
        '"Bar, hard",,16,1900,500,true\nLight,aluminium,,300,,\n',
    )
    command = [sys.executable, "-m", "sizer", "materials", "--catalog", catalog, *options]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    (tmp_path / "listed.txt").write_bytes(printed)
    before, after = (load_catalog(name, tmp_path).grades for name in (catalog, "listed.txt"))
    assert list(after) == list(before)
    left_out = () if "--json" in options else ("G", "poisson", "toughness")
    for key, grade in before.items():
        for old, new in zip(grade.bands, after[key].bands, strict=True):
            figures = {k: v for k, v in old.properties.items() if k not in left_out}
            assert new.properties == pytest.approx(figures, rel=1e-3)  # four digits are printed
            assert new.band + new.flat_band == pytest.approx(old.band + old.flat_band, rel=1e-3)
            assert (new.group, new.brittle) == (old.group, old.brittle)
            assert "not read" not in " ".join(new.cautions)


NAMES = {
    "grey iron": "Grey cast iron class 30;GRAY IRON;Cast iron, grey;EN-GJL-250;GG25;FC250;FG 260",
    "ductile iron": "Ductile cast iron;SG iron;EN-GJS-500-7;GGG-40;65-45-12;QT450-10",
    "malleable iron": "Whiteheart malleable iron;EN-GJMB-350-10",
    "cast iron": "Cast iron;cast_iron;EN-GJV-400",
    "cast steel": "Cast steel;Cast carbon steel;Steel casting;GS-52;G20Mn5;A216 WCB",
    "aluminium": "6061-T6;6061T6;7075 T651;5083-H111;1050-H14;EN AW-6082;AA2024;2024-T3;2024;6063"
    ";A356-T6;AlSi10Mg;AlMgSi1;Aluminum plate;Al 7075;Alloy 6061",
    "titanium": "Ti-6Al-4V;Ti6Al4V;Ti Grade 2;Titanium",
    "bronze": "Aluminium bronze;SAE 660 bronze;CuSn8;CuAl10Ni5Fe4",
    "brass": "Brass, free machining;CuZn39Pb3;Nickel-plated brass",
    "plastic": "Nylon 66;PA6-GF30;POM-C;Glass-filled PEEK;Bronze-filled PTFE",
    "wood": "Douglas fir;White oak",
    "ceramic": "Alumina",
}
STEELS = (
    "AISI 4140;1045;6150 steel;6150;5160;5160H;1050;1060 HR;2205;1.2344 H13;2344 H13;4140 HT 300"
    ";4140 QT425;17-4PH H1150;316Ti;AL-6XN;34CrAlNi7;Nickel steel;Aluminium-killed 1008;C45;C1045"
    ";Zinc plated bar;Lead screw stock;2024 order;ABS AH36;A514 T1;Ductile steel;Wrought iron"
    ";Continuously cast steel;Copper-bearing steel;Bar A;ASTM A36;G41400;Plate"
)


@pytest.mark.parametrize("family", NAMES)
def test_names_that_say_their_family(family):
    names = NAMES[family].split(";")
    assert {name: family_in(name) for name in names} == dict.fromkeys(names, family)


def test_no_steel_is_taken_for_anything_else():
    assert [name for name in STEELS.split(";") if family_in(name) not in ("", "steel")] == []
    assert first({"name": "6061", "yield": "300 MPa", "E": "207 GPa"}).group is None


@pytest.mark.parametrize("catalog", BUNDLED)
def test_no_bundled_name_or_hardness_contradicts_its_row(catalog):
    for grade in load_catalog(catalog).grades.values():
        for band in grade.bands:
            assert interpreted(band).cautions == band.cautions


@pytest.mark.parametrize(
    ("name", "share", "said"),
    [
        ("Shop bar", 0.5, ""),
        ("GS-52", 0.4, "as cast steel"),
        ("EN-GJS-500-7", 0.35, "as ductile iron"),
        ("6063-T5", 0.3, "as aluminium"),
        ("Nylon", 0.2, "only a guess"),
    ],
)
def test_a_table_is_read_by_its_name(name, share, said):
    material = {"name": name, "ultimate": "300 MPa", "yield": "250 MPa"}
    result = sizer.solve(FATIGUE | {"material": material})
    assert result.size["diameter"] == diameter_at(share * 300)
    assert said in " ".join(result.warnings)


@pytest.mark.parametrize("more", [{}, {"family": "cast iron"}, {"family": "GJL"}], ids=str)
def test_grey_iron_with_only_a_yield_is_sized_as_brittle(more):
    material = {"name": "Grey iron", "yield": "200 MPa"} | more
    result = sizer.solve(BAR | {"material": material, "notch": {"kt": 2}})
    assert result.size["diameter"] == diameter_at(200 / 2)
    assert "as grey iron, which is brittle" in " ".join(result.warnings)


def test_what_the_user_states_outranks_the_name(tmp_path):
    iron = {"name": "Grey iron", "yield": "200 MPa"}
    assert not first(iron | {"brittle": False}).brittle
    steel = first(iron | {"family": "steel"})
    assert (steel.group, steel.brittle) == ("steel", False)
    assert "its name says grey iron" in steel.cautions[0]
    assert first({"name": "Nylon", "family": "plastic", "yield": "50 MPa"}).cautions == ()
    own(tmp_path, "name,Su_MPa\nGG25,250")
    material = {"name": "GG25", "compressive": "840 MPa"}
    result = sizer.solve(BAR | {"material": material, "catalog": str(tmp_path / "own.csv")})
    assert "stands in" not in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("material", "warning"),
    [
        ({"name": "S235", "hardness": 300}, "too high"),
        ({"ultimate": "1000 MPa", "hardness": 32}, "not Rockwell"),
        ({"yield": "900 MPa", "hardness": 32}, "not Rockwell"),
        ({"name": "6063-T5", "ultimate": "190 MPa", "hardness": 200}, "too high"),
        ({"name": "42CrMo4 +QT", "hardness": 300}, None),
        ({"name": "AISI 316", "hardness": 217}, None),  # ASTM A240's greatest hardness
        ({"name": "Grey iron", "ultimate": "214 MPa", "hardness": 201}, None),  # Shigley, A-24
    ],
)
def test_hardness_against_strength(material, warning):
    said = [caution for caution in first(material).cautions if "Its hardness" in caution]
    assert [warning in caution for caution in said] == ([True] if warning else [])


def test_a_hardness_put_right_in_the_spec_is_not_warned_of(tmp_path):
    assert "too low" in bands(tmp_path, "name,Sy_MPa,Su_MPa,HB\na,800,1000,32")[0].cautions[0]
    spec = BAR | {"material": {"name": "a", "hardness": 300}, "catalog": str(tmp_path / "own.csv")}
    assert "hardness" not in " ".join(sizer.solve(spec).warnings)
