"""GLS for a series and its covariates together, without ever stacking them.

Only one combination of the covariates matters: s = ω′_xy Ω_xx⁻¹ x, the part of y's noise that they explain.
Here y and s are in units of √ω_yy.x, so that s has the variance κ = ρ²/(1 − ρ²) and

    v′Ω⁻¹v = (v_y − v_s)² + v_s²/κ + terms that do not involve y.

tests/textbook.py has the same quantities with explicit matrices.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg

from trendlab.numerics.arrays import Array, Batch
from trendlab.numerics.cache import MATRICES
from trendlab.numerics.detrend import ma_whiten, residuals, trend_basis
from trendlab.numerics.filters import partial_sums

Inner = Callable[[Batch, Batch], Array]


@dataclass(frozen=True)
class Observed:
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
class Legendre(Observed):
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
def _gls_directions(time: Observed, y_terms: int, x_terms: int, lambda_bar: float) -> tuple[Array, Array, Array]:
    """The whitened trends of y, and the further directions that the trends of x add, with their strengths."""
    own = np.linalg.qr(time.whiten(time.trends(y_terms), lambda_bar))[0]
    further, strength, _ = np.linalg.svd(residuals(time.trends(x_terms), own), full_matrices=False)
    return own, further, strength[:, None] ** 2


@dataclass(frozen=True)
class System:
    """y and s, with the number of trend terms of each. Without covariates s is None.

    The same code gives a batch's statistics (`inner` sums each column) and the matrix of their quadratic form
    (`inner` multiplies out), in a sample or in the limit.
    """

    y: Batch
    s: Batch | None
    kappa: Any
    terms: tuple[int, int]
    time: Observed
    inner: Inner

    @cached_property
    def _detrended_s(self) -> Batch | None:
        return None if self.s is None else residuals(self.s, self.time.trends(self.terms[1]))

    def sum_of_squares(self, lambda_bar: float) -> Array:
        """Σ v_t′Ω⁻¹v_t for the GLS residuals v at the root 1 − λ̄/T, up to a term that is the same for every λ̄."""
        own, further, strength = _gls_directions(self.time, *self.terms, lambda_bar)
        w = self.time.whiten(self.y, lambda_bar) if lambda_bar else self.y
        w = w if self._detrended_s is None else w - self._detrended_s
        explained = own.T @ w
        total = self.inner(w, w) - self.inner(explained, explained)
        if self.s is None:
            return total
        # Bending the trend of s explains more of w, but at a price in s's own equation.
        bent = further.T @ w
        return total - self.inner(bent * (self.kappa * strength / (1 + self.kappa * strength)), bent)

    def _trends(self) -> tuple[Array, Array]:
        """The trend terms that both equations have, and those that only one has."""
        trends = self.time.trends(max(self.terms))
        return trends[:, : min(self.terms)], trends[:, min(self.terms) :]

    def summed_residuals(self) -> tuple[Batch, Batch | None]:
        """V_t = T⁻¹Σ_{j<t} v_j for the GLS residuals under the null: that of y, and that of s."""
        v_y, v_s = residuals(self.y, self.time.trends(self.terms[0])), self._detrended_s
        if self.s is None or v_s is None:
            return self.time.integrate(v_y), None
        # System GLS is OLS, except for a trend term that only one of the two equations has.
        _, extra = self._trends()
        if self.terms[0] > self.terms[1]:
            v_y = v_y + extra @ (extra.T @ self.s)
        elif self.terms[0] < self.terms[1]:
            v_s = v_s + self.kappa / (1 + self.kappa) * (extra @ (extra.T @ self.y))
        return self.time.integrate(v_y), self.time.integrate(v_s)

    def trend_correction(self, V_y: Batch, V_s: Batch) -> Array:
        """g′H⁻¹g, term by term: orthonormal trends make H block diagonal."""
        shared, extra = self._trends()
        a, b = shared.T @ V_s, shared.T @ V_y
        if self.terms[0] > self.terms[1]:
            lone, weight = extra.T @ V_s, 1.0
        else:
            lone, weight = extra.T @ V_y, self.kappa / (1 + self.kappa)
        return self.inner(a, a) + self.inner(self.kappa * (a - b), a - b) + self.inner(weight * lone, lone)
