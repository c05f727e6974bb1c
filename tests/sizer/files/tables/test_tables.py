import contextlib
import csv
import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.inputs.faults import Fault
from sizer.errors import SpecError
from sizer.files.tables.numeric_columns import read_column
from sizer.files.tables.read import parse_table
from sizer.files.tables.write import format_of, write_stream, write_table
from sizer.quantities.units import read_quantity


def table(data):
    data = data.encode() if isinstance(data, str) else data
    return parse_table(data, "cases", lambda header: header.lower().startswith("load"))


def forces(data):
    """The last known column in newtons, with the reason in place of each unread cell."""
    cases = table(data)
    values, faults, _ = read_column(cases, cases.known[-1], "force")
    assert sorted(faults) == np.flatnonzero(np.isnan(values)).tolist()
    return [faults[i].reason if i in faults else value for i, value in enumerate(values)]


def workbook(*rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Cases")
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        "case,load [N]\nä,1500\nb,2.5",
        "\ufeffcase,load [N]\r\nä,1500\r\nb,2.5\r\n",
        "case,load [N]\rä,1500\rb,2.5\r",
        "case\tload (kN)\nä\t1.5\nb\t0.0025\n".encode("utf-16"),
        "case;LOAD [N]\nä;1.500\nb;2,5\n".encode("cp1252"),
        "sep=;\ncase;load [N]\nä;1 500\nb;2,5\n",
        'case,load [N]\nä,"1,500"\nb,2.5\n',
        'case,load [N]\nä,"1.500"\nb,"2,5"\n',
        "Winch, rev B, by the works,,\n\n,case,,load [N],\n,ä,,1500,\n,,,,\n\n,b,, 2.5 ,\n\n",
        "case,load\nä,1.5 kN\nb,2.5N\n",
        "case,load [N]\n-,[N]\nä,1500\nb,2.5\n",
        "case,load\n,[N]\nä,1500\nb,2.5\n",
        "case,load [N]\n-,-\nä,1500\nb,2.5\n",
        "case,price,load\n,$/kg,N\nä,1,1500\nb,2,2.5\n",
        "case,load [N]\nä,1.5 kN,\nb,2 1/2,\n",
        'case, "load [N]"\nä, "1500"\nb, 2.5\n',
        workbook(["Winch"], [], [None, "case", "load [N]"], [None, "ä", 1500], [None, "b", "2,5"]),
    ],
    # A workbook's bytes hold the time, and pytest's workers must all make the same ids.
    ids=lambda data: repr(data[:30]) if isinstance(data, str) else "bytes",
)
def test_every_way_of_saving_gives_the_same_table(data):
    assert forces(data) == [1500, 2.5]
    assert table(data).cells["case"].to_list() == ["ä", "b"]


def test_rows_keep_their_numbers_and_text():
    cases = table('Title\nid,load [N],note\n007,1," two\nlines"\n\n1.10,2,\n')
    assert cases.rows.tolist() == [3, 5]
    assert cases.cells.rows() == [("007", "1", " two\nlines"), ("1.10", "2", None)]
    assert table('size,load [N]\n2",1\n3",2').cells["size"].to_list() == ['2"', '3"']


def test_other_scripts_keep_their_text():
    text = "вариант;load [N]\nподъём груза с земли;1\nторможение при спуске;2\n"
    cases = table(text.encode("cp1251"))
    assert cases.cells["вариант"][0] == "подъём груза с земли"
    assert "cp1251" in cases.notes[0]


def test_a_mark_is_read_only_on_evidence():
    assert "ambiguous" in forces("id;load [N]\n1.1;1.500\n1.2;7")[0]
    assert "ambiguous" in forces("id\tload [N]\na\t1,500")[0]
    assert "ambiguous" in forces("id;load [N]\na;1,500\nb;1.5\nc;2,5")[0]
    assert forces("load 1 [N];load 2 [N]\n0,5;1,500") == [1.5]
    assert forces("load [N]\n1,5\n2") == [1.5, 2]
    stored, typed = forces(workbook(["load [N]"], [1.125], ["1.125"]))
    assert stored == 1.125
    assert "ambiguous" in typed


def test_a_bad_cell_costs_only_its_row():
    read = forces("id,load [N],note\na,,\nb,nan,\nc,1,5,\nd,5 mm,\ne\nf,1e99,\ng,7,")
    causes = ["empty", "number", "more cells", "a length", "empty", "too large"]
    assert all(cause in reason for cause, reason in zip(causes, read, strict=False))
    assert read[6] == 7
    assert forces("load\n5") == ["has no unit"]


