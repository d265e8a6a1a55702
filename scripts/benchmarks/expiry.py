"""How promptly keys expire, and how well the volatile policies choose, when most keys have no TTL."""

import time

from .harness import Bench
from .server import RANDOM, VALUE, Server, wait_until
from .throughput import SET

LASTING_KEYS = 1_000_000
VOLATILE_KEYS = 5000
LEAD_SECONDS = 2
AGEING_SECONDS = 2.5


def few_ttls(bench: Bench) -> None:
    def measure(server: Server) -> list[float]:
        server.fill(LASTING_KEYS, *SET)
        return [_millis_to_expire(server, 100), _millis_to_expire(server, 100_000),
                _well_chosen(server, "volatile-lru"), _well_chosen(server, "volatile-ttl")]

    bench.table("among 1M keys without a TTL")
    few, many, by_use, by_ttl = zip(*bench.medians(measure))
    bench.compare("ms until 100 keys that are due have gone", few)
    bench.compare("ms until 100,000 have", many)
    bench.compare("% of volatile-lru's victims that were in the idle half", by_use, better=max)
    bench.compare("% of volatile-ttl's victims that were in the sooner half", by_ttl, better=max)


def _millis_to_expire(server: Server, count: int) -> float:
    due = time.time() + LEAD_SECONDS
    server.fill(count, "SET", f"due:{RANDOM}", VALUE, "PXAT", int(due * 1000))
    wait_until(lambda: server.call("DBSIZE") == LASTING_KEYS)
    return (time.time() - due) * 1000


def _well_chosen(server: Server, policy: str) -> float:
    """Two groups have a TTL. The first is both idler and sooner due, and room is made for about half a group."""
    value = "v" * 1000
    server.call("CONFIG", "SET", "maxmemory-policy", policy)
    server.fill(VOLATILE_KEYS, "SET", f"first:{RANDOM}", value, "EX", 1000)
    time.sleep(AGEING_SECONDS)
    server.fill(VOLATILE_KEYS, "SET", f"second:{RANDOM}", value, "EX", 2000)
    server.call("CONFIG", "SET", "maxmemory", int(server.info("used_memory")) - VOLATILE_KEYS * len(value) // 2)
    time.sleep(1)
    server.call("CONFIG", "SET", "maxmemory", 0)
    first, second = (VOLATILE_KEYS - int(str(server.call("DEL", *(f"{group}:{number:012d}"
                                                                for number in range(VOLATILE_KEYS)))))
                     for group in ("first", "second"))
    return 100 * first / (first + second)
