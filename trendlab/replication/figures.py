"""The papers' power figures, described as data. The papers print no numbers for them, so they are only redrawn."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from trendlab.combined.sequential import SequentialUnitRoot
from trendlab.inference.base import Test
from trendlab.inference.naming import unique_labels
from trendlab.plots.keys import style_key
from trendlab.power.envelope_choice import envelope_for
from trendlab.power.experiment import Experiment
from trendlab.processes.autoregressive import ARProcess
from trendlab.processes.base import Process
from trendlab.processes.moving_average import MAProcess
from trendlab.replication.cells import AsymptoticPower, Cell, EnvelopePoint, Rejection
from trendlab.replication.designs import second_order_noise
from trendlab.slope.gls import RoyFalkFuller
from trendlab.slope.perron_yabu import PerronYabu
from trendlab.slope.vogelsang import Vogelsang
from trendlab.stationarity.jansson import JanssonL, JanssonQ
from trendlab.unitroot.dickey_fuller import DickeyFuller
from trendlab.unitroot.local_gls import DFGLS
from trendlab.unitroot.schmidt_phillips import SchmidtPhillips
from trendlab.unitroot.variance_ratio import VarianceRatio


class Line(NamedTuple):
    label: str
    style_key: str
    cells: list[Cell]


class Chart(NamedTuple):
    """One panel of a figure."""

    title: str
    xlabel: str
    x: list[float]
    lines: list[Line]
    top: float = 1.0


@dataclass(frozen=True)
class FigureSpec:
    name: str
    subject: str
    charts: Callable[[], Iterator[Chart]]
    reps: int = 10_000


_UPPER: dict[str, Any] = {"alternative": "greater"}
_TRENDS = {"n": "No deterministic terms", "c": "Constant", "ct": "Linear trend"}
_LOCAL = [0.0, 2.5, 5.0, 7.5, 10.0, 15.0, 20.0, 25.0, 30.0]
_ROOTS = (1.0, 0.95, 0.9, 0.8)


def _lines(tests: list[Test], processes: list[Any], T: int) -> list[Line]:
    return [
        Line(label, style_key(test), [Rejection(test, process, Experiment(T=T)) for process in processes])
        for label, test in zip(unique_labels(tests), tests, strict=True)
    ]


def _envelope(test: Test, process: Process, x: list[float], T: float, label: str = "", key: str = "envelope") -> Line:
    envelope = envelope_for([test], process, 0.05)
    return Line(label or envelope.title, key, [EnvelopePoint(envelope, c, T) for c in x])


def _starts() -> Iterator[Chart]:
    x = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]
    tests: list[Test] = [SchmidtPhillips(stat="rho"), DickeyFuller(stat="rho"), DickeyFuller()]
    yield Chart("T = 100, ρ₁ = 0.9", "|u₀|", x, _lines(tests, [ARProcess(0.9, u0=-u0) for u0 in x], 100), 0.4)


def _variance_ratios(detrend: str, orders: tuple[float, ...]) -> Iterator[Chart]:
    for trend, title in _TRENDS.items():
        tests: list[Test] = [VarianceRatio(trend=trend, d=d, detrend=detrend) for d in orders]
        if detrend == "gls":
            tests += [DickeyFuller(trend=trend), DFGLS(trend=trend, lags=0)]
        lines = _lines(tests, [ARProcess(1 - c / 500, u0="pinned") for c in _LOCAL], 500)
        yield Chart(f"{title}, T = 500", "c", _LOCAL, lines)


def _covariate_envelopes(trend: str) -> Iterator[Chart]:
    test = JanssonQ(trend=trend)
    lines = [
        _envelope(test, MAProcess(rho2=r), _LOCAL, math.inf, f"ρ² = {r:g}", f"ρ² = {r:g}") for r in (0, 0.2, 0.5, 0.8)
    ]
    yield Chart(f"{_TRENDS[trend]}: envelopes", "λ", _LOCAL, lines)


def _covariate_power(trend: str) -> Iterator[Chart]:
    tests = [kind(trend=trend, covariates=used) for used in (True, False) for kind in (JanssonQ, JanssonL)]
    lines = [Line(t.label, style_key(t), [AsymptoticPower(t, 0.5 * t.covariates, c) for c in _LOCAL]) for t in tests]
    lines.append(_envelope(tests[0], MAProcess(rho2=0.5), _LOCAL, math.inf))
    yield Chart(f"{_TRENDS[trend]}, ρ² = 0.5", "λ", _LOCAL, lines)


def _truncations() -> Iterator[Chart]:
    x = [round(root, 2) for root in (*np.arange(0, 0.9, 0.05).tolist(), *np.arange(0.9, 1.001, 0.01).tolist())]
    for T in (100, 250, 500):
        tests: list[Test] = [
            PerronYabu(lags=0, delta=delta, round_root=True, **_UPPER) for delta in (0.5, 0.3, 0.4, 0.6)
        ]
        yield Chart(f"Size, T = {T}", "ρ₁", x, _lines(tests, [ARProcess(root) for root in x], T), 0.2)


def _slope_power(tests: list[Test], psi: float = 0.0) -> Iterator[Chart]:
    for root in _ROOTS:
        noise = second_order_noise(root, psi)
        x = envelope_for(tests, noise, 0.05).distances(100).tolist()
        lines = _lines(tests, [tests[0].alternative_process(noise, slope, 100) for slope in x], 100)
        yield Chart(f"ρ₁ = {root:g}, T = 100", "slope β", x, [*lines, _envelope(tests[0], noise, x, 100)])


def _vogelsang() -> list[Test]:
    return [Vogelsang(stat=stat, **_UPPER) for stat in ("t-PS", "t-W")]


def _sequential() -> Iterator[Chart]:
    pretests: list[Any] = [PerronYabu(lags=0, round_root=True, **_UPPER), _vogelsang()]
    tests: list[Test] = [
        DickeyFuller(),
        DickeyFuller(trend="c"),
        *(SequentialUnitRoot(pretest=each) for each in pretests),
    ]
    for root, most in zip(_ROOTS, (1.0, 0.5, 0.3, 0.15), strict=True):
        x = np.linspace(0, most, 11).round(6).tolist()
        lines = _lines(tests, [ARProcess(root, slope=slope) for slope in x], 100)
        yield Chart(f"ρ₁ = {root:g}, T = 100", "slope β", x, lines, {1.0: 0.1, 0.95: 0.2, 0.9: 0.5}.get(root, 1.0))


_MEDIAN = PerronYabu(lags=0, round_root=True, **_UPPER)
_SYMMETRIC = PerronYabu(lags=0, estimator="weighted-symmetric", **_UPPER)

FIGURES = {
    figure.name: figure
    for figure in (
        FigureSpec("schmidt-phillips-figure-1", "power against the start", _starts),
        FigureSpec("nielsen-figure-1", "local power by d", lambda: _variance_ratios("ols", (0.1, 0.25, 0.5, 1))),
        FigureSpec(
            "nielsen-figure-2", "local power with GLS detrending", lambda: _variance_ratios("gls", (0.1, 0.001, 1))
        ),
        FigureSpec("jansson-figure-1", "envelopes with a constant", lambda: _covariate_envelopes("c")),
        FigureSpec("jansson-figure-2", "envelopes with a trend", lambda: _covariate_envelopes("ct")),
        FigureSpec("jansson-figure-3", "local power with a constant", lambda: _covariate_power("c")),
        FigureSpec("jansson-figure-4", "local power with a trend", lambda: _covariate_power("ct")),
        FigureSpec("perron-yabu-figure-1", "size by δ", _truncations),
        FigureSpec(
            "perron-yabu-figure-2", "power against Vogelsang's tests", lambda: _slope_power([_MEDIAN, *_vogelsang()])
        ),
        FigureSpec(
            "perron-yabu-figure-3",
            "power against Roy, Falk and Fuller's test",
            lambda: _slope_power([_MEDIAN, _SYMMETRIC, RoyFalkFuller(**_UPPER)]),
        ),
        FigureSpec(
            "perron-yabu-figure-4",
            "power with AR(2) noise",
            lambda: _slope_power([PerronYabu(round_root=True, **_UPPER), *_vogelsang()], psi=0.5),
            reps=1_000,
        ),
        FigureSpec("perron-yabu-figure-5", "the sequential unit-root test", _sequential),
    )
}
