"""Warning of what can mislead a unit-root test: what was seen, which way it pushes, and what to try next."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from trendlab import checks
from trendlab.analysis.examination import Examination, examine
from trendlab.analysis.unit_root_decision import LONGEST_WILD
from trendlab.checks import InputError
from trendlab.inference.base import MIN_LENGTH
from trendlab.inference.dates import check_period, label_at, label_text
from trendlab.inference.rescaling import rescaled
from trendlab.inference.series import Series, one_series
from trendlab.inference.trend import Trend, checked_trend, kind_of, located, terms_of, with_terms
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.seasons import seasonal_means
from trendlab.numerics.threads import one_thread
from trendlab.reports.page import listed

_LOOKS_STATIONARY = "can make a unit root look stationary"


@dataclass(frozen=True, repr=False)
class Diagnosis:
    """One possible cause of a wrong verdict."""

    cause: str
    """One of "seasonality", "outlier", "variance", "break", "second root", "explosive" and "moving average"."""
    finding: str
    """What was seen, and which way it pushes."""
    advice: str
    positions: tuple[int, ...] = ()
    """Where it was seen, counting the tested observations from 1."""

    @property
    def message(self) -> str:
        return f"{self.finding} {self.advice}"

    def __str__(self) -> str:
        return self.message

    def __repr__(self) -> str:
        return f"Diagnosis(cause={self.cause!r}, message={self.message!r})"


def warning_records(warnings: list[Diagnosis]) -> list[dict[str, str]]:
    return [{"cause": each.cause, "message": each.message} for each in warnings]


def when(series: Series, t: int) -> str:
    label = label_at(series, t)
    if series.index is None or (series.index.inferred_type == "integer" and series.index[0] in (0, 1)):
        return f"observation {label}"
    return f"{label:.7g}" if isinstance(label, float) else label_text(label)


def _typed(series: Series, t: int) -> Any:
    """The date as a user would type it."""
    label = label_at(series, t)
    return label if isinstance(label, int | float) else label_text(label)


def _trend_advice(trend: str | Trend, **terms: Any) -> str:
    fuller = with_terms("c" if trend == "n" else trend, **terms)
    flags = {"trend": "c"} | terms if trend == "n" else terms
    words = (f"--{name} {value!r}" if " " in str(value) else f"--{name} {value}" for name, value in flags.items())
    return f"trend=tl.{fuller!r}, or {' '.join(words)}"


def _seasonality(found: Examination, series: Series, trend: str | Trend) -> Diagnosis | None:
    if found.seasons is None or (terms_of(trend).period > 1 and not found.seasons_drift):
        return None
    period = found.seasons.period
    if found.seasons_drift:
        advice = f"tl.hegy(y, period={period})" if period % 2 == 0 else f"testing the means of {period} observations"
        return Diagnosis(
            "seasonality",
            f"A pattern repeats every {period} observations, and may drift, so that seasonal means do not remove all "
            f"of it. What is left {_LOOKS_STATIONARY}.",
            f"Try {advice}.",
        )
    peak = 1 + int(np.argmax(seasonal_means(ols_detrend(found.mended[:, None], 2), period)))
    return Diagnosis(
        "seasonality",
        f"A pattern seems to repeat every {period} observations, first peaking at {when(series, peak)}. Left in, it "
        f"{_LOOKS_STATIONARY}.",
        f"To remove it in any test, use {_trend_advice(trend, period=period)}.",
    )


def _outlier(found: Examination, series: Series, trend: str | Trend) -> Diagnosis | None:
    if not found.outliers:
        return None
    worst, *others = found.outliers
    given, mended = float(series.y[worst - 1]), float(found.mended[worst - 1])
    step = float(np.std(np.diff(found.mended / abs(given - mended)))) * abs(given - mended)
    digits = int(np.clip(2 + math.log10(max(abs(mended / step), 1)), 3, 15)) if step else 6
    target = f"y[{label_at(series, worst) - 1}]" if series.index is None else f"y.loc[{_typed(series, worst)!r}]"
    dates = [when(series, t) for t in sorted(others[:4])]
    dates += [f"{len(others) - 4:,} more"] if len(others) > 4 else []
    rest = f" So {'is the value' if len(others) == 1 else 'are those'} at {listed(dates)}." if others else ""
    return Diagnosis(
        "outlier",
        f"The value at {when(series, worst)}, {given:.{max(digits, 5)}g}, is far out of line with the series near it."
        f"{rest} That may be a missing-value code, an error or a rare event, and it {_LOOKS_STATIONARY}.",
        f"Check the data, and try {target} = {float(f'{mended:.{digits}g}')!r}.",
        tuple(found.outliers),
    )


def _variance(found: Examination, series: Series, trend: str | Trend) -> Diagnosis | None:
    if found.variance is None:
        return None
    date, ratio = found.variance
    times = f"about {max(ratio, 1 / ratio):.1f} times" if 0.01 < ratio < 100 else "many times"
    allowed = " The battery's verdict on a unit root allows for that." if len(series.y) <= LONGEST_WILD else ""
    effect = _LOOKS_STATIONARY if ratio < 1 else "distorts the usual p-values, and makes KPSS reject too often"
    return Diagnosis(
        "variance",
        f"The shocks seem {times} as large {'up to' if ratio < 1 else 'after'} {when(series, date)} as "
        f"{'after' if ratio < 1 else 'before'} it. A {'fall' if ratio < 1 else 'rise'} in the variance {effect}."
        + allowed,
        "Run any unit-root test with method='wild'"
        + (", or take logs (np.log(y), or --log) if the shocks grow with the level." if _grows(found, ratio) else "."),
        (date,),
    )


def _grows(found: Examination, ratio: float) -> bool:
    """Whether the series is positive, and its level moves as the size of its shocks does."""
    y = found.mended
    return bool(y.min() > 0 and (y[-1] > 2 * y[0] if ratio > 1 else y[0] > 2 * y[-1]))


def _break(found: Examination, series: Series, trend: str | Trend) -> Diagnosis | None:
    if found.broken is None:
        return None
    date, changes = found.broken.date, found.broken.changes
    change = "both" if len(changes) == 2 else "level" if changes == ("shift",) else "slope"
    advice = f"tl.ZivotAndrews(change={change!r})" if change == "slope" else f"tl.LeeStrazicich(change={change!r})"
    if terms_of(trend).has_break:
        advice = "The trend has one break already, so try each part of the sample alone"
    else:
        known = _trend_advice(trend, **dict.fromkeys(changes, _typed(series, date)))
        advice = f"Try {advice}.run(y), which allows for the search; or, if history gives that date, {known}"
    return Diagnosis(
        "break",
        f"The {'level and slope seem' if change == 'both' else f'{change} seems'} to change after "
        f"{when(series, date)}. A break that is ignored can make a stationary series look like a unit root.",
        f"{advice}.",
        (date,),
    )


def _runaway(found: Examination, series: Series, trend: str | Trend) -> Diagnosis | None:
    if found.runaway is None:
        return None
    if found.runaway.explosive:
        logs = "tl.battery(np.log(y)), or --log" if found.mended.min() > 0 else "tl.battery(np.diff(y)), or --diff"
        return Diagnosis(
            "explosive",
            f"The series moves away from its trend ever faster up to {when(series, len(series.y))}, as with a root "
            f"above 1. The tests look only for roots below 1, so they read this as a unit root. Steady percentage "
            f"growth looks the same, as does a sharp turn near the end.",
            f"Try {logs}.",
        )
    return Diagnosis(
        "second root",
        f"The changes are themselves very persistent (root {found.runaway.root:.2f}), so the series may have a second "
        "unit root, or slow swings in its growth. The tests cannot tell one unit root from two.",
        "Test the differences first: tl.battery(np.diff(y), trend='c'), or --diff --trend c.",
    )


def _moving_average(found: Examination, series: Series, trend: str | Trend) -> Diagnosis | None:
    if found.moving_average is None or found.seasons_drift:
        return None
    correlation, theta = found.moving_average
    return Diagnosis(
        "moving average",
        f"Changes tend to be undone at once (autocorrelation −{-correlation:.2f}), and a unit root with a "
        f"moving-average coefficient of −{theta:.2f} fits about as well as a stationary AR(1), or better. Such a term "
        f"{_LOOKS_STATIONARY}.",
        f"Try the more cautious tl.DFGLS(trend={kind_of(trend)!r}).run(y, method='wild').",
    )


def diagnoses(found: Examination, series: Series, trend: str | Trend) -> list[Diagnosis]:
    writers = (_runaway, _seasonality, _break, _variance, _outlier, _moving_average)
    return [warning for write in writers if (warning := write(found, series, trend))]


def checked_period(series: Series, trend: str | Trend, period: Any) -> int | None:
    """The period to look at, once the series is seen to hold something to test."""
    T, terms = len(series.y), terms_of(located(trend, series))
    if T < MIN_LENGTH:
        raise InputError(f"The series has {T} observations, but the tests need at least T = {MIN_LENGTH}.")
    terms.check(T)
    rescaled(series.y[:, None], terms, "The series")
    if period is None:
        return None
    period = checks.whole("period", period, 1, checks.MAX_LENGTH)
    if terms.period not in (1, period):
        raise InputError(f"period={period} contradicts the trend's period, {terms.period}. Give only one.")
    if period > 1:
        check_period(period, series.index)
    return period


@one_thread()
def diagnose(y: Any, trend: str | Trend = "ct", period: int | None = None) -> list[Diagnosis]:
    """Look for what can mislead a unit-root test. Each finding is a possible cause, not a fact.

    The checks are for seasonality, an outlier, changing variance, a break, a second unit root, an explosive root and a
    negative moving average. Below T = 20 only seasons, outliers and an explosive root are looked for.

    Parameters
    ----------
    y : array-like, shape (T,)
    trend : {"ct", "c", "n"} or Trend
        What it holds already is not warned of.
    period : int, optional
        The length of the seasonal cycle, or 1 for none. By default it comes from the dates; without dates, 4, 7 and 12
        are tried.

    Returns
    -------
    list
        Each item has a `cause` and a `message`.

    Examples
    --------
    >>> [warning.cause for warning in tl.diagnose(tl.datasets.nile(), trend="c")]
    ['break']
    """
    series, trend = one_series(y), checked_trend(trend)
    period = checked_period(series, trend, period)
    return diagnoses(examine(series, terms_of(located(trend, series)), period), series, trend)
