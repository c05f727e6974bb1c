"""Sizer's public surface, as one fact a line.

`surface.txt` pins the facts that users may rely on. A fact that is pinned must stay true, and new
facts may appear freely. To pin what has been added, run `python -m tests.compatibility.surface`
and commit the new lines. It never removes one, and neither should you.

A file format is pinned by adding a file to `files/` and a test that reads it. Those files are
never rewritten.
"""

import dataclasses
import inspect
import tomllib
from pathlib import Path
from types import ModuleType

import typer

import sizer
from problems.parts import NAMES, part_class
from sizer.catalogs.loading import BUNDLED, load_catalog
from sizer.cli import app
from sizer.service.app import create_app
from sizer.service.pool import Pool
from sizer.service.request_limits import Limits

PINS = Path(__file__).with_name("surface.txt")


def of_call(name, required, optional):
    """One fact names all that is required, so that a new requirement breaks it."""
    yield f"{name} needs ({', '.join(required)})"
    yield from (f"{name} takes {entry}" for entry in optional)


def of_function(name, function):
    required, optional = [], []
    for place, (key, given) in enumerate(inspect.signature(function).parameters.items()):
        key = {given.VAR_POSITIONAL: f"*{key}", given.VAR_KEYWORD: f"**{key}"}.get(given.kind, key)
        if given.default is given.empty and not key.startswith("*"):
            required.append(key if given.kind != given.KEYWORD_ONLY else f"{key}=")
            continue
        optional.append(key if given.default is given.empty else f"{key}={given.default!r}")
        if given.kind == given.POSITIONAL_OR_KEYWORD:
            optional.append(f"{key} in place {place}")
    return of_call(name, required, optional)


def of_class(name, cls):
    for base in cls.__mro__[1:-1]:
        if base.__module__ == "builtins":
            yield f"{name} is a {base.__name__}"
    if name.rpartition(".")[2] in ("Check", "Problem", "Variable"):  # those that users build
        yield from of_function(name, cls)
    if dataclasses.is_dataclass(cls):
        fields = (field.name for field in dataclasses.fields(cls))
        yield from (f"{name}.{key}" for key in fields if not key.startswith("_"))
    for key, member in vars(cls).items():
        if not key.startswith("_") or key in ("__getitem__", "__len__", "__iter__", "_repr_html_"):
            yield f"{name}.{key}"
            if inspect.isfunction(member) and not key.startswith("_"):
                yield from of_function(f"{name}.{key}", member)


def of_module(module):
    for key in module.__all__:
        name, member = f"{module.__name__}.{key}", getattr(module, key)
        yield name
        if isinstance(member, ModuleType):
            yield from of_module(member)
        elif inspect.isclass(member):
            yield from of_class(name, member)
        elif inspect.isfunction(member) and module is sizer:
            yield from of_function(name, member)


def python():
    yield from of_module(sizer)
    pin = tomllib.loads(sizer.example("pin"))
    answers = {
        "Result": sizer.solve(pin),
        "Trade": sizer.trade(pin, over=["theory"]),
        "BatchResult": sizer.batch(pin, {"safety_factor": [2.0]}),
    }
    for name, answer in answers.items():
        attributes = getattr(answer, "__dict__", ())
        yield from (f"sizer.{name}.{key}" for key in attributes if not key.startswith("_"))


def command_line():
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        required = [entry.name for entry in command.params if entry.required]
        optional = [
            f"{flag}{'' if getattr(entry, 'is_flag', False) else ' VALUE'}"
            for entry in command.params
            for flag in (*entry.opts, *entry.secondary_opts)
            if not entry.required
        ]
        yield from of_call(f"sizer {name}".strip(), required, optional)


def http():
    service = create_app(Pool(1, Limits()), None).app
    routes = {getattr(route, "path", None) for route in service.routes}
    yield from (f"GET {path}" for path in routes & {"/", "/openapi.json"})
    for path, operations in service.openapi()["paths"].items():
        for method, operation in operations.items():
            given = operation.get("parameters", ())
            required = sorted(entry["name"] for entry in given if entry.get("required"))
            optional = [entry["name"] for entry in given if not entry.get("required")]
            optional += operation.get("requestBody", {}).get("content", ())
            yield from of_call(f"{method.upper()} {path}", required, optional)


def specs():
    for part in NAMES:
        schema = part_class(part).model_json_schema()
        yield from _of_table(part, schema, schema["$defs"])
    for name in BUNDLED:
        yield from (f"{name} has {grade.name}" for grade in load_catalog(name).grades.values())


def _of_table(name, table, definitions):
    yield f"{name} needs ({', '.join(sorted(table.get('required', ())))})"
    for key, field in table["properties"].items():
        forms = (field, field.get("items", {}), *field.get("anyOf", ()))
        if field.get("x-or-list"):
            one, many = field["anyOf"]
            yield from _of_table(
                f"{name}.{key}", definitions[many["items"]["$ref"].rpartition("/")[2]], definitions
            )
            field = field | one
        if refs := [form["$ref"] for form in forms if "$ref" in form]:
            title = refs[0].rpartition("/")[2]
            yield from _of_table(f"{name}.{key}", definitions[title], definitions)
        else:
            yield f"{name}.{key}" + (f" = {field['default']!r}" if "default" in field else "")
            yield from (f"{name}.{key} takes {choice}" for choice in field.get("enum", ()))


SOURCES = {"python": python, "command": command_line, "http": http, "spec": specs}


def facts(kind):
    return {f"{kind}: {fact}" for fact in SOURCES[kind]()}


def pinned():
    return set(PINS.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    lines = pinned().union(*map(facts, SOURCES))
    PINS.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8")
