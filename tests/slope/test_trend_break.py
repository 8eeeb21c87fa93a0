import math

import numpy as np
import pytest
import textbook
from pytest import approx
from scipy import stats

import trendlab as tl
from trendlab.slope import trend_break


def test_exp_w_on_real_gnp():
    # Computed independently, from a port of the authors' program.
    assert tl.TrendBreak().statistic(tl.datasets.nelson_plosser()["realgnp"].loc[:1970]) == approx(-0.1512, abs=5e-5)


def test_every_branch_equals_the_slow_version():
    branches = set()
    for rho, errors in [(1, None), (0.2, None), (1, tl.errors.AR(0.7)), (0, tl.errors.AR([0.8, -0.6]))]:
        y = tl.ARProcess(rho, errors=errors, bend={0.4: 0.1}).sample(70).y
        dates, found = tl.TrendBreak()._search(y)
        wald, order, root = np.array([textbook.wald_for_a_bend(y[:, 0], b) for b in dates]).T
        branches |= set(zip(order > 1, root == 1, strict=True))
        assert found[:, 0] == approx(wald, rel=1e-6)
        assert tl.TrendBreak().statistic(y) == approx(np.log(np.exp(wald / 2).sum() / 70))
    assert len(branches) == 4


def test_trying_every_few_dates_of_a_long_series_changes_little(monkeypatch):
    y = tl.ARProcess().sample(3000, 4).y
    thinned = tl.TrendBreak().statistic(y)
    monkeypatch.setattr(trend_break, "_MOST_DATES", 3000)
    assert thinned == approx(tl.TrendBreak().statistic(y), abs=0.01)


@pytest.mark.parametrize(("level", "published"), [(0.1, 1.13), (0.05, 1.67), (0.01, 3.06)])
def test_the_limit_has_the_published_critical_values(level, published):
    chance = 1 - tl.TrendBreak().asymptotic_cdf(math.inf).below(published)
    assert chance == approx(level, abs=4 * math.sqrt(level * (1 - level) / 10_000))


def test_a_bend_is_found_and_dated_and_no_test_beats_the_one_that_knows_root_and_date():
    result = tl.TrendBreak().run(tl.ARProcess(0.3, bend={60: 0.5}).sample(100).y, reps=500)
    assert result.reject and abs(result.details["date"] - 60) <= 2
    curves = tl.power_curves(tl.TrendBreak(), T=50, c=[0, 1, 2], reps=1000).to_frame()
    assert (curves.iloc[1:, 0] < curves["envelope"].iloc[1:]).all() and curves.iloc[2, 0] > 0.9
    assert curves["envelope"][1] == approx(stats.norm.cdf(math.sqrt(24 * 25 / 49) - 1.96), abs=1e-4)  # two means of Δy
