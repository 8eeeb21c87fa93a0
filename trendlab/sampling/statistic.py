"""All that sampling needs to know of a test."""

from __future__ import annotations

from typing import ClassVar, Protocol

from trendlab.processes.base import Process
from trendlab.sampling.cdfs import CDF
from trendlab.sampling.simulation import Job


class Statistic(Protocol):
    prefers_asymptotic: ClassVar[bool]

    @property
    def label(self) -> str: ...

    def null_process(self) -> Process: ...

    def simulation_job(self, process: Process) -> Job: ...

    def exact_cdf(self, process: Process, T: int) -> CDF | None: ...
