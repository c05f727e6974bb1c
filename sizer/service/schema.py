"""The JSON Schema of a spec, and the OpenAPI document. Both follow from the parts' own fields."""

from __future__ import annotations

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from problems.inputs.fields import POSITIVE, TEXT
from problems.parts import NAMES, part_class
from sizer.catalogs.loading import BUNDLED
from sizer.input_limits import MAX_SPEC_BYTES, MAX_TRADE_ROWS
from sizer.service.request_limits import MAX_TRIALS, MAX_UPLOAD_BYTES, Limits
from sizer.specs.cases import can_change
from sizer.version import __version__

HOME = "#/components/schemas/"

ABOUT = """\
Finds the lightest machine part that passes its checks. Quantities in a spec are text with a unit, \
such as "600 mm". Names are listed in their plain form; other spellings of them are read too. \
A design that does not pass is still a 200, with `ok` false.

Limits on one request: {spec:,} bytes, or {upload:,} for a batch; {rows:,} rows; \
{combinations} combinations in a trade; {trials:,} trials; {seconds:g} s of work.\
"""


def _ref(name: str) -> dict[str, str]:
    return {"$ref": HOME + name}


def _exactly(**properties: Any) -> dict[str, Any]:
    required = list(properties)
    return {"type": "object", "properties": properties, "required": required} | {
        "additionalProperties": False
    }


_AXIS = {
    "anyOf": [
        {"type": "string", "examples": ["theory", "material", "safety_factor=1.5:3:4"]},
        {"type": "object", "additionalProperties": {"type": ["array", "string", "null"]}},
    ]
}
_COLUMNS = {
    "description": "Headers, such as `loads.torque [N*m]`, and their cells",
    "type": "object",
    "additionalProperties": {"type": "array"},
}
_FILE = {"type": "string", "contentMediaType": "application/octet-stream"}
REQUESTS = {
    "TradeRequest": _exactly(
        spec=_ref("Spec"), over={"anyOf": [*_AXIS["anyOf"], {"type": "array", "items": _AXIS}]}
    ),
    "CapacityRequest": _exactly(
        spec=_ref("Spec"), of={"type": "string", "examples": ["loads.torque", "length"]}
    ),
    "BatchRequest": _exactly(spec=_ref("Spec"), columns=_COLUMNS),
    "BatchUpload": _exactly(
        spec=_FILE | {"description": "A spec in TOML, JSON or YAML"},
        cases=_FILE | {"description": "A CSV, TSV or XLSX table"},
    ),
}


def takes(*names: str, upload: str | None = None) -> dict[str, Any]:
    """A route's request body: JSON of one of the named schemas, or an upload."""
    schema = {"oneOf": [_ref(name) for name in names]} if len(names) > 1 else _ref(names[0])
    content: dict[str, Any] = {"application/json": {"schema": schema}}
    if upload:
        content["multipart/form-data"] = {"schema": _ref(upload)}
    return {"requestBody": {"required": True, "content": content}}


class _AsRead(GenerateJsonSchema):
    """A spec holds no null, and its keys stay in the order that the part declares them."""

    def nullable_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> Any:
        found = super().default_schema(schema)
        return {key: item for key, item in found.items() if (key, item) != ("default", None)}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def sort(self, value: Any, parent_key: str | None = None) -> Any:
        return value


def spec_schemas() -> dict[str, Any]:
    """`Spec` and all that it refers to, by name."""
    tops, found = models_json_schema(
        [(part_class(name), "validation") for name in NAMES],
        ref_template=HOME + "Spec.{model}",
        schema_generator=_AsRead,
    )
    schemas = {f"Spec.{name}": schema for name, schema in found["$defs"].items()}
    mapping = {name: tops[part_class(name), "validation"]["$ref"] for name in NAMES}
    for name, ref in mapping.items():
        fields = schemas[ref.removeprefix(HOME)]["properties"]
        fields["part"] = {"type": "string", "const": name}
        del fields["catalog_encoding"], fields["cases_encoding"]  # no file is read here
        for key in ("bearing_catalog", "bearing_catalog_encoding"):
            fields.pop(key, None)
        fields["cases"] = _cases(fields, schemas)
        fields["catalog"] = {
            "type": "string",
            "enum": list(BUNDLED),
            "default": "default",
            "description": "A bundled catalog. Your own materials go in `material`, as tables",
        }
    return schemas | {
        "Spec": {
            "oneOf": [{"$ref": ref} for ref in mapping.values()],
            "discriminator": {"propertyName": "part", "mapping": mapping},
        }
    }


def document(app: FastAPI, limits: Limits, has_token: bool) -> dict[str, Any]:
    about = ABOUT.format(
        spec=MAX_SPEC_BYTES,
        upload=MAX_UPLOAD_BYTES,
        rows=limits.rows,
        combinations=MAX_TRADE_ROWS,
        trials=MAX_TRIALS,
        seconds=limits.seconds,
    )
    found = get_openapi(title="Sizer", version=__version__, description=about, routes=app.routes)
    found["components"]["schemas"] |= spec_schemas() | REQUESTS
    if has_token:
        found["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        found["security"] = [{"token": []}]
        found["paths"]["/healthz"]["get"]["security"] = []
    return found


def _cases(fields: dict[str, Any], schemas: dict[str, Any]) -> dict[str, Any]:
    """Inline only. `x-paths` has the keys of each list's entries that a case reaches by path."""
    own = {
        "name": {**TEXT.schema, "description": "Names the case in the results"},
        "cycles": {**POSITIVE.schema, "description": "Makes it a step of a duty cycle"},
        "hours": {**POSITIVE.schema, "description": "At loads.speed, in place of `cycles`"},
    }

    def inside(name: str, field: dict[str, Any]) -> dict[str, Any]:
        ref = field.get("anyOf", [field])[0].get("$ref", "").removeprefix(HOME)
        keys = schemas.get(ref, {}).get("properties", {})
        return {key: inner for key, inner in keys.items() if can_change((name, key))}

    changed, listed = {}, {}
    for name, field in fields.items():
        if keys := inside(name, field.get("items", {})):
            listed[name] = keys
        elif keys := inside(name, field):
            changed[name] = {"type": "object", "properties": keys}
        elif can_change((name,)):
            changed[name] = field
    return {
        "type": "array",
        "description": "Load cases that one design must all pass. Each changes the spec",
        "items": {"type": "object", "properties": own | changed, "x-paths": listed},
    }
