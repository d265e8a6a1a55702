"""Starts the two servers, alternates between them, and prints what was found."""

import contextlib
import re
import statistics

from .server import Server

MIB = 1 << 20


class Bench:
    def __init__(self, tazza, peer, runs, only):
        self.commands = (tazza, peer)
        self.runs = runs
        self.only = only
        self.cpu_ratios = {}
        self.memory_ratios = {}
        with Server(peer) as server:
            valkey = server.info("valkey_version")
            self.peer_name = f"Valkey {valkey}" if valkey else f"Redis {server.info('redis_version')}"

    def wants(self, name):
        return re.search(self.only, name) is not None

    @contextlib.contextmanager
    def pair(self, *arguments):
        """Tazza and the peer, both running."""
        with Server(self.commands[0], *arguments) as tazza, Server(self.commands[1], *arguments) as peer:
            yield tazza, peer

    def each(self, measure, *arguments):
        """Measures a fresh Tazza, then a fresh peer."""
        results = []
        for command in self.commands:
            with Server(command, *arguments) as server:
                results.append(measure(server))
        return results

    def medians(self, measure, *arguments):
        """Like `each`, once for every run, for a `measure` of several figures. Returns each server's medians."""
        sides = zip(*(self.each(measure, *arguments) for _ in range(self.runs)))
        return [[statistics.median(figure) for figure in zip(*side)] for side in sides]

    def alternate(self, subjects, measure, warm_ups=3):
        """Returns each subject's results, without the first rounds, which warm up."""
        rounds = [[measure(subject) for subject in subjects] for _ in range(warm_ups + self.runs)]
        return list(zip(*rounds[warm_ups:]))

    def table(self, title, *columns):
        """Without columns, begins a table for `compare`."""
        columns = columns or ("Tazza", self.peer_name, "ratio")
        print(f"\n| {title} | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}", flush=True)

    def row(self, *cells):
        print(f"| {' | '.join(map(str, cells))} |", flush=True)

    def compare(self, name, ours, theirs, decimals=0):
        self.row(name, f"{ours:,.{decimals}f}", f"{theirs:,.{decimals}f}", f"{ours / theirs:.2f}" if theirs else "")


def median(runs, figure):
    return statistics.median(getattr(run, figure) for run in runs)
