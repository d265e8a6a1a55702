"""Starts Tazza and its peers, alternates between them, and prints what was found. Tazza is first in every list."""

import contextlib
import re
import statistics
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, TypeVar

from .server import Run, Server, Words

MIB = 1 << 20
SETTLING_SECONDS = 10

Subject = TypeVar("Subject")
Result = TypeVar("Result")


class Bench:
    def __init__(self, tazza: list[str], peers: list[list[str]], runs: int, only: str, sweep_megabytes: int,
                 churn_minutes: float) -> None:
        self.tazza = tazza
        self.commands = [tazza, *peers]
        self.runs = runs
        self.only = only
        self.sweep_megabytes = sweep_megabytes
        self.churn_minutes = churn_minutes
        self.peer_names = [_name_of(peer) for peer in peers]
        self.yardstick = "the better of " * (len(peers) > 1) + " and ".join(self.peer_names)
        self.cpu_ratios: dict[str, float] = {}
        self.memory_ratios: dict[str, float] = {}
        self.curves: dict[str, dict[int, list[float]]] = {}  # By title, then by size: each server's figure.

    def wants(self, name: str) -> bool:
        return re.search(self.only, name) is not None

    @contextlib.contextmanager
    def servers(self, *arguments: object) -> Iterator[list[Server]]:
        """All of them, running at once."""
        with contextlib.ExitStack() as stack:
            yield [stack.enter_context(Server(command, *arguments)) for command in self.commands]

    @contextlib.contextmanager
    def settled_servers(self) -> Iterator[list[Server]]:
        """Left alone after the start, as they are for a user, so that Tazza's own warm-up has run."""
        with self.servers() as servers:
            time.sleep(SETTLING_SECONDS)
            yield servers

    def each(self, measure: Callable[[Server], Result], *arguments: object) -> list[Result]:
        """Measures a fresh server of each kind, one after another."""
        results = []
        for command in self.commands:
            with Server(command, *arguments) as server:
                results.append(measure(server))
        return results

    def medians(self, measure: Callable[[Server], Sequence[float]], *arguments: object) -> list[list[float]]:
        """Like `each`, once for every run, for a `measure` of several figures. Returns each server's medians."""
        sides = zip(*(self.each(measure, *arguments) for _ in range(self.runs)))
        return [[statistics.median(figure) for figure in zip(*side)] for side in sides]

    def alternate(self, subjects: Sequence[Subject], measure: Callable[[Subject], Result],
                  warm_ups: int = 3) -> list[list[Result]]:
        """Returns each subject's results, without the first rounds, which warm up."""
        rounds = [[measure(subject) for subject in subjects] for _ in range(warm_ups + self.runs)]
        return [list(side) for side in zip(*rounds[warm_ups:])]

    def alternate_load(self, servers: Sequence[Server], words: Words, pipeline: int, requests: int, keys: int,
                       thread: str | None = None) -> list[list[Run]]:
        return self.alternate(servers, lambda server: server.load(words, pipeline, requests, keys, thread))

    def table(self, title: str, *columns: str) -> None:
        """Without columns, begins a table for `compare`."""
        columns = columns or ("Tazza", *self.peer_names, "ratio to the better")
        print(f"\n| {title} | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}", flush=True)

    def row(self, *cells: object) -> None:
        print(f"| {' | '.join(map(str, cells))} |", flush=True)

    def compare(self, name: str, figures: Sequence[float], better: Callable[[Iterable[float]], float] = min,
                decimals: int = 0) -> float:
        """Prints the figures, and returns the ratio of the first to the better of the others."""
        best = better(figures[1:])
        ratio = figures[0] / best if best else float("inf")
        self.row(name, *(f"{figure:,.{decimals}f}" for figure in figures), f"{ratio:.2f}" if best else "")
        return ratio


def median(runs: Iterable[Run], figure: Literal["per_second", "cpu_nanos", "p99_millis"]) -> float:
    return statistics.median(float(getattr(run, figure)) for run in runs)


def _name_of(peer: list[str]) -> str:
    with Server(peer) as server:
        valkey = server.info("valkey_version")
        return f"Valkey {valkey}" if valkey else f"Redis {server.info('redis_version')}"
