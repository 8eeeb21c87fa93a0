"""Imhof's inversion against distributions that scipy knows in closed form."""

import numpy as np
import pytest
from scipy import stats

from trendlab.numerics.imhof import WeightedChiSquares, below_zero


@pytest.mark.parametrize(("top", "bottom"), [(1, 7), (3, 20), (1, 500), (2, 1900), (300, 300)])
@pytest.mark.parametrize("q", [1e-6, 0.01, 0.5, 0.99, 1 - 1e-6])
def test_a_ratio_of_chi_squares_is_f(top, bottom, q):
    # With a few large weights and many small ones, as in KPSS at large T, a fixed step in ln u aliases.
    x = stats.f.ppf(q, top, bottom)
    assert below_zero(np.repeat([1 / top, -x / bottom], [top, bottom])) == pytest.approx(q, abs=2e-10)


@pytest.mark.parametrize("shift", [0.5, 3, 30])
@pytest.mark.parametrize("q", [0.001, 0.4, 0.999])
def test_a_shifted_numerator_is_noncentral_f(shift, q):
    x, linear = stats.ncf.ppf(q, 2, 40, shift**2), np.zeros(42)
    linear[0] = shift / 2
    found = below_zero(np.repeat([1 / 2, -x / 40], [2, 40]), linear, shift**2 / 2)
    assert found == pytest.approx(q, abs=1e-8)


def test_a_form_far_from_zero_is_bounded_and_not_integrated():
    assert below_zero(np.ones(10_000)) == 0
    assert below_zero(-np.ones(10_000)) == 1


@pytest.mark.parametrize("q", [0.01, 0.5, 0.95, 0.999])
def test_equal_weights_give_a_chi_square(q):
    assert WeightedChiSquares.of(np.full(8, 0.5), shift=3).quantile(q) == pytest.approx(
        3 + stats.chi2.ppf(q, 8) / 2, abs=1e-4
    )
