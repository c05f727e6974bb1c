"""Spec files in TOML, JSON and YAML, read into plain dicts and written back as TOML."""

from __future__ import annotations

import json
import os
import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from problems.inputs.faults import Fault
from problems.inputs.notes import Notes
from sizer.errors import SpecError
from sizer.files.decoding import check_size, guess_note, read_bytes, telling, to_utf8
from sizer.input_limits import MAX_MAGNITUDE, MAX_SPEC_BYTES, MAX_SPEC_NESTING, MAX_SPEC_VALUES

_TOO_DEEP = f"nested more than {MAX_SPEC_NESTING} deep", "Flatten it"
_CUT_OFF = "Close the last quote or bracket, or check that the file is not cut off"
# tomllib takes time and memory by the square of a dotted key's parts.
_LONG_KEY = re.compile(
    r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+)"""
    f"{{{2 * MAX_SPEC_NESTING}}}"
)


def read_spec_file(
    path: str | os.PathLike[str], encoding: str | None = None, notes: Notes | None = None
) -> dict[str, Any]:
    return parse_spec_text(read_bytes(path, MAX_SPEC_BYTES), os.fspath(path), encoding, notes)


def parse_spec_text(
    text: str | bytes, filename: str, encoding: str | None = None, notes: Notes | None = None
) -> dict[str, Any]:
    """A spec's content. The filename's ending gives the format; without one, the content does.

    `encoding` is the code page that the user stated. `notes` are told of one that is guessed.

    >>> parse_spec_text("part: shaft\\nsafety_factor: 1e1", "a.yaml")
    {'part': 'shaft', 'safety_factor': 10.0}
    """
    check_size(len(text), MAX_SPEC_BYTES, filename)
    data = text.encode(errors="replace") if isinstance(text, str) else text
    data, code_page = to_utf8(data, filename, encoding)
    guess = guess_note(filename, code_page)
    with telling(guess):
        spec = _read(data, filename)
    if guess and notes is not None and not str(spec).isascii():  # comments do not matter
        notes.assume(guess)
    return spec


def _read(data: bytes, filename: str) -> dict[str, Any]:
    text = re.sub(r"\r\r?\n|\r", "\n", data.decode())
    text = text.replace("\u00a0", " ")  # as text copied from a web page or a mail has
    try:
        parsed = _parse(text, PurePath(filename).suffix.lower()) if text.strip() else {}
        spec = _Checker(text).plain(parsed, "", 0)
    except RecursionError:
        raise SpecError.of(filename, *_TOO_DEEP) from None
    except Fault as fault:
        raise _located(fault, text, filename) from None
    if not isinstance(spec, dict) or not spec:
        reason = "holds no keys, so it is not a spec" if spec else "is empty"
        raise SpecError.of(filename, reason, "Start from `sizer example shaft`")
    return spec


def write_spec_text(spec: Mapping[str, Any]) -> str:
    """A spec as TOML. Keys whose value is None are left out, as TOML has no null."""
    import tomli_w

    def without_none(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: without_none(item) for key, item in value.items() if item is not None}
        return list(map(without_none, value)) if isinstance(value, list | tuple) else value

    try:
        return tomli_w.dumps(without_none(spec))
    except (TypeError, RecursionError):
        fix = "Use only text, numbers, true or false, lists and tables"
        raise SpecError.of("spec", "holds a value that TOML cannot express", fix) from None


class _Pairs(tuple[tuple[str, object], ...]):
    """A JSON object before its keys are checked for repeats."""


def _parse(text: str, suffix: str) -> object:
    """The data in the text. A Fault's field is the line, if that is known."""
    if suffix not in (".toml", ".json", ".yaml", ".yml"):
        toml = re.search(r"""(?m)^[ \t]*+(?:[\w."' -]++=|\[++[\w.]++\]++$)""", text)
        suffix = ".json" if text.lstrip()[0] == "{" else ".toml" if toml else ".yaml"
    if suffix in (".yaml", ".yml"):
        from sizer.specs.plain_yaml import parse_yaml

        return parse_yaml(text)
    if suffix == ".toml" and _LONG_KEY.search(text):
        raise Fault("", *_TOO_DEEP)
    try:
        return (
            tomllib.loads(text) if suffix == ".toml" else json.loads(text, object_pairs_hook=_Pairs)
        )
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        fix = _CUT_OFF if cut else "Check the quotes and commas; JSON has no comments"
        raise Fault(
            str(error.lineno), f"not valid JSON ({error.msg.removesuffix(' at')})", fix
        ) from None
    except tomllib.TOMLDecodeError as error:
        raise _toml_fault(str(error), text) from None
    except ValueError:  # Python's own limit on the digits of an integer
        raise Fault("", "a number is too long", "Check its digits") from None


