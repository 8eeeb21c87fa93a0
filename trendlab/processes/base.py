"""What every data-generating process can do."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from trendlab import checks
from trendlab.checks import InputError
from trendlab.numerics.arrays import Array, Batch
from trendlab.numerics.threads import one_thread
from trendlab.processes.draws import Channel, Draws, Stream, block_count, block_width, fingerprint_of
from trendlab.values.value import Value

_LARGEST_SAMPLE = 250_000_000  # numbers, or 2 GB


class Sample(NamedTuple):
    """Simulated series."""

    y: Batch
    """Shape (T, reps)."""
    x: Array | None = None
    """The covariates, shape (T, reps, k), if the process has any."""


@dataclass(frozen=True)
class Process(Value, ABC):
    """A small immutable value that generates series."""

    @abstractmethod
    def _generate(self, T: int, draws: Draws) -> Sample:
        """One block of series."""

    @property
    def tested_root(self) -> float:
        """The autoregressive or moving-average root that the hypotheses are about."""
        raise InputError(f"{self} has no root to move. Use an ARProcess or an MAProcess.")

    def with_root(self, root: float) -> Self:
        """The same process at another root."""
        raise InputError(f"{self} has no root to move. Use an ARProcess or an MAProcess.")

    def fingerprint(self) -> Array:
        return fingerprint_of(lambda T, draws: self._generate(T, draws).y[-1])

    @property
    def is_gaussian(self) -> bool:
        """Whether the series is a linear function of normal draws, as exact distributions need."""
        return False

    @one_thread()
    @np.errstate(over="ignore", invalid="ignore")
    def sample(self, T: int = 100, reps: int = 1, *, seed: int = 0) -> Sample:
        """Draw `reps` series of length `T`: the very ones that simulations with this seed use.

        Examples
        --------
        >>> tl.ARProcess(rho=0.85).sample(T=100, reps=5).y.shape
        (100, 5)
        """
        T, reps, seed = checks.length(T), checks.reps(reps), checks.whole("seed", seed)
        if T * reps > _LARGEST_SAMPLE:
            raise InputError(
                f"T × reps is {T * reps:,} numbers, too many to hold. Draw fewer, or use distribution() or "
                "rejection_rate(), which never keep the series."
            )
        blocks = [
            self.draw_block(T, Draws(block_width(T), seed, Stream.SAMPLE, block))
            for block in range(block_count(T, reps))
        ]
        y = np.concatenate([block.y for block in blocks], axis=1)[:, :reps].copy()
        covariates = [block.x for block in blocks if block.x is not None]
        return Sample(y, np.concatenate(covariates, axis=1)[:, :reps].copy() if covariates else None)

    def draw_block(self, T: int, draws: Draws) -> Sample:
        """Callers silence numpy's warnings of overflow, which gets this message."""
        sample = self._generate(T, draws)
        if not sample.y[-1].dot(sample.y[-1]) < 1e120:
            raise InputError(f"{self} explodes before T = {T:,}. Use a root nearer 1 or a smaller T.")
        return sample

    def loadings(self, T: int) -> Sample:
        """The series as a matrix times (z, 1), with z standard normal: the last column is the mean."""
        counter = _UnitDraws(1)
        mean = self._generate(T, counter)
        moved = self._generate(T, _UnitDraws(sum(counter.requests) + 1))
        moved.y[:, :-1] -= mean.y
        return moved


@dataclass(frozen=True)
class _UnitDraws(Draws):
    """Stands in for random draws: column j has draw j at 1 and all others at 0, and the last has none."""

    requests: list[int] = field(default_factory=list)

    def normal(self, rows: int, channel: Channel = Channel.SHOCKS) -> Batch:
        unit = np.eye(rows, self.width, k=sum(self.requests))
        unit[:, -1] = 0
        self.requests.append(rows)
        return unit


def check_process(process: Process, name: str = "process") -> None:
    checks.instance(name, process, Process, "tl.ARProcess(rho=0.9)")
