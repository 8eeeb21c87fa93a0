"""Running the checks on a series in an order that keeps one fault from passing for another."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from trendlab.analysis import symptoms
from trendlab.analysis.break_check import Break, find_break
from trendlab.analysis.outliers import without_outliers
from trendlab.inference.dates import period_of
from trendlab.inference.series import Series
from trendlab.numerics.arrays import Vector
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.seasons import seasonally_adjusted
from trendlab.numerics.terms import FEWEST_CYCLES, Terms

_USUAL_PERIODS = (4, 12, 7)  # for a series without dates
_SHORTEST = 20  # for all checks but those of outliers, seasons and an explosive root


@dataclass
class Examination:
    """What the checks saw. Dates are positions from 1."""

    mended: Vector
    """The series with its outliers replaced."""
    outliers: list[int]
    seasons: symptoms.Seasons | None = None
    broken: Break | None = None
    runaway: symptoms.Runaway | None = None
    variance: symptoms.VarianceChange | None = None
    moving_average: tuple[float, float] | None = None
    nothing_left: bool = False
    """Whether the series is only its trend, its seasons and its outliers."""
    skipped: list[str] = field(default_factory=list)

    @property
    def rival(self) -> str | None:
        """The cause that would explain a failure to reject a unit root better than one unit root does."""
        if self.runaway is not None:
            return "explosive" if self.runaway.explosive else "second root"
        return "break" if self.broken is not None and self.broken.stationary else None

    @property
    def seasons_drift(self) -> bool:
        return self.seasons is not None and self.seasons.drifts


def _seasons(y: Vector, periods: tuple[int, ...], level: float) -> symptoms.Seasons | None:
    """An outlier hides a seasonal pattern, and a season looks like an outlier, so look with and without the worst."""
    versions = [y]
    while periods and len(versions) < 3 and (mended := without_outliers(versions[-1], Terms(2), rounds=1))[1]:
        versions.append(mended[0])
    best = None
    for period in periods:
        found, y = min(((symptoms.seasons(each, period), each) for each in versions), key=lambda pair: pair[0].pvalue)
        if found.pvalue < level and (best is None or _adds_to(best, found, y, level)):
            best = found
    return best


def _adds_to(shorter: symptoms.Seasons, longer: symptoms.Seasons, y: Vector, level: float) -> bool:
    """A quarterly pattern also repeats every 12 periods, so 12 must show something more."""
    if longer.period % shorter.period or shorter.drifts:
        return longer.pvalue < shorter.pvalue
    rest = seasonally_adjusted(y[:, None], Terms(2, shorter.period))[:, 0]
    return symptoms.seasons(rest, longer.period).pvalue < level


@np.errstate(all="ignore")  # a degenerate series gives NaN, which sets off no alarm
def examine(series: Series, terms: Terms, period: int | None) -> Examination:
    """`terms` has its dates as positions."""
    T, units = len(series.y), np.ldexp(1.0, np.frexp(np.abs(series.y).max())[1] - 1)
    y, terms = series.y / units, terms._replace(polynomial=max(terms.polynomial, 1))
    period = terms.period if terms.period > 1 else period or period_of(series.index)
    periods = tuple(each for each in ([period] if period else _USUAL_PERIODS) if 1 < each <= T // FEWEST_CYCLES)
    seasons = _seasons(y, periods, 0.02 if period else 0.005)
    if seasons is not None:
        terms = terms._replace(period=seasons.period)

    mended, outliers = without_outliers(y, terms)
    x, terms = seasonally_adjusted(mended[:, None], terms)[:, 0], terms._replace(period=1)
    found = Examination(mended * units, outliers, seasons)
    if period and period > 1 and not periods:
        found.skipped.append("seasonality")
    if np.ptp(ols_detrend(x[:, None], terms)) < 1e-9 * np.ptp(y):
        found.nothing_left = True
        return found
    if T < _SHORTEST:
        found.skipped += ["a break", "changing variance", "a second unit root", "a moving average"]
        found.runaway = symptoms.runaway(x, second_root=False)
        return found

    unsteady = symptoms.variance_change(x)
    found.broken = find_break(x, terms, unsteady.peak(T) if unsteady else 1.0)
    if found.broken is not None and found.broken.stationary:
        x = found.broken.residuals
    elif terms.has_break:
        x = ols_detrend(x[:, None], terms)[:, 0]
    found.runaway = symptoms.runaway(x, second_root=True)
    if found.runaway is not None:
        found.broken = None  # any smooth curve looks like a bend
    found.variance = symptoms.variance_change(x)
    found.moving_average = symptoms.moving_average(x, terms)
    return found
