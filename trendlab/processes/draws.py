"""Random numbers in blocks, each seeded by its own number.

A block can be made anywhere and in any order with the same result, and more replications extend the earlier
ones. Time runs down the rows, so up to T = 500 a longer sample also extends a shorter one.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from trendlab.numerics.arrays import Batch, read_only
from trendlab.numerics.cache import DRAWS

_WIDTH = 250
_FULL_WIDTH_UP_TO = 500
_KEPT_BLOCKS = 40  # the first 10,000 replications; keeping more would make memory grow with `reps`


class Stream(IntEnum):
    """Independent sets of draws, so that no test is judged on the draws that gave its critical value."""

    SAMPLE = 0
    CRITICAL = 1
    LIMIT = 2


class Channel(IntEnum):
    """The separate uses of randomness within a block. Adding one leaves the others' draws alone."""

    SHOCKS = 0
    START = 1
    PRESAMPLE = 2
    COVARIATES = 3
    VOLATILITY = 4
    ROOT = 5
    RESAMPLING = 6


def block_width(T: int) -> int:
    """How many series a block holds."""
    return min(_WIDTH, max(1, _WIDTH * _FULL_WIDTH_UP_TO // T))


def block_count(T: int, reps: int) -> int:
    return math.ceil(reps / block_width(T))


@dataclass(frozen=True)
class Draws:
    """The source of one block's randomness."""

    width: int
    seed: int = 0
    stream: Stream = Stream.SAMPLE
    block: int = 0

    def generator(self, channel: Channel) -> np.random.Generator:
        sequence = np.random.SeedSequence(self.seed, spawn_key=(self.stream, self.block, channel))
        return np.random.Generator(np.random.SFC64(sequence))

    def normal(self, rows: int, channel: Channel = Channel.SHOCKS) -> Batch:
        """Standard normals of shape (rows, width), shared with other callers and so read-only."""
        key = self, channel
        kept = DRAWS.get(key)
        if kept is not None and len(kept) >= rows:
            return kept[:rows]
        drawn = read_only(self.generator(channel).standard_normal((rows, self.width)))
        if self.block < _KEPT_BLOCKS and self.stream is not Stream.LIMIT:
            # Fresh memory costs a third as much as the draws, so a block is kept only once it is wanted again.
            DRAWS.put(key, () if kept is None else drawn)
        return drawn
