"""The family of tests about the slope of a linear trend."""

from __future__ import annotations

import math
from abc import abstractmethod
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from trendlab import checks
from trendlab.checks import InputError
from trendlab.inference.base import Test
from trendlab.inference.rescaling import conditioned
from trendlab.inference.result import Result
from trendlab.inference.series import Series
from trendlab.numerics.arrays import Array, Batch, Vector
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.roots import MEDIAN_TAU, weighted_symmetric_root
from trendlab.processes.autoregressive import ARProcess
from trendlab.processes.base import Process, Sample
from trendlab.processes.draws import Draws
from trendlab.reports.page import figure, percent
from trendlab.sampling.cdfs import Law, NormalLaw
from trendlab.sampling.simulation import Job
from trendlab.sampling.tail import Tail

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TAILS = {"two-sided": Tail.BOTH, "greater": Tail.UPPER, "less": Tail.LOWER}


class SlopeFit(NamedTuple):
    estimate: Vector
    se: Vector
    details: dict[str, Array] | None = None
    """What the test chose on the way, free of the units of y."""


@dataclass(frozen=True, kw_only=True, repr=False)
class SlopeResult(Result):
    """The outcome of a slope test. The slope is in the units of y for each observation."""

    estimate: float
    se: float
    """What the statistic divides by."""
    interval: tuple[float, float]
    """The slopes that this test would not reject at its level. A one-sided test leaves one end infinite."""
    _series: Series = field(compare=False)

    def _interval_text(self) -> str:
        low, high = self.interval
        if math.isinf(low) or math.isinf(high):
            return f"at most {figure(high)}" if math.isinf(low) else f"at least {figure(low)}"
        return f"{figure(low)} to {figure(high)}"

    def _rows(self) -> list[tuple[str, str]]:
        found = [("Slope", figure(self.estimate)), (f"{percent(1 - self.level)} interval", self._interval_text())]
        rows = super()._rows()
        return rows[:2] + found + rows[2:]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the series, the estimated slope through its mean, and the fan of slopes in the interval."""
        from trendlab.plots.trends import Fan, draw_trends

        series = self._series
        fan = Fan(slice(0, self.T), self.estimate, self.interval, self.test._style_key, self.test.name)
        return draw_trends(ax, series.y, series.index, [fan], series.name or "The series", 1 - self.level)

    def plot_null(self, ax: Axes | None = None) -> Axes:
        """Draw the statistic on its null distribution."""
        return super().plot(ax)


@dataclass(frozen=True, kw_only=True)
class SlopeTest(Test):
    """The base for tests of the null that β = `beta0` in y_t = μ + βt + u_t, where u may have a unit root.

    Write `_estimate`. The statistic is (β̂ − beta0)/se, with normal critical values. Adding a line to y must add
    its slope to β̂ and leave se alone.

    Parameters
    ----------
    beta0 : float
    alternative : {"two-sided", "greater", "less"}

    Examples
    --------
    >>> class MeanChange(tl.SlopeTest):
    ...     def _estimate(self, y):
    ...         change = np.diff(y, axis=0)
    ...         return change.mean(axis=0), change.std(axis=0) / len(change) ** 0.5
    >>> MeanChange().run(np.log(tl.datasets.us_gnp_gdp()["gnp"])).reject
    True
    """

    beta0: float = 0.0
    alternative: str = "two-sided"
    _trends = ("ct",)
    _prefers_asymptotic = True
    _has_many_nulls = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(
            beta0=checks.number("beta0", self.beta0), alternative=checks.choice("alternative", self.alternative, _TAILS)
        )

    if TYPE_CHECKING:

        def run(self, y: Any, x: Any = None, **options: Any) -> SlopeResult: ...

    @property
    def tail(self) -> Tail:
        return _TAILS[self.alternative]

    @abstractmethod
    def _estimate(self, y: Batch) -> tuple[Vector, Vector] | SlopeFit:
        """The slope of each column of `y`, and its standard error."""

    def _simulated_estimate(self, y: Batch, draws: Draws) -> tuple[Vector, Vector] | SlopeFit:
        """The same inside a simulation, for an estimator that has random numbers of its own."""
        return self._estimate(y)

    def _statistic(self, y: Batch) -> Vector:
        estimate, se, *_ = self._estimate(y)
        return (estimate - self.beta0) / se

    def _data_fit(self, y: Batch, first: int | None = None) -> SlopeFit:
        scaled, units = conditioned(y, 2, "y", first)
        fit = SlopeFit(*self._estimate(scaled))
        return SlopeFit(self._vector(fit.estimate, y) * units, self._vector(fit.se, y) * units, fit.details)

    def _evaluate(self, y: Batch, x: Array | None, first: int | None) -> Vector:
        fit = self._data_fit(y, first)
        return (fit.estimate - self.beta0) / fit.se

    def _measure(self, sample: Sample, draws: Draws) -> Array:
        return np.column_stack([self._vector(each, sample.y) for each in self._simulated_estimate(sample.y, draws)[:2]])

    def _job(self, process: Process) -> Job:
        """The slope only shifts the estimate, so one simulation serves a whole power curve."""
        shift = getattr(process, "slope", 0.0) - self.beta0
        flat = replace(process, slope=0.0) if isinstance(process, ARProcess) else process
        return Job(self._measure, flat, lambda fits: (fits[:, 0] + shift) / fits[:, 1])

    @property
    def _hypotheses(self) -> tuple[str, str]:
        relation = {"two-sided": "is not", "greater": "is above", "less": "is below"}[self.alternative]
        return f"the slope is {self.beta0:g}", f"the slope {relation} {self.beta0:g}"

    def _null(self) -> Process:
        return ARProcess(slope=self.beta0)

    def _null_version(self, process: Process) -> Process:
        return self._alternative(process, 0.0, 0)

    def _alternative(self, process: Process, c: float, T: int) -> Process:
        if not isinstance(process, ARProcess):
            raise InputError(f"{self.name} is a slope test, so process must be an ARProcess, not {process}.")
        return replace(process, slope=self.beta0 + (-c if self.alternative == "less" else c))

    def _asymptotic_law(self, T: float) -> Law:
        return NormalLaw()

    def _reference_law(self) -> Law | None:
        return NormalLaw()

    def _fitted_null(self, series: Series) -> tuple[Self, Process]:
        """Simulate at the root that this series suggests."""
        u = ols_detrend(conditioned(series.y[:, None], 2)[0], 2)
        return replace(self, beta0=0.0), ARProcess(float(np.nan_to_num(weighted_symmetric_root(u, MEDIAN_TAU)[0])))

    def _complete(self, result: Result, series: Series) -> SlopeResult:
        with np.errstate(all="ignore"):
            fit = self._data_fit(series.y[:, None])
        estimate, se, critical = float(fit.estimate[0]), float(fit.se[0]), result.critical_values[result.level]
        interval = {
            Tail.BOTH: (estimate - critical * se, estimate + critical * se),
            Tail.UPPER: (estimate - critical * se, math.inf),
            Tail.LOWER: (-math.inf, estimate - critical * se),
        }[self.tail]
        known = {each.name: getattr(result, each.name) for each in fields(result)}
        known["details"] = {name: values[0].item() for name, values in (fit.details or {}).items()}
        return SlopeResult(**known, estimate=estimate, se=se, interval=interval, _series=series)
