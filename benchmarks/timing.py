"""Shared by the benchmarks: one core, timing, and a table of ratios against their targets."""

from __future__ import annotations

import os
import platform
import statistics
import time
from collections.abc import Callable

from threadpoolctl import threadpool_limits


def one_core() -> None:
    threadpool_limits(1)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print(f"Python {platform.python_version()} on one core of {platform.machine()}")


def seconds(work: Callable[[], object], repeats: int = 5, before: Callable[[], object] = lambda: None) -> float:
    """The median time of `work`, with `before` run untimed each time."""
    times = []
    for _ in range(repeats):
        before()
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"
