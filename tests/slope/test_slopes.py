"""Fixed values here were computed independently from the formulas of Perron and Yabu (2006)."""

import math
import tracemalloc

import numpy as np
import pytest
import textbook
from catalogue import ALL, each_of
from matplotlib.figure import Figure
from pytest import approx
from scipy import signal

import trendlab as tl
from trendlab.numerics.detrend import ols_detrend
from trendlab.numerics.roots import ols_root
from trendlab.slope.median import andrews_chen_root, exact_median, median_unbiased_root

t = np.arange(1, 101)
Y = 1 + 0.02 * t + signal.lfilter([1], [1, -0.6], (37 * t**2 % 101) / 101 - 0.5)
GNP = 100 * np.log(tl.datasets.us_gnp_gdp()["gnp"])
every_slope_test = each_of([test for test in ALL if isinstance(test, tl.SlopeTest)])
ONE_SIDED = {"alternative": "greater"}


def test_the_statistics_on_a_fixed_series():
    tests = [
        tl.PerronYabu(),
        tl.PerronYabu(estimator="weighted-symmetric"),
        tl.RoyFalkFuller(),
        tl.Vogelsang(**ONE_SIDED),
        tl.Vogelsang(stat="t-W"),
    ]
    results = [test.run(Y) for test in tests]
    assert [result.statistic for result in results] == approx([8.3799, 8.4155, 8.0052, 4.7054, 1.5994], abs=1e-3)
    roots = [result.details["root"] for result in (tl.PerronYabu(estimator="ols").run(Y), *results[:2])]
    assert [*roots, results[0].lags, results[3].details["J"]] == approx([0.5624, 0.6026, 0.6006, 0, 0.3231], abs=1e-3)


def test_the_median_function_at_100():
    found = [exact_median(root, 100) for root in (0, 0.5, 0.8, 0.9, 1)]
    assert found == approx([-0.0203, 0.4635, 0.7510, 0.8431, 0.9098], abs=2e-4)


@pytest.mark.parametrize("T", [17, 33, 72, 100, 140, 260, 500])
def test_the_interpolated_median_function_inverts_the_exact_one(T):
    roots = np.array([-0.7, 0.1, 0.6, 1 - 8 / T, 1 - 3 / T])
    assert median_unbiased_root(np.array([exact_median(root, T) for root in roots]), T) == approx(roots, abs=0.002)


def test_the_estimate_is_median_unbiased_with_and_without_lags():
    u = ols_detrend(tl.ARProcess(0.7, u0="stationary").sample(60, 10_000).y, 2)
    assert np.mean(median_unbiased_root(ols_root(u), 60) < 0.7) == approx(0.5, abs=4 * 0.5 / 100)
    u = ols_detrend(tl.ARProcess(0, errors=tl.errors.AR([1.1, -0.4])).sample(110, 400).y[50:], 2)
    generator = np.random.default_rng(0)
    below = [andrews_chen_root(column, 1, 0.99, 199, generator) < 0.7 for column in u.T]
    assert np.mean(below) == approx(0.5, abs=4 * 0.5 / 20)


def gls(y, a, w=1.0):
    W, Z = textbook.ar_matrix(len(y), a), np.vander(np.arange(1.0, len(y) + 1), 2, increasing=True)
    W[0, 0] = w
    beta, _, v = textbook.ols(W @ y, W @ Z)
    return beta[1], v, np.linalg.inv((W @ Z).T @ W @ Z)[1, 1]


@pytest.mark.parametrize("a", [-0.5, 0, 0.9, 1])
def test_gls_at_a_given_root_is_the_quasi_differenced_regression(a):
    slope, v, q = gls(Y, a)
    result = tl.GLSSlope(a, beta0=0.01).run(Y)
    assert (result.estimate, result.statistic) == approx((slope, (slope - 0.01) / math.sqrt(np.mean(v**2) * q)))


