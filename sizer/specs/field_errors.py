"""Pydantic's findings and the parts' faults, as errors that name the field and the fix."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from problems.inputs.faults import Fault
from problems.inputs.fields import UNREADABLE, Table
from problems.inputs.names import suggest
from sizer.errors import FieldError, SpecError
from sizer.specs import paths


def table_at(model: type[Table], keys: Sequence[paths.Key]) -> type[Table] | None:
    """The class of the table at a path in a part, or None where there is no table."""
    for key, after in zip(keys, [*keys[1:], None], strict=False):
        if isinstance(key, str):
            field = model.model_fields.get(key)
            kinds = (field.annotation, *get_args(field.annotation)) if field else ()
            if isinstance(after, int):  # the list may be one of two forms
                kinds = tuple(inner for kind in kinds for inner in get_args(kind))
            tables = [kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Table)]
            if not tables:
                return None
            model = tables[0]
    return model


def field_errors(detail: Any, model: type[Table], part: str) -> list[FieldError]:
    keys, typed, kind = detail["loc"], detail["input"], detail["type"]
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, SpecError):
        return list(cause.errors)
    if isinstance(cause, Fault):
        if cause.field:
            keys, typed = (*keys, cause.field), paths.value_at(typed, [cause.field])
        reason, fix = cause.reason, cause.fix
    elif kind == "extra_forbidden":
        reason, fix, typed = f"is not a key of a {part}", _where_it_belongs(model, keys), None
    elif kind == "missing":
        table = table_at(model, keys[:-1])
        meaning = table.model_fields[keys[-1]].description if table else None
        reason, fix, typed = "is missing", f"Add it ({meaning})" if meaning else "Add it", None
    elif kind == "too_long":
        reason, fix, typed = f"has over {detail['ctx']['max_length']} entries", "Give fewer", None
    elif kind == "too_short":
        reason, fix = f"needs at least {detail['ctx']['min_length']} entries", "Add more"
    elif kind == "list_type":
        reason, fix = "must be a list", "Write it as [{ ... }, { ... }]"
    else:
        table = table_at(model, keys)
        reason = "must be a table" if table else detail["msg"]
        fix = (
            f"Give keys such as {', '.join(list(table.model_fields)[:4])}"
            if table
            else "Correct it"
        )
    return [FieldError(paths.join(keys), reason, fix, None if typed is UNREADABLE else typed)]


def _where_it_belongs(model: type[Table], keys: Sequence[paths.Key]) -> str:
    key, table = str(keys[-1]), table_at(model, keys[:-1])
    if len(keys) > 1 and key in model.model_fields:
        return "Move it to the top level, above the first [table]"
    for name in model.model_fields:
        other = table_at(model, [name])
        if other and key in other.model_fields and name != keys[0]:
            return f"Move it to [{name}]"
    return suggest(key, table.model_fields if table else ())


def fault_error(fault: Fault, raw: Mapping[str, Any]) -> FieldError:
    typed = paths.value_at(raw, paths.split(fault.field))
    shown = typed if isinstance(typed, str | int | float) else None
    return FieldError(fault.field, fault.reason, fault.fix, shown)


def overlaps(a: str, b: str) -> bool:
    """Whether one path is the other or lies inside it."""
    first, second = paths.split(a), paths.split(b)
    if first[:1] == second[:1] == ("material",):
        return True
    return all(x == y for x, y in zip(first, second, strict=False))
