"""The ADF regressions that fit Nielsen's Tables 9 to 12.

The paper does not describe them, and they are not confirmed from its code: they were found by trying variants against
the printed rates. So they are not offered as tests.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from trendlab.inference.families import UnitRootTest
from trendlab.numerics.arrays import Batch, Vector
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.lags import augmented_fit, choose_lags
from trendlab.unitroot.dickey_fuller import ADF
from trendlab.unitroot.local_gls import DFGLS


@dataclass(frozen=True, kw_only=True)
class ZeroPresampleADF(UnitRootTest):
    """The ADF t-ratio of the detrended series on all T rows, with zeros before the sample and MAIC lags."""

    max_lags: int
    gls: bool = False

    def _statistic(self, y: Batch) -> Vector:
        lags = choose_lags(ols_detrend(y, self.trend_terms), 0, "maic", self.max_lags)
        x = (DFGLS if self.gls else ADF)(trend=self.trend).detrended_series(y)
        # A series with k lags gets k + 1 zeros in front. Any further rows of zeros add nothing to the regression,
        # but would count as degrees of freedom.
        fit = augmented_fit(np.concatenate([np.zeros((self.max_lags + 1, x.shape[1])), x]), 0, lags)
        return fit.tau * np.sqrt((len(y) - 1 - lags) / (fit.rows - 1 - lags))
