"""`sizer serve`."""

from __future__ import annotations

from typing import Annotated

from typer import Option

from sizer.errors import SpecError
from sizer.service.request_limits import WORKERS, Limits


def serve(
    host: Annotated[
        str, Option(metavar="ADDRESS", help="0.0.0.0 opens it to other hosts.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes a free one.")] = 8000,
    workers: Annotated[
        int, Option(metavar="N", min=2, max=256, help="Requests solved at once.")
    ] = WORKERS,
    queue: Annotated[
        int, Option(metavar="N", min=0, help="Requests that may wait for a worker.")
    ] = Limits.queue,
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="The longest that one request may work.")
    ] = Limits.seconds,
    max_rows: Annotated[
        int, Option(metavar="N", min=1, help="The most cases in one batch.")
    ] = Limits.rows,
) -> None:
    """Serve the web page and the HTTP API.

    If SIZER_TOKEN is set in the environment, requests must carry it as a bearer token.
    """
    from sizer.service import server

    if not 0 < time_limit <= 86_400:
        raise SpecError.of("time_limit", "is out of range", "Give up to 86400 seconds", time_limit)
    if not host.strip():  # which would mean every address
        raise SpecError.of("host", "is empty", "Use 127.0.0.1, or 0.0.0.0 for other hosts")
    server.serve(host, port, workers, Limits(seconds=time_limit, rows=max_rows, queue=queue))
