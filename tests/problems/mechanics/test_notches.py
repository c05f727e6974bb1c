import importlib.util
from pathlib import Path

import numpy as np
import pyomo.environ as pyo
import pytest

from problems.mechanics.notches.factors import concentration, notch_radius, outside_range
from problems.mechanics.notches.neuber import notch_sensitivity
from problems.mechanics.sections import SHAPES
from problems.stock.bundled import read_table
from solvers.expressions.algebra import RowsDiffer
from solvers.expressions.equations import steps
from solvers.expressions.tracing import named, recording

_spec = importlib.util.spec_from_file_location("fe", Path(__file__).with_name("notch_elements.py"))
fe = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(fe)

ROUND = SHAPES["round"](diameter=1.0)
PLATE = SHAPES["plate"](width=1.0, thickness=0.1)
TUBE = SHAPES["tube"](diameter=1.0, bore=0.8)
LOADS = ("axial", "bending", "torsion")
STEPS = [
    pytest.param(kind, section, load, id=f"{kind}-{section.name}-{load}")
    for kind in ("shoulder", "groove")
    for section, loads in ((ROUND, LOADS), (PLATE, LOADS[:2]))
    for load in loads
]


def gross(kind, section, load, **geometry):
    kt, net = concentration(kind, section, load=load, **geometry)
    return kt * net


# Worked examples in Khurmi and Gupta chapter 6 and in course notes, read from charts to about 3 %.
@pytest.mark.parametrize(
    ("kind", "section", "load", "geometry", "printed"),
    [
        ("hole", PLATE, "axial", {"hole": 0.2}, 2.5),
        ("shoulder", ROUND, "axial", {"ratio": 2, "radius": 0.2}, 1.64),
        ("shoulder", ROUND, "bending", {"ratio": 2, "radius": 0.2}, 1.44),
        ("shoulder", ROUND, "torsion", {"ratio": 2, "radius": 0.2}, 1.26),
        ("groove", ROUND, "bending", {"ratio": 1.2, "radius": 0.1}, 1.9),
        ("groove", PLATE, "axial", {"ratio": 1.25, "radius": 0.125}, 2.25),
        ("shoulder", PLATE, "bending", {"ratio": 1.5, "radius": 0.25}, 1.41),
        ("keyseat", ROUND, "bending", {}, 2.14),
        ("keyseat", ROUND, "torsion", {}, 3.0),
    ],
)
def test_textbook_examples(kind, section, load, geometry, printed):
    assert concentration(kind, section, load=load, **geometry).kt == pytest.approx(
        printed, rel=0.03
    )


def test_every_tabulated_cell_is_returned_without_a_warning():
    for row in read_table("kt_round"):
        geometry = {"ratio": min(float(row["D_over_d"]), 99), "radius": float(row["r_over_d"])}
        assert gross(row["notch"], ROUND, row["load"], **geometry) == pytest.approx(
            float(row["kt"])
        )
        assert not outside_range(row["notch"], ROUND, row["load"], **geometry)


def test_between_cells_is_bilinear():
    corners = (2.10, 1.72, 2.20, 1.78)
    assert gross("shoulder", ROUND, "bending", ratio=1.35, radius=0.06) == pytest.approx(
        np.mean(corners)
    )


# AmesWeb's worked example of Pilkey's fits: a 10 mm hole across a 100 x 80 mm tube.
@pytest.mark.parametrize(
    ("load", "printed"), [("axial", 3.16), ("bending", 2.85), ("torsion", 3.76)]
)
def test_hole_across_a_tube(load, printed):
    assert gross("hole", TUBE, load, hole=0.1) == pytest.approx(printed, abs=0.006)


@pytest.mark.parametrize("hole", [0.04, 0.1, 0.2, 0.3])
def test_table_and_fit_agree_for_a_hole_in_a_bent_shaft(hole):
    fitted = gross("hole", SHAPES["tube"](diameter=1.0, bore=1e-6), "bending", hole=hole)
    assert gross("hole", ROUND, "bending", hole=hole) == pytest.approx(fitted, rel=0.08)


def test_elements_reproduce_howlands_strip():
    assert fe.peak_stress(fe.holed(0.5, 0.25), "axial") == pytest.approx(4.32, rel=0.01)


# The published charts descend from photoelastic tests, and lie up to 13 % below elasticity.
@pytest.mark.parametrize(("ratio", "radius"), [(1.004, 0.02), (1.1, 0.005), (1.5, 0.1), (3, 0.25)])
@pytest.mark.parametrize("kind", ["shoulder", "groove"])
@pytest.mark.parametrize(
    ("section", "load"), [(PLATE, "axial"), (PLATE, "bending"), (ROUND, "axial"), (TUBE, "axial")]
)
def test_steps_against_finite_elements(section, load, kind, ratio, radius):
    outline = fe.stepped(kind, ratio, radius, getattr(section, "bore", 0.0))
    nominal = 1 / section.area if section.is_round else {"axial": 1, "bending": 6}[load]
    elastic = fe.peak_stress(outline, load, section.is_round) / nominal
    assert 0.86 < gross(kind, section, load, ratio=ratio, radius=radius) / elastic < 1.45