def test_a_formula_with_no_value_is_not_zero():
    assert forces(workbook(["id", "load [N]"], ["a", "=1+1"])) == ["a formula with no saved value"]


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("load a;load b\n1.5;2.500", ["2.500 is read as 2.5, as in the other columns"]),
        ("load a;load b\n1,5;2.500", ["2.500 is read as 2500, as in the other columns"]),
        ('load a,load b\n1,"2,500"', ["2,500 is read as 2500, since commas separate"]),
        ("load a,load b\n1,2.500", []),
        ("load a;load b\n1.5;2500", []),
    ],
)
def test_a_doubtful_number_that_its_own_column_does_not_settle_is_noted(text, notes):
    cases = table(text)
    read_column(cases, "load b", "number")
    assert len(cases.notes) == len(notes)
    assert all(words in note for words, note in zip(notes, cases.notes, strict=True))


def test_a_column_has_one_kind():
    column = read_column(table("load\n1 deg/m\n1 deg\n2 deg/m"), "load", "angle", "twist_rate")
    assert (column.kind, list(column.faults)) == ("twist_rate", [1])


def bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(20_000_000))
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "empty"),
        ("\n,,\n", "empty"),
        ("load [N]\n", "no rows"),
        ("load [N],LOAD [N]\n1,2", "twice"),
        ("load [mm]\n1", r"column `load \[mm\]`.*a force"),
        ('id,load [N]\na,1\n"b,2\nc,3', "row 3.*quote"),
        ('id,load [N]\n"a,1\nb,2\n"c,3', "row 2.*quote"),
        ("load" + ",a" * 900 + "\n" * 90_000 + "1", "counting empty ones"),
        ("load" + ",a" * 2000 + "\n1", "columns"),
        (b"\xd0\xcf\x11\xe0....", "old XLS"),
        (workbook(["load [N]"], [1])[:900], "damaged"),
        (bomb(), "unpacks"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "bytes",
)
def test_bad_files(data, message):
    with pytest.raises(SpecError, match=message):
        forces(data)


@settings(max_examples=200, deadline=None, derandomize=True)
@given(
    st.binary() | st.text('a15,;\t"\n\r. '), st.sampled_from([b"", b"a,load [N]\n", b"load;a\n"])
)
def test_any_content_gives_a_table_or_a_spec_error(content, header):
    with contextlib.suppress(SpecError):
        cases = table(header + (content.encode() if isinstance(content, str) else content))
        assert (
            len(cases.rows) == len(cases) == len(read_column(cases, cases.headers[0], "force")[0])
        )


@settings(max_examples=100, deadline=None, derandomize=True)
@given(
    st.lists(st.text("0123456789.,-e ", min_size=1, max_size=9), min_size=1),
    st.sampled_from(["N", "kN", "lb"]),
)
def test_a_column_reads_as_its_cells_do_alone(numbers, unit):
    cells = [f"{number} {unit}" for number in numbers]
    cases = table("load;id\n" + ";a\n".join(cells))
    column = read_column(cases, "load", "force")
    for index, cell in enumerate(cells):
        try:
            alone = read_quantity(cell, "force", decimal=cases.decimal("load")).value
        except Fault:
            alone = np.nan
        assert column.values[index] == pytest.approx(alone, rel=1e-15, nan_ok=True)


RISKY = ["=1+1", "@SUM(A1)", "+A1", "-1+SUM(A1)", " =1", "\t=1"]
HARMLESS = ["-5", "-1,5 kN*m", "-1e-3", "-", "007", 'a, "b"']
RESULTS = {"=note": RISKY + HARMLESS, "d [mm]": np.array([np.nan, np.inf, *[-1.5] * 10])}


def test_csv_keeps_formulas_as_text():
    file = io.BytesIO()
    write_stream(RESULTS, file)
    headers, *rows = csv.reader(io.StringIO(file.getvalue().decode()))
    assert headers == ["'=note", "d [mm]"]
    assert [row[0] for row in rows] == [f"'{text}" for text in RISKY] + HARMLESS
    assert [row[1] for row in rows[:3]] == ["", "", "-1.5"]


def test_xlsx_keeps_formulas_as_text(tmp_path):
    write_table(RESULTS, tmp_path / "out.xlsx")
    notes, sizes = openpyxl.load_workbook(tmp_path / "out.xlsx").active.columns
    assert [cell.value for cell in notes] == ["=note", *RISKY, -5, *HARMLESS[1:]]
    assert "f" not in {cell.data_type for cell in notes}
    assert [cell.value for cell in sizes[1:4]] == [None, None, -1.5]


def test_json_has_no_nan(tmp_path):
    write_table(RESULTS, tmp_path / "out.json")
    rows = json.loads((tmp_path / "out.json").read_text())
    assert rows[:2] == [{"=note": text, "d [mm]": None} for text in RISKY[:2]]


def test_output_that_cannot_be_written_is_refused_early():
    with pytest.raises(SpecError, match="Write CSV"):
        format_of("out.xlsx", rows=1_048_576)
    with pytest.raises(SpecError, match=r"\.csv"):
        format_of("out.doc")
