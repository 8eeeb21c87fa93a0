"""The `bandwidth` option of the tests that correct with a long-run variance."""

from __future__ import annotations

from typing import Any

from trendlab import checks
from trendlab.checks import InputError
from trendlab.inference.base import MIN_LENGTH
from trendlab.numerics.arrays import Batch, Vector, sum_of_squares
from trendlab.numerics.longrun import bartlett_variance, schwert_bandwidth


def check_bandwidth(bandwidth: Any, lags: int | str = 0) -> int | str:
    bandwidth = checks.whole_or("bandwidth", bandwidth, ["auto"])
    if bandwidth != 0 and lags != 0:
        raise InputError("lags and bandwidth are two cures for the same problem: give one, and leave the other 0.")
    return bandwidth


def bandwidth_at(bandwidth: int | str, T: int) -> int:
    return bandwidth if isinstance(bandwidth, int) else schwert_bandwidth(T)


def length_for_bandwidth(bandwidth: int | str) -> int:
    return max(MIN_LENGTH, bandwidth + 2 if isinstance(bandwidth, int) else 0)


def bandwidth_settings(bandwidth: int | str) -> list[str]:
    return [] if bandwidth == 0 else ["auto bandwidth" if bandwidth == "auto" else f"bandwidth {bandwidth}"]


def short_over_long_run(residuals: Batch, bandwidth: int | str) -> Vector:
    """σ²/ω²: the residuals' variance over their Bartlett long-run variance."""
    long_run = bartlett_variance(residuals, bandwidth_at(bandwidth, len(residuals) + 1))
    return sum_of_squares(residuals) / len(residuals) / long_run
