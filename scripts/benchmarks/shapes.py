"""Datasets, as the requests that build them. Keys, values and list elements take 16 bytes, members and fields 14."""

import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .server import RANDOM, VALUE, encode, numbered
from .throughput import KEY

DAY_SECONDS = 86_400
ELEMENTS_PER_REQUEST = 100
STREAM_VALUE = "v" * 64


@dataclass(frozen=True)
class Shape:
    name: str
    elements: int  # What the memory is divided by.
    requests: Callable[[], Iterator[bytes]]


@dataclass(frozen=True)
class Kind:
    """A type of collection, and how its elements are added."""

    command: str
    element: Callable[[int], tuple[str, ...]]
    per_request: int = ELEMENTS_PER_REQUEST

    def requests(self, size: int) -> Iterator[bytes]:
        """Those that build one collection, whose key has RANDOM in it."""
        for first in range(0, size, self.per_request):
            numbers = range(first, min(size, first + self.per_request))
            yield encode(self.command, KEY, *[word for number in numbers for word in self.element(number)])


HASH = Kind("HSET", lambda number: (f"f:{number:012d}", VALUE))
SET = Kind("SADD", lambda number: (f"m:{number:012d}",))
# The scores are distinct and come in no order.
SORTED_SET = Kind("ZADD", lambda number: (str(number * 2_654_435_761 % (1 << 32)), f"m:{number:012d}"))
LIST = Kind("RPUSH", lambda _: (VALUE,))
STREAM = Kind("XADD", lambda _: ("*", "field", STREAM_VALUE), per_request=1)


def keys(name: str, count: int, *words: object) -> Shape:
    """One request for each key, and memory for each key."""
    return Shape(name, count, lambda: numbered(count, encode(*words)))


def collections(name: str, count: int, kind: Kind, size: int) -> Shape:
    """Memory for each element."""
    def requests() -> Iterator[bytes]:
        if count == 1:
            return (request.replace(RANDOM.encode(), b"%012d" % 0) for request in kind.requests(size))
        return numbered(count, b"".join(kind.requests(size)))

    return Shape(name, count * size, requests)


def _log_normal(name: str, count: int, median_bytes: int, sigma: float) -> Shape:
    def requests() -> Iterator[bytes]:
        draw = random.Random(1)
        for number in range(count):
            size = 1 + int(draw.lognormvariate(math.log(median_bytes), sigma))
            yield encode("SET", f"key:{number:012d}", "v" * size, "EX", DAY_SECONDS)

    return Shape(name, count, requests)


def _short_fields(count: int) -> list[str]:
    return [word for number in range(count) for word in (f"field{number}", f"value:{number:06d}")]


SHAPES = (
    keys("5M strings, 16 + 16 bytes", 5_000_000, "SET", KEY, VALUE),
    keys("3M such strings with a TTL", 3_000_000, "SET", KEY, VALUE, "EX", DAY_SECONDS),
    _log_normal("300k strings with a TTL, log-normal around 700 bytes", 300_000, 700, 1.3),
    keys("1M hashes of 8 short fields", 1_000_000, "HSET", KEY, *_short_fields(8)),
    keys("200k hashes of 7 short fields and one of 200 bytes", 200_000,
         "HSET", KEY, *_short_fields(7), "data", "v" * 200),
    collections("20k sorted sets of 200 members", 20_000, SORTED_SET, 200),
    collections("one set of 8M members", 1, SET, 8_000_000),
    collections("one sorted set of 4M members", 1, SORTED_SET, 4_000_000),
    collections("one list of 20M elements", 1, LIST, 20_000_000),
)
