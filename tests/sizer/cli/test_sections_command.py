from typer.testing import CliRunner

from sizer.cli import app


def test_a_section_is_listed_in_us_units_with_its_source():
    printed = CliRunner().invoke(app, ["sections", "W200x15", "--units", "us"]).output
    row = next(line.split() for line in printed.splitlines() if line.startswith("W8x10 "))
    assert {"7.89", "3.94", "2.96", "30.8", "2.09"} <= set(row)  # AISC's d, bf, A, Ix and Iy
    assert "AISC" in printed
