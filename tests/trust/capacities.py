"""The property of `sizer.capacity`, tried on a random input of a design that was found."""

import sizer
from sizer.capacities.varied_input import input_paths, varied_input
from sizer.quantities.units import convert, display
from sizer.render.capacity_text import capacity_text
from sizer.result import record_of

HAIR = 1e-5


def holds_to_capacity(trial):
    """A design passes at its capacity, and at the figure printed; just beyond, it does not."""
    if not trial.result.ok:
        return False
    try:
        sized = record_of(trial.check()).sized
        path = trial.dice("capacity").choice(input_paths(sized))
        trial.variants[-1] |= {"command": "capacity", "options": {"of": path}}
        result = sizer.capacity(sized.spec, path)
    except sizer.SpecError as error:
        if "cannot change by itself" in str(error) or "material" in error.errors[0].field:
            return False
        raise
    found, varied = result.capacity, varied_input(sized, path)
    assert result.ok, f"{found}, though the design passes as it is"

    def passes(value):
        kind, system = varied.figure.kind, varied.figure.system
        typed = display(convert(float(value), found["unit"], kind), kind, system)[0]
        return sizer.check(varied.spec_at(typed)).ok

    if not found["value"]:  # with no limit, it passes between the values that were tried too
        low, high = found["passing"][-1]
        assert varied.is_whole or passes(trial.dice("inside").uniform(low, high)), found
        return True
    text = capacity_text(record_of(result).capacity, "si").removesuffix(found["unit"])
    assert passes(found["value"]), found
    assert passes(text.split()[-1]), text
    step = 1 if varied.is_whole else HAIR * abs(found["value"])
    beyond = found["value"] + (step if found["outcome"] == "most" else -step)
    if not any(low <= beyond <= high for low, high in found["passing"]):
        try:
            assert not passes(beyond), found
        except sizer.SpecError:  # the spec ends within a hair of it
            return False
    return True
