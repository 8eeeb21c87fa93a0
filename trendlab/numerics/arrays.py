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

CACHE_SIZED = 65_536
"""How many numbers a batch may hold for it and its temporaries to stay in the processor's cache."""


def dot(a: Batch, b: Batch) -> Vector:
    """Σ_t a_t·b_t for each series."""
    return np.einsum("tn,tn->n", a, b)


def sum_of_squares(x: Batch) -> Vector:
    return dot(x, x)


def difference(x: Batch) -> Batch:
    """Δx_t for t = 2…T."""
    return x[1:] - x[:-1]


def column_blocks(y: Batch) -> Iterator[slice]:
    """Split a batch's columns into pieces that stay in cache."""
    T, n = y.shape[:2]
    width = max(1, CACHE_SIZED // T)
    return (slice(start, start + width) for start in range(0, n, width))


def read_only(array: Array) -> Array:
    """Protect an array that is shared between callers."""
    array.flags.writeable = False
    return array
