"""A server under measurement: its process, a plain client, and the load that is put on it."""

import contextlib
import os
import re
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeAlias

from .programs import tool

CONNECTIONS = 50
VALUE = "v" * 16
RANDOM = "__rand_int__"  # redis-benchmark puts twelve digits here, so key:RANDOM is 16 bytes.
LIMIT_SECONDS = 900
BLOCK_BYTES = 48 << 10  # Fits a pipe, so that feeding one server seldom keeps the others waiting.

Words: TypeAlias = Sequence[object]
Reply: TypeAlias = "str | int | list[Reply] | None"


def encode(*words: object) -> bytes:
    parts = [str(word).encode() for word in words]
    return b"*%d\r\n" % len(parts) + b"".join(b"$%d\r\n%b\r\n" % (len(part), part) for part in parts)


def numbered(count: int, request: bytes) -> Iterator[bytes]:
    """Blocks that hold `request` `count` times in all, with RANDOM standing for 0, 1, 2 and so on."""
    pieces = request.split(RANDOM.encode())
    step = max(1, BLOCK_BYTES // len(request))
    for first in range(0, count, step):
        yield b"".join([(b"%012d" % number).join(pieces) for number in range(first, min(count, first + step))])


def feed(servers: Sequence["Server"], blocks: Iterable[bytes]) -> None:
    """Sends the same requests to each server, side by side, and fails if any gets an error."""
    with contextlib.ExitStack() as stack:
        pipes = [stack.enter_context(subprocess.Popen([tool("redis-cli"), "-p", str(server.port), "--pipe"],
                                                      stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                                                      stderr=subprocess.DEVNULL))
                 for server in servers]
        for block in blocks:
            for pipe in pipes:
                assert pipe.stdin
                pipe.stdin.write(block)
    for server, pipe in zip(servers, pipes):
        if pipe.returncode:
            raise ServerError(f"{server.command[0]} refused a request")


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + LIMIT_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the server did not get there")
        time.sleep(0.005)


class ServerError(Exception):
    pass


class Client:
    def __init__(self, port: int) -> None:
        self.socket = socket.create_connection(("127.0.0.1", port), LIMIT_SECONDS)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.input = self.socket.makefile("rb")

    def call(self, *words: object) -> Reply:
        self.send(*words)
        return self.read()

    def send(self, *words: object) -> None:
        self.socket.sendall(encode(*words))

    def array(self, *words: object) -> list[Reply]:
        reply = self.call(*words)
        if not isinstance(reply, list):
            raise ServerError(f"{words[0]} gave {reply!r} for an array")
        return reply

    def read(self) -> Reply:
        line = self.input.readline().decode()
        kind, rest = line[:1], line[1:-2]
        if kind in ("-", ""):
            raise ServerError(rest or "the connection was closed")
        if kind == "+":
            return rest
        number = int(rest)
        if kind == ":":
            return number
        if number < 0:
            return None
        return self.input.read(number + 2)[:-2].decode() if kind == "$" else [self.read() for _ in range(number)]

    def close(self) -> None:
        self.input.close()
        self.socket.close()


@dataclass
class Run:
    per_second: float
    cpu_nanos: float
    p99_millis: float


class Server:
    """Runs with default settings, but on a free loopback port and with no automatic snapshots."""

    def __init__(self, command: Sequence[str], *arguments: object) -> None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port: int = probe.getsockname()[1]
        self.directory = tempfile.TemporaryDirectory(prefix="tazza-bench-")
        self.program = command
        self.command = [*command, "--port", str(self.port), "--bind", "127.0.0.1", "--save", "", *map(str, arguments)]
        self.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self.directory.cleanup()

    def start(self) -> float:
        """Returns the seconds until the first PING was answered."""
        began = time.monotonic()
        self.process = subprocess.Popen(self.command, cwd=self.directory.name, stdout=subprocess.DEVNULL)
        wait_until(self._answers)
        return time.monotonic() - began

    def stop(self) -> None:
        self.client.close()
        self.process.kill()
        self.process.wait()

    def call(self, *words: object) -> Reply:
        return self.client.call(*words)

    def info(self, field: str) -> str:
        """Empty if the server has no such field."""
        found = re.search(rf"^{field}:(.*)\r$", str(self.call("INFO")), re.MULTILINE)
        return found[1] if found else ""

    def fill(self, count: int, *words: object) -> None:
        """Sends the command `count` times, with RANDOM standing for 0, 1, 2 and so on."""
        feed([self], numbered(count, encode(*words)))

    def load_command(self, words: Words, pipeline: int, requests: int, keys: int,
                     connections: int = CONNECTIONS) -> list[str]:
        return [tool("redis-benchmark"), "-p", str(self.port), "-c", str(connections), "-P", str(pipeline),
                "-n", str(requests), "-r", str(keys), "--csv", *map(str, words)]

    def load(self, words: Words, pipeline: int, requests: int, keys: int, thread: str | None = None,
             connections: int = CONNECTIONS) -> Run:
        before = self.cpu_seconds(thread)
        output = subprocess.run(self.load_command(words, pipeline, requests, keys, connections), check=True,
                                capture_output=True, text=True, timeout=LIMIT_SECONDS).stdout
        spent = self.cpu_seconds(thread) - before
        # The first cell is the command, whose own quotes are not escaped, so the cells are matched from the right.
        row = dict(zip(*(line.strip('"').split('","')[::-1] for line in output.splitlines()[:2])))
        return Run(float(row["rps"]), spent / requests * 1e9, float(row["p99_latency_ms"]))

    def cpu_seconds(self, thread: str | None = None) -> float:
        """Of the whole process and its finished children, or of the one thread with this name."""
        if thread:
            tasks = Path(f"/proc/{self.process.pid}/task").iterdir()
            task = next(task for task in tasks if (task / "comm").read_text().strip() == thread)
            return int((task / "schedstat").read_text().split()[0]) / 1e9
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        own_clock = ~self.process.pid << 3 | 2  # As clock_getcpuclockid gives it. Unlike /proc, it counts nanoseconds.
        return time.clock_gettime(own_clock) + sum(map(int, fields[13:15])) / os.sysconf("SC_CLK_TCK")

    def resident_bytes(self) -> int:
        """With the pages that a forked child no longer shares."""
        pid = self.process.pid
        total = _kibibytes(f"/proc/{pid}/status", "VmRSS")
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            total += _kibibytes(f"/proc/{child}/smaps_rollup", "Private_Dirty")
        return total << 10

    def proportional_bytes(self) -> int:
        """Counts a page once even if the process maps it several times, as ZGC does."""
        return _kibibytes(f"/proc/{self.process.pid}/smaps_rollup", "Pss") << 10

    def _answers(self) -> bool:
        if self.process.poll() is not None:
            raise ServerError(f"{self.command[0]} exited with status {self.process.returncode}")
        try:
            self.client = Client(self.port)
            return self.call("PING") == "PONG"
        except (ConnectionError, ServerError):
            return False


def _kibibytes(file: str, label: str) -> int:
    try:
        found = re.search(rf"^{label}:\s*(\d+)", Path(file).read_text(), re.MULTILINE)
    except OSError:  # The child has just exited.
        return 0
    return int(found[1]) if found else 0
