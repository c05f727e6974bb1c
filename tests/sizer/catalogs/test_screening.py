"""Which candidates take part: forms of stock, `[require]`, and prices."""

import tomllib

import pytest

import sizer
from sizer.specs import examples
from sizer.specs.fingerprint import fingerprint
from sizer.specs.validation import load_spec

SHAFT = {"part": "shaft", "safety_factor": 2, "length": "1 m", "loads": {"torque": "100 N*m"}}
BAR = SHAFT | {"part": "bar", "braced": True, "loads": {"moment": "500 N*m"}}
ROLLED = {"S235", "S275", "S355", "Q235", "Q355", "SS400"}
ROLLED |= {"ASTM A36", "ASTM A572 Grade 50", "ASTM A992"}


def example(part):
    return tomllib.loads(examples.example(part))


def candidates(spec):
    posing = load_spec(spec).posing
    return set(posing.grades) - set(posing.passed_over)


def said(result):
    return " ".join([*result.assumptions, *result.warnings])


@pytest.mark.parametrize(
    ("profile", "grades"),
    [
        ("IPE*", ROLLED),
        ("RHS*", {"S235JRH", "S275J0H", "S355J2H"}),
        ("HSS2x2x1/8", {"ASTM A500 B shaped", "ASTM A500 C shaped"}),
        ("NPS*", {"ASTM A53 B", "ASTM A500 B round", "ASTM A500 C round"}),
    ],
)
def test_sections_are_matched_with_their_own_grades(profile, grades):
    assert candidates(BAR | {"material": "*", "size": {"profile": profile}}) == grades


def test_among_several_forms_each_grade_keeps_to_its_own():
    result = sizer.solve(BAR | {"material": "*", "size": {"profile": ["IPE*", "RHS*"]}})
    designs = [result.to_dict(), *result.runners_up]
    assert all((d["material"] in ROLLED) == ("IPE" in d["size"]["profile"]) for d in designs)
    assert result.material == "S355J2H"


@pytest.mark.parametrize("part", ["key", "gear", "shaft"])
def test_a_solid_part_is_not_offered_in_what_it_is_never_made_of(part):
    found = candidates(example(part) | {"material": "*"})
    assert not found & {"S355J2H", "AISI 4130 N", "ASTM A992", "5052-H32"}
    assert ("Ti-6Al-4V" in found) == (part == "shaft")


def test_a_reducers_roles_are_screened():
    spec = example("reducer") | {"key_material": "*", "shaft_material": "*"}
    choices = load_spec(spec | {"require": {"family": "alloy steel"}}).part.choices()
    assert set(choices["key_material"]) == {"42CrMo4 +QT", "AISI 4140 prehardened", "EN19T"}
    assert "AISI 4130 N" not in choices["shaft_material"]


@pytest.mark.parametrize("material", ["6061-T6", "6061*", ["6061*", "S*"]], ids=str)
def test_an_odd_material_is_used_if_named_or_if_its_pattern_has_no_other(material):
    result = sizer.solve(BAR | {"material": material, "size": {"profile": "IPE*"}})
    assert result.material == "6061-T6"
    assert "not usually sold as rolled sections" in " ".join(result.warnings)


def test_a_trade_leaves_out_what_a_solve_passes_over():
    trade = sizer.trade(BAR | {"material": "*", "size": {"profile": "IPE*"}}, over=["material"])
    assert {row.result.material for row in trade.rows} == ROLLED


def test_every_candidate_passed_over_has_its_reason():
    names = ["S355", "AISI 303", "Ti-6Al-4V", "AISI 316", "AISI 304", "2205"]
    require = {"corrosion_resistant": True, "weldable": True, "elongation": 8}
    spec = SHAFT | {"material": "*", "require": require, "minimize": "cost"}
    passed = load_spec(spec).posing.passed_over
    assert [passed[name].reason if name in passed else None for name in names] == [
        "S355 is not corrosion resistant",
        "AISI 303 is not readily weldable",
        "comparing by cost needs the price per kg, and Ti-6Al-4V has none",
        "`elongation` is required, and is not known for AISI 316",
        None,
        "2205 is not sold as round bar",
    ]


