"""What the console's analysis of memory adds to the waits of a client."""

import json
import socket
import time
import urllib.request
from collections.abc import Callable

from .harness import Bench
from .probe import waits
from .server import RANDOM, VALUE, Server

STRINGS = 9_000_000
HASHES = 1_000_000


def analysis(bench: Bench) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def call(method: str) -> str:
        with direct.open(urllib.request.Request(f"http://127.0.0.1:{port}/api/analysis", method=method)) as response:
            return str(json.load(response).get("state"))

    def analyze() -> None:
        call("POST")
        while call("GET") == "running":
            time.sleep(0.2)

    def row(name: str, work: Callable[[], object]) -> None:
        began = time.monotonic()
        ordered = sorted(waits(server, work))
        figures = (ordered[int(share * (len(ordered) - 1))] for share in (0.5, 0.99, 0.999, 1))
        bench.row(name, f"{time.monotonic() - began:.1f}", *(f"{figure:.2f}" for figure in figures))

    with Server(bench.tazza, "--console-port", port) as server:
        server.fill(STRINGS, "SET", f"session:{RANDOM}", VALUE)
        server.fill(HASHES, "HSET", f"user:{RANDOM}:profile", "name", VALUE, "bio", "x" * 80)
        bench.table("a client's wait with 10M keys, ms", "seconds", "median", "p99", "p99.9", "longest")
        for run in range(1, bench.runs + 1):
            row("idle", lambda: time.sleep(5))
            row(f"analysis {run}", analyze)
