"""Random load cases and duty cycles for a trial's spec."""

from sizer.specs import paths
from tests.trust.quantities import Quantity, in_si

LOADS = ("force", "torque", "power", "line_load", "stress")


def drawn_cases(trial, purpose, cycles=False):
    """Two or three, or enough to run as arrays. Each scales the loads apart, or reverses them."""
    dice, slow = trial.dice(purpose), not trial.loaded.part.takes_arrays
    cases = []
    for _ in range(2 if slow else dice.choice((2, 3, 12))):
        case = {"loads.peak_factor": dice.choice((0.3, 0.8, 1, 1.4))}
        for keys, load in paths.leaves(trial.spec):
            steady = isinstance(load, Quantity) and load.kind in LOADS
            steady = steady and keys[-1] not in ("min", "max")
            if steady and (keys[0] == "loads" or keys[-1] in ("y", "z")):
                signs = (
                    (1,)
                    if "drop" in trial.spec.get("loads", {}) or keys[-1] == "pressure"
                    else (1, 1, -1)
                )
                factor = dice.uniform(0.2, 1.2) * dice.choice(signs)
                case[paths.join(keys)] = in_si(load.times(factor))
        if "safety_factor" in trial.spec and dice.random() < 0.3:
            case["safety_factor"] = dice.uniform(1, 3)
        if cycles:
            case["cycles"] = 10 ** dice.uniform(1, 9)
        cases.append(case)
    return cases


def alone_in(typed, case):
    """The spec with one case written into it."""
    for path, value in case.items():
        typed = paths.replaced(typed, paths.split(path), value)
    return typed
