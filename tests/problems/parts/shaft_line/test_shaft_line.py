"""Shaft lines against PyNite's frame elements and against trying every design; their drawings."""

import itertools
import math
import random

import ezdxf
import pytest
from Pynite import FEModel3D

import sizer

BASE = {
    "part": "shaft_line",
    "material": {"E": "200 GPa", "G": "80 GPa", "yield": "400 MPa", "ultimate": "600 MPa"},
    "safety_factor": 1.5,
    "length": "900 mm",
    "shear_deflection": False,
}


def shaft(bearings, forces, diameters):
    return BASE | {
        "bearings": [{"at": f"{x} mm"} for x in bearings],
        "elements": [
            {"kind": "force", "at": f"{x} mm", "y": f"{y} N", "z": f"{z} N"} for x, y, z in forces
        ],
        "segments": [{"to": f"{300 * n} mm", "diameter": d} for n, d in enumerate(diameters, 1)],
    }


@pytest.mark.parametrize("seed", range(12))
def test_deflection_slopes_and_reactions_agree_with_pynite(seed):
    dice, nodes = random.Random(seed), range(0, 901, 10)
    bearings = sorted(dice.sample(range(0, 901, 100), dice.randint(2, 4)))
    places = dice.sample(range(50, 900, 100), 3)
    forces = [(x, dice.randint(-5000, 5000), dice.randint(-5000, 5000)) for x in places]
    diameters = [dice.randint(25, 60) for _ in range(3)]
    frame = FEModel3D()
    frame.add_material("steel", 200e3, 80e3, 0.25, 0)
    for n, d in enumerate(diameters):
        inertia = math.pi * d**4 / 64
        frame.add_section(f"s{n}", math.pi * d**2 / 4, inertia, inertia, 2 * inertia)
    for x in nodes:
        frame.add_node(f"n{x}", x, 0, 0)
    for x in nodes[:-1]:
        frame.add_member(f"m{x}", f"n{x}", f"n{x + 10}", "steel", f"s{x // 300}")
    for x in bearings:
        frame.def_support(f"n{x}", True, True, True, True)
    for x, y, z in forces:
        frame.add_node_load(f"n{x}", "FY", y)
        frame.add_node_load(f"n{x}", "FZ", z)
    frame.analyze_linear(check_stability=False)

    def vector(x, *names):
        return math.hypot(*(getattr(frame.nodes[f"n{x}"], name)["Combo 1"] for name in names))

    found = sizer.check(shaft(bearings, forces, [f"{d} mm" for d in diameters])).details
    peak = max(vector(x, "DY", "DZ") for x in nodes)
    assert found["peak_deflection"] == pytest.approx(peak, rel=0.01)  # it may lie between nodes
    for n, x in enumerate(bearings, 1):
        slope, load = math.degrees(vector(x, "RY", "RZ")), vector(x, "RxnFY", "RxnFZ")
        assert found[f"bearing_{n}_slope"] == pytest.approx(slope, rel=1e-4)
        assert found[f"bearing_{n}_load"] == pytest.approx(load, rel=1e-4)


@pytest.mark.parametrize("bearings", [(0, 900), (100, 800), (0, 500, 900)], ids=str)
def test_no_listed_design_is_lighter(bearings):
    sizes = ["25 mm", "32 mm", "40 mm", "50 mm"]

    def spec(diameters):
        criteria = {"fatigue": {}, "limits": {"deflection": "0.8 mm"}}
        return shaft(bearings, [(350, -3000, 1000)], diameters) | criteria

    every = (sizer.check(spec(row)) for row in itertools.product(sizes, repeat=3))
    least = min(result.objective["value"] for result in every if result.ok)
    assert sizer.solve(spec([{"values": sizes}] * 3)).objective["value"] == pytest.approx(least)


def test_the_profile_is_drawn_and_saved_only_if_it_passes(tmp_path):
    spec = shaft((0, 900), [(350, -3000, 0)], ["40 mm", "50 mm", "36 mm"])
    result = sizer.check(spec)
    assert result.report().count("<svg") > 1
    result.dxf(tmp_path / "a.dxf")
    [profile] = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query("LWPOLYLINE")
    upper = [(0, 20), (300, 20), (300, 25), (600, 25), (600, 18), (900, 18)]
    assert list(profile.vertices())[:6] == upper
    with pytest.raises(sizer.SpecError, match="fails"):
        sizer.check(spec | {"safety_factor": 20}).dxf(tmp_path / "b.dxf")


def test_the_profile_has_the_fillets_that_were_checked_and_marks_each_keyseat(tmp_path):
    spec = shaft((0, 900), [(350, -300, 0)], ["40 mm", "50 mm", "48 mm"]) | {"fatigue": {}}
    spec["segments"][2]["fillet"] = "2 mm"  # twice its shoulder, so it turns through 60 degrees
    spec["elements"][0]["keyseat"] = True
    sizer.check(spec).dxf(tmp_path / "a.dxf")
    space = ezdxf.readfile(tmp_path / "a.dxf").modelspace()
    [profile] = space.query("LWPOLYLINE[layer=='PROFILE']")
    arcs = [piece.dxf for piece in profile.virtual_entities() if piece.dxftype() == "ARC"]
    sharp, large = (299.2, 20.8, 0.8), (600 + 3**0.5, 26, 2)
    expected = [sharp, large, *((x, -y, radius) for x, y, radius in (large, sharp))]
    assert [(a.center.x, a.center.y, a.radius) for a in arcs] == list(map(pytest.approx, expected))
    notes = {(text.dxf.text, text.dxf.insert.x) for text in space.query("TEXT")}
    assert notes == {("R0.8", 300), ("R2", 600), ("keyseat", 350)}
    spec["segments"][0]["fillet"] = "10 m"
    with pytest.raises(sizer.SpecError, match=r"^segments\[1\].*no room"):
        sizer.check(spec).dxf(tmp_path / "b.dxf")
