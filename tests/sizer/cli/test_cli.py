import json
import os
import subprocess
import sys

import pytest

import sizer

SPEC = (
    'part = "shaft"\nallowable.shear = "6000 psi"\nloads = {power = "40 hp", speed = "500 rpm"}\n'
)


@pytest.fixture
def run(tmp_path):
    def command(*arguments, spec=SPEC):
        (tmp_path / "spec.toml").write_text(spec, encoding="utf-8")
        line = [sys.executable, "-m", "sizer", *arguments]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, encoding="utf-8")

    return command


def test_text_follows_the_specs_units_and_rounds_towards_more_metal(run):
    # Gere: 41.239 mm, or 1.62359 in.
    assert "diameter 1.6236 in" in run("solve", "spec.toml").stdout
    assert "diameter 41.24 mm" in run("solve", "spec.toml", "--units", "si").stdout


def test_json_is_in_millimetres_whatever_the_spec(run):
    done = run("solve", "spec.toml", "--json")
    assert done.returncode == 0
    assert json.loads(done.stdout)["size"]["diameter"] == pytest.approx(41.239, rel=1e-4)


def test_a_failing_design_exits_with_1(run):
    done = run("check", "spec.toml", spec=SPEC + 'size.diameter = "1 in"')
    assert (done.returncode, "NOT OK" in done.stdout) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        (["solve", "missing.toml"], "missing.toml"),
        (["solve", "spec.toml", "--solver", "scippy"], "solver"),
        (["solve", "spec.toml", "--units", "cubits"], "units"),
        (["example", "shat"], "part"),
        (["materials", "unobtainium"], "pattern"),
    ],
)
def test_bad_input_exits_with_2_and_no_traceback(run, arguments, start):
    done = run(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(start)


def test_a_name_cannot_steer_the_terminal(run):
    done = run("solve", "spec.toml", spec=SPEC + 'name = "\\u001b[2J[red]"')
    assert "\x1b" not in done.stdout
    assert "[red]" in done.stdout


def test_listings(run):
    assert run("--version").stdout == f"sizer {sizer.__version__}\n"
    assert run("example", "Key").stdout == sizer.example("key")
    assert "EN 10083-3" in run("materials", "42cr").stdout


def test_nothing_heavy_loads_for_one_free_dimension(tmp_path):
    (tmp_path / "spec.toml").write_text(sizer.example("shaft"), encoding="utf-8")
    code = "import sys, sizer, sizer.cli; sizer.solve('spec.toml').to_dict(); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
    )
    assert "numpy" in done.stdout.split()
    heavy = {"scipy", "pyomo", "optuna", "matplotlib", "fastapi", "polars"}
    assert heavy.isdisjoint(done.stdout.split())


@pytest.mark.parametrize("command", ["solve", "trade --over allowable.shear=40MPa,50MPa"])
def test_files_are_saved_though_nothing_reads_the_answer(command, tmp_path):
    (tmp_path / "spec.toml").write_text(SPEC, encoding="utf-8")
    line = [sys.executable, "-m", "sizer", *command.split(), "spec.toml", "--report", "a.html"]
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(line, cwd=tmp_path, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "</html>" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_drawing_that_cannot_be_made_is_refused_before_the_solve(run):
    done = run("solve", "spec.toml", "--dxf", "a.dxf")
    assert (done.returncode, done.stdout) == (2, "")
    assert "only a shaft_line" in done.stderr
