"""Testing one series: from the statistic to its null distribution to a result."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from trendlab import checks
from trendlab.inference.bootstrap import BOOTSTRAP_REPS, Sieve, require_bootstrap
from trendlab.inference.rescaling import conditioned
from trendlab.inference.result import Result
from trendlab.inference.series import Series
from trendlab.numerics.threads import one_thread
from trendlab.sampling.cdfs import Law, SampledLaw
from trendlab.sampling.methods import REPS, check_method, law_under, null_method

if TYPE_CHECKING:
    from trendlab.inference.base import Test

USUAL_LEVELS = (0.01, 0.05, 0.1)


def _null_law(test: Test, series: Series, method: str, reps: int | None, seed: int) -> tuple[Law, dict[str, Any]]:
    T = len(series.y)
    if method == "asymptotic":
        return test._fitted_asymptotic_law(series), {}
    if method == "bootstrap":
        require_bootstrap(test)
        sieve = Sieve.fit(test, conditioned(series.y[:, None], test._terms)[0])
        law = law_under(test, sieve.process(0), T, "simulate", reps or BOOTSTRAP_REPS, seed)
        return law, {"sieve_lags": int(sieve.lags[0])}
    return law_under(*test._fitted_null(series), T, method, reps or REPS, seed), {}


@one_thread()
def run_test(test: Test, series: Series, level: float, method: str, reps: int | None, seed: int) -> Result:
    level, method, seed = checks.level(level), check_method(method), checks.whole("seed", seed)
    reps = None if reps is None else checks.reps(reps)
    test = test._at_level(level)
    statistic = float(test._checked_statistic(*series.batch)[0])
    method = null_method(test, len(series.y), method)
    with np.errstate(all="ignore"):
        law, details = _null_law(test, series, method, reps, seed)
        details = test._details(*series.batch) | details
    levels = sorted({level, *filter(law.supports, USUAL_LEVELS)})
    critical_values = {each: law.critical(each, test.tail) for each in levels}
    pvalue = law.pvalue(statistic, test.tail)
    result = Result(
        test=test,
        statistic=statistic,
        pvalue=float(pvalue.value),
        pvalue_se=pvalue.se,
        pvalue_bounds=pvalue.bounds,
        critical_values=critical_values,
        level=level,
        reject=bool(test.tail._evidence(statistic) > test.tail._evidence(critical_values[level])),
        method=method,
        T=len(series.y),
        reps=len(law.values) if isinstance(law, SampledLaw) else None,
        seed=seed,
        series_name=series.name,
        details=details,
        notes=[*series.notes, *test._notes(series, method)],
        _density=law.density,
    )
    return test._complete(result, series)
