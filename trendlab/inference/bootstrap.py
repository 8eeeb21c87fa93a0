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
from trendlab.inference.rescaling import rescaled
from trendlab.inference.series import Series
from trendlab.numerics.arrays import Array, Batch, Counts, Vector, difference
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.filters import ar_filter, ar_filter_each, partial_sums
from trendlab.numerics.lags import augmented_fit, choose_lags, default_max_lags
from trendlab.processes.base import Process, Sample
from trendlab.processes.draws import Channel, Draws
from trendlab.sampling.cdfs import CDF
from trendlab.sampling.methods import finite_sample_cdf

BOOTSTRAP_REPS = 999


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
        max_lags = default_max_lags(T, test.trend_terms, math.floor)
        lags = choose_lags(ols_detrend(y, test.trend_terms), 0, "maic", max_lags)
        x = test.detrended_series(y)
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

    def process(self, column: int) -> Resampling:
        """The process that resamples one of the originals."""
        lags = self.lags[column]
        return Resampling(tuple(self.coefs[:lags, column].tolist()), self.residuals[lags:, column].copy())


@dataclass(frozen=True, eq=False, repr=False)
class Resampling(Process):
    coefs: tuple[float, ...]
    residuals: Vector

    def __repr__(self) -> str:
        return "the sieve bootstrap"

    def _generate(self, T: int, draws: Draws) -> Sample:
        return Sample(self.resample(T, draws.width, draws.generator(Channel.RESAMPLING)))

    def resample(self, T: int, n: int, generator: np.random.Generator) -> Batch:
        shocks = self.residuals[generator.integers(len(self.residuals), size=(T, n))]
        # One filter does both steps: the lag polynomial is (1 − L) times that of the differences.
        polynomial = np.convolve([1, -1], [1, *(-b for b in self.coefs)])
        return ar_filter(shocks, (-polynomial[1:]).tolist())


def require_bootstrap(test: Any) -> None:
    if not hasattr(test, "detrended_series"):
        raise InputError(f"method='bootstrap' is for unit-root tests, which {test.name} is not. Use 'auto'.")


def bootstrap_cdf(test: Any, series: Series, reps: int | None, seed: int) -> tuple[CDF, int]:
    """The test's null distribution under this series' own sieve, and the lags of that sieve."""
    require_bootstrap(test)
    sieve = Sieve.fit(test, rescaled(series.y[:, None], test.trend_terms)[0])
    cdf = finite_sample_cdf(test, sieve.process(0), len(series.y), "simulate", reps or BOOTSTRAP_REPS, seed)
    return cdf, int(sieve.lags[0])
