"""Fixed values were computed independently, from the formulas of Andrews (1993) and Hansen (1999)."""

import math
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import trendlab as tl
from trendlab.analysis.root_intervals import Autoregression, bootstrap_crossings, half_life_at
from trendlab.numerics.terms import Terms

NP = tl.datasets.nelson_plosser()


@pytest.mark.parametrize(
    ("y", "trend", "expected"),
    [(tl.datasets.nile(), "c", [0.5043, 0.3778, 0.5253, 0.6747]), (NP["velocity"], "ct", [0.9624, 0.9614, 1, 1])],
)
def test_exact_intervals(y, trend, expected):
    found = tl.persistence(y, trend, lags=0, level=0.1)
    assert [found.least_squares_root, found.interval[0], found.root, found.interval[1]] == approx(expected, abs=1e-4)
    assert (found.method, found.half_life_interval[0]) == (
        "exact",
        approx(math.log(0.5) / math.log(expected[1]), rel=3e-3),
    )


@pytest.mark.parametrize(("T", "median"), [(125, 0.965), (200, 0.978)])
def test_the_median_at_a_unit_root_is_in_andrews_table_3(T, median):
    cdf = tl.DickeyFuller(stat="rho", trend="c").exact_cdf(tl.ARProcess(u0="stationary"), T)
    assert 1 + cdf.quantile(0.5) / (T - 1) == approx(median, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "k", "expected"), [("velocity", 0, [0.958, 1.017, 1.034]), ("gnpperca", 1, [0.763, 0.858, 0.99])]
)
def test_the_grid_bootstrap(name, k, expected):
    fit = Autoregression.fit(NP[name].dropna().to_numpy()[:, None], Terms(2), k)
    found = [each.root for each in bootstrap_crossings(fit, [0.95, 0.5, 0.05], 19_999, 0)]
    assert found[:2] == approx(expected[:2], abs=0.003) and found[2] == approx(expected[2], abs=0.015)


@pytest.mark.slow
def test_a_limits_standard_error_is_its_spread_over_seeds():
    found = [tl.persistence(NP["gnpperca"], lags=1, level=0.1, reps=500, seed=seed) for seed in range(60)]
    spread, reported = np.std([each.interval[0] for each in found]), np.mean([each.interval_se[0] for each in found])
    assert spread / reported == approx(1, abs=4 / math.sqrt(2 * 60))


@pytest.mark.parametrize(("b", "periods"), [([], 6.58), ([0.5], 7.46), ([-0.5], 4.20)])
def test_with_lags_the_half_life_comes_from_the_impulse_response(b, periods):
    fit = Autoregression.fit(NP["cpi"].to_numpy()[:, None], Terms(2), len(b))
    assert half_life_at(replace(fit, root=0.9, b=np.array(b)), 0.9) == approx(periods, abs=0.005)


def second_order(root, b):
    if root == 1 or not b:
        return tl.ARProcess(root, u0="stationary", errors=tl.errors.AR(b) if b else None)
    return tl.ARProcess(0, errors=tl.errors.AR([root + b, -b]))


@pytest.mark.slow
@pytest.mark.parametrize(("T", "b", "n"), [(60, 0, 400), (60, 0.5, 400), (3000, 0.5, 60)])
@pytest.mark.parametrize("root", [0.8, 0.95, 1])
def test_the_interval_covers(T, b, n, root):
    y = second_order(root, b).sample(T, n).y
    intervals = np.array([tl.persistence(column, lags=int(b > 0), level=0.1, reps=250).interval for column in y.T])
    assert np.mean((intervals[:, 0] <= root) & (root <= intervals[:, 1])) == approx(0.9, abs=4 * math.sqrt(0.09 / n))


@pytest.mark.parametrize("lags", [0, 1])
def test_an_empty_and_an_unbounded_interval_are_said_in_words(lags):
    explosive = tl.persistence(tl.ARProcess(1.08).sample(100).y, lags=lags, reps=250)
    assert math.isnan(explosive.interval[0]) and explosive.root == 1
    assert "is empty" in repr(explosive) and "nan" not in repr(explosive)
    wandering = tl.persistence(NP["velocity"], lags=lags, reps=250)
    assert wandering.half_life_interval[1] == math.inf and "may be infinite" in repr(wandering)
    for found in (explosive, wandering):
        assert found.plot(Figure().add_subplot()).lines[0].get_ydata()[0] == 1


@pytest.mark.parametrize("lags", [0, 2])
def test_seasons_a_known_break_and_the_units_change_nothing(lags):
    terms = tl.Trend("ct", period=4, shift=0.5)
    plain, moved = (
        tl.ARProcess(0.6, **each).sample(80).y for each in ({}, {"seasons": [9, 0, 1, 4], "shift": {0.5: 30}})
    )
    first, second = (tl.persistence(y, terms, lags, reps=250) for y in (plain, 1e40 * moved))
    assert [second.root, *second.interval] == approx([first.root, *first.interval], abs=1e-4)


@pytest.mark.parametrize(
    ("y", "options", "words"),
    [
        (NP["cpi"], {"trend": "n"}, "needs a constant"),
        (np.arange(50.0), {}, "nothing is left"),
        ([1, 2], {}, "at least T"),
    ],
)
def test_bad_input_is_refused(y, options, words):
    with pytest.raises(tl.InputError, match=words):
        tl.persistence(y, **options)


def test_a_lag_rule_cannot_overfit_a_short_series():
    """With Schwert's nine lags on offer, BIC takes them all, and this smooth series gets a root of −1."""
    gas = np.log(tl.read_series(tl.datasets.uk_gas_file()))
    found = tl.persistence(gas.groupby(gas.index.year).mean())
    assert found.lags <= 3 and found.interval[0] > 0 and found.interval[1] == 1
