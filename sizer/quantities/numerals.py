"""Numbers as people write them, read exactly. Nothing here evaluates arithmetic."""

from __future__ import annotations

import re
import unicodedata
from decimal import Decimal

from problems.inputs.faults import Fault
from sizer.input_limits import MAX_MAGNITUDE, MAX_QUANTITY_CHARACTERS

Ratio = tuple[int, int]
"""A number as numerator and denominator, so that it is rounded once, after its conversion."""

UNKNOWN_MARK = "?"
"""The decimal mark of a table that does not show it. There 1.500 is as doubtful as 1,500."""

_SIGNS = {
    " ": "\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000",
    "": "\u200b\u200e\u200f\u2060\ufeff",
    "-": "−‐‑‒–",
    "*": "×⋅·•∙∗・",
    "/": "⁄∕",
    "'": "′’‘´",
    '"': "″”“",
    "°": "º˚",
    "u": "µμ",
    "°C": "℃",
    "°F": "℉",
}
# Unicode's own folding would turn 10³ into 103 and 2½ into 21/2, so it gets only safe ranges:
# full-width ASCII and the squared unit signs.
_FOLDED = (*range(0xFF01, 0xFF5F), *range(0x338F, 0x33AD))
_PLAIN = (
    {c: unicodedata.normalize("NFKC", chr(c)) for c in _FOLDED}
    | {ord(c): " " + unicodedata.normalize("NFKC", c).replace("⁄", "/") for c in "¼½¾⅓⅔⅛⅜⅝⅞"}
    | {ord(sign): plain for plain, signs in _SIGNS.items() for sign in signs}
)  # fmt: skip
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWERED = str.maketrans(_RAISED, "0123456789-+")

