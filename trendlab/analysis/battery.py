"""A sensible set of tests on one series, in one table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

from trendlab import checks
from trendlab.analysis import verdict
from trendlab.checks import InputError
from trendlab.inference.base import MIN_LENGTH, Test
from trendlab.inference.families import StationarityTest, UnitRootTest
from trendlab.inference.rescaling import conditioned, conditioned_covariates
from trendlab.inference.result import Result
from trendlab.inference.running import run_test
from trendlab.inference.series import Series, one_series
from trendlab.inference.slope_family import SlopeResult
from trendlab.numerics.detrend import TERMS
from trendlab.power.stepping import grow
from trendlab.processes.draws import Stream
from trendlab.reports import export
from trendlab.reports.page import Page, Report, figure
from trendlab.reports.source import source
from trendlab.sampling.methods import REPS, null_method
from trendlab.sampling.tasks import Progress
from trendlab.slope.perron_yabu import PerronYabu
from trendlab.slope.vogelsang import Vogelsang
from trendlab.stationarity.jansson import JanssonQ
from trendlab.stationarity.kpss import KPSS
from trendlab.unitroot.dickey_fuller import ADF
from trendlab.unitroot.local_gls import DFGLS
from trendlab.unitroot.variance_ratio import VarianceRatio
from trendlab.version import __version__

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Target = str | PathLike[str] | None


def null_of(test: Test) -> str:
    if isinstance(test, UnitRootTest):
        return "unit root"
    return "stationary" if isinstance(test, StationarityTest) else "no slope"


@dataclass(frozen=True, repr=False, eq=False)
class Battery(Report):
    """Several tests of one series, and what they show together.

    Each `to_…` method that gives text also writes it, as UTF-8, if given a path. All of them carry the settings and
    the version needed to repeat the analysis.
    """

    results: list[Result]
    trend: str
    level: float
    reps: int
    seed: int
    notes: list[str]
    _series: Series = field(repr=False)

    @cached_property
    def adjusted_pvalues(self) -> list[float]:
        """Holm's adjustment among the tests that share a null hypothesis, one for each result."""
        adjusted: dict[int, float] = {}
        for null in {null_of(result.test) for result in self.results}:
            family = [i for i, result in enumerate(self.results) if null_of(result.test) == null]
            adjusted |= zip(family, verdict.holm([self.results[i].pvalue for i in family]).tolist(), strict=True)
        return [adjusted[i] for i in range(len(self.results))]

    @property
    def outcome(self) -> str:
        """One of "stationary", "unit root", "conflict" (both are rejected) and "inconclusive" (neither is)."""
        rejected = {
            null_of(r.test) for r, p in zip(self.results, self.adjusted_pvalues, strict=True) if p <= self.level
        }
        return verdict.OUTCOMES["unit root" in rejected, "stationary" in rejected]

    @property
    def _slope(self) -> SlopeResult | None:
        return next((result for result in self.results if isinstance(result, SlopeResult)), None)

    @cached_property
    def verdict(self) -> str:
        """The finding in words, with how little power this T gives and the allowance for many tests."""
        sentences = [
            verdict.finding(self.outcome, self.trend),
            verdict.power_warning(len(self._series.y), self.trend, self.level),
            verdict.slope_finding(self._slope, self.outcome) if self._slope else "",
            verdict.multiplicity_warning(len(self.results), self.level),
        ]
        return " ".join(filter(None, sentences))

    @property
    def settings(self) -> dict[str, Any]:
        """What it takes to repeat the analysis."""
        series = self._series
        span = None if series.index is None else " to ".join(series.index[[0, -1]].astype(str))
        return {
            "series": series.name,
            "span": span,
            "T": len(series.y),
            "covariates": 0 if series.x is None else series.x.shape[1],
            "trend": self.trend,
            "level": self.level,
            "reps": self.reps,
            "seed": self.seed,
            "version": __version__,
        }

    def _records(self) -> list[dict[str, Any]]:
        return [
            {
                "test": result.test.label,
                "null_hypothesis": null_of(result.test),
                "statistic": result.statistic,
                "pvalue": result.pvalue,
                "pvalue_se": result.pvalue_se,
                "pvalue_is_bound": result.pvalue_bounds is not None,
                "adjusted_pvalue": adjusted,
                "reject": result.reject,
                "method": result.method,
                "lags": result.lags,
                "bandwidth": result.bandwidth,
                "estimate": getattr(result, "estimate", None),
                "low": getattr(result, "interval", (None, None))[0],
                "high": getattr(result, "interval", (None, None))[1],
                "code": source(result.test),
            }
            for result, adjusted in zip(self.results, self.adjusted_pvalues, strict=True)
        ]

    def _page(self) -> Page:
        rows = []
        for result, adjusted in zip(self.results, self.adjusted_pvalues, strict=True):
            used = [
                f"{name} {round(result.details[name], 1):g}" for name in ("lags", "bandwidth") if name in result.details
            ]
            holm = "" if isinstance(result, SlopeResult) else f"{adjusted:.3f}" if adjusted >= 0.001 else "< 0.001"
            cells = [null_of(result.test), figure(result.statistic), result._pvalue_text(), holm, result.method]
            rows.append([result.test.label, *cells, ", ".join(used)])
        settings = ", ".join(
            f"{name} {value}" for name, value in self.settings.items() if name != "series" and value is not None
        )
        paragraphs = [self.verdict, *(f"Note: {note}" for note in self.notes), f"trendlab settings: {settings}."]
        header = ["test", "null", "statistic", "p-value", "adjusted", "method", "used"]
        return Page(f"Tests of {self._series.name or 'the series'}", rows, paragraphs, header)

    def to_frame(self) -> pd.DataFrame:
        """A row for each test. `reject` is each test's own decision, before any adjustment."""
        import pandas as pd

        return pd.DataFrame(self._records()).set_index("test")

    def to_csv(self, path: Target = None) -> str:
        return export.written(export.as_csv([record | self.settings for record in self._records()]), path)

    def to_markdown(self, path: Target = None) -> str:
        return export.written(export.as_markdown(self._page()), path)

    def to_latex(self, path: Target = None) -> str:
        """A table that needs no LaTeX package."""
        return export.written(export.as_latex(self._page()), path)

    def to_json(self, path: Target = None) -> str:
        content = {"results": self._records(), "outcome": self.outcome, "verdict": self.verdict, "notes": self.notes}
        return export.written(export.as_json(content | {"settings": self.settings}), path)

    def _strips(self) -> list[Any]:
        from trendlab.plots.strips import Strip

        return [
            Strip(
                r.test.name,
                f"H₀: {null_of(r.test)}",
                None if isinstance(r.test, Vogelsang) else r._density(),  # t-PS has only critical values
                r.statistic,
                r.critical_values[self.level],
                r.test.tail.value,
                r._pvalue_clause(),
                r.test._style_key,
            )
            for r in self.results
        ]

    def plot(self, figure: Figure | None = None) -> Figure:
        """Draw the series with its least-squares trend, and each statistic on its null distribution."""
        from trendlab.plots.strips import draw_sheet

        series = self._series
        return draw_sheet(
            figure, series.y, series.index, TERMS[self.trend], series.name or "The series", self._strips()
        )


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
        scaled = conditioned(y, TERMS[self.trend], "The series")[0]
        if x is not None:
            JanssonQ(trend=self.trend)._require_covariates(T, x.shape[2])
            conditioned_covariates(scaled, x, TERMS[self.trend])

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
        return run_test(test, series, self.level, "auto", self.reps, self.seed)

    def steps(self) -> Iterator[object]:
        """The simulations that `solve` needs, in short pieces."""
        T = len(self.series.y)
        for test in self.tests:
            if null_method(test, T, "auto") == "simulate":
                yield from grow([test._job(test._null())], T, self.reps, self.seed, Stream.CRITICAL)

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