@pytest.mark.parametrize("load", LOADS[:2])
@pytest.mark.parametrize("sharpness", [0.3, 1, 4])
@pytest.mark.parametrize("hole", [0.1, 0.5, 0.8])
def test_plate_holes_against_finite_elements(hole, sharpness, load):
    radius = hole / 2 / sharpness**2
    elastic = fe.peak_stress(fe.holed(hole, radius), load) / {"axial": 1, "bending": 6}[load]
    assert 0.98 < gross("ellipse", PLATE, load, hole=hole, radius=radius) / elastic < 1.7


@pytest.mark.parametrize(("load", "inglis"), [("axial", 7), ("side_bending", 7), ("shear", 16 / 3)])
def test_a_small_ellipse_is_inglis(load, inglis):
    assert gross("ellipse", PLATE, load, hole=18e-6, radius=1e-6) == pytest.approx(inglis, rel=1e-3)


@pytest.mark.parametrize(("kind", "section", "load"), STEPS)
def test_steps_are_continuous_and_move_the_right_way(kind, section, load):
    ratio, radius = 1 + np.geomspace(1e-7, 30, 400)[:, None], np.geomspace(1e-4, 3, 400)
    kt = gross(kind, section, load, ratio=ratio, radius=radius)
    assert (np.diff(kt, axis=0) > -1e-12).all()
    assert (np.diff(kt, axis=1) < 1e-12).all()
    for axis in (0, 1):
        assert abs(np.diff(np.log(kt), axis=axis)).max() < 0.06
    assert gross(kind, section, load, ratio=1.0, radius=1e-4) == 1
    sharp, sharper = (gross(kind, section, load, ratio=1.5, radius=r) - 1 for r in (0.02, 0.005))
    assert sharper > 2 * sharp


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize("bore", [None, 0.01, 0.5, 0.9, 0.99, 3.0])
def test_any_hole_in_a_shaft_is_finite_and_large_ones_get_worse(bore, load):
    section = SHAPES["tube"](diameter=1.0, bore=bore) if bore else ROUND
    hole = np.linspace(0.001, 2, 400)
    kt, net = concentration("hole", section, load=load, hole=hole)
    assert np.isfinite(kt * net).all()
    assert (kt > 1).all()
    assert (net >= 1).all()
    assert (np.diff((kt * net)[hole > 0.2]) >= 0).all()


@pytest.mark.parametrize(
    ("kind", "shape", "load"),
    [
        *((k, s, "bending") for k in ("shoulder", "groove", "hole") for s in ("round", "plate")),
        *(("hole", "tube", load) for load in LOADS),
        *(("ellipse", "plate", load) for load in ("axial", "bending", "shear")),
    ],
)
@pytest.mark.parametrize("values", [(40.0, 1.3, 3.0, 8.0), (40.0, 1.002, 0.1, 30.0)])
def test_floats_arrays_pyomo_and_the_working_agree(kind, shape, load, values):
    def factor(size, ratio, radius, hole):
        section = SHAPES[shape](**dict(zip(SHAPES[shape].dimensions, (size, 35.0), strict=False)))
        return gross(kind, section, load, ratio=ratio, radius=radius, hole=hole)

    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(4), initialize=dict(enumerate(values)))
    plain = factor(*values)
    assert pyo.value(factor(*model.x.values())) == pytest.approx(plain)
    assert factor(*(np.full(2, value) for value in values)) == pytest.approx([plain, plain])
    with recording():
        traced = named(factor(*(named(v, f"x{i}") for i, v in enumerate(values))), "K")
    assert steps(traced)[-1].value == pytest.approx(plain)


def test_rows_of_a_batch_split_where_their_warnings_differ():
    with pytest.raises(RowsDiffer):
        outside_range("shoulder", ROUND, "bending", ratio=1.5, radius=np.array([0.01, 0.1]))


# Shigley's fit in kpsi and inches, which is published apart from the metric one.
@pytest.mark.parametrize("ultimate", [400, 700, 1000, 1400])
@pytest.mark.parametrize(
    ("load", "fit"),
    [
        ("bending", (-2.67e-8, 1.51e-5, -3.08e-3, 0.246)),
        ("torsion", (-2.67e-8, 1.35e-5, -2.51e-3, 0.190)),
    ],
)
def test_neuber_against_the_inch_form(load, fit, ultimate):
    expected = 1 / (1 + np.polyval(fit, ultimate / 6.89476) / (2 / 25.4) ** 0.5)
    assert notch_sensitivity(2.0, ultimate, load) == pytest.approx(expected, abs=0.004)


@pytest.mark.parametrize("load", LOADS)
def test_sensitivity_rises_with_strength_and_stops_at_one(load):
    q = notch_sensitivity(1.0, np.linspace(100, 3000, 60), load)
    assert (np.diff(q) >= 0).all()
    assert (q[0], q[-1]) == (notch_sensitivity(1.0, 340.0, load), 1)


def test_root_radius():
    shaft = SHAPES["round"](diameter=50.0)
    radii = [notch_radius(kind, shaft, 2.0, 6.0) for kind in ("keyseat", "hole", "groove")]
    assert radii == [1.0, 3.0, 2.0]
