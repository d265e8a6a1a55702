"""A server under measurement: its process, a plain client, and the load that is put on it."""

import csv
import itertools
import os
import re
import socket
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

CONNECTIONS = 50
VALUE = "v" * 16
RANDOM = "__rand_int__"  # redis-benchmark puts twelve digits here, so key:RANDOM is 16 bytes.
LIMIT_SECONDS = 900


def encode(*words):
    parts = [str(word).encode() for word in words]
    return b"*%d\r\n" % len(parts) + b"".join(b"$%d\r\n%b\r\n" % (len(part), part) for part in parts)


def wait_until(condition):
    deadline = time.monotonic() + LIMIT_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the server did not get there")
        time.sleep(0.005)


class ServerError(Exception):
    pass


class Client:
    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), LIMIT_SECONDS)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.input = self.socket.makefile("rb")

    def call(self, *words):
        self.socket.sendall(encode(*words))
        return self.read()

    def read(self):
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

    def close(self):
        self.input.close()
        self.socket.close()


@dataclass
class Run:
    per_second: float
    cpu_nanos: float
    p99_millis: float


class Server:
    """Runs with default settings, but on a free loopback port and with no automatic snapshots."""

    def __init__(self, command, *arguments):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.directory = tempfile.TemporaryDirectory(prefix="tazza-bench-")
        self.program = command
        self.command = [*command, "--port", str(self.port), "--bind", "127.0.0.1", "--save", "", *map(str, arguments)]
        self.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        self.directory.cleanup()

    def start(self):
        """Returns the seconds until the first PING was answered."""
        began = time.monotonic()
        self.process = subprocess.Popen(self.command, cwd=self.directory.name, stdout=subprocess.DEVNULL)
        wait_until(self._answers)
        return time.monotonic() - began

    def stop(self):
        self.client.close()
        self.process.kill()
        self.process.wait()

    def call(self, *words):
        return self.client.call(*words)

    def info(self, field):
        found = re.search(rf"^{field}:(.*)\r$", self.call("INFO"), re.M)
        return found and found[1]

    def fill(self, count, *words):
        """Sends the command `count` times, with RANDOM standing for 0, 1, 2 and so on."""
        pieces = encode(*words).split(RANDOM.encode())
        command = ["redis-cli", "-p", str(self.port), "--pipe"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as pipe:
            requests = ((b"%012d" % number).join(pieces) for number in range(count))
            while block := b"".join(itertools.islice(requests, 2000)):
                pipe.stdin.write(block)
        if pipe.returncode:
            raise ServerError(f"{words[0]} failed")

    def load_command(self, words, pipeline, requests, keys, connections=CONNECTIONS):
        return ["redis-benchmark", "-p", str(self.port), "-c", str(connections), "-P", str(pipeline),
                "-n", str(requests), "-r", str(keys), "--csv", *map(str, words)]

    def load(self, words, pipeline, requests, keys, thread=None, connections=CONNECTIONS):
        before = self.cpu_seconds(thread)
        output = subprocess.run(self.load_command(words, pipeline, requests, keys, connections), check=True,
                                capture_output=True, text=True, timeout=LIMIT_SECONDS).stdout
        spent = self.cpu_seconds(thread) - before
        row = next(csv.DictReader(output.splitlines()))
        return Run(float(row["rps"]), spent / requests * 1e9, float(row["p99_latency_ms"]))

    def cpu_seconds(self, thread=None):
        """Of the whole process and its finished children, or of the one thread with this name."""
        if thread:
            tasks = Path(f"/proc/{self.process.pid}/task").iterdir()
            task = next(task for task in tasks if (task / "comm").read_text().strip() == thread)
            return int((task / "schedstat").read_text().split()[0]) / 1e9
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")

    def resident_bytes(self):
        """With the pages that a forked child no longer shares."""
        pid = self.process.pid
        total = _kibibytes(f"/proc/{pid}/status", "VmRSS")
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            total += _kibibytes(f"/proc/{child}/smaps_rollup", "Private_Dirty")
        return total << 10

    def proportional_bytes(self):
        """Counts a page once even if the process maps it several times, as ZGC does."""
        return _kibibytes(f"/proc/{self.process.pid}/smaps_rollup", "Pss") << 10

    def _answers(self):
        if self.process.poll() is not None:
            raise ServerError(f"{self.command[0]} exited with status {self.process.returncode}")
        try:
            self.client = Client(self.port)
            return self.call("PING") == "PONG"
        except (ConnectionError, ServerError):
            return False


def _kibibytes(file, label):
    try:
        found = re.search(rf"^{label}:\s*(\d+)", Path(file).read_text(), re.M)
    except OSError:  # The child has just exited.
        return 0
    return int(found[1]) if found else 0