_POWER = r"10[ ]?(?:\^|\*\*)[ ]?\(?(?P<{}>[-+]?[0-9]{{1,3}})\)?"
_NUMBER = re.compile(
    rf"""(?P<sign>[-+]?)[ ]*(?:
        (?:(?P<whole>[0-9]+)(?:[ ]+|-[ ]?))?(?P<top>[0-9]+)/(?P<bottom>[0-9]+)
      | {_POWER.format("alone")}
      | (?P<digits>\.?[0-9]+(?:[.,][0-9]+|[ '_][0-9]{{3}}(?![0-9]))*\.?)
        (?:[eE](?P<e>[-+]?[0-9]{{1,3}})|[ ]*[xX*][ ]*{_POWER.format("times")})?
    )""",
    re.VERBOSE,
)
_MORE_NUMBER = re.compile(r"(?! +1 ?/ ?[A-Za-z])[-+*/^.,:x_\s]*[0-9]|[.,]")
_UNGROUPED = re.compile(r"[0-9]*\.?[0-9]*")
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}([ '_.,])[0-9]{3}(?:\1[0-9]{3})*"
    r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"  # Indian grouping
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_USUAL_DENOMINATORS = {*range(2, 11), 12, 16, 32, 64, 128}
_WRITE_ONE = "Write one number, such as 1500, 1.5e3 or 2 1/4"


def tidy(text: str) -> str:
    """The text with typographic signs as ASCII and without outer space.

    >>> tidy(" 2½ × 10³ ")
    '2 1/2 * 10^3'
    """
    text = text.strip()
    if len(text) > MAX_QUANTITY_CHARACTERS:
        raise Fault("", f"longer than {MAX_QUANTITY_CHARACTERS} characters", _WRITE_ONE)
    if text.isascii():
        return text
    text = re.sub(f"[{_RAISED}]+", lambda run: "^" + run[0].translate(_LOWERED), text)
    return text.translate(_PLAIN).strip()


def split_number(text: str, decimal: str | None = None) -> tuple[Ratio, str]:
    """The number that a tidy text starts with, and what follows it.

    `decimal` is the decimal mark, where a table has shown it. It settles only 1,500 and 1.500.

    >>> split_number("2 1/4 in"), split_number("1.500 N", decimal=",")
    (((9, 4), 'in'), ((1500, 1), 'N'))
    """
    found = _NUMBER.match(text)
    if text.startswith("="):
        fix = "Write the number; in a workbook, recalculate and save it in a spreadsheet program"
        raise Fault("", "a formula with no saved value", fix)
    if not found:
        raise Fault("", "does not start with a number" if text else "is empty", _WRITE_ONE)
    rest = text[found.end() :]
    if _MORE_NUMBER.match(rest):
        reason = "not a single number: arithmetic, ranges and stray spaces or marks are not read"
        raise Fault("", reason, _WRITE_ONE)
    if rest[:2].rstrip() == "-":
        raise Fault("", "a minus sign follows the number", "Put it in front")
    sign, whole, top, bottom, alone, digits, e, times = found.groups()
    if top:
        numerator, denominator = _fraction(int(whole or 0), int(top), int(bottom))
    else:
        if rest[:1] == "/" and len(digits or "") > 1 and found[0][-1] == "1":
            reason = f"the last 1 of {found[0]} could belong to the unit 1{rest}"
            raise Fault("", reason, "Put a space between the number and its unit")
        mantissa = _with_point(digits, decimal) if digits else "1"
        numerator, denominator = Decimal(
            f"{mantissa}e{e or times or alone or 0}"
        ).as_integer_ratio()
    return (-numerator if sign == "-" else numerator, denominator), rest.lstrip()


def to_float(numerator: int, denominator: int) -> float:
    """The float nearest a ratio, refused where later products would overflow or vanish."""
    if abs(numerator) > denominator * MAX_MAGNITUDE:
        raise Fault("", "too large to be a real figure", "Check its exponent and unit")
    if 0 < abs(numerator) * MAX_MAGNITUDE**2 < denominator:
        raise Fault("", "too small to be a real figure", "Check its exponent, or write 0")
    return numerator / denominator


def read_number(text: str, decimal: str | None = None) -> float:
    """A number without a unit.

    >>> read_number("1,5"), read_number("12 000"), read_number("1.5 x 10^3")
    (1.5, 12000.0, 1500.0)
    """
    ratio, rest = split_number(tidy(text), decimal)
    if rest:
        raise Fault("", f"a plain number is needed, without `{rest}`", "Write just the number")
    return to_float(*ratio)


def _fraction(whole: int, top: int, bottom: int) -> Ratio:
    # 11/2 is most likely 1 1/2 without its space, and 100/200 a pair of values.
    if not top < bottom or not (top == 1 or bottom in _USUAL_DENOMINATORS):
        fix = "Write a decimal number, or a whole number and a fraction such as 1 1/2"
        raise Fault("", f"{top}/{bottom} is not a usual proper fraction", fix)
    return whole * bottom + top, bottom


def _with_point(digits: str, decimal: str | None) -> str:
    """Digits without their grouping and with a point as the decimal mark."""
    if decimal in (None, ".") and _UNGROUPED.fullmatch(digits):
        return digits
    if _EITHER_WAY.fullmatch(digits):
        if decimal is None or decimal == UNKNOWN_MARK:
            whole, part = digits[:-4], digits[-3:]
            fractional = f"{whole}.{part}".rstrip("0").rstrip(".")
            if decimal and part[-1] != "0":
                fractional += "0"  # in such a table, three decimals would be as doubtful again
            reason = f"{digits} is ambiguous: its `{digits[-4]}` could mark thousands or decimals"
            raise Fault("", reason, f"Write {whole}{part} or {fractional}")
        return digits.replace(",", ".") if decimal in digits else digits[:-4] + digits[-3:]
    mark = max(".,", key=digits.rfind)
    whole, part = digits.split(mark) if digits.count(mark) == 1 else (digits, "")
    if (not whole or whole.isdigit() or _GROUPED.fullmatch(whole)) and (not part or part.isdigit()):
        return f"{re.sub('[^0-9]', '', whole)}.{part}"
    raise Fault("", f"the digits of {digits} are not grouped in thousands", _WRITE_ONE)
