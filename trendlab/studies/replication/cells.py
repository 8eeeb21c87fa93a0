"""The two kinds of cell that the tables hold, and how each is recomputed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import special

from trendlab.inference.base import Test
from trendlab.inference.experiment import Experiment
from trendlab.inference.laws import SampledLaw
from trendlab.inference.methods import law_under, null_method
from trendlab.inference.tail import Tail
from trendlab.processes.base import Process


@dataclass(frozen=True)
class Quantile:
    """A quantile of a null distribution; `probability` is that of the lower tail."""

    test: Test
    T: float
    probability: float


@dataclass(frozen=True)
class Rejection:
    """A rejection rate. `simulated_cutoff` says that the paper's critical value was itself simulated."""

    test: Test
    process: Process
    experiment: Experiment
    simulated_cutoff: bool = False


Cell = Quantile | Rejection


class Recomputed(NamedTuple):
    value: float
    se: float
    published_se: float
    """The Monte Carlo error that the paper's own figure must have had."""


def _quantile(cell: Quantile, reps: int, published_reps: int, seed: int) -> Recomputed:
    test, q = cell.test, cell.probability
    method = null_method(test, cell.T, "auto")
    if method == "asymptotic":
        law = test._asymptotic_law(cell.T)
    else:
        law = law_under(test, test._null(), int(cell.T), method, reps, seed)
    value = law.quantile(q)
    if isinstance(law, SampledLaw):
        low, high = law.critical_window(q, Tail.LOWER)
        se = (high - low) / 4
        return Recomputed(value, se, se * math.sqrt(reps / published_reps))
    step = 1e-3 * abs(value - law.quantile(0.5 if q != 0.5 else 0.6))
    density = (law.cdf(value + step) - q) / step
    return Recomputed(value, 0.0, math.sqrt(q * (1 - q) / published_reps) / density)


def _published_rate_se(cell: Rejection, rate: float, published_reps: int) -> float:
    variance = max(rate * (1 - rate), 1 / published_reps)
    if cell.simulated_cutoff:
        # An error in the level moves the power by about the ratio of the normal densities at the two.
        level = cell.experiment.level
        z_level, z_rate = special.ndtri([level, np.clip(rate, 1e-6, 1 - 1e-6)])
        variance += level * (1 - level) * math.exp(z_level**2 - z_rate**2)
    return math.sqrt(variance / published_reps)


def recompute(
    cells: Sequence[Cell], published: Sequence[float], reps: int, published_reps: int, seed: int
) -> list[Recomputed]:
    """Cells with the same experiment are simulated together, on the same series."""
    found: dict[int, Recomputed] = {}
    groups: dict[Experiment, dict[int, Rejection]] = {}
    for i, cell in enumerate(cells):
        if isinstance(cell, Quantile):
            found[i] = _quantile(cell, reps, published_reps, seed)
        else:
            groups.setdefault(cell.experiment, {})[i] = cell
    for experiment, group in groups.items():
        rates = replace(experiment, reps=reps, seed=seed).rates(
            [(cell.test, cell.process) for cell in group.values()]
        )
        for (i, cell), rate in zip(group.items(), rates, strict=True):
            found[i] = Recomputed(
                rate.value, rate.se, _published_rate_se(cell, (rate.value + published[i]) / 2, published_reps)
            )
    return [found[i] for i in range(len(cells))]
