import numpy as np
import pytest
import textbook
from pytest import approx

import trendlab as tl

T = 60
Y = tl.MAProcess(0.8).sample(T).y[:, 0]


@pytest.mark.parametrize("theta_star", [1, 0.73, 0])
@pytest.mark.parametrize("bandwidth", [0, 3])
def test_kpss_is_hwangs_equation_15(theta_star, bandwidth):
    e = textbook.gls_residuals(Y, 2, textbook.ma_matrix(T, theta_star))
    expected = np.sum(e.cumsum() ** 2) / T**2 / textbook.bartlett(e, bandwidth)
    assert tl.KPSS(theta_star=theta_star, bandwidth=bandwidth).statistic(Y) == approx(expected)


def test_kings_statistic_is_hwangs_equation_19():
    W = textbook.ma_matrix(T, 0.73)
    expected = np.sum((W @ textbook.gls_residuals(Y, 2, W)) ** 2) / np.sum(textbook.gls_residuals(Y, 2, np.eye(T)) ** 2)
    assert tl.KingPOI().statistic(Y) == approx(expected)


def test_gls_kpss_is_inconsistent_and_says_so():
    test = tl.KPSS(bandwidth=0, theta_star=0.73)
    assert tl.rejection_rate(test, tl.MAProcess(0.5), T=400).value < 0.8
    assert tl.rejection_rate(tl.KPSS(bandwidth=0), tl.MAProcess(0.5), T=400).value > 0.999
    assert "inconsistent" in test.run(Y).notes[-1]


def test_kings_result_points_to_the_robust_version():
    assert "JanssonQ" in tl.KingPOI().run(Y).notes[-1]


@pytest.mark.parametrize(("level", "value"), [(0.1, 0.34730), (0.05, 0.46136), (0.01, 0.74346)])
def test_the_limit_is_the_cramer_von_mises_distribution(level, value):
    # Anderson and Darling (1952), Table 1.
    assert tl.critical_value(tl.KPSS(trend="c"), T=np.inf, level=level) == approx(value, abs=2e-4)


def test_kings_asymptotic_spread_is_that_of_his_exact_distribution_in_a_long_sample():
    def spread(method):
        low, high = (
            tl.critical_value(tl.KingPOI(theta_star=0.3, trend="n"), T=500, level=q, method=method) for q in (0.1, 0.5)
        )
        return high - low

    assert spread("asymptotic") == pytest.approx(spread("exact"), rel=500**-0.5)  # the order of the first omitted term
