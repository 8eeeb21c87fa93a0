"""The kinds of cell that the tables and figures hold, and how each is recomputed."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from trendlab.inference.base import Test, asymptotic_null
from trendlab.numerics.threads import one_thread
from trendlab.power.envelope_choice import Envelope
from trendlab.power.experiment import Experiment
from trendlab.processes.base import Process
from trendlab.sampling.cdfs import EmpiricalCDF
from trendlab.sampling.methods import finite_sample_cdf, null_method
from trendlab.sampling.progress import Progress
from trendlab.sampling.tail import Tail
from trendlab.sampling.tasks import run_tasks
from trendlab.stationarity.covariate_cdfs import asymptotic_power
from trendlab.stationarity.covariate_test import JanssonTest


@dataclass(frozen=True)
class Quantile:
    """A quantile of a null distribution; `probability` is that of the lower tail."""

    test: Test
    T: float
    probability: float


@dataclass(frozen=True)
class Rejection:
    """A rejection rate. `simulated_critical` says that the paper's critical value was itself simulated."""

    test: Test
    process: Process
    experiment: Experiment
    simulated_critical: bool = False


@dataclass(frozen=True)
class EnvelopePoint:
    """A point of an envelope."""

    envelope: Envelope
    c: float
    T: float


@dataclass(frozen=True)
class AsymptoticPower:
    """The asymptotic power of one of Jansson's tests."""

    test: JanssonTest
    rho2: float
    c: float
    level: float = 0.05


Cell = Quantile | Rejection | EnvelopePoint | AsymptoticPower


@dataclass(frozen=True)
class Effort:
    """How much to simulate. With `reps` None, each table takes its own number."""

    reps: int | None = None
    bootstrap_reps: int = 199
    seed: int = 0


class Recomputed(NamedTuple):
    value: float
    se: float = 0.0
    spread: float = 0.0
    """For a quantile, the standard error that an estimate from one replication would have."""


_BOOTSTRAPPED_REPS = 1_000  # by default, since each replication has a bootstrap of its own


def _quantile(cell: Quantile, reps: int, seed: int) -> Recomputed:
    test, q = cell.test, cell.probability
    method = null_method(test, cell.T, "auto")
    if method == "asymptotic":
        cdf = asymptotic_null(test, cell.T)
    else:
        cdf = finite_sample_cdf(test, test.null_process(), int(cell.T), method, reps, seed)
    value = cdf.quantile(q)
    if isinstance(cdf, EmpiricalCDF):
        low, high = cdf.critical_window(q, Tail.LOWER)
        return Recomputed(value, (high - low) / 4, (high - low) / 4 * math.sqrt(reps))
    step = 1e-3 * abs(value - cdf.quantile(0.5 if q != 0.5 else 0.6))
    return Recomputed(value, 0.0, math.sqrt(q * (1 - q)) * step / (cdf.below(value + step) - q))


def _rejections(cells: Sequence[Rejection], reps: int, effort: Effort) -> list[Recomputed]:
    experiment = replace(cells[0].experiment, reps=reps, seed=effort.seed)
    if experiment.method == "bootstrap":
        experiment = replace(experiment, reps=effort.reps or _BOOTSTRAPPED_REPS, bootstrap_reps=effort.bootstrap_reps)
    return [Recomputed(rate.value, rate.se) for rate in experiment.rates([(cell.test, cell.process) for cell in cells])]


def _single(cell: Quantile | EnvelopePoint | AsymptoticPower, reps: int, seed: int) -> Recomputed:
    if isinstance(cell, Quantile):
        return _quantile(cell, reps, seed)
    if isinstance(cell, EnvelopePoint):
        return Recomputed(float(cell.envelope.at(np.array([cell.c]), cell.T)[0]))
    return Recomputed(asymptotic_power(cell.test, cell.rho2, cell.c, cell.level))


def _task(cells: Sequence[Any], reps: int, effort: Effort) -> list[Recomputed]:
    if isinstance(cells[0], Rejection):
        return _rejections(cells, reps, effort)
    return [_single(cell, reps, effort.seed) for cell in cells]


def _task_key(cell: Cell) -> Hashable:
    """Cells that share their series, or their draws, make one task."""
    if isinstance(cell, Rejection):
        return cell.experiment, cell.process, cell.test if cell.experiment.method == "bootstrap" else None
    return getattr(cell, "T", None)


@one_thread()
def recompute(cells: Sequence[Cell], reps: int, effort: Effort, executor: Executor | None = None) -> list[Recomputed]:
    """`reps` is the number for an effort that names none."""
    groups: dict[Hashable, list[int]] = {}
    for i, cell in enumerate(cells):
        groups.setdefault(_task_key(cell), []).append(i)
    members = list(groups.values())
    tasks = [([cells[i] for i in group], effort.reps or reps, effort) for group in members]
    found: dict[int, Recomputed] = {}
    with Progress(len(cells), "cells") as progress:
        for number, results in run_tasks(_task, tasks, executor):
            found |= zip(members[number], results, strict=True)
            progress.advance(len(results))
    return [found[i] for i in range(len(cells))]
