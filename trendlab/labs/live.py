"""A simulation that has something to show at once, and improves in short steps.

Nothing is stored here but progress. The steps fill the package's caches, and each part of a scene is the final
one if the caches hold it, and otherwise a rough one that takes a few milliseconds. So a slider that does not
affect a part leaves it as it was.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from trendlab.inference.base import Test
from trendlab.numerics.arrays import Array, Batch, Vector
from trendlab.numerics.cache import RESULTS, if_cached
from trendlab.power.envelope_choice import Ceiling, ceiling_for
from trendlab.power.experiment import SIZE_ADJUSTED, Experiment, Pair, Rate
from trendlab.power.stepping import cached_rates, complete
from trendlab.processes.base import Process
from trendlab.processes.draws import block_width
from trendlab.sampling.methods import REPS
from trendlab.sampling.simulation import Job, simulate

Curve = tuple[Array, Array]

_ROOTS = np.array([0, 0.3, 0.5, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 1.0])


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Everything that a lab's controls stand for."""

    tests: tuple[Test, ...]
    process: Process
    T: int
    level: float = 0.05
    reps: int = REPS
    seed: int = 0
    size_adjusted: bool = False
    focus: int = 0
    """Which test's distributions to show."""
    parts: tuple[str, ...] = ()
    """Any of "paths", "null", "power", "limit" and "size". The rates are always computed."""
    critical_method: str = "auto"
    costly: bool = False
    """Whether the statistics are slow, so that rough parts must be rougher."""

    def check(self) -> None:
        """Refuse tests and a process that do not go together."""
        for test in self.tests:
            test._require_length(self.T)
            test._alternative(self.process, self.ceiling.distances(self.T)[-1], self.T)

    @cached_property
    def null(self) -> Process:
        return self.tests[0]._null_version(self.process)

    @cached_property
    def sizes(self) -> Experiment:
        """More replications go to a critical value, since its error moves every power by several times its own."""
        return Experiment(
            T=self.T,
            level=self.level,
            method="simulate",
            critical_method=self.critical_method,
            reps=self.reps,
            critical_reps=self.reps if self.costly else max(self.reps, 4 * min(self.reps, REPS)),
            seed=self.seed,
        )

    @cached_property
    def powers(self) -> Experiment:
        return replace(self.sizes, critical=SIZE_ADJUSTED if self.size_adjusted else None)

    @cached_property
    def ceiling(self) -> Ceiling:
        return ceiling_for(self.tests, self.process, self.level)


@dataclass(kw_only=True)
class Scene:
    """What is known so far. Parts that were not asked for stay None."""

    setup: Setup
    sizes: list[Rate]
    powers: list[Rate]
    paths: Batch | None = None
    null_values: Vector | None = None
    alternative_values: Vector | None = None
    critical: float | None = None
    density: Curve | None = None
    density_name: str = ""
    curves: list[Curve] | None = None
    envelope: Curve | None = None
    limit: Curve | None = None
    size_curves: list[Curve] | None = None

    @property
    def reps(self) -> int:
        return min(rate.reps or self.setup.reps for rate in [*self.sizes, *self.powers])


@RESULTS.memoize
def _density(test: Test, process: Process, T: int) -> Curve:
    law = test._exact_law(process, T)
    assert law is not None
    return law.density()