def test_prais_winsten_weights_the_first_observation():
    result = tl.PerronYabu(prais_winsten=True).run(Y)
    a = result.details["root"]
    assert result.estimate == approx(gls(Y, a, math.sqrt(1 - a**2))[0])


@pytest.mark.parametrize("y", [Y, GNP.to_numpy()], ids=["stationary", "unit root"])
def test_both_long_run_variances_follow_their_formulas(y):
    T, k = len(y), 2
    result = tl.PerronYabu(lags=k).run(y)
    a = result.details["root"]
    _, v, q = gls(y, a)
    assert (a == 1) == (y is not Y)
    if a == 1:
        phi, _, e = textbook.ols(v[k:], np.column_stack([v[k - j : -j] for j in (1, 2)]))
        h = e @ e / (T - k) / (1 - phi.sum()) ** 2
    else:
        X = np.column_stack([textbook.trends(T - k - 1, 2), *(np.diff(y)[k - j : -j] for j in (1, 2))])
        h = np.sum(textbook.ols(y[k + 1 :] - a * y[k:-1], X)[2] ** 2) / (T - k)
    assert result.se == approx(math.sqrt(h * q))

    r = v[1:] @ v[:-1] / (v[:-1] @ v[:-1])
    x = 6 * np.pi * np.arange(1, T) / (5 * 1.3221 * (4 * r**2 * T / (1 - r) ** 4) ** 0.2)
    h = (v @ v + 2 * (3 * (np.sin(x) / x - np.cos(x)) / x**2) @ [v[j:] @ v[:-j] for j in range(1, T)]) / T
    assert tl.PerronYabu(lags=k, variance="kernel").run(y).se == approx(math.sqrt(h * q))


@pytest.mark.parametrize("c", [0.5, 2, 5])
def test_theorem_2_gives_the_variance_near_a_unit_root(c):
    values = tl.distribution(tl.GLSSlope(1), tl.ARProcess(1 - c / 500), T=500).values
    assert values.var() == approx((1 - math.exp(-2 * c)) / (2 * c), rel=4 * math.sqrt(2 / 10_000))


@every_slope_test
def test_adding_a_line_moves_the_estimate_and_the_interval_inverts_the_test(test):
    y = tl.ARProcess(0.5, errors=tl.errors.AR(0.4)).sample(90).y[:, 0]
    result, moved = test.run(y), test.run(5 * (y + 3 + 0.2 * np.arange(90)))
    assert (moved.estimate, moved.se) == approx((5 * (result.estimate + 0.2), 5 * result.se), rel=1e-9)
    at_the_end = type(test)(**vars(test) | {"beta0": result.interval[0]})
    assert at_the_end.statistic(y) == approx(result.critical_values[0.05])


@every_slope_test
def test_a_simulated_slope_only_shifts_the_statistic(test):
    process = tl.ARProcess(0.5, slope=0.03)
    simulated = tl.distribution(test, process, T=60, reps=20).values
    unaffected = np.isclose(simulated, test.statistic(process.sample(60, 20).y))
    assert unaffected.all() or (test.lags == "bic" and unaffected.sum() >= 15)  # with lags the draws differ


