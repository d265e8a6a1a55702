"""Memory for each element as values grow, to show any cliff where an encoding or a size class changes."""

from . import shapes
from .footprint import bytes_each
from .harness import Bench
from .throughput import KEY

KEY_BYTES = 70

# They fall on both sides of the listpack limits (128 and 512) and of the sizes at which pages change.
COLLECTION_SIZES = (1, 10, 100, 200, 600, 3000, 20_000, 100_000)
STRING_SIZES = (8, 50, 300, 2000, 9000, 40_000, 150_000, 1 << 18, 400_000, 1 << 19, 700_000, 1 << 20)

# With about the bytes that an element takes in the smaller peer, from which the number of keys follows.
KINDS = {
    "hash": (shapes.HASH, 50),
    "set": (shapes.SET, 30),
    "sorted set": (shapes.SORTED_SET, 60),
    "list": (shapes.LIST, 20),
    "stream": (shapes.STREAM, 80),
}


def sizes(bench: Bench) -> None:
    budget = bench.sweep_megabytes * 1_000_000
    bench.table("growth of resident memory, bytes an element")
    for size in STRING_SIZES:
        shape = shapes.keys(f"string of {size:,}", budget // (KEY_BYTES + size), "SET", KEY, "v" * size)
        _measure(bench, "string: bytes for each byte of value", size, shape, size)
    for name, (kind, element_bytes) in KINDS.items():
        for size in COLLECTION_SIZES:
            # A stream's first node and its tree cost the peers several hundred bytes.
            key_bytes = KEY_BYTES * (10 if kind is shapes.STREAM else 1)
            count = max(1, budget // (key_bytes + size * element_bytes))
            _measure(bench, f"{name}: bytes an element", size,
                     shapes.collections(f"{name} of {size:,}", count, kind, size))


def _measure(bench: Bench, curve: str, size: int, shape: shapes.Shape, divisor: int = 1) -> None:
    if bench.wants(shape.name):
        figures = bytes_each(bench, shape)
        bench.compare(shape.name, figures, decimals=1)
        bench.curves.setdefault(curve, {})[size] = [figure / divisor for figure in figures]
