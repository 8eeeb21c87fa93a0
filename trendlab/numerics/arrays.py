"""Names for the shapes in use, and sums down the time axis."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.floating[Any]]
Batch: TypeAlias = Array
"""Shape (T, n): n series side by side."""
Vector: TypeAlias = Array
"""Shape (n,): one number for each series of a batch."""
Counts: TypeAlias = NDArray[np.intp]

CACHE_SIZED = 120_000
"""How many numbers a batch may hold for it and its temporaries to stay in the processor's cache."""


_NARROWEST = 50  # in a narrower batch the short rows cost more than leaving the cache does
_FOLD = 16

# glibc returns a freed array to the system, and then faults its pages in again for the next block, until it has once
# seen a larger one freed. This shows it one. The pages are never touched, so it costs nothing.
np.empty(6 * CACHE_SIZED)


def dot(a: Batch, b: Batch) -> Vector:
    """Σ_t a_t·b_t for each series."""
    T, n = a.shape
    if 1 < n < 64 and T >= 32 * _FOLD and a.shape == b.shape and a.flags.c_contiguous and b.flags.c_contiguous:
        # numpy is slow along short rows, so lay several rows of a narrow batch side by side.
        whole = T - T % _FOLD
        folded = np.einsum("tn,tn->n", a[:whole].reshape(-1, _FOLD * n), b[:whole].reshape(-1, _FOLD * n))
        return folded.reshape(_FOLD, n).sum(axis=0) + np.einsum("tn,tn->n", a[whole:], b[whole:])
    return np.einsum("tn,tn->n", a, b)


def sum_of_squares(x: Batch) -> Vector:
    return dot(x, x)


def difference(x: Batch) -> Batch:
    """Δx_t for t = 2…T."""
    return x[1:] - x[:-1]


def column_blocks(y: Batch) -> Iterator[slice]:
    """Split a batch's columns into pieces that stay in cache."""
    T, n = y.shape[:2]
    width = max(CACHE_SIZED // T, min(_NARROWEST, _NARROWEST * 5_000 // T), 1)
    if width > 2:  # even, for `partial_sums`, but no multiple of 4, whose rows would compete for the same cache lines
        width += (2 - width) % 4
    return (slice(start, start + width) for start in range(0, n, width))


def read_only(array: Array) -> Array:
    """Protect an array that is shared between callers."""
    array.flags.writeable = False
    return array
