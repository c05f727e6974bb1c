"""Matching names as people type them."""

from __future__ import annotations

import difflib
import unicodedata
from collections.abc import Iterable


def plain(name: str) -> str:
    """A name without its letter case, spaces, dashes and underscores.

    >>> plain("Von Mises") == plain("von-mises")
    True
    >>> plain("Ｃ４５")
    'c45'
    """
    name = unicodedata.normalize("NFKC", name)
    return "".join(c for c in name.casefold() if not c.isspace() and c not in "-_–‑'’")


def suggest(typed: str, known: Iterable[str]) -> str:
    """The fix for an unknown name: the nearest known ones, or else the list.

    >>> suggest("C46", ["C45 +QT", "S235"])
    'Did you mean `C45 +QT`? Correct it'
    """
    names = {plain(name): name for name in known}
    near = difflib.get_close_matches(plain(typed[:100]), names, n=3, cutoff=0.6)
    if not near:  # a grade is often typed without its condition, as C45 for C45 +QT
        stems = {name: plain(whole.partition(" ")[0]) for name, whole in names.items()}
        close = difflib.get_close_matches(plain(typed[:100]), set(stems.values()), 2, 0.6)
        near = [name for stem in close for name in names if stems[name] == stem][:3]
    if near:
        return f"Did you mean {' or '.join(f'`{names[name]}`' for name in near)}? Correct it"
    listed = list(names.values())
    more = f" and {len(listed) - 24} more" if len(listed) > 24 else ""
    return f"Use one of: {', '.join(listed[:24])}{more}"
