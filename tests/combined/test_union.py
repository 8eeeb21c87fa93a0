import math

import numpy as np
import pytest
from catalogue import walk
from pytest import approx
from scipy import stats

import trendlab as tl
from trendlab.inference.bootstrap import Sieve
from trendlab.processes.draws import Stream
from trendlab.sampling.simulation import simulate

MEMBERS = [tl.ADF(lags="maic"), tl.DFGLS()]


@pytest.mark.parametrize(("u0", "power"), [(0, 0.41), (4, 0.34), (10, 0.53)])
def test_its_power_equals_that_of_an_independent_simulation_of_the_rank_form(u0, power):
    found = tl.rejection_rate(tl.Union(MEMBERS), tl.ARProcess(0.85, u0=u0))
    assert found.value == approx(power, abs=0.005 + 4 * found.se * math.sqrt(1.5))  # theirs had twice the replications


def test_the_statistic_is_the_smallest_pvalue():
    smallest = min(test.run(walk()).pvalue for test in MEMBERS)
    assert tl.Union(MEMBERS).statistic(walk()) == approx(smallest, abs=0.005)


def test_a_bootstrap_ranks_every_member_on_the_same_series():
    tests, y = [tl.ADF(), tl.VarianceRatio()], tl.ARProcess(0.8).sample(80).y
    union = tl.Union(tests)
    drawn = simulate(
        [t.simulation_job(Sieve.fit(union, y, "wild").process(0)) for t in tests], 80, 999, 0, Stream.CRITICAL
    )
    signed = [sign * np.append(t.statistic(y), each) for sign, t, each in zip((1, -1), tests, drawn, strict=True)]
    U = stats.rankdata(signed, "max", axis=1).min(axis=0)
    assert union.run(y, method="wild").pvalue == approx(np.mean(U[0] >= U))


@pytest.mark.parametrize(
    "tests",
    [
        [tl.DFGLS(lags=0), tl.DFGLS(lags=0, trend="c"), tl.DickeyFuller(), tl.DickeyFuller(trend="c")],
        [tl.KPSS(), tl.KingPOI()],
        [tl.RoyFalkFuller(), tl.Vogelsang()],
    ],
)
def test_a_union_of_any_family_holds_its_level(tests):
    size = tl.rejection_rate(tl.Union(tests), T=50)
    assert size.value == approx(0.05, abs=4 * size.se)


def test_the_wild_union_stays_under_its_level_after_a_fall_in_variance_and_one_draw_agrees_with_many():
    union, falling = tl.Union([tl.DickeyFuller(), tl.VarianceRatio()]), tl.ARProcess(sd={0.2: 1 / 3})
    one = tl.rejection_rate(union, falling, method="wild")
    many = tl.rejection_rate(union, falling, method="wild", bootstrap_reps=199, reps=1000)
    assert one.value < 0.05 + 4 * one.se < tl.rejection_rate(union, falling).value
    assert one.value == approx(many.value, abs=4 * math.hypot(one.se, many.se))


def test_a_union_has_curves_under_its_members_envelope_and_takes_their_dates():
    assert tl.power_curves(tl.Union(MEMBERS), c=[13.5], reps=500).envelope == approx(tl.unit_root_envelope(13.5))
    union = tl.Union(MEMBERS, trend=tl.Trend("c", shift=1898))
    assert union.run(tl.datasets.nile(), method="wild").details["members"].keys() == {"ADF", "DF-GLS"}


@pytest.mark.parametrize("tests", [[tl.ADF(), tl.KPSS()], [tl.PerronYabu(), tl.PerronYabu(beta0=1)], []])
def test_tests_of_different_nulls_are_refused(tests):
    with pytest.raises(tl.InputError, match="tests"):
        tl.Union(tests)