def test_a_grade_is_not_used_in_a_band_that_falls_short():
    """16MnCr5 has minimum strengths to 16 mm, and only typical ones above."""
    spec = SHAFT | {"material": ["16MnCr5 core", "S235"], "loads": {"torque": "900 N*m"}}
    assert sizer.solve(spec).material == "16MnCr5 core"
    assert sizer.solve(spec | {"require": {"guaranteed": True}}).material == "S235"


@pytest.mark.parametrize(
    ("material", "require", "message"),
    [
        ("S355", {"family": "aluminum"}, "require.family.*structural steel"),
        ("*", {"family": ["steel", "alumnium"]}, "require.family.*`aluminium`"),
        ({"yield": "300 MPa"}, {"weldable": True}, "require.weldable.*not known"),
        ({"name": "S355", "yield": "400 MPa"}, {"guaranteed": True}, "not known"),
        ("*", {"elongation": 0.12}, "per cent"),
    ],
)
def test_refusals(material, require, message):
    with pytest.raises(sizer.SpecError, match=message):
        sizer.solve(SHAFT | {"material": material, "require": require})


def stock(tmp_path, headers="", first="", second=""):
    path = tmp_path / "stock.csv"
    path.write_text(
        f"name,family,yield_MPa,density_kg_m3{headers}\n"
        f"Strong,steel,900,7850{first}\nMild,steel,250,7850{second}\n"
    )
    return SHAFT | {"catalog": str(path), "material": "*"}


def test_own_catalog_gives_requirements_and_carbon(tmp_path):
    bare = fingerprint(load_spec(stock(tmp_path)))
    spec = stock(tmp_path, ",Weldable,Elongation (%),CO2 [kg/kg]", ",no,9,3", ",yes,22-26,0.5")
    assert fingerprint(load_spec(spec)) == bare
    assert sizer.solve(spec).material == "Strong"
    for change in ({"require": {"weldable": True}}, {"require": {"elongation": 22}}):
        assert sizer.solve(spec | change).material == "Mild"
    result = sizer.solve(spec | {"minimize": "carbon"})
    assert (result.material, result.carbon) == ("Mild", pytest.approx(0.5 * result.mass))
    assert "indicative" not in said(result)


@pytest.mark.parametrize(("goal", "rate"), [("cost", 0.436), ("carbon", 2.5)])
def test_bundled_rates_are_used_only_when_asked_for_and_are_marked(goal, rate):
    assert getattr(sizer.solve(SHAFT | {"material": "S355"}), goal) is None
    result = sizer.solve(SHAFT | {"material": "S355", "minimize": goal})
    assert getattr(result, goal) == pytest.approx(rate * result.mass)
    assert "indicative" in " ".join(result.warnings)


def test_bundled_and_own_prices_are_never_mixed():
    own, spec = {"name": "S275", "price": 90}, SHAFT | {"minimize": "cost"}
    with pytest.raises(sizer.SpecError, match="never mixed"):
        sizer.solve(spec | {"material": [own, "S355"]})
    assert sizer.solve(spec | {"material": [own, "S*"]}).material == "S275"
    rows = sizer.trade(spec | {"material": own}, over={"material": ["S275", "S355"]}).rows
    assert [row.result is None for row in rows] == [False, True]


def test_a_batch_reports_carbon_and_carries_data_along(tmp_path):
    cases = tmp_path / "cases.csv"
    cases.write_text("require.family,CO2,elongation\nsteel,a,1\naluminium,b,2\n")
    spec = SHAFT | {"material": ["S355", "6061-T6"], "minimize": "carbon"}
    sizer.batch(spec, cases).write(tmp_path / "out.csv")
    header, *rows = (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()
    steel, aluminium = (dict(zip(header.split(","), r.split(","), strict=False)) for r in rows)
    for row, rate in ((steel, 2.5), (aluminium, 12)):
        assert float(row["carbon [kg]"]) == pytest.approx(rate * float(row["mass [kg]"]), rel=1e-4)
    assert (steel["CO2"], aluminium["material"]) == ("a", "6061-T6")
