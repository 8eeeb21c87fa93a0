"""The base of every test. A subclass writes one method and gets everything else."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import MISSING, dataclass, fields
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from trendlab import checks
from trendlab.checks import InputError
from trendlab.inference.rescaling import conditioned
from trendlab.inference.running import run_test
from trendlab.inference.series import Series, many_series, one_series
from trendlab.numerics.arrays import Array, Batch, Vector, column_blocks
from trendlab.numerics.detrend import TERMS
from trendlab.numerics.threads import one_thread
from trendlab.processes.base import Process, Sample
from trendlab.processes.draws import Draws
from trendlab.sampling import asymptotic as limit
from trendlab.sampling.cdfs import Law
from trendlab.sampling.exact import RatioLaw
from trendlab.sampling.ratio import Ratio
from trendlab.sampling.simulation import Job
from trendlab.sampling.tail import Tail
from trendlab.values.value import Value

if TYPE_CHECKING:
    from trendlab.inference.result import Result

MIN_LENGTH = 10


@dataclass(frozen=True, kw_only=True)
class Test(Value, ABC):
    """A small immutable value that computes its statistic for many series at once.

    To write a test, subclass `UnitRootTest`, `StationarityTest` or `SlopeTest`. The methods that start with
    an underscore are for subclasses to override, not for users to call.

    Parameters
    ----------
    trend : {"ct", "c", "n"}
        The deterministic terms: a constant and a linear trend, a constant, or none.
    """

    trend: str = "ct"

    __test__: ClassVar[bool] = False  # tells pytest that this is not one of its own
    _trends: ClassVar[tuple[str, ...]] = ("n", "c", "ct")
    _prefers_asymptotic: ClassVar[bool] = False
    _has_many_nulls: ClassVar[bool] = False  # then no one simulation gives a critical value for all of them

    def __post_init__(self) -> None:
        self._store(trend=checks.choice("trend", self.trend, self._trends))

    # What users call

    def statistic(self, y: Any, x: Any = None) -> Any:
        """The statistic for one series, shape (T,), or for each column of a batch, shape (T, n).

        Covariates `x` have shape (T,) or (T, k) for one series, and (T, n, k) for a batch.

        Examples
        --------
        >>> y = tl.ARProcess().sample(T=100, reps=3).y
        >>> tl.DickeyFuller().statistic(y).shape
        (3,)
        """
        if _dimensions(y) < 2:
            return float(self._checked_statistic(*one_series(y, x).batch)[0])
        return self._checked_statistic(*many_series(y, x))

    def run(
        self,
        y: Any,
        x: Any = None,
        *,
        level: float = 0.05,
        method: str = "auto",
        reps: int | None = None,
        seed: int = 0,
    ) -> Result:
        """Test one series.

        Parameters
        ----------
        y : array-like, shape (T,)
            The series, oldest first. Missing values at either end are trimmed.
        x : array-like, shape (T,) or (T, k), optional
            Stationary covariates, for the tests that take them.
        level : float
        method : {"auto", "exact", "simulate", "asymptotic", "bootstrap"}
            Where the p-value comes from. "auto" is exact where that is possible and quick, else simulated
            at this T, else asymptotic.
        reps : int, optional
            Replications: 10,000 for "simulate" and 999 for "bootstrap" by default.
        seed : int

        Examples
        --------
        >>> result = tl.KPSS(trend="c", bandwidth=4).run(tl.datasets.nile())
        >>> round(result.statistic, 3), result.reject, result.method
        (0.965, True, 'exact')
        """
        return run_test(self, one_series(y, x), level, method, reps, seed)

    @property
    def name(self) -> str:
        """The test's name in prose."""
        return type(self).__name__

    @property
    def label(self) -> str:
        """The name with the settings that tell this test from its siblings, for tables and legends."""
        return ", ".join([self.name, *self._settings()])

    # What a test must or may define

    if TYPE_CHECKING:

        @property
        def tail(self) -> Tail: ...

    def _statistic(self, y: Batch) -> Vector:
        """The statistic of each column of `y`, shape (T, n) to (n,). It must not change `y`."""
        ratio = self._ratio(y)
        if ratio is None:
            raise InputError(f"{type(self).__name__} has no statistic yet: give it a method _statistic(self, y).")
        return ratio._value()

    def _ratio(self, y: Batch) -> Ratio | None:
        """The statistic as a ratio of quadratic forms, if it is one. That gives it an exact distribution."""
        return None

    def _settings(self) -> list[str]:
        """The options that `label` shows; by default, those that were changed."""
        return [
            f"{field.name} = {getattr(self, field.name)}"
            for field in fields(self)
            if field.name != "trend" and (field.default is MISSING or getattr(self, field.name) != field.default)
        ]

    @property
    def _style_key(self) -> str:
        """Tests with the same key are drawn in the same colour and line style."""
        return self.name

    @property
    def _terms(self) -> int:
        """How many polynomial terms the test removes."""
        return TERMS[self.trend]

    @property
    def _min_length(self) -> int:
        return MIN_LENGTH

    @property
    def _allows_serial_correlation(self) -> bool:
        """Whether the test's limiting null distribution is free of the short-run dynamics."""
        return False

    def _details(self, y: Batch, x: Array | None) -> dict[str, Any]:
        """What a result reports besides the statistic, such as the lags that this series chose."""
        return {}

    def _notes(self, series: Series, method: str) -> list[str]:
        return []

    def _in_the_limit(self) -> Test | None:
        """The plainest test that behaves as this one does in large samples: no lags, no bandwidth."""
        return None

    def _at_level(self, level: float) -> Self:
        """The test to use at this level, for the rare statistic that depends on it."""
        return self

    # What a family of tests defines

    @property
    @abstractmethod
    def _hypotheses(self) -> tuple[str, str]:
        """The null and the alternative, each as a clause."""

    @abstractmethod
    def _null(self) -> Process:
        """The null hypothesis with Gaussian white noise."""

    @abstractmethod
    def _null_version(self, process: Process) -> Process:
        """The null hypothesis with the same errors as `process`."""

    @abstractmethod
    def _alternative(self, process: Process, c: float, T: int) -> Process:
        """`process` moved to the distance c from the null."""

    # How the engine reaches the statistic

    def _measure(self, sample: Sample, draws: Draws) -> Array:
        return self._vector(self._statistic(sample.y), sample.y)

    def _job(self, process: Process) -> Job:
        """How to simulate the statistic."""
        return Job(self._measure, process)

    def _margin_job(self, process: Process, T: int, level: float) -> Job | None:
        """For a test whose critical value depends on the data: how far past it each simulated series falls."""
        return None

    def _typical_critical(self, process: Process, level: float) -> float | None:
        """For such a test, the critical value that a very long series from `process` would get, if there is one."""
        return None

    def _has_exact_law(self, process: Process) -> bool:
        return process._gaussian and self._ratio(np.zeros((self._min_length, 1))) is not None

    def _exact_law(self, process: Process, T: int) -> Law | None:
        return RatioLaw(self._ratio, process, T) if self._has_exact_law(process) else None

    def _reference_law(self) -> Law | None:
        """The standard normal, for a statistic that is meant to follow it."""
        return None

    def _asymptotic_law(self, T: float) -> Law:
        return limit.limit_law(limit.twin_of(self))

    def _fitted_null(self, series: Series) -> tuple[Self, Process]:
        """The test and the null process that stand for this series, where the null has a free parameter."""
        return self, self._null()

    def _fitted_asymptotic_law(self, series: Series) -> Law:
        return self._asymptotic_law(len(series.y))

    def _complete(self, result: Result, series: Series) -> Result:
        """A last chance to add to a result."""
        return result

    def _evaluate(self, y: Batch, x: Array | None, first: int | None) -> Vector:
        """The statistic for a block of a user's data."""
        return self._vector(self._statistic(conditioned(y, self._terms, "y", first)[0]), y)

    def _require_length(self, T: int, subject: str = "T is") -> None:
        if self._min_length > T:
            remedy = "Use a longer series" + (", fewer lags or a smaller bandwidth" * (self._min_length > 12))
            raise InputError(f"{subject} {T}, but {self.label} needs at least T = {self._min_length}. {remedy}.")

    def _require_covariates(self, T: int, k: int) -> None:
        if k:
            raise InputError(f"{self.name} takes no covariates. Leave out x, or use JanssonQ or JanssonL.")

    def _vector(self, values: Any, y: Batch) -> Vector:
        if np.shape(values) != y.shape[1:]:
            raise InputError(
                f"{type(self).__name__}._statistic got a batch of shape {y.shape} and must return one number for "
                f"each column, not shape {np.shape(values)}. Sum and average with axis=0."
            )
        return np.asarray(values, dtype=float)

    @one_thread()
    def _checked_statistic(self, y: Batch, x: Array | None) -> Vector:
        T, n = y.shape
        wide = T == 1 and n > 1
        self._require_length(T, "Time runs down the rows, so the length of y is" if wide else "The length of y is")
        self._require_covariates(T, 0 if x is None else x.shape[2])
        values = np.empty(n)
        with np.errstate(all="ignore"):
            for block in column_blocks(y):
                own_copy = np.array(y[:, block], order="C")
                first = block.start if n > 1 else None
                values[block] = self._evaluate(own_copy, None if x is None else x[:, block], first)
        if not np.isfinite(values).all():
            who = "y" if n == 1 else f"column {np.argmin(np.isfinite(values))} of y"
            raise InputError(
                f"{self.label} is undefined for {who}: its regression fits perfectly or has nothing to fit, as "
                "with a series that is mostly constant or follows an exact formula. Check the series, or use "
                "fewer lags."
            )
        return values


def _dimensions(y: Any) -> int:
    """The number of axes, without converting a long list twice."""
    if isinstance(y, list | tuple):
        return 1 + (len(y) > 0 and np.ndim(y[0]) > 0)
    return getattr(y, "ndim", 1)
