"""Filling the caches in short steps, so that a lab can stop between any two."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from functools import partial

from trendlab.inference.base import Test
from trendlab.numerics.cache import RESULTS, if_cached
from trendlab.power.experiment import Experiment, Rate
from trendlab.processes.base import Process
from trendlab.processes.draws import Stream, block_width
from trendlab.sampling.cdfs import Law
from trendlab.sampling.simulation import Job, simulate

_STEP_SECONDS = 0.015


@RESULTS.memoize
def cached_rates(experiment: Experiment, test: Test, processes: tuple[Process, ...]) -> tuple[Rate, ...]:
    return tuple(experiment.rates([(test, process) for process in processes]))


def grow(jobs: Sequence[Job], T: int, reps: int, seed: int, stream: Stream) -> Iterator[int]:
    """Simulate in pieces that each take about `_STEP_SECONDS`, yielding the replications so far."""
    jobs, width = [Job(job.measure, job.process) for job in jobs], block_width(T)
    done, piece = 0 if if_cached(partial(simulate, jobs, T, reps, seed, stream)) is None else reps, width
    while done < reps:
        started, done = time.perf_counter(), min(done + piece, reps)
        simulate(jobs, T, done, seed, stream)
        pace = _STEP_SECONDS / max(time.perf_counter() - started, 1e-6)
        piece = width * max(1, int(piece / width * min(pace, 3)))
        yield done


def complete(e: Experiment, tests: Sequence[Test], processes: tuple[Process, ...]) -> Iterator[int | None]:
    """Work toward `cached_rates` for each test. While the rates are simulated, yield the replications so far."""
    tests = [test for test in tests if if_cached(partial(cached_rates, e, test, processes)) is None]
    plans = []
    for test in tests:
        plans += [e.plan(test, process) for process in processes]
        yield None
    cutoffs = [plan.threshold for plan in plans[:: len(processes)] if isinstance(plan.threshold, Job)]
    yield from (None for _ in grow(cutoffs, e.T, e.critical_reps or e.reps, e.seed, Stream.CRITICAL))
    yield from grow([plan.job for plan in plans if plan.exact is None], e.T, e.reps, e.seed, Stream.SAMPLE)
    for plan in plans:
        if isinstance(plan.threshold, Law) and plan.exact is not None:
            plan.exact.beyond(plan.threshold.critical(e.level, plan.tail), plan.tail)
            yield None
    for test in tests:
        cached_rates(e, test, processes)
        yield None
