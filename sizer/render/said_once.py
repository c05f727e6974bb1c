"""Remarks that differ only in what they are about, gathered into one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

EACH = "Each"
_SLOT = "\0"


def joined(names: Sequence[str]) -> str:
    """
    >>> joined(["a"]), joined(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def gathered(remarks: Iterable[tuple[str, str]]) -> list[tuple[list[str], str]]:
    """From pairs of a name and a remark, each remark once with all the names that it is about.

    >>> gathered([("S235", "S235 is soft."), ("S275", "S275 is soft."), ("C45", "C45 rusts.")])
    [(['S235', 'S275'], 'Each is soft.'), (['C45'], 'C45 rusts.')]
    """
    alike: dict[str, list[str]] = {}
    for name, remark in remarks:
        alike.setdefault(remark, []).append(name)
    groups: dict[str, list[tuple[list[str], str]]] = {}
    for remark, names in alike.items():
        form = remark
        if len(names) == 1 and re.search(r"[^\d.\s]|^\d{4}$", names[0]):  # not any figure
            form = re.sub(rf"(?<![\w-]){re.escape(names[0])}(?![\w-])", _SLOT, remark)
        groups.setdefault(form, []).append((names, remark))
    return [
        group[0]
        if len(group) == 1
        else ([name for own, _ in group for name in own], _of_each(form))
        for form, group in groups.items()
    ]


def _of_each(form: str) -> str:
    form = re.sub(f"^{_SLOT}", EACH, form.replace(f"the {_SLOT} ", "each "))
    return form.replace(f"{_SLOT} has none", "they have none").replace(_SLOT, "it")


def by_name(remarks: Iterable[tuple[str, str]], separator: str = ", ") -> list[str]:
    """Each remark once, after the names that it is about."""
    return [f"{separator.join(names)}: {remark}" for names, remark in gathered(remarks)]
