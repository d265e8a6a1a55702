"""Pauses, snapshots, the AOF and replicas."""

import contextlib
import subprocess
import time
from collections.abc import Callable, Iterator

from .harness import Bench, median
from .probe import longest_wait
from .server import VALUE, Server, wait_until
from .throughput import KEYS, MEMBER, SET

MANY_KEYS = 5_000_000


def pauses(bench: Bench) -> None:
    def measure(server: Server) -> tuple[float, ...]:
        growing = longest_wait(server, lambda: server.fill(MANY_KEYS, *SET))
        flushing = longest_wait(server, lambda: server.call("FLUSHALL"))
        server.fill(3_000_000, "SADD", "k", MEMBER)
        deleting = longest_wait(server, lambda: server.call("DEL", "k"))
        server.fill(1_000_000, *SET, "PXAT", int(time.time() * 1000) + 6000)
        expiring = longest_wait(server, lambda: wait_until(lambda: server.call("DBSIZE") == 0))
        return growing, flushing, deleting, expiring

    bench.table("a second client's longest wait, ms")
    names = ("growing to 5M keys", "FLUSHALL of 5M keys", "DEL of 3M members", "1M keys expiring at once")
    for name, *waits in zip(names, *bench.medians(measure)):
        bench.compare(name, waits, decimals=1)


def snapshot(bench: Bench) -> None:
    def measure(server: Server) -> tuple[float, ...]:
        server.fill(MANY_KEYS, *SET)
        assert server.info("rdb_bgsave_in_progress") == "0"
        sizes: list[int] = []

        def background_save() -> None:
            server.call("BGSAVE")
            while server.info("rdb_bgsave_in_progress") == "1":
                sizes.append(server.resident_bytes())
                time.sleep(0.2)

        with _overwriting(server):
            before = server.resident_bytes()
            waits = [longest_wait(server, background_save) for _ in range(2)]
        saving = _seconds(lambda: server.call("SAVE"))
        server.stop()
        loading = server.start()
        assert server.call("DBSIZE") == MANY_KEYS
        return 100 * (max(sizes) / before - 1), *waits, saving, loading

    bench.table("snapshots of 5M keys")
    names = ("growth in % during BGSAVE under overwriting", "longest wait during the first BGSAVE, ms",
             "longest wait during the second, ms", "SAVE, s", "start and load, s")
    for name, *figures in zip(names, *bench.medians(measure)):
        bench.compare(name, figures, decimals=1)


def aof(bench: Bench) -> None:
    bench.table("SET a second with the AOF on")
    for policy, pipeline, requests in (("everysec", 1, 120_000), ("everysec", 16, 800_000),
                                       ("always", 1, 40_000), ("always", 16, 400_000)):
        with bench.servers("--appendonly", "yes", "--appendfsync", policy) as servers:
            sides = bench.alternate_load(servers, SET, pipeline, requests, KEYS)
            bench.compare(f"{policy}, pipeline {pipeline}", [median(side, "per_second") for side in sides], better=max)


def replication(bench: Bench) -> None:
    def cpu_nanos(primary: Server) -> float:
        runs, = bench.alternate_load([primary], SET, 16, 800_000, MANY_KEYS)
        return median(runs, "cpu_nanos")

    def measure(primary: Server) -> tuple[float, ...]:
        with Server(primary.program) as replica:
            def synchronise() -> None:
                replica.call("REPLICAOF", "127.0.0.1", primary.port)
                wait_until(lambda: replica.info("master_link_status") == "up")

            primary.fill(MANY_KEYS, *SET)
            alone = cpu_nanos(primary)
            return _seconds(synchronise), 100 * (1 - alone / cpu_nanos(primary))

    bench.table("one replica, 5M keys")
    names = ("full sync, s", "% of the primary's SET per CPU second lost")
    for name, *figures in zip(names, *bench.medians(measure, "--repl-diskless-sync-delay", 0)):
        bench.compare(name, figures, decimals=1)


def _seconds(work: Callable[[], object]) -> float:
    began = time.monotonic()
    work()
    return time.monotonic() - began


@contextlib.contextmanager
def _overwriting(server: Server) -> Iterator[None]:
    command = server.load_command((*SET[:2], VALUE.upper()), 16, 200_000_000, MANY_KEYS)
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as load:
        try:
            time.sleep(3)
            yield
        finally:
            load.kill()
