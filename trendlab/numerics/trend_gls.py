"""GLS for a linear trend when each series of a batch has its own autoregressive root a.

    t ≥ 2:  y_t − a·y_{t−1}  on  (1 − a,  t − a(t−1))        t = 1:  w·y₁  on  (w, w)

Both regressors are straight lines in t, so the normal equations have a closed form, and no T × T matrix arises.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from trendlab.numerics.arrays import Batch, Vector, sum_of_squares


def ols_slope(y: Batch) -> Vector:
    time = np.arange(len(y)) - (len(y) - 1) / 2
    return time @ y / (time @ time)


class TrendGLS:
    """The regressors for given roots. `prais_winsten` sets w = √(1 − a²), except at a = 1; otherwise w = 1."""

    def __init__(self, T: int, a: Any, prais_winsten: bool) -> None:
        self.a = a
        self.w = np.sqrt(np.where(a < 1, 1 - a**2, 1.0)) if prais_winsten else 1.0
        self.time = np.arange(T) - T / 2  # centred on t = 2…T, which changes the intercept only
        n, start, w2 = T - 1, self.time[0], self.w**2
        self._11 = n * (1 - a) ** 2 + w2
        self._12 = n * (1 - a) * a + w2 * start
        self._22 = (1 - a) ** 2 * (self.time[1:] @ self.time[1:]) + n * a**2 + w2 * start**2
        self._determinant = self._11 * self._22 - self._12**2
        self.q = self._11 / self._determinant
        """The slope's element of (X′X)⁻¹."""

    def whiten(self, y: Batch) -> Batch:
        v = np.empty(y.shape)
        np.multiply(y[:-1], -self.a, out=v[1:])
        v[1:] += y[1:]
        v[0] = self.w * y[0]
        return v

    def regress(self, v: Batch) -> tuple[Vector, Vector, Vector]:
        """The intercept, the slope and the residual sum of squares, for an already whitened series."""
        total, timed = np.array([np.ones(len(v) - 1), self.time[1:]]) @ v[1:]
        first = (1 - self.a) * total + self.w * v[0]
        second = (1 - self.a) * timed + self.a * total + self.w * self.time[0] * v[0]
        intercept = (self._22 * first - self._12 * second) / self._determinant
        slope = (self._11 * second - self._12 * first) / self._determinant
        return intercept, slope, sum_of_squares(v) - intercept * first - slope * second

    def residuals(self, y: Batch, intercept: Vector, slope: Vector) -> Batch:
        """In levels; `whiten` gives the regression's own."""
        return y - intercept - slope * self.time[:, None]
