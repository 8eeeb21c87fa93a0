"""Seasonal means, without a column for each season."""

from __future__ import annotations

import numpy as np

from trendlab.numerics.arrays import Array, Batch
from trendlab.numerics.cache import MATRICES
from trendlab.numerics.detrend import trend_basis
from trendlab.numerics.terms import Terms


def seasonal_means(x: Batch, period: int) -> Batch:
    """The mean of each season, in a row of its own, starting with that of the first observation."""
    cycles, rest = divmod(len(x), period)
    sums = x[: cycles * period].reshape(cycles, period, -1).sum(axis=0)
    sums[:rest] += x[cycles * period :]
    return sums / (cycles + (np.arange(period) < rest))[:, None]


def less_seasonal_means(x: Batch, period: int) -> Batch:
    return x - seasonal_means(x, period)[np.arange(len(x)) % period]


@MATRICES.memoize
def _within_seasons(T: int, terms: Terms) -> tuple[Array, Array]:
    """The seasonal means of the other terms, and the matrix that gives their coefficients."""
    others = trend_basis(T, terms._replace(period=1))[:, 1:]
    return seasonal_means(others, terms.period), np.linalg.pinv(less_seasonal_means(others, terms.period))


def seasonally_adjusted(y: Batch, terms: Terms) -> Batch:
    """Regress y on all the terms, and subtract only the seasonal part, which sums to zero over a cycle."""
    if terms.period == 1:
        return y
    means = seasonal_means(y, terms.period)
    if terms.size > terms.period:
        of_others, estimator = _within_seasons(len(y), terms)
        means -= of_others @ (estimator @ y)
    return y - (means - means.mean(axis=0))[np.arange(len(y)) % terms.period]
