"""Statistics equal those of arch, statsmodels and tsecon on every shipped series."""

import math
import warnings

import pytest
import tsecon
from arch import unitroot
from catalogue import shipped_series
from pytest import approx
from statsmodels.tsa import stattools

import trendlab as tl

SERIES = [series.to_numpy() for series in shipped_series()]
ARCH = {"t-stat-ml": "t-stat"}
SAME, CLOSE = {"rel": 1e-8, "abs": 1e-8}, 0.015


def same_as(test, peer, y):
    result = test.run(y, method="asymptotic")
    assert result.statistic == approx(peer.stat, **SAME)
    assert (result.lags if result.lags is not None else result.bandwidth) == peer.lags
    assert result.pvalue == approx(peer.pvalue, abs=CLOSE)


@pytest.mark.slow
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("lags", [0, 3, "aic", "bic", "maic", "t-stat-ml"])
def test_adf_equals_archs(trend, lags):
    for y in SERIES:
        peer = unitroot.ADF(y, trend=trend, **{"lags" if isinstance(lags, int) else "method": ARCH.get(lags, lags)})
        same_as(tl.ADF(trend=trend, lags=lags), peer, y)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("lags", [0, 3, "aic", "bic", "t-stat"])
def test_adf_equals_statsmodels(trend, lags):
    options = {"maxlag": lags, "autolag": None} if isinstance(lags, int) else {"autolag": lags}
    for y in SERIES:
        with warnings.catch_warnings(action="ignore"):
            statistic, pvalue, used, *_ = stattools.adfuller(y, regression=trend, **options)
        result = tl.ADF(trend=trend, lags=lags).run(y, method="asymptotic")
        assert (result.statistic, result.lags) == (approx(statistic, **SAME), used)
        assert result.pvalue == approx(pvalue, abs=CLOSE)


@pytest.mark.slow
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("lags", [0, 3, "aic", "bic", "maic", "t-stat-ml"])
def test_df_gls_equals_archs(trend, lags):
    for y in SERIES:
        peer = unitroot.DFGLS(y, trend=trend, **{"lags" if isinstance(lags, int) else "method": ARCH.get(lags, lags)})
        same_as(tl.DFGLS(trend=trend, lags=lags), peer, y)


@pytest.mark.slow
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("stat", ["tau", "rho"])
@pytest.mark.parametrize("bandwidth", [4, "auto"])
def test_phillips_perron_equals_archs(trend, stat, bandwidth):
    for y in SERIES:
        peer = unitroot.PhillipsPerron(y, trend=trend, test_type=stat, lags=None if bandwidth == "auto" else bandwidth)
        same_as(tl.PhillipsPerron(trend=trend, stat=stat, bandwidth=bandwidth), peer, y)


@pytest.mark.slow
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("bandwidth", [0, 4, "auto"])
def test_kpss_equals_archs_and_statsmodels(trend, bandwidth):
    test = tl.KPSS(trend=trend, bandwidth=bandwidth)
    for y in SERIES:
        same_as(test, unitroot.KPSS(y, trend=trend, lags=None if bandwidth == "auto" else bandwidth), y)
        with warnings.catch_warnings(action="ignore"):  # its p-value is clipped to its table
            assert test.statistic(y) == approx(stattools.kpss(y, regression=trend, nlags=bandwidth)[0], **SAME)


@pytest.mark.slow
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("stat", ["MZa", "MZt", "MSB", "MPT"])
def test_ng_perron_equals_tsecons_at_a_fixed_lag(trend, stat):
    test = tl.NgPerron(trend=trend, stat=stat, lags=2)
    for y in SERIES:
        peer = tsecon.ng_perron(y, trend=trend, lags=2)
        assert test.statistic(y) == approx(peer[stat.lower()], **SAME)
    # The peer carries Ng and Perron's (2001) Table 1, from 20,000 draws.
    level = tl.NgPerron(trend=trend, stat=stat).asymptotic_cdf(math.inf).below(peer["crit"][stat.lower()]["5%"])
    assert level == approx(0.05, abs=CLOSE)
