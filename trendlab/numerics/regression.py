"""The Dickey–Fuller regression without lags, Δx_t = Z_t′γ + φ·x_{t−1} + e_t, for a batch."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from trendlab.numerics.arrays import Array, Batch, Vector, difference, dot, read_only
from trendlab.numerics.cache import MATRICES
from trendlab.numerics.detrend import ols_detrend, trend_basis
from trendlab.numerics.nested import NEGLIGIBLE

_PAIRS = np.triu_indices(2)  # level with level, level with change, change with change


def change_and_level(x: Batch, terms: int) -> tuple[Batch, Batch]:
    """Δx_t and x_{t−1} for t = 2…T, each purged of the trend terms."""
    return ols_detrend(difference(x), terms), ols_detrend(x[:-1], terms)


def regression_residuals(x: Batch, terms: int) -> Batch:
    change, level = change_and_level(x, terms)
    return change - level * (dot(change, level) / dot(level, level))


@dataclass(frozen=True)
class SimpleFit:
    phi: Vector
    tau: Vector
    """The t-ratio of φ."""
    level_ss: Vector
    """The sum of squares of x_{t−1}, purged of the trend terms."""


@MATRICES.memoize
def _trend_weights(T: int, terms: int) -> Array:
    """Rows that give, from x itself, the trend coefficients of x_{t−1} and then those of Δx_t."""
    basis = trend_basis(T - 1, terms).T
    of_level, of_lead = np.pad(basis, ((0, 0), (0, 1))), np.pad(basis, ((0, 0), (1, 0)))
    return read_only(np.vstack([of_level, of_lead - of_level]))


def simple_fit(x: Batch, terms: int) -> SimpleFit:
    """Fit the regression from cross products, without forming residuals."""
    change, level = difference(x), x[:-1]
    sums = np.array([dot(level, level), dot(level, change), dot(change, change)])
    trends = np.dot(_trend_weights(len(x), terms), x).reshape(2, terms, x.shape[1])
    purged = sums - np.einsum("ikn,jkn->ijn", trends, trends)[_PAIRS]
    level_ss, cross, change_ss = purged
    if (purged[::2] <= 1e-4 * sums[::2]).any():  # a steep trend: the subtraction has lost digits
        change, level = change_and_level(x, terms)
        level_ss, cross, change_ss = dot(level, level), dot(level, change), dot(change, change)
        level_ss[level_ss <= NEGLIGIBLE**2 * sums[0]] = np.nan
    phi = cross / level_ss
    ssr = change_ss - phi * cross
    ssr[ssr <= NEGLIGIBLE * change_ss] = np.nan  # a perfect fit has no t-ratio
    return SimpleFit(phi, phi * np.sqrt(level_ss * (len(change) - terms - 1) / ssr), level_ss)
