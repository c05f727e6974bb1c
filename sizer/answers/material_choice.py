"""Where each candidate stands in a choice of material: on the front, or beaten and by which."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from problems.part import BAND, weigh
from sizer.answers.result_record import ResultRecord

SAME = 1e-5
"""Figures that differ by less than this share are the same: searches stop no closer."""
NEAR_END = 0.8  # of a size band's top: the largest stock size inside it may fall this short


class Candidate(NamedTuple):
    """A passing design's mass [kg] and cost, for a metre of it where its length is unknown."""

    name: str
    mass: float
    cost: float | None
    objective: float


class Standing(NamedTuple):
    """A candidate against the `rival` that it lost to, which the best of all does not have.

    One `on_front` is beaten by none on both mass and cost, and its rival is the best.
    """

    own: Candidate
    on_front: bool
    rival: Candidate | None

    def excess(self, figure: str) -> float | None:
        """Its mass, cost or objective over its rival's, as a fraction."""
        own, other = getattr(self.own, figure), getattr(self.rival, figure, None)
        if own is None or not other:
            return None
        return 0.0 if abs(own / other - 1) < SAME else own / other - 1


def figures_end(nearest: ResultRecord) -> float | None:
    """The size [mm] past which a pattern's match is not used, if that held this design back."""
    stock, rules = nearest.sized.whole.stock, nearest.sized.design.evaluation.constraints
    ends = (stock.grade.bands[-1].band[1], stock.grade.bands[-1].flat_band[1])
    tops = (c for c in rules if c.name == BAND and c.capacity in ends and c.utilization > NEAR_END)
    return next((top.capacity for top in tops), None) if stock.grade.matched else None


def is_indicative(result: ResultRecord) -> bool:
    """Whether its cost rests on the bundled catalog's prices."""
    return any("indicative price" in each.source for each, _ in result.sized.assessment.pieces)


def family_of(result: ResultRecord) -> str:
    material = result.sized.whole.material
    return material.family or material.implied_family


def standings(designs: Mapping[str, ResultRecord], favourite: str | None) -> dict[str, Standing]:
    """By name, best first; of equals, the `favourite`. Empty unless all of them can be weighed."""
    found = [_candidate(name, design) for name, design in designs.items()]
    everyone = [each for each in found if each]
    if not everyone or len(everyone) < len(found):
        return {}
    least = min(each.objective for each in everyone)
    everyone.sort(
        key=lambda each: (
            max(each.objective, least * (1 + SAME)),
            each.name != favourite,
            each.mass,
            each.cost or 0.0,
        )
    )
    priced = [each for each in everyone if each.cost is not None]
    front = [each for each in priced if not any(_beats(other, each) for other in priced)]

    def standing(each: Candidate) -> Standing:
        best = None if each is everyone[0] else everyone[0]
        rival = next((other for other in front if _beats(other, each)), best)
        return Standing(each, each in front, best and rival)

    return {each.name: standing(each) for each in everyone}


def why_lost(standing: Standing, design: ResultRecord) -> str | None:
    """In a sentence; None for the best."""
    if standing.rival is None:
        return None
    ways = {"mass": ("heavier", "lighter"), "cost": ("dearer", "cheaper")}
    if (goal := design.sized.whole.goal) not in ways:
        ways["objective"] = (f"more in {goal}", f"less in {goal}")
    worse: list[str] = []
    better: list[str] = []
    for key, (more, less) in ways.items():
        if excess := standing.excess(key):
            said, word = (worse, more) if excess > 0 else (better, less)
            said.append(f"{abs(excess) * 100:.1f} % {word}")
    both = " but ".join(" and ".join(said) for said in (worse, better) if said)
    how = f"{both} than" if both else "Ties with"
    return f"{how} {standing.rival.name}; governed by {design.governing}."


def _candidate(name: str, design: ResultRecord) -> Candidate | None:
    model, pieces = design.sized.whole, design.sized.assessment.pieces
    if not all(material.has("density") for material, _ in pieces):
        return None
    scale = 1.0 if model.weighable else 1000.0
    priced = all(material.has("price") for material, _ in pieces)
    cost = scale * weigh(pieces, "cost") if priced else None
    return Candidate(name, scale * weigh(pieces), cost, design.sized.design.objective)


def _beats(one: Candidate, other: Candidate) -> bool:
    """No worse in mass or in cost, and better in one of them."""
    if one.cost is None or other.cost is None:
        return False
    pairs = ((one.mass, other.mass), (one.cost, other.cost))
    return all(a <= b * (1 + SAME) for a, b in pairs) and any(a < b * (1 - SAME) for a, b in pairs)
