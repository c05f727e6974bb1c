"""What a batch's columns may be, and what becomes of a bad one."""

import io
import json
import math

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

import sizer
from sizer.batches import singles
from sizer.batches.run import batch_upload

SHAFT = {"part": "shaft", "allowable": {"shear": "60 MPa"}}
TORQUE, DIAMETER = "loads.torque [N*m]", "diameter [mm]"
RESULTS = ["ok", "material", DIAMETER, "mass [kg]", "governing", "utilization", "error", "warnings"]


def diameters(*torques):
    """From tau = 16 T / (pi d^3)."""
    return pytest.approx([(16e3 * t / (math.pi * 60)) ** (1 / 3) for t in torques], nan_ok=True)


def upload(text, spec=SHAFT, max_rows=100):
    data = text if isinstance(text, bytes) else text.encode()
    return batch_upload(spec, data, "cases.csv", max_rows)


@pytest.mark.parametrize("kind", [dict, pd.DataFrame, pl.DataFrame])
def test_a_frame_keeps_its_order_and_other_columns(kind):
    table = sizer.batch(SHAFT, kind({"case": list("cabd"), TORQUE: [900, None, 1500, 20]}))
    assert list(table) == ["case", TORQUE, *RESULTS]
    assert table["case"].tolist() == list("cabd")
    assert table[DIAMETER] == diameters(900, math.nan, 1500, 20)
    assert "loads.torque" in table["error"][1]
    assert pd.DataFrame(dict(table))["ok"].tolist() == [True, False, True, True]


@pytest.mark.parametrize(
    "columns",
    [
        {" Loads.Torque (Nm) ": np.array([1500, 250, 40])},
        {"loads_torque [kN*m]": (1.5, 0.25, 0.04)},
        {"loads.torque": ["1.5 kN*m", "250 Nm", "40000 N*mm"]},
        {TORQUE: ["1.5 kN*m", 250, "40"]},
        np.array([(1500,), (250,), (40,)], dtype=[(TORQUE, float)]),
    ],
)
def test_the_unit_is_in_the_header_or_the_cells(columns):
    assert sizer.batch(SHAFT, columns)[DIAMETER] == diameters(1500, 250, 40)


@pytest.mark.parametrize(
    "cell", [None, "", " ", math.nan, math.inf, -1, 0, 1e300, True, "x", "2 N"]
)
def test_a_bad_cell_costs_only_its_row(cell):
    table = sizer.batch(SHAFT, {TORQUE: [100] * 4, "allowable.shear [MPa]": [60, cell, 60, 60]})
    assert table[DIAMETER] == diameters(100, math.nan, 100, 100)
    assert table["error"][1].startswith("allowable.shear")
    assert (table.ok, table.counts["refused"]) == (False, 1)


def test_an_empty_load_is_neither_zero_nor_the_specs():
    spec = SHAFT | {"loads": {"moment": "50 N*m"}}
    table = upload(f"{TORQUE},loads.moment [N*m]\n100,\n100,0\n100\n", spec)
    assert table[DIAMETER] == diameters(math.nan, 100, math.nan)
    assert "row 2: loads.moment: is empty" in table.summary()


def test_an_infeasible_row_has_a_reason_and_no_size():
    table = sizer.batch(SHAFT | {"size": {"diameter": {"max": "50 mm"}}}, {TORQUE: [9, 3000, 90]})
    assert table[DIAMETER] == diameters(9, math.nan, 90)
    assert table["error"][1] == "infeasible: no size passes; the nearest fails `shear`."
    assert table["utilization"][1] == pytest.approx(16e3 * 3000 / (math.pi * 50**3 * 60))


