"""A table's header row, and each header's name and unit."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from sizer.input_limits import MAX_TABLE_COLUMNS

HEADER_SEARCH_ROWS = 100
FIELD_UNITS = ("%", "HB", "HBW")
"""Units of plain numbers, which only their own field reads."""

TOTAL = (
    r"(?i)^\s*(?:(?:grand |sub-? ?)?total(?:s|e|es)?|totaal|sum|summe|gesamt(?:summe)?|ergebnis"
    r"|somme|suma|summa|razem|celkem|összesen|toplam|итого?|всего|сумма|合计|总计|合計|합계|Σ"
    r"|average|mean|mittelwert)\s*:?\s*$"
)
"""A cell that labels a row of totals."""

IsHeader = Callable[[str], bool]
"""Whether a cell's text is a header that the caller knows."""

Score = tuple[int, int]


def split_header(header: str) -> tuple[str, str | None]:
    """The name and the unit in closing brackets, if any. A list index such as [2] is no unit.

    >>> split_header(" loads.torque [N*m] "), split_header("KIc (MPa*sqrt(m))")
    (('loads.torque', 'N*m'), ('KIc', 'MPa*sqrt(m)'))
    >>> split_header("material[2]")
    ('material[2]', None)
    """
    header = " ".join(header.split())
    closer = header[-1:]
    if opener := {"]": "[", ")": "(", "）": "（"}.get(closer):
        depth = 0
        for start in range(len(header) - 1, 0, -1):
            depth += (header[start] == closer) - (header[start] == opener)
            if depth == 0:
                # Title Case gives Mm, and no part is measured in megametres.
                unit = re.sub(r"\bMm\b", "mm", header[start + 1 : -1].strip())
                if not unit.isdigit():
                    return header[:start].rstrip(" _,"), unit or None
                break
    return header, None


def is_price_unit(unit: str) -> bool:
    """Whether it is money per kg. A price is a plain number, in any one currency.

    >>> [is_price_unit(unit) for unit in ("EUR/kg", "$ per kg", "€", "USD/lb", "ton")]
    [True, True, True, False, False]
    """
    money, per_kg = r"(?!ton|lbs)[a-z]{3}|[^\w/]", r"[^\s/]{0,3}[ /]?(?:/|per)[ /]?kg"
    return re.fullmatch(f"{money}|{per_kg}", unit, re.IGNORECASE) is not None


def find_header(rows: Sequence[Sequence[str | None]], is_header: IsHeader) -> tuple[Score, int]:
    """How well the likeliest of a table's first rows reads as its header, and that row's index.

    It is the first with the most known headers, and then with the most cells of words, so that
    titles and project details above it are passed over.
    """

    def score(row: Sequence[str | None]) -> Score:
        cells = [cell.strip() for cell in row[: MAX_TABLE_COLUMNS + 1] if cell]
        words = [cell for cell in cells if cell[:1].isalpha()]
        return sum(len(cell) < 200 and is_header(cell) for cell in words), len(words)

    best = max(((score(row), -index) for index, row in enumerate(rows)), default=((0, 0), 0))
    return best[0], -best[1]
