"""Materials under the names that people type."""

import re

import pytest

import sizer
from sizer.catalogs.bundled_tables import table, uses
from sizer.catalogs.loading import load_catalog

SHAFT = {"part": "shaft", "safety_factor": 2, "length": "1 m", "loads": {"torque": "100 N*m"}}


def solve(material):
    return sizer.solve(SHAFT | {"material": material})


@pytest.mark.parametrize(
    ("typed", "name", "warns"),
    [
        ("1045 CD", "AISI 1045 CD", ""),
        ("SAE 1045 hot rolled", "AISI 1045 HR", ""),
        ("S355J2", "S355", ""),
        ("304 stainless", "AISI 304", ""),
        ("316L SS", "AISI 316L", ""),
        ("6061-T651", "6061-T6", ""),
        ("EN AW-6082 T6", "6082-T6", ""),
        ("Ti64", "Ti-6Al-4V", ""),
        ("A572-50", "ASTM A572 Grade 50", ""),
        ("817M40T", "EN24T", ""),
        ("EN8 bright", "EN8 CD", ""),
        ("4140", "AISI 4140 QT650", "AISI 4140 prehardened"),
        ("EN8", "EN8 N", "EN8 CD"),
        ("C45", "C45 +N", "C45 +QT"),
        ("17-4 PH", "17-4PH H1150", "17-4PH H900"),
        ("A500 Grade C", "ASTM A500 C round", "ASTM A500 C shaped"),
        ("1.7225", "42CrMo4 +QT", "Order it so"),
        ("1060", "AISI 1060 HR", "also the name of an aluminium"),
    ],
)
def test_a_name_is_read_and_the_result_says_how(typed, name, warns):
    result = solve(typed)
    assert (result.material, result.size) == (name, solve(name).size)
    assert f"`{typed}` is read as {name}" in " ".join([*result.assumptions, *result.warnings])
    warned = " ".join(warning for warning in result.warnings if f"`{typed}`" in warning)
    assert warns in warned if warns else not warned


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("AISI 4140 annealed", "another condition.*AISI 4140 QT650"),
        ("6061-O", "another condition.*6061-T6"),
        ("C35 +N", r"another condition.*C35E \+N"),
        ("GG25", "near.*ASTM A48 class 35"),
        ("G41400", "unconfirmed.*AISI 4140"),
        ("C40", "near.*40C8"),
        ("1050 aluminium", "not in the default catalog"),
        ("10450", "not in the default catalog"),
        ("mild steel", r"family.*\[require\]"),
        ("Aluminum", r"family.*\[require\]"),
    ],
)
def test_what_may_be_another_material_is_refused(typed, said):
    with pytest.raises(sizer.SpecError, match=said):
        solve(typed)


def test_no_near_or_recalled_alias_stands_for_its_grade():
    catalog, rows = load_catalog(), table("material_aliases")
    sure = {(r["material"], r["alias"]) for r in rows if r["relation"] == "same" and r["source"]}
    for row in rows:
        pair = row["material"], row["alias"]
        assert row["material"] in uses()
        assert pair in sure or row["material"] not in catalog.reading(row["alias"]).means, pair


def test_each_name_reads_as_itself():
    catalog = load_catalog()
    assert [catalog.reading(name).means for name in uses()] == [(name,) for name in uses()]


@pytest.mark.parametrize("label", ["4140", "S355J2H", "St52"])
def test_a_name_beside_ones_own_strength_is_a_label(label):
    result = solve({"name": label, "yield": "400 MPa"})
    assert (result.material, result.mass) == (label, None)
    assert result.size == solve({"yield": "400 MPa"}).size


def test_a_price_can_go_beside_another_name():
    result = solve({"name": "S355JR", "price": 2})
    assert (result.material, result.cost) == ("S355", pytest.approx(2 * result.mass))


def test_the_listing_finds_other_names_and_marks_near_ones():
    assert {row["name"] for row in sizer.materials("1.7225")} == {"42CrMo4 +QT"}
    (row,) = sizer.materials("GG25")
    assert re.match("Not `GG25`", row["note"])
