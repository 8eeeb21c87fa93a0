"""Each speed trick against the slow, obvious version."""

import numpy as np
import pytest
import textbook
from numpy.testing import assert_allclose
from scipy import signal

from trendlab.numerics import detrend, filters, lags, longrun
from trendlab.numerics.arrays import dot
from trendlab.numerics.regression import simple_fit


def noise(T, n=3):
    return np.random.default_rng(T).standard_normal((T, n))


@pytest.mark.parametrize("T", [1, 7, 10, 11, 20, 41, 333, 1001])
@pytest.mark.parametrize("coefs", [[0.9], [-0.99], [0.0], [1.0], [1.2, -0.5], [0.02] * 30])
def test_the_strided_autoregression_equals_scipys_filter(T, coefs):
    expected = signal.lfilter([1], [1, *(-np.array(coefs))], noise(T), axis=0)
    assert_allclose(filters.ar_filter(noise(T), coefs), expected, atol=1e-11)
    assert_allclose(filters.ar_filter_each(noise(T), np.tile(coefs, (3, 1)).T), expected, atol=1e-11)


@pytest.mark.parametrize("T", [30, 900])
@pytest.mark.parametrize("d", [0.1, 1, 1.5, -0.3])
def test_the_fractional_sum_is_a_convolution_by_matrix_or_fft(T, d):
    x = noise(T)
    assert_allclose(filters.fractional_sum(x, d)[:, 1], textbook.fractional_sum(x[:, 1], d), atol=1e-9)


@pytest.mark.parametrize("terms", [1, 2, 5])
@pytest.mark.parametrize("root", [0, 0.85, 1])
def test_detrending_equals_a_whitened_regression(terms, root):
    y = noise(60).cumsum(axis=0)
    for initial in ("fixed", "stationary"):
        expected = textbook.gls_residuals(y, terms, textbook.ar_matrix(60, root, initial))
        assert_allclose(detrend.gls_detrend(y, terms, root, initial), expected, atol=1e-9)
    expected = textbook.gls_residuals(y, terms, textbook.ma_matrix(60, root))
    assert_allclose(detrend.ma_gls_detrend(y, terms, root), expected, atol=1e-9)


@pytest.mark.parametrize("L", [0, 4, 57])
def test_bartletts_variance_is_the_weighted_sum_of_autocovariances(L):
    e = noise(60)
    expected = [textbook.bartlett(column, L) for column in e.T]
    assert_allclose(longrun.bartlett_variance(e, L), expected)
    assert_allclose(longrun.bartlett_variance(e, np.full(3, L)), expected)


@pytest.mark.parametrize("terms", [0, 1, 2, 4])
def test_each_series_is_refitted_on_all_the_rows_its_own_lags_allow(terms):
    x, chosen = noise(50, 4).cumsum(axis=0), np.array([0, 5, 2, 1])
    fit = lags.augmented_fit(x, terms, chosen)
    for i, k in enumerate(chosen):
        beta, se, e = textbook.adf(x[:, i], terms, k)
        assert_allclose([fit.phi[i], fit.tau[i], fit.ssr[i]], [beta[0], beta[0] / se[0], e @ e])
        assert_allclose(fit.b[:, i], [*beta[1 : k + 1], *[0] * (5 - k)], atol=1e-12)


@pytest.mark.parametrize("rule", ["aic", "bic", "maic"])
def test_a_rule_minimises_its_criterion_on_the_common_sample(rule):
    x, K = filters.ma_filter(noise(90, 25), [-0.6]).cumsum(axis=0), 6

    def criterion(series, k):
        beta, _, e = textbook.adf(series, 0, k, start=K + 1)
        tau = beta[0] ** 2 * np.sum(series[K:-1] ** 2) / np.mean(e**2)
        return np.log(np.mean(e**2)) + {"aic": 2 * k, "bic": k * np.log(len(e)), "maic": 2 * (k + tau)}[rule] / len(e)

    expected = [min(range(K + 1), key=lambda k, series=series: criterion(series, k)) for series in x.T]
    assert len(set(expected)) > 2
    assert lags.choose_lags(x, 0, rule, K).tolist() == expected


def test_cross_products_keep_their_digits_under_a_steep_trend():
    x = noise(100).cumsum(axis=0)
    assert_allclose(simple_fit(x + 1e5 * np.arange(100)[:, None], 2).tau, simple_fit(x, 2).tau, rtol=1e-7)


@pytest.mark.parametrize(("T", "n"), [(30, 1), (30, 6), (30, 9), (30, 400), (1003, 10), (1003, 63)])
def test_sums_down_a_batch_of_any_shape_equal_numpys(T, n):
    x = noise(T, n)
    assert_allclose(filters.partial_sums(x), x.cumsum(axis=0), atol=1e-11)
    assert_allclose(dot(x, x[::-1].copy()), (x * x[::-1]).sum(axis=0), atol=1e-10)
    assert_allclose(detrend.ols_detrend(x, 2), textbook.gls_residuals(x, 2, np.eye(T)), atol=1e-11)


@pytest.mark.parametrize("T", [12, 1000])
def test_the_recurrence_gives_the_polynomials_of_a_qr_decomposition(T):
    q, r = np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, T), 9))
    assert_allclose(detrend.trend_basis(T, 10), q * np.sign(np.diag(r)), atol=1e-11)
