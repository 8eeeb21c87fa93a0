"""Median-unbiased estimates and intervals for α, the sum of the autoregressive coefficients, in

    y_t = Z_t′γ + α·y_{t−1} + b₁Δy_{t−1} + … + b_k·Δy_{t−k} + e_t.

Let F(α) be the chance, if α is true, of an estimate below the one observed. F falls as α rises. The median-unbiased
estimate solves F = ½, and the limits of the interval solve F = 1 − level/2 and F = level/2.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from trendlab.checks import InputError
from trendlab.inference.trend import Trend
from trendlab.numerics.arrays import Batch, Vector
from trendlab.numerics.detrend import ols_detrend, trend_basis
from trendlab.numerics.filters import ar_filter, ma_filter
from trendlab.numerics.lags import augmented_fit
from trendlab.numerics.regression import simple_fit, two_step
from trendlab.numerics.roots import LOWEST_ROOT
from trendlab.numerics.seasons import seasonally_adjusted
from trendlab.numerics.terms import Terms
from trendlab.power.planning import half_life
from trendlab.processes.autoregressive import ARProcess
from trendlab.processes.base import Process, Sample
from trendlab.processes.draws import Channel, Draws, Stream, block_count, block_width
from trendlab.sampling.methods import required_exact_cdf
from trendlab.unitroot.dickey_fuller import DickeyFuller

_GRID = np.linspace(-4, 6, 41)  # in standard errors from the estimate
_ROUGH_REPS = 250
LONGEST_BOOTSTRAP = 1_000
_SHORT = 500  # the length that stands in for a longer series


class Crossing(NamedTuple):
    """Where F takes a value. It is infinite if F never gets there."""

    root: float
    se: float = 0.0


@dataclass(frozen=True)
class Autoregression:
    """The least-squares fit to one series, which has no seasonal means."""

    x: Vector
    """Detrended."""
    terms: Terms
    root: float
    se: float
    b: Vector
    trade_off: Vector
    """How the best b moves as the root is held lower."""
    residuals: Vector

    @classmethod
    def fit(cls, y: Batch, terms: Terms, k: int) -> Autoregression:
        x = ols_detrend(y, terms._replace(period=1))
        series, own = two_step(x, terms._replace(period=1), k)
        fit, change = augmented_fit(series, own, k), np.diff(series[:, 0])
        lags = [change[k - j : len(change) - j] for j in range(1, k + 1)]
        others = np.column_stack([*lags, trend_basis(len(change), own)[k:]])
        both = np.column_stack([series[k:-1, 0], change[k:]])
        coefs = np.linalg.lstsq(others, both, rcond=None)[0]
        level, left = (both - others @ coefs).T
        phi, se = float(fit.phi[0]), math.sqrt(fit.ssr[0] / (len(left) - others.shape[1] - 1) * fit.phi_weight[0])
        return cls(x[:, 0], terms, 1 + phi, se, fit.b[:, 0], coefs[:k, 0], left - phi * level)

    def coefs_at(self, root: float) -> Vector:
        """The coefficients of y_{t−1}…y_{t−k−1} that fit best with their sum held at `root`."""
        return np.diff(self.b + (self.root - root) * self.trade_off, prepend=-root, append=0)


def exact_crossings(y: Batch, trend: str | Trend, targets: Sequence[float]) -> list[Crossing]:
    """Andrews (1993): F by Imhof's integral, for Gaussian errors, no lags and a stationary start."""
    test = DickeyFuller(stat="rho", trend=trend)
    observed = float(test.fit_data(y, None, None).statistic[0])

    def score(root: float) -> float:
        chance = required_exact_cdf(test, ARProcess(root, u0="stationary"), len(y)).below(observed)
        return float(special.ndtri(np.clip(chance, 1e-12, 1 - 1e-12)))

    def crossing(target: float) -> Crossing:
        wanted = special.ndtri(target)
        if score(1.0) > wanted:
            return Crossing(math.inf)
        low = min(1 + observed / (len(y) - 1), 1.0) - 4 / math.sqrt(len(y))
        if low <= LOWEST_ROOT or score(low) < wanted:
            low = LOWEST_ROOT
        if score(low) < wanted:
            return Crossing(-math.inf)
        return Crossing(optimize.brentq(lambda root: score(root) - wanted, low, 1.0, xtol=2e-5))

    return [crossing(target) for target in targets]


@dataclass(frozen=True, eq=False)
class _AtARoot(Process):
    """Series from an autoregression with resampled residuals, that all begin with the values in `start`."""

    coefs: Vector
    start: Vector
    residuals: Vector

    def _generate(self, T: int, draws: Draws) -> Sample:
        # The same draws pick the residuals at every root, which keeps F smooth.
        picks = draws.generator(Channel.RESAMPLING).integers(len(self.residuals), size=(T, draws.width))
        shocks = self.residuals[picks]
        shocks[: len(self.start)] = ma_filter(self.start[:, None], (-self.coefs).tolist())
        return Sample(ar_filter(shocks, self.coefs.tolist()))


