"""Batched statistics against looping over each peer, and a null distribution against drawing its normals.

statsmodels and arch are timed on the first 100 series and scaled up, as is tsecon's Zivot–Andrews on 1,000.
Usage: python benchmarks/peers.py
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import tsecon
from arch import unitroot
from statsmodels.tsa import stattools
from timing import one_core, seconds, verdict

import trendlab as tl

SIZES = {100: 10_000, 500: 2_000, 5_000: 200}
"""T, and the number of series: the same million numbers each time."""

WORK: dict[str, tuple[tl.Test, dict[int, float], list[Callable[[Any], object]]]] = {
    "Dickey–Fuller": (
        tl.DickeyFuller(),
        {100: 5},
        [
            partial(tsecon.adf, regression="ct", autolag=None, maxlag=0),
            partial(stattools.adfuller, regression="ct", autolag=None, maxlag=0),
            lambda y: unitroot.ADF(y, lags=0, trend="ct").stat,
        ],
    ),
    "ADF with AIC": (
        tl.ADF(),
        {100: 5},
        [
            partial(tsecon.adf, regression="ct", autolag="aic"),
            partial(stattools.adfuller, regression="ct", autolag="aic"),
            lambda y: unitroot.ADF(y, trend="ct", method="aic").stat,
        ],
    ),
    "KPSS at bandwidth 4": (
        tl.KPSS(bandwidth=4),
        {100: 8, 5_000: 1.5},
        [
            partial(tsecon.kpss, regression="ct", nlags=4),
            partial(stattools.kpss, regression="ct", nlags=4),
            lambda y: unitroot.KPSS(y, lags=4, trend="ct").stat,
        ],
    ),
}


def loop(peer: Callable[[Any], object], rows: np.ndarray) -> None:
    for row in rows:
        peer(row)


def zivot_andrews() -> None:
    y = tl.ARProcess().sample(100, 10_000).y
    print()
    for change, model in (("level", "c"), ("both", "ct")):
        ours = seconds(partial(tl.ZivotAndrews(change=change).statistic, y))
        peer = partial(tsecon.zivot_andrews, regression=model)
        ratio = 10 * seconds(partial(loop, peer, np.ascontiguousarray(y.T[:1_000])), 3) / ours
        print(f"{'Zivot–Andrews, ' + change:28}{1000 * ours:7.1f} ms{ratio:9.1f}×  target 15×: {verdict(ratio >= 15)}")
    walk = tl.ARProcess().sample(300).y
    for test in (tl.ZivotAndrews(), tl.LeeStrazicich(), tl.TrendBreak()):
        print(
            f"A first p-value of {test.name} at T = 300: {seconds(partial(test.run, walk), 1, tl.clear_caches):.1f} s"
        )


def main() -> None:
    one_core()
    warnings.simplefilter("ignore")
    for T, n in SIZES.items():
        y = tl.ARProcess().sample(T, n).y
        rows, few = np.ascontiguousarray(y.T), n // 100  # each side gets the layout that suits it
        print(f"\n{f'{n:,} series of T = {T:,}':28}{'trendlab':>10}{'tsecon':>10}{'statsmodels':>13}{'arch':>10}")
        for name, (test, targets, (fastest, *others)) in WORK.items():
            ours = seconds(partial(test.statistic, y), 15)
            ratios = [seconds(partial(loop, fastest, rows), 3) / ours]
            ratios += [seconds(partial(loop, peer, rows[:few]), 1) * n / few / ours for peer in others]
            judged = f"  target {targets[T]}×: {verdict(ratios[0] >= targets[T])}" if T in targets else ""
            print(f"{name:28}{1000 * ours:7.1f} ms{ratios[0]:9.1f}×{ratios[1]:12,.0f}×{ratios[2]:9,.0f}×{judged}")

        draw = partial(np.random.default_rng(0).standard_normal, (T, n))
        for test, target in ((tl.DickeyFuller(), 1.7), (tl.KPSS(bandwidth=0), 1.7), (tl.VarianceRatio(), 2)):
            work = partial(tl.distribution, test, T=T, reps=n)
            # In turns, so that a busy moment slows both alike.
            fresh, normals = np.array([(seconds(work, 1, tl.clear_caches), seconds(draw, 1)) for _ in range(51)]).T
            ratio = np.median(fresh / normals)
            judged = f"  target {target}×: {verdict(ratio <= target)}" if T == 100 else ""
            print(f"{'Null of ' + test.name:28}{1000 * np.median(fresh):7.1f} ms{ratio:9.2f}× the normals{judged}")
    zivot_andrews()


if __name__ == "__main__":
    main()
