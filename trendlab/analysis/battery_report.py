"""Several results for one series, as a verdict, a table and a picture."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

from trendlab.analysis import verdict
from trendlab.inference.base import Test
from trendlab.inference.families import StationarityTest, UnitRootTest
from trendlab.inference.result import Result, null_density, pvalue_clause, pvalue_text
from trendlab.inference.series import Series
from trendlab.inference.slope_family import SlopeResult
from trendlab.numerics.detrend import TERMS
from trendlab.plots.keys import style_key
from trendlab.reports import export
from trendlab.reports.latex import as_latex
from trendlab.reports.page import Page, Report, number_text
from trendlab.reports.source import source
from trendlab.slope.vogelsang import Vogelsang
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
            cells = [null_of(result.test), number_text(result.statistic), pvalue_text(result), holm, result.method]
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
        return export.written(as_latex(self._page()), path)

    def to_json(self, path: Target = None) -> str:
        content = {"results": self._records(), "outcome": self.outcome, "verdict": self.verdict, "notes": self.notes}
        return export.written(export.as_json(content | {"settings": self.settings}), path)

    def plot(self, figure: Figure | None = None) -> Figure:
        """Draw the series with its least-squares trend, and each statistic on its null distribution."""
        from trendlab.plots.strips import draw_sheet

        series = self._series
        return draw_sheet(
            figure, series.y, series.index, TERMS[self.trend], series.name or "The series", battery_strips(self)
        )


def battery_strips(battery: Battery) -> list[Any]:
    from trendlab.plots.strips import Strip

    return [
        Strip(
            r.test.name,
            f"H₀: {null_of(r.test)}",
            None if isinstance(r.test, Vogelsang) else null_density(r),  # t-PS has only critical values
            r.statistic,
            r.critical_values[battery.level],
            r.test.tail.value,
            pvalue_clause(r),
            style_key(r.test),
        )
        for r in battery.results
    ]
