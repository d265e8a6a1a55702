"""The measurements behind Tazza's defaults: each compares Tazza with itself."""

import functools
import statistics
from pathlib import Path

from .harness import Bench, median
from .probe import longest_wait, waits
from .server import Run, Server
from .throughput import GET, KEYS, SET

JAR = Path(__file__).resolve().parents[2] / "target/tazza.jar"
COLLECTORS = ("G1", "Parallel", "Serial", "Z", "Shenandoah")


def collectors(bench: Bench) -> None:
    keys = 5_000_000
    commands = {"G1 with the launcher's flags": bench.tazza}
    commands.update({name: ["java", f"-XX:+Use{name}GC", "-jar", str(JAR)] for name in COLLECTORS})
    bench.table("5M strings", "resident bytes a key", "longest wait while growing, ms", "CPU ns a SET, pipeline 16")
    for name, command in commands.items():
        if not bench.wants(name):
            continue
        with Server(command) as server:
            empty = server.proportional_bytes()
            wait = longest_wait(server, functools.partial(server.fill, keys, *SET))
            each = (server.proportional_bytes() - empty) / keys
            runs, = bench.alternate([server], lambda subject: subject.load(SET, 16, 1_000_000, keys))
            bench.row(name, round(each), round(wait), round(median(runs, "cpu_nanos")))


def coalescing(bench: Bench) -> None:
    with Server(bench.tazza) as on, Server(bench.tazza, "--io-coalescing", "no") as off:
        for server in on, off:
            server.fill(KEYS, *SET)
        bench.table("GET with `io-coalescing`", "CPU ns", "without", "thousands a second", "without",
                    "a second client's median wait, µs", "without")
        for clients, pipeline, requests in (50, 16, 1_200_000), (50, 1, 100_000), (8, 1, 100_000), (1, 1, 30_000):
            _compare_coalescing(bench, (on, off), clients, pipeline, requests)


def _compare_coalescing(bench: Bench, servers: tuple[Server, Server], clients: int, pipeline: int,
                        requests: int) -> None:
    def load(server: Server) -> Run:
        return server.load(GET, pipeline, requests, KEYS, connections=clients)

    def median_wait(server: Server) -> float:
        return statistics.median(waits(server, lambda: load(server)))

    sides = bench.alternate(servers, load)
    probed = bench.alternate(servers, median_wait, warm_ups=0)
    bench.row(f"{clients} client{'s' * (clients > 1)}, pipeline {pipeline}",
              *(round(median(side, "cpu_nanos")) for side in sides),
              *(round(median(side, "per_second") / 1000) for side in sides),
              *(round(statistics.median(side) * 1000) for side in probed))
