"""The deterministic terms that a user asks for."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from trendlab import checks
from trendlab.checks import InputError, brief
from trendlab.inference.dates import check_period, label_text, position_of
from trendlab.inference.series import Series
from trendlab.numerics.detrend import TERMS
from trendlab.numerics.terms import SHORTEST_REGIME, Terms, is_share, position
from trendlab.values.value import Value, changed, store

_AROUND = ("zero", "a constant", "a linear trend", "a quadratic trend", "a cubic trend", "a quartic trend")
_EXTRAS = {"period": "seasonal means", "shift": "shift in level", "bend": "bend in the trend"}
SEASONS_AND_BREAKS = tuple(_EXTRAS)
"""The `extra_terms` of a test that takes them all."""


@dataclass(frozen=True, repr=False)
class Trend(Value):
    """A constant or a linear trend, with seasonal means or a break at a known date. It goes wherever `trend=` does.

    Parameters
    ----------
    kind : {"ct", "c", "n"}
    period : int, optional
        Adds a mean for each of this many seasons. A test removes them first, and then runs as usual.
    shift, bend : optional
        The last observation before a change in the level, and in the slope. A float between 0 and 1 is a share
        of the sample. Anything else is a label of the series' index, or a position from 1 where there is none.
        The date must be known beforehand, and not picked by looking at the series.

    Examples
    --------
    >>> nile = tl.datasets.nile()
    >>> tl.KPSS(trend="c").run(nile).reject, tl.KPSS(trend=tl.Trend("c", shift=1898)).run(nile).reject
    (True, False)
    """

    kind: str = "ct"
    _: KW_ONLY
    period: int | None = None
    shift: Any = None
    bend: Any = None

    def __post_init__(self) -> None:
        period = None if self.period is None else checks.whole("period", self.period, 1, checks.MAX_LENGTH)
        store(self, kind=checks.choice("kind", self.kind, TERMS), period=None if period == 1 else period)
        store(self, shift=checks.date("shift", self.shift), bend=checks.date("bend", self.bend))
        if self.kind == "n" and (extras := _extras(self)):
            raise InputError(f"{extras[0]} needs a constant to depart from: use Trend('c', …) or Trend('ct', …).")
        if self.kind == "c" and self.bend is not None:
            raise InputError("bend is a change of slope, so it needs a slope: use Trend('ct', …).")

    def __repr__(self) -> str:
        return f"Trend({', '.join([repr(self.kind), *(f'{name}={getattr(self, name)!r}' for name in _extras(self))])})"


def _extras(trend: Trend) -> list[str]:
    return [name for name in _EXTRAS if getattr(trend, name) is not None]


def _plainest(trend: Trend) -> str | Trend:
    return trend if _extras(trend) else trend.kind


def checked_trend(
    trend: Any, kinds: Iterable[str] = TERMS, extras: Iterable[str] = _EXTRAS, user: str = ""
) -> str | Trend:
    """A plain string if there is nothing more to it. `user` names whatever takes only these kinds and extras."""
    if not isinstance(trend, Trend):
        return checks.choice("trend", trend, kinds)
    checks.choice("trend", trend.kind, kinds)
    for name in _extras(trend):
        if name not in extras:
            raise InputError(
                f"{user} cannot take a {_EXTRAS[name]}, so leave {name} out of its trend. DFGLS, ADF and KPSS take it."
            )
    return _plainest(trend)


def kind_of(trend: str | Trend) -> str:
    return trend if isinstance(trend, str) else trend.kind


def terms_of(trend: str | Trend) -> Terms:
    if isinstance(trend, str):
        return Terms(TERMS[trend])
    return Terms(TERMS[trend.kind], trend.period or 1, trend.shift, trend.bend)


def with_terms(trend: str | Trend, **terms: Any) -> str | Trend:
    return _plainest(changed(Trend(trend) if isinstance(trend, str) else trend, **terms))


def shared_trend(trends: Sequence[str | Trend]) -> str | Trend:
    """The terms that all of these have."""
    kind = min(map(kind_of, trends), key=TERMS.__getitem__)
    found = {name: {getattr(trend, name, None) for trend in trends} for name in _EXTRAS}
    return _plainest(Trend(kind, **{name: values.pop() for name, values in found.items() if len(values) == 1}))


def located(trend: str | Trend, series: Series) -> str | Trend:
    """The trend with its dates as positions in this series, once its period is seen to fit the series' dates."""
    if isinstance(trend, str):
        return trend
    if trend.period is not None:
        check_period(trend.period, series.index)
    dates = {name: getattr(trend, name) for name in _extras(trend) if name != "period"}
    return with_terms(trend, **{name: position_of(name, date, series) for name, date in dates.items()})


def in_the_limit(trend: str | Trend, T: float) -> str | Trend:
    """What is left of the trend in a long sample: no seasonal means, and each date as a share."""
    if isinstance(trend, str):
        return trend
    shares = {}
    for name in ("shift", "bend"):
        if (date := getattr(trend, name)) is not None:
            if not is_share(date) and math.isinf(T):
                raise InputError(f"At T=inf, {name} must be a share of the sample, such as 0.5, not {brief(date)}.")
            share = date if is_share(date) else position(name, date, int(T)) / T
            # A limit is extrapolated from T = 200 and 400, so the date must fall at the same share of both.
            shares[name] = int(np.clip(round(200 * share), SHORTEST_REGIME, 200 - SHORTEST_REGIME)) / 200
    return with_terms(trend, period=None, **shares)


def _date_text(date: Any) -> str:
    return f"{100 * date:.4g}% of the sample" if is_share(date) else label_text(date)


def extras_text(terms: Terms) -> list[str]:
    """What there is beside the polynomial, as for a label."""
    words = [f"{terms.period} seasons"] if terms.period > 1 else []
    if terms.shift is not None and terms.shift == terms.bend:
        return [*words, f"shift and bend after {_date_text(terms.shift)}"]
    dates = (("shift", terms.shift), ("bend", terms.bend))
    return words + [f"{name} after {_date_text(date)}" for name, date in dates if date is not None]


def trend_text(terms: Terms) -> str:
    """What a stationary series would move around."""
    extras = ["seasonal means"] if terms.period > 1 else []
    extras += [f"a {each}" for each in extras_text(terms._replace(period=1))]
    return f"{_AROUND[terms.polynomial]} with {' and '.join(extras)}" if extras else _AROUND[terms.polynomial]
