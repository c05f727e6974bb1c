"""One design for several load cases: reading them, and what an optimizer could lean on."""

import math
import pickle
import tomllib

import pytest

import sizer
from sizer.input_limits import MAX_CASES, MAX_SLOW_CASES
from sizer.specs.examples import example
from sizer.specs.fingerprint import fingerprint
from sizer.specs.validation import load_spec, validate

SHAFT = {"part": "shaft", "allowable": {"shear": "60 MPa"}}
TORQUES = [{"name": "run", "loads.torque": "500 N*m"}, {"name": "jam", "loads.torque": "1500 N*m"}]
STEEL = {"yield": "350 MPa", "ultimate": "520 MPa", "E": "207 GPa", "poisson": 0.3}


def diameter(torque, shear=60):
    return pytest.approx((16e3 * torque / (math.pi * shear)) ** (1 / 3))


def refusal(spec):
    with pytest.raises(sizer.SpecError) as caught:
        sizer.solve(spec)
    return caught.value


def test_the_spec_as_written_is_no_case_and_that_is_said():
    result = sizer.solve(SHAFT | {"loads": {"torque": "9000 N*m"}, "cases": TORQUES})
    assert (result.size["diameter"], result.checks[0].case) == (diameter(1500), "jam")
    assert [case["checks"]["shear"] for case in result.cases] == pytest.approx([1 / 3, 1])
    assert any("the spec's is not checked" in text for text in result.assumptions)


@pytest.mark.parametrize("count", [3, 200])
def test_what_explains_an_answer_takes_every_case_in(count):
    cases = [{"loads.torque": f"{1500 * (n + 1) / count} N*m"} for n in range(count)]
    solved = pickle.loads(pickle.dumps(sizer.solve(SHAFT | {"cases": cases})))
    assert solved.checks[0].case == f"case {count}"
    assert solved.sensitivities["loads.torque"] == pytest.approx(2 / 3, abs=1e-3)
    assert f"case {count}" in solved.report()
    thin = sizer.check(SHAFT | {"cases": cases, "size": {"diameter": "40 mm"}})
    assert thin.load_factor == pytest.approx(60 * math.pi * 40**3 / 16 / 1500e3)
    assert {r["limit"]: r["needed"] for r in thin.relax}["size.diameter"] == diameter(1500)


@pytest.mark.parametrize("options", [{}, {"solver": "pyomo", "time_limit": 20}])
@pytest.mark.parametrize("idle", [0, 12])
def test_two_cases_hold_two_dimensions(idle, options):
    """b h^2 = 6 M / s and h b^2 = 6 M_side / s."""
    loads = [(900, 1), (1, 500), *((100 + n, 50) for n in range(idle))]
    cases = [{"loads": {"moment": f"{a} N*m", "side_moment": f"{b} N*m"}} for a, b in loads]
    bar = {"part": "bar", "allowable": {"stress": "150 MPa"}, "braced": True, "cases": cases}
    result = sizer.solve(bar | {"size": {"shape": "rectangle"}}, **options)
    area = (36 * 900e3 * 500e3 / 150**2) ** (1 / 3)
    assert result.objective["value"] == pytest.approx(area, rel=2e-3)  # the 1 N m adds 0.1 %
    assert result.status == "optimal" or not options


@pytest.mark.parametrize("others", [1, 12])
@pytest.mark.parametrize("size", [{"shape": "box"}, {"profile": "SHS*"}])
def test_checks_and_proportions_that_one_case_alone_calls_for(size, others):
    bar = {"part": "bar", "material": "S355", "safety_factor": 2, "length": "3 m", "size": size}
    pulls = [{"loads.axial": f"{n + 1} kN"} for n in range(others)]
    for load in ("-60 kN", {"min": "0 kN", "max": "90 kN"}):
        both = sizer.solve(bar | {"cases": [*pulls, {"loads.axial": load}]})
        alone = sizer.solve(bar | {"loads": {"axial": load}})
        assert both.mass == pytest.approx(alone.mass, rel=2e-3)
        assert {check.name for check in both.checks} == {check.name for check in alone.checks}


def test_a_warning_of_one_case_names_it():
    bar = {"part": "bar", "material": STEEL, "safety_factor": 2}
    cases = [{"loads.axial": f"{n} kN"} for n in (*range(1, 12), -5)]
    [warning] = [text for text in sizer.solve(bar | {"cases": cases}).warnings if "buckl" in text]
    assert warning.startswith("[case 12] ")


