import math

import numpy as np
import pytest
from pytest import approx
from scipy import signal

import trendlab as tl

t = np.arange(1, 101)
Y = 1 + 0.02 * t + signal.lfilter([1], [1, -0.6], (37 * t**2 % 101) / 101 - 0.5)
ONE_SIDED = {"alternative": "greater"}


@pytest.mark.parametrize(("alternative", "size"), [("greater", 0.063), ("two-sided", 0.072)])
def test_the_sequential_procedures_overall_size(alternative, size):
    rate = tl.rejection_rate(tl.SequentialUnitRoot(pretest=tl.PerronYabu(lags=0, alternative=alternative)), reps=20_000)
    assert rate.value == approx(size, abs=4 * math.sqrt(2) * rate.se)


def test_the_sequential_procedure_takes_the_branch_that_its_pretest_chose():
    both = [tl.Vogelsang(stat=stat, **ONE_SIDED) for stat in ("t-PS", "t-W")]
    test = tl.SequentialUnitRoot(pretest=both)
    for y, trend in ((Y, "ct"), (Y - 0.02 * t, "c")):
        assert test.run(y).statistic == test.statistic(y) == tl.DickeyFuller(trend=trend).statistic(y)
    flat = tl.ARProcess(0.85)
    assert tl.rejection_rate(test, flat).value > tl.rejection_rate(tl.DickeyFuller(), flat).value + 0.15
