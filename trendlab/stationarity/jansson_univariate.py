"""The univariate columns of Jansson's Table 2, which take ω_yy and γ_yy from the estimates for y and x together."""

from __future__ import annotations

from dataclasses import dataclass

from trendlab.inference.base import Fit
from trendlab.numerics.arrays import Array, Batch
from trendlab.stationarity.covariate_test import JanssonTest
from trendlab.stationarity.jansson import JanssonL, JanssonQ


@dataclass(frozen=True, kw_only=True)
class _WithJointEstimates(JanssonTest):
    def _fit(self, y: Batch, x: Array | None) -> Fit:
        return self._fit_given(y, None, self._estimated_long_run(y, x))


@dataclass(frozen=True, kw_only=True)
class UnivariateL(_WithJointEstimates, JanssonL):
    pass


@dataclass(frozen=True, kw_only=True)
class UnivariateQ(_WithJointEstimates, JanssonQ):
    pass
