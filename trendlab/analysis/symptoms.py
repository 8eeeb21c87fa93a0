"""Quick checks of one series for what a unit-root test does not expect. Each holds with or without a unit root."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from trendlab.analysis.root_intervals import Autoregression
from trendlab.inference.distribution import distribution
from trendlab.numerics.arrays import Array, Vector
from trendlab.numerics.cache import RESULTS
from trendlab.numerics.detrend import ar_whiten, ols_detrend, trend_basis
from trendlab.numerics.lags import augmented_fit, choose_and_fit
from trendlab.numerics.longrun import autocovariances
from trendlab.numerics.overdifferenced import whitened_changes
from trendlab.numerics.seasons import less_seasonal_means
from trendlab.numerics.terms import Terms
from trendlab.unitroot.dickey_fuller import DickeyFuller

_VARIANCE_CRITICAL = 12.7  # the 1% point of the largest of the χ²(1) statistics, with a tenth trimmed from each end
_SETTLED = 100  # the length from which a Dickey–Fuller critical value barely moves
_LEAST_RATIO = 1.25  # of standard deviations: a long series shows smaller changes, but they do no harm


def _least_squares(columns: Array) -> tuple[Vector, Vector]:
    """The coefficients of the last column on the others, and the residuals."""
    coefs = np.linalg.lstsq(columns[:, :-1], columns[:, -1], rcond=None)[0]
    return coefs, columns[:, -1] - columns[:, :-1] @ coefs


class Seasons(NamedTuple):
    period: int
    pvalue: float
    """Of no seasonality, fixed or drifting."""
    drifts: bool


def seasons(y: Vector, period: int) -> Seasons:
    """Add seasonal means to an ADF regression, and then the change of a cycle ago, to see if the pattern drifts."""
    x = ols_detrend(y[:, None], 2)[:, 0]
    d, k = np.diff(x), min(2, len(y) // 20, period - 1)

    def design(lags: list[int]) -> Array:
        first = max(lags, default=0)
        columns = [np.linspace(-1, 1, len(d)) * x.std(), x[:-1], *(np.roll(d, lag) for lag in lags), d]
        return np.column_stack(columns)[first:]

    plain = design(list(range(1, k + 1)))
    angle = 2 * np.pi * np.arange(len(plain)) / period
    wave = np.column_stack([np.cos(angle), np.sin(angle), plain])
    without, within, with_wave = (
        np.sum(_least_squares(less_seasonal_means(columns, each))[1] ** 2)
        for columns, each in ((plain, 1), (plain, period), (wave, 1))
    )

    def f_test(ssr: Any, added: int) -> float:
        freedom = len(plain) - added - k - 3
        return special.fdtrc(added, freedom, (without - ssr) / ssr * freedom / added)

    # One smooth wave a cycle is lost among many seasonal means, so it gets a test of its own.
    fixed = 2 * min(f_test(within, period - 1), f_test(with_wave, 2)) if period > 4 else f_test(within, period - 1)

    longer, drifting = less_seasonal_means(design([*range(1, k + 1), period]), period), 1.0
    if (freedom := len(longer) - period - k - 3) > 4 and within > 1e-20 * without:
        (coefs, e), own = _least_squares(longer), _least_squares(longer[:, :-1])[1]
        variance = np.maximum(np.mean(e**2), np.average(e**2, weights=own**2 + 1e-300))  # the second is White's
        se = np.sqrt(variance * len(e) / freedom / (own @ own))
        bias = -period * np.mean(e**2) / (own @ own)  # from estimating each season's mean
        drifting = special.stdtr(freedom, -(coefs[-1] - bias) / se) if coefs[-1] - bias > 0.1 else 1.0
    few_cycles = len(y) < 10 * period  # the check is then weak, and to miss a drift misleads more than to imagine one
    return Seasons(period, float(np.fmin(fixed / 0.8, drifting / 0.2)), bool(drifting < (0.1 if few_cycles else 0.01)))


class VarianceChange(NamedTuple):
    date: int
    ratio: float
    """The size of the shocks after the date, over that before."""

    def peak(self, T: int) -> float:
        """The larger variance over the average one."""
        return max(1, self.ratio**2) * T / (self.date + (T - self.date) * self.ratio**2)


def variance_change(x: Vector) -> VarianceChange | None:
    """The likeliest change in the mean absolute residual of an ADF regression, by a quasi-likelihood ratio."""
    size = np.abs(Autoregression.fit(x[:, None], Terms(2), 2).residuals)
    size, n = size + 1e-6 * size.mean(), len(size)
    b = np.arange(max(4, n // 10), n - max(4, n // 10) + 1)
    totals = np.cumsum(size)
    before, after = totals[b - 1] / b, (totals[-1] - totals[b - 1]) / (n - b)
    gain = 2 * (n * np.log(size.mean()) - b * np.log(before) - (n - b) * np.log(after))
    i = int(np.argmax(gain))
    spread = np.var(size / np.where(np.arange(n) < b[i], before[i], after[i]))
    ratio = float(after[i] / before[i])
    # π/2 − 1 is that spread for Gaussian shocks.
    if gain[i] / max(spread, math.pi / 2 - 1) > _VARIANCE_CRITICAL and max(ratio, 1 / ratio) > _LEAST_RATIO:
        return VarianceChange(len(x) - n + int(b[i]), ratio)
    return None


class Runaway(NamedTuple):
    explosive: bool
    """If not, there seems to be a second unit root."""
    root: float
    """That of the series if it is explosive, and else that of its changes."""


def runaway(x: Vector, second_root: bool) -> Runaway | None:
    """More persistence than one unit root gives. Each kind sets off the other's alarm, so they are told apart here."""
    T, column = len(x), ols_detrend(x[:, None], 2)
    levels = augmented_fit(column, 2, 1)
    # A gentle curve also gives a large t-ratio, but a root too near 1 to enlarge a shock much within the sample.
    above = levels.tau[0] > _dickey_fuller_point(min(T, _SETTLED), "ct", 0.99) and T * levels.phi[0] > 1
    # With two unit roots the lagged change does the work. With an explosive root the level does.
    if above and (levels.b[0, 0] < 0.5 or levels.tau[0] > 4):
        return Runaway(True, 1 + float(levels.normalised_phi[0] if levels.b[0, 0] < 0.5 else levels.phi[0]))
    if not second_root:
        return None
    changes = choose_and_fit(np.diff(column, axis=0), 1, "bic", min(4, T // 15))
    root, critical = 1 + float(changes.phi[0]), _dickey_fuller_point(min(T - 1, _SETTLED), "c", 0.05)
    if not changes.tau[0] < critical and not root < 0.75:  # a short series may fail to reject whatever its root
        return Runaway(False, root)
    return None


@RESULTS.memoize
def _dickey_fuller_point(T: int, trend: str, probability: float) -> float:
    return distribution(DickeyFuller(trend=trend), T=T).quantile(probability)


def _restricted_deviance(whitened: Array, log_determinant: float) -> float:
    """−2 × the restricted log-likelihood of a regression of the last column on the others, up to a constant."""
    lengths = np.abs(np.diag(np.linalg.qr(whitened, mode="r")))
    freedom = len(whitened) - len(lengths) + 1
    return float(2 * freedom * np.log(lengths[-1]) + 2 * np.sum(np.log(lengths[:-1])) + log_determinant)


def moving_average(x: Vector, terms: Terms) -> tuple[float, float] | None:
    """The changes' autocorrelation, and θ, if Δx_t = e_t − θe_{t−1} fits about as well as any stationary AR(1).

    Both models hold the random walk, so each is scored by what it gains on that.
    """
    T = len(x)
    levels = np.column_stack([trend_basis(T, terms), x])
    changes = np.diff(levels[:, 1:], axis=0)
    g = autocovariances(ols_detrend(changes[:, -1:], 1), 1)[:, 0]
    if not g[1] < -0.25 * g[0]:
        return None
    ma = {theta: _restricted_deviance(white, size) for theta, white, size in whitened_changes(changes)}
    theta = min(ma, key=ma.__getitem__)
    own = 1 + float(augmented_fit(ols_detrend(x[:, None], terms), 0, 0).phi[0])
    roots = [1 - 1e-9, *np.clip(own + np.linspace(0, 6 / T, 7), -0.999, 1 - 1e-9)]
    ar = np.array([_restricted_deviance(ar_whiten(levels, r, "stationary"), -math.log(1 - r**2)) for r in roots])
    # White noise is always a close call, so it needs the narrower margin, or it would nearly always be warned of.
    if (ma[0] - ma[theta]) - (ar[0] - ar.min()) > (-0.7 if own < 0.15 else -2):
        return float(g[1] / g[0]), theta
    return None
