"""Jansson's (2001) statistics as quadratic forms, for a known Ω.

Only one combination of the covariates matters: s = ω′_xy Ω_xx⁻¹ x, the part of y's noise that they explain.
Here y and s are in units of √ω_yy.x, so that s has the variance κ = ρ²/(1 − ρ²) and

    v′Ω⁻¹v = (v_y − v_s)² + v_s²/κ + terms that do not involve y.

The same code gives a batch's statistics (`inner` sums each column) and the matrix of the form (`inner`
multiplies out), in a sample or in the limit.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg

from trendlab.numerics.arrays import Array, Batch
from trendlab.numerics.cache import MATRICES
from trendlab.numerics.detrend import ma_whiten, residuals, trend_basis
from trendlab.numerics.filters import partial_sums

Inner = Callable[[Batch, Batch], Array]


@dataclass(frozen=True)
class TimeAxis:
    """Series as they are observed, at t = 1…T."""

    size: int

    def trends(self, terms: int) -> Array:
        return trend_basis(self.size, terms)

    def integrate(self, v: Batch) -> Batch:
        """T⁻¹ Σ_{s<t} v_s."""
        sums = partial_sums(v)
        sums -= v
        sums *= 1 / self.size
        return sums

    def whiten(self, v: Batch, lambda_bar: float) -> Batch:
        """Undo v → v + λ̄·integrate(v)."""
        return ma_whiten(v, 1 - lambda_bar / self.size)


@dataclass(frozen=True)
class LegendreAxis(TimeAxis):
    """White noise in continuous time, by its first coordinates in the Legendre polynomials."""

    def trends(self, terms: int) -> Array:
        return np.eye(self.size, terms)

    def _integral(self) -> Array:
        n = np.arange(1, self.size)
        below = 1 / (2 * np.sqrt(4 * n**2 - 1))
        integral = np.diag(below, -1) - np.diag(below, 1)
        integral[0, 0] = 0.5
        return integral

    def integrate(self, v: Batch) -> Batch:
        return self._integral() @ v

    def whiten(self, v: Batch, lambda_bar: float) -> Batch:
        return linalg.solve(np.eye(self.size) + lambda_bar * self._integral(), v)


@MATRICES.memoize
def _gls_directions(axis: TimeAxis, y_terms: int, x_terms: int, lambda_bar: float) -> tuple[Array, Array, Array]:
    """The whitened trends of y, and the further directions that the trends of x add, with their strengths."""
    own = np.linalg.qr(axis.whiten(axis.trends(y_terms), lambda_bar))[0]
    further, strength, _ = np.linalg.svd(residuals(axis.trends(x_terms), own), full_matrices=False)
    return own, further, strength[:, None] ** 2


def point_optimal(
    y: Batch,
    s: Batch | None,
    kappa: Any,
    terms: tuple[int, int],
    lambda_bar: float,
    axis: TimeAxis,
    inner: Inner,
) -> Array:
    """P(λ̄), eq. (5): the system's GLS sum of squares under the null less that under λ̄."""
    s = None if s is None else residuals(s, axis.trends(terms[1]))

    def sum_of_squares(at: float) -> Array:
        own, further, strength = _gls_directions(axis, *terms, at)
        w = axis.whiten(y, at) if at else y
        w = w if s is None else w - s
        explained = own.T @ w
        total = inner(w, w) - inner(explained, explained)
        if s is None:
            return total
        # Bending the trend of s explains more of w, but at a price in s's own equation.
        bent = further.T @ w
        return total - inner(bent * (kappa * strength / (1 + kappa * strength)), bent)

    return sum_of_squares(0.0) - sum_of_squares(lambda_bar)


def locally_best(y: Batch, s: Batch | None, kappa: Any, terms: tuple[int, int], axis: TimeAxis, inner: Inner) -> Array:
    """L, eq. (6). Without covariates it is the KPSS statistic, eq. (7)."""
    v_y = residuals(y, axis.trends(terms[0]))
    if s is None:
        V_y = axis.integrate(v_y)
        return inner(V_y, V_y)

    # System GLS is OLS, except for a trend term that only one of the two equations has.
    trends, rho2 = axis.trends(max(terms)), kappa / (1 + kappa)
    shared, extra = trends[:, : min(terms)], trends[:, min(terms) :]
    v_s = residuals(s, axis.trends(terms[1]))
    if terms[0] > terms[1]:
        v_y = v_y + extra @ (extra.T @ s)
    elif terms[0] < terms[1]:
        v_s = v_s + rho2 * (extra @ (extra.T @ y))
    V_y, V_s = axis.integrate(v_y), axis.integrate(v_s)

    # g′H⁻¹g, term by term: orthonormal trends make H block diagonal.
    a, b = shared.T @ V_s, shared.T @ V_y
    correction = inner(a, a) + inner(kappa * (a - b), a - b)
    lone = extra.T @ (V_s if terms[0] > terms[1] else V_y)
    correction = correction + inner(lone if terms[0] > terms[1] else rho2 * lone, lone)
    return inner(V_y, V_y) - 2 * inner(V_y, V_s) + correction
