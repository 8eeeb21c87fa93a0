"""The Dickey–Fuller regression without lags, Δx_t = Z_t′γ + φ·x_{t−1} + e_t, for a batch."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from trendlab.numerics.arrays import Batch, Vector, difference, dot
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


def simple_fit(x: Batch, terms: int) -> SimpleFit:
    """Fit the regression from cross products, without forming residuals."""
    basis = trend_basis(len(x) - 1, terms)
    change, level = difference(x), x[:-1]
    sums = np.array([dot(level, level), dot(level, change), dot(change, change)])
    a, b = basis.T @ level, basis.T @ change
    purged = sums - [dot(a, a), dot(a, b), dot(b, b)]
    if np.any(purged[::2] < 1e-4 * sums[::2]):  # a steep trend: the subtraction would lose digits
        change, level = change_and_level(x, terms)
        purged = np.array([dot(level, level), dot(level, change), dot(change, change)])
    level_ss, cross, change_ss = purged
    level_ss = np.where(level_ss > NEGLIGIBLE**2 * sums[0], level_ss, np.nan)
    phi = cross / level_ss
    ssr = change_ss - phi * cross
    ssr = np.where(ssr > NEGLIGIBLE * change_ss, ssr, np.nan)  # a perfect fit has no t-ratio
    return SimpleFit(phi, phi * np.sqrt(level_ss * (len(change) - terms - 1) / ssr), level_ss)
