"""Finds the servers that Tazza is measured against, and the tools that put load on them."""

import os
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tazza"
PEERS = {"redis-8.8.0": "redis-server", "valkey-9.1.0": "valkey-server"}


def peers() -> list[list[str]]:
    programs = [CACHE / release / "bin" / name for release, name in PEERS.items()]
    for program in programs:
        if not program.exists():
            raise FileNotFoundError(f"{program} is missing; "
                                    "`scripts/test-programs install` fetches it, or name a server with --peer")
    return [[str(program)] for program in programs]


def tool(name: str) -> str:
    """The one that comes with the Redis peer, or else whatever the PATH has."""
    program = CACHE / next(iter(PEERS)) / "bin" / name
    return str(program) if program.exists() else name
