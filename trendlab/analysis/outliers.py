"""Finding values that leave their neighbours and come straight back, and replacing them.

With d the changes of the series, a run of m such values from t shows as a large d_t and a large d_{t+m} of the other
sign. Its height is δ = (d_t − d_{t+m})/2, as in Perron and Rodríguez (2003). One large change alone is only a large
shock, except at either end of the series, where nothing can tell the two apart.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import special

from trendlab.numerics.arrays import Vector
from trendlab.numerics.seasons import seasonally_adjusted
from trendlab.numerics.terms import Terms

_LEVEL = 0.01
_LONGEST_RUN = 4
_REACH = 10  # of the neighbourhood that sets a local scale, each way
_MOST_CANDIDATES = 2_000


class _Run(NamedTuple):
    excess: float
    """Its height over the critical height."""
    start: int
    stop: int


def _robust_sd(values: Vector) -> float:
    """From the median absolute value, unless most values are zero, as for a rate that is seldom changed."""
    size = np.abs(values)
    median, rms = float(np.median(size)), float(np.sqrt(np.mean(size**2)))
    return median / special.ndtri(0.75) if np.quantile(size, 0.3) > 1e-6 * rms else rms


def _local_sd(values: Vector, first: int, last: int) -> float:
    """Round first…last, which are left out. A turbulent spell raises it, but one more outlier nearby barely does."""
    near = np.concatenate([values[max(first - _REACH, 0) : max(first, 0)], values[last + 1 : last + 1 + _REACH]])
    return min(float(np.sqrt(np.mean(near**2))), 2.5 * _robust_sd(near)) if len(near) > 1 else 0.0


def _critical(chances: int, T: int) -> float:
    """Bonferroni's bound. A median scale is as good as a standard deviation from about a third as many values."""
    return float(-special.stdtrit(max(T / 3, 5), _LEVEL / (2 * chances)))


def _runs(x: Vector) -> list[_Run]:
    T, d = len(x), np.diff(x)
    d = d - np.median(d)
    found = []
    for m in range(1, min(_LONGEST_RUN, T // 8) + 1):
        height, critical = (d[:-m] - d[m:]) / 2, _critical(T, T) * (1 if m == 1 else 1.5)
        overall, comes_back = _robust_sd(height), np.abs(d[:-m] + d[m:]) < np.abs(height)
        candidates = np.flatnonzero(comes_back & (np.abs(height) > critical * overall))
        for i in candidates[np.argsort(-np.abs(height[candidates]))[:_MOST_CANDIDATES]].tolist():
            scale = max(overall, _local_sd(height, i - m, i + m))
            found.append(_Run(abs(height[i]) / (critical * scale), i + 1, i + 1 + m))
    for i, next_one, start in ((0, 1, 0), (T - 2, T - 3, T - 1)):
        if abs(d[next_one]) < abs(d[i]) / 2 and not any(run.start - 1 <= i < run.stop for run in found):
            scale = max(_robust_sd(d), _local_sd(d, i, i))
            found.append(_Run(abs(d[i]) / (_critical(8, T) * scale), start, start + 1))
    return sorted((run for run in found if run.excess > 1), reverse=True)


def _bridge(x: Vector, run: _Run) -> Vector:
    """The straight line between the run's neighbours, or at an end one typical step from its only neighbour."""
    if run.start == 0:
        return x[1:2] - np.median(np.diff(x))
    if run.stop == len(x):
        return x[-2:-1] + np.median(np.diff(x))
    return np.linspace(x[run.start - 1], x[run.stop], run.stop - run.start + 2)[1:-1]


def without_outliers(y: Vector, terms: Terms, rounds: int = 12) -> tuple[Vector, list[int]]:
    """The mended series, and the t of each value replaced, the furthest out first.

    The worst go first, since they distort the seasonal means by which the others are judged.
    """
    mended = y.copy()
    for _ in range(rounds):
        x = seasonally_adjusted(mended[:, None], terms)[:, 0].copy()
        runs, touched = _runs(x), np.zeros(len(y), dtype=bool)
        if not runs:
            break
        for run in runs:
            if run.excess >= runs[0].excess / 2 and not touched[max(run.start - 1, 0) : run.stop + 1].any():
                mended[run.start : run.stop] += _bridge(x, run) - x[run.start : run.stop]
                touched[run.start : run.stop] = True
    replaced = np.flatnonzero(mended != y)
    return mended, (replaced[np.argsort(-np.abs(mended - y)[replaced])] + 1).tolist()
