"""Requests for each second of the server's CPU."""

import contextlib
import resource
import selectors
import statistics
import subprocess
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path

from .harness import Bench, median
from .rates import Row, fill, measure, table
from .server import RANDOM, VALUE, Client, Run, Server, Words, encode

KEYS = 2_000_000
KEY = f"key:{RANDOM}"
MEMBER = f"elt:{RANDOM}"
GET = ("GET", KEY)
SET = ("SET", KEY, VALUE)
BULLMQ = Path(__file__).resolve().parents[2] / "src/test/clients/node/bullmq-rate.mjs"

RELEASE_LOCK = "if redis.call('get', KEYS[1]) == ARGV[1] then return redis.call('del', KEYS[1]) end return 0"
LIMIT_RATE = """local count = redis.call('incr', KEYS[1])
if count == 1 then redis.call('pexpire', KEYS[1], ARGV[2]) end
return count <= tonumber(ARGV[1]) and 1 or 0"""
COUNT_AND_ENCODE = """for i = 1, 10 do redis.call('hincrby', KEYS[1], 'field' .. i, i) end
local counts = redis.call('hmget', KEYS[1], 'field1', 'field2', 'field3')
return cjson.encode({key = KEYS[1], counts = counts})"""


def core(bench: Bench) -> None:
    increment = ("INCR", f"num:{RANDOM}")
    kilobyte = ("SET", f"mid:{RANDOM}", "v" * 1000)
    large = ("SET", f"big:{RANDOM}", "v" * 100_000)
    with bench.settled_servers() as servers:
        fill(servers, KEYS, *SET)
        table(bench, "strings")
        for pipeline, requests in (64, 3_200_000), (16, 1_200_000), (1, 100_000):
            for words in GET, SET:
                measure(bench, servers, Row(f"{words[0]}, pipeline {pipeline}", words, pipeline, requests))
        for row in (
            Row("SET with EX, pipeline 16", (*SET, "EX", 3600), 16, 800_000),
            Row("INCR, pipeline 16", increment, 16, 1_200_000, fill=[(KEYS, increment)]),
            Row("MGET of 20", ("MGET", *[KEY] * 20), 1, 40_000),
            Row("GET of 1 KB", ("GET", kilobyte[1]), 1, 80_000, 200_000, [(200_000, kilobyte)]),
            Row("SET of 1 KB", kilobyte, 1, 80_000, 200_000),
            Row("GET of 100 KB", ("GET", large[1]), 1, 30_000, 2000, [(2000, large)]),
            Row("SET of 100 KB", large, 1, 30_000, 2000),
        ):
            measure(bench, servers, row)
        with _subscribers(servers, 50):
            measure(bench, servers, Row("PUBLISH to 50", ("PUBLISH", "news", VALUE), 1, 30_000))


def types(bench: Bench) -> None:
    table(bench, "collections, pipeline 16")
    add_member = ("SADD", "set", MEMBER)
    add_field = ("HSET", "hash", MEMBER, VALUE)
    add_score = ("ZADD", "zset", RANDOM, MEMBER)
    with bench.settled_servers() as servers:
        for row in (
            Row("SADD", add_member, 16, 1_000_000, fill=[(KEYS, add_member)]),
            Row("HSET", add_field, 16, 1_000_000, fill=[(KEYS, add_field)]),
            Row("LPUSH", ("LPUSH", "list", VALUE), 16, 1_200_000),
            Row("LRANGE of 100", ("LRANGE", "hundred", 0, 99), 16, 100_000,
                fill=[(10_000, ("RPUSH", "hundred", VALUE))]),
            Row("ZADD", add_score, 16, 300_000, fill=[(KEYS, add_score)]),
            Row("ZRANK", ("ZRANK", "zset", MEMBER), 16, 300_000),
            Row("ZRANGE of 10", ("ZRANGE", "ranks", 500, 509), 16, 500_000,
                fill=[(100_000, ("ZADD", "ranks", RANDOM, MEMBER))]),
            Row("XADD", ("XADD", "stream", "*", "field", VALUE), 16, 800_000),
            Row("PFADD", ("PFADD", "visitors", MEMBER), 16, 1_200_000),
        ):
            measure(bench, servers, row)


def scripts(bench: Bench) -> None:
    with bench.settled_servers() as servers:
        table(bench, "scripts")
        for server in servers:
            release, limit, count = (server.call("SCRIPT", "LOAD", script)
                                     for script in (RELEASE_LOCK, LIMIT_RATE, COUNT_AND_ENCODE))
        for row in (
            Row("lock release, pipeline 16", ("EVALSHA", release, 1, KEY, "another"), 16, 400_000, fill=[(KEYS, SET)]),
            Row("ten HINCRBY, HMGET and cjson.encode, pipeline 16", ("EVALSHA", count, 1, f"stats:{RANDOM}"), 16,
                50_000, 10_000),
            Row("rate limiter", ("EVALSHA", limit, 1, f"hit:{RANDOM}", 100, 60_000), 1, 100_000, 10_000),
        ):
            measure(bench, servers, row)
        if bench.wants("BullMQ"):
            rates = bench.alternate(servers, _bullmq_jobs_per_second, warm_ups=5)
            bench.table("jobs a second")
            bench.compare("BullMQ", [statistics.median(side) for side in rates], better=max)


