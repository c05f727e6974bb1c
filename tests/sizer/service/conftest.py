import os
from contextlib import ExitStack

import httpx
import pytest

from tests.sizer.service.running import PATIENCE, chromium, serving


@pytest.fixture(scope="session")
def server():
    with serving("--workers", "2", "--time-limit", "600") as running:
        yield running
        assert "Traceback" not in running.log.read_text(), running.log.read_text()


@pytest.fixture(scope="session")
def strict():
    """A server with a token, no queue and a limit on rows."""
    options = "--workers", "2", "--queue", "0", "--max-rows", "20000", "--time-limit", "600"
    with serving(*options, token="open-sesame") as running:
        yield running


@pytest.fixture
def client(server):
    # A kept connection could be closed by the server just as it is used again.
    options = {"limits": httpx.Limits(max_keepalive_connections=0), "trust_env": False}
    with httpx.Client(base_url=server.url, timeout=PATIENCE, **options) as opened:
        yield opened


# Not for the session: Playwright's event loop would stay running under other tests.
@pytest.fixture(scope="module")
def browser():
    with ExitStack() as stack:
        try:
            yield stack.enter_context(chromium())
        except FileNotFoundError as missing:
            if os.environ.get("CI"):
                raise
            pytest.skip(f"the web page is not tested: {missing}")
