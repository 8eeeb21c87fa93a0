"""The exact distribution of a ratio of quadratic forms under a Gaussian process.

With y = Lq, where q is standard normal with a 1 appended, the statistic is q′Aq / q′Bq, and

    P(statistic < x) = P(q′(A − xB)q < 0).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from trendlab.numerics.arrays import Array, Batch, Vector, read_only
from trendlab.numerics.cache import MATRICES, RESULTS
from trendlab.numerics.imhof import RESOLUTION, form_below_zero, solve_cdf
from trendlab.numerics.threads import one_thread
from trendlab.processes.base import Process
from trendlab.processes.draws import Draws
from trendlab.sampling.cdfs import CDF, DENSITY_NODES
from trendlab.sampling.ratio import Ratio, ratio_matrices, ratio_values

_PILOT_REPS = 250


@dataclass(frozen=True)
class RatioCDF(CDF):
    """A light value: its matrices live in a cache, and so does every probability it has computed."""

    ratio: Callable[[Batch], Ratio | None]
    process: Process
    T: int
    resolution = RESOLUTION

    def _apply(self, y: Batch) -> Ratio:
        ratio = self.ratio(y)
        assert ratio is not None
        return ratio

    @MATRICES.memoize
    def _matrices(self) -> tuple[Array, Array]:
        return ratio_matrices(self._apply(self.process.loadings(self.T).y))

    @RESULTS.memoize
    @one_thread()
    def _pilot(self) -> Vector:
        """A few simulated values, which only say where to look."""
        with np.errstate(over="ignore", invalid="ignore"):
            sample = self.process.draw_block(self.T, Draws(_PILOT_REPS))
        return read_only(ratio_values(self._apply(sample.y)))

    @RESULTS.memoize
    @one_thread()
    def below(self, x: float) -> float:
        A, B = self._matrices()
        return form_below_zero(A - x * B)

    @RESULTS.memoize
    def quantile(self, q: float) -> float:
        z = np.clip(special.ndtri(q), -2.5, 2.5)
        low, high = np.quantile(self._pilot(), special.ndtr([z - 0.3, z + 0.3]))
        return solve_cdf(self.below, q, float(low), float(high))

    def nodes(self) -> Array:
        inner = np.quantile(self._pilot(), DENSITY_NODES[1:-1])
        return np.concatenate([[self.quantile(0.0005)], inner, [self.quantile(0.9995)]])
