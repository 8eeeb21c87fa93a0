"""The distributions of Jansson's statistics, which for a known Ω are quadratic forms in normal variables."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from scipy import interpolate

from trendlab.numerics.arrays import Array, Batch, Vector
from trendlab.numerics.cache import RESULTS
from trendlab.numerics.imhof import WeightedChiSquares
from trendlab.numerics.system_gls import Legendre, System
from trendlab.numerics.threads import one_thread
from trendlab.processes.moving_average import MAProcess, WhiteNoiseSystem
from trendlab.sampling.cdfs import CDF, FormCDF
from trendlab.sampling.ratio import symmetric_product
from trendlab.stationarity.covariance import Reduction

_RHO2_GRID = np.array([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 0.995])
_LARGEST_RHO2 = 0.999


class QuadraticForm(Protocol):
    """What this file needs of a test."""

    @property
    def _both_terms(self) -> tuple[int, int]: ...

    def _adjusted(self, y: Batch, x: Array | None) -> tuple[Batch, Array | None]: ...

    def _form(self, system: System) -> Array: ...

    def _bias(self, one_sided: Any) -> Any: ...

    def _truncation_moments(self, kappa: float, c: float, delta: float) -> tuple[float, float]: ...


@RESULTS.memoize
@one_thread()
def asymptotic_form(test: QuadraticForm, rho2: float, c: float = 0.0) -> WeightedChiSquares:
    """The asymptotic distribution at the local distance c, from the first N Legendre coordinates of the noise."""
    rho2 = min(rho2, _LARGEST_RHO2)
    N, kappa = 40 if rho2 <= 0.9 else 120, rho2 / (1 - rho2)
    time, shocks = Legendre(N), np.eye(N, 2 * N if rho2 else N)
    y = (shocks + c * time.integrate(shocks)) / math.sqrt(1 - rho2)
    s = math.sqrt(kappa) * (math.sqrt(rho2) * shocks + math.sqrt(1 - rho2) * np.eye(N, 2 * N, N)) if rho2 else None
    weights = np.linalg.eigvalsh(test._form(System(y, s, kappa, test._both_terms, time, symmetric_product)))
    return WeightedChiSquares.of(weights, *test._truncation_moments(kappa, c, 1 / (8 * N - 4)))


def asymptotic_power(test: QuadraticForm, rho2: float, c: float, level: float) -> float:
    return 1 - asymptotic_form(test, rho2, c).cdf(asymptotic_form(test, rho2).quantile(1 - level))


@RESULTS.memoize
def _critical_curve(test: QuadraticForm, level: float) -> Array:
    """Critical values on a grid of ρ², times 1 − ρ², which makes them smooth enough to interpolate."""
    return np.array([(1 - rho2) * asymptotic_form(test, rho2).quantile(1 - level) for rho2 in _RHO2_GRID.tolist()])


def asymptotic_critical_values(test: QuadraticForm, level: float, rho2: Vector) -> Vector | float:
    """One for each estimate of ρ²."""
    if not rho2.any():
        return asymptotic_form(test, 0.0).quantile(1 - level)
    rho2 = np.minimum(rho2, _RHO2_GRID[-1])
    return interpolate.CubicSpline(_RHO2_GRID, _critical_curve(test, level))(rho2) / (1 - rho2)


@dataclass(frozen=True)
class FiniteSampleCDF(CDF):
    """The exact distribution at this T, for the test's own Ω and Γ."""

    test: QuadraticForm
    known: Reduction
    process: MAProcess
    T: int
    resolution = FormCDF.resolution

    def _system(self) -> System:
        known, process = self.known, self.process
        weights = known.weights[0]
        if len(weights) > 1 and isinstance(process, WhiteNoiseSystem):
            # One covariate stands for them all, so the matrices do not grow with their number.
            process, known = process.with_one_covariate(weights), known._replace(weights=np.ones((1, 1)))
        y, x = self.test._adjusted(*process.loadings(self.T))
        return known.system(y, x if len(weights) else None, self.test._both_terms, symmetric_product)

    @RESULTS.memoize
    @one_thread()
    def _form(self) -> WeightedChiSquares:
        weights = np.linalg.eigvalsh(self.test._form(self._system()))
        return WeightedChiSquares.of(weights, -float(np.sum(self.test._bias(self.known.one_sided))))

    def below(self, x: float) -> float:
        return self._form().cdf(x)

    def quantile(self, q: float) -> float:
        return self._form().quantile(q)
