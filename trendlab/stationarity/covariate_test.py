"""What the tests with covariates share: from data to a statistic, and from ρ² to its distribution."""

from __future__ import annotations

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import interpolate

from trendlab import checks
from trendlab.checks import InputError
from trendlab.inference.families import StationarityTest
from trendlab.inference.rescaling import conditioned, conditioned_covariates
from trendlab.inference.series import Series
from trendlab.numerics.arrays import Array, Batch, Vector, dot
from trendlab.numerics.cache import RESULTS
from trendlab.numerics.detrend import TERMS
from trendlab.numerics.imhof import WeightedChiSquares
from trendlab.numerics.prewhitened import LongRun
from trendlab.numerics.system_gls import Inner, LegendreAxis, TimeAxis
from trendlab.numerics.threads import one_thread
from trendlab.processes.base import Process, Sample
from trendlab.processes.draws import Draws
from trendlab.processes.moving_average import MAProcess, WhiteNoiseSystem
from trendlab.sampling.cdfs import FormLaw, Law
from trendlab.sampling.ratio import symmetric_product
from trendlab.sampling.simulation import Job
from trendlab.stationarity.covariance import (
    Matrix,
    System,
    check_covariances,
    estimate_long_run,
    explained_share,
    reduce_system,
)

_RHO2_GRID = np.array([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 0.995])
_LARGEST_RHO2 = 0.999


class _Outcome(NamedTuple):
    statistic: Vector
    rho2: Vector
    long_run: LongRun


