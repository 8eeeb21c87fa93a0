import numpy as np
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox

import trendlab as tl
from trendlab.inference.serial_correlation import ljung_box
from trendlab.inference.series import one_series
from trendlab.numerics.detrend import ols_detrend


@pytest.mark.parametrize(("T", "lags"), [(15, 3), (40, 4), (300, 4)])
def test_ljung_box_equals_statsmodels(T, lags):
    y = tl.ARProcess(0.2).sample(T).y[:, 0]
    pvalue, first = ljung_box(ols_detrend, one_series(y), 1)
    assert pvalue == pytest.approx(acorr_ljungbox(y, [lags])["lb_pvalue"].item())
    assert first == pytest.approx(np.correlate(y - y.mean(), y - y.mean(), "full")[T] / y.var() / T)
