"""Testing for a trend first, and then for a unit root: Perron and Yabu (2006), Section 4."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from trendlab import checks
from trendlab.checks import InputError
from trendlab.inference.base import AnyTest, Fit, Test, asymptotic_null
from trendlab.inference.distribution import critical_value
from trendlab.inference.families import UnitRootTest
from trendlab.inference.result import Result
from trendlab.inference.series import one_series
from trendlab.inference.slope_family import SlopeTest
from trendlab.inference.trend import with_terms
from trendlab.numerics.arrays import Array, Batch, Vector
from trendlab.processes.autoregressive import ARProcess
from trendlab.processes.base import Process, Sample
from trendlab.processes.draws import Draws
from trendlab.reports.page import percent
from trendlab.sampling.simulation import Job
from trendlab.slope.perron_yabu import PerronYabu
from trendlab.unitroot.dickey_fuller import ADF
from trendlab.values.value import store

_CRITICAL_REPS = 100_000  # so many that their error is small beside that of a rate


@dataclass(frozen=True, kw_only=True)
class SequentialUnitRoot(UnitRootTest):
    """Run the Dickey–Fuller test with a trend if a slope test rejects, and with only a constant if not.

        statistic = τ with a trend if the pretest rejects β = 0, and otherwise τ with a constant

    Dropping a needless trend gains power, at the price of some size: about 7% at T = 100.

    Parameters
    ----------
    pretest : a slope test, or a sequence of them
        `PerronYabu(lags=0)` by default. Several share `pretest_level` equally, and any one may reject, as with
        Vogelsang's two statistics. The paper does not say whether its pretest is one-sided.
    pretest_level : float
    lags : int or str
        As in `ADF`.

    Examples
    --------
    >>> tl.SequentialUnitRoot().run(np.log(tl.datasets.us_gnp_gdp()["gnp"])).test.trend
    'ct'
    """

    pretest: SlopeTest | Sequence[SlopeTest] = field(default=PerronYabu(lags=0))
    pretest_level: float = 0.05
    lags: int | str = 0
    allowed_trends = ("ct",)

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.pretest, list | tuple):
            store(self, pretest=tuple(self.pretest))
        store(
            self,
            pretest_level=checks.number("pretest_level", self.pretest_level, 1e-3, 0.5),
            lags=ADF(lags=self.lags).lags,
        )
        if not self._pretests:
            raise InputError("pretest is empty: give a slope test, such as tl.PerronYabu().")

    @property
    def name(self) -> str:
        return "Sequential Dickey–Fuller"

    def label_settings(self) -> list[str]:
        return [" and ".join(test.name for test in self._pretests)]

    @property
    def _share(self) -> float:
        return self.pretest_level / (len(self.pretest) if isinstance(self.pretest, Sequence) else 1)

    @property
    def _pretests(self) -> list[SlopeTest]:
        tests: Any = self.pretest if isinstance(self.pretest, tuple) else [self.pretest]
        for test in tests:
            checks.instance("pretest", test, SlopeTest, "tl.PerronYabu()")
        return [self._seasonal(test.at_level(self._share)) for test in tests]

    def _branch(self, trending: bool) -> ADF:
        return self._seasonal(ADF(trend="ct" if trending else "c", lags=self.lags))

    def _seasonal(self, test: AnyTest) -> AnyTest:
        period = self.trend_terms.period
        return test if period == 1 else test.with_trend(lambda trend: with_terms(trend, period=period))

    @property
    def shortest_series(self) -> int:
        return max(test.shortest_series for test in [*self._pretests, self._branch(True)])

    def _trending(self, statistics: Sequence[Vector], T: int) -> Any:
        """For each series, whether any pretest rejects."""
        beyond = [
            test.tail.evidence(values)
            > test.tail.evidence(asymptotic_null(test, T).critical_value(self._share, test.tail))
            for test, values in zip(self._pretests, statistics, strict=True)
        ]
        return np.any(beyond, axis=0)

    def _statistic(self, y: Batch) -> Vector:
        return SequentialUnitRoot.fit_data(self, y, None, None).statistic

    def fit_data(self, y: Batch, x: Array | None, first: int | None) -> Fit:
        trending = self._trending([test.fit_data(y, None, first).statistic for test in self._pretests], len(y))
        branches = (self._branch(each).fit_data(y, None, first).statistic for each in (True, False))
        return Fit(np.where(trending, *branches))

    def _statistic_and_branch(self, sample: Sample, draws: Draws) -> Array:
        def statistic(test: Test) -> Vector:
            return test.simulation_job(ARProcess()).evaluate(sample, draws)

        trending = self._trending([statistic(test) for test in self._pretests], len(sample.y))
        chosen = np.where(trending, statistic(self._branch(True)), statistic(self._branch(False)))
        return np.column_stack([chosen, trending])

    def simulation_job(self, process: Process) -> Job:
        return Job(self._statistic_and_branch, process, lambda both: both[:, 0])

    def decision_job(self, process: Process, T: int, level: float) -> Job:
        def past_the_critical_value(both: Array) -> Vector:
            branches = self._branch(True), self._branch(False)
            critical = (critical_value(branch, T=T, level=level, reps=_CRITICAL_REPS) for branch in branches)
            return np.where(both[:, 1], *critical) - both[:, 0]

        return Job(self._statistic_and_branch, process, past_the_critical_value)

    def run(self, y: Any, x: Any = None, **options: Any) -> Result:
        """The result of the unit-root test that the pretest chose, with a note. The options are as in `Test.run`."""
        series = one_series(y, x)
        self.statistic(series)  # refuses what cannot be tested, in this test's own name
        trending = bool(self._trending([test.statistic(series) for test in self._pretests], len(series.y)))
        result = self._branch(trending).run(series, **options)
        note = (
            f"{self.label_settings()[0]} found {'a' if trending else 'no'} trend at the {percent(self.pretest_level)} "
            f"level, so the test has {'one' if trending else 'only a constant'}. The p-value makes no allowance "
            "for that choice."
        )
        return replace(result, notes=[*result.notes, note])
