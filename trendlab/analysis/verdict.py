"""What a battery of tests, taken together, does and does not show."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import optimize

from trendlab.inference.slope_family import SlopeResult, interval_text
from trendlab.numerics.arrays import Array
from trendlab.power.envelopes import unit_root_envelope
from trendlab.power.planning import half_life
from trendlab.reports.page import number_text, percent

OUTCOMES = {
    (True, False): "stationary",
    (False, True): "unit root",
    (True, True): "conflict",
    (False, False): "inconclusive",
}
"""By whether a unit root, and whether stationarity, is rejected."""

_AROUND = {"n": "zero", "c": "a constant", "ct": "a linear trend"}
_FINDINGS = {
    "stationary": "A unit root is rejected and stationarity is not: the evidence favours stationarity around {around}.",
    "unit root": (
        "Stationarity around {around} is rejected and a unit root is not: the evidence favours a unit root, though a "
        "break in the trend or a root just below 1 looks the same."
    ),
    "conflict": (
        "Both a unit root and stationarity around {around} are rejected, so neither simple model fits. Suspect a "
        "break, long memory, or serial correlation strong enough to distort one kind of test."
    ),
    "inconclusive": (
        "Neither a unit root nor stationarity around {around} is rejected: these data cannot tell the two apart, which "
        "is evidence for neither."
    ),
}


def holm(pvalues: Sequence[float]) -> Array:
    """Holm's (1979) adjusted p-values, which hold the chance of any false rejection at the level."""
    order = np.argsort(pvalues, kind="stable")
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.array(pvalues)[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)


def finding(outcome: str, trend: str) -> str:
    return _FINDINGS[outcome].format(around=_AROUND[trend])


def power_warning(T: int, trend: str, level: float) -> str:
    """Where even the envelope is one half. That distance has all but settled by T = 200."""
    N = min(T, 200)

    def excess(c: float) -> float:
        return unit_root_envelope(c, T=N, trend=trend, level=level) - 0.5

    if excess(min(N, 100)) < 0:
        return f"With T = {T}, even the best unit-root test will usually miss a series with no persistence at all."
    root = 1 - optimize.brentq(excess, 0, min(N, 100), xtol=0.05) / T
    if root == 1:
        return ""
    digits = max(2, 1 - int(np.floor(np.log10(1 - root))))
    return (
        f"With T = {T:,}, even the best unit-root test will usually miss a root above {root:.{digits}f}, a half-life "
        f"of more than {half_life(root):,.1f} periods."
    )


def multiplicity_warning(count: int, level: float) -> str:
    return (
        f"With {count} tests, one may reject by chance, so the verdict uses Holm's adjustment within each null "
        f"hypothesis, at the {percent(level)} level. Report them all."
    )


def slope_finding(result: SlopeResult, outcome: str) -> str:
    """A root just outside the truncation band gives the narrow interval of stationary noise, whatever the truth."""
    found = (
        f"{result.test.name} puts the slope at {number_text(result.estimate)} a period "
        f"({percent(1 - result.level)} interval {interval_text(result)})"
    )
    if result.details["root"] == 1:
        return f"Allowing for a unit root, {found}."
    if outcome in ("stationary", "conflict"):
        return f"{found}."
    return f"{found}. That interval is for stationary noise, and too narrow if there is a unit root."