def growth(bench: Bench) -> None:
    sizes = (100_000, 1_000_000)
    bench.table("Tazza's CPU ns a request, pipeline 16", *(f"{size:,} elements" for size in sizes), "ratio")
    for name, add, ask in (
        ("LPUSH, O(1)", ("RPUSH", "k", MEMBER), ("LPUSH", "k", VALUE)),
        ("SISMEMBER, O(1)", ("SADD", "k", MEMBER), ("SISMEMBER", "k", MEMBER)),
        ("HGET, O(1)", ("HSET", "k", MEMBER, VALUE), ("HGET", "k", MEMBER)),
        ("ZRANK, O(log n)", ("ZADD", "k", RANDOM, MEMBER), ("ZRANK", "k", MEMBER)),
        ("XRANGE of 1, O(log n)", ("XADD", "k", f"{RANDOM}-1", "f", VALUE), ("XRANGE", "k", RANDOM, "+", "COUNT", 1)),
    ):
        nanos = _cpu_nanos_by_size(bench, sizes, add, ask)
        bench.row(name, *(round(each) for each in nanos), f"{nanos[1] / nanos[0]:.2f}")


def _cpu_nanos_by_size(bench: Bench, sizes: tuple[int, int], add: Words, ask: Words) -> list[float]:
    def run(subject: tuple[Server, int]) -> Run:
        server, size = subject
        result = server.load(ask, 16, 400_000, size)
        if ask[0] == "LPUSH":
            server.call("LTRIM", "k", 0, size - 1)
        return result

    with Server(bench.tazza) as small, Server(bench.tazza) as large:
        subjects = list(zip((small, large), sizes))
        for server, size in subjects:
            server.fill(size, *add)
        return [median(runs, "cpu_nanos") for runs in bench.alternate(subjects, run)]


def idle_connections(bench: Bench) -> None:
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    with Server(bench.tazza) as plain, Server(bench.tazza, "--maxclients", 11_000) as crowded:
        fill((plain, crowded), KEYS, *SET)
        idlers = [Client(crowded.port) for _ in range(10_000)]
        runs = bench.alternate_load((crowded, plain), GET, 16, 1_500_000, KEYS)
        bench.table("Tazza's GET a second, pipeline 16", "10,000 idle connections", "none", "ratio")
        bench.compare("GET", [median(side, "per_second") for side in runs])
        for idler in idlers:
            idler.close()


def io_threads(bench: Bench) -> None:
    with Server(bench.tazza, "--io-threads", 2) as threaded, Server(bench.tazza) as plain:
        fill((threaded, plain), KEYS, *SET)
        bench.table("executor thread's CPU ns a request", "io-threads 2", "io-threads 1", "ratio")
        for pipeline, requests in (1, 120_000), (16, 1_000_000):
            runs = bench.alternate_load((threaded, plain), GET, pipeline, requests, KEYS, "tazza-executor")
            bench.compare(f"GET, pipeline {pipeline}", [median(side, "cpu_nanos") for side in runs])


def scale(bench: Bench) -> None:
    keys = 20_000_000
    with bench.servers() as servers:
        empty = [server.resident_bytes() for server in servers]
        bench.table("resident bytes a key")
        for count in KEYS, keys:
            fill(servers, count, *SET)
            bench.compare(f"{count:,} keys",
                          [(server.resident_bytes() - base) / count for server, base in zip(servers, empty)])
        table(bench, f"{keys:,} keys")
        for pipeline, requests in (64, 2_400_000), (16, 1_000_000):
            for words in GET, SET:
                row = Row(f"{words[0]}, pipeline {pipeline}", words, pipeline, requests, keys)
                measure(bench, servers, row, charted=False)


def _bullmq_jobs_per_second(server: Server) -> float:
    return float(subprocess.run(["node", BULLMQ, str(server.port)], check=True, capture_output=True).stdout)


@contextlib.contextmanager
def _subscribers(servers: Sequence[Server], count: int) -> Iterator[None]:
    clients = [Client(server.port) for server in servers for _ in range(count)]
    selector = selectors.DefaultSelector()
    for client in clients:
        client.socket.sendall(encode("SUBSCRIBE", "news"))
        selector.register(client.socket, selectors.EVENT_READ, client)
    done = threading.Event()

    def drain() -> None:
        while not done.wait(0.02):
            for ready, _ in selector.select(0):
                ready.data.socket.recv(1 << 20)

    drainer = threading.Thread(target=drain)
    drainer.start()
    try:
        yield
    finally:
        done.set()
        drainer.join()
        for client in clients:
            client.close()