class LiveStudy:
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self._quick_reps = min(setup.reps, block_width(setup.T) * (1 if setup.costly or setup.T > 200 else 2))
        self._reps = self._quick_reps
        self._finished = False

    # The grids

    @cached_property
    def _distances(self) -> Array:
        return self.setup.ceiling.distances(self.setup.T)

    @cached_property
    def _few(self) -> list[int]:
        """Which points of a grid a rough curve goes through."""
        last = len(self._distances) - 1
        return [0, last // 3, 2 * last // 3, last] if self.setup.costly else [0, *range(2 - last % 2, last + 1, 2)]

    @cached_property
    def _sweeps(self) -> dict[str, tuple[Experiment, Array, tuple[Process, ...]]]:
        """For each set of curves: its experiment, exact where it can be, its grid, and the processes on it."""
        s, sweeps = self.setup, {}
        if "power" in s.parts:
            processes = tuple(s.tests[0]._alternative(s.process, c, s.T) for c in self._distances.tolist())
            sweeps["power"] = (
                replace(s.powers, method="auto", reps=min(s.reps, REPS)),
                self._distances,
                processes,
            )
        if "size" in s.parts:
            processes = tuple(s.null._with_root(root) for root in _ROOTS.tolist())
            sweeps["size"] = replace(s.sizes, reps=min(s.reps, REPS)), _ROOTS, processes
        return sweeps

    # The best that is available now

    def _rough_rates(self, experiment: Experiment, reps: int, pairs: Sequence[Pair]) -> list[list[Rate]]:
        """Rates from few replications, grouped by test, against the final critical value if that is known."""
        s = self.setup
        tests = list(dict.fromkeys(test for test, _ in pairs))
        simulate(
            [Job(job.measure, job.process) for job in (t._at_level(s.level)._job(p) for t, p in pairs)],
            s.T,
            reps,
            s.seed,
        )
        partial_run = replace(experiment, method="simulate", reps=reps)
        found = []
        for test in tests:
            own = [pair for pair in pairs if pair[0] is test]
            found.append(if_cached(partial(partial_run.rates, own)) or self._rough(partial_run, test).rates(own))
        return found

    def _rough(self, experiment: Experiment, test: Test) -> Experiment:
        typical = test._typical_critical(self.setup.null, self.setup.level)
        if typical is not None and experiment.critical is None:
            return replace(experiment, critical=typical)
        method = "asymptotic" if test._has_many_nulls else "simulate"
        return replace(
            experiment,
            critical_method=method,
            critical_reps=self._quick_reps * (2 if self.setup.costly else 4),
        )

    def _best(
        self, experiment: Experiment, processes: tuple[Process, ...], rough: Sequence[Process], reps: int
    ) -> list[Sequence[Rate]]:
        finals = [partial(cached_rates, experiment, test, processes) for test in self.setup.tests]
        known: list = [final() if self._finished else if_cached(final) for final in finals]
        waiting = [test for test, rates in zip(self.setup.tests, known, strict=True) if rates is None]
        guesses = iter(self._rough_rates(experiment, reps, [(test, p) for test in waiting for p in rough]))
        return [rates or next(guesses) for rates in known]

    def _curves(self, part: str) -> list[Curve]:
        experiment, grid, processes = self._sweeps[part]
        few = self._few if part == "power" else list(range(len(grid)))
        found = self._best(experiment, processes, [processes[i] for i in few], self._quick_reps)
        return [(grid if len(rates) == len(grid) else grid[few], np.array([r.value for r in rates])) for rates in found]

    def _envelope(self, T: float) -> Curve | None:
        ceiling, c = self.setup.ceiling, self._distances
        values = ceiling.at(c, T) if self._finished else if_cached(partial(ceiling.at, c, T))
        if values is not None or math.isinf(T):
            return None if values is None else (c, values)
        few = c[self._few]
        return few, ceiling.rough(few, int(T))

    def _add_distributions(self, scene: Scene) -> None:
        s, size, power = self.setup, scene.sizes[self.setup.focus], scene.powers[self.setup.focus]
        test = s.tests[s.focus]._at_level(s.level)
        (scene.null_values,) = simulate([test._job(s.null)], s.T, size.reps or s.reps, s.seed)
        if s.process != s.null:
            (scene.alternative_values,) = simulate([test._job(s.process)], s.T, power.reps or s.reps, s.seed)
        scene.critical = power.critical
        if scene.critical is None and s.size_adjusted:
            scene.critical = float(
                test.tail._evidence(np.quantile(test.tail._evidence(scene.null_values), 1 - s.level))
            )
        elif scene.critical is None:
            scene.critical = test._typical_critical(s.null, s.level)
        if (reference := test._reference_law()) is not None:
            scene.density, scene.density_name = reference.density(), "N(0, 1)"
        elif test._has_exact_law(s.null):
            exact = partial(_density, test, s.null, s.T)
            scene.density, scene.density_name = exact() if self._finished else if_cached(exact), "exact"

    def scene(self) -> Scene:
        """The picture as it stands. After the last step it is the final one."""
        s = self.setup
        sizes, powers = (
            [rates[0] for rates in self._best(experiment, (process,), [process], self._reps)]
            for experiment, process in ((s.sizes, s.null), (s.powers, s.process))
        )
        scene = Scene(setup=s, sizes=sizes, powers=powers)
        if "paths" in s.parts:
            scene.paths = s.process.sample(s.T, 5, seed=s.seed).y
        if "null" in s.parts:
            self._add_distributions(scene)
        if "power" in s.parts:
            scene.curves, scene.envelope = self._curves("power"), self._envelope(s.T)
            scene.limit = self._envelope(math.inf) if "limit" in s.parts else None
        if "size" in s.parts:
            scene.size_curves = self._curves("size")
        return scene

    # Improving it

    def steps(self) -> Iterator[object]:
        """Do the remaining work, pausing often."""
        s = self.setup
        yield from complete(s.sizes, s.tests, (s.null,))
        for done in complete(s.powers, s.tests, (s.process,)):
            self._reps = max(self._reps, done or 0)
            yield None
        if "power" in s.parts:
            for T in [s.T] + [math.inf] * ("limit" in s.parts):
                for c in self._distances:
                    s.ceiling.at(np.array([c]), T)
                    yield None
        for experiment, _, processes in self._sweeps.values():
            yield from complete(experiment, s.tests, processes)
        test = s.tests[s.focus]
        if "null" in s.parts and (law := test._exact_law(s.null, s.T)) is not None:
            for x in law.nodes():
                law.cdf(x)
                yield None
        self._finished = True
