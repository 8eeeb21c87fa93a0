"""The sieve bootstrap for unit-root tests: Nielsen (2008), eq. (26).

Fit an autoregression to the differences of the detrended series, resample its residuals, and rebuild a series
that has a unit root and the same short-run dynamics.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from trendlab.checks import InputError
from trendlab.numerics.arrays import Array, Batch, Counts, Vector, difference
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.filters import ar_filter, ar_filter_each, partial_sums
from trendlab.numerics.lags import augmented_fit, choose_lags, default_max_lags
from trendlab.processes.base import Process, Sample
from trendlab.processes.draws import Channel, Draws

BOOTSTRAP_REPS = 999


@dataclass(frozen=True)
class Sieve:
    """The fitted autoregression of each series in a batch."""

    lags: Counts
    coefs: Array
    """Shape (max lags, n)."""
    residuals: Batch
    """Centred. A series' first `lags` rows are not residuals, and are never drawn."""

    @classmethod
    def fit(cls, test: Any, y: Batch) -> Sieve:
        T = len(y)
        max_lags = min(math.floor(12 * (T / 100) ** 0.25), default_max_lags(T, test._terms))
        lags = choose_lags(ols_detrend(y, test._terms), 0, "maic", max_lags)
        x = test._bootstrap_residuals(y)
        coefs, change = augmented_fit(x, 0, lags, level=False).b, difference(x)
        residuals = change.copy()
        for lag, coef in enumerate(coefs, start=1):
            residuals[lag:] -= coef * change[:-lag]
        usable = np.arange(T - 1)[:, None] >= lags
        return cls(lags, coefs, residuals - residuals.mean(axis=0, where=usable))

    def one_each(self, generator: np.random.Generator) -> Batch:
        """One bootstrap series for each original."""
        rows, n = self.residuals.shape
        picks = self.lags + (generator.random((rows + 1, n)) * (rows - self.lags)).astype(np.intp)
        return partial_sums(ar_filter_each(np.take_along_axis(self.residuals, picks, axis=0), self.coefs))

    def process(self, column: int) -> Process:
        """The process that resamples one of the originals."""
        lags = self.lags[column]
        return _Resampling(tuple(self.coefs[:lags, column].tolist()), self.residuals[lags:, column].copy())


@dataclass(frozen=True, eq=False, repr=False)
class _Resampling(Process):
    coefs: tuple[float, ...]
    residuals: Vector

    def __repr__(self) -> str:
        return "the sieve bootstrap"

    @property
    def _root(self) -> float:
        return 1.0

    def _with_root(self, root: float) -> Any:
        raise InputError("The sieve bootstrap always imposes a unit root.")

    def _generate(self, T: int, draws: Draws) -> Sample:
        return Sample(self.resample(T, draws.width, draws.generator(Channel.RESAMPLING)))

    def resample(self, T: int, n: int, generator: np.random.Generator) -> Batch:
        shocks = self.residuals[generator.integers(len(self.residuals), size=(T, n))]
        # One filter does both steps: the lag polynomial is (1 − L) times that of the differences.
        polynomial = np.convolve([1, -1], [1, *(-b for b in self.coefs)])
        return ar_filter(shocks, (-polynomial[1:]).tolist())


def require_bootstrap(test: Any) -> None:
    if not hasattr(test, "_bootstrap_residuals"):
        raise InputError(f"method='bootstrap' is for unit-root tests, which {test.name} is not. Use 'auto'.")


@dataclass(frozen=True)
class BootstrapStudy:
    """Measures for simulating how often the bootstrap test rejects."""

    test: Any
    reps: int | None = None

    def one_draw(self, sample: Sample, draws: Draws) -> Vector:
        """The statistic on one bootstrap series for each replication.

        Pooled, these stand in for every replication's own bootstrap distribution: the warp-speed method of
        Giacomini, Politis and White (2013).
        """
        resampled = Sieve.fit(self.test, sample.y).one_each(draws.generator(Channel.RESAMPLING))
        return self.test._measure(Sample(resampled), draws)

    def pvalue(self, sample: Sample, draws: Draws) -> Vector:
        """The p-value of the full bootstrap, with `reps` series for each replication."""
        assert self.reps is not None
        evidence = self.test.tail._evidence
        observed, sieve = evidence(self.test._measure(sample, draws)), Sieve.fit(self.test, sample.y)
        generator, counts = draws.generator(Channel.RESAMPLING), np.zeros(len(observed))
        for column, value in enumerate(observed):  # each pass is itself a batch, of `reps` series
            process = sieve.process(column)
            assert isinstance(process, _Resampling)
            for start in range(0, self.reps, draws.width):
                y = process.resample(len(sample.y), min(draws.width, self.reps - start), generator)
                counts[column] += np.count_nonzero(evidence(self.test._measure(Sample(y), draws)) >= value)
        return (1 + counts) / (1 + self.reps)
