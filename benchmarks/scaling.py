"""How time and memory grow with the replications, the length of a series and the cores.

Usage: python benchmarks/scaling.py
"""

from __future__ import annotations

import multiprocessing
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial

from timing import one_core, seconds, verdict

import trendlab as tl
from trendlab.numerics.cache import MATRICES
from trendlab.sampling.progress import quietly

REQUIRED = {tl.GLSSlope: partial(tl.GLSSlope, 0.5), tl.Union: partial(tl.Union, [tl.ADF(), tl.DFGLS()])}


def peak_megabytes(work: Callable[[], object]) -> float:
    tl.clear_caches()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def study(executor: Executor | None, reps: int = 100_000) -> tl.Rate:
    tl.clear_caches()
    return tl.rejection_rate(tl.ADF(), tl.ARProcess(0.9), T=200, reps=reps, executor=executor)


def two_cores() -> None:
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        study(pool, 5_000)  # the workers start, and import trendlab
        serial, parallel = (seconds(partial(study, executor), 3) for executor in (None, pool))
    print(f"Two processes are {serial / parallel:.2f} times as fast as one ({serial:.1f} s to {parallel:.1f} s).")


def replications() -> None:
    few, many = (peak_megabytes(partial(tl.distribution, tl.DickeyFuller(), reps=reps)) for reps in (10**4, 10**6))
    stored = 8 * (10**6 - 10**4) / 1e6
    print(
        f"From 10,000 to 1,000,000 replications, peak memory grows by {many - few:.2f} MB; "
        f"the stored statistics take {stored:.2f} MB: {verdict(many - few <= 1.01 * stored)}"
    )


def batteries() -> None:
    last = None
    for T in (300, 3_000, 30_000, 300_000):
        y = tl.ARProcess(slope=0.1, errors=tl.errors.AR(0.3)).sample(T).y
        tl.clear_caches()
        started = time.perf_counter()
        tl.battery(y)
        now = time.perf_counter() - started, peak_megabytes(partial(tl.battery, y))
        if last is None:
            judged = f"target 3 s: {verdict(now[0] <= 3)}"
        else:
            growth = now[0] / last[0], now[1] / last[1]
            judged = f"{growth[0]:.1f}× the time, {growth[1]:.1f}× the memory: {verdict(max(growth) <= 11)}"
        print(f"A first battery at T = {T:>7,}: {now[0]:5.2f} s, {now[1]:4.0f} MB; {judged}")
        last = now


def long_series() -> None:
    """Ten times the length should cost about ten times as much: a little more for FFTs, and for Schwert's lags."""
    walk = tl.ARProcess(errors=tl.errors.AR(0.3)).sample(500_000).y[:, 0]
    kinds = [kind for kind in vars(tl).values() if isinstance(kind, type) and issubclass(kind, tl.Test)]
    for kind in kinds:
        if not kind.__module__.startswith("trendlab.inference"):
            test = REQUIRED[kind]() if kind in REQUIRED else kind()
            short, long = (seconds(partial(test.run, walk[:T]), 5, MATRICES.clear) for T in (50_000, 500_000))
            print(f"{test.name:26}{1000 * short:7.1f} ms at T = 50,000, {long / short:4.1f}× that at 500,000")


if __name__ == "__main__":
    with quietly():
        two_cores()
        one_core()
        batteries()
        long_series()
        replications()
