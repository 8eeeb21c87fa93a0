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
_POOL_TAIL = 20  # a pool is large enough to have this many statistics beyond its critical value


@dataclass(frozen=True)
class Sieve:
    """The fitted autoregression of each series in a batch."""

    lags: Counts
    coefs: Array
    """Shape (max lags, n)."""
    residuals: Batch
    """Centred. A series' first `lags` rows are not residuals, and are never drawn."""
    persistence: Vector
    """The long-run variance of the differences over their variance, which is what distorts a unit-root test."""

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
        residuals -= residuals.mean(axis=0, where=usable)
        long_run = np.mean(residuals**2, axis=0, where=usable) / (1 - coefs.sum(axis=0)) ** 2
        return cls(lags, coefs, residuals, long_run / np.mean(change**2, axis=0))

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

    def one_draw(self, sample: Sample, draws: Draws) -> Array:
        """For each replication: its statistic, that of one bootstrap series, and its sieve's `persistence`."""
        sieve = Sieve.fit(self.test, sample.y)
        resampled = Sample(sieve.one_each(draws.generator(Channel.RESAMPLING)))
        return np.column_stack(
            [self.test._measure(sample, draws), self.test._measure(resampled, draws), sieve.persistence]
        )

    def pooled_pvalues(self, level: float, outcomes: Array) -> Vector:
        """Let the bootstrap statistics of similar replications stand in for each one's own bootstrap distribution.

        Pooling them all is the warp-speed method of Giacomini, Politis and White (2013). Here that would be badly
        biased: the sieves differ widely, and a series with an extreme statistic tends to have an extreme sieve.
        """
        observed, resampled = self.test.tail._evidence(outcomes[:, :2].T)
        pvalues = np.empty(len(outcomes))
        pools = max(1, int(len(outcomes) * level / _POOL_TAIL))
        for pool in np.array_split(np.argsort(outcomes[:, 2], kind="stable"), pools):
            stronger = len(pool) - np.searchsorted(np.sort(resampled[pool]), observed[pool])
            pvalues[pool] = (stronger + 0.5) / len(pool)
        return pvalues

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
