"""The Dickey–Fuller regression without lags, Δx_t = Z_t′γ + φ·x_{t−1} + e_t, for a batch."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from trendlab.numerics.arrays import Array, Batch, Vector, difference, dot, read_only
from trendlab.numerics.cache import MATRICES
from trendlab.numerics.detrend import ols_detrend, trend_basis
from trendlab.numerics.nested import NEGLIGIBLE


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
    level_ss: Vector
    change_ss: Vector
    cross: Vector
    of_level, of_change = np.dot(_trend_weights(len(x), terms), x).reshape(2, terms, x.shape[1])
    level_total, change_total = dot(level, level), dot(change, change)
    level_ss, change_ss = level_total - dot(of_level, of_level), change_total - dot(of_change, of_change)
    cross = dot(level, change) - dot(of_level, of_change)
    if not np.minimum(level_ss / level_total, change_ss / change_total).min() > 1e-4:  # a steep trend has cost digits
        change, level = change_and_level(x, terms)
        level_ss, cross, change_ss = dot(level, level), dot(level, change), dot(change, change)
        level_ss[level_ss <= NEGLIGIBLE**2 * level_total] = np.nan
    phi = cross / level_ss
    ssr = change_ss - phi * cross
    ssr[ssr <= NEGLIGIBLE * change_ss] = np.nan  # a perfect fit has no t-ratio
    return SimpleFit(phi, phi * np.sqrt(level_ss * (len(change) - terms - 1) / ssr), level_ss)
