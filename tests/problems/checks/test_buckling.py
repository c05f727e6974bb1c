"""Open sections against the elastic theory of stability, with properties from finite elements."""

from functools import cache
from itertools import product

import numpy as np
import pytest
import shapely
from sectionproperties.analysis import Section as Elements
from sectionproperties.pre import Geometry

import sizer
from problems.mechanics.lateral_buckling import tipping_share
from problems.mechanics.sections import SHAPES
from tests.reference.designs import as_spec

STEEL = {"E": 210e3, "poisson": 0.3, "yield": 355, "ultimate": 500}
RIGIDITY = STEEL["E"] / 2.6
NAMES = "shape", "width", "depth", "web", "flange"
SECTIONS = [
    ("i", 100, 100, 4, 6),
    ("tee", 100, 100, 6, 6),
    ("tee", 160, 100, 6, 9),
    ("channel", 40, 100, 4, 5),
    ("channel", 100, 60, 5, 8),
    ("cross", 100, 100, 5, 5),
]
each_section = pytest.mark.parametrize("case", SECTIONS, ids=lambda case: "-".join(map(str, case)))


@cache
def analysed(case):
    section = SHAPES[case[0]](**dict(zip(NAMES[1:], map(float, case[1:]), strict=True)))
    polygon = shapely.Polygon(section.outline()[0])
    elements = Elements(Geometry(polygon).create_mesh(mesh_sizes=polygon.area / 60))
    elements.calculate_geometric_properties()
    elements.calculate_warping_properties()
    return section, elements


def share_of_critical(case, length, axial=0.0, moment=0.0, side_moment=0.0):
    """The loads over those at which a half sine wave buckles (Timoshenko and Gere, ch. 5).

    The work of the stress is summed fibre by fibre, so Wagner's effect is in it.
    """
    _, elements = analysed(case)
    corners = elements.mesh["vertices"][elements.mesh["triangles"][:, :3]] - elements.get_c()
    edges = corners - np.roll(corners, 1, axis=1)
    areas = np.repeat(abs(np.linalg.det(edges[:, :2])) / 6, 3)
    x, y = (corners - edges / 2).reshape(-1, 2).T
    (ix, iy, _), (x0, y0) = elements.get_ic(), np.subtract(elements.get_sc(), elements.get_c())
    thrusts = (moment * y / ix + side_moment * x / iy - axial / elements.get_area()) * areas
    sways = np.array([[1 + 0 * x, 0 * x, y0 - y], [0 * x, 1 + 0 * x, x - x0]])
    work = np.einsum("dif,djf,f->ij", sways, sways, thrusts)
    wave = np.pi**2 * STEEL["E"] / length**2
    stiffness = [wave * iy, wave * ix, RIGIDITY * elements.get_j() + wave * elements.get_gamma()]
    return np.linalg.eigvalsh(work / np.sqrt(np.outer(stiffness, stiffness))).max()


def utilizations(case, length, loads, material=STEEL):
    design = {"part": "bar", "size": dict(zip(NAMES, case, strict=True)), "length": length}
    design |= {"loads": loads, "material": material, "safety_factor": 1}
    return {check.name: check.utilization for check in sizer.check(as_spec(design)).checks}


@each_section
def test_the_shear_centre(case):
    section, elements = analysed(case)
    offset = np.hypot(*np.subtract(elements.get_sc(), elements.get_c()))
    # Thin-walled theory puts each plate on its centre line.
    assert float(section.shear_centre + 0.0) == pytest.approx(offset, rel=0.03, abs=0.02)


@each_section
@pytest.mark.parametrize("length", [600, 1500, 4000])
def test_a_column_buckles_at_the_least_eigenvalue(case, length):
    elastic = STEEL | {"yield": 9.9e3, "ultimate": 1e4}  # keeps Johnson's parabola out of it
    ours = utilizations(case, length, {"axial": -1e4}, elastic)["buckling"]
    # Sizer's J is a lower bound, within 8 % for walls as thin as these.
    assert 0.99 < ours / share_of_critical(case, length, axial=-1e4) < 1.09


@each_section
def test_no_mix_of_loads_passes_where_it_would_buckle(case):
    signs = product((0, -1e5), (0, 3e6, -3e6), (0, 3e6, -3e6))
    for length, forces in product((800, 3000), [forces for forces in signs if any(forces)]):
        share = share_of_critical(case, length, *forces)
        if not forces[0] and not all(forces[1:]):  # a lone moment is relieved by its own curvature
            ix, iy, _ = analysed(case)[1].get_ic()
            share *= max(0, 1 - (iy / ix if forces[1] else ix / iy)) ** 0.5
        if share > 0:
            named = zip(("axial", "moment", "side_moment"), forces, strict=True)
            loads = {name: float(force / share) for name, force in named if force}
            assert max(utilizations(case, length, loads).values()) > 0.99, (length, loads)


@pytest.mark.parametrize(("is_open", "slenderest"), [(True, 10), (False, 1.7)])
def test_the_fade_keeps_to_the_safe_side_of_elastic_theory(is_open, slenderest):
    """Curvature before buckling raises Mcr by 1 / sqrt(1 - Iy / Ix). Moments are over yield's."""
    for slender, ratio in product(np.linspace(0.3, slenderest, 30), np.linspace(0.01, 0.999, 99)):
        phi = (1 + 0.76 * (slender - 0.2) + slender**2) / 2
        reduction = 1 / (phi + np.sqrt(phi**2 - slender**2))
        allowed = min(1, reduction / tipping_share(1.0, float(ratio), is_open))
        assert allowed <= 1 / (slender**2 * np.sqrt(1 - ratio))
