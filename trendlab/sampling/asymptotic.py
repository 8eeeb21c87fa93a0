"""Large-sample null distributions, computed and not looked up.

A statistic's distribution approaches its limit at the rate 1/T, so twice the value at T = 400 less the value
at T = 200 removes the leading error (Richardson extrapolation).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from trendlab.checks import InputError
from trendlab.numerics.arrays import Array, Vector, read_only
from trendlab.numerics.cache import RESULTS
from trendlab.numerics.imhof import solve_cdf
from trendlab.processes.base import Sample
from trendlab.processes.draws import Draws, Stream
from trendlab.sampling.cdfs import CDF, EmpiricalCDF
from trendlab.sampling.simulation import Job, simulate
from trendlab.sampling.statistic import Statistic

LONG, SHORT = 400, 200
ASYMPTOTIC_REPS = 100_000


@dataclass(frozen=True)
class _ExtrapolatedCDF(CDF):
    long: CDF
    short: CDF
    power: float
    resolution = 1e-6

    def below(self, x: float) -> float:
        long, short = self.long.below(x * LONG**self.power), self.short.below(x * SHORT**self.power)
        if min(long, short, 1 - long, 1 - short) < 1e-10:  # too far out for the normal scale to be accurate
            return long
        return float(special.ndtr(2 * special.ndtri(long) - special.ndtri(short)))

    def quantile(self, q: float) -> float:
        guess, other = (self.short.quantile(p) / SHORT**self.power for p in (q, 0.9 * q + 0.05))
        step = abs(guess - other) / 4 or abs(guess) / 100 or 0.01
        return solve_cdf(self.below, q, guess - step, guess + step)

    def nodes(self) -> Array:
        return self.short.nodes() / SHORT**self.power


@dataclass(frozen=True)
class _AtTwoLengths:
    """A statistic on each series and on every second point of it, so that the two share their noise."""

    test: Statistic

    def measure(self, sample: Sample, draws: Draws) -> Array:
        job, halved = self.test.simulation_job(self.test.null_process()), Sample(np.ascontiguousarray(sample.y[1::2]))
        return np.column_stack([job.evaluate(sample, draws), job.evaluate(halved, draws)])


@RESULTS.memoize
def _extrapolated_values(test: Statistic, power: float) -> Vector:
    (pairs,) = simulate(
        [Job(_AtTwoLengths(test).measure, test.null_process())], LONG, ASYMPTOTIC_REPS, 0, Stream.ASYMPTOTIC
    )
    long, short = np.sort(pairs, axis=0).T / np.array([[LONG], [SHORT]]) ** power
    return read_only(2 * long - short)


def extrapolated_cdf(test: Statistic, power: float = 0.0) -> CDF:
    """The limit of the null distribution of the test's statistic divided by T^power."""
    long, short = (test.exact_cdf(test.null_process(), T) for T in (LONG, SHORT))
    if long is not None and short is not None:
        return _ExtrapolatedCDF(long, short, power)
    return EmpiricalCDF(_extrapolated_values(test, power))


def require_settling(test: Statistic) -> None:
    """Refuse a statistic whose null distribution keeps moving with T."""
    job = test.simulation_job(test.null_process())
    long, short = (np.quantile(simulate([job], T, 2_000)[0], [0.25, 0.5, 0.75]) for T in (LONG, SHORT))
    if np.abs(long - short).max() > 0.2 * (long[2] - long[0]):
        raise InputError(
            f"The null distribution of {test.label} does not settle as T grows, so it has no asymptotic "
            "version. Use method='simulate', or scale the statistic by the right power of T."
        )


def finite_length(test: Statistic, T: float) -> float:
    """T, for a statistic that settles only after it is scaled by a power of T."""
    if np.isinf(T):
        raise InputError(f"The scale of {test.label} changes with T, so it has no value at T=inf. Give a finite T.")
    return T
