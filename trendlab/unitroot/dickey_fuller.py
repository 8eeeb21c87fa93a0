"""The Dickey–Fuller test, plain and augmented."""

from __future__ import annotations

from dataclasses import dataclass

from trendlab import checks
from trendlab.inference.families import UnitRootTest
from trendlab.numerics.arrays import Batch, Counts, Vector
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.lags import augmented_fit, choose_and_fit, choose_lags
from trendlab.numerics.regression import change_and_level, simple_fit
from trendlab.sampling.ratio import Ratio
from trendlab.unitroot.augmented import AugmentedTest
from trendlab.values.value import store

STATS = ("tau", "rho")


@dataclass(frozen=True, kw_only=True)
class DickeyFuller(UnitRootTest):
    """Dickey and Fuller's (1979) test of φ = 0 in Δy_t = Z_t′γ + φ·y_{t−1} + e_t, for t = 2…T.

    It assumes uncorrelated errors; `ADF` and `PhillipsPerron` do not.

    Parameters
    ----------
    stat : {"tau", "rho"}
        The t-ratio of φ̂, or (T − 1)·φ̂, which has an exact distribution.
    trend : {"ct", "c", "n"}

    Examples
    --------
    >>> round(tl.DickeyFuller(trend="c").statistic(tl.datasets.nile()), 2)
    -5.66
    """

    stat: str = "tau"

    def __post_init__(self) -> None:
        super().__post_init__()
        store(self, stat=checks.choice("stat", self.stat, STATS))

    @property
    def name(self) -> str:
        return f"Dickey–Fuller {'τ' if self.stat == 'tau' else 'ρ'}"

    def label_settings(self) -> list[str]:
        return []

    def _statistic(self, y: Batch) -> Vector:
        fit = simple_fit(y, self.trend_terms)
        return fit.tau if self.stat == "tau" else (len(y) - 1) * fit.phi

    def _ratio(self, y: Batch) -> Ratio | None:
        if self.stat == "tau":
            return None
        change, level = change_and_level(y, self.trend_terms)
        return Ratio(top=(change, level), bottom=(level, level), scale=len(y) - 1)

    def asymptotic_equivalent(self) -> UnitRootTest:
        return self


@dataclass(frozen=True, kw_only=True)
class ADF(AugmentedTest):
    """The augmented Dickey–Fuller test (Said and Dickey, 1984): lags of Δy soak up serial correlation.

        Δy_t = Z_t′γ + φ·y_{t−1} + b₁Δy_{t−1} + … + b_k·Δy_{t−k} + e_t,    t = k+2…T

    Parameters
    ----------
    stat : {"tau", "rho"}
        The t-ratio of φ̂, or rows·φ̂/(1 − the sum of the lag coefficients).
    lags : int or {"aic", "bic", "maic", "t-stat", "t-stat-ml"}
        A rule compares 0…`max_lags` lags on their common sample; the test then refits on all it can use.
    max_lags : int, optional
        ⌈12(T/100)^¼⌉ by default.
    choose_on : {"regression", "detrended"}
        Whether a rule judges the test's own regression, as arch and statsmodels do, or the same without its
        trend terms on the OLS-detrended series, as Nielsen (2008) does and as the GLS tests do here.
    trend : {"ct", "c", "n"}

    Examples
    --------
    >>> result = tl.ADF(trend="c").run(tl.datasets.nile())
    >>> round(result.statistic, 2), result.lags
    (-4.05, 1)
    """

    stat: str = "tau"
    lags: int | str = "aic"
    choose_on: str = "regression"

    def __post_init__(self) -> None:
        super().__post_init__()
        store(self, stat=checks.choice("stat", self.stat, STATS))
        checks.choice("choose_on", self.choose_on, ("regression", "detrended"))

    @property
    def name(self) -> str:
        return "ADF" if self.stat == "tau" else "ADF ρ"

    def label_settings(self) -> list[str]:
        return self._lag_settings() or ["0 lags"]

    @property
    def _regression_terms(self) -> int:
        return self.trend_terms

    @property
    def _plain(self) -> DickeyFuller:
        return DickeyFuller(stat=self.stat, trend=self.trend)

    def _lags(self, y: Batch) -> int | Counts:
        if isinstance(self.lags, int) or self.choose_on == "detrended":
            return super()._lags(y)
        return choose_lags(ols_detrend(y, self.trend_terms), self.trend_terms, self.lags, self._max_lags(len(y)))

    def _statistic(self, y: Batch) -> Vector:
        if self.lags == 0:
            return self._plain._statistic(y)
        x = ols_detrend(y, self.trend_terms)  # changes nothing, but keeps the cross products accurate
        if isinstance(self.lags, int) or self.choose_on == "detrended":
            fit = augmented_fit(x, self.trend_terms, self._lags(y))
        else:
            fit = choose_and_fit(x, self.trend_terms, self.lags, self._max_lags(len(y)))
        return fit.tau if self.stat == "tau" else fit.rows * fit.normalised_phi

    def _ratio(self, y: Batch) -> Ratio | None:
        return self._plain._ratio(y) if self.lags == 0 else None

    def asymptotic_equivalent(self) -> UnitRootTest:
        return self._plain
