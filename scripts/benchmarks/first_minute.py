"""What a new user sees: start a server, wait ten seconds, and try it."""

import csv
import statistics
import subprocess
import time

from .harness import SETTLING_SECONDS, Bench
from .programs import tool
from .server import LIMIT_SECONDS, Server, Words

TESTS = "set,get,incr,lpush,rpush,lpop,rpop,sadd,hset,spop"  # The first ten of redis-benchmark's that use data.

FIRST_USES: tuple[Words, ...] = (
    ("SET", "string", "value", "EX", 100),
    ("EVAL", "return cjson.encode({redis.call('get', KEYS[1])})", 1, "string"),
    ("INFO",),
    ("INFO", "EVERYTHING"),
    ("XADD", "stream", "*", "field", "value"),
    ("XRANGE", "stream", "-", "+"),
    ("ZADD", "zset", 1.5, "member"),
    ("ZRANGE", "zset", 0, -1, "WITHSCORES"),
    ("GEOADD", "places", 13.4, 38.1, "here"),
    ("PFADD", "visitors", "someone"),
    ("INCRBYFLOAT", "price", 0.1),
    ("SCAN", 0, "MATCH", "s*"),
    ("CONFIG", "GET", "*"),
    ("CLIENT", "LIST"),
    ("MEMORY", "USAGE", "zset"),
    ("COMMAND", "DOCS"),
    ("BGSAVE",),
)


def first_load(bench: Bench) -> None:
    bench.table(f"{SETTLING_SECONDS} seconds after the start")
    if bench.wants("first 100,000 SETs"):
        rates = [figures[0] for figures in bench.medians(_first_sets)]
        bench.compare("the first 100,000 SETs at pipeline 16, a second", rates, better=max)
    if bench.wants("ten default tests"):
        slowest, rates, cpu, waits = (list(figure) for figure in zip(*bench.medians(_first_uses_and_default_tests)))
        bench.compare("ten default tests of 50,000 requests, mean a second", rates, better=max)
        bench.compare("their CPU seconds", cpu, decimals=1)
        bench.compare("their worst wait, median of the ten, ms", waits, decimals=1)
        bench.compare(f"the slowest first use of {len(FIRST_USES)} commands, ms", slowest, decimals=1)


def _first_sets(server: Server) -> list[float]:
    time.sleep(SETTLING_SECONDS)
    return [float(_benchmark(server, "-t", "set", "-n", 100_000, "-P", 16)[0]["rps"])]


def _first_uses_and_default_tests(server: Server) -> list[float]:
    time.sleep(SETTLING_SECONDS)
    slowest = max(_millis_to_first_byte(server, words) for words in FIRST_USES)
    before = server.cpu_seconds()
    rows = _benchmark(server, "-t", TESTS, "-n", 50_000)
    return [slowest, statistics.mean(float(row["rps"]) for row in rows), server.cpu_seconds() - before,
            statistics.median(float(row["max_latency_ms"]) for row in rows)]


def _millis_to_first_byte(server: Server, words: Words) -> float:
    """Parsing a long reply in Python takes longer than making it."""
    began = time.monotonic()
    server.client.send(*words)
    server.client.input.peek()
    millis = (time.monotonic() - began) * 1000
    server.client.read()
    return millis


def _benchmark(server: Server, *arguments: object) -> list[dict[str, str]]:
    output = subprocess.run([tool("redis-benchmark"), "-p", str(server.port), "--csv", *map(str, arguments)],
                            check=True, capture_output=True, text=True, timeout=LIMIT_SECONDS).stdout
    return list(csv.DictReader(output.splitlines()))
