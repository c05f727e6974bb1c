"""The assumptions and warnings of several load cases, each said once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from problems.inputs.cases import Case
from problems.inputs.notes import Notes
from problems.part import Loading
from solvers.expressions.algebra import RowsDiffer, among
from solvers.problem import Point

MOST_NAMED = 3


def named_cases(listed: Sequence[Case], rows: Sequence[int]) -> str:
    names = ", ".join(listed[row].name for row in sorted(rows)[:MOST_NAMED])
    return names + (f" and {len(rows) - MOST_NAMED} more" if len(rows) > MOST_NAMED else "")


def of_cases(
    listed: Sequence[Case], loadings: Sequence[Loading], size: Point, notes: Notes
) -> None:
    """What holds only for some of the cases names them."""
    said: dict[tuple[bool, str], list[int]] = {}
    for loading in (own for own in loadings if not own.implied):
        for rows, own in _reviews(loading, size):
            for warns, sentences in ((False, own.assumptions), (True, own.warnings)):
                for sentence in sentences:
                    said.setdefault((warns, sentence), []).extend(rows)
    for (warns, sentence), rows in said.items():
        if len(rows) < len(listed):
            sentence = f"[{named_cases(listed, rows)}] {sentence}"
        (notes.warn if warns else notes.assume)(sentence)
    if len(listed) > 1:
        notes.assume(
            "The cases never act together, and going from one to another counts as no cycle. "
            "Each of the details is from the case in which it is worst."
        )


def _reviews(loading: Loading, size: Point) -> Iterator[tuple[list[int], Notes]]:
    pending = [np.ones(len(loading.rows), bool)]
    while pending:
        marked, notes = pending.pop(), Notes()
        notes.extend(loading.model.notes)
        try:
            with among(marked):
                loading.model.review(size, notes)
        except RowsDiffer as split:
            pending += [marked & split.rows, marked & ~split.rows]
        else:
            yield np.array(loading.rows)[marked].tolist(), notes
