"""Units as people spell them, turned into symbols and powers that are safe to hand to Pint."""

from __future__ import annotations

import re
from fractions import Fraction

from problems.inputs.faults import Fault

# symbol: its definition for Pint, its unit system, its other spellings (in lower case).
# The inch, the pound and standard gravity are exact by definition (NIST SP 811, appendix B).
UNITS: dict[str, tuple[str, str | None, str]] = {
    "m": ("[length]", "si", "meter metre mtr"),
    "cm": ("m / 100", "si", "centimeter centimetre"),
    "dm": ("m / 10", "si", "decimeter decimetre"),
    "mm": ("m / 1000", "si", "millimeter millimetre"),
    "um": ("mm / 1000", "si", "micron micrometer micrometre"),
    "inch": ("25.4 * mm", "us", 'in ins inches "'),
    "ft": ("12 * inch", "us", "foot feet '"),
    "yd": ("3 * ft", "us", "yard"),
    "thou": ("inch / 1000", "us", ""),
    "s": ("[time]", None, "sec second"),
    "minute": ("60 * s", None, "min mins"),
    "h": ("60 * minute", None, "hr hrs hour"),
    "kg": ("[mass]", "si", "kgs kilo kilogram kilogramme"),
    "g": ("kg / 1000", "si", "gm gram gramme"),
    "tonne": ("1000 * kg", "si", "t metricton metrictonne megagram"),
    "lb": ("0.45359237 * kg", "us", "lbs pound"),
    "lbm": ("lb", "us", "poundmass"),
    "oz": ("lb / 16", "us", "ounce"),
    "shortton": ("2000 * lb", "us", "uston"),
    "longton": ("2240 * lb", "us", "ukton"),
    "slug": ("lbf * s ** 2 / ft", "us", ""),
    "N": ("kg * m / s ** 2", "si", "newton"),
    "millinewton": ("N / 1000", "si", ""),
    "cN": ("N / 100", "si", "centinewton"),
    "daN": ("10 * N", "si", "decanewton"),
    "kN": ("1000 * N", "si", "kilonewton"),
    "MN": ("1000 * kN", "si", "meganewton"),
    "kgf": ("9.80665 * N", "si", "kp kilopond kgforce kilogramforce"),
    "gf": ("kgf / 1000", "si", "gramforce"),
    "tf": ("1000 * kgf", "si", "tonneforce"),
    "lbf": ("kgf * lb / kg", "us", "lbsf lbforce poundforce poundsforce"),
    "ozf": ("lbf / 16", "us", "ounceforce"),
    "kip": ("1000 * lbf", "us", "kips kipf klb klbf kilopound"),
    "shorttonf": ("2000 * lbf", "us", ""),
    "longtonf": ("2240 * lbf", "us", ""),
    "Pa": ("N / m ** 2", "si", "pascal"),
    "kPa": ("1000 * Pa", "si", "kilopascal"),
    "MPa": ("1000 * kPa", "si", "megapascal"),
    "GPa": ("1000 * MPa", "si", "gigapascal"),
    "bar": ("100 * kPa", "si", "bars"),
    "psi": ("lbf / inch ** 2", "us", ""),
    "psf": ("lbf / ft ** 2", "us", ""),
    "ksi": ("1000 * psi", "us", "kpsi"),
    "Mpsi": ("1000 * ksi", "us", "msi"),
    "plf": ("lbf / ft", "us", ""),
    "klf": ("kip / ft", "us", ""),
    "pli": ("lbf / inch", "us", ""),
    "pcf": ("lb / ft ** 3", "us", ""),
    "cc": ("cm ** 3", "si", ""),
    "W": ("N * m / s", "si", "watt"),
    "milliwatt": ("W / 1000", "si", ""),
    "kW": ("1000 * W", "si", "kilowatt"),
    "MW": ("1000 * kW", "si", "megawatt"),
    "hp": ("550 * ft * lbf / s", "us", "bhp horsepower"),
    "PS": ("75 * kgf * m / s", "si", "cv ch pk metrichp metrichorsepower"),
    "deg": ("[angle]", None, "° degs degree"),
    "arcmin": ("deg / 60", None, "arcminute"),
    "arcsec": ("arcmin / 60", None, "arcsecond"),
    "rad": ("180 * deg / 3.14159265358979323846264338328", None, "rads radian"),
    "mrad": ("rad / 1000", None, "milliradian"),
    "urad": ("mrad / 1000", None, "microradian"),
    "rev": ("360 * deg", None, "r u tr revs revolution turn"),
    "rpm": ("rev / minute", None, "upm"),
    "rps": ("rev / s", None, "hz hertz"),
    "K": ("[temperature]", "si", "degk kelvin"),
    "degC": ("K; offset: 273.15", "si", "c celsius centigrade"),
    "degF": ("5 / 9 * K; offset: 459.67 * 5 / 9", "us", "f fahrenheit"),
}

WEIGHTS = {
    "kg": "kgf",
    "tonne": "tf",
    "lb": "lbf",
    "oz": "ozf",
    "shortton": "shorttonf",
    "longton": "longtonf",
}
"""What a unit of mass means where a force is wanted."""

Powers = list[tuple[str, Fraction]]

