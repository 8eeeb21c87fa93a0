"""Removing deterministic terms by OLS or GLS.

Every method whitens y and the trend terms Z with a filter W, takes γ from the regression of Wy on WZ, and
returns y − Zγ. Since γ is a thin matrix times y, a whole batch costs two thin products.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from scipy import linalg

from trendlab.numerics.arrays import Array, Batch, read_only
from trendlab.numerics.cache import MATRICES
from trendlab.numerics.filters import ar_filter
from trendlab.numerics.terms import Terms, as_terms

TERMS = {"n": 0, "c": 1, "ct": 2}
"""How many polynomial terms each trend has."""


@MATRICES.memoize
def trend_basis(T: int, terms: Terms | int) -> Array:
    """Orthonormal columns that span the terms. The polynomial comes first, in order of degree."""
    terms = as_terms(terms)
    basis = np.reshape(list(orthonormal_polynomials(T, terms.polynomial)), (terms.polynomial, T)).T
    if terms.size > terms.polynomial:
        others = terms.other_columns(T)
        basis = np.hstack([basis, np.linalg.qr(others - basis @ (basis.T @ others))[0]])
    return read_only(np.ascontiguousarray(basis))


def orthonormal_polynomials(T: int, terms: int) -> Iterator[Array]:
    """Gram's polynomials on t = 1…T, by their three-term recurrence, which needs no decomposition."""
    time = np.arange(T) - (T - 1) / 2
    before, now, step = np.zeros(T), np.full(T, T**-0.5), 0.0
    for k in range(1, terms + 1):
        yield now
        if k < terms:
            last_step, step = step, k / 2 * math.sqrt((T**2 - k**2) / (4 * k**2 - 1))
            before, now = now, (time * now - last_step * before) / step


def _subtract_fit(y: Batch, basis: Array, estimator: Array) -> Batch:
    coefs = estimator @ y
    if y.ndim == 2 and y.shape[1] >= 4:  # BLAS multiplies and subtracts in one pass; it sees each array transposed
        return linalg.blas.dgemm(-1.0, coefs.T, basis.T, 1.0, y.T).T
    return y - np.dot(basis, coefs)


def residuals(y: Batch, basis: Array) -> Batch:
    """What is left of y after a regression on orthonormal columns."""
    return _subtract_fit(y, basis, basis.T) if basis.shape[1] else y


def ols_detrend(y: Batch, terms: Terms | int) -> Batch:
    return residuals(y, trend_basis(len(y), terms))


def ar_whiten(y: Batch, rho: float, initial: str = "fixed") -> Batch:
    """y₁, then y_t − ρ·y_{t−1}. A stationary start scales y₁ by √(1 − ρ²), except at ρ = 1."""
    w = np.empty(y.shape)
    np.multiply(y[:-1], -rho, out=w[1:])
    w[1:] += y[1:]
    w[0] = _first_weight(rho, initial) * y[0]
    return w


def _first_weight(rho: float, initial: str) -> float:
    return math.sqrt(1 - rho**2) if initial == "stationary" and rho < 1 else 1.0


@MATRICES.memoize
def _ar_estimator(T: int, terms: Terms | int, rho: float, initial: str) -> Array:
    weights = np.linalg.pinv(ar_whiten(trend_basis(T, terms), rho, initial))
    estimator = weights.copy()  # times W, so that it applies to y itself
    estimator[:, 0] *= _first_weight(rho, initial)
    estimator[:, :-1] -= rho * weights[:, 1:]
    return read_only(estimator)


def gls_detrend(y: Batch, terms: Terms | int, rho: float, initial: str = "fixed") -> Batch:
    """Residuals in levels from GLS at an autoregressive root ρ; ρ = 1 detrends in differences."""
    if as_terms(terms).size == 0:
        return y
    return _subtract_fit(y, trend_basis(len(y), terms), _ar_estimator(len(y), terms, rho, initial))


def ma_whiten(y: Batch, theta: float) -> Batch:
    """w₁ = y₁, then w_t = Δy_t + θ·w_{t−1}."""
    return y if theta == 1 else ar_filter(ar_whiten(y, 1.0), theta)


@MATRICES.memoize
def ma_whitened_basis(T: int, terms: Terms | int, theta: float) -> Array:
    """Orthonormal columns that span the whitened trend terms."""
    return read_only(np.linalg.qr(ma_whiten(trend_basis(T, terms), theta))[0])


@MATRICES.memoize
def _ma_estimator(T: int, terms: Terms | int, theta: float) -> Array:
    weights = np.linalg.pinv(ma_whiten(trend_basis(T, terms), theta))
    # W is lower triangular with constant diagonals, so its transpose is the same filter run backwards.
    return read_only(np.ascontiguousarray(ma_whiten(weights.T[::-1], theta)[::-1].T))


def ma_gls_detrend(y: Batch, terms: Terms | int, theta: float) -> Batch:
    """Residuals in levels from GLS at a moving-average root θ; θ = 1 is OLS."""
    if as_terms(terms).size == 0 or theta == 1:
        return ols_detrend(y, terms)
    return _subtract_fit(y, trend_basis(len(y), terms), _ma_estimator(len(y), terms, theta))
