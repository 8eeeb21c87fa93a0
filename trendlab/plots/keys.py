"""Which entry of the style table a test is drawn with. Its name in prose can change without changing its colour."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from trendlab.values.subclassing import is_ours

_VARIANTS: dict[str, Callable[[Any], object]] = {
    "ADF": lambda test: test.stat,
    "Bhargava": lambda test: test.stat,
    "DickeyFuller": lambda test: test.stat,
    "GLSSlope": lambda test: {0.0: "levels", 1.0: "differences"}.get(test.rho, "other"),
    "HwangGLS": lambda test: test.stat,
    "JanssonL": lambda test: "alone" if _alone(test) else "covariates",
    "JanssonQ": lambda test: "alone" if _alone(test) else "covariates",
    "KPSS": lambda test: "gls" if test.theta_star < 1 else "plain" if test.bandwidth == 0 else "corrected",
    "NgPerron": lambda test: test.stat,
    "PerronYabu": lambda test: test.estimator,
    "PhillipsPerron": lambda test: test.stat,
    "SchmidtPhillips": lambda test: test.stat if test.intercept else f"{test.stat}, no intercept",
    "VarianceRatio": lambda test: test.detrend,
    "Vogelsang": lambda test: test.stat,
}


def _alone(test: Any) -> bool:
    return not test.covariates or (test.omega is not None and len(test.omega) == 1)


def style_key(test: Any) -> str:
    """The test's class, with the option that makes it another test in a reader's eyes."""
    kind = type(test)
    if not is_ours(kind):
        return f"user {kind.__name__}"
    return f"{kind.__name__} {_VARIANTS[kind.__name__](test)}" if kind.__name__ in _VARIANTS else kind.__name__
