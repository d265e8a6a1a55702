"""A steady load of every type of command, whose data stays bounded so that any growth is a leak."""

import random
import socket
import struct
import time

from .server import Client, Words, encode

DAY_SECONDS = 86_400
SHORT_MILLIS = 1500
BATCH = 100
TIMED_HASHES = [f"fields:{number}" for number in range(20)]
STREAMS = [f"stream:{number}" for number in range(4)]
LIBRARY = """#!lua name=endurance
redis.register_function('tally', function(keys, args) return redis.call('HINCRBY', keys[1], args[1], 1) end)"""
TRANSFER = """local moved = redis.call('SPOP', KEYS[1])
return redis.call('SET', KEYS[2], cjson.encode({moved = moved, note = ARGV[1]}), 'PX', ARGV[2])"""


class MixedLoad:
    def __init__(self, port: int, seed: int) -> None:
        self.port = port
        self.client = Client(port)
        self.random = random.Random(seed)
        self.commands = 0
        self.vanished = 0
        self.steps = [self._cache] * 4 + [self._short_lived, self._list, self._hash, self._set, self._sorted_set,
                                          self._stream, self._script, self._transaction, self._bits]
        self.client.call("FUNCTION", "LOAD", LIBRARY)
        for stream in STREAMS:
            self.client.call("XGROUP", "CREATE", stream, "group", "$", "MKSTREAM")

    def fill_cache(self) -> None:
        self._send([command for _ in range(BATCH) for command in self._cache()])

    def run(self, seconds: float, per_second: int) -> None:
        """A batch that is late is not made up for. Any error reply ends the run."""
        deadline = time.monotonic() + seconds
        while (began := time.monotonic()) < deadline:
            batch: list[Words] = []
            while len(batch) < BATCH:
                batch += self.random.choice(self.steps)()
            self._send(batch)
            self._vanish()
            time.sleep(max(0, began + len(batch) / per_second - time.monotonic()))

    def settle(self) -> None:
        """Returns once nothing is left that would soon expire."""
        time.sleep(SHORT_MILLIS / 1000 + 0.1)
        self._send([("HGETALL", key) for key in TIMED_HASHES])
        cursor: object = None
        while cursor != "0":
            cursor, _ = self.client.array("SCAN", cursor or 0, "MATCH", "short:*", "COUNT", 5000)

    def _send(self, commands: list[Words]) -> None:
        self.client.socket.sendall(b"".join(encode(*command) for command in commands))
        for _ in commands:
            self.client.read()
        self.commands += len(commands)

    def _vanish(self) -> None:
        """A client leaves in the middle of something, with a close or with a reset."""
        whole = encode("SET", "never", "v" * 100_000)
        requests = [
            whole[:self.random.randrange(1, len(whole) - 2)],
            encode("WATCH", self._name("cache")) + encode("MULTI") + encode("SET", "never", 1),
            encode("BLPOP", self._name("absent"), 0),
            encode("XREAD", "BLOCK", 0, "STREAMS", self._name("absent"), "$"),
            encode("SUBSCRIBE", "news", self._name("channel")) + encode("PSUBSCRIBE", self._name("*")),
            encode("HELLO", 3) + encode("CLIENT", "TRACKING", "ON") + encode("GET", self._name("counter", 100)),
            encode("LRANGE", self._name("list", 20), 0, -1) * 20,
            encode("WAIT", 5, 0),
        ]
        with socket.create_connection(("127.0.0.1", self.port)) as connection:
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", self.random.randrange(2), 0))
            connection.sendall(self.random.choice(requests))
            self.client.call("PING")  # Gives the server a round in which to begin.
        self.vanished += 1

    def _name(self, prefix: str, count: int = 1_000_000) -> str:
        return f"{prefix}:{self.random.randrange(count)}"

    def _text(self, longest: int) -> str:
        return self.random.randbytes(self.random.randrange(longest // 2)).hex()

    def _soon(self) -> int:
        return self.random.randrange(1, SHORT_MILLIS)

    def _cache(self) -> list[Words]:
        """These outgrow maxmemory, and are what eviction takes."""
        value = self._text(self.random.choice([16, 200, 200, 3000]))
        return [("SET", self._name("cache"), value, "EX", DAY_SECONDS), ("GET", self._name("cache"))]

    def _short_lived(self) -> list[Words]:
        timed, field = self.random.choice(TIMED_HASHES), self._name("field", 200)
        return [("SET", self._name("short", 5000), self._text(100), "PX", self._soon()),
                ("HSET", timed, field, self._text(80)), ("HPEXPIRE", timed, self._soon(), "FIELDS", 1, field)]

    def _list(self) -> list[Words]:
        key = self._name("list", 20)
        return [("RPUSH", key, *(self._text(200) for _ in range(4))), ("LTRIM", key, -300, -1),
                ("BLMOVE", key, self._name("list", 20), "LEFT", "RIGHT", 0)]

    def _hash(self) -> list[Words]:
        key = self._name("hash", 20)
        return [("HSET", key, self._name("field", 300), self._text(70)), ("HDEL", key, self._name("field", 300)),
                ("HINCRBYFLOAT", key, "sum", self.random.random())]

    def _set(self) -> list[Words]:
        key = self._name("set", 20)
        return [("SADD", key, self._name("member", 300), self.random.randrange(300)),
                ("SINTERSTORE", "common", key, self._name("set", 20))]

    def _sorted_set(self) -> list[Words]:
        key = self._name("zset", 20)
        return [("ZINCRBY", key, self.random.random(), self._name("member", 400)), ("ZREMRANGEBYRANK", key, 200, -1)]

    def _stream(self) -> list[Words]:
        key = self.random.choice(STREAMS)
        return [("XADD", key, "MAXLEN", "~", 200, "*", "field", self._text(100)),
                ("XREADGROUP", "GROUP", "group", self._name("consumer", 5), "STREAMS", key, ">"),
                ("XGROUP", "DELCONSUMER", key, "group", self._name("consumer", 5))]

    def _script(self) -> list[Words]:
        """Scripts that differ in a comment keep the script cache turning over."""
        return [("EVAL", f"{TRANSFER} -- {self._name('variant', 2000)}", 2, self._name("set", 20),
                 self._name("short", 5000), self._text(100), self._soon()),
                ("FCALL", "tally", 1, "tallies", self._name("field", 100))]

    def _transaction(self) -> list[Words]:
        return [("MULTI",), ("INCR", self._name("counter", 100)), ("PUBLISH", "news", self._text(100)), ("EXEC",)]

    def _bits(self) -> list[Words]:
        return [("SETBIT", "bits", self.random.randrange(1 << 20), self.random.randrange(2)),
                ("PFADD", self._name("visitors", 4), self._name("visitor"))]
