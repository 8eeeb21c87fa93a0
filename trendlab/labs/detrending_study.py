"""Three estimates of one series' trend, and how far each strays from the truth on average."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trendlab.labs.commentary import Reading
from trendlab.numerics.arrays import Batch, Vector
from trendlab.numerics.detrend import gls_detrend, ols_detrend
from trendlab.plots.keys import style_key
from trendlab.processes.autoregressive import ARProcess
from trendlab.unitroot.dickey_fuller import DickeyFuller
from trendlab.unitroot.hwang import HwangGLS
from trendlab.unitroot.schmidt_phillips import SchmidtPhillips


class FittedTrend(NamedTuple):
    name: str
    style_key: str
    """That of the test which detrends this way."""
    line: Vector
    error: float
    """The root mean square distance from the true line, over time and over all series from the process."""


@dataclass(frozen=True)
class DetrendingStudy:
    process: ARProcess
    T: int
    rho_star: float
    seed: int

    @property
    def y(self) -> Vector:
        return self.process.sample(self.T, seed=self.seed).y[:, 0]

    @property
    def truth(self) -> Vector:
        return self.process.psi + self.process.slope * np.arange(1.0, self.T + 1)

    def fits(self) -> list[FittedTrend]:
        methods: list[tuple[str, str, Callable[[Batch], Batch]]] = [
            ("OLS in levels", style_key(DickeyFuller()), lambda y: ols_detrend(y, 2)),
            ("Differences", style_key(SchmidtPhillips()), lambda y: gls_detrend(y, 2, 1.0)),
            (
                f"GLS at ρ* = {self.rho_star:g}",
                style_key(HwangGLS(stat="rho")),
                lambda y: gls_detrend(y, 2, self.rho_star),
            ),
        ]
        y, noise = self.y[:, None], ARProcess(self.process.rho, u0=self.process.u0).loadings(self.T).y
        return [
            FittedTrend(name, key, (y - detrend(y))[:, 0], float(np.linalg.norm(noise - detrend(noise)) / self.T**0.5))
            for name, key, detrend in methods
        ]

    def scene(self) -> tuple[DetrendingStudy, list[FittedTrend]]:
        return self, self.fits()

    def steps(self) -> Iterator[None]:
        return iter(())


def read_fits(fits: list[FittedTrend]) -> Reading:
    misses = ", ".join(f"{fit.name} by {fit.error:.2f}" for fit in sorted(fits, key=lambda fit: fit.error))
    return Reading(f"Averaged over all such series, the fitted lines miss the true one: {misses} (root mean square).")