def test_a_case_may_be_idle_but_not_all():
    idle = {"loads.torque": "0 N*m"}
    assert sizer.solve(SHAFT | {"cases": [idle, *TORQUES]}).size["diameter"] == diameter(1500)
    assert "there is no load" in str(refusal(SHAFT | {"cases": [idle, idle]}))


def test_a_case_s_torque_takes_the_place_of_the_spec_s_power():
    loads = {"power": "1 kW", "speed": "100 rpm"}
    result = sizer.solve(SHAFT | {"loads": loads, "cases": [{}, TORQUES[1]]})
    assert result.size["diameter"] == diameter(1500)


def test_a_reducer_has_one_layout_whatever_the_order_of_its_cases():
    spec = tomllib.loads(example("reducer")) | {
        "material": STEEL | {"hardness": 250, "density": "7850 kg/m^3", "price": 1}
    }
    spec = {key: value for key, value in spec.items() if not key.endswith("_material")}
    spec["loads"] = {"torque": "60 N*m", "speed": "1000 rpm"}
    spec.pop("envelope", None)
    alone = sizer.solve(spec)
    both = sizer.solve(spec | {"cases": [{"loads.torque": "2 N*m"}, {}]})
    assert (both.size, both.mass) == (alone.size, pytest.approx(alone.mass))


@pytest.mark.parametrize(
    ("cases", "field"),
    [
        ([TORQUES[0], {"loads.torque": "5 kg"}], "cases[2].loads.torque"),
        ([TORQUES[0], TORQUES[1] | {"material": "S355"}], "cases[2].material"),
        ([TORQUES[0] | {"size": {"diameter": "3 mm"}}], "cases[1].size.diameter"),
        ([TORQUES[0] | {"cycles": -1}], "cases[1].cycles"),
        ([TORQUES[0] | {"hours": 5}], "cases[1].hours"),
        ([{"loads.torqe": "5 N*m"}], "cases[1].loads.torqe"),
        ([TORQUES[0], {"loads.power": "5 kW"}], "cases[2].loads.speed"),
        ([], "cases"),
        ([1], "cases"),
        ("missing.csv", "cases"),
        ([{}] * (MAX_CASES + 1), "cases"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_error_names_its_case(cases, field):
    assert refusal(SHAFT | {"cases": cases}).errors[0].field == field


def test_an_error_of_the_spec_is_said_once():
    [error] = refusal(SHAFT | {"theory": "none", "cases": TORQUES}).errors
    assert error.field == "theory"


def test_a_shaft_line_takes_fewer_cases():
    line = tomllib.loads(example("shaft_line")) | {"cases": [{}] * (MAX_SLOW_CASES + 1)}
    assert f"limit for this part is {MAX_SLOW_CASES}" in str(refusal(line))


def test_a_table_of_cases(tmp_path):
    table, spec = tmp_path / "loads.csv", tmp_path / "shaft.toml"
    spec.write_text('part = "shaft"\nallowable.shear = "60 MPa"\ncases = "loads.csv"\n')
    table.write_bytes("case;loads.torque [kN*m]\nrozběh;1,5\nchod;0,5\n".encode("cp1250"))
    result = sizer.solve(spec, encoding="cp1250")
    assert (result.size["diameter"], result.checks[0].case) == (diameter(1500), "rozběh")
    with pytest.raises(sizer.SpecError):
        result.report(table)
    study = fingerprint(load_spec(spec))
    table.write_text("case;loads.torque [kN*m]\nA;1,6\nB;0,5\n")
    assert fingerprint(load_spec(spec)) != study
    table.write_text("case;loads.torque [kN*m]\nA;1,6\nB;\n")
    assert "row 3 of loads.csv" in str(refusal(spec))
    with pytest.raises(sizer.SpecError, match="files are not read here"):
        validate(SHAFT | {"cases": str(table)}, None)


def test_a_batch_and_a_trade_hold_each_row_to_all_the_cases():
    spec, shears = SHAFT | {"cases": TORQUES}, [40, 50, 60, 70]
    expected = [diameter(1500, shear) for shear in shears]
    rows = sizer.batch(spec, {"case": shears, "allowable.shear [MPa]": shears}, workers=1)
    assert rows["diameter [mm]"].tolist() == expected
    trade = sizer.trade(spec, {"allowable.shear": [f"{shear} MPa" for shear in shears]})
    assert [row["size"]["diameter"] for row in trade.to_dict()["rows"]] == expected