def test_a_crash_costs_only_its_row(monkeypatch):
    def solve(spec):
        return 1 / 0 if spec.part.loads.torque.mean == 2000 else sizer.solve(spec)

    monkeypatch.setattr(singles, "solve", solve)
    table = sizer.batch(SHAFT, {TORQUE: [2, 5]})
    assert table[DIAMETER] == diameters(math.nan, 5)
    assert table.counts["solver_failed"] == 1


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        ("loads.torqe [N*m]", "loads.torque"),
        ("load.moment [N*m]", "loads.moment"),
        ("Bending moment (Nm)", "loads.moment"),
        ("loads.moment.mx [N*m]", "loads.moment.max"),
        ("M [Nm]", "loads.moment"),
        ("Leistung (kW)", "loads.power"),
        ("safty_factor", "safety_factor"),
        ("Factor of safety", "safety_factor"),
        ("materail", "material"),
        ("length_mm", "length"),
    ],
)
def test_a_misspelt_path_is_an_error(header, meant):
    with pytest.raises(sizer.SpecError, match=f"Did you mean .*`{meant}`"):
        sizer.batch(SHAFT, {TORQUE: [100], header: [2]})


def test_other_columns_are_carried_and_named():
    others = ["load case", "Part No", "name", "note torque", "weight [lb]"]
    table = sizer.batch(SHAFT, {TORQUE: [100]} | {header: ["x"] for header in others})
    assert f"unread: {', '.join(others)}." in table.summary()
    assert table.warnings == {"The column `weight [lb]` is no spec path, and has no effect.": 1}


@pytest.mark.parametrize(
    ("spec", "columns", "message"),
    [
        (SHAFT, {"loads.torque": [1, 2]}, "has no unit"),
        (SHAFT, {"loads.torque [mm]": [1, 2]}, "measures a length"),
        (SHAFT, {TORQUE: [1], "loads.torque [kN*m]": [1]}, "given twice"),
        (SHAFT, {TORQUE: [1], "case": [1, 2]}, "same length"),
        (SHAFT, {"material.price [USD/lb]": [1]}, "a price is per kg"),
        (SHAFT, {"case": [1]}, "none is a spec path"),
        (SHAFT, {TORQUE: []}, "no rows"),
        (SHAFT, [1, 2], "not a table"),
        (SHAFT | {"lenght": "1 m"}, {TORQUE: [1, 2, 3]}, "^lenght"),
        ({"part": "shaft"}, {TORQUE: [1, None]}, "^safety_factor"),
    ],
)
def test_what_spoils_every_row_is_raised(spec, columns, message):
    with pytest.raises(sizer.SpecError, match=message):
        sizer.batch(spec, columns)


@pytest.mark.parametrize("first", [0, 1])
def test_lists_count_from_one_unless_a_header_has_a_zero(first):
    spec = {"part": "beam", "length": "1 m", "supports": "cantilever", "braced": True}
    spec |= {"size": {"shape": "round"}, "allowable": {"stress": "100 MPa"}}
    spec["loads"] = {"point": [{"at": "1 m"}, {"at": "0.5 m"}]}
    columns = {f"loads.point[{first + i}].force [N]": [force] for i, force in enumerate((700, 200))}
    table = sizer.batch(spec, columns)
    assert table[DIAMETER] == pytest.approx([(32 * 800e3 / (math.pi * 100)) ** (1 / 3)])
    assert f"from {first}" in table.summary()


def test_each_row_has_its_own_warnings():
    table = sizer.batch(SHAFT, {TORQUE: [9] * 4, "loads.moment [N*m]": [0, 5, 0, 7]})
    assert ["Fatigue is not checked" in text for text in table["warnings"]] == [False, True] * 2
    assert list(table.warnings.values()) == [2]


def test_notes_on_reading_the_table_and_the_catalog_are_shown(tmp_path):
    (tmp_path / "own.csv").write_text("Our steels\nname,yield [MPa]\nMild,240\n")
    (tmp_path / "cases.csv").write_bytes(f"{TORQUE},für\n1,a\n2,b\n3,c\n".encode("cp1252"))
    spec = {"part": "shaft", "material": "Mild", "safety_factor": 2}
    table = sizer.batch(spec | {"catalog": str(tmp_path / "own.csv")}, tmp_path / "cases.csv")
    assert "read as cp1252" in table.summary()
    assert "own.csv is passed over" in table.summary()
    for name in ("own.csv", "cases.csv"):
        with pytest.raises(sizer.SpecError, match="is an input"):
            table.write(tmp_path / name)