def _t_ratios(process: Process, T: int, terms: Terms, k: int, root: float, reps: int, seed: int) -> Vector:
    """(α̂ − root)/se for series from the process. Those that explode are left out."""
    found = []
    for block in range(block_count(T, reps)):
        try:
            y = process.draw_block(T, Draws(block_width(T), seed, Stream.CRITICAL, block)).y
        except InputError:
            return np.empty(0)
        series, own = two_step(seasonally_adjusted(y, terms), terms._replace(period=1), k)
        fit = augmented_fit(series, own, k) if k else simple_fit(series, own)
        found.append((1 + fit.phi - root) * fit.tau / fit.phi)
    values = np.concatenate(found)[:reps]
    return values[np.isfinite(values)]


def _chance(fit: Autoregression, root: float, reps: int, seed: int) -> float:
    """F(root), by Hansen's (1999) bootstrap of the t-ratio."""
    T, k, observed = len(fit.x), len(fit.b), (fit.root - root) / fit.se
    if T <= LONGEST_BOOTSTRAP:
        start = fit.x[: k + 1] if root < 1 else np.zeros(k + 1)
        values = _t_ratios(_AtARoot(fit.coefs_at(root), start, fit.residuals), T, fit.terms, k, root, reps, seed)
    else:
        # In a long series the t-ratio depends only on the local distance c, and its bias falls as 1/√c.
        c = T * (1 - root) / max(1 - fit.b.sum(), 1e-6)
        alike, dates = 1 - float(np.clip(c, -12, 100)) / _SHORT, (fit.terms.shift, fit.terms.bend)
        shift, bend = (None if b is None else float(np.clip(b / T, 0.01, 0.99)) for b in dates)
        terms = Terms(fit.terms.polynomial, shift=shift, bend=bend)
        values = _t_ratios(ARProcess(alike), _SHORT, terms, 0, alike, reps, seed)
        values = values - np.median(values) * (1 - math.sqrt(100 / max(c, 100)))
    return (0.5 + np.count_nonzero(values <= observed)) / (len(values) + 1) if len(values) else math.nan


@np.errstate(all="ignore")
def bootstrap_crossings(fit: Autoregression, targets: Sequence[float], reps: int, seed: int) -> list[Crossing]:
    """The crossings of a grid of roots, which may pass 1. Only points beside a crossing get all the replications."""
    highest = 1 + 12 / len(fit.x)  # beyond this the series explode
    grid = np.unique(np.clip(np.append(fit.root + fit.se * _GRID, 1.0), LOWEST_ROOT, highest))
    grid = grid[(grid != 1) | (fit.root + fit.se * _GRID[-1] > 1) | (len(grid) == 1)]
    chances = {root: _chance(fit, root, min(reps, _ROUGH_REPS), seed) for root in grid[::2].tolist()}
    final: dict[float, float] = {}

    def crossing(target: float) -> Crossing:
        while True:
            known = {root: chance for root, chance in sorted((chances | final).items()) if not math.isnan(chance)}
            roots, above = list(known), np.array(list(known.values())) > target
            if not roots:
                return Crossing(math.inf)
            # F need not be monotone near 1, so each limit takes its outermost crossing.
            if target < 0.5:
                i = int(np.flatnonzero(above)[-1]) + 1 if above.any() else 0
            else:
                i = len(roots) if above.all() else int(np.argmin(above))
            low = roots[i - 1] if i else max(roots[0] - fit.se, LOWEST_ROOT)  # past an end, widen the grid
            high = roots[i] if i < len(roots) else min(roots[-1] + fit.se, highest)
            between = grid[(grid > low) & (grid < high)].tolist()
            waiting = [root for root in (*between, low, high) if root not in final]
            if not waiting:
                break
            final[waiting[0]] = _chance(fit, waiting[0], reps, seed)
        if i in (0, len(roots)):
            return Crossing(math.inf if i else -math.inf)
        scores = special.ndtri([known[high], known[low]])
        per_score = (high - low) / (scores[1] - scores[0])
        score = special.ndtri(target)
        error = math.sqrt(target * (1 - target) / reps * 2 * math.pi) * math.exp(score**2 / 2)
        return Crossing(float(low + (scores[1] - score) * per_score), float(error * per_score))

    return [crossing(target) for target in targets]


def impulse_response(coefs: Vector, periods: int) -> Vector:
    """What is left of a unit shock after 0, 1, … periods."""
    from scipy import signal  # slow to import

    return signal.lfilter([1], np.append(1, -coefs), np.eye(1, periods)[0])


def half_life_at(fit: Autoregression, root: float) -> float:
    """The last time that the absolute response to a shock falls through ½."""
    if root >= 1:
        return math.inf
    if not len(fit.b):
        return half_life(root)
    coefs = fit.coefs_at(root)
    largest = float(np.abs(np.roots(np.append(1, -coefs))).max())
    if largest > 1 - 1e-7:
        return math.inf
    response = np.abs(impulse_response(coefs, min(10**7, 50 + len(coefs) + int(12 / (1 - largest)))))
    last = int(np.flatnonzero(response >= 0.5)[-1])
    if last == len(response) - 1:
        return math.inf
    return last + float((response[last] - 0.5) / (response[last] - response[last + 1]))
