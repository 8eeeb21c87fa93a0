"""Each reported Monte Carlo error against the spread that other seeds really give."""

import math
import subprocess
import sys

import numpy as np
import pytest
from catalogue import walk
from pytest import approx

import trendlab as tl
from trendlab.replication.cells import Effort, Quantile, recompute


def assert_is_the_spread(values, errors):
    """A standard deviation from n values has the relative error 1/√(2n)."""
    reported = math.sqrt(np.mean(np.square(errors)))
    assert np.std(values, ddof=1) / reported == approx(1, abs=4 / math.sqrt(2 * len(values)))


def test_a_pvalues_error():
    results = [tl.DickeyFuller().run(walk(20), reps=250, seed=seed) for seed in range(300)]
    assert_is_the_spread([result.pvalue for result in results], [result.pvalue_se for result in results])


def test_a_simulated_pvalue_counts_the_series_itself():
    class Last(tl.UnitRootTest):
        def _statistic(self, y):
            return y[-1]

    assert [Last().run(np.r_[walk(19), end], reps=99).pvalue for end in (-1e3, 1e3)] == [0.01, 1]


def test_a_quantiles_error():
    found = [tl.distribution(tl.DickeyFuller(), T=20, reps=1000, seed=seed) for seed in range(300)]
    assert_is_the_spread([each.quantile(0.1) for each in found], [each.quantile_se(0.1) for each in found])


def test_a_replicated_critical_values_error():
    found = [recompute([Quantile(tl.DickeyFuller(), 20, 0.1)], 1000, Effort(seed=seed))[0] for seed in range(300)]
    assert_is_the_spread([each.value for each in found], [each.se for each in found])


@pytest.mark.slow
def test_a_distances_error():
    found = [tl.distance_for_power(tl.DickeyFuller(trend="c"), T=40, reps=1000, seed=seed) for seed in range(100)]
    assert_is_the_spread(found, [each.se for each in found])


def test_an_efficiencys_error_is_that_of_a_ratio():
    simulated, exact = tl.DickeyFuller(trend="c"), tl.Breitung(trend="c")
    ratio, distance = tl.pitman_efficiency(simulated, exact, T=40), tl.distance_for_power(simulated, T=40)
    assert ratio.se / ratio == approx(distance.se / distance)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
def test_replications_that_cannot_fit_in_memory_are_refused_at_once():
    code = """
import resource, trendlab as tl
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
tl.power_curves(tl.DickeyFuller(), reps=10**8)"""
    error = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60).stderr
    assert "InputError: These replications need 8.0 GB" in error
