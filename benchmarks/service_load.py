"""Load on a real server over loopback: `python -m benchmarks.service_load [SECONDS]`.

Each client keeps one connection, and sends its next request as soon as the last is answered. The
clients share the machine with the server. No two solves are alike, and each answer must pass.
"""

import itertools
import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException

import numpy as np

from benchmarks.machine import describe, table
from tests.sizer.service.running import serving
from tests.sizer.service.specs import example

CLIENTS, SECONDS = 8, 30
SHAFT, SERIAL = example("shaft"), itertools.count()


def health(connection):
    connection.request("GET", "/healthz")
    return json.load(connection.getresponse()).get("status") == "ok"


def solve(connection):
    loads = SHAFT["loads"] | {"power": f"{5 + next(SERIAL) * 0.618034 % 40:.6f} kW"}
    connection.request("POST", "/v1/solve", json.dumps(SHAFT | {"loads": loads}).encode())
    return json.load(connection.getresponse()).get("ok") is True


def client(address, ask, deadline, pause=0.0):
    """The seconds that each request took, and whether it was answered well."""
    connection, samples = HTTPConnection(address, timeout=120), []
    while (start := time.perf_counter()) < deadline:
        try:
            good = ask(connection)
        except (OSError, HTTPException, ValueError):
            good = False
            connection.close()
        samples.append((time.perf_counter() - start, good))
        time.sleep(pause)
    connection.close()
    return samples


def load(address, ask, seconds):
    """The clients' samples, their requests a second, and those of a monitor of /healthz."""
    start = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS + 1) as threads:
        monitor = threads.submit(client, address, health, start + seconds, 0.05)
        clients = [threads.submit(client, address, ask, start + seconds) for _ in range(CLIENTS)]
        samples = [sample for each in clients for sample in each.result()]
        return samples, len(samples) / (time.perf_counter() - start), monitor.result()


def main(seconds):
    with serving() as server:
        address = server.url.removeprefix("http://")
        load(address, solve, 1)  # every worker's first solve is left out
        idle, idle_rate, _ = load(address, health, seconds)
        solves, rate, watched = load(address, solve, seconds)
    rows = []
    for name, clients, samples, per_second in [
        ("GET /healthz", CLIENTS, idle, f"{idle_rate:,.0f}"),
        ("POST /v1/solve, the shaft example", CLIENTS, solves, f"{rate:,.0f}"),
        ("GET /healthz, during those solves", 1, watched, "-"),
    ]:
        times, good = zip(*samples, strict=True)
        delays = [f"{1000 * delay:.1f}" for delay in np.percentile(times, [50, 99])]
        rows.append([name, clients, f"{len(times):,}", good.count(False), per_second, *delays])
    headers = "Request", "Clients", "Requests", "Errors", "Per second", "Median [ms]", "99th [ms]"
    print(f"{describe()}; {seconds:g} s each\n\n{table(headers, rows)}\n")
    print(f"A solve costs as much as {idle_rate / rate:.1f} requests for /healthz.")
    return any(row[3] for row in rows)


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]) if sys.argv[1:] else SECONDS))
