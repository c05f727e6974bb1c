"""Hanging up on a client that never gets to the end of its headers."""

from __future__ import annotations

import asyncio

from uvicorn.protocols.http.h11_impl import H11Protocol


def impatient(seconds: float) -> type[H11Protocol]:
    """HTTP that waits so long for each request's headers. Uvicorn's own wait ends at any byte."""

    class Impatient(H11Protocol):
        _timer: asyncio.TimerHandle | None = None

        def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
            super().connection_made(transport)
            self._await_headers()

        def on_response_complete(self) -> None:
            self._await_headers()
            super().on_response_complete()

        def connection_lost(self, exc: Exception | None) -> None:
            self._stop_waiting()
            super().connection_lost(exc)

        def _await_headers(self) -> None:
            self._stop_waiting()
            self._timer = self.loop.call_later(seconds, self._hang_up, self.cycle)

        def _stop_waiting(self) -> None:
            if self._timer:
                self._timer.cancel()

        def _hang_up(self, last_request: object) -> None:
            if self.cycle is last_request:
                self.transport.close()

    return Impatient
