"""The lab for choosing a tuning parameter."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from trendlab.inference.base import Test
from trendlab.inference.families import UnitRootTest
from trendlab.labs.code import Code
from trendlab.labs.commentary import Reading
from trendlab.labs.controls import Choice, Control, Replications, Slider, Switch
from trendlab.labs.lab import LEVEL
from trendlab.labs.stepping import Finished, prepare_rates
from trendlab.labs.unit_root import START
from trendlab.labs.workbench import Values, Workbench
from trendlab.plots import tuning as look
from trendlab.plots.canvas import Canvas
from trendlab.plots.style import DOTTED, MUTED, SOLID, WARNING, Style
from trendlab.power.envelope_choice import envelope_for
from trendlab.power.experiment import Experiment
from trendlab.power.scenarios import with_errors
from trendlab.power.tuning import Tuning, TuningProblem, best_position, shown, tuning_problem
from trendlab.processes import errors
from trendlab.processes.autoregressive import ARProcess
from trendlab.reports.source import source
from trendlab.slope.perron_yabu import PerronYabu
from trendlab.stationarity.jansson import JanssonQ
from trendlab.stationarity.king import KingPOI
from trendlab.stationarity.kpss import KPSS
from trendlab.unitroot.dickey_fuller import ADF
from trendlab.unitroot.hwang import HwangGLS
from trendlab.unitroot.local_gls import DFGLS
from trendlab.unitroot.phillips_perron import PhillipsPerron
from trendlab.unitroot.variance_ratio import VarianceRatio

if TYPE_CHECKING:
    import pandas as pd


class _Question(NamedTuple):
    symbol: str
    test: Test
    parameter: str
    values: tuple[float, ...]


_QUESTIONS = {
    f"{type(question.test).__name__}.{question.parameter}": question
    for question in (
        _Question("d", VarianceRatio(), "d", (0.1, 0.25, 0.5, 0.75, 1.0, 1.5)),
        _Question("ρ*", HwangGLS(stat="rho"), "rho_star", (0.0, 0.5, 0.7, 0.8, 0.85, 0.9, 0.95, 1.0)),
        _Question("c̄", DFGLS(lags=1), "c_bar", (3.0, 7.0, 10.0, 13.5, 18.0, 25.0)),
        _Question("lags", ADF(), "lags", (0, 1, 2, 3, 4, 6, 8)),
        _Question("lags", DFGLS(), "lags", (0, 1, 2, 3, 4, 6, 8)),
        _Question("bandwidth", PhillipsPerron(), "bandwidth", (0, 2, 4, 8, 12, 18)),
        _Question("bandwidth", KPSS(), "bandwidth", (0, 2, 4, 8, 12, 18)),
        _Question("θ*", KingPOI(), "theta_star", (0.3, 0.5, 0.7, 0.8, 0.85, 0.9, 0.95)),
        _Question("λ̄", JanssonQ(), "lambda_bar", (3.0, 7.0, 12.0, 18.0, 25.0)),
        _Question("δ", PerronYabu(lags=0), "delta", (0.2, 0.3, 0.4, 0.5, 0.6, 0.7)),
    )
}


class _Scene(NamedTuple):
    tuning: Tuning
    symbol: str


class _Study:
    def __init__(self, problem: TuningProblem, symbol: str, finished: Finished) -> None:
        self.problem, self._symbol, self._finished = problem, symbol, finished

    def scene(self) -> _Scene:
        problem = self.problem
        if (tuning := self._finished.get(replace(problem, max_size=1.0))) is not None:
            return _Scene(replace(tuning, max_size=problem.max_size), self._symbol)
        few = None if isinstance(problem.tests[0], PerronYabu) else np.array([10.0, 25.0])
        rough = replace(problem, c=few, sizes=replace(problem.sizes, method="simulate", reps=250))
        return _Scene(rough.solve(), self._symbol)

    def steps(self) -> Iterator[object]:
        problem = self.problem
        for scenario in problem.scenarios:
            null, alternatives = problem.cases(scenario)
            yield from prepare_rates(problem.sizes, problem.tests, [null])
            yield from prepare_rates(problem.powers, problem.tests, alternatives)
            for c in problem.distances(scenario):
                yield envelope_for(problem.tests, scenario, problem.sizes.level).at(np.array([c]), problem.sizes.T)
        self._finished.put(problem.solve(), replace(problem, max_size=1.0))  # the size limit changes no rate


class TuningLab(Workbench):
    """Size and power against a tuning parameter, with the choice marked. Sliders: `T`, `coef`, `u0`, `max_size`.

    `test` picks the test and its parameter, as in "VarianceRatio.d". The scenario has `errors` ("MA" or "AR") with
    the coefficient `coef`, and for unit-root tests the start `u0`. `textbook` adds white noise with u₀ = 0.
    """

    @property
    def tuning(self) -> Tuning:
        """What `tl.tune` returns for the present settings."""
        return self._refined().tuning

    def table(self) -> pd.DataFrame:
        return self.tuning.to_frame()

    def code(self) -> Code:
        """Plain trendlab code that gives the numbers of `table`."""
        problem = self._study(Values(**self._values)).problem
        e, scenarios = problem.sizes, ", ".join(map(source, problem.scenarios))
        return Code(
            f"""import trendlab as tl

