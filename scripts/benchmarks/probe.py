"""How long a second client waits for its answers while the server is busy."""

import multiprocessing
import time
from collections.abc import Callable
from multiprocessing.connection import Connection

from .server import Client, Server

MARGIN_SECONDS = 0.2


def waits(server: Server, work: Callable[[], object]) -> list[float]:
    """Pings every millisecond from a process of its own while `work` runs, and returns the waits in milliseconds."""
    ours, theirs = multiprocessing.Pipe()
    prober = multiprocessing.Process(target=_ping_until_told, args=(server.port, theirs))
    prober.start()
    theirs.close()
    try:
        time.sleep(MARGIN_SECONDS)
        began = time.monotonic()
        work()
        time.sleep(MARGIN_SECONDS)
    finally:
        ours.send("stop")
        pings = ours.recv()
        prober.join()
    return [(answered - sent) * 1000 for sent, answered in pings if answered >= began]


def longest_wait(server: Server, work: Callable[[], object]) -> float:
    return max(waits(server, work))


def _ping_until_told(port: int, pipe: "Connection[object, object]") -> None:
    client = Client(port)
    pings = []
    while not pipe.poll(0.001):
        sent = time.monotonic()
        client.call("PING")
        pings.append((sent, time.monotonic()))
    pipe.send(pings)
