"""Resident memory: for each element, at rest, under eviction and under churn."""

import itertools
import random
import statistics
import time

from .harness import MIB
from .server import RANDOM, VALUE, Server, encode
from .throughput import KEY, KEYS, MEMBER, SET

SETTLE_SECONDS = 2
CHURN_MINUTES = 10


def per_element(bench):
    fields = [word for number in range(8) for word in (f"field{number}", f"value:{number}{number}")]
    bench.table("growth of resident memory, bytes each")
    for name, count, words in (
        ("5M strings, 16 + 16 bytes", 5_000_000, SET),
        ("3M such strings with a TTL", 3_000_000, (*SET, "EX", 86_400)),
        ("1M hashes of 8 short fields", 1_000_000, ("HSET", KEY, *fields)),
        ("a set of 4M members", 4_000_000, ("SADD", "k", MEMBER)),
        ("a sorted set of 3M members", 3_000_000, ("ZADD", "k", RANDOM, MEMBER)),
        ("a hash of 3M fields", 3_000_000, ("HSET", "k", MEMBER, VALUE)),
        ("a list of 5M elements", 5_000_000, ("RPUSH", "k", MEMBER)),
        ("a stream of 3M entries", 3_000_000, ("XADD", "k", "*", "field", VALUE)),
    ):
        def measure(server):
            empty = server.resident_bytes()
            server.fill(count, *words)
            time.sleep(SETTLE_SECONDS)
            return (server.resident_bytes() - empty) / count

        if bench.wants(name):
            ours, theirs = bench.each(measure)
            bench.memory_ratios[name] = ours / theirs
            bench.compare(name, ours, theirs)


def start(bench):
    def measure(server):
        seconds = []
        for _ in range(2 + bench.runs):
            server.stop()
            seconds.append(server.start())
        time.sleep(SETTLE_SECONDS)
        return statistics.median(seconds) * 1000, server.resident_bytes() / MIB

    bench.table("an empty server")
    for name, *figures in zip(("ms to the first PING", "resident MiB"), *bench.each(measure)):
        bench.compare(name, *figures)


def eviction(bench):
    def level(server):
        server.load(("SET", KEY, "v" * 100), 16, 6_000_000, 100_000_000)
        return server.resident_bytes() / MIB

    bench.table("eviction")
    bench.compare("resident MiB after 6M writes under maxmemory 64mb",
                  *bench.each(level, "--maxmemory", "64mb", "--maxmemory-policy", "allkeys-lru"))
    for policy in "allkeys-lru", "allkeys-lfu":
        (our_hits, our_keys), (their_hits, their_keys) = bench.each(_zipf, "--maxmemory-policy", policy)
        bench.compare(f"Zipf hits in %, {policy} ({our_keys:,} and {their_keys:,} keys resident)", our_hits, their_hits, 2)


def churn(bench):
    """Tazza alone."""
    bench.table("churn of 2M keys", "resident MiB", "used_memory MiB")
    with Server(bench.commands[0]) as server:
        def report(name):
            bench.row(name, server.resident_bytes() // MIB, int(server.info("used_memory")) // MIB)

        server.fill(KEYS, *SET)
        sizes = itertools.cycle((300, 20, 150, 500, 60, 240, 10, 400))
        began = time.monotonic()
        for minute in range(2, CHURN_MINUTES + 1, 2):
            while time.monotonic() - began < minute * 60:
                for size in itertools.islice(sizes, 8):
                    server.load(("SET", KEY, "v" * size), 16, 500_000, KEYS)
            report(f"after {minute} minutes of changing sizes")
        doomed = random.Random(1).sample(range(KEYS), KEYS * 9 // 10)
        for first in range(0, len(doomed), 1000):
            server.call("DEL", *(f"key:{number:012d}" for number in doomed[first:first + 1000]))
        time.sleep(75)
        report("75 s after deleting 90% at random")


def _zipf(server, population=500_000, resident=50_000, batch=100, batches=8000):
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
        misses = [key for key, found in zip(keys, server.call("MGET", *keys)) if found is None]
        server.client.socket.sendall(b"".join(encode("SET", key, value) for key in misses))
        for _ in misses:
            server.client.read()
        hits += batch - len(misses) if number >= batches // 2 else 0
        time.sleep(max(0, began + number * 0.0025 - time.monotonic()))
    return 100 * hits / (batch * batches / 2), server.call("DBSIZE")
