"""No output replaces an input, and no finished result is lost."""

import builtins
import codecs
import csv
import errno
import io
import os
import sys
import tempfile
from pathlib import Path

import pytest

import sizer
from sizer import cli
from sizer.files import atomic

SPEC = """{"part": "shaft", "catalog": "stock.csv", "material": "Mild", "safety_factor": 2,
"allowable": {"shear": "60 MPa"}, "loads": {"torque": "1500 N*m"}}"""
STOCK = "name;yield [MPa];ultimate [MPa]\nMild;435,5;600\n"
CASES = "item;loads.torque [kN*m]\n1.2;1,5\nGröße;1.500\n"
DIAMETER = 50.308  # (16 T / (pi tau))^(1/3)
TRADE = "trade s.json --over safety_factor=1.5,2"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(atomic, "REPLACE_WAITS", (0,))
    monkeypatch.setattr(sys, "unraisablehook", sys.unraisablehook)
    files = {"s.json": SPEC, "stock.csv": STOCK, "other.csv": STOCK, "cases.csv": CASES}
    for name, text in (files | {"by.csv": "catalog\nother.csv\n"}).items():
        Path(name).write_text(text, encoding="utf-8")
    for name in ("link.html", "link.svg"):
        os.link("s.json", name)


@pytest.fixture
def run(monkeypatch, capfd):
    def command(line):
        monkeypatch.setattr(sys, "argv", ["sizer", *line.split()])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        return ended.value.code, *capfd.readouterr()

    return command


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def rows(name, separator=","):
    text = Path(name).read_text(encoding="utf-8-sig")
    return list(csv.DictReader(io.StringIO(text), delimiter=separator))


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (f"{TRADE} -o s.json", "is an input"),
        (f"{TRADE} -o nowhere/../stock.csv", "is an input"),
        (f"{TRADE} --plot link.svg", "is an input"),
        ("trade s.json --over catalog=stock.csv,other.csv -o other.csv", "is an input"),
        ("solve s.json --report link.html", "is an input"),
        ("solve s.json --search optuna --storage sqlite:///stock.csv", "is an input"),
        ("solve s.json --search optuna --storage study --report STUDY", "two outputs"),
        ("batch s.json cases.csv -o stock.csv", "is an input"),
        ("batch s.json by.csv -o other.csv", "is an input"),
        ("solve s.json --report nowhere/a.html", "cannot be written"),
        (f"{TRADE} -o nowhere/a.csv", "cannot be written"),
    ],
)
def test_a_bad_output_is_refused_before_the_run(run, line, reason):
    before = contents()
    code, printed, said = run(line)
    assert (code, printed, reason in said, contents()) == (2, "", True, before)


def test_python_methods_keep_the_inputs_from_any_folder(tmp_path):
    result = sizer.solve("s.json", search="optuna", trials=2, storage="study")
    trade, before = sizer.trade("s.json", "catalog=stock.csv,other.csv"), contents()
    os.chdir(tmp_path.parent)
    for write, name in [
        (result.report, "study"),
        (result.plot, "link.svg"),
        (result.dxf, "s.json"),
        (trade.save, "other.csv"),
        (trade.report, "link.html"),
        (trade.plot, "link.svg"),
    ]:
        with pytest.raises(sizer.SpecError, match="is an input"):
            write(tmp_path / name)
    os.chdir(tmp_path)
    assert contents() == before


def test_an_example_never_replaces_a_spec(run):
    assert [run("example pin -o a.toml")[0], run("example beam -o a.toml")[0]] == [0, 2]
    assert Path("a.toml").read_text(encoding="utf-8") == sizer.example("pin")


def lock(monkeypatch, owner, function, times=99):
    """As Windows treats a file that Excel has open."""
    real, left = getattr(owner, function), iter(range(times))

    def guarded(*arguments, **options):
        if any(str(a).endswith("out.csv") for a in arguments) and next(left, None) is not None:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(*arguments, **options)

    Path("out.csv").write_bytes(b"old")
    monkeypatch.setattr(owner, function, guarded)


@pytest.mark.parametrize("line", [TRADE, "batch s.json cases.csv"])
def test_a_file_open_in_excel_is_found_before_the_run(run, monkeypatch, line):
    lock(monkeypatch, builtins, "open")
    code, printed, said = run(f"{line} -o out.csv")
    assert (code, printed, said.startswith("out.csv: cannot be written")) == (2, "", True)


@pytest.mark.parametrize("line", [f"{TRADE} --report a.html", "batch s.json cases.csv"])
def test_a_file_opened_during_the_run_is_saved_beside_it(run, monkeypatch, line):
    lock(monkeypatch, os, "replace")
    Path("out-2.csv").write_bytes(b"old")
    code, _, said = run(f"{line} -o out.csv")
    assert (code, f"saved as {Path('out-3.csv').absolute()}" in said) == (2, True)
    assert float(rows("out-3.csv")[0]["diameter [mm]"]) == pytest.approx(DIAMETER, abs=1e-3)
    assert contents()["out.csv"] == contents()["out-2.csv"] == b"old"
    assert Path("a.html").exists() == ("a.html" in line)


def test_a_moments_lock_is_waited_out(run, monkeypatch):
    lock(monkeypatch, os, "replace", times=1)
    assert (run(f"{TRADE} -o out.csv")[0], len(rows("out.csv"))) == (0, 2)


def test_results_outlive_their_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(sizer.SpecError, match=r"saved as .*results\.csv"):
        sizer.batch("s.json", "cases.csv").write("gone/out.csv")
    assert len(rows(next(tmp_path.glob("sizer-*/results.csv")))) == 2


def test_what_a_workbook_cannot_hold_is_saved_as_csv():
    result = sizer.batch("s.json", {"safety_factor": [2], "note": ["x" * 40_000]})
    with pytest.raises(sizer.SpecError, match=r"saved as .*out-2\.csv"):
        result.write("out.xlsx")
    assert len(rows("out-2.csv")[0]["note"]) == 40_000


@pytest.mark.parametrize(
    ("flags", "separator", "mark", "torques"),
    [
        ("", ",", ".", ["1,5", "1.500"]),
        ("--excel", ";", ",", ["1,5", "1.500"]),
        ("--decimal point", ",", ".", ["1.5", "1,500"]),
    ],
)
def test_a_batch_for_excel(run, flags, separator, mark, torques):
    run(f"batch s.json cases.csv -o out.csv {flags}")
    found = rows("out.csv", separator)
    assert contents()["out.csv"].startswith(codecs.BOM_UTF8) == bool(flags)
    assert found[0]["diameter [mm]"].startswith(f"50{mark}30")
    assert [row["loads.torque [kN*m]"] for row in found] == torques
    assert [row["item"] for row in found] == ["1.2", "Größe"]


def test_a_trade_for_excel_follows_the_catalog(run):
    printed = run(f"{TRADE} --csv --excel -o out.csv")[1]
    assert printed.encode() == contents()["out.csv"]
    first = rows("out.csv", ";")[0]
    assert (first["safety_factor"], first["diameter [mm]"][:5]) == ("1,5", "50,30")