test = {source(problem.tests[0])}
scenarios = [{scenarios}]
settings = dict(T={e.T}, level={e.level}, max_size={problem.max_size}, reps={e.reps}, seed={e.seed})
tuning = tl.tune(test, "{problem.parameter}", {problem.values}, scenarios=scenarios, **settings)
print(tuning)
"""
        )

    def _controls(self) -> Sequence[Control]:
        questions = {f"{question.test.name}: {question.symbol}": key for key, question in _QUESTIONS.items()}
        return (
            Choice("test", "Tune", "VarianceRatio.d", questions),
            Slider("T", "length T", 100, 30, 500, 5),
            Slider("coef", "coefficient", -0.2, -0.9, 0.9, 0.05),
            START,
            Slider("max_size", "size limit", 0.1, 0.02, 0.3, 0.01),
            Choice("errors", "Errors", "MA", {"MA": "MA", "AR": "AR"}),
            Switch("textbook", "Also white noise, u₀ = 0", False),
            Choice("trend", "Trend", "ct", {"linear": "ct", "constant": "c"}),
            LEVEL,
            Replications("reps", "Replications", 4_000, {"1,000": 1_000, "4,000": 4_000, "10,000": 10_000}),
        )

    def _above(self) -> list[Any]:
        return [self.controls[name] for name in ("test", "errors", "textbook") if name in self.controls]

    def _study(self, v: Values) -> _Study:
        question = _QUESTIONS[v.test]
        test = replace(question.test, trend=v.trend) if v.trend in question.test.allowed_trends else question.test
        noise = getattr(errors, v.errors)(v.coef) if v.coef else None
        scenarios = [ARProcess(u0=v.u0, errors=noise)] if isinstance(test, UnitRootTest) else with_errors(test, noise)
        if v.textbook:
            scenarios = list(dict.fromkeys(scenarios + with_errors(test, None)))
        experiment = Experiment(T=v.T, level=v.level, reps=v.reps, seed=v.seed)
        problem = tuning_problem(test, question.parameter, question.values, scenarios, experiment, v.max_size)
        return _Study(problem, question.symbol, self._finished)

    @property
    def _height(self) -> int:
        return 360

    def _layout(self, scene: _Scene) -> tuple[Hashable, Callable[[], Canvas]]:
        size = {"worst size": look.SIZE, "limit": Style(WARNING, DOTTED), "level": Style(MUTED, SOLID)}
        power = {"mean power": look.MEAN, "mean envelope": look.BOUND}
        panels = [[look.ChoicePanel("Size", size)], [look.ChoicePanel("Size-adjusted power", power)]]
        return None, lambda: Canvas(panels, self._height)

    def _draw(self, canvas: Any, scene: _Scene) -> None:
        (size, power), t = canvas.panels, scene.tuning
        labels, ones = list(map(shown, t.values)), np.ones(len(t.values))
        size.show(
            labels, scene.symbol, [t.worst_size, t.max_size * ones, t.level * ones], t.worst_size_se, best_position(t)
        )
        power.show(
            labels, scene.symbol, [t.mean_power, t.mean_power + t.mean_shortfall], t.mean_power_se, best_position(t)
        )

    def _read(self, scene: _Scene) -> Reading:
        tuning = scene.tuning
        words = tuning.conclusion.replace(f"{tuning.parameter} = ", f"{scene.symbol} = ")
        return Reading(" ".join([words, *tuning.notes])) if tuning.holds_size else Reading("", words)

    def _status(self, scene: _Scene, final: bool) -> str:
        return f"{self._values['reps']:,} replications" if final else "rough, refining…"
