import csv
import math
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import textbook
from pytest import approx

import trendlab as tl

t = np.arange(1.0, 101)
X = np.sin(t**2)
Y = np.cos(t**2 / 3) + 0.6 * X + 0.4 * np.sin((t - 1) ** 2) + 0.5 * np.sin(t / 15)
TERMS = {"c": 1, "ct": 2}
both = pytest.mark.parametrize("kind", [tl.JanssonL, tl.JanssonQ])
trends = pytest.mark.parametrize(("trend", "x_trend"), [("c", "c"), ("c", "ct"), ("ct", "c"), ("ct", "ct")])


@pytest.mark.parametrize(
    ("trend", "x_trend", "expected"),
    [  # L, Q and ρ̂², computed independently from the paper's eqs. (5)–(10)
        ("c", "c", [1.064011, 3.924120, 0.234093]),
        ("c", "ct", [0.489377, 0.457078, 0.294081]),
        ("ct", "c", [0.178210, -2.305153, 0.305686]),
        ("ct", "ct", [0.240832, -2.057642, 0.313225]),
    ],
)
def test_the_statistics_with_an_estimated_covariance(trend, x_trend, expected):
    L, Q = (kind(trend=trend, x_trend=x_trend).run(Y, x=X) for kind in (tl.JanssonL, tl.JanssonQ))
    assert [L.statistic, Q.statistic, Q.details["rho2"]] == approx(expected, abs=1e-5)


@trends
@pytest.mark.parametrize("k", [0, 1, 3])
def test_the_reduced_system_equals_full_system_gls(trend, x_trend, k):
    rng = np.random.default_rng(k)
    z, root, gamma = rng.standard_normal((40, k + 1)), *rng.standard_normal((2, k + 1, k + 1))
    omega, terms = root @ root.T + np.eye(k + 1), (TERMS[trend], TERMS[x_trend])
    options, x = {"trend": trend, "x_trend": x_trend, "omega": omega}, z[:, 1:] if k else None
    L = tl.JanssonL(**options).statistic(z[:, 0], x)
    assert approx(textbook.jansson_l(z, omega, terms)) == L
    expected = textbook.jansson_p(z, omega, terms, 9) - 18 * np.linalg.solve(omega, gamma)[0, 0]
    assert tl.JanssonQ(lambda_bar=9, gamma=gamma, **options).statistic(z[:, 0], x) == approx(expected)
    down, up = (textbook.jansson_p(z, omega, terms, lam) for lam in (-0.01, 0.01))
    assert approx((up + down) / 2e-4 - (up - down) / 0.02 / 40, abs=1e-4) == L  # L = ½P″(0) − P′(0)/T


@both
@trends
def test_permitted_trends_and_a_common_scale_change_nothing(kind, trend, x_trend):
    test = kind(trend=trend, x_trend=x_trend)
    y, x = Y + 5 + t * (trend == "ct"), X - 1e4 + 2 * t * (x_trend == "ct")
    for scale in (1, 1e-15, 1e120):
        assert test.statistic(scale * y, scale * x) == approx(test.statistic(Y, X), rel=1e-8)


def test_gamma_pairs_current_x_with_past_y():
    e, eta = np.random.default_rng(0).standard_normal((2, 1001, 2000))
    y, x, gamma = e[1:], e[:-1] + eta[1:], np.array([[0, 0], [1, 0]])
    right, transposed = (tl.JanssonQ(trend="c", omega=[[1, 1], [1, 2]], gamma=g) for g in (gamma, gamma.T))
    critical = tl.critical_value(right)
    assert np.mean(right.statistic(y, x) > critical) == approx(0.05, abs=0.02)
    assert np.mean(transposed.statistic(y, x) > critical) < 0.005


