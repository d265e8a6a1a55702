"""JSON documents and Bloom filters beside plain strings. Tazza runs alone, since the peers are built without them."""

import json
import time

from .footprint import SETTLE_SECONDS
from .harness import Bench, median
from .server import RANDOM, Server, Words

DOCUMENTS = 1_000_000
ROWS = 5200  # Of the large document, which makes it a megabyte.
SMALL = json.dumps({
    "id": f"user-{RANDOM}", "name": "Ada Lovelace", "email": "ada@example.org", "visits": 1815, "score": 98.6,
    "active": True, "tags": ["maths", "engines"], "address": {"city": "London", "postcode": "SW1Y 4JH"},
}, separators=(",", ":"))
DOCUMENT = f"doc:{RANDOM}"
STRING = f"str:{RANDOM}"


def documents_and_filters(bench: Bench) -> None:
    rows: list[tuple[str, Words]] = [
        ("GET of the same text", ("GET", STRING)),
        ("SET of the same text", ("SET", STRING, SMALL)),
        ("JSON.GET, whole", ("JSON.GET", DOCUMENT)),
        ("JSON.GET, one field", ("JSON.GET", DOCUMENT, "$.address.city")),
        ("JSON.SET, whole", ("JSON.SET", DOCUMENT, "$", SMALL)),
        ("JSON.SET, one field", ("JSON.SET", DOCUMENT, "$.visits", 1852)),
        ("JSON.GET, one field of 1 MB", ("JSON.GET", "large", "$.rows[4000].address.city")),
        ("JSON.SET, one field of 1 MB", ("JSON.SET", "large", "$.rows[4000].visits", 1852)),
        ("BF.ADD", ("BF.ADD", "filter", RANDOM)),
    ]
    with Server(bench.tazza) as server:
        _memory(bench, server)
        server.fill(DOCUMENTS, "SET", STRING, SMALL)
        server.call("JSON.SET", "large", "$", f'{{"rows":[{",".join([SMALL] * ROWS)}]}}')
        server.call("BF.RESERVE", "filter", 0.01, DOCUMENTS)
        bench.table("Tazza, pipeline 16", "CPU ns", "thousands a second")
        for name, words in rows:
            if bench.wants(name):
                runs = bench.alternate_load([server], words, 16, 320_000, DOCUMENTS)[0]
                bench.row(name, f"{median(runs, 'cpu_nanos'):,.0f}", f"{median(runs, 'per_second') / 1000:,.0f}")


def _memory(bench: Bench, server: Server) -> None:
    def sizes() -> tuple[int, int]:
        return int(server.info("used_memory")), server.resident_bytes()

    empty = sizes()
    server.fill(DOCUMENTS, "JSON.SET", DOCUMENT, "$", SMALL)
    time.sleep(SETTLE_SECONDS)
    bench.table("a million documents, bytes each with the key", "text", "used_memory", "resident")
    bench.row("JSON.SET", len(SMALL), *(f"{(full - base) / DOCUMENTS:.0f}" for full, base in zip(sizes(), empty)))
