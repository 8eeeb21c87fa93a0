"""The distribution of a quadratic form in normal variables, by Imhof's (1961) inversion.

Probabilities are accurate in absolute terms, to about 1e-11, so one below `RESOLUTION` is only a bound.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from trendlab.numerics.arrays import Array
from trendlab.numerics.threads import one_thread

RESOLUTION = 1e-9
_DEAD = 25  # the log modulus beyond which the integrand is negligible
_MOST_NODES = 400


def _integrand(u: Array, w: Array, b2: Array | None, constant: float) -> tuple[Array, Array]:
    """Imhof's angle a(u) and log modulus ln r(u)."""
    v = u[:, None] * w
    angle = (np.arctan(v).sum(axis=1) + u * constant) / 2
    log_modulus = np.log1p(v * v).sum(axis=1) / 4
    if b2 is not None:
        pull = b2 / (1 + v * v)
        angle -= u**2 * (pull * v).sum(axis=1) / 2
        log_modulus += u**2 * pull.sum(axis=1) / 2
    return angle, log_modulus


def below_zero(weights: Array, linear: Array | None = None, constant: float = 0.0) -> float:
    """P(Σ w_i·z_i² + 2Σ b_i·z_i + constant < 0) for independent standard normal z.

    This is Σ w_i(z_i + δ_i)² multiplied out, which stays well defined when a weight is zero.
    """
    sd = math.sqrt(2 * weights @ weights + (0 if linear is None else 4 * linear @ linear))
    mean = weights.sum() + constant
    if abs(mean) >= 50 * sd:  # Laurent and Massart's (2000) bound puts the far side below 1e-12
        return float(mean < 0)
    form = weights / sd, None if linear is None else (linear / sd) ** 2, constant / sd

    # The trapezoid rule in ln u, out to where the integrand has died away.
    first, step = 2e-4 / max(abs(mean / sd), 1), 0.16
    angle: Array = np.empty(0)
    log_modulus: Array = np.empty(0)
    while len(angle) < _MOST_NODES and (not len(angle) or log_modulus[-1] < _DEAD):
        more = _integrand(first * np.exp(step * np.arange(len(angle), len(angle) + 40)), *form)
        angle, log_modulus = np.append(angle, more[0]), np.append(log_modulus, more[1])

    # The angle turns fast when the mean is far from zero, and also when many small weights together act as a
    # constant, as in KPSS at large T. The nodes must then be closer, or the sum aliases.
    alive = np.count_nonzero(log_modulus < _DEAD)
    finer = min(math.ceil(np.abs(np.diff(angle[: alive + 1])).max() / 2), 200)
    if finer > 1:
        step /= finer
        angle, log_modulus = _integrand(first * np.exp(step * np.arange(alive * finer + 1)), *form)

    below_first = first * mean / sd / 2 / math.expm1(step)  # there the integrand is linear in u
    total = float(below_first + np.sin(angle) @ np.exp(-log_modulus))
    return min(max(0.5 - step * total / math.pi, 0.0), 1.0)


@one_thread()
def form_below_zero(matrix: Array) -> float:
    """P(q′Mq < 0) for a symmetric M, where q is a standard normal vector followed by a 1."""
    square, edge, corner = matrix[:-1, :-1], matrix[-1, :-1], matrix[-1, -1]
    if np.abs(matrix[-1]).max() < 1e-11 * np.abs(square).max():
        return below_zero(np.linalg.eigvalsh(square))
    weights, vectors = np.linalg.eigh(square)
    return below_zero(weights, edge @ vectors, corner)


def solve_cdf(cdf: Callable[[float], float], q: float, low: float, high: float) -> float:
    """The x at which a distribution function equals q, from a guess that it lies in (low, high)."""
    known: dict[float, float] = {}

    def miss(x: float) -> float:  # on the normal scale the function is nearly straight, so few steps do
        if x not in known:
            known[x] = special.ndtri(min(max(cdf(x), 1e-13), 1 - 1e-13)) - special.ndtri(q)
        return known[x] if abs(known[x]) > 1e-9 else 0.0

    width = high - low
    while miss(low) > 0:
        low, high, width = low - width, low, 2 * width
    while miss(high) < 0:
        low, high, width = high, high + width, 2 * width
    return float(optimize.brentq(miss, low, high, xtol=1e-10 * width))


@dataclass(frozen=True)
class WeightedChiSquares:
    """Σ w_i·z_i² plus an independent normal term, for statistics that are a form and not a ratio of two.

    Away from zero the integrand never stops turning, so the nodes are evenly spaced. Probabilities are
    accurate to about 1e-6.
    """

    mean: float
    sd: float
    _t: Array
    _angle: Array
    _size: Array

    @classmethod
    def of(cls, weights: Array, shift: float = 0.0, variance: float = 0.0) -> WeightedChiSquares:
        sd = math.sqrt(2 * weights @ weights + variance)
        t, angle, log_modulus = np.empty((3, 0))
        while len(t) < 4000 and (not len(t) or log_modulus[-1] < 11):
            more = (np.arange(len(t), len(t) + 100) + 0.5) * 2 * np.pi / (40 * sd)
            v = 2 * more[:, None] * weights
            t = np.append(t, more)
            angle = np.append(angle, np.arctan(v).sum(axis=1) / 2 + shift * more)
            log_modulus = np.append(log_modulus, np.log1p(v * v).sum(axis=1) / 4 + variance * more**2 / 2)
        size = np.exp(-log_modulus) / (np.pi * (np.arange(len(t)) + 0.5))
        return cls(weights.sum() + shift, sd, t, angle, size)

    @property
    def nbytes(self) -> int:
        return 3 * self._t.nbytes

    def cdf(self, x: float) -> float:
        if abs(x - self.mean) > 20 * self.sd:  # the sum is periodic, and would come round again
            return float(x > self.mean)
        return min(max(0.5 - float(np.sin(self._angle - x * self._t) @ self._size), 0.0), 1.0)

    def quantile(self, q: float) -> float:
        guess = self.mean + special.ndtri(q) * self.sd
        return solve_cdf(self.cdf, q, guess - self.sd / 2, guess + self.sd / 2)
