import math

import numpy as np
import pytest
import textbook
from pytest import approx
from scipy import stats

import trendlab as tl


@pytest.mark.parametrize("k", [0, 2])
def test_the_interval_is_the_union_of_prais_winsten_intervals(k):
    y = tl.ARProcess(0.7, slope=0.1).sample(80).y[:, 0]
    result, Z, ends, t_ratios = tl.CanjelsWatson(lags=k).run(y), np.vander(np.arange(1.0, 81), 2, True), [], []
    for root in np.linspace(result.details["lowest_root"], result.details["highest_root"], 9):
        W = textbook.ar_matrix(80, root, "stationary")
        beta, _, v = textbook.ols(W @ y, W @ Z)
        h = v @ v / 78
        if k:
            phi, _, e = textbook.ols(v[k:], np.column_stack([v[k - j : -j] for j in range(1, k + 1)]))
            h = e @ e / (78 - 2 * k) / (1 - phi.sum()) ** 2
        se = math.sqrt(h * np.linalg.inv(Z.T @ W.T @ W @ Z)[1, 1])
        ends += [beta[1] + sign * stats.t.ppf(0.975, 78) * se for sign in (-1, 1)]
        t_ratios.append(beta[1] / se)
    assert [*result.interval, result.statistic] == approx([min(ends), max(ends), min(t_ratios, key=abs)])


@pytest.mark.slow
@pytest.mark.parametrize(("T", "rho"), [(60, 0.6), (60, 0.9), (1200, 0.98), (1200, 0.5)])
def test_the_set_of_roots_holds_the_true_one_95_times_in_100(T, rho):
    details = tl.CanjelsWatson(lags=0)._fits(tl.ARProcess(rho, u0="stationary").sample(T, 2000).y).details
    held = np.mean((details["lowest_root"] <= rho) & (rho <= details["highest_root"]))
    assert held == approx(0.95, abs=4 * math.sqrt(0.05 * 0.95 * (1 / 2000 + 1 / 5000)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("k", "process", "coverage"),
    [(0, tl.ARProcess(), 0.93), (1, tl.ARProcess(errors=tl.errors.AR(0.5)), 0.92), (0, tl.ARProcess(0.9), 0.99)],
)
def test_coverage_equals_that_of_an_independent_simulation_of_2000_series(k, process, coverage):
    found = 1 - tl.rejection_rate(tl.CanjelsWatson(lags=k), process).value
    assert found == approx(coverage, abs=0.005 + 4 * math.sqrt(coverage * (1 - coverage) * (1 / 2000 + 1 / 10_000)))


def test_the_penn_world_table_has_131_countries_with_20_years_in_a_row():
    table = tl.datasets.penn_world_table()
    assert (
        table.shape == (43, 131) and table.count().min() >= 20 and table.loc[1950, "United States of America"] == 8772
    )
