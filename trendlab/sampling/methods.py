"""Choosing where a probability comes from."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from trendlab import checks
from trendlab.checks import InputError
from trendlab.processes.base import Process
from trendlab.processes.draws import Stream
from trendlab.sampling.cdfs import Law, SampledLaw
from trendlab.sampling.simulation import simulate

if TYPE_CHECKING:
    from trendlab.inference.base import Test

METHODS = ("auto", "exact", "simulate", "asymptotic", "bootstrap")
REPS = 10_000

QUICK_EXACT = 500
"""The longest series for which "auto" is exact: the cost grows with T³."""
LONGEST_EXACT = 2_000
"""The longest series for which a T × T matrix is ever formed."""
QUICK_SIMULATION = 2_000
"""The longest series for which "auto" simulates a null distribution."""


def check_method(method: str, name: str = "method") -> str:
    return checks.choice(name, method, METHODS)


def quick_exact_law(test: Test, process: Process, T: float) -> Law | None:
    """The exact law if "auto" would use it."""
    return test._exact_law(process, int(T)) if T <= QUICK_EXACT and not test._prefers_asymptotic else None


def exact_law(test: Test, process: Process, T: int) -> Law:
    """The exact law, or the reason why there is none."""
    if T > LONGEST_EXACT:
        raise InputError(f"method='exact' works up to T = {LONGEST_EXACT:,}, not {T:,}. Use method='auto'.")
    law = test._exact_law(process, T)
    if law is None:
        cause = f"{test.label} is not a ratio of quadratic forms" if process._gaussian else f"{process} is not Gaussian"
        raise InputError(f"method='exact' is not possible, because {cause}. Use method='auto' or 'simulate'.")
    return law


def null_method(test: Test, T: float, method: str) -> str:
    """What `method` comes to for this test's null distribution."""
    if math.isinf(T) and method not in ("auto", "asymptotic"):
        raise InputError(f"T=inf needs method='asymptotic' or 'auto', not {method!r}.")
    if method != "auto":
        return method
    if test._prefers_asymptotic or T > QUICK_SIMULATION:
        return "asymptotic"
    return "simulate" if quick_exact_law(test, test._null(), T) is None else "exact"


def law_under(test: Test, null: Process, T: int, method: str, reps: int, seed: int) -> Law:
    """The statistic's law under a null process: "exact", or else simulated on the critical-value draws."""
    if method == "exact":
        return exact_law(test, null, T)
    return SampledLaw(simulate([test._job(null)], T, reps, seed, Stream.CRITICAL)[0])
