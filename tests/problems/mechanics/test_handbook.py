"""The handbook can be read alone: every public function says what it is, and shows a number."""

import ast
from pathlib import Path

import pytest

import problems.mechanics

ROOT = Path(problems.mechanics.__file__).parent
FUNCTIONS = [
    pytest.param(node, id=f"{path.stem}.{node.name}")
    for path in sorted(ROOT.rglob("*.py"))
    for node in ast.parse(path.read_text(encoding="utf-8")).body
    if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_public_function_has_a_description_and_a_doctest(function):
    description, _, example = (ast.get_docstring(function) or "").partition(">>>")
    assert description.strip()
    assert example.strip()
