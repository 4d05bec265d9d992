"""Timing two things side by side, and saying on what."""

import os
import platform
import re
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path


def cpu_seconds(work: Callable[[], object]) -> float:
    """Processor time, which other programs disturb less than they do the clock."""
    start = time.process_time()
    work()
    return time.process_time() - start


def medians(*works: Callable[[], object], rounds: int) -> list[float]:
    """Each is run in turn, so that a slow spell of the machine falls on all alike."""
    times = [[cpu_seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(own) for own in zip(*times, strict=True)]


def peak_megabytes() -> float:
    """Of this process; 0 on Windows, whose standard library cannot tell."""
    if sys.platform == "win32":
        return 0
    if sys.platform == "linux":  # getrusage would count the parent's memory at the fork too.
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def show(what: str, seconds: float) -> None:
    print(f"{what}: " + (f"{seconds:.2f} s" if seconds >= 1 else f"{1000 * seconds:.1f} ms"))


def show_target(what: str, value: float, *, least: float = 0, most: float = float("inf")) -> None:
    target = f"at least {least:g}" if least else f"at most {most:g}"
    print(
        f"{what}: {value:.2f} (target: {target}; {'met' if least <= value <= most else 'MISSED'})"
    )


def show_hardware() -> None:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.processor() or platform.machine()
    print(
        f"Processor time on {processor}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}"
    )
