"""JSON documents and Bloom filters beside plain strings. Tazza runs alone, since the peers are built without them."""

import json
import time

from .footprint import SETTLE_SECONDS
from .harness import Bench, median
from .server import RANDOM, Server, Words

DOCUMENTS = 1_000_000
ROWS = 5500  # Of the large document, which makes it a megabyte.
SMALL = json.dumps({
    "id": f"user-{RANDOM}", "name": "Ada Lovelace", "email": "ada@example.org", "visits": 1815, "score": 98.6,
    "active": True, "tags": ["maths", "engines"], "address": {"city": "London", "postcode": "SW1Y 4JH"},
}, separators=(",", ":"))
DOCUMENT = f"doc:{RANDOM}"
STRING = f"str:{RANDOM}"
SET_DOCUMENT: Words = ("JSON.SET", DOCUMENT, "$", SMALL)
SET_STRING: Words = ("SET", STRING, SMALL)


def documents_and_filters(bench: Bench) -> None:
    rows: list[tuple[str, Words]] = [
        ("GET of the same text", ("GET", STRING)),
        ("SET of the same text", SET_STRING),
        ("JSON.GET, whole", ("JSON.GET", DOCUMENT)),
        ("JSON.GET, one field", ("JSON.GET", DOCUMENT, "$.address.city")),
        ("JSON.SET, whole", SET_DOCUMENT),
        ("JSON.SET, one field", ("JSON.SET", DOCUMENT, "$.visits", 1852)),
        ("JSON.GET, one field of 1 MB", ("JSON.GET", "large", "$.rows[4000].address.city")),
        ("JSON.SET, one field of 1 MB", ("JSON.SET", "large", "$.rows[4000].visits", 1852)),
        ("BF.ADD", ("BF.ADD", "filter", RANDOM)),
    ]
    _memory(bench)
    rows = [(name, words) for name, words in rows if bench.wants(name)]
    with Server(bench.tazza) as server:
        for fill in SET_STRING, SET_DOCUMENT:
            if any(fill[1] in words for _, words in rows):
                server.fill(DOCUMENTS, *fill)
        server.call("JSON.SET", "large", "$", f'{{"rows":[{",".join([SMALL] * ROWS)}]}}')
        server.call("BF.RESERVE", "filter", 0.01, DOCUMENTS)
        bench.table("Tazza, pipeline 16", "CPU ns", "thousands a second")
        for name, words in rows:
            runs = bench.alternate_load([server], words, 16, 320_000, DOCUMENTS)[0]
            bench.row(name, f"{median(runs, 'cpu_nanos'):,.0f}", f"{median(runs, 'per_second') / 1000:,.0f}")


def _memory(bench: Bench) -> None:
    def sizes(server: Server) -> tuple[int, int]:
        return int(server.info("used_memory")), server.resident_bytes()

    bench.table("a million keys, bytes each", "text", "used_memory", "resident")
    for name, fill in ("stored as documents", SET_DOCUMENT), ("stored as strings", SET_STRING):
        if bench.wants(name):
            with Server(bench.tazza) as server:
                empty = sizes(server)
                server.fill(DOCUMENTS, *fill)
                time.sleep(SETTLE_SECONDS)
                growth = [full - base for full, base in zip(sizes(server), empty)]
                bench.row(name, len(SMALL), *(f"{grown / DOCUMENTS:.0f}" for grown in growth))