@dataclass(frozen=True, kw_only=True)
class JanssonTest(StationarityTest):
    """What L and Q share: the long-run covariance, and a null distribution that depends on ρ²."""

    x_trend: str | None = None
    omega: Matrix | None = None
    gamma: Matrix | None = None
    covariates: bool = True
    _trends = ("c", "ct")
    _prefers_asymptotic = True

    def __post_init__(self) -> None:
        super().__post_init__()
        omega, gamma = check_covariances(self.omega, self.gamma)
        self._store(
            x_trend=checks.choice("x_trend", self.x_trend, (None, "c", "ct")),
            omega=omega,
            gamma=gamma,
            covariates=checks.flag("covariates", self.covariates),
        )
        if not self.covariates and omega is not None and len(omega) > 1:
            raise InputError("With covariates=False, omega must be a single number: the long-run variance of y.")

    @abstractmethod
    def _form(self, y: Batch, s: Batch | None, kappa: Any, axis: TimeAxis, inner: Inner) -> Array: ...

    @abstractmethod
    def _omitted(self, kappa: float, c: float, delta: float) -> tuple[float, float]:
        """The mean and variance that the omitted Legendre coordinates add to the limit."""

    def _bias(self, one_sided: Any) -> Any:
        """What serial correlation adds to the form, given [Ω⁻¹Γ]₁₁."""
        return 0.0

    @property
    def _univariate(self) -> bool:
        return not self.covariates or (self.omega is not None and len(self.omega) == 1)

    @property
    def _both_terms(self) -> tuple[int, int]:
        return self._terms, TERMS[self.x_trend or self.trend]

    @property
    def _allows_serial_correlation(self) -> bool:
        return True

    def _settings(self) -> list[str]:
        return ["y alone"] * self._univariate

    @property
    def _style_key(self) -> str:
        return self.name + " alone" * self._univariate

    # The statistic

    def _long_run(self, y: Batch, x: Array | None) -> LongRun:
        if self.omega is not None:
            omega = np.array([self.omega])
            return LongRun(omega, np.zeros_like(omega) if self.gamma is None else np.array([self.gamma]), None)
        return estimate_long_run(y, x, self._both_terms)

    def _outcome(self, y: Batch, x: Array | None) -> _Outcome:
        x = None if self._univariate else x
        self._require_covariates(len(y), 0 if x is None else x.shape[2])
        try:
            long_run = self._long_run(y, x)
            system = reduce_system(y, x, long_run.omega, long_run.gamma)
        except np.linalg.LinAlgError:
            raise InputError(
                "The long-run covariance of y and x is singular: one of them is an exact function of the others "
                "and their lags. Check the series, or drop a covariate."
            ) from None
        return self._outcome_of(system, long_run)

    def _outcome_of(self, system: System, long_run: LongRun) -> _Outcome:
        form = self._form(system.y, system.s, system.kappa, TimeAxis(len(system.y)), dot)
        rho2 = np.broadcast_to(system.kappa / (1 + system.kappa), form.shape)
        return _Outcome(form - self._bias(system.one_sided), rho2, long_run)

    def _statistic(self, y: Batch) -> Vector:
        return self._outcome(y, None).statistic

    def _data_outcome(self, y: Batch, x: Array | None, first: int | None = None) -> _Outcome:
        y, units = conditioned(y, self._terms, "y", first)
        if x is not None:
            x = conditioned_covariates(y, x, self._both_terms[1])
        if self.omega is not None:  # a known Ω is in the user's units
            return self._outcome(y * units, x)
        # The bandwidth depends on the relative units, so all series are scaled by one common factor.
        return self._outcome(y, None if x is None else x / units[:, None])

    def _evaluate(self, y: Batch, x: Array | None, first: int | None) -> Vector:
        return self._data_outcome(y, x, first).statistic

    def _measure(self, sample: Sample, draws: Draws) -> Array:
        return np.column_stack(self._outcome(*sample)[:2])

    def _parabola(self, sample: Sample, draws: Draws) -> Array:
        """The statistic of noise plus g times its random walk, as the coefficients of 1, g and g²."""
        (e, x), g = sample, 10 / len(sample.y)
        walk = g * len(e) * TimeAxis(len(e)).integrate(e)
        below, at_zero, above = (self._outcome(y, x).statistic for y in (e - walk, e, e + walk))
        return np.column_stack([at_zero, (above - below) / (2 * g), (above - 2 * at_zero + below) / (2 * g**2)])

    def _job(self, process: Process) -> Job:
        """With a known Ω the statistic is a parabola in 1 − θ, so one simulation serves a whole power curve."""
        if self.omega is None or not isinstance(process, MAProcess):
            return Job(self._measure, process, lambda outcomes: outcomes[:, 0])
        g = 1 - process.theta
        return Job(self._parabola, process._with_root(1.0), lambda p: p[:, 0] + g * (p[:, 1] + g * p[:, 2]))

    def _require_covariates(self, T: int, k: int) -> None:
        if self.omega is not None and len(self.omega) != k + 1:
            raise InputError(
                f"omega is {len(self.omega)} × {len(self.omega)}, which is for y and {len(self.omega) - 1} "
                f"covariate(s), but there are {k}. Pass x, or a process with rho2, to match."
            )
        if k and not self.covariates:
            raise InputError("This test was made with covariates=False. Leave out x, or that option.")
        if self._min_length + 3 * k > T:
            raise InputError(f"{k} covariate(s) need at least T = {self._min_length + 3 * k}, not {T}. Use fewer.")

    # Distributions

    def _null(self) -> Process:
        if self.omega is None:
            return MAProcess()
        return WhiteNoiseSystem(rho2=explained_share(self.omega) if len(self.omega) > 1 else None, omega=self.omega)

    @RESULTS.memoize
    @one_thread()
    def _limit(self, rho2: float, c: float = 0.0) -> WeightedChiSquares:
        """The limiting distribution at the local distance c."""
        rho2 = min(rho2, _LARGEST_RHO2)
        N, kappa = 40 if rho2 <= 0.9 else 120, rho2 / (1 - rho2)
        axis, shocks = LegendreAxis(N), np.eye(N, 2 * N if rho2 else N)
        y = (shocks + c * axis.integrate(shocks)) / math.sqrt(1 - rho2)
        s = math.sqrt(kappa) * (math.sqrt(rho2) * shocks + math.sqrt(1 - rho2) * np.eye(N, 2 * N, N)) if rho2 else None
        weights = np.linalg.eigvalsh(self._form(y, s, kappa, axis, symmetric_product))
        return WeightedChiSquares.of(weights, *self._omitted(kappa, c, 1 / (8 * N - 4)))

    def _asymptotic_law(self, T: float) -> Law:
        return FormLaw(self._limit(0.0 if self.omega is None else explained_share(self.omega)))

    def _fitted_asymptotic_law(self, series: Series) -> Law:
        return FormLaw(self._limit(float(self._data_outcome(*series.batch).rho2[0])))

    def _fitted_null(self, series: Series) -> tuple[Self, Process]:
        if self.omega is not None or series.x is None:
            return self, self._null()
        omega = self._data_outcome(*series.batch).long_run.omega[0]
        return self, WhiteNoiseSystem(omega=tuple(map(tuple, (omega / omega[0, 0]).tolist())))

    @RESULTS.memoize
    @one_thread()
    def _finite(self, process: Process, T: int) -> WeightedChiSquares:
        y, x = process._loadings(T)
        x = None if self._univariate else x
        self._require_covariates(T, 0 if x is None else x.shape[2])
        system = reduce_system(y, x, *self._long_run(y, x)[:2])
        matrix = self._form(system.y, system.s, system.kappa, TimeAxis(T), symmetric_product)
        return WeightedChiSquares.of(np.linalg.eigvalsh(matrix), -float(np.sum(self._bias(system.one_sided))))

    def _has_exact_law(self, process: Process) -> bool:
        return self.omega is not None and isinstance(process, MAProcess) and process._gaussian

    def _exact_law(self, process: Process, T: int) -> Law | None:
        return FormLaw(self._finite(process, T)) if self._has_exact_law(process) else None

    @RESULTS.memoize
    def _critical_curve(self, level: float) -> Array:
        """Critical values on a grid of ρ², times 1 − ρ², which makes them smooth enough to interpolate."""
        return np.array([(1 - rho2) * self._limit(rho2).quantile(1 - level) for rho2 in _RHO2_GRID.tolist()])

    def _margin(self, level: float, outcomes: Array) -> Vector:
        statistic, rho2 = outcomes[:, 0], np.minimum(outcomes[:, 1], _RHO2_GRID[-1])
        if not rho2.any():
            return statistic - self._limit(0.0).quantile(1 - level)
        return statistic - interpolate.CubicSpline(_RHO2_GRID, self._critical_curve(level))(rho2) / (1 - rho2)

    def _margin_job(self, process: Process, T: int, level: float) -> Job | None:
        return Job(self._measure, process, partial(self._margin, level)) if self.omega is None else None

    def _typical_critical(self, process: Process, level: float) -> float | None:
        if self.omega is not None:
            return None
        return self._limit(0.0 if self._univariate else getattr(process, "rho2", None) or 0.0).quantile(1 - level)

    # The result

    def _details(self, y: Batch, x: Array | None) -> dict[str, Any]:
        outcome = self._data_outcome(y, x)
        details = {} if x is None else {"covariates": x.shape[2], "rho2": float(outcome.rho2[0])}
        bandwidth = outcome.long_run.bandwidth
        return details if bandwidth is None else details | {"bandwidth": float(bandwidth[0])}

    def _notes(self, series: Series, method: str) -> list[str]:
        if series.x is None:
            return []
        notes = ["The covariates must themselves be stationary; the test does not check that."]
        if method == "asymptotic" and self._data_outcome(*series.batch).rho2[0] > 0.95:
            notes.append("ρ² is above 0.95, where the limit is a poor guide. Use method='simulate'.")
        return notes
