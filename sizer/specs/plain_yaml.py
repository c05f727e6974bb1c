"""YAML as plain data. PyYAML only parses, as its own typing makes 010 an 8 and 1:30 a 90."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import yaml

from problems.inputs.faults import Fault
from sizer.input_limits import MAX_SPEC_NESTING, MAX_SPEC_VALUES, MAX_YAML_ALIASES

_WORDS = (
    dict.fromkeys(("true", "yes", "on"), True)
    | dict.fromkeys(("false", "no", "off"), False)
    | dict.fromkeys(("null", "~"))
)
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


def parse_yaml(text: str) -> object:
    """The data in one YAML document. A Fault's field is the line."""
    try:
        events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        reader = _Reader(events)
        documents: list[object] = []
        for event in events:
            if isinstance(event, yaml.NodeEvent) and not _is_blank(event):
                if documents:
                    raise _fault(event, "a second document starts here", "Keep one spec in a file")
                documents.append(reader.value(event, "", 0))
        return documents[0] if documents else {}
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or getattr(error, "reason", "unreadable")
        fix = "Indent with spaces, close every bracket, and put quotes round text with * or :"
        raise Fault(
            str(mark.line + 1) if mark else "", f"not valid YAML ({problem})", fix
        ) from None


class _Reader:
    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.anchors: dict[str, object] = {}
        self.aliases = self.values = 0

    def value(self, event: Any, key: str, depth: int) -> object:
        self.values += 1
        if depth > MAX_SPEC_NESTING:
            raise _fault(event, f"nested more than {MAX_SPEC_NESTING} deep", "Flatten it")
        if self.values > MAX_SPEC_VALUES:
            raise _fault(event, f"more than {MAX_SPEC_VALUES} values", "Shorten the spec")
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise _fault(event, "YAML tags are not read", "Remove the tag that starts with !")
        if isinstance(event, yaml.ScalarEvent):
            value = _scalar(event, key)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.value(item, key, depth + 1) for item in self._members()]
        else:
            value = self._mapping(depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def _members(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def _alias(self, event: Any) -> object:
        self.aliases += 1
        if self.aliases > MAX_YAML_ALIASES:
            raise _fault(event, f"more than {MAX_YAML_ALIASES} aliases", "Write the values out")
        if event.anchor not in self.anchors:
            reason = f"*{event.anchor[:40]} refers to nothing complete above it"
            raise _fault(event, reason, "Define the anchor first, or put quotes round a pattern")
        return self.anchors[event.anchor]

    def _mapping(self, depth: int) -> dict[str, object]:
        table: dict[str, object] = {}
        for event in self._members():
            if not isinstance(event, yaml.ScalarEvent):
                raise _fault(event, "a key must be plain text", "Write it as `key: value`")
            if event.value in table:
                raise _fault(event, f"`{event.value[:40]}` is given twice", "Keep one of them")
            table[event.value] = self.value(next(self.events), event.value, depth)
            if event.value == "<<":
                merged = table["<<"] if isinstance(table["<<"], list) else [table["<<"]]
                if not all(isinstance(part, dict) for part in merged):
                    raise _fault(event, "only tables can be merged", "Point << at a table")
                table["<<"] = {k: v for part in reversed(merged) for k, v in part.items()}
        inherited: Any = table.pop("<<", {})
        return inherited | table


def _scalar(event: Any, key: str) -> object:
    text = event.value
    if _is_blank(event):
        raise _fault(event, f"`{key[:40]}` has no value", "Give it one, or remove the line")
    if event.style or event.tag or key == "name":
        return text
    if text[0] in "“”„‘’":
        raise _fault(event, "curly quotes are not YAML's quotes", 'Retype them as "')
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if re.fullmatch(r"[-+]?0[0-9]+", text):
        raise _fault(event, f"{text[:40]} could be octal or decimal", "Drop the leading zero")
    if re.fullmatch(r"[-+]?\.(?:nan|inf)", text.lower()):
        return float(text.replace(".", ""))
    if _NUMBER.match(text) and _NUMBER.fullmatch(text[:100]):
        if len(text) > 100:
            raise _fault(event, "a number is too long", "Check its digits")
        return int(text) if text.lstrip("+-").isdigit() else float(text)
    return text


def _is_blank(event: Any) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.value and not event.style


def _fault(event: Any, reason: str, fix: str) -> Fault:
    return Fault(str(event.start_mark.line + 1), reason, fix)