_SYMBOLS = {
    spelling + ending: symbol
    for symbol, (_, _, others) in UNITS.items()
    for spelling in (symbol.lower(), *others.split())
    for ending in (("", "s") if len(spelling) > 3 else ("",))
}
_LENGTHS = ("m", "cm", "mm", "inch", "ft")
_FORCES = ("N", "cN", "daN", "kN", "MN", "kgf", "gf", "kg", "lbf", "lb", "ozf", "oz", "kip", "tf")

_MILLI = "could be milli or mega, a billion times apart"
_TON = "could be a metric, a US or a UK ton", "Write `tonne`, `short ton` or `long ton`"
# Where one slip of the shift key changes the size, only the spelling that nobody mistypes is read.
_DOUBTFUL = {
    "mN|mn|Mn": (_MILLI, "Write `MN`, or `millinewton` in full"),
    "mW|mw|Mw": (_MILLI, "Write `MW`, or `milliwatt` in full"),
    "mP[aA]": (_MILLI, "Write `MPa`"),
    "Mm": (_MILLI, "Write `mm`"),
    "T|(?i:tons?|tonf)": _TON,
    "(?i:mils?)": ("could be a millimetre or a thousandth of an inch", "Write `mm` or `thou`"),
}
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in {
        r"\s+": " ",
        r"''": '"',
        r"\*\*": "^",
        r"\b(?:[a-z]\.){2}[a-z]\b\.?|\bh\.p\b\.?": lambda dotted: dotted[0].replace(".", ""),
        r"^(?:°|deg(?:ree)?s?\.?) ?(c|f|k|celsius|centigrade|fahrenheit|kelvin)$": r"\1",
        r"\b(metric|short|long|us|uk)[ _-](?=ton|hp|horse)": r"\1",
        r"[ _-](?=(?:force|mass)\b)|(?<=lb)_(?=[fm]\b)|(?<=kg)_(?=f\b)": "",
        r"\barc[ -]": "arc",
        r"^k[-*.](?=(?:ft|in)\b)": "kip*",
        r"\bper\b": "/",
        r"^1 ?/": "/",
        r"(?:√|sqrt|\broot) ?(?:\( ?([a-z]+) ?\)|([a-z]+))": r" \1\2^0.5",
        r"\^? ?\(?(?<![0-9])(-?[13])/2\)?": lambda half: f"^{int(half[1]) / 2}",
        r"\b(?:square |sq\.? ?)([a-z]+)(?:\.$)?|([a-z]+) squared": r"\1\2^2",
        r"\b(?:cubic |cu(?:\.? |\.|(?=in|ft)))([a-z]+)(?:\.$)?|([a-z]+) cubed": r"\1\2^3",
        r"(?<=[a-z ])x(?=[a-z ])": "*",
    }.items()
]
_FACTOR = re.compile(
    r"""(?P<joint>[ ]*[-*/.]?[ ]*)(?P<word>[A-Za-z]+|[°'"])\.?
        (?:[ ]?\^[ ]?\(?(?P<power>[-+]?[0-9](?:[.,]5)?)\)?|(?P<bare>-?[1-4]))?""",
    re.VERBOSE,
)


def parse_unit(text: str) -> Powers | None:
    """The symbols and powers in a tidy unit, or None if it is no unit.

    >>> [(symbol, int(power)) for symbol, power in parse_unit("pounds per sq. in.")]
    [('lb', 1), ('inch', -2)]
    """
    for pattern, plain in _REWRITES:
        text = pattern.sub(plain, text)  # type: ignore[call-overload]
    text = text.strip()
    powers: Powers = []
    position, below = 0, False
    while position < len(text):
        factor = _FACTOR.match(text, position)
        if not factor:
            return None
        joint = factor["joint"].strip()
        # A sign before the first unit is arithmetic, and a/b*c has two readings.
        if joint != "/" and (below or (joint and not powers)):
            return None
        below = joint == "/"
        symbols = _symbols(factor["word"])
        power = Fraction((factor["power"] or factor["bare"] or "1").replace(",", "."))
        if not symbols or not power:
            return None
        *first, last = symbols
        sign = -1 if below else 1
        powers += [(symbol, Fraction(sign)) for symbol in first] + [(last, sign * power)]
        position = factor.end()
    return powers if 0 < len(powers) <= 4 else None


def _symbols(word: str) -> tuple[str, ...]:
    """One unit, or a force and a length run together, as in kNm and ftlb."""
    _refuse_doubtful(word)
    if symbol := "tonne" if word == "Mg" else _SYMBOLS.get(word.lower()):
        return (symbol,)
    for cut in range(1, len(word)):
        first, second = _SYMBOLS.get(word[:cut].lower()), _SYMBOLS.get(word[cut:].lower())
        if first and second and (
            (first in (*_FORCES, "MPa") and second in _LENGTHS)
            or (first in ("inch", "ft") and second in ("lb", "lbf", "oz", "ozf", "kip"))
            or (first in ("m", "cm") and second in ("kg", "kgf", "daN"))
        ):  # fmt: skip
            _refuse_doubtful(word[:cut])
            _refuse_doubtful(word[cut:])
            return first, second
    return ()


def _refuse_doubtful(word: str) -> None:
    for pattern, (reason, fix) in _DOUBTFUL.items():
        if re.fullmatch(pattern, word):
            raise Fault("", f"`{word}` {reason}", fix)
