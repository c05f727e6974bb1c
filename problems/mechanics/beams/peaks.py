"""Where a vector whose two parts are polynomials is longest."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval

from solvers.expressions.algebra import Value

_HALVES = np.linspace((0.0, 0.5), (0.5, 1.0), 7)
_REACH, _NEWTON_STEPS = 1 / 12, 5

Polynomial = Sequence[Value]


def summits(vectors: Sequence[tuple[Polynomial, Polynomial]], ends: Sequence[float]) -> list[Value]:
    """For each vector the x from 0 to its end. Coefficients are floats or arrays, lowest first.

    Each half is sampled and then refined by Newton's method, so that neither of two humps is lost.

    >>> summits([((0.0, 3.0, -1.0), (1.0, 0.0, 0.0))], [2.0])
    [1.5]
    """
    flat = [c for vector in vectors for polynomial in vector for c in polynomial]
    shape = np.broadcast_shapes(*{c.shape for c in flat if isinstance(c, np.ndarray)})
    table = np.empty((len(flat), *shape))
    for row, coefficient in enumerate(flat):
        table[row] = coefficient
    table = table.reshape(len(vectors), 2, len(flat) // (2 * len(vectors)), -1)
    lengths = np.array(ends)[:, None]
    # power, part, half, vector, design
    c = (table * (lengths ** np.arange(table.shape[2]))[:, None, :, None]).transpose(2, 1, 0, 3)
    c = c[:, :, None]
    slope, bend = polyder(c), polyder(c, 2)

    def height(t: np.ndarray) -> np.ndarray:
        return (polyval(t, c, tensor=False) ** 2).sum(axis=0)

    sampled = np.array([height(t[:, None, None]) for t in _HALVES])
    t = start = _HALVES[sampled.argmax(axis=0), np.arange(2)[:, None, None]]
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            v, dv, ddv = (polyval(t, p, tensor=False) for p in (c, slope, bend))
            step = (v * dv).sum(axis=0) / np.abs((dv**2 + v * ddv).sum(axis=0))
            t = np.clip(t + np.clip(np.nan_to_num(step), -_REACH, _REACH), 0.0, 1.0)
    t = np.where(height(t) >= sampled.max(axis=0), t, start)
    heights = height(t)
    x = (np.where(heights[0] >= heights[1], t[0], t[1]) * lengths).reshape(len(vectors), *shape)
    return list(x) if shape else x.tolist()
