"""Reading a request's body: JSON, more strictly than `json` does, or an upload."""

from __future__ import annotations

import json
import math
from collections import Counter
from typing import Any, NamedTuple

from python_multipart import create_form_parser

from problems.inputs.names import suggest
from sizer.errors import FieldError, SpecError
from sizer.input_limits import MAX_SPEC_NESTING


def read_object(body: bytes, *keys: str) -> dict[str, Any]:
    """The body's JSON object. If `keys` are given, it must have those and no others."""
    try:
        found = json.loads(
            body, object_pairs_hook=_unrepeated, parse_constant=_finite, parse_float=_finite
        )
    except SpecError:
        raise
    except RecursionError:
        raise _too_deep() from None
    except json.JSONDecodeError as error:
        reason = f"is not valid JSON ({error.msg.removesuffix(' at')}, line {error.lineno})"
        raise SpecError.of("body", reason, "Send a JSON object") from None
    except ValueError:
        reason = "is not UTF-8, or holds a number that is too long"
        raise SpecError.of("body", reason, "Send a JSON object in UTF-8") from None
    if not isinstance(found, dict):
        raise SpecError.of("body", "is not a JSON object", "Enclose its keys in { }")
    _check_depth(found)
    return with_keys(found, *keys) if keys else found


def with_keys(found: dict[str, Any], *keys: str) -> dict[str, Any]:
    """`found`, if it has these keys and no others."""
    errors = [FieldError(key, "is missing", "Add it") for key in keys if key not in found] + [
        FieldError(key[:60], "is not a key of this request", suggest(key[:60], keys))
        for key in list(found)[:20]
        if key not in keys
    ]
    if errors:
        raise SpecError(errors)
    return found


def table_in(found: dict[str, Any], key: str) -> dict[str, Any]:
    """Text in its place would be taken for a file's path."""
    if not isinstance(found[key], dict):
        raise SpecError.of(
            key, "is not a JSON object, and files are not read here", "Send it as one"
        )
    return found[key]


class Sent(NamedTuple):
    """One part of an upload. Its `name` is only ever a label."""

    data: bytes
    name: str


def read_upload(body: bytes, content_type: str, *keys: str) -> dict[str, Sent]:
    """The parts of a multipart form, which must be `keys`. Nothing is written to disk."""
    parts: list[tuple[str, Sent]] = []

    def keep(key: bytes | None, data: bytes | None, name: bytes | None = None) -> None:
        label = (name or key or b"").decode(errors="replace")[-100:]
        parts.append(((key or b"").decode(errors="replace"), Sent(data or b"", label)))

    def keep_file(file: Any) -> None:
        keep(file.field_name, file.file_object.getvalue(), file.file_name)

    try:
        parser = create_form_parser(
            {"Content-Type": content_type.encode("latin-1")},
            lambda field: keep(field.field_name, field.value),
            keep_file,
            {"MAX_MEMORY_FILE_SIZE": len(body)},
        )
        parser.write(body)
        parser.finalize()
    except ValueError:
        raise SpecError.of("body", "is not a valid multipart form", "Send it again") from None
    return with_keys(_unrepeated(parts), *keys)


def _unrepeated(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise SpecError.of(key[:60], "is given twice", "Keep one of them")
    return table


def _finite(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise SpecError.of("body", f"holds {text[:30]}, which is not a finite number", "Correct it")
    return value


def _check_depth(found: dict[str, Any]) -> None:
    level: list[Any] = [found]
    for _ in range(MAX_SPEC_NESTING):
        items = (i for each in level for i in (each.values() if isinstance(each, dict) else each))
        level = [item for item in items if isinstance(item, dict | list)]
    if level:
        raise _too_deep()


def _too_deep() -> SpecError:
    return SpecError.of("body", f"is nested more than {MAX_SPEC_NESTING} deep", "Flatten it")
