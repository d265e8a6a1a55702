"""One row of a table of rates: the same load on each server in turn."""

from collections.abc import Sequence
from dataclasses import dataclass

from .harness import Bench, median
from .server import CONNECTIONS, Run, Server, Words, encode, feed, numbered


@dataclass
class Row:
    name: str
    words: Words
    pipeline: int
    requests: int
    keys: int = 2_000_000
    fill: Sequence[tuple[int, Words]] = ()  # Counts and commands, sent once beforehand.
    connections: int = CONNECTIONS
    reset: Words = ()  # Sent before each run.


def fill(servers: Sequence[Server], count: int, *words: object) -> None:
    feed(servers, numbered(count, encode(*words)))


def table(bench: Bench, title: str) -> None:
    bench.table(title, "CPU ns", *bench.peer_names, "per CPU second (spread)", "thousands a second", "better peer",
                "p99 ms", "better peer")


def measure(bench: Bench, servers: Sequence[Server], row: Row, charted: bool = True) -> None:
    """Each figure stands beside that of the peer that is better in it. A peer that lacks the command sits out."""
    def run(server: Server) -> Run:
        if row.reset:
            server.call(*row.reset)
        return server.load(row.words, row.pipeline, row.requests, row.keys, connections=row.connections)

    if not bench.wants(row.name):
        return
    able = [server for server in servers if server.client.array("COMMAND", "INFO", row.words[0]) != [None]]
    for count, words in row.fill:
        fill(able, count, *words)
    ours, *peers = sides = bench.alternate(able, run)
    nanos = {server: round(median(side, "cpu_nanos")) for server, side in zip(able, sides)}
    cheapest = min(peers, key=lambda side: median(side, "cpu_nanos"))
    ratio = median(cheapest, "cpu_nanos") / median(ours, "cpu_nanos")
    ratios = [peer.cpu_nanos / tazza.cpu_nanos for tazza, peer in zip(ours, cheapest)]
    if charted:
        bench.cpu_ratios[row.name] = ratio
    rates = median(ours, "per_second"), max(median(side, "per_second") for side in peers)
    tails = median(ours, "p99_millis"), min(median(side, "p99_millis") for side in peers)
    bench.row(row.name, *(nanos.get(server, "–") for server in servers),
              f"**{ratio:.2f}x** ({min(ratios):.2f}–{max(ratios):.2f})",
              *(round(rate / 1000) for rate in rates), *(f"{tail:.1f}" for tail in tails))
