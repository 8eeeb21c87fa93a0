"""Random numbers in blocks, each seeded by its own number.

A block can be made anywhere and in any order with the same result, and more replications extend the earlier
ones. Time runs down the rows, so up to T = 500 a longer sample also extends a shorter one.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from trendlab.numerics.arrays import Array, Batch, read_only
from trendlab.numerics.cache import DRAWS

_WIDTH = 250
_FULL_WIDTH_UP_TO = 500
_SINGLE_BLOCKS = 4
_GROUPED_LENGTH = 600
_KEPT_BLOCKS = 40  # the first 10,000 replications; keeping more would make memory grow with `reps`


class Stream(IntEnum):
    """Independent sets of draws, so that no test is judged on the draws that gave its critical value."""

    SAMPLE = 0
    CRITICAL = 1
    ASYMPTOTIC = 2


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


def block_groups(T: int, first: int, reps: int, side_by_side: bool) -> list[range]:
    """The blocks from `first` on that give `reps` series, in the groups that are worked on at once.

    For short series Python's overhead would show in a single block. The first few stay single, so that a lab's first
    picture is quick. A block's group depends on its number alone, so that its last digits never do.
    """
    size = max(1, min(4, _GROUPED_LENGTH // T)) if side_by_side else 1
    groups = []
    while first < block_count(T, reps):
        groups.append(range(first, first + (1 if first < _SINGLE_BLOCKS else size)))
        first = groups[-1].stop
    return groups


@dataclass(frozen=True)
class Draws:
    """The source of one block's randomness."""

    width: int
    seed: int = 0
    stream: Stream = Stream.SAMPLE
    block: int = 0
    blocks: int = 1
    """More than one puts the normals of that many blocks side by side, in `width` columns altogether."""

    def generator(self, channel: Channel) -> np.random.Generator:
        sequence = np.random.SeedSequence(self.seed, spawn_key=(int(self.stream), self.block, int(channel)))
        return np.random.Generator(np.random.SFC64(sequence))

    def normal(self, rows: int, channel: Channel = Channel.SHOCKS) -> Batch:
        """Standard normals of shape (rows, width), shared with other callers and so read-only."""
        if self.blocks > 1:
            each = [
                Draws(self.width // self.blocks, self.seed, self.stream, self.block + i) for i in range(self.blocks)
            ]
            return read_only(np.concatenate([draws.normal(rows, channel) for draws in each], axis=1))
        key = self.width, self.seed, int(self.stream), self.block, int(channel)
        kept = DRAWS.get(key)
        if kept is not None and len(kept) >= rows:
            return kept[:rows]
        drawn = read_only(self.generator(channel).standard_normal((rows, self.width)))
        if self.block < _KEPT_BLOCKS and self.stream is not Stream.ASYMPTOTIC:
            # Fresh memory costs a third as much as the draws, so a block is kept only once it is wanted again.
            DRAWS.put(key, () if kept is None else drawn)
        return drawn


@np.errstate(all="ignore")
def fingerprint_of(output: Callable[[int, Draws], Array], shortest: int = 1) -> Array:
    """The output for a few short series and a few long ones, or NaN where there is none."""
    parts = []
    for T in (shortest + 40, shortest + 400):
        try:
            parts.append(np.ravel(output(T, Draws(6))))
        except Exception:  # the real call will meet the same error, and is the one to report it
            parts.append(np.array([np.nan]))
    return np.concatenate(parts)
