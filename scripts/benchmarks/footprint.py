"""Resident memory: for each element, at rest, under eviction and under churn."""

import itertools
import random
import statistics
import time

from .harness import MIB, Bench
from .server import RANDOM, Reply, Server, encode, feed
from .shapes import SHAPES, Shape
from .throughput import KEY, KEYS, SET

SETTLE_SECONDS = 2
CHURN_REPORTS = 5


def per_element(bench: Bench) -> None:
    bench.table("growth of resident memory, bytes each")
    for shape in SHAPES:
        if bench.wants(shape.name):
            bench.memory_ratios[shape.name] = bench.compare(shape.name, bytes_each(bench, shape))


def bytes_each(bench: Bench, shape: Shape) -> list[float]:
    """Loads fresh servers side by side, which is sound because only their memory is read."""
    with bench.servers() as servers:
        empty = [server.resident_bytes() for server in servers]
        feed(servers, shape.requests())
        time.sleep(SETTLE_SECONDS)
        return [(server.resident_bytes() - base) / shape.elements for server, base in zip(servers, empty)]


def start(bench: Bench) -> None:
    def measure(server: Server) -> tuple[float, float]:
        seconds = []
        for _ in range(2 + bench.runs):
            server.stop()
            seconds.append(server.start())
        time.sleep(SETTLE_SECONDS)
        return statistics.median(seconds) * 1000, server.resident_bytes() / MIB

    bench.table("an empty server")
    for name, *figures in zip(("ms to the first PING", "resident MiB"), *bench.each(measure)):
        bench.compare(name, figures)


def eviction(bench: Bench) -> None:
    def level(server: Server) -> float:
        server.load(("SET", KEY, "v" * 100), 16, 6_000_000, 100_000_000)
        return server.resident_bytes() / MIB

    bench.table("eviction")
    if bench.wants(name := "resident MiB after 6M writes under maxmemory 64mb"):
        bench.compare(name, bench.each(level, "--maxmemory", "64mb", "--maxmemory-policy", "allkeys-lru"))
    for policy in "allkeys-lru", "allkeys-lfu":
        if bench.wants(name := f"Zipf hits in %, {policy}"):
            results = bench.each(_zipf, "--maxmemory-policy", policy)
            resident = ", ".join(f"{keys:,}" for _, keys in results)
            bench.compare(f"{name} ({resident} keys resident)", [hits for hits, _ in results], better=max, decimals=2)


def churn(bench: Bench) -> None:
    """Tazza alone. Memory is read as the load stops, with no time to settle."""
    bench.table("churn of 2M keys", "resident MiB", "used_memory MiB", "ratio")
    with Server(bench.tazza) as server:
        def report(name: str) -> None:
            bench.compare(name, [server.resident_bytes() / MIB, int(server.info("used_memory")) / MIB])

        server.fill(KEYS, *SET)
        began = time.monotonic()
        for number in range(1, CHURN_REPORTS + 1):
            while time.monotonic() - began < 60 * bench.churn_minutes * number / CHURN_REPORTS:
                for size in 300, 20, 150, 500, 60, 240, 10, 400:
                    server.load(("SET", KEY, "v" * size), 16, 500_000, KEYS)
            report(f"after {(time.monotonic() - began) / 60:.1f} minutes of changing sizes")
        if bench.wants(name := "75 s after deleting 90% at random"):
            doomed = random.Random(1).sample(range(KEYS), KEYS * 9 // 10)
            feed([server], (encode("DEL", *(f"key:{number:012d}" for number in doomed[first:first + 1000]))
                            for first in range(0, len(doomed), 1000)))
            time.sleep(75)
            report(name)


def _zipf(server: Server, population: int = 500_000, resident: int = 50_000, batch: int = 100,
          batches: int = 8000) -> tuple[float, Reply]:
    """Reads through a cache that holds a tenth of the keys, at a fixed pace because LRU ages in seconds."""
    value = "v" * 1000
    server.fill(resident, "SET", f"old:{RANDOM}", value)
    server.call("CONFIG", "SET", "maxmemory", server.info("used_memory"))
    server.call("FLUSHALL")
    draw = random.Random(1)
    weights = list(itertools.accumulate(rank ** -0.99 for rank in range(1, population + 1)))
    hits = 0
    began = time.monotonic()
    for number in range(batches):
        keys = [f"key:{rank:012d}" for rank in draw.choices(range(population), cum_weights=weights, k=batch)]
        misses = [key for key, found in zip(keys, server.client.array("MGET", *keys)) if found is None]
        server.client.socket.sendall(b"".join(encode("SET", key, value) for key in misses))
        for _ in misses:
            server.client.read()
        hits += batch - len(misses) if number >= batches // 2 else 0
        time.sleep(max(0, began + number * 0.0025 - time.monotonic()))
    return 100 * hits / (batch * batches / 2), server.call("DBSIZE")
