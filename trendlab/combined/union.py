"""A union of rejections: Harvey, Leybourne and Taylor (2009), in a form that suits any tests."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Self

import numpy as np
from scipy import special

from trendlab.checks import InputError
from trendlab.inference.base import Fit, Test, asymptotic_null, belongs_to, without_seasons
from trendlab.inference.families import StationarityTest, UnitRootTest
from trendlab.inference.naming import named_tests, unique_labels
from trendlab.inference.series import Series
from trendlab.inference.slope_family import SlopeTest
from trendlab.inference.trend import Trend, checked_trend, extras_text, shared_trend, terms_of
from trendlab.numerics.arrays import Array, Batch, Vector
from trendlab.numerics.cache import RESULTS
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.terms import Terms
from trendlab.processes.autoregressive import ARProcess
from trendlab.processes.base import Process, Sample
from trendlab.processes.draws import Draws, Stream
from trendlab.reports.page import listed
from trendlab.sampling.methods import QUICK_SIMULATION, REPS
from trendlab.sampling.simulation import Job, simulate
from trendlab.sampling.tail import Tail
from trendlab.values.value import changed, store

_SCORES = np.linspace(-3.25, 3.25, 27)


@RESULTS.memoize
def _null_scale(test: Test, T: int) -> tuple[Array, Array]:
    """Some values of the test's evidence against the null, rising, and their normal scores under that null."""
    if T > QUICK_SIMULATION and not belongs_to(test, SlopeTest):
        cdf = asymptotic_null(test, T)
        points = np.sort(test.tail.evidence(cdf.nodes()))
        beyond = [cdf.beyond(test.tail.evidence(point), test.tail) for point in points]
        return points, -special.ndtri(np.clip(beyond, 1e-9, 1 - 1e-9))
    job = test.simulation_job(test.null_process())
    (values,) = simulate([job], min(T, QUICK_SIMULATION), REPS, 0, Stream.CRITICAL)
    points, kept = np.unique(np.quantile(test.tail.evidence(values), special.ndtr(_SCORES)), return_index=True)
    return points, _SCORES[kept]


def _pvalues(test: Test, statistics: Vector, T: int) -> Vector:
    """Smooth, and extended beyond what was simulated, so that extreme series do not tie."""
    points, scores = _null_scale(test, T)
    evidence = test.tail.evidence(statistics)
    excess = np.maximum(evidence - points[-1], 0) * np.ptp(scores) / np.ptp(points)
    return special.ndtr(-np.interp(evidence, points, scores) - np.log1p(excess))


@dataclass(frozen=True)
class Union(Test):
    """Several tests of one null hypothesis as a single test, whose statistic is

        U = the smallest of their p-values.

    U is judged against its own null distribution, so the union holds its level however many tests it has, and it
    loses little to whichever of them suits the series best. Under a bootstrap, the members' p-values come from the
    bootstrap too.

    Parameters
    ----------
    tests : sequence of Test
    trend : optional
        Replaces the trend of every member. By default each keeps its own.

    Examples
    --------
    >>> union, far_start = tl.Union([tl.ADF(), tl.DFGLS()]), tl.ARProcess(0.85, u0=10)
    >>> [round(tl.rejection_rate(test, far_start).value, 1) for test in (tl.DFGLS(), union)]
    [0.0, 0.4]
    """

    tests: Sequence[Test]
    _: KW_ONLY
    trend: Any = None
    tail = Tail.LOWER

    def __post_init__(self) -> None:
        tests = [member for test in named_tests(self.tests).values() for member in test.members]
        if self.trend is not None:
            tests = [test.with_trend(lambda _: checked_trend(self.trend)) for test in tests]
        families = [UnitRootTest, StationarityTest]
        if len({next((f for f in families if isinstance(test, f)), test.hypotheses) for test in tests}) > 1:
            raise InputError("tests must share one null hypothesis, such as a unit root, or one slope and alternative.")
        trends = {test.trend for test in tests}
        store(self, tests=tuple(tests), trend=trends.pop() if len(trends) == 1 else None)

    @property
    def members(self) -> tuple[Test, ...]:
        return tuple(self.tests)

    @property
    def name(self) -> str:
        return "Union"

    @property
    def label(self) -> str:
        names = [test.name for test in self.tests]
        if len(set(names)) < len(names):
            return f"Union of {listed([f'({label})' for label in unique_labels(self.tests)])}"
        return ", ".join([f"Union of {listed(names)}", *extras_text(self.trend_terms)])

    def _smallest(self, statistics: Sequence[Vector], T: int) -> Vector:
        return np.min([_pvalues(test, each, T) for test, each in zip(self.tests, statistics, strict=True)], axis=0)

    def _statistic(self, y: Batch) -> Vector:
        return Union.fit_data(self, y, None, None).statistic

    def fit_data(self, y: Batch, x: Array | None, first: int | None) -> Fit:
        fits = [test.fit_data(y, None, first) for test in self.tests]
        return Fit(self._smallest([fit.statistic for fit in fits], len(y)), {"members": fits})

    def _measure_members(self, sample: Sample, draws: Draws) -> Vector:
        jobs = [test.simulation_job(ARProcess()) for test in self.tests]  # that process only says what to measure
        return self._smallest([job.evaluate(sample, draws) for job in jobs], len(sample.y))

    def simulation_job(self, process: Process) -> Job:
        uses_draws = any(test.simulation_job(ARProcess()).uses_draws for test in self.tests)
        return Job(self._measure_members, process, uses_draws=uses_draws)

    # The rest comes from the members

    @property
    def trend_terms(self) -> Terms:
        return terms_of(shared_trend([test.trend for test in self.tests]))

    def with_trend(self, change: Callable[[str | Trend], str | Trend]) -> Self:
        return changed(self, tests=[test.with_trend(change) for test in self.tests], trend=None)

    @property
    def hypotheses(self) -> tuple[str, str]:
        """The most general of the members': that of the one with the most terms."""
        return max(self.tests, key=lambda test: test.trend_terms.size).hypotheses

    def null_process(self, like: Process | None = None) -> Process:
        return self.tests[0].null_process(like)

    def alternative_process(self, process: Process, c: float, T: int) -> Process:
        return self.tests[0].alternative_process(process, c, T)

    def detrended_series(self, y: Batch) -> Batch:
        return ols_detrend(y, self.trend_terms)

    @property
    def shortest_series(self) -> int:
        return max(test.shortest_series for test in self.tests)

    @property
    def allows_serial_correlation(self) -> bool:
        return all(test.allows_serial_correlation for test in self.tests)

    def asymptotic_equivalent(self) -> Test:
        return Union([test.asymptotic_equivalent() for test in self.tests])

    def result_details(self, series: Series, fit: Fit) -> dict[str, Any]:
        statistics = [float(each.statistic[0]) for each in fit.estimates["members"]]
        names = [test.name for test in self.tests]
        names = names if len(set(names)) == len(names) else unique_labels(self.tests)
        return {"members": dict(zip(names, statistics, strict=True))}

    def result_notes(self, series: Series, fit: Fit, method: str) -> list[str]:
        notes = []
        for test, own in zip(self.tests, fit.estimates["members"], strict=True):
            plain, y = without_seasons(test, series.y[:, None])
            notes += [f"{test.name}: {note}" for note in plain.result_notes(replace(series, y=y[:, 0]), own, method)]
        if belongs_to(self, SlopeTest):
            notes.append("The p-value is for noise with a unit root. With stationary noise it is only a guide.")
        return notes
