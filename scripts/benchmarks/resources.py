"""What a JVM holds, from jcmd and /proc, and whether that stays level."""

import os
import re
import subprocess

# Direct buffers show under "Other" when native memory is tracked.
JAVA_OPTIONS = "-XX:NativeMemoryTracking=summary -Xmx512m"

# How far the last sample may lie above the highest of the run's first half.
ALLOWANCE = {"heap KiB": 4096, "direct KiB": 4096, "threads": 3, "descriptors": 3}


def sample(pid: int) -> dict[str, int]:
    """The heap is what a full collection leaves alive."""
    return {
        "heap KiB": _number(r"^Total +\d+ +(\d+)", _jcmd(pid, "GC.class_histogram")) >> 10,
        "direct KiB": _number(r"Other \(reserved=\d+KB, committed=(\d+)KB", _jcmd(pid, "VM.native_memory", "summary")),
        "threads": len(os.listdir(f"/proc/{pid}/task")),
        "descriptors": len(os.listdir(f"/proc/{pid}/fd")),
    }


def grown(samples: list[dict[str, int]]) -> list[str]:
    early = samples[:len(samples) // 2]
    return [name for name, allowance in ALLOWANCE.items()
            if samples[-1][name] > max(sample[name] for sample in early) + allowance]


def _number(pattern: str, report: str) -> int:
    found = re.search(pattern, report, re.MULTILINE)
    if not found:
        raise ValueError(f"jcmd's report has no line like {pattern}")
    return int(found[1])


def _jcmd(pid: int, *command: str) -> str:
    environment = {name: value for name, value in os.environ.items() if name != "JAVA_TOOL_OPTIONS"}
    return subprocess.run(["jcmd", "-J-XX:TieredStopAtLevel=1", str(pid), *command], env=environment, check=True,
                          capture_output=True, text=True, timeout=120).stdout
