"""One span as Timoshenko beam elements. Rigidity EI is 1; upwards and sagging are positive."""

import numpy as np

# Of the left end's deflection and rotation, then the right end's.
HELD = {"simple": [0, -2], "cantilever": [0, 1], "propped": [0, 1, -2], "fixed": [0, 1, -2, -1]}


def element(a, compliance):
    """The stiffness of a length `a` (Przemieniecki, Theory of Matrix Structural Analysis)."""
    phi = 12 * compliance / a**2
    near, far = (4 + phi) * a**2, (2 - phi) * a**2
    rows = [[12, 6 * a, -12, 6 * a], [6 * a, near, -6 * a, far]]
    rows += [[-12, -6 * a, 12, -6 * a], [6 * a, far, -6 * a, near]]
    return np.array(rows) / (a**3 * (1 + phi))


def span(supports, length, points, uniform, x, compliance=0.0):
    """Shear, moment, and EI times rotation and deflection at x. `compliance` is EI / (G As)."""
    nodes = np.unique([0, length, *(at for at, _ in points)])
    lengths, count = np.diff(nodes), 2 * len(nodes)
    matrices = [element(a, compliance) for a in lengths]
    clamped = [uniform * np.array([a / 2, a**2 / 12, a / 2, -(a**2) / 12]) for a in lengths]
    stiffness, loads = np.zeros((count, count)), np.zeros(count)
    for i, (matrix, reactions) in enumerate(zip(matrices, clamped, strict=True)):
        stiffness[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += matrix
        loads[2 * i : 2 * i + 4] -= reactions
    for at, force in points:
        loads[2 * np.searchsorted(nodes, at)] -= force
    free, moved = np.delete(np.arange(count), HELD[supports]), np.zeros(count)
    moved[free] = np.linalg.solve(stiffness[np.ix_(free, free)], loads[free])

    # Each element is integrated from its left end.
    ends = [matrix @ moved[2 * i : 2 * i + 4] + clamped[i] for i, matrix in enumerate(matrices)]
    i = np.clip(np.searchsorted(nodes, x) - 1, 0, len(lengths) - 1)
    s, (shear, couple) = x - nodes[i], np.array(ends)[i, :2].T
    polynomial = np.polynomial.polynomial
    moment = np.array([-couple, shear, -uniform / 2 + 0 * s])
    rotation = polynomial.polyint(moment)
    rotation[0] = moved[2 * i + 1]
    bent = polynomial.polyint(rotation)
    moment, rotation, bent = (polynomial.polyval(s, c, False) for c in (moment, rotation, bent))
    deflection = moved[2 * i] + bent - compliance * (moment + couple)
    return np.array([shear - uniform * s, moment, rotation, deflection])
