import io

import openpyxl
import pytest

import sizer
from sizer.catalogs.loading import load_catalog
from sizer.files.tables.read import parse_table

SHAFT = {"part": "shaft", "allowable": {"shear": "60 MPa"}}
TORQUE = "loads.torque [N*m]"


def workbook(rows, merges=(), hidden_rows=(), hidden_columns=""):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merges:
        book.active.merge_cells(cells)
    for row in hidden_rows:
        book.active.row_dimensions[row].hidden = True
    for column in hidden_columns:
        book.active.column_dimensions[column].hidden = True
    book.save(file)
    return file.getvalue()


def test_merged_limits_names_titles_and_headers(tmp_path):
    rows = [
        ["Stock"],
        ["name", "up to [mm]", "Strength [MPa]"],
        [None, None, "yield", "ultimate"],
        ["a", 40, 400, 600],
        ["b", None, 500, 700],
        [None, 100, 450],
    ]
    merges = ["A1:D1", "A2:A3", "B2:B3", "C2:D2", "B4:B5", "A5:A6", "D5:D6"]
    (tmp_path / "a.xlsx").write_bytes(workbook(rows, merges))
    bands = load_catalog("a.xlsx", tmp_path).grades["b"].bands
    assert [(band.band, band.properties) for band in bands] == [
        ((0, 40), {"yield": 500, "ultimate": 700}),
        ((40, 100), {"yield": 450, "ultimate": 700}),
    ]


def test_a_header_merged_down_beside_a_row_of_units(tmp_path):
    rows = [["name", "yield"], [None, "MPa"], ["a", 400]]
    (tmp_path / "a.xlsx").write_bytes(workbook(rows, ["A1:A2"]))
    assert sizer.materials("a", tmp_path / "a.xlsx")[0]["yield"] == 400


def test_a_batch_fills_merges_and_warns_of_what_is_hidden(tmp_path):
    rows = [["id", TORQUE], ["a", 1500], ["b"], ["Total", 3000]]
    (tmp_path / "a.xlsx").write_bytes(workbook(rows, ["B2:B3"], [3, 9], "B"))
    result = sizer.batch(SHAFT, tmp_path / "a.xlsx")
    assert result["diameter [mm]"][1] == pytest.approx((16 * 1500e3 / 3.141593 / 60) ** (1 / 3))
    for said in ("the others: 3.", f"the others: B (`{TORQUE}`)", "totals in row 4."):
        assert said in str(result.warnings)


def test_a_catalogs_hidden_row_is_in_the_results_warnings(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(workbook([["name", "Sy_MPa"], ["a", 400]], (), [2]))
    spec = {"part": "bar", "safety_factor": 2, "loads": {"moment": "200 N*m"}, "material": "*"}
    assert "Hidden rows" in str(sizer.solve(spec | {"catalog": str(tmp_path / "a.xlsx")}).warnings)


@pytest.mark.parametrize(("last", "warned"), [(",300", True), ("c,300", False), (",301", False)])
def test_a_sum_with_no_label(last, warned):
    table = parse_table(f"id,load\na,100\nb,200\n{last}".encode(), "a", "load".__eq__)
    assert bool(table.warnings) == warned


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_too_many_rows_are_refused_before_they_are_parsed(monkeypatch, kind):
    def file(count):
        if kind == "xlsx":
            return workbook([["load"], ["kN"], *[[1], [], [" "]] * count])
        return b"id,load\n,kN\n" + b'"a\nb",1\n,\n\n' * count

    assert len(parse_table(file(5), "a", "load".__eq__, 5)) == 5
    data = file(200)
    monkeypatch.delattr("polars.read_csv")
    monkeypatch.delattr("openpyxl.load_workbook")
    with pytest.raises(sizer.SpecError, match="the limit is 5"):
        parse_table(data, "a", "load".__eq__, 5)
