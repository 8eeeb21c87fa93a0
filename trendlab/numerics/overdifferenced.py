"""The likelihood of Δx_t = e_t − θe_{t−1}. One sine transform makes such changes uncorrelated, whatever θ is."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import fft

from trendlab.numerics.arrays import Array


def whitened_changes(changes: Array) -> Iterator[tuple[float, Array, float]]:
    """For θ from 0 up: θ, the whitened columns, and the log determinant of their covariance.

    θ stops short of 1, where x would be white noise and have no unit root.
    """
    n = len(changes)
    waves, cosines = fft.dst(changes, 1, axis=0, norm="ortho"), np.cos(np.pi * np.arange(1, n + 1) / (n + 1))
    for theta in (1 - np.geomspace(1, min(0.15, 30 / n), 20)).tolist():
        variances = 1 + theta**2 - 2 * theta * cosines
        yield theta, waves / np.sqrt(variances)[:, None], float(np.sum(np.log(variances)))
