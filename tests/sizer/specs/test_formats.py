import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sizer.errors import SpecError
from sizer.input_limits import MAX_SPEC_BYTES
from sizer.specs.formats import parse_spec_text, read_spec_file, write_spec_text

SPEC = {"name": "Welle ø40", "safety_factor": 2.5, "loads": {"torque": "5 N·m"}}
TEXTS = {
    "toml": 'name = "Welle ø40"\nsafety_factor = 2.5\n[loads]\ntorque = "5 N·m"\n',
    "json": json.dumps(SPEC, ensure_ascii=False, indent=1),
    "yaml": "name: Welle ø40\nsafety_factor: 2.5\nloads:\n  torque: 5 N·m\n",
}
LAUGHS = "a0: &a0 [x]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12)
)


@pytest.mark.parametrize("ending", TEXTS)
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_encoding_and_line_ending(ending, encoding):
    for newline in ("\n", "\r\n", "\r"):
        data = TEXTS[ending].replace("\n", newline).encode(encoding)
        assert parse_spec_text(data, f"a.{ending.upper()}") == SPEC
        assert parse_spec_text(data, "a.txt") == SPEC


@pytest.mark.parametrize("ending", TEXTS)
def test_no_break_spaces_are_spaces(ending):
    assert parse_spec_text(TEXTS[ending].replace(" ", "\u00a0"), f"a.{ending}") == SPEC


REFUSED = [
    ("a.toml", "a = 1\na = 2\n", "line 2.*twice"),
    ("a.json", '{"b": {"a": 1},\n"a": 1,\n"a": 2}', "line 3.*twice"),
    ("a.yaml", "a: 1\na: 2", "line 2.*twice"),
    ("a.toml", " \n# nothing", "empty"),
    ("a.yaml", "---\n", "empty"),
    ("a.json", "[1]", "not a spec"),
    ("a.toml", 'a = 1\nb = "5 m', "line 2.*cut off"),
    ("a.json", '{"a": 1,', "cut off"),
    ("a.yaml", "a: [1, 2", "not valid YAML"),
    ("a.yaml", "loads:\n  torque:", "line 2.*no value"),
    ("a.toml", "a = “5 mm”", "curly"),
    ("a.json", "{“a”: 1}", "curly"),
    ("a.yaml", "a: “5 mm”", "curly"),
    ("a.toml", "a =\u200b1", "invisible"),
    ("a.toml", "a = 5 mm", "quotes round"),
    ("a.toml", "[x]\na = nan", r"^x\.a: not a number"),
    ("a.json", '{"a": [1, Infinity]}', r"^a\[2\]: too large"),
    ("a.yaml", "a: .nan", "not a number"),
    ("a.toml", "a = " + "9" * 5000, "too long"),
    ("a.toml", "a = 0x" + "f" * 5000, "too large"),
    ("a.json", '{"a": ' + "9" * 5000 + "}", "too long"),
    ("a.yaml", "a: " + "9" * 5000, "too long"),
    ("a.yaml", "a: 010", "octal"),
    ("a.toml", "a = " + "[" * 100_000, "deep"),
    ("a.toml", "a" + ".a" * 100_000 + " = 1", "deep"),
    ("a.json", "[" * 100_000, "deep"),
    ("a.yaml", "[" * 100_000, "deep|depth"),
    ("a.yaml", "[" * 30 + "]" * 30, "deep"),
    ("a.yaml", LAUGHS, "aliases written out"),
    ("a.yaml", "a: &a [*a]", "refers to nothing"),
    ("a.yaml", "a: !!python/name:len", "tags"),
    ("a.yaml", "a: 1\n---\na: 2", "second document"),
    ("a.json", '{"a": "\\ud800"}', "half a Unicode"),
    ("a.toml", "#" * (MAX_SPEC_BYTES + 1), "larger than"),
    ("a.toml", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1", "text"),
]


@pytest.mark.parametrize(("name", "text", "message"), REFUSED, ids=[row[2] for row in REFUSED])
def test_bad_files_get_a_short_message(name, text, message):
    with pytest.raises(SpecError, match=message) as caught:
        parse_spec_text(text, name)
    assert len(str(caught.value)) < 300


def test_yaml_values_mean_what_they_say():
    spec = parse_spec_text("a: 1e3\nb: no\nname: no\nc: 1:30\ny: '2'\nd: 2024-01-02", "a.yml")
    assert spec == {"a": 1000, "b": False, "name": "no", "c": "1:30", "y": "2", "d": "2024-01-02"}


def test_yaml_merges_share_nothing():
    spec = parse_spec_text("a: &a {x: [1], y: 2}\nb: {<<: *a, y: 3}", "a.yaml")
    assert spec["b"] == {"x": [1], "y": 3}
    assert spec["b"]["x"] is not spec["a"]["x"]


def test_a_folder_or_a_missing_file_is_named(tmp_path):
    with pytest.raises(SpecError, match="is a folder"):
        read_spec_file(tmp_path)
    with pytest.raises(SpecError, match=r"gone\.toml: there is no such file"):
        read_spec_file(tmp_path / "gone.toml")


def test_a_written_spec_reads_back(tmp_path):
    spec = SPEC | {"material": ["S355", {"name": 'a "b"\n', "E": "1 GPa"}]}
    (tmp_path / "a.toml").write_text(write_spec_text(spec | {"length": None}), encoding="utf-8")
    assert read_spec_file(tmp_path / "a.toml") == spec


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.binary() | st.text("ab1 \n:=-[]{},\"'&*!<.#?|"), st.sampled_from([*TEXTS, "txt"]))
def test_any_content_gives_a_dict_or_a_spec_error(content, ending):
    with contextlib.suppress(SpecError):
        assert isinstance(parse_spec_text(content, f"a.{ending}"), dict)
