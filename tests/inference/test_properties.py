"""Invariances that hold for every test, on series and settings drawn by Hypothesis from a fixed seed."""

import numpy as np
import pytest
from catalogue import EXACT, each_of, every_test, is_a, walk
from hypothesis import given, settings
from hypothesis import strategies as st

import trendlab as tl

quick = settings(max_examples=12, derandomize=True, deadline=None, database=None)
seeds, lengths = st.integers(0, 2**32), st.integers(30, 120)


@every_test
@quick
@given(seeds, lengths, st.floats(-1e3, 1e3), st.floats(-10, 10), st.floats(-6, 6))
def test_level_trend_and_scale_change_nothing(test, seed, T, level, slope, log_scale):
    y = walk(T, seed)
    moved = y + level * (test.trend != "n")
    if test.trend == "ct" and is_a(test, tl.UnitRootTest, tl.StationarityTest):
        moved = moved + slope * np.arange(T)
    if not hasattr(test, "pretest") or slope == 0:
        assert test.statistic(10**log_scale * moved) == pytest.approx(test.statistic(y), rel=1e-7, abs=1e-8)


@pytest.mark.slow
@every_test
@settings(quick, max_examples=4)
@given(seeds, lengths, st.integers(2, 20))
def test_a_batch_equals_its_columns_one_by_one(test, seed, T, n):
    y = tl.ARProcess(rho=0.9, errors=tl.errors.MA(-0.4)).sample(T, n, seed=seed).y
    assert test.statistic(y) == pytest.approx([test.statistic(column) for column in y.T], rel=1e-9)


@each_of([test for test in EXACT if getattr(test, "order", 1) == 1])
@settings(quick, max_examples=6)
@given(st.integers(20, 70), st.floats(0.5, 20), st.sampled_from([0.01, 0.05, 0.1]), st.booleans())
def test_no_exact_power_exceeds_its_envelope(test, T, c, level, stationary):
    if is_a(test, tl.UnitRootTest):
        process = tl.ARProcess(1 - c / T, u0="stationary" if stationary else 0)
        initial = "stationary" if stationary else "fixed"
        bound = tl.unit_root_envelope(c, T=T, trend=test.trend, level=level, initial=initial)
    else:
        process, bound = (
            tl.MAProcess(1 - c / T),
            tl.stationarity_envelope(c, T=T, trend=test.trend, level=level),
        )
    assert tl.rejection_rate(test, process, T=T, level=level, method="exact").value <= bound + 1e-7


@every_test
@settings(quick, max_examples=3)
@given(seeds, st.sampled_from([0.05, 0.1]))
def test_the_pvalue_and_the_decision_agree(test, seed, level):
    result = test.run(tl.ARProcess(0.8).sample(50, seed=seed).y, level=level, reps=499)
    assert result.reject == (result.pvalue <= level)
