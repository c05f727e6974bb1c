"""A curved beam in pure bending by finite elements: full elasticity, with no beam or shell theory.

Every section of such a beam deforms alike, so one is meshed as a body of revolution. Its hoop
strain is u / r plus one more unknown, the opening per radian (Timoshenko and Goodier, Theory of
Elasticity, ch. 4). x is the radius, and y runs along the axis of curvature.
"""

import cytriangle
import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve

from tests.problems.mechanics.notch_elements import EDGES, GAUSS, POISSON

ELASTIC = np.diag([2.0, 2, 2, 1])
ELASTIC[:3, :3] += 2 * POISSON / (1 - 2 * POISSON)


def rings(size):
    """The outline and any hole, with x from the inner face."""
    shape, depth = size["shape"], size.get("depth", size.get("diameter"))
    half = size.get("width", depth) / 2
    if shape in ("tube", "hollow_ellipse"):
        turn = np.linspace(0, 2 * np.pi, 160, endpoint=False)
        return [
            np.column_stack([depth / 2 + (depth / 2 - t) * np.cos(turn), (half - t) * np.sin(turn)])
            for t in (0, size["wall"])
        ]

    def mirrored(*points):
        return [*points, *((x, -y) for x, y in points[::-1])]

    web, near = size.get("web", 0), size.get("flange", 0)
    far, inner = depth - near, [(0, half), (near, half)]
    solid = mirrored((0, half), (depth, half))
    slot = [(near, web - half), (far, web - half)]
    return {
        "rectangle": [solid],
        "box": [solid, mirrored(*slot)],
        "tee": [mirrored(*inner, (near, web / 2), (depth, web / 2))],
        "i": [mirrored(*inner, (near, web / 2), (far, web / 2), (far, half), (depth, half))],
        "channel": [[*inner, *slot, (far, half), *solid[1:]]],
    }[shape]


class CurvedSection:
    """Stresses under a unit opening moment."""

    def __init__(self, size, inner_radius, cells=1500):
        outlines = [np.array(ring, float) for ring in rings(size)]
        starts = np.cumsum([0, *map(len, outlines)])
        segments = [
            [int(start + i), int(start + (i + 1) % len(ring))]
            for start, ring in zip(starts, outlines, strict=False)
            for i in range(len(ring))
        ]
        shape = {"vertices": np.vstack(outlines).tolist(), "segments": segments}
        if len(outlines) > 1:
            shape["holes"] = [outlines[1].mean(axis=0).tolist()]
        areas = [
            abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 for x, y in map(np.transpose, outlines)
        ]
        mesh = cytriangle.triangulate(shape, f"pq30a{(areas[0] - sum(areas[1:])) / cells:.8f}o2")
        nodes, self.cells = np.array(mesh["vertices"]), np.array(mesh["triangles"])
        self.radii = nodes[self.cells, 0] + inner_radius
        corners = np.concatenate(
            [np.ones((len(self.cells), 3, 1)), nodes[self.cells[:, :3]]], axis=2
        )
        self.origins, self.slopes = np.linalg.inv(corners)[:, 0], np.linalg.inv(corners)[:, 1:]
        volumes = abs(np.linalg.det(corners)) / 6
        blocks = sum(
            (volumes * r)[:, None, None] * b.transpose(0, 2, 1) @ ELASTIC @ b
            for b, r in map(self.strains, GAUSS)
        )
        dofs = (2 * self.cells[:, :, None] + [0, 1]).reshape(-1, 12)
        dofs = np.column_stack([dofs, np.full(len(dofs), 2 * len(nodes))])
        places = np.repeat(dofs, 13, axis=1).ravel(), np.tile(dofs, 13).ravel()
        stiffness = coo_matrix((blocks.ravel(), places)).tocsr()
        u = np.zeros(2 * len(nodes) + 1)
        u[-1], free = -1, np.delete(np.arange(len(u)), [1, -1])  # one node stops it sliding along y
        u[free] = spsolve(stiffness[free][:, free].tocsc(), -(stiffness @ u)[free])
        self.moved = u[dofs] / (u @ stiffness @ u)

    def strains(self, at, cells=slice(None)):
        values = np.array([a * (2 * a - 1) for a in at] + [4 * at[i] * at[j] for i, j in EDGES])
        local = np.zeros((3, 6))
        local[range(3), range(3)] = 4 * np.array(at) - 1
        for k, (i, j) in enumerate(EDGES):
            local[i, 3 + k], local[j, 3 + k] = 4 * at[j], 4 * at[i]
        (dx, dy), radii = np.moveaxis(self.slopes[cells] @ local, 1, 0), self.radii[cells] @ values
        b = np.zeros((len(radii), 4, 13))
        b[:, 0, :12:2], b[:, 1, 1::2], b[:, 3, :12:2], b[:, 3, 1::2] = dx, dy, dy, dx
        b[:, 2, :12:2], b[:, 2, 12] = values / radii[:, None], 1
        return b, radii

    def through(self, start, end):
        """Radial, axial, hoop and shear stress at both ends of a cut through a wall.

        They are linearised, as mean plus bending, which leaves out the peak in a sharp corner.
        """
        along, weights = np.polynomial.legendre.leggauss(12)
        stresses = []
        for s in (along + 1) / 2:
            point = np.add(start, s * np.subtract(end, start))
            local = point @ self.slopes + self.origins
            cell = local.min(axis=1).argmax()
            stresses.append(ELASTIC @ self.strains(local[cell], [cell])[0][0] @ self.moved[cell])
        mean, bending = weights @ stresses / 2, 1.5 * (weights * along) @ stresses
        return np.array([mean - bending, mean + bending])


def cuts(size):
    """Through the walls: at each root, and at intervals along them."""
    if "web" not in size:
        outer, inner = rings(size)
        return list(zip(outer[:81:2], inner[:81:2], strict=True))
    half, depth, web, flange = size["width"] / 2, size["depth"], size["web"], size["flange"]
    left = -web / 2 if size["shape"] in ("i", "tee") else -half
    top = depth if size["shape"] == "tee" else depth - flange
    tip = 0 if size["shape"] == "box" else half
    across = [((x, left), (x, left + web)) for x in np.linspace(flange, top, 15)]
    for base in (0,) if size["shape"] == "tee" else (0, top):
        across += [((base, y), (base + flange, y)) for y in np.linspace(left + web, tip, 6)]
    return across


def wall_stresses(size, inner_radius):
    """A row of radial, axial, hoop and shear stress for each face of each cut."""
    section = CurvedSection(size, inner_radius)
    return np.vstack([section.through(*cut) for cut in cuts(size)])


def von_mises(stresses):
    radial, axial, hoop, shear = stresses.T
    squares = (radial - axial) ** 2 + (axial - hoop) ** 2 + (hoop - radial) ** 2
    return np.sqrt(squares / 2 + 3 * shear**2)
