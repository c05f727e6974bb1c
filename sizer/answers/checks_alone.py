"""The size that some of a part's checks would need if there were no others.

It shows what a theory or a method asks for where another check, or a stock size, hides that.
"""

from __future__ import annotations

from collections.abc import Collection

from problems.inputs.dimensions import FREE, UNITLESS, Dimension, Sizes
from problems.inputs.faults import Fault
from problems.posing import Posing
from sizer.answers.continuous_optimum import optimum_of
from sizer.answers.sized_part import SizedPart

WORKING_STRESSES = ("shear", "tension", "compression", "crushing")
METHOD_CHECKS = (("din743_fatigue", "din743_yield"), ("asme",), ("fatigue", "strength"))
"""The checks that make up each method of sizing a shaft. The first that is there counts."""


def checks_of(sized: SizedPart, kind: str) -> frozenset[str]:
    """The names of its checks of a kind: "strength", "method", or a check's own name.

    Strength is what the failure theory judges, or with no theory at work, the working stresses.
    """
    present = {check.name for check in sized.checks}
    groups = (sized.spec.part.theory_checks, WORKING_STRESSES) if kind == "strength" else [(kind,)]
    for group in METHOD_CHECKS if kind == "method" else groups:
        # An assembly puts the member's name first, as in `input_strength`.
        endings = tuple(f"_{name}" for name in group if sized.design.problem.stages)
        if found := {name for name in present if name in group or name.endswith(endings)}:
            return frozenset(found)
    return frozenset()


def sized_for(sized: SizedPart, checks: Collection[str]) -> SizedPart | None:
    """The optimum in the same material for these checks alone, with the stock sizes lifted.

    Rules of shape and proportion still hold. None if nothing passes, if no size is left to
    choose, or for an assembly, most of whose sizes these checks would leave loose.
    """
    spec = sized.spec
    if not checks or sized.design.problem.stages:
        return None
    choice = dict(sized.design.choice)
    profiles = spec.part.choices().get("profile", ())
    freed = {} if profiles else _freed(spec.posing.sizes)
    if len(profiles) > 1:
        del choice["profile"]
    elif not (freed or spec.posing.sizes.variables):
        return None
    if not freed and all(check.name in checks for check in sized.checks):
        return sized if sized.design.evaluation.passes else None
    try:
        return optimum_of(sized, Posing(spec.part, freed, frozenset(checks)).selection(choice))
    except Fault:  # freeing a dimension calls for figures that the material lacks
        return None


def _freed(sizes: Sizes) -> dict[str, Dimension]:
    """A lone dimension loses its bounds too. Among several, the bounds settle the shape."""
    untied = {name: given for name, given in sizes.dimensions.items() if given.tie is None}
    solved = {name: given for name, given in untied.items() if given.solved}
    if len(lone := solved or untied) == 1 and not lone.keys() & set(UNITLESS):
        return {name: FREE for name, given in lone.items() if given != FREE}
    return {name: given.continuous() for name, given in solved.items() if given.from_stock}
