"""What every request passes through: the token, the size of its body, and safe headers."""

from __future__ import annotations

import asyncio
import hmac

from fastapi import Request, Response
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sizer.input_limits import MAX_SPEC_BYTES
from sizer.service.replies import Reply, refusal
from sizer.service.request_limits import MAX_UPLOAD_BYTES, Limits

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def response(reply: Reply) -> Response:
    return Response(reply.body, reply.status, reply.headers, reply.media_type)


class Guard:
    """Hands a request on only with the right token, and with its whole body, within the limit."""

    def __init__(self, app: ASGIApp, token: str | None, limits: Limits) -> None:
        self.app, self.token, self.limits = app, token, limits

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)

        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        body = self._unauthorized(scope) or await self._body(Request(scope, receive))
        if isinstance(body, Reply):
            return await response(body)(scope, receive, send_safely)
        unread: list[Message] = [{"type": "http.request", "body": body}]

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        return await self.app(scope, replay, send_safely)

    def _unauthorized(self, scope: Scope) -> Reply | None:
        path = scope["path"]
        if not self.token or path in ("/", "/healthz") or path.startswith("/static/"):
            return None
        scheme, _, given = Headers(scope=scope).get("authorization", "").partition(" ")
        matches = hmac.compare_digest(given.strip().encode("latin-1"), self.token.encode())
        if matches and scheme.lower() == "bearer":
            return None
        fix = "Send this server's token in the header `Authorization: Bearer ...`"
        return refusal(401, "token", "is wrong" if given else "is missing", fix)

    async def _body(self, request: Request) -> bytes | Reply:
        limits = self.limits
        most = MAX_UPLOAD_BYTES if request.scope["path"].endswith("/batch") else MAX_SPEC_BYTES
        size, chunks = int(request.headers.get("content-length", 0)), bytearray()
        try:
            async with asyncio.timeout(limits.seconds):
                while max(size, len(chunks)) <= most:
                    message = await request.receive()
                    if message["type"] == "http.disconnect":
                        return refusal(400, "body", "was cut off", "Send it again")
                    chunks += message.get("body", b"")
                    if not message.get("more_body") and len(chunks) <= most:
                        return bytes(chunks)
        except TimeoutError:
            return refusal(408, "body", f"took over {limits.seconds:g} s to come", "Send it again")
        reason = f"is over this server's limit of {most:,} bytes"
        return refusal(413, "body", reason, "Send less at a time, or use the command line")
