"""A trade over material as one view of the choice: the front, and why each loser lost."""

import math
import pickle

import pytest

import sizer


def metal(name, strength, density, price, family="steel"):
    figures = {"yield": f"{strength} MPa", "density": f"{density} kg/m^3", "price": price}
    return {"name": name, "family": family} | {k: v for k, v in figures.items() if v is not None}


# A tie under 100 kN weighs 100 x density / strength [g] a metre.
METALS = [
    metal("mild", 250, 8000, 1),  # 3.2 kg, cost 3.2
    metal("strong", 500, 8000, 3),  # 1.6 kg, 4.8
    metal("light", 250, 2500, 10, "aluminium"),  # 1 kg, 10
    metal("dear", 400, 8000, 4),  # 2 kg, 8
    metal("weak", 20, 8000, 1),  # too thick
]
TIE = {"part": "bar", "material": METALS, "safety_factor": 1, "length": "1 m"}
TIE |= {"size": {"diameter": {"max": "40 mm"}}, "loads": {"axial": "100 kN"}}
SHAFT = {"part": "shaft", "safety_factor": 2, "length": "1 m", "loads": {"torque": "2000 N*m"}}


def rows_of(study):
    return {row["material"]: row for row in study.to_dict()["rows"]}


@pytest.mark.parametrize("length", [{}, {"length": None}], ids=["whole", "per-metre"])
def test_the_front_and_why_each_loser_lost(length):
    spec = {key: value for key, value in (TIE | length).items() if value}
    study = sizer.trade(spec, "material")
    rows = rows_of(study)
    assert [name for name, row in rows.items() if row["on_front"]] == ["mild", "strong", "light"]
    assert {name: row["why_it_lost"] for name, row in rows.items()} == {
        "light": None,
        "strong": "60.0 % heavier but 52.0 % cheaper than light; governed by strength.",
        "mild": "220.0 % heavier but 68.0 % cheaper than light; governed by strength.",
        "dear": "25.0 % heavier and 66.7 % dearer than strong; governed by strength.",
        "weak": "Nothing found passes; the nearest design fails strength.",
    }
    assert study.to_columns()["lost_to"] == ["light", "light", None, "strong", None]
    for shown in (" ".join(study.to_text().split()), study.report()):
        assert "from lightest to cheapest: light, strong and mild." in shown
        assert "heavier, dearer than strong" in shown
        assert "3.2 kg" + "/m" * bool(length) in shown
        assert "indicative" not in shown
    assert pickle.loads(pickle.dumps(study)).to_dict() == study.to_dict()


def test_the_best_is_by_what_is_minimized():
    rows = rows_of(sizer.trade(TIE | {"minimize": "cost"}, "material"))
    assert (rows["mild"]["lost_to"], rows["light"]["lost_to"]) == (None, "mild")


def test_rows_with_other_loads_are_no_rivals():
    study = sizer.trade(TIE, ["material", {"safety_factor": [1, 2]}])
    assert "on_front" not in study.to_dict()["rows"][0]


@pytest.mark.parametrize("over", ["material", "material=*"])
def test_a_pattern_passes_over_what_solve_does(over):
    spec = SHAFT | {"material": "*", "require": {"family": "steel"}}
    study = sizer.trade(spec if over == "material" else spec | {"material": "S355"}, over)
    left = {entry["value"]: entry["reason"] for entry in study.left_out}
    assert "not steel" in left["6061-T6"]
    assert "not sold as" in left["ASTM A992"]
    passed_over = f"{len(left)} of {len(left) + len(study.rows)} materials were passed over"
    solved = sizer.solve(spec)
    assert any(passed_over in note for note in solved.assumptions)
    assert min(row.result.mass for row in study.rows if row.ok) == pytest.approx(solved.mass)
    assert "--over material" in solved.to_text()


def test_a_named_material_that_is_not_as_required_is_left_out():
    spec = SHAFT | {"material": ["C45 +N", "6061-T6"], "require": {"family": "steel"}}
    study = sizer.trade(spec, "material")
    assert [entry["value"] for entry in study.left_out] == ["6061-T6"]


def test_a_long_choice_names_every_candidate_and_says_each_thing_once():
    study = sizer.trade(SHAFT | {"material": "*"}, "material")
    text = " ".join(study.to_text().split())
    names = [row.values["material"] for row in study.rows] + [e["value"] for e in study.left_out]
    assert len(names) > 100
    assert [name for name in names if name not in text] == []
    assert text.count("The cost is indicative") == 1
    assert len(study.to_text().splitlines()) < 1.5 * len(names)
    assert rows_of(study)["AISI 1018 CD"]["why_it_lost"].startswith("Its figures end at 32 mm")


@pytest.mark.parametrize("minimize", ["mass", "cost"])
def test_bundled_prices_are_never_set_beside_a_users(minimize):
    spec = SHAFT | {"material": "S355", "minimize": minimize}
    bundled = rows_of(sizer.trade(spec, {"material": ["S355", "6061-T6"]}))
    assert all(math.isfinite(row["cost"]) for row in bundled.values())
    mixed = rows_of(sizer.trade(spec, {"material": ["S355", METALS[0]]}))
    assert mixed["S355"]["cost"] is None
    assert mixed["mild"]["cost"] == pytest.approx(mixed["mild"]["mass"])
