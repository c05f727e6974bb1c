"""The theories against their textbook forms in principal stresses."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.mechanics.stress import FibreStress, PointStress
from problems.mechanics.theories import THEORIES

POISSON, RATIO = 0.3, 0.28
STRESS = st.floats(-500, 500)


def textbook(name, principals):
    s3, _, s1 = principals = sorted(principals)
    squares = sum(s * s for s in principals)
    products = sum(a * b for a, b in itertools.combinations(principals, 2))
    tension, compression = max(s1, 0), max(-s3, 0)
    if name == "modified-mohr":  # Shigley, eq. 5-32
        return tension if compression <= tension else (1 - RATIO) * tension + RATIO * compression
    return {
        "von-mises": math.sqrt(max(squares - products, 0)),
        "tresca": s1 - s3,
        "rankine": max(tension, RATIO * compression),
        "saint-venant": max(abs(s - POISSON * (sum(principals) - s)) for s in principals),
        "haigh": math.sqrt(squares - 2 * POISSON * products),
        "coulomb-mohr": tension + RATIO * compression,
    }[name]


@pytest.mark.parametrize("name", THEORIES)
@settings(deadline=None, derandomize=True)
@given(st.lists(STRESS, min_size=3, max_size=3), st.integers(0, 1000))
def test_any_state_in_any_axes(name, principals, seed):
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    t = (turn @ np.diag(principals) @ turn.T).tolist()
    state = PointStress(t[0][0], t[1][1], t[2][2], t[0][1], t[1][2], t[2][0])
    got = THEORIES[name].equivalent(state, RATIO, POISSON)
    assert got == pytest.approx(textbook(name, principals), abs=1e-4)


@pytest.mark.parametrize("name", THEORIES)
@settings(deadline=None, derandomize=True)
@given(STRESS, STRESS)
def test_a_fibre_counts_its_zero_principal_stress(name, normal, shear):
    principals = np.linalg.eigvalsh([[normal, shear, 0], [shear, 0, 0], [0, 0, 0]])
    got = THEORIES[name].equivalent(FibreStress(normal, shear), RATIO, POISSON)
    assert got == pytest.approx(textbook(name, principals), abs=1e-4)
