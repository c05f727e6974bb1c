"""The work of the API's routes, as a worker does it. No spec here has a folder to read from."""

from __future__ import annotations

import io
from typing import Any

from problems.inputs.notes import Notes
from sizer import api
from sizer.batches.batch_result import BatchResult
from sizer.batches.run import batch_upload
from sizer.capacities import search
from sizer.catalogs.loading import list_materials, load_catalog
from sizer.catalogs.section_listing import list_sections
from sizer.result import Result
from sizer.service.bodies import read_object, read_upload, table_in, with_keys
from sizer.service.replies import TABLE_TYPES, Reply, json_reply
from sizer.specs.formats import parse_spec_text
from sizer.specs.validation import Spec, validate
from sizer.trades import combinations
from sizer.trades.trade import Trade

# A sheet holds its own styles and pictures, and runs nothing.
SHEET_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"


def spec_of(raw: dict[str, Any]) -> Spec:
    return validate(raw, None)


def solve(body: bytes, options: dict[str, Any]) -> Reply:
    return json_reply(api.solve(spec_of(read_object(body)), **options).to_dict())


def check(body: bytes) -> Reply:
    return json_reply(api.check(spec_of(read_object(body))).to_dict())


def capacity(body: bytes, seconds: float) -> Reply:
    return json_reply(capacity_of(read_object(body), seconds).to_dict())


def capacity_of(found: dict[str, Any], seconds: float) -> Result:
    with_keys(found, "spec", "of")
    return search.capacity(spec_of(table_in(found, "spec")), found["of"], time_limit=seconds)


def trade(body: bytes, options: dict[str, Any]) -> Reply:
    return json_reply(_trade(read_object(body), options).to_dict())


def _trade(found: dict[str, Any], options: dict[str, Any]) -> Trade:
    with_keys(found, "spec", "over")
    return combinations.trade(spec_of(table_in(found, "spec")), found["over"], **options)


def report(body: bytes, options: dict[str, Any], units: str | None, seconds: float) -> Reply:
    found = read_object(body)
    if "of" in found and "part" not in found:
        sheet = capacity_of(found, seconds).report(units=units)
    elif "spec" in found and "part" not in found:
        sheet = _trade(found, options).report(units=units)
    else:
        spec = spec_of(found)
        result = api.solve(spec, **options) if options else combinations.answer(spec, {})
        sheet = result.report(units=units)
    return Reply(sheet.encode(), "text/html", headers={"Content-Security-Policy": SHEET_POLICY})


def batch(
    body: bytes,
    ending: str,
    content_type: str,
    most_rows: int,
    encoding: str | None,
    excel: bool = False,
    decimal: str | None = None,
) -> Reply:
    result = run_batch(body, content_type, most_rows, encoding)
    if ending == "json":
        return json_reply(result.to_dict())
    headers = {"Content-Disposition": f'attachment; filename="results.{ending}"'}
    return Reply(written(result, ending, excel, decimal), TABLE_TYPES[ending], headers=headers)


def run_batch(body: bytes, content_type: str, most_rows: int, encoding: str | None) -> BatchResult:
    if content_type.lower().startswith("multipart/"):
        sent = read_upload(body, content_type, "spec", "cases")
        notes = Notes()
        spec = parse_spec_text(*sent["spec"], encoding, notes)
        return batch_upload(spec, *sent["cases"], most_rows, encoding, notes)
    found = read_object(body, "spec", "columns")
    return batch_upload(table_in(found, "spec"), table_in(found, "columns"), "columns", most_rows)


def written(
    result: BatchResult, ending: str, excel: bool = False, decimal: str | None = None
) -> bytes:
    file = io.BytesIO()
    result.write(file, ending, excel=excel, decimal=decimal)
    return file.getvalue()


def sections(pattern: str) -> Reply:
    return json_reply(list_sections(pattern))


def materials(pattern: str, catalog: str) -> Reply:
    return json_reply(list_materials(pattern, load_catalog(catalog)))
