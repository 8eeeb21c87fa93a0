"""The long-run covariance of a series and its covariates: checking one, estimating one, and reducing a system by it."""

from __future__ import annotations

import functools
from typing import Any, NamedTuple

import numpy as np

from trendlab.checks import InputError, brief
from trendlab.numerics.arrays import Array, Batch, Vector
from trendlab.numerics.cache import MATRICES
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.prewhitened import LongRun, prewhitened_covariance
from trendlab.numerics.system_gls import Inner, Observed, System

Matrix = Any
"""Given as a number or any square array-like; stored as a tuple of tuples, so that a test stays a value."""


def _square(name: str, value: Any) -> Array:
    try:
        matrix = np.atleast_2d(np.asarray(value, dtype=float))
    except (TypeError, ValueError):
        matrix = np.empty((0, 1))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not np.isfinite(matrix).all():
        raise InputError(f"{name} must be a number or a square matrix with y first, not {brief(value)}.")
    return matrix


def check_covariances(omega: Any, gamma: Any) -> tuple[Matrix | None, Matrix | None]:
    if omega is None:
        if gamma is not None:
            raise InputError("gamma needs omega as well. Give both, or leave both to be estimated.")
        return None, None
    full = _square("omega", omega)
    scale = np.sqrt(np.abs(np.diag(full)))
    correlation = full / np.outer(scale, scale) if scale.all() else np.zeros_like(full)
    if not np.allclose(correlation, correlation.T) or np.linalg.eigvalsh(correlation)[0] < 1e-10:
        raise InputError(f"omega must be symmetric and positive definite, with ρ² below 1, not {brief(omega)}.")
    part = None if gamma is None else _square("gamma", gamma)
    if part is not None and part.shape != full.shape:
        raise InputError(f"gamma must have the shape of omega, {full.shape}, not {part.shape}.")
    return tuple(map(tuple, full.tolist())), None if part is None else tuple(map(tuple, part.tolist()))


def explained_share(omega: Matrix) -> float:
    """ρ² = ω′_xy Ω_xx⁻¹ ω_xy / ω_yy."""
    full = np.asarray(omega)
    return float(full[0, 1:] @ np.linalg.solve(full[1:, 1:], full[1:, 0]) / full[0, 0])


def estimate_long_run(y: Batch, x: Array | None, terms: tuple[int, int], max_root: float) -> LongRun:
    """Ω and Γ from the OLS residuals. The tests that share a simulated block share this, their dearest step."""
    key = estimate_long_run, terms, max_root
    earlier = MATRICES.get(key)
    if earlier is not None and earlier[0] is y and earlier[1] is x:
        return earlier[2]
    columns = [ols_detrend(y, terms[0])]
    if x is not None:
        columns += [ols_detrend(x[:, :, j], terms[1]) for j in range(x.shape[2])]
    v = np.empty((y.shape[1], len(columns), len(y)))
    for j, column in enumerate(columns):
        v[:, j] = column.T
    long_run = prewhitened_covariance(v, max_root)
    if not y.flags.writeable:
        MATRICES.put(key, (y, x, long_run))
    return long_run


class Reduction(NamedTuple):
    """How to bring y and its covariates to the form of a `System`. Each field has a row for each Ω."""

    per_unit: Vector
    """1/√ω_yy.x."""
    weights: Array
    """Those of the covariates in s, shape (n, k)."""
    kappa: Vector
    """ρ²/(1 − ρ²), the variance of s."""
    one_sided: Vector
    """[Ω⁻¹Γ]₁₁."""

    def system(self, y: Batch, x: Array | None, terms: tuple[int, int], inner: Inner) -> System:
        s = None if x is None else functools.reduce(np.add, (x[:, :, j] * w for j, w in enumerate(self.weights.T)))
        return System(y * self.per_unit, s, self.kappa, terms, Observed(len(y)), inner)


def reduction(omega: Array, gamma: Array) -> Reduction:
    """`omega` and `gamma` are (n, m, m), or (1, m, m) if all series share them."""
    weights = np.linalg.solve(omega[:, 1:, 1:], omega[:, 1:, :1])[:, :, 0]
    explained = np.sum(weights * omega[:, 1:, 0], axis=1)
    variance = omega[:, 0, 0] - explained
    per_unit = 1 / np.sqrt(variance)
    one_sided = (gamma[:, 0, 0] - np.sum(weights * gamma[:, 1:, 0], axis=1)) / variance
    return Reduction(per_unit, weights * per_unit[:, None], explained / variance, one_sided)