def test_limiting_quantiles_match_an_independent_inversion():
    with (Path(__file__).parents[1] / "reference/jansson_critical.csv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            kind, rho = {"L": tl.JanssonL, "Q": tl.JanssonQ}[row["statistic"]], math.sqrt(float(row["rho2"]))
            test = kind(trend=row["trend"], x_trend=row["x_trend"], omega=[[1, rho], [rho, 1]])
            found = tl.critical_value(test, level=float(row["level"]))
            assert found == approx(float(row["exact"]), abs=0.0005 if kind is tl.JanssonL else 0.04)


@both
def test_exact_and_simulated_power_agree_with_a_known_covariance(kind):
    test, process = kind(omega=[[1, 0.7], [0.7, 1]]), tl.MAProcess(0.9, rho2=0.49, errors=tl.errors.MA(0.3))
    exact = tl.rejection_rate(test, process, T=60, method="exact")
    simulated = tl.rejection_rate(test, process, T=60, method="simulate", critical=exact.critical)
    assert exact.value == approx(simulated.value, abs=4 * simulated.se)


@both
def test_a_simulated_rejection_is_the_decision_that_run_makes(kind):
    test, process = kind(trend="c"), tl.MAProcess(0.93, rho2=0.6)
    y, x = process.sample(100, 120)
    by_hand = np.mean([test.run(y[:, i], x=x[:, i]).reject for i in range(120)])
    assert tl.rejection_rate(test, process, reps=120).value == by_hand


@both
def test_a_simulated_pvalue_is_near_the_asymptotic_one_with_several_covariates(kind):
    z = np.random.default_rng(5).standard_normal((400, 3)) @ np.array([[1, 0.5, 0.3], [0, 1, 0], [0, 0, 1]])
    simulated, limit = (kind().run(z[:, 0], x=z[:, 1:], method=m, reps=1000) for m in ("simulate", "asymptotic"))
    assert simulated.pvalue == approx(limit.pvalue, abs=4 * simulated.pvalue_se)


@both
def test_covariates_are_aligned_on_their_index(kind):
    y, x = pd.Series(Y, range(1900, 2000)), pd.Series(X, range(1900, 2000))
    result = kind().run(y.iloc[:-5], x=x.iloc[10:])
    assert (result.statistic, result.T) == (kind().statistic(Y[10:-5], X[10:-5]), 85)
    assert "aligned" in result.notes[0]


@both
@pytest.mark.parametrize(
    ("x", "words"),
    [
        (X[1:], "a row for each"),
        (np.ones(100), "constant"),
        (np.column_stack([X, 2 * X + 1]), "collinear with each other"),
        (3 * Y + t, "collinear with y"),
        (np.r_[X[:50], np.nan, X[51:]], "x is missing at position 50"),
        (np.r_[X[:50], np.inf, X[51:]], "infinite"),
    ],
)
def test_bad_covariates_are_refused(kind, x, words):
    with pytest.raises(tl.InputError, match=words):
        kind().run(Y, x=x)


def test_omega_must_be_a_covariance_of_the_right_size():
    with pytest.raises(tl.InputError, match="positive definite"):
        tl.JanssonQ(omega=[[1, 1], [1, 1]])
    with pytest.raises(tl.InputError, match="omega is 2 × 2"):
        tl.JanssonQ(omega=np.eye(2)).run(Y)


def test_cointegration_tests_the_error_with_the_differences_as_covariates():
    levels = X.cumsum()
    result = tl.cointegration(Y + 2 * levels, levels, 2)
    assert result.statistic == approx(tl.JanssonQ(trend="c").statistic(Y[1:], X[1:]))
    with pytest.raises(tl.InputError, match="one for each"):
        tl.cointegration(Y, levels, [1, 2])


@pytest.mark.parametrize("kind", [tl.JanssonL, tl.JanssonQ])
@pytest.mark.parametrize("theta", [1, 0.93, 0])
def test_the_parabola_in_theta_equals_the_statistic_of_the_series_themselves(kind, theta):
    test, process = kind(omega=[[1, 0.7], [0.7, 1]]), tl.MAProcess(theta, rho2=0.5, errors=tl.errors.AR(0.3))
    direct = test.statistic(*process.sample(T=400, reps=20))
    assert np.allclose(tl.distribution(test, process, T=400, reps=20).values, direct, rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("y", [Y, Y.cumsum().cumsum(), np.sin(t / 30) + 1e-4 * Y], ids=["noise", "capped", "smooth"])
def test_the_prewhitened_covariance_is_equations_9_and_10(y):
    z = np.column_stack([y, X * y.std() / 100 if y is not Y else X])
    omega, gamma, bandwidth = textbook.long_run_covariance(z - z.mean(axis=0))
    result = tl.JanssonQ(trend="c").run(z[:, 0], x=z[:, 1])
    expected = textbook.jansson_p(z, omega, (1, 1), 7) - 2 * 7 * np.linalg.solve(omega, gamma)[0, 0]
    assert [result.statistic, result.bandwidth] == approx([expected, bandwidth], rel=1e-6)


def test_an_exact_distribution_needs_no_more_memory_for_twenty_covariates_than_for_one():
    def critical_value_and_peak(k):
        omega = np.eye(k + 1)
        omega[0, 1:] = omega[1:, 0] = math.sqrt(0.5 / k)  # ρ² is 0.5 for every k
        tracemalloc.start()
        value = tl.critical_value(tl.JanssonQ(omega=omega), T=120, method="exact")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return value, peak

    (one, small), (twenty, large) = critical_value_and_peak(1), critical_value_and_peak(20)
    assert twenty == approx(one, abs=1e-6) and large < 1.5 * small


@pytest.mark.parametrize("k", [0, 21])
def test_a_batch_has_the_same_limit_on_covariates_as_one_series(k):
    with pytest.raises(tl.InputError, match="1 to 20"):
        tl.JanssonQ().statistic(np.column_stack([Y, -Y]), np.ones((100, 2, k)))
