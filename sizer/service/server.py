"""Listening on a port, and stopping cleanly."""

from __future__ import annotations

import asyncio
import errno
import ipaddress
import os
import signal
import socket
import sys
from contextlib import suppress

import uvicorn

from sizer.errors import SpecError
from sizer.service.app import create_app
from sizer.service.connections import impatient
from sizer.service.pool import Pool
from sizer.service.request_limits import Limits
from solvers.threads import WORKER_THREADS

GRACE = 3
"""Seconds that running requests get to finish once the server is told to stop."""


def serve(host: str, port: int, workers: int, limits: Limits) -> None:
    """Serve until interrupted or terminated."""
    token = _token()
    with _listener(host, port) as listener:
        if warning := exposure(listener.getsockname()[0], token):
            print(warning, file=sys.stderr)
        _set_workers_environment()
        pool = Pool(workers, limits)
        config = uvicorn.Config(
            create_app(pool, token),
            log_level="warning",
            lifespan="off",
            http=impatient(limits.seconds),
            ws="none",
            server_header=False,
            timeout_graceful_shutdown=GRACE + 6,
        )
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            with suppress(KeyboardInterrupt):
                _Server(config, pool).run([listener])
        finally:
            pool.close()


def exposure(address: str, token: str | None) -> str | None:
    """A warning, if other hosts can use the service without a token."""
    if token or ipaddress.ip_address(address).is_loopback:
        return None
    return (
        f"Warning: {address} is open to other hosts and there is no token, so anyone who can "
        "reach it can use it. Set SIZER_TOKEN to require one."
    )


def _token() -> str | None:
    """Taken out of the environment, so that the workers do not inherit it."""
    token = os.environ.pop("SIZER_TOKEN", None)
    if token is None:
        return None
    token = token.strip()
    if not (token and token.isascii() and token.isprintable()):
        fix = "Set it to letters, digits and punctuation, or unset it"
        raise SpecError.of("SIZER_TOKEN", "is empty, or cannot be sent in a header", fix)
    return token


def _set_workers_environment() -> None:
    """multiprocessing takes no environment, so they inherit it from this process."""
    for name, count in WORKER_THREADS.items():
        os.environ.setdefault(name, count)
    # They import what the server does, and never a module in the folder it was started in.
    os.environ.update(PYTHONSAFEPATH="1", PYTHONPATH=os.pathsep.join(sys.path))


def _listener(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None)
        if code in (errno.EADDRINUSE, errno.EACCES):
            reason = "is in use" if code == errno.EADDRINUSE else "is not open to this user"
            raise SpecError.of("port", reason, "Choose another with --port", port) from None
        fix = "Use 127.0.0.1, or 0.0.0.0 to open it to other hosts"
        raise SpecError.of("host", "is not an address of this machine", fix, host) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, pool: Pool) -> None:
        super().__init__(config)
        self.pool = pool

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await self.pool.start()
        await super().startup(sockets)
        for listener in sockets or ():
            host, port = listener.getsockname()[:2]
            host = f"[{host}]" if ":" in host else host
            print(f"Sizer is at http://{host}:{port}/ (Ctrl+C stops it)", flush=True)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        asyncio.get_running_loop().call_later(GRACE, self.pool.close)
        await super().shutdown(sockets)
