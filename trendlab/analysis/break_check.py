"""Whether a shift or a bend at some date fits a series much better than an unbroken trend does.

Each kind of break is dated by least squares. An autoregression is then fitted to what is left, and its BIC is compared
with that of no break. A random walk often seems to break, so the gain is judged against simulated series that are at
least as persistent as this one.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from trendlab.numerics.arrays import Array, Batch, Counts, Vector, dot
from trendlab.numerics.break_search import dummy_product
from trendlab.numerics.cache import RESULTS
from trendlab.numerics.detrend import ols_detrend, trend_basis
from trendlab.numerics.lags import Design, choose_and_fit
from trendlab.numerics.nested import NestedRegressions
from trendlab.numerics.overdifferenced import whitened_changes
from trendlab.numerics.terms import SHORTEST_REGIME, Terms
from trendlab.processes.autoregressive import ARProcess

_LEVEL = 0.03
_TRIM = 0.1
_REPS, _LONGEST_SIMULATED = 1_000, 300
_DISTANCES = (0, 10, 20, 40)
_MARGIN = 12  # a random walk's estimated distance from a unit root is seldom much above this


class Break(NamedTuple):
    date: int
    """The last t of the old regime."""
    changes: tuple[str, ...]
    """Of "shift" and "bend"."""
    residuals: Vector
    stationary: bool
    """Whether the residuals reject a unit root, allowing for the search."""


class _Fit(NamedTuple):
    gain: Vector
    changes: tuple[str, ...]
    dates: Counts
    residuals: Batch


def _most_lags(T: int) -> int:
    return min(4, T // 15)


def _bic(x: Batch) -> Vector:
    """That of the best autoregression."""
    most = _most_lags(len(x))
    rows, ssr = len(x) - 1 - most, NestedRegressions(Design(x, 0, most).gram()).ssr
    ssr = np.nan_to_num(ssr, nan=1e-300)  # a perfect fit
    return np.min(rows * np.log(ssr) + math.log(rows) * np.arange(most + 1)[:, None], axis=0)


def _unbroken_bic(x: Batch) -> Vector:
    """A random walk with noise on top looks like a series of shifts, so that model competes too."""
    changes = np.diff(x, axis=0)[_most_lags(len(x)) :]
    noisy = [len(white) * np.log(dot(white, white)) + size for _, white, size in whitened_changes(changes)]
    return np.min([_bic(x), *noisy], axis=0)


def _sums_after(x: Array, dates: Counts) -> dict[str, Array]:
    """The cross products of each column with the dummies of each date."""
    once = np.cumsum(x[::-1], axis=0)
    return {"shift": once[::-1][dates], "bend": np.cumsum(once, axis=0)[::-1][dates]}


def _fits(y: Batch, terms: Terms) -> list[_Fit]:
    T, x = len(y), ols_detrend(y, terms)
    edge = max(SHORTEST_REGIME, math.floor(_TRIM * T))
    dates, series, t = np.arange(edge, T - edge + 1), np.arange(y.shape[1]), np.arange(1, T + 1)[:, None]
    with_x, with_terms, unbroken = _sums_after(x, dates), _sums_after(trend_basis(T, terms), dates), _unbroken_bic(x)

    def product(first: str, second: str) -> Array:
        """Of two dummies, once the terms are removed from them."""
        return dummy_product(T - dates, first, second) - dot(with_terms[first].T, with_terms[second].T)

    fits = []
    for changes in [("shift",), ("bend",), ("shift", "bend")][: 3 if terms.polynomial > 1 else 1]:
        gram = np.array([[product(first, second) for first in changes] for second in changes]).T
        size = np.sqrt([dummy_product(T - dates, each, each) for each in changes]).T[:, :, None]
        cross = np.stack([with_x[each] for each in changes], axis=1)
        # The ridge is for a date at which the terms have this break already.
        coefs = np.linalg.inv(gram + 1e-10 * size**2 * np.eye(len(changes))) @ cross
        best = np.argmax(np.sum(coefs * cross, axis=1), axis=0)
        dummies = {"shift": t > dates[best], "bend": np.maximum(t - dates[best], 0)}
        fitted = np.sum([dummies[each] * coefs[best, j, series] for j, each in enumerate(changes)], axis=0)
        left = x - ols_detrend(fitted, terms)
        fits.append(_Fit(unbroken - _bic(left) - math.log(T) * len(changes), changes, dates[best], left))
    return fits


def _tau(x: Batch) -> Vector:
    return choose_and_fit(x, 0, "bic", _most_lags(len(x))).tau


@RESULTS.memoize
def _critical_values(T: int, polynomial: int, c: int) -> tuple[float, float]:
    """For the gain, and for the t-ratio of a unit root round the break, when there is none and the root is 1 − c/T."""
    fits = _fits(ARProcess(1 - c / T).sample(T, _REPS).y, Terms(polynomial))
    gains = np.array([fit.gain for fit in fits])
    tau = np.choose(gains.argmax(axis=0), [_tau(fit.residuals) for fit in fits])
    return float(np.quantile(gains.max(axis=0), 1 - _LEVEL)), float(np.quantile(tau, 0.05))


def find_break(y: Vector, terms: Terms, inflation: float) -> Break | None:
    """`y` has no seasonal means. A changing variance can multiply a chance gain by `inflation`."""
    T, alike = len(y), min(len(y), _LONGEST_SIMULATED)
    best = max(_fits(y[:, None], terms), key=lambda fit: fit.gain[0])
    distance = -T * choose_and_fit(ols_detrend(y[:, None], terms), 0, "bic", _most_lags(T)).normalised_phi[0]
    c = max(each for each in _DISTANCES if each == 0 or each <= min(distance - _MARGIN, alike))
    # Each side gets back what BIC charged it for the break, which depends on its length.
    if not best.gain[0] + math.log(T) > inflation * (_critical_values(alike, terms.polynomial, c)[0] + math.log(alike)):
        return None
    stationary = not _tau(best.residuals)[0] > _critical_values(alike, terms.polynomial, 0)[1]
    return Break(int(best.dates[0]), best.changes, best.residuals[:, 0], stationary)
