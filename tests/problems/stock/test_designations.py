"""Sections' names as people write them."""

import pytest

import sizer
from problems.inputs.faults import Fault
from problems.inputs.profile_names import candidates, find
from problems.stock.designations import designated, designation
from problems.stock.profiles import SIZES, profiles

WRITTEN = {
    "UB 178x102x19": ["178 x 102 x 19 UB", "178×102 UB 19", "UKB178x102x19", "178x102 UB"],
    "NPS 1-1/2 Sch 40": [
        *("1-1/2 in sch 40", '1 1/2" schedule 40 pipe', "1½ in Sch. 40", "sch 40 1.5 in"),
        *("Pipe1-1/2STD", "DN40 sch 40"),
    ],
    "NPS 1/2 Sch 80": ["1/2in sch80", "Pipe 1/2 XS"],
    "HSS2x2x1/8": ["HSS 2x2x1/8", "HSS 2 x 2 x .125", '2"x2"x1/8" HSS', "HSS51x51x3.2"],
    "HSS2-1/2x2-1/2x3/16": ["HSS 2.5x2.5x0.188", "HSS 2 1/2 x 2 1/2 x 3/16"],
    "HSS4.000x0.250": ["HSS 4x1/4", "HSS4x0.25"],
    "SHS 50x50x3": ["50x50x3 SHS", "SHS 50x3", "50*50*3 SHS", "50mmx50mmx3mm SHS", "RHS 50x50x3"],
    "CHS 60.3x4": ["60,3 x 4,0 CHS", "CHS Ø60.3×4.0 mm"],
    "W8x10": ["W200x15", "W 8 X 10"],
    "W12x26": ["W310x38.7", "W310x39"],
    "C6x8.2": ["C150x12.2"],
    "HEB 200": ["HE 200 B", "HE200B", "IPB 200"],
    "UPN 100": ["UNP 100"],
}


@pytest.mark.parametrize(
    ("typed", "name"), [(typed, name) for name in WRITTEN for typed in WRITTEN[name]]
)
def test_a_name_is_read(typed, name):
    assert find(typed).names == (name,)


def test_every_name_means_itself_alone():
    for name in profiles():
        assert find(name).names == (name,)
        assert designated(*designation(name)) == [name]


@pytest.mark.parametrize(
    "typed", ["IPE 210", "W200x17", "W8x11", "SHS 50x50x3.3", "12 in STD", "HSS 2x2x1/0", "?"]
)
def test_no_section_of_another_size_is_suggested(typed):
    with pytest.raises(Fault) as refusal:
        find(typed)
    assert not [name for name in profiles() if name in refusal.value.fix]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("RHS 50x100x3", "RHS 100x50x3"),
        ("50x50x3", "SHS 50x50x3"),
        ("2 in pipe", "NPS 2 Sch 80"),
        ("SHS 50x50", "SHS 50x50x4"),
        ("IEP 200", "IPE 200"),
    ],
)
def test_a_doubtful_name_is_only_offered(typed, offered):
    with pytest.raises(Fault, match=offered):
        find(typed)


@pytest.mark.parametrize(
    ("pattern", "shapes", "expected"),
    [
        ("H*", SIZES, {"HEA", "HEB", "HEM"}),
        ("S*", SIZES, {"S"}),
        ("C*", SIZES, {"C"}),
        ("W*", SIZES, {"W"}),
        ("*", SIZES, {"IPE", "HEA", "HEB", "HEM", "W", "UB", "UC", "IPN", "S"}),
        ("*", ["channel"], {"UPN", "UPE", "PFC", "C"}),
        ("*", ["tube"], {"CHS", "HSS round", "pipe"}),
        ("HSS*", ["box"], {"HSS square", "HSS rectangular"}),
    ],
)
def test_a_pattern_keeps_to_its_kind(pattern, shapes, expected):
    names = candidates((pattern,), tuple(shapes)).names
    assert {profiles()[name].family for name in names} == expected


def test_sections_are_listed():
    assert len(sizer.sections()) == 355 + 226 + 80 + 1456
    assert len(sizer.sections("UPE")) == 14
    [row] = sizer.sections("HSS 2x2x1/8")
    assert (row["wall"], row["Zx"]) == pytest.approx((25.4 / 8, 0.486 * 25.4**3), rel=1e-3)
    assert sizer.sections("IPE 210") == []
