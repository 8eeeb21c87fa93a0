"""OLS and GLS for a trend with a bend, at every date at once and each with its own root.

x is the series less its straight line, and z the bend DT less its own. Every regression at a date needs only sums of
products of 1, t, z and x at lags 0 and 1, and running totals give those for all dates.
Arrays have the shape (dates, n).
"""

from __future__ import annotations

import numpy as np

from trendlab.numerics.arrays import Array, Batch, Counts, Vector, difference, sum_of_squares
from trendlab.numerics.break_search import dummy_product
from trendlab.numerics.detrend import trend_basis
from trendlab.numerics.nested import NestedRegressions


class Bends:
    def __init__(self, x: Batch, dates: Counts) -> None:
        self.x, self.dates, T = x, dates, len(x)
        self._basis = trend_basis(T, 2)
        after, self._step = (T - dates)[:, None], 1 / np.sqrt(T * (T**2 - 1) / 12)  # the slope of the second column
        self._on_line = _from_the_end(self._basis)[dates]
        self._zz = dummy_product(after, "bend", "bend") - np.sum(self._on_line**2, axis=1, keepdims=True)
        self.size = _from_the_end(x)[dates] / self._zz
        """The OLS estimate of the change in slope."""
        self.ssr = sum_of_squares(x) - self.size**2 * self._zz

        # The OLS residuals u = x − size·z at both ends, and the sums of their differences.
        self._z_first = -self._on_line @ self._basis[:1].T
        self._z_last = after - self._on_line @ self._basis[-1:].T
        self._first, self._last = x[0] - self.size * self._z_first, x[-1] - self.size * self._z_last
        slope = self._on_line[:, 1:] * self._step  # Δz is −slope up to the date, and 1 − slope after it
        self._dz_dz = after * (1 - 2 * slope) + (T - 1) * slope**2
        dz_dx = x[-1] - x[dates - 1] - slope * (x[-1] - x[0])
        self._dz_du = dz_dx - self.size * self._dz_dz
        self._du_du = sum_of_squares(difference(x)) - self.size * (dz_dx + self._dz_du)

    def residuals(self, rows: Counts, series: Counts) -> Batch:
        """u for some pairs of a row of `dates` and a series."""
        bends = np.maximum(np.arange(1.0, len(self.x) + 1)[:, None] - self.dates[rows], 0)
        return self.x[:, series] - self.size[rows, series] * (bends - self._basis @ self._on_line[rows].T)

    def first_order_fit(self) -> tuple[Array, Array]:
        """The AR(1) coefficient of u, and its standard error with the divisor T − 1."""
        lagged = self.ssr - self._last**2
        phi = (self._last**2 - self._first**2 - self._du_du) / 2 / lagged
        return 1 + phi, np.sqrt((self._du_du / lagged - phi**2) / (len(self.x) - 1))

    def gls(self, a: Array) -> tuple[Array, Array, Array]:
        """GLS of u on (1, t, z) at the roots a, keeping the first row: its coefficients, SSR, and z's element of
        (X′X)⁻¹."""
        basis = self._basis
        ends = [tuple(basis[[0, -1], 0]), tuple(basis[[0, -1], 1]), (self._z_first, self._z_last)]
        ends.append((self._first, self._last))
        levels = 1.0, 1.0, self._zz, self.ssr  # the four columns are orthogonal
        changes = {(2, 2): self._dz_dz, (3, 2): self._dz_du, (3, 3): self._du_du}
        changes |= {(i, 1): self._step * (ends[i][1] - ends[i][0]) for i in (1, 2, 3)}
        gram = np.zeros((4, 4, *a.shape))
        for i in range(4):
            for j in range(i + 1):
                # Σ(p_t − a·p_{t−1})(q_t − a·q_{t−1}) with p₀ = q₀ = 0, in terms of levels, differences and ends.
                edge = ends[i][0] * ends[j][0] + (1 - a) * ends[i][1] * ends[j][1]
                gram[i, j] = a * (changes.get((i, j), 0.0) + edge)
            gram[i, i] += (1 - a) ** 2 * levels[i]
        fits = NestedRegressions(gram.reshape(4, 4, -1))
        coefs = fits.coefficients(np.full(a.size, 3)).reshape(3, *a.shape)
        return coefs, fits.ssr[-1].reshape(a.shape), 1 / fits.purged_sum_of_squares(2).reshape(a.shape)

    def gls_residuals(self, u: Batch, a: Vector, coefs: Array, rows: Counts) -> Batch:
        """The quasi-differenced GLS residuals for the same pairs as `u`."""
        bends = np.maximum(np.arange(1.0, len(u) + 1)[:, None] - self.dates[rows], 0)
        levels = u - self._basis @ (coefs[:2] - coefs[2] * self._on_line[rows].T) - coefs[2] * bends
        levels[1:] -= a * levels[:-1]
        return levels


def _from_the_end(x: Batch) -> Batch:
    """Row b holds Σ (t − b)·x_t over t > b."""
    return np.cumsum(np.cumsum(x[::-1], axis=0), axis=0)[::-1]
