"""A Monte Carlo design: how the critical values are found, and how rejections are counted."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from trendlab import checks
from trendlab.checks import InputError
from trendlab.inference.base import Test
from trendlab.inference.bootstrap import BootstrapStudy, require_bootstrap
from trendlab.numerics.arrays import Vector
from trendlab.processes.base import Process
from trendlab.processes.draws import Stream
from trendlab.reports.page import Page, Report, percent
from trendlab.sampling.cdfs import Law, SampledLaw
from trendlab.sampling.methods import REPS, check_method, exact_law, null_method, quick_exact_law
from trendlab.sampling.simulation import Job, simulate
from trendlab.sampling.tail import Tail
from trendlab.sampling.tasks import Progress
from trendlab.values.value import Value

SIZE_ADJUSTED = "size-adjusted"

Pair = tuple[Test, Process]


@dataclass(frozen=True, repr=False)
class Rate(Report):
    """How often a test rejects."""

    value: float
    se: float
    """The Monte Carlo standard error, with that of a simulated critical value included; 0 if exact."""
    method: str
    """"exact" or "simulate", or the "asymptotic" or "bootstrap" that was asked for."""
    critical: float | None
    """The critical value; None if each series has its own."""
    reps: int | None
    test: Test
    process: Process
    T: int
    level: float

    def __float__(self) -> float:
        return self.value

    def _page(self) -> Page:
        source = "exact" if self.reps is None else f"{self.reps:,} replications"
        source += f", standard error {self.se:.4f}" * (self.se > 0)
        rows = [("Rejection rate", f"{self.value:.4f} ({source})"), ("Process", str(self.process))]
        return Page(f"{self.test.label} at the {percent(self.level)} level (T = {self.T:,})", rows)


class Plan(NamedTuple):
    """How to find one rejection rate."""

    job: Job
    """What is compared with the threshold."""
    tail: Tail
    exact: Law | None
    """The law of what is compared, if the rate is not to be simulated."""
    threshold: float | Law | Job
    """The critical value, or the law that gives it, or the job whose simulated values do."""
    is_statistic: bool = True
    pooled: bool = False
    """Whether what is compared is a p-value that was estimated from the same replications."""


@dataclass(frozen=True, kw_only=True)
class Experiment(Value):
    """The settings that `rejection_rate` documents, shared by any number of tests and processes."""

    T: int = 100
    level: float = 0.05
    critical: float | str | None = None
    method: str = "auto"
    critical_method: str | None = None
    reps: int = REPS
    critical_reps: int | None = None
    bootstrap_reps: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        self._store(
            T=checks.length(self.T),
            level=checks.level(self.level),
            method=check_method(self.method),
            reps=checks.reps(self.reps),
            seed=checks.whole("seed", self.seed),
        )
        for name in ("critical_reps", "bootstrap_reps"):
            if getattr(self, name) is not None:
                self._store(**{name: checks.reps(getattr(self, name), name)})
        if self.critical_method is not None:
            checks.choice("critical_method", self.critical_method, ("auto", "exact", "simulate", "asymptotic"))
        if checks.is_number(self.critical):
            self._store(critical=checks.number("critical", self.critical))
        elif not (self.critical is None or (isinstance(self.critical, str) and self.critical == SIZE_ADJUSTED)):
            raise InputError(f"critical must be a number, 'size-adjusted' or None, not {checks.brief(self.critical)}.")
        if self.method == "bootstrap" and (self.critical is not None or self.critical_method is not None):
            raise InputError(
                "method='bootstrap' finds its own critical values: leave out critical and critical_method."
            )
        if self.bootstrap_reps is not None and self.method != "bootstrap":
            raise InputError("bootstrap_reps applies only with method='bootstrap'.")

    def _law(self, test: Test, process: Process, method: str) -> Law | None:
        if method == "exact":
            return exact_law(test, process, self.T)
        return None if method == "simulate" else quick_exact_law(test, process, self.T)

    def _bootstrap_plan(self, test: Test, process: Process) -> Plan:
        require_bootstrap(test)
        study = BootstrapStudy(test, self.bootstrap_reps)
        if self.bootstrap_reps is None:
            job = Job(study.one_draw, process, partial(study.pooled_pvalues, self.level))
            return Plan(job, Tail.LOWER, None, self.level, is_statistic=False, pooled=True)
        if self.level * (self.bootstrap_reps + 1) < 1 - 1e-9:
            raise InputError(f"bootstrap_reps={self.bootstrap_reps} is too few to reject at level {self.level:g}.")
        return Plan(Job(study.pvalue, process), Tail.LOWER, None, self.level + 1e-12, is_statistic=False)

    def plan(self, test: Test, process: Process) -> Plan:
        test._require_length(self.T)
        if isinstance(self.critical, float):
            return Plan(test._job(process), test.tail, self._law(test, process, self.method), self.critical)
        test = test._at_level(self.level)
        if self.method == "bootstrap":
            return self._bootstrap_plan(test, process)

        method, exact = self.critical_method or self.method, self._law(test, process, self.method)
        adjusted = self.critical == SIZE_ADJUSTED
        null = test._null_version(process) if adjusted else test._null()
        margin = test._margin_job(process, self.T, self.level)
        if margin is not None and method != "exact":
            threshold = test._margin_job(null, self.T, self.level) if adjusted else 0.0
            assert threshold is not None
            return Plan(margin, Tail.UPPER, None, threshold, is_statistic=False)
        if not adjusted:
            if test._has_many_nulls and method == "simulate" and self.critical_method is None:
                method = "asymptotic"
            method = null_method(test, self.T, method)
            if method == "asymptotic":
                return Plan(test._job(process), test.tail, exact, test._asymptotic_law(self.T))
        return Plan(test._job(process), test.tail, exact, self._law(test, null, method) or test._job(null))

    def _thresholds(self, plans: Sequence[Plan], executor: Executor | None) -> list[float | Law]:
        found: list = [plan.threshold for plan in plans]
        wanted = [i for i, threshold in enumerate(found) if isinstance(threshold, Job)]
        reps = self.critical_reps or self.reps
        samples = simulate([found[i] for i in wanted], self.T, reps, self.seed, Stream.CRITICAL, executor)
        laws: dict[int, Law] = {}
        for i, values in zip(wanted, samples, strict=True):
            shared = values.ctypes.data  # the points of a curve share one array: sort it once
            found[i] = laws[shared] = laws.get(shared) or SampledLaw(values)
        return found

    def rates(self, pairs: Sequence[Pair], executor: Executor | None = None) -> list[Rate]:
        """The rejection rate of each test on its process, all on the same draws."""
        if executor is not None:
            checks.instance("executor", executor, Executor, "concurrent.futures.ProcessPoolExecutor()")
        plans = [self.plan(test, process) for test, process in pairs]
        thresholds = self._thresholds(plans, executor)
        jobs = [plan.job for plan in plans if plan.exact is None]
        samples = iter(simulate(jobs, self.T, self.reps, self.seed, Stream.SAMPLE, executor))
        rates = []
        with Progress(len(plans), "rates") as progress:
            for pair, plan, threshold in zip(pairs, plans, thresholds, strict=True):
                rates.append(self._rate(pair, plan, threshold, next(samples) if plan.exact is None else None))
                progress.advance()
        return rates

    def _rate(self, pair: Pair, plan: Plan, threshold: float | Law, values: Vector | None) -> Rate:
        share = _share_beyond(plan, values)
        critical, window = threshold, None
        if isinstance(critical, Law):
            window = critical.critical_window(self.level, plan.tail)
            critical = critical.critical(self.level, plan.tail)
        elif plan.pooled:
            reach = 2 * math.sqrt(self.level * (1 - self.level) / self.reps)
            window = self.level - reach, self.level + reach
        value, variance = share(critical), 0.0
        if values is not None:  # never zero: no rejection in R replications still leaves about 1/R in doubt
            variance = max(value * (1 - value), 1 / len(values)) / len(values)
        if window is not None:  # the window spans four standard errors of the critical value
            variance += ((share(window[1]) - share(window[0])) / 4) ** 2
        method = "exact" if values is None else "simulate"
        return Rate(
            value,
            math.sqrt(variance),
            self.method if self.method in ("asymptotic", "bootstrap") else method,
            critical if plan.is_statistic else None,
            None if values is None else len(values),
            *pair,
            self.T,
            self.level,
        )


def _share_beyond(plan: Plan, values: Vector | None) -> Callable[[float], float]:
    if values is None:
        law = plan.exact
        assert law is not None
        return lambda critical: float(law.beyond(critical, plan.tail))
    evidence = plan.tail._evidence(values)
    return lambda critical: int(np.count_nonzero(evidence > plan.tail._evidence(critical))) / len(evidence)
