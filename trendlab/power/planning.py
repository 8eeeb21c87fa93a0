"""Planning a study: what a sample can detect, and how long a sample must be."""

from __future__ import annotations

import bisect
import math
from dataclasses import dataclass

from trendlab import checks
from trendlab.checks import InputError
from trendlab.inference.base import Test, belongs_to, check_test
from trendlab.inference.families import UnitRootTest
from trendlab.power.efficiency import distance_for_power
from trendlab.power.experiment import SIZE_ADJUSTED, Experiment
from trendlab.processes.base import Process
from trendlab.reports.page import Page, Report, percent
from trendlab.sampling.methods import QUICK_EXACT, REPS


def half_life(root: float) -> float:
    """The periods until half of a shock is gone."""
    return math.log(0.5) / math.log(root) if root > 0 else 0.0


@dataclass(frozen=True, repr=False)
class Detection(Report):
    """A sample size and a root at which a test's size-adjusted power reaches a target."""

    test: Test
    T: int
    root: float
    power: float
    level: float
    c_se: float
    """The Monte Carlo standard error of `c`. That of the root is c_se/T, and that of T is c_se/(1 − root)."""

    @property
    def c(self) -> float:
        return self.T * (1 - self.root)

    @property
    def half_life(self) -> float | None:
        """In periods; None for a stationarity test, whose root is a moving-average one."""
        return half_life(self.root) if belongs_to(self.test, UnitRootTest) else None

    def _page(self) -> Page:
        error = f" (standard error {self.c_se:.1f})" if self.c_se > 0 else ""
        rows = [("T", f"{self.T:,}"), ("Root", f"{self.root:.3f}"), ("c", f"{self.c:.1f}{error}")]
        rows += [("Half-life", f"{self.half_life:.1f} periods")] if self.half_life is not None else []
        title = f"{self.test.label}: power {percent(self.power)} at the {percent(self.level)} level"
        return Page(title, rows, ["A root nearer 1, or a shorter sample, gives less power."])


def detectable_root(
    test: Test,
    process: Process | None = None,
    *,
    T: int = 100,
    power: float = 0.8,
    level: float = 0.05,
    reps: int = REPS,
    seed: int = 0,
) -> Detection:
    """The root nearest 1, and its half-life, that a test detects with this power at this T.

    `process` gives the errors and the start. Beyond T = 500 the local distance c is taken from T = 500, since it
    has all but settled by then.

    Examples
    --------
    >>> found = tl.detectable_root(tl.SchmidtPhillips(), T=100, power=0.5)
    >>> round(found.root, 2), round(found.half_life)
    (0.85, 4)
    """
    T = checks.length(T)
    c = distance_for_power(test, process, power=power, T=min(T, QUICK_EXACT), level=level, reps=reps, seed=seed)
    return Detection(test, T, 1 - c / T, power, level, c.se)


def required_length(
    test: Test,
    process: Process | None = None,
    *,
    root: float,
    power: float = 0.8,
    level: float = 0.05,
    reps: int = REPS,
    seed: int = 0,
) -> Detection:
    """The shortest sample in which a test detects this root with this power. The rest is as in `detectable_root`.

    Examples
    --------
    >>> tl.required_length(tl.SchmidtPhillips(), root=0.85, power=0.5).T
    99
    """
    check_test(test)
    root = checks.number("root", root, 0, 1, ends="[)")

    def distance(T: int) -> float:
        return distance_for_power(test, process, power=power, T=T, level=level, reps=reps, seed=seed)

    def enough(T: int) -> bool:
        experiment = Experiment(T=T, level=level, critical=SIZE_ADJUSTED, reps=reps, seed=seed)
        return (
            experiment.rates([(test, test.alternative_process(process or test.null_process(), T * (1 - root), T))])[
                0
            ].value
            >= power
        )

    c = distance(max(200, test.shortest_series))
    guess = math.ceil(c / (1 - root))
    if guess > QUICK_EXACT:
        c = distance(QUICK_EXACT)
        return Detection(test, math.ceil(c / (1 - root)), root, power, level, getattr(c, "se", 0.0))
    low, high = test.shortest_series, max(guess + guess // 8, test.shortest_series)
    while not enough(high):
        if high > 4 * QUICK_EXACT:
            raise InputError(f"{test.label} does not reach power {power:g} against the root {root:g}. Ask for less.")
        low, high = high, 2 * high
    T = low + bisect.bisect_left(range(low, high), True, key=enough)
    return Detection(test, T, root, power, level, getattr(c, "se", 0.0))
