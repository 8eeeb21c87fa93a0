"""The tests of Hwang (1993), chapter 2, which detrend by GLS at a fixed assumed root ρ*."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from trendlab import checks
from trendlab.checks import InputError
from trendlab.inference.families import UnitRootTest
from trendlab.inference.series import Series
from trendlab.numerics.arrays import Array, Batch, Vector, difference
from trendlab.numerics.detrend import ar_whiten, gls_detrend
from trendlab.numerics.lags import augmented_fit
from trendlab.numerics.regression import regression_residuals, simple_fit
from trendlab.sampling.asymptotic import finite_length, limit_law
from trendlab.sampling.cdfs import Law, shifted
from trendlab.sampling.ratio import Ratio
from trendlab.unitroot import options
from trendlab.unitroot.dickey_fuller import DickeyFuller
from trendlab.unitroot.phillips_perron import corrected_statistic

STARTS = ("fixed", "stationary")


def _root_settings(rho_star: float, initial: str) -> list[str]:
    return [f"ρ* = {rho_star:g}"] + ["stationary start"] * (initial == "stationary")


def _far_from_the_limit(rho_star: float, T: int, method: str) -> list[str]:
    # GLS comes to resemble OLS only once the later observations outweigh the first: T(1 − ρ*)² ≫ 1.
    if method != "asymptotic" or rho_star == 1 or T * (1 - rho_star) ** 2 > 20:
        return []
    return ["The limit for a fixed ρ* is a poor guide at this T and ρ*. Use method='simulate'."]


@dataclass(frozen=True, kw_only=True)
class HwangGLS(options.AugmentedTest):
    """Hwang's (1993) GLS test, eqs. (11)–(12): regress Δũ_t on ũ_{t−1}, with ũ detrended by GLS at ρ*.

    ρ* = 0 is the two-step Dickey–Fuller test, and ρ* = 1 is Schmidt and Lee's.

    Parameters
    ----------
    rho_star : float
        The assumed root, against which the test is most powerful.
    initial : {"fixed", "stationary"}
        Whether GLS takes the start to be fixed (Hwang's N) or drawn from the stationary distribution (S).
    stat : {"tau", "rho"}
        The t-ratio, or T·φ̂, which has an exact distribution.
    lags : int or {"aic", "bic", "maic", "t-stat"}
        Lags of Δũ to add, up to `max_lags` for a rule.
    bandwidth : int or "auto"
        Applies Phillips and Perron's correction. Use this or `lags`.
    trend : {"ct", "c", "n"}

    Examples
    --------
    >>> round(tl.rejection_rate(tl.HwangGLS(stat="rho"), tl.ARProcess(rho=0.85)).value, 2)
    0.57
    """

    rho_star: float = 0.85
    initial: str = "fixed"
    stat: str = "tau"
    bandwidth: int | str = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(
            rho_star=checks.number("rho_star", self.rho_star, -1, 1, ends="(]"),
            initial=checks.choice("initial", self.initial, STARTS),
            stat=checks.choice("stat", self.stat, options.STATS),
            bandwidth=options.check_bandwidth(self.bandwidth, self.lags),
        )

    @property
    def name(self) -> str:
        return "Hwang GLS" + " ρ" * (self.stat == "rho")

    def _settings(self) -> list[str]:
        corrections = self._lag_settings() + options.bandwidth_settings(self.bandwidth)
        return _root_settings(self.rho_star, self.initial) + corrections

    @property
    def _min_length(self) -> int:
        return max(super()._min_length, options.length_for_bandwidth(self.bandwidth))

    @property
    def _allows_serial_correlation(self) -> bool:
        return self.lags != 0 or self.bandwidth != 0

    def _detrend(self, y: Batch) -> Batch:
        return gls_detrend(y, self._terms, self.rho_star, self.initial)

    _bootstrap_residuals = _detrend

    def _statistic(self, y: Batch) -> Vector:
        u = self._detrend(y)
        if self.lags != 0:
            augmented = augmented_fit(u, 0, self._lags(y))
            return augmented.tau if self.stat == "tau" else len(y) * augmented.normalised_phi
        if self.bandwidth != 0:
            return corrected_statistic(u, 0, self.stat, self.bandwidth, scale=len(y))
        fit = simple_fit(u, 0)
        return fit.tau if self.stat == "tau" else len(y) * fit.phi

    def _ratio(self, y: Batch) -> Ratio | None:
        if self.stat == "tau" or self._allows_serial_correlation:
            return None
        u = self._detrend(y)
        level = u[:-1]
        return Ratio(top=(difference(u), level), bottom=(level, level), scale=len(y))

    def _in_the_limit(self) -> UnitRootTest:
        """As T grows with ρ* fixed below 1, GLS becomes OLS and the limit is Dickey and Fuller's."""
        if self.rho_star < 1:
            return DickeyFuller(stat=self.stat, trend=self.trend)
        return HwangGLS(rho_star=1.0, stat=self.stat, trend=self.trend)

    def _details(self, y: Batch, x: Array | None) -> dict[str, Any]:
        return super()._details(y, x) | {"bandwidth": options.bandwidth_at(self.bandwidth, len(y))}

    def _notes(self, series: Series, method: str) -> list[str]:
        return super()._notes(series, method) + _far_from_the_limit(self.rho_star, len(series.y), method)


@dataclass(frozen=True, kw_only=True)
class DufourKing(UnitRootTest):
    """Dufour and King's (1991) point optimal invariant test, as in Hwang (1993), eqs. (13)–(14).

    It is the GLS sum of squares at ρ* over the same at 1. No invariant test is more powerful against
    ρ₁ = ρ*, so its power there is the envelope.

    Parameters
    ----------
    rho_star : float
        The assumed root, below 1.
    initial : {"fixed", "stationary"}
    bandwidth : int or "auto"
        Applies Hwang's correction for serial correlation, a factor σ²/ω². It is unreliable unless
        T(1 − ρ*)² is large: prefer `ERSPointOptimal`.
    trend : {"ct", "c", "n"}

    Examples
    --------
    >>> round(tl.critical_value(tl.DufourKing(rho_star=0.85), T=100), 3)
    0.919
    """

    rho_star: float = 0.85
    initial: str = "fixed"
    bandwidth: int | str = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        if checks.is_number(self.rho_star) and self.rho_star == 1:
            raise InputError("rho_star=1 makes the Dufour–King statistic 1 for every series. Use a value below 1.")
        self._store(
            rho_star=checks.number("rho_star", self.rho_star, -1, 1, ends="()"),
            initial=checks.choice("initial", self.initial, STARTS),
            bandwidth=options.check_bandwidth(self.bandwidth),
        )

    @property
    def name(self) -> str:
        return "Dufour–King"

    def _settings(self) -> list[str]:
        return _root_settings(self.rho_star, self.initial) + options.bandwidth_settings(self.bandwidth)

    @property
    def _min_length(self) -> int:
        return options.length_for_bandwidth(self.bandwidth)

    @property
    def _allows_serial_correlation(self) -> bool:
        return self.bandwidth != 0

    def _sums_of_squares(self, y: Batch) -> Ratio:
        at_root, at_one = (
            ar_whiten(gls_detrend(y, self._terms, root, self.initial), root, self.initial)
            for root in (self.rho_star, 1.0)
        )
        return Ratio(top=(at_root, at_root), bottom=(at_one, at_one))

    def _ratio(self, y: Batch) -> Ratio | None:
        return self._sums_of_squares(y) if self.bandwidth == 0 else None

    def _statistic(self, y: Batch) -> Vector:
        statistic = self._sums_of_squares(y)._value()
        if self.bandwidth == 0:
            return statistic
        return statistic * options.variance_ratio_of(regression_residuals(y, self._terms), self.bandwidth)

    def _asymptotic_law(self, T: float) -> Law:
        """For a fixed ρ*, the statistic is about ρ* + (1 − ρ*)²·Σũ²/ΣΔũ², and the ratio grows with T."""
        growing = limit_law(DufourKing(rho_star=0.0, trend=self.trend), power=1)
        return shifted(growing, self.rho_star, (1 - self.rho_star) ** 2 * finite_length(self, T))

    def _details(self, y: Batch, x: Array | None) -> dict[str, Any]:
        return {"bandwidth": options.bandwidth_at(self.bandwidth, len(y))}

    def _notes(self, series: Series, method: str) -> list[str]:
        notes = super()._notes(series, method) + _far_from_the_limit(self.rho_star, len(series.y), method)
        if self.bandwidth != 0:
            notes.append(
                "Hwang's correction holds as T grows with ρ* fixed. With ρ* near 1 the correction swamps the "
                "statistic, and neither size nor power can be trusted. Use ERSPointOptimal."
            )
        return notes
