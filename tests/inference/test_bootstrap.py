import numpy as np
import pytest
import textbook
from catalogue import ALL, each_of, walk
from numpy.testing import assert_allclose

import trendlab as tl
from trendlab.inference.bootstrap import Sieve

MA = tl.ARProcess(u0="pinned", errors=tl.errors.MA(-0.6))


def test_the_sieve_is_an_autoregression_of_the_differences_with_centred_residuals():
    y = MA.sample(100, 6).y
    sieve = Sieve.fit(tl.VarianceRatio(), y)
    assert sieve.lags.max() > sieve.lags.min() > 0
    for i, p in enumerate(sieve.lags):
        change = np.diff(textbook.gls_residuals(y[:, i], 2, np.eye(100)))
        beta, _, e = textbook.ols(change[p:], np.column_stack([change[p - j : -j] for j in range(1, p + 1)]))
        assert_allclose(sieve.coefs[:p, i], beta)
        assert_allclose(sieve.residuals[p:, i], e - e.mean(), atol=1e-10)


@each_of([test for test in ALL if isinstance(test, tl.UnitRootTest)])
def test_any_unit_root_test_can_be_bootstrapped_and_repeats(test):
    first, again, other = (test.run(walk(), method="bootstrap", reps=199, seed=seed) for seed in (0, 0, 1))
    assert (first.method, first.reps) == ("bootstrap", 199)
    assert first.critical_values == again.critical_values != other.critical_values


@pytest.mark.parametrize("rho", [1, 0.85])
@pytest.mark.parametrize("test", [tl.VarianceRatio(), tl.DickeyFuller()], ids=repr)
def test_one_draw_per_replication_agrees_with_the_full_bootstrap(test, rho):
    # Pooling all replications alike would give the variance ratio a power of 7% here, not 30%.
    process = tl.ARProcess(rho, errors=tl.errors.MA(-0.5))
    quick = tl.rejection_rate(test, process, method="bootstrap")
    full = tl.rejection_rate(test, process, method="bootstrap", reps=2000, bootstrap_reps=99)
    assert quick.value == pytest.approx(full.value, abs=4 * np.hypot(quick.se, full.se))


def test_the_bootstrap_cures_most_of_the_size_distortion():
    test = tl.VarianceRatio(trend="c")
    assert tl.rejection_rate(test, MA, method="bootstrap").value < 0.12 < 0.25 < tl.rejection_rate(test, MA).value
