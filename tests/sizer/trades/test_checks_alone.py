"""What strength or fatigue alone needs in each row of a trade, against closed forms."""

import math
import pickle

import pytest

import sizer
from sizer.answers.extras import due_in

STEEL = {"yield": "350 MPa", "ultimate": "520 MPa", "E": "207 GPa", "G": "80 GPa"}
STEEL |= {"name": "steel", "density": "7850 kg/m^3"}
SHAFT = {"part": "shaft", "material": STEEL, "safety_factor": 2, "length": "1 m", "rotating": False}
SHAFT |= {"limits": {"twist": "0.25 deg/m"}, "loads": {"moment": "420 N*m", "torque": "350 N*m"}}
THEORIES = {"theory": ["tresca", "von-mises"]}
MOMENTS = [math.hypot(420e3, 350e3), math.hypot(420e3, 0.75**0.5 * 350e3)]  # equivalent, N mm


def diameter(moment, stress=175):
    return (32 * moment / (math.pi * stress)) ** (1 / 3)


@pytest.mark.parametrize(
    "size",
    [{}, {"step": "5 mm"}, {"min": "70 mm"}, {"max": "20 mm"}, "60 mm"],
    ids=["free", "stock", "floor", "nothing-passes", "given"],
)
def test_strength_alone_is_free_of_twist_stock_and_bounds(size):
    study = sizer.trade(SHAFT | {"size": {"diameter": size}}, THEORIES)
    for row, data, moment in zip(study.rows, study.to_dict()["rows"], MOMENTS, strict=True):
        stress = 32 * moment / (math.pi * row.result.size["diameter"] ** 3)
        assert row.size_for_strength == pytest.approx({"diameter": diameter(moment)})
        assert data["size_for_strength"] == row.size_for_strength
        assert data["strength_stress"] == pytest.approx(stress)
        assert data["strength_utilization"] == pytest.approx(stress / 175)
        assert (data["fatigue_utilization"], data["size_for_fatigue"]) == (None, None)


def test_a_tube_keeps_its_proportions():
    spec = SHAFT | {"size": {"shape": "tube"}}
    size = sizer.trade(spec, THEORIES).rows[0].size_for_strength
    outside = diameter(MOMENTS[0] / (1 - 0.9**4))
    assert (size["diameter"], size["bore"]) == pytest.approx((outside, 0.9 * outside), rel=1e-4)


def test_a_profile_is_the_lightest_that_is_strong_enough():
    spec = {"part": "beam", "material": STEEL, "safety_factor": 2, "length": "6 m", "braced": True}
    spec |= {"size": {"profile": "IPE*"}, "self_weight": False, "limits": {"deflection": "L/2000"}}
    spec |= {"loads": {"point": [{"at": "3 m", "force": "20 kN"}]}}
    row = sizer.trade(spec, THEORIES).rows[0]
    # 30 kN m at 175 MPa needs 171 cm^3: IPE 180 has 146, and IPE 200 has 194.
    assert row.size_for_strength["profile"] == "IPE 200" != row.result.size["profile"]


def test_a_key_is_compared_in_shear():
    spec = {"part": "key", "material": STEEL, "safety_factor": 2, "shaft_diameter": "50 mm"}
    spec |= {"round_ends": False, "loads": {"torque": "900 N*m"}}
    lengths = [row.size_for_strength["length"] for row in sizer.trade(spec, THEORIES).rows]
    assert lengths == pytest.approx([36e3 / (14 * 175 * share) for share in (0.5, 3**-0.5)])


def test_a_stepped_shaft_needs_what_it_would_without_its_stiffness_limit():
    spec = {"part": "shaft_line", "material": STEEL, "safety_factor": 2, "length": "400 mm"}
    spec |= {"bearings": [{"at": "0 mm"}, {"at": "400 mm"}], "self_weight": False}
    spec |= {"segments": [{"to": "100 mm"}, {"to": "400 mm"}]}
    spec |= {"elements": [{"kind": "force", "at": "200 mm", "y": "8 kN"}]}
    stiff = spec | {"limits": {"deflection": "0.05 mm"}}
    row = sizer.trade(stiff, {"theory": ["tresca"]}).rows[0]
    assert row.result.governing == "deflection"
    loose = sizer.solve(spec | {"theory": "tresca"})
    assert row.size_for_strength == pytest.approx(loose.size, rel=2e-3)


def test_fatigue_criteria_are_compared_in_one_material():
    weaker = STEEL | {"name": "weaker", "ultimate": "480 MPa"}
    spec = SHAFT | {"rotating": True, "material": [weaker, STEEL], "fatigue": {}}
    spec |= {"size": {"diameter": {"step": "1 mm"}}}
    study = sizer.trade(spec, "fatigue.criterion")
    assert {row.result.material for row in study.rows} == {study.baseline.material}
    for row in study.rows:
        alone = spec | {"material": weaker, "limits": {}, "size": row.size_for_fatigue}
        alone["size"] = {"diameter": f"{alone['size']['diameter']} mm"}
        alone["fatigue"] = {"criterion": row.values["fatigue.criterion"]}
        fatigue = next(check for check in sizer.check(alone).checks if check.name == "fatigue")
        assert fatigue.utilization == pytest.approx(1)
    assert "Twist governs every row, not fatigue" in study.to_text()


def test_text_table_and_sheet_show_it_and_say_each_thing_once():
    study = sizer.trade(SHAFT, "theory")
    for shown in (" ".join(study.to_text().split()), study.report()):
        assert shown.count("Twist governs every row, not strength") == 1
        assert shown.count("unsafe for a ductile material") == 1
        assert shown.count("needs the compressive strength") == 1
        assert "31.689" in shown
    columns = study.to_columns()
    tresca = columns["theory"].index("tresca")
    assert columns["size_for_strength.diameter [mm]"][tresca] == pytest.approx(diameter(MOMENTS[0]))


def test_stock_sizes_that_hide_the_difference_are_named():
    spec = SHAFT | {"limits": {}, "size": {"diameter": {"step": "5 mm"}}}
    assert "give every row the same size" in sizer.trade(spec, THEORIES).to_text()
    assert "compare the theories" not in sizer.trade(spec | {"size": {}}, THEORIES).to_text()


def test_it_is_copied_and_keeps_to_the_time_limit():
    study = sizer.trade(SHAFT, THEORIES)
    whole = study.to_dict()
    assert pickle.loads(pickle.dumps(study)).to_dict() == whole
    late = sizer.trade(SHAFT, THEORIES)
    with due_in(-1):
        row = late.to_dict()["rows"][0]
    assert row["size_for_strength"] is None
    assert "size_for_strength" in row["warnings"][-1]