def _toml_fault(message: str, text: str) -> Fault:
    problem, _, place = message.rpartition(" (at ")
    found = re.match(r"line (\d+)", place)
    line = found[1] if found else str(text.rstrip().count("\n") + 1)
    if re.match("Cannot (overwrite|declare|redefine|mutate)|Duplicate", problem):
        return Fault(line, "a key or table is given twice", "Keep one of them")
    fix = 'Write `key = value`, with quotes round text and quantities, as in length = "600 mm"'
    if "\\" in problem or "hex value" in problem:
        fix = "Use / in paths, or put the text in single quotes"
    return Fault(line, f"not valid TOML ({problem[:80]})", fix if found else f"{_CUT_OFF}. {fix}")


def _located(fault: Fault, text: str, filename: str) -> SpecError:
    """The error for a line, naming what a word processor left there if that is the likely cause."""
    if not fault.field:
        return SpecError.of(filename, fault.reason, fault.fix)
    line = "".join(text.split("\n")[int(fault.field) - 1 : int(fault.field)]).strip(" \t")
    reason, fix = fault.reason, fault.fix
    if reason.startswith("not valid"):
        if re.search("[“”„‘’]", line):
            reason, fix = "curly quotes cannot enclose text", 'Retype them as "'
        elif re.search("[\u202f\u200b\u3000]", line):
            reason, fix = f"{reason}, with a no-break or invisible space", "Retype its spaces"
    return SpecError.of(f"{filename}, line {fault.field}", reason, fix, line or None)


class _Checker:
    """Copies parsed data, so that aliases share nothing, and holds it to the limits."""

    def __init__(self, text: str) -> None:
        self.text, self.values = text, 0
        self.keys: Counter[str] = Counter()

    def plain(self, value: object, path: str, depth: int) -> object:
        self.values += 1
        if depth > MAX_SPEC_NESTING:
            raise Fault("", *_TOO_DEEP)
        if self.values > MAX_SPEC_VALUES:
            reason = f"more than {MAX_SPEC_VALUES} values, with any aliases written out"
            raise Fault("", reason, "Shorten the spec")
        if isinstance(value, dict | _Pairs):
            table = {}
            for key, item in value.items() if isinstance(value, dict) else value:
                self.keys[key] += 1
                inner = f"{path}.{key[:40]}".lstrip(".")
                if key in table:
                    raise Fault(self._line(key), f"`{inner}` is given twice", "Keep one of them")
                table[key] = self.plain(item, inner, depth + 1)
            return table
        if isinstance(value, list):
            return [self.plain(item, f"{path}[{i}]", depth + 1) for i, item in enumerate(value, 1)]
        if isinstance(value, int | float) and not abs(value) <= MAX_MAGNITUDE:
            reason = "not a number" if value != value else "too large to be a real figure"
            raise SpecError.of(path or "spec", reason, "Give a finite number")
        if isinstance(value, str) and re.search("[\ud800-\udfff]", value):
            raise SpecError.of(path or "spec", "holds half a Unicode character", "Retype it")
        return value

    def _line(self, key: str) -> str:
        """The line of the JSON key just met, found by counting that key's uses."""
        uses = list(re.finditer(rf'"{re.escape(key)}"\s*:', self.text))[self.keys[key] - 1 :]
        return str(self.text.count("\n", 0, uses[0].start()) + 1) if uses else ""


def label(value: Any) -> str:
    """A value of a spec as text."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)
