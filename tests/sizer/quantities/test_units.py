"""Conversion factors are from NIST Special Publication 811, appendix B, to its seven digits."""

import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.inputs.faults import Fault
from sizer.quantities.units import (
    _COMMON,
    KINDS,
    convert,
    display,
    is_unit,
    read_number,
    read_quantity,
)

SPELLINGS = [
    ("length", 1, "mm|MM|millimetres|Millimeter|ｍｍ|㎜"),
    ("length", 1e-3, "µm|μm|um|microns"),
    ("length", 25.4, "in|in.|inch|inches|\"|”|″|''|IN"),
    ("length", 304.8, "ft|feet|foot|'|′"),
    ("force", 1e3, "kN|KN|kn|kilonewtons"),
    ("force", 1e6, "MN|meganewton"),
    ("force", 1e-3, "millinewtons"),
    ("force", 10, "daN"),
    ("force", 4.448222, "lb|lbs|lbs.|lbf|lb_f|pounds|pound-force|pounds force"),
    ("force", 4448.222, "kip|kips"),
    ("force", 9.80665, "kgf|kp|kg|kilogram-force"),
    ("force", 9806.65, "t|tf|tonnes|metric tons"),
    ("force", 8896.443, "short ton"),
    ("torque", 1e3, "Nm|NM|nm|N-m|N.m|N·m|N m|N×m|N⋅m|N•m|N x m|Nxm|newton metres|kN mm|N * m"),
    ("torque", 1e6, "kNm|KNM|kN.m|kN–m"),
    ("torque", 1, "Nmm|N.mm|N mm"),
    ("torque", 1355.818, "ft-lb|lb-ft|ftlb|lbf ft|foot-pounds|ft.lbs.|ft·lbf|pound-feet"),
    ("torque", 112.9848, "in-lbf|inlb|lb.in|in.-lb|inch pounds"),
    ("torque", 1355818, "kip-ft|k-ft|ft-kips"),
    ("torque", 9806.65, "kgf*m|kgm|kpm|mkg|kg-m"),
    ("torque", 7.061552, "oz-in|ozf*in"),
    ("stress", 1, "MPa|MPA|Mpa|mpa|N/mm2|N/mm²|N/mm^2|N/mm**2|MN/m^2|N mm-2|N·mm⁻²|N/sq mm"),
    ("stress", 1, "newtons per square millimetre|N / mm^2|N/mm/mm"),
    ("stress", 6.894757e-3, "psi|PSI|p.s.i.|lb/in^2|lbf/in2|pounds per sq. in."),
    ("stress", 6.894757, "ksi|kpsi|kip/in²"),
    ("stress", 6894.757, "Mpsi|Msi"),
    ("stress", 9.80665, "kgf/mm2|kg/mm2|kp/mm²"),
    ("stress", 0.1, "bar"),
    ("power", 1e6, "kW|KW|kw|kilowatts|kN*m/s"),
    ("power", 745.6999e3, "hp|HP|h.p.|bhp|horsepower"),
    ("power", 735.4988e3, "PS|CV|metric hp"),
    ("speed", 1, "rpm|RPM|r.p.m.|1/min|/min|min^-1|min-1|min⁻¹|U/min|r/min|tr/min|revs per minute"),
    ("speed", 60, "Hz|rev/s|rps|1/s"),
    ("speed", 9.549297, "rad/s|radians per second"),
    ("angle", 1, "deg|°|º|degrees"),
    ("angle", 0.18 / math.pi, "mrad"),
    ("angle", 1 / 60, "arcmin|arc minutes|'"),
    ("twist_rate", 1e-3, "deg/m|°/m|degrees per metre"),
    ("twist_rate", 1 / 304.8, "deg/ft"),
    ("line_load", 1, "kN/m|N/mm"),
    ("line_load", 14.59390, "klf|kip/ft"),
    ("line_load", 0.01459390, "plf|lb/ft"),
    ("density", 1e-6, "g/cm3|g/cc|kg/dm³|t/m3|Mg/m^3"),
    ("density", 1e-9, "kg/m3|kg m-3|kg per cubic metre"),
    ("density", 2.767990e-5, "lb/in^3|lbm/in3|lb/cu in"),
    ("mass", 0.4535924, "lb|lbm|pounds"),
    ("toughness", 1, "MPa√m|MPa*m^0.5|MPa m^(1/2)|MPa·m½|MPa*sqrt(m)|MN/m^1.5|MN m^-3/2"),
    ("toughness", 1.098843, "ksi*in^0.5|ksi√in|ksi sqrt(in)"),
]


@pytest.mark.parametrize(("kind", "factor", "spellings"), SPELLINGS)
def test_unit_spellings(kind, factor, spellings):
    for unit in spellings.split("|"):
        assert read_quantity(f"2 {unit}", kind).value == pytest.approx(2 * factor, rel=1e-6), unit
        assert convert(np.array([2.0]), unit, kind) == pytest.approx([2 * factor], rel=1e-6), unit


