"""Simulating how often a bootstrap test rejects."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from trendlab.inference.base import Test
from trendlab.inference.bootstrap import Sieve
from trendlab.numerics.arrays import Array, Vector
from trendlab.processes.base import Sample
from trendlab.processes.draws import Channel, Draws

_POOL_TAIL = 20  # a pool is large enough to have this many statistics beyond its critical value


@dataclass(frozen=True)
class BootstrapStudy:
    """Measures for simulating how often the bootstrap test rejects."""

    test: Test
    reps: int | None = None

    def _statistic(self, sample: Sample, draws: Draws) -> Vector:
        return self.test.simulation_job(self.test.null_process()).evaluate(sample, draws)

    def one_draw(self, sample: Sample, draws: Draws) -> Array:
        """For each replication: its statistic, that of one bootstrap series, and its sieve's `persistence`."""
        sieve = Sieve.fit(self.test, sample.y)
        resampled = Sample(sieve.one_each(draws.generator(Channel.RESAMPLING)))
        return np.column_stack([self._statistic(sample, draws), self._statistic(resampled, draws), sieve.persistence])

    def pooled_pvalues(self, level: float, outcomes: Array) -> Vector:
        """Let the bootstrap statistics of similar replications stand in for each one's own bootstrap distribution.

        Pooling them all is the warp-speed method of Giacomini, Politis and White (2013). Here that would be badly
        biased: the sieves differ widely, and a series with an extreme statistic tends to have an extreme sieve.
        """
        observed, resampled = self.test.tail.evidence(outcomes[:, :2].T)
        pvalues = np.empty(len(outcomes))
        pools = max(1, int(len(outcomes) * level / _POOL_TAIL))
        for pool in np.array_split(np.argsort(outcomes[:, 2], kind="stable"), pools):
            stronger = len(pool) - np.searchsorted(np.sort(resampled[pool]), observed[pool])
            pvalues[pool] = (stronger + 0.5) / len(pool)
        return pvalues

    def pvalue(self, sample: Sample, draws: Draws) -> Vector:
        """The p-value of the full bootstrap, with `reps` series for each replication."""
        assert self.reps is not None
        evidence = self.test.tail.evidence
        observed, sieve = evidence(self._statistic(sample, draws)), Sieve.fit(self.test, sample.y)
        generator, counts = draws.generator(Channel.RESAMPLING), np.zeros(len(observed))
        for column, value in enumerate(observed):  # each pass is itself a batch, of `reps` series
            process = sieve.process(column)
            for start in range(0, self.reps, draws.width):
                y = process.resample(len(sample.y), min(draws.width, self.reps - start), generator)
                counts[column] += np.count_nonzero(evidence(self._statistic(Sample(y), draws)) >= value)
        return (1 + counts) / (1 + self.reps)