@pytest.mark.parametrize("ending", ["csv", "tsv", "xlsx"])
def test_results_can_be_run_again(ending, tmp_path):
    path = tmp_path / f"out.{ending}"
    upload(f"{TORQUE};material\n1.250;S355\n2,5;S235\n").write(path)
    again = sizer.batch(SHAFT, path)
    assert again[DIAMETER] == diameters(1250, 2.5)
    assert again["material"].tolist() == ["S355", "S235"]
    assert "previous ok" in again.keys()  # noqa: SIM118


def test_a_column_added_among_earlier_results_is_read():
    again = upload("ok,diameter [mm],loads.torque [N*m],governing,utilization,error\n,,900,,,\n")
    assert again[DIAMETER] == diameters(900)
    with pytest.raises(sizer.SpecError, match="Did you mean `safety_factor`"):
        upload(f"{TORQUE},ok,Factor of safety,governing,utilization,error\n900,,3,,,\n")


@pytest.mark.parametrize("unit", ["EUR/kg", "$ per kg", "€"])
def test_a_price_may_name_its_currency(unit):
    spec = SHAFT | {"material": "S355", "length": "1 m", "loads": {"torque": "900 N*m"}}
    header = f"material.price [{unit}]"
    for table in (
        sizer.batch(spec, {header: np.array([1.5, 2, 4])}),
        upload(f"id;{header}\na;1,5\nb;2\nc;4\n", spec),
        upload(f"id;material.price\n;{unit.replace('€', '€/kg')}\na;1,5\nb;2\nc;4\n", spec),
    ):
        assert table["cost"] / table["mass [kg]"] == pytest.approx([1.5, 2, 4])


def test_a_column_that_drops_a_cycle_or_an_override_says_so():
    spec = SHAFT | {"material": {"name": "S355", "yield": "300 MPa", "price": 2}}
    spec |= {"safety_factor": 2, "loads": {"torque": {"min": "0 N*m", "max": "9 N*m"}}}
    summary = sizer.batch(
        spec, {TORQUE: [9], "material": ["S235"], "material.price": [1]}
    ).summary()
    assert "no row has its `min`, `max`." in summary
    assert "no row has its `yield`." in summary
    assert "replaces" not in sizer.batch(spec, {"loads.torque.max [N*m]": [9]}).summary()


def test_json_is_the_same_from_a_file_and_from_python():
    table, file = sizer.batch(SHAFT, {TORQUE: [5, math.nan], "id": ["a", None]}), io.BytesIO()
    table.write(file, "json")
    assert json.loads(file.getvalue()) == table.to_dict()
    assert table.to_dict()["rows"][1][DIAMETER] is None


def test_a_formula_stays_text_in_every_column():
    table = upload(f"{TORQUE},=id,material\n5,=1+1,S355\n=2+2,@a,=3+3\n")
    file = io.BytesIO()
    table.write(file, "xlsx")
    cells = [cell for row in openpyxl.load_workbook(file).active for cell in row]
    assert {"=id", "=1+1", "=2+2", "=3+3"} <= {c.value for c in cells if c.data_type == "s"}


def test_an_upload_has_a_cap_on_rows_and_opens_no_file(tmp_path):
    with pytest.raises(sizer.SpecError, match="the limit is 2"):
        upload(f"{TORQUE}\n1\n2\n3\n", max_rows=2)
    with pytest.raises(sizer.SpecError, match="the limit is 2"):
        batch_upload(SHAFT, {TORQUE: [1, 2, 3]}, "columns", 2)
    own = tmp_path / "own.csv"
    own.write_text("name,yield [MPa]\nMild,240\n")
    with pytest.raises(sizer.SpecError, match="files are not read here"):
        upload(f"{TORQUE}\n1\n", SHAFT | {"catalog": str(own)})
    assert "files are not read here" in upload(f"{TORQUE},catalog\n1,{own}\n")["error"][0]
    with pytest.raises(sizer.SpecError, match="files are not read here"):
        batch_upload(SHAFT, str(own), "columns", 2)
