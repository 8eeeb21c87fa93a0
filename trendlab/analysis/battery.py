"""Running a sensible set of tests on one series."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from trendlab import checks
from trendlab.analysis.battery_report import Battery, null_of
from trendlab.checks import InputError
from trendlab.inference.base import MIN_LENGTH, Test
from trendlab.inference.rescaling import centred_covariates, rescaled
from trendlab.inference.result import Result
from trendlab.inference.series import Series, one_series
from trendlab.numerics.detrend import TERMS
from trendlab.sampling.methods import REPS
from trendlab.sampling.progress import Progress
from trendlab.slope.perron_yabu import PerronYabu
from trendlab.slope.vogelsang import Vogelsang
from trendlab.stationarity.jansson import JanssonQ
from trendlab.stationarity.kpss import KPSS
from trendlab.unitroot.dickey_fuller import ADF
from trendlab.unitroot.local_gls import DFGLS
from trendlab.unitroot.variance_ratio import VarianceRatio


@dataclass(frozen=True)
class BatteryProblem:
    """The checked arguments of `battery`."""

    series: Series
    trend: str
    level: float
    reps: int
    seed: int

    def __post_init__(self) -> None:
        T = len(self.series.y)
        if T < MIN_LENGTH:
            raise InputError(f"The series has {T} observations, but the tests need at least T = {MIN_LENGTH}.")
        y, x = self.series.batch
        scaled = rescaled(y, TERMS[self.trend], "The series")[0]
        if x is not None:
            JanssonQ(trend=self.trend).check_covariates(T, x.shape[2])
            centred_covariates(scaled, x, TERMS[self.trend])

    @property
    def tests(self) -> list[Test]:
        """ADF is best after a far start, DF-GLS after a near one, and the variance ratio needs no lags."""
        trend = self.trend
        tests: list[Test] = [ADF(trend=trend), DFGLS(trend=trend), VarianceRatio(trend=trend), KPSS(trend=trend)]
        if trend != "n":
            tests.append(JanssonQ(trend=trend))
        return tests + ([PerronYabu(), Vogelsang()] if trend == "ct" else [])

    def _run(self, test: Test) -> Result:
        series = replace(self.series, notes=[], x=self.series.x if isinstance(test, JanssonQ) else None)
        return test.run(series, level=self.level, reps=self.reps, seed=self.seed)

    def solve(self) -> Battery:
        results, refusals = [], {}
        with Progress(len(self.tests), "tests") as progress:
            for test in self.tests:
                try:
                    results.append(self._run(test))
                except InputError as refusal:
                    refusals[test] = refusal
                progress.advance()
        for test, error in refusals.items():  # a verdict needs at least one test of each kind
            if null_of(test) != "no slope" and all(null_of(result.test) != null_of(test) for result in results):
                raise error
        notes = [
            f"{result.test.name}: {note}"
            for result in results
            if not isinstance(result.test, Vogelsang)
            for note in result.notes
        ]
        notes += [f"{test.name} was left out. {error}" for test, error in refusals.items()]
        return Battery(results, self.trend, self.level, self.reps, self.seed, self.series.notes + notes, self.series)


def battery_problem(y: Any, x: Any, trend: str, level: float, reps: int, seed: int) -> BatteryProblem:
    settings = checks.choice("trend", trend, TERMS), checks.level(level), checks.reps(reps), checks.whole("seed", seed)
    return BatteryProblem(one_series(y, x), *settings)


def battery(
    y: Any, x: Any = None, *, trend: str = "ct", level: float = 0.05, reps: int = REPS, seed: int = 0
) -> Battery:
    """Run ADF, DF-GLS and the variance ratio; KPSS and Jansson's Q; and, with a trend, two slope tests.

    Parameters
    ----------
    y : array-like, shape (T,)
    x : array-like, optional
        Stationary covariates, for Jansson's Q.
    trend, level, reps, seed
        As for each test.

    Examples
    --------
    >>> tl.battery(np.log(tl.datasets.us_gnp_gdp()["gnp"])).outcome
    'unit root'
    """
    return battery_problem(y, x, trend, level, reps, seed).solve()
