"""Fatigue against the me-toolbox package, which also follows Shigley.

Left out are the places where its method differs: it drops the size factor once axial stress passes
85 % of bending, takes credit for a temperature factor above 1, and lets a compressive mean through
von Mises as a tensile one.
"""

import math
from random import Random

import pytest
from me_toolbox.fatigue import EnduranceLimit, FailureCriteria

import sizer

CRITERIA = {
    "goodman": "modified goodman",
    "soderberg": "soderberg",
    "gerber": "gerber",
    "asme-elliptic": "asme-elliptic",
}


def safety_factors(part, strength, ultimate, fatigue, **spec):
    material = {"yield": f"{strength} MPa", "ultimate": f"{ultimate} MPa"}
    spec |= {"part": part, "material": material, "safety_factor": 1, "fatigue": fatigue}
    return {check.name: 1 / check.utilization for check in sizer.check(spec).checks}


@pytest.mark.parametrize("criterion", CRITERIA)
def test_criteria_and_first_cycle_yield_for_means_of_either_sign(criterion):
    draw = Random(criterion).randint
    for _ in range(25):
        strength, ultimate, endurance = draw(300, 600), draw(620, 1200), draw(100, 300)
        mean, amplitude = draw(-250, 250), draw(10, 200)
        cycle = {"min": f"{mean - amplitude} MPa", "max": f"{mean + amplitude} MPa"}
        fatigue = {"criterion": criterion, "endurance_limit": f"{endurance} MPa"}
        ours = safety_factors("stress_point", strength, ultimate, fatigue, loads={"sigma_x": cycle})
        theirs = FailureCriteria.get_safety_factors(
            strength, ultimate, endurance, amplitude, mean, CRITERIA[criterion]
        )
        assert [ours["fatigue"], ours["strength"]] == pytest.approx([float(n) for n in theirs])


@pytest.mark.parametrize("rotating", [True, False])
@pytest.mark.parametrize("finish", ["ground", "machined", "hot-rolled", "as forged"])
def test_shaft_with_a_corrected_endurance_limit(finish, rotating):
    draw = Random(finish)
    for _ in range(10):
        ultimate, diameter = draw.randint(450, 1600), draw.randint(22, 250)
        percent, criterion = draw.choice([50, 90, 99, 99.9]), draw.choice(list(CRITERIA))
        polished = EnduranceLimit.unmodified_Se(ultimate, "steel")
        endurance = EnduranceLimit(
            polished, ultimate, finish, rotating, 0, 1, "bending", 20, percent, diameter=diameter
        ).modified
        modulus, bending, shear = (
            math.pi * diameter**3 / 32,
            draw.randint(20, 90),
            draw.randint(5, 60),
        )
        moment = {"min": f"{-bending * modulus:e} N*mm", "max": f"{bending * modulus:e} N*mm"}
        ours = safety_factors(
            "shaft",
            400,
            ultimate,
            {"criterion": criterion, "surface": finish, "reliability": percent / 100},
            rotating=rotating,
            size={"diameter": f"{diameter} mm"},
            loads={"moment": moment, "torque": f"{2 * shear * modulus:e} N*mm"},
        )
        theirs, _ = FailureCriteria.get_safety_factors(
            400, ultimate, endurance, bending, math.sqrt(3) * shear, CRITERIA[criterion]
        )
        # Its reliability factors are rounded to three places.
        assert ours["fatigue"] == pytest.approx(float(theirs), rel=1e-3)
