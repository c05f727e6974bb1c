"""Kt by quadratic finite elements, as a check on the charts that shares nothing with them.

The bar lies along x, and only its upper half (or, if round, one radial plane) is meshed.
"""

import cytriangle
import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve

POISSON = 0.3
GAUSS = [(2 / 3, 1 / 6, 1 / 6), (1 / 6, 2 / 3, 1 / 6), (1 / 6, 1 / 6, 2 / 3)]
EDGES = [(1, 2), (2, 0), (0, 1)]


def stepped(kind, ratio, radius, bore=0.0):
    """The outline of a shoulder or of half a U-groove, for a net size of 1."""
    step, top, far = (ratio - 1) / 2, ratio / 2, 3 * ratio
    angles = np.linspace(0, np.arccos(max(1 - step / radius, 0)), 50)
    arc = [(radius * np.sin(a), 0.5 + radius * (1 - np.cos(a))) for a in angles]
    wall = [(radius, top)] if step > radius * 1.001 else []
    start = [(0, bore / 2)] if kind == "groove" else [(-2, bore / 2), (-2, 0.5)]
    return [*start, *arc, *wall, (far, top), (far, bore / 2)]


def holed(hole, radius):
    """The outline of a quarter of a plate of width 1 with an elliptical hole."""
    across = hole / 2
    along = (across * radius) ** 0.5
    arc = [(along * np.cos(a), across * np.sin(a)) for a in np.linspace(0, np.pi / 2, 120)]
    return [*arc, (0, 0.5), (3 + along, 0.5), (3 + along, 0)]


def peak_stress(outline, load, round_bar=False):
    """The greatest principal stress under a unit force, or a unit moment on unit thickness."""
    ring = [[i, (i + 1) % len(outline)] for i in range(len(outline))]
    shape = {"vertices": np.array(outline, float).tolist(), "segments": ring}
    size = np.ptp(outline, axis=0)[1] ** 2 / 60
    mesh = cytriangle.triangulate(shape, f"pq30a{size:.8f}o2")
    nodes, cells = np.array(mesh["vertices"]), np.array(mesh["triangles"])
    x, y = nodes.T
    corners = np.concatenate([np.ones((len(cells), 3, 1)), nodes[cells[:, :3]]], axis=2)
    slopes, areas = np.linalg.inv(corners)[:, 1:], abs(np.linalg.det(corners)) / 2
    lame = 2 * POISSON / (1 - (2 if round_bar else 1) * POISSON)
    elastic = np.diag([2.0, 2, 2, 1])
    elastic[:3, :3] += lame

    def strains(at):
        values = np.array([a * (2 * a - 1) for a in at] + [4 * at[i] * at[j] for i, j in EDGES])
        local = np.zeros((3, 6))
        local[range(3), range(3)] = 4 * np.array(at) - 1
        for k, (i, j) in enumerate(EDGES):
            local[i, 3 + k], local[j, 3 + k] = 4 * at[j], 4 * at[i]
        (dx, dy), radii = np.moveaxis(slopes @ local, 1, 0), y[cells] @ values
        b = np.zeros((len(cells), 4, 12))
        b[:, 0, ::2], b[:, 1, 1::2], b[:, 3, ::2], b[:, 3, 1::2] = dx, dy, dy, dx
        if round_bar:
            b[:, 2, 1::2] = values / np.maximum(radii, 1e-9)[:, None]
        return b, areas / 3 * (2 * np.pi * radii if round_bar else 2)

    blocks = sum(
        w[:, None, None] * b.transpose(0, 2, 1) @ elastic @ b for b, w in map(strains, GAUSS)
    )
    dofs = (2 * cells[:, :, None] + [0, 1]).reshape(-1, 12)
    places = np.repeat(dofs, 12, axis=1).ravel(), np.tile(dofs, 12).ravel()
    stiffness = coo_matrix((blocks.ravel(), places)).tocsr()

    # Hold the near end, and pull or turn the far one.
    near, far, axis = np.isclose(x, x.min()), np.isclose(x, x.max()), np.isclose(y, 0)
    moved = np.zeros((len(x), 2))
    moved[far, 0] = y[far] if load == "bending" else 1
    held = np.column_stack([near | far, axis])
    if load == "bending":
        held = np.column_stack([near | far | axis, far & axis])
    u, free = moved.ravel(), ~held.ravel()
    applied = u.copy()
    u[free] = spsolve(stiffness[free][:, free].tocsc(), -(stiffness @ u)[free])

    total, count = np.zeros((len(x), 4)), np.zeros(len(x))
    for corner, at in enumerate(np.eye(3)):
        np.add.at(total, cells[:, corner], (elastic @ strains(at)[0] @ u[dofs][..., None])[..., 0])
        np.add.at(count, cells[:, corner], 1)
    xx, yy, _, xy = (total[count > 0] / count[count > 0, None]).T
    return ((xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)).max() / (applied @ stiffness @ u)