@every_slope_test
def test_a_long_series_needs_no_square_matrix(test):
    y = tl.ARProcess(0.5, slope=1e-3, errors=tl.errors.AR(0.3)).sample(100_000).y
    tracemalloc.start()
    result = test.run(y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.estimate == approx(1e-3, rel=0.01) and peak < 200e6


def test_vogelsangs_t_ps_gives_a_bracket_and_refuses_other_levels():
    result = tl.Vogelsang().run(tl.datasets.nile())
    low, high = result.pvalue_bounds
    assert tl.Vogelsang().run(tl.datasets.nile(), level=high).reject
    assert not tl.Vogelsang().run(tl.datasets.nile(), level=low).reject
    with pytest.raises(tl.InputError, match=r"only at level 0.02, 0.05, 0.1, 0.2"):
        tl.Vogelsang().run(Y, level=0.01)


def test_vogelsangs_t_w_has_the_random_walk_quantiles():
    test = tl.Vogelsang(stat="t-W", **ONE_SIDED)
    found = [tl.critical_value(test, level=level) for level in (0.1, 0.05, 0.025, 0.01)]
    assert found == approx([1.74, 2.30, 2.82, 3.48], abs=0.012)  # those are for T = 500, rounded up


def test_no_test_that_holds_its_level_beats_gls_at_the_true_root():
    tests = [tl.GLSSlope(0.8), tl.Vogelsang(), tl.PerronYabu(lags=0)]
    curves = tl.power_curves(tests, tl.ARProcess(0.8), critical="size-adjusted")
    gaps = curves.to_frame().iloc[:, :3].sub(curves.envelope, axis=0)
    margin = 4 * max(se.max() for se in curves.se.values())
    assert gaps.max(axis=None) < margin and gaps.iloc[:, 0].min() > -margin and gaps.iloc[:, 1].min() < -0.2


def test_us_growth_slowed_after_1973():
    growth = tl.period_slopes(GNP, 1973)
    assert (growth.before.T, growth.after.T) == (104, 198)
    assert growth.before.estimate == approx((GNP["1972Q4"] - GNP["1947Q1"]) / 103)  # at a unit root
    assert growth.after.interval == tl.PerronYabu().run(GNP["1973":]).interval
    assert 0 < growth.after.interval[0] < growth.after.estimate < growth.before.estimate
    assert "1973Q1 to 2022Q2" in repr(growth) and len(growth.plot(Figure().add_subplot()).lines) == 3
    assert tl.period_slopes(GNP.to_numpy(), 104).to_frame()["low"].tolist() == growth.to_frame()["low"].tolist()
    for date, words in (("1948", "at least 10 on each side"), ("soon", "like the index")):
        with pytest.raises(tl.InputError, match=words):
            tl.period_slopes(GNP, date)


def test_the_world_has_warmed_since_1970_by_any_robust_test():
    recent = tl.datasets.global_temperature().loc[1970:]
    for test in (tl.PerronYabu(), tl.RoyFalkFuller(), tl.Vogelsang()):
        low, high = test.run(recent).interval
        assert 0 < low < np.polyfit(recent.index, recent, 1)[0] < high


@pytest.mark.parametrize(
    ("level", "critical", "b"), [(0.1, 1.331, 0.494), (0.05, 1.720, 0.716), (0.025, 2.152, 0.995), (0.01, 2.647, 1.501)]
)
def test_vogelsangs_t_ps_is_the_regression_in_partial_sums_with_the_constants_of_his_program(level, critical, b):
    line, polynomial = (textbook.ols(Y, np.polynomial.legendre.legvander(t / 50 - 1, degree))[2] for degree in (1, 9))
    J = line @ line / (polynomial @ polynomial) - 1
    beta, se, _ = textbook.ols(Y.cumsum(), np.column_stack([t, t * (t + 1) / 2]))
    result = tl.Vogelsang(**ONE_SIDED).run(Y, level=level)
    assert [result.statistic, result.critical_values[level]] == approx([beta[1] / se[1] / 10 / np.exp(b * J), critical])


def test_vogelsangs_j_is_the_same_for_a_series_too_long_to_keep_its_polynomials():
    y = tl.ARProcess().sample(25_000).y[:, 0]
    time = np.linspace(-1, 1, len(y))
    line, polynomial = (textbook.ols(y, np.polynomial.legendre.legvander(time, degree))[2] for degree in (1, 9))
    assert tl.Vogelsang().run(y).details["J"] == approx(line @ line / (polynomial @ polynomial) - 1)


@pytest.mark.parametrize("rho", [0.3, 0.75, 0.85, 0.95])
def test_roy_falk_and_fullers_t_is_the_gauss_newton_regression(rho):
    y = tl.ARProcess(rho).sample(100, 12).y
    assert tl.RoyFalkFuller().statistic(y) == approx([textbook.roy_falk_fuller(column) for column in y.T])