@pytest.mark.parametrize(
    ("number", "spellings"),
    [
        (1500, "1500|+1500|1 500|1\u202f500|1\u00a0500|1'500|1’500|1,500.0|1.500,0|1500.|１５００"),
        (1500, "1.5e3|1,5E+03|1.5 x 10^3|1.5×10³|1.5*10**3|1,5·10^3|15000e-1"),
        (1.5, "1,5|1.500|1,50|1,5000|1 1/2|1-1/2|1½|1 ½|1 1⁄2"),
        (0.5, "0,500|.5|1/2|½|5×10⁻¹"),
        (1_500_000, "1,500,000|1.500.000|15,00,000|1 500 000"),
        (1234.567, "1234,567|1 234,567"),
        (-2.25, "-2 1/4|−2,25|–2.25|-2-1/4"),
    ],
)
def test_number_spellings(number, spellings):
    for text in spellings.split("|"):
        assert read_number(text) == number, text


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("length", "1 5 mm|1\t500 mm|12 50 mm|1 5000 mm|1. 5 mm|1, 5 mm|1 .5 mm|1..5 mm|1.2.3 mm"),
        ("length", "11/2 in|1 1/0 in|1 1 /2 in|1/2/3 in|5-10 mm|2*3 mm|2+3 mm|1e 3 mm|1 e3 mm"),
        (
            "length",
            "5 m m|5 Mm|5 nm|5 mil|5 mm2|5 mm 2|5|mm||5' 13\"|1₂ mm|2² mm|1e999 mm|1e-999 m",
        ),
        ("force", "30,000 lbf|5 mN|5 mn|5 ton|5 T|5 k N|5 k|5 g|5 lbm|5 kN/2|1,50,0 N|1,5.0 N"),
        ("torque", "1500 N|5 mNm|5 N/m|nan N*m|inf N*m|9**9**9 N*m|5 N*m*2|0x10 N*m"),
        ("stress", "5 mPa|5 M Pa|5 N/mm|5 N/m m|5 N/mm*mm"),
        ("power", "5 mW|5 mw|5 kWh"),
        ("speed", "6001/min|5 m/s|5 rad|5 min"),
        ("angle", "5 r|5 mm|5 °C"),
        ("number", "5 mm|5-|5 %|1,500|true"),
    ],
)
def test_doubtful_text_is_refused(kind, texts):
    for text in texts.split("|"):
        with pytest.raises(Fault):
            pytest.fail(f"{text!r} gave {read_quantity(text, kind)}")


@pytest.mark.parametrize("raw", [True, None, math.nan, -math.inf, 10**400, [1], {}, b"1", 1j])
def test_a_number_is_finite_and_real(raw):
    with pytest.raises(Fault):
        read_quantity(raw, "number")


def test_refusals_show_the_way_out():
    with pytest.raises(Fault, match=r"Write 30000 or 30\."):
        read_quantity("30,000 psi", "stress")
    with pytest.raises(Fault, match=r'has no unit.*"1500 N\*m"'):
        read_quantity(1500, "torque")
    with pytest.raises(Fault, match="measures a force, but a torque"):
        read_quantity("5 kN", "torque")


def test_two_part_quantities():
    for text in ("5' 6\"", "5'-6\"", "5 ft 6 in", "5′6″", "5 feet 6 inches"):
        assert read_quantity(text, "length").value == 1676.4
    assert read_quantity("-1' 6 1/2\"", "length").value == -469.9
    assert read_quantity("14° 30'", "angle").value == 14.5


def test_the_unit_picks_the_kind_and_system():
    assert read_quantity("1 deg", "angle", "twist_rate") == (1, "angle", None)
    assert read_quantity("1 deg/m", "angle", "twist_rate") == (0.001, "twist_rate", "si")
    assert read_quantity(0.9, "number", "temperature") == (0.9, "number", None)
    assert read_quantity("212 °F", "number", "temperature") == (100, "temperature", "us")
    assert read_quantity("300 K", "temperature").value == 26.85
    assert is_unit("ksi", "stress")
    assert not is_unit("ksi", "force")


def test_short_decimals_convert_exactly():
    thousandths = np.arange(1, 3000)
    for unit, factor in (("m", "1000"), ("in", "25.4"), ("ft", "304.8")):
        exact = [float(Decimal(int(n)) / 1000 * Decimal(factor)) for n in thousandths]
        assert [read_quantity(f"{n / 1000} {unit}", "length").value for n in thousandths] == exact
        assert convert(thousandths / 1000, unit, "length").tolist() == exact
        assert [convert(n / 1000, unit, "length") for n in thousandths] == exact


@pytest.mark.parametrize("unit", [unit for unit in _COMMON if unit.strip("-")])
def test_the_shortcut_agrees_with_pint(unit):
    kind = _COMMON[unit].kind
    other_case = "n" if unit == "N" else unit.upper()
    assert read_quantity(f"3 {unit}", kind) == read_quantity(f"3 {other_case}", kind)


@pytest.mark.parametrize("system", ["si", "us"])
@pytest.mark.parametrize("kind", KINDS)
def test_what_is_displayed_reads_back(kind, system):
    number, unit = display(37.5, kind, system)
    assert read_quantity(f"{number!r} {unit}", kind).value == pytest.approx(37.5, rel=1e-12)


PIECES = [*"0123456789 .,-+/*^e'\"()x½²√°\t", "mm", "N", "in", "lb", "min", "10^", "per", "C", "sq"]


@settings(max_examples=500, deadline=None, derandomize=True)
@given(st.text() | st.lists(st.sampled_from(PIECES)).map("".join), st.sampled_from(list(KINDS)))
def test_any_text_gives_a_finite_quantity_or_a_fault(text, kind):
    for typed in (text, f"1 {text}"):
        try:
            quantity = read_quantity(typed, kind)
        except Fault:
            continue
        assert math.isfinite(quantity.value)
        assert quantity.kind == kind
