import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from catalogue import walk
from pytest import approx

import trendlab as tl


def slow_fit(y, s, k, trend, first=None):
    t, i = np.arange(s + k if first is None else first, len(y)), np.arange(1, s + 1)
    waves = [i**0, np.cos(np.pi * i)] + [f(2 * np.pi * j * i / s) for j in range(1, s // 2) for f in (np.cos, np.sin)]
    columns = [y[t[:, None] - i] @ wave for wave in waves] + [y[t - j] - y[t - j - s] for j in range(1, k + 1)]
    columns += {"n": [], "c": [*np.eye(s)[t % s].T], "ct": [*np.eye(s)[t % s].T, t]}[trend]
    return sm.OLS(y[t] - y[t - s], np.column_stack(columns)).fit()


@pytest.mark.parametrize(("s", "k", "trend"), [(2, 0, "c"), (4, 0, "ct"), (4, 3, "n"), (6, 1, "c"), (12, 2, "ct")])
def test_the_statistics_are_statsmodels_t_and_f_tests_in_the_regression(s, k, trend):
    fit = slow_fit(walk(91), s, k, trend)
    rows = np.eye(len(fit.params))
    groups = [rows[j : j + 2] for j in range(2, s, 2)] + [rows[1:s], rows[:s]]
    expected = [*fit.tvalues[:2], *(fit.f_test(group).fvalue for group in groups)]
    assert tl.hegy(walk(91), s, trend, k, reps=100).to_frame()["statistic"].tolist() == approx(expected)


@pytest.mark.parametrize("rule", ["aic", "bic"])
def test_a_rule_minimises_its_criterion_on_the_common_rows(rule):
    y = tl.ARProcess(period=4, errors=tl.errors.AR([0.3, 0.4])).sample(120).y[:, 0]
    best = min(range(7), key=lambda k: getattr(slow_fit(y, 4, k, "ct", first=10), rule))
    assert tl.hegy(y, 4, lags=rule, max_lags=6, reps=100).lags == best > 0


def test_the_monthly_critical_values_are_those_of_beaulieu_and_miron():
    found = tl.hegy(walk(240), 12).to_frame()["critical_value"]
    # A 5% point from 10,000 replications has a standard error near 0.02 for t and 0.07 for F; theirs are as noisy.
    assert found.iloc[:2].tolist() == approx([-3.28, -2.75], abs=4 * 0.02 * math.sqrt(2))
    assert found.iloc[2:7].mean() == approx(6.23, abs=4 * 0.07)


@pytest.mark.slow
def test_each_row_holds_its_level_under_a_seasonal_walk_with_seasonal_means():
    y = tl.ARProcess(period=4, seasons=[5, 0, -2, 1], slope=0.3).sample(60, 400).y
    rejections = np.mean([tl.hegy(column, 4).to_frame()["reject"] for column in y.T], axis=0)
    assert rejections == approx(0.05, abs=4 * math.sqrt(0.05 * 0.95 / 400))


def test_the_period_comes_from_the_dates_and_the_units_do_not_matter():
    y = pd.Series(walk(), pd.date_range("1990", periods=80, freq="QS"), name="<b>")
    result = tl.hegy(1e-150 * y, reps=100)
    assert result.to_frame().index.tolist() == ["0", "π", "π/2", "all seasonal", "all"]
    assert result.to_frame()["statistic"].tolist() == approx(
        tl.hegy(walk(), 4, reps=100).to_frame()["statistic"].tolist()
    )
    assert "on &lt;b&gt;" in result._repr_html_()


@pytest.mark.parametrize(
    ("y", "options", "words"),
    [
        (walk(), {}, "needs seasons"),
        (tl.datasets.nile(), {}, "needs seasons"),
        (walk(), {"period": 7}, "even"),
        (walk(40), {"period": 12}, "too few seasons"),
        (tl.datasets.us_gnp_gdp()["gnp"], {"period": 12}, "which are quarterly"),
        (walk(), {"period": 4, "trend": tl.Trend(shift=0.5)}, "hegy cannot take a shift"),
        (np.resize([1.0, 2, 3, 5], 80), {"period": 4}, "nothing is left"),
        (np.arange(80.0) ** 2, {"period": 4}, "fits perfectly"),
    ],
)
def test_bad_input_is_refused(y, options, words):
    with pytest.raises(tl.InputError, match=words):
        tl.hegy(y, **options)
