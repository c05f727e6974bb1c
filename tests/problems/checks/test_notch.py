"""What a user is told of a notch that lies off its chart, or has none."""

import pytest

from problems.checks.notch import cautions, require_chart
from problems.inputs.faults import Fault
from problems.mechanics.sections import SHAPES

ROUND = SHAPES["round"](diameter=1.0)
PLATE = SHAPES["plate"](width=1.0, thickness=0.1)
TUBE = SHAPES["tube"](diameter=1.0, bore=0.8)


@pytest.mark.parametrize(
    ("kind", "section", "load", "geometry", "phrase"),
    [
        ("shoulder", ROUND, "axial", {"ratio": 1.5, "radius": 0.05}, "radius is below"),
        ("groove", ROUND, "axial", {"ratio": 1.15, "radius": 0.03}, "radius is below"),
        ("groove", PLATE, "axial", {"ratio": 1.5, "radius": 0.9}, "radius is above"),
        ("shoulder", ROUND, "torsion", {"ratio": 1.05, "radius": 0.1}, "ratio is outside"),
        ("shoulder", ROUND, "torsion", {"ratio": 2.5, "radius": 0.1}, "ratio is outside"),
        ("shoulder", TUBE, "bending", {"ratio": 1.5, "radius": 0.1}, "solid bar"),
        ("hole", PLATE, "axial", {"hole": 0.7}, "hole is larger"),
        ("hole", ROUND, "bending", {"hole": 0.35}, "hole is larger"),
        ("keyseat", ROUND, "axial", {}, "sharp shoulder"),
    ],
)
def test_leaving_a_chart_is_reported(kind, section, load, geometry, phrase):
    (warning,) = cautions(kind, section, load, **geometry)
    assert phrase in warning


@pytest.mark.parametrize(
    ("kind", "section", "load"),
    [
        ("keyseat", PLATE, "bending"),
        ("ellipse", ROUND, "axial"),
        ("groove", PLATE, "torsion"),
        ("hole", SHAPES["triangle"](width=1.0, depth=1.0), "axial"),
    ],
)
def test_a_combination_without_a_chart_is_refused_by_name(kind, section, load):
    with pytest.raises(Fault, match=f"notch.kind.*{kind}.*{section.name}"):
        require_chart(kind, section, load)
