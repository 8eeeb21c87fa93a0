"""Options that several unit-root tests share: lags, a bandwidth, and c̄."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from trendlab import checks
from trendlab.checks import InputError
from trendlab.inference.base import MIN_LENGTH
from trendlab.inference.families import UnitRootTest
from trendlab.inference.rescaling import conditioned
from trendlab.numerics.arrays import Array, Batch, Counts, Vector, sum_of_squares
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.lags import LAG_RULES, MAX_LAGS, choose_lags, default_max_lags, length_for_lags
from trendlab.numerics.longrun import bartlett_variance, schwert_bandwidth

STATS = ("tau", "rho")
SYMBOLS = {"tau": "τ", "rho": "ρ"}


@dataclass(frozen=True, kw_only=True)
class AugmentedTest(UnitRootTest):
    """A unit-root test with `lags`: a number, or the rule that chooses one for each series."""

    lags: int | str = 0
    max_lags: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(lags=checks.whole_or("lags", self.lags, LAG_RULES))
        if isinstance(self.lags, int):
            checks.whole("lags", self.lags, 0, MAX_LAGS)
        if self.max_lags is not None:
            self._store(max_lags=checks.whole("max_lags", self.max_lags, 0, MAX_LAGS))

    @property
    def _regression_terms(self) -> int:
        """How many trend terms the augmented regression itself holds."""
        return 0

    def _max_lags(self, T: int) -> int:
        return default_max_lags(T, self._regression_terms) if self.max_lags is None else self.max_lags

    def _lags(self, y: Batch) -> int | Counts:
        """A rule chooses on the OLS-detrended series, whatever the test detrends by (Perron and Qu, 2007)."""
        if isinstance(self.lags, int):
            return self.lags
        return choose_lags(ols_detrend(y, self._terms), 0, self.lags, self._max_lags(len(y)))

    @property
    def _min_length(self) -> int:
        most = self.lags if isinstance(self.lags, int) else self.max_lags or 0
        return max(MIN_LENGTH, length_for_lags(most, self._regression_terms))

    @property
    def _allows_serial_correlation(self) -> bool:
        return self.lags != 0

    def _lag_settings(self) -> list[str]:
        if isinstance(self.lags, str):
            return ["t rule" if self.lags.startswith("t-") else self.lags.upper()]
        return [f"{self.lags} lag{'s' * (self.lags > 1)}"] if self.lags else []

    def _details(self, y: Batch, x: Array | None) -> dict[str, Any]:
        lags = self._lags(conditioned(y, self._terms)[0])
        return {"lags": lags if isinstance(lags, int) else int(lags[0])}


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


def variance_ratio_of(residuals: Batch, bandwidth: int | str) -> Vector:
    """σ²/ω²: the residuals' variance over their Bartlett long-run variance."""
    long_run = bartlett_variance(residuals, bandwidth_at(bandwidth, len(residuals) + 1))
    return sum_of_squares(residuals) / len(residuals) / long_run


def check_c_bar(c_bar: Any) -> float | None:
    if checks.is_number(c_bar) and c_bar < 0:
        raise InputError(f"c_bar is T·(1 − root) and so is positive here: use {-c_bar:g}, not {c_bar:g}.")
    return None if c_bar is None else checks.number("c_bar", c_bar, 0, 1000, ends="(]")
