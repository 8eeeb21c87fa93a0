"""Linear filters that start from zero and run down the time axis."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np
from scipy import fft, linalg

from trendlab.numerics.arrays import Array, Batch, read_only
from trendlab.numerics.cache import MATRICES

_STRIDE = 20  # periods that an autoregression advances with each matrix product
_FIRST_ORDER_STRIDE = 10
_BAND = 52
_FFT_FROM = 600  # the length from which an FFT beats a triangular matrix product


@MATRICES.memoize
def _stride_matrix(coefs: tuple[float, ...], stride: int = _STRIDE) -> Array:
    """Maps the last p outputs and the next inputs of an autoregression to its next outputs."""
    p = len(coefs)
    response = np.eye(p + max(stride, p))
    backwards = np.array(coefs[::-1])
    for t in range(p, len(response)):
        response[t] += backwards @ response[t - p : t]
    return read_only(response[p:])


def _first_order(e: Batch, a: float) -> Batch:
    """All strides in one product. The values at their ends follow an autoregression of their own, which is shorter."""
    step = _stride_matrix((a,), _FIRST_ORDER_STRIDE)
    (T, n), stride = e.shape, len(step)
    if stride >= T:
        return step[:T, 1 : T + 1] @ e
    whole, rest = divmod(T, stride)
    operand = np.empty((whole + (rest > 0), 1 + stride, n))
    operand[:whole, 1:] = e[: T - rest].reshape(whole, stride, n)
    if rest:
        operand[-1, 1 : 1 + rest], operand[-1, 1 + rest :] = e[T - rest :], 0
    operand[0, 0], operand[1:, 0] = 0, _first_order(step[-1, 1:] @ operand[:-1, 1:], step[-1, 0])
    return (step @ operand).reshape(-1, n)[:T]


def ar_filter(e: Batch, coefs: float | Sequence[float]) -> Batch:
    """u_t = a₁u_{t−1} + … + a_p·u_{t−p} + e_t, many periods at a time."""
    a = tuple(coefs) if isinstance(coefs, Sequence) else (coefs,)
    if len(a) == 1 and e.ndim == 2 and e.size:
        return partial_sums(e) if a[0] == 1 else _first_order(e, a[0])
    p, step = len(a), _stride_matrix(a)
    stride = len(step)
    u = np.empty(e.shape)
    operand = np.zeros((p + stride, *e.shape[1:]))
    for start in range(0, len(e), stride):
        rows = min(stride, len(e) - start)
        if start:
            operand[:p] = u[start - p : start]
        operand[p : p + rows] = e[start : start + rows]
        np.matmul(step[:rows, : p + rows], operand[: p + rows], out=u[start : start + rows])
    return u


def seasonal_ar_filter(e: Batch, root: float, period: int) -> Batch:
    """u_t = root·u_{t−period} + e_t. Each season is a first-order autoregression of its own."""
    cycles = np.pad(e, ((0, -len(e) % period), (0, 0))).reshape(-1, period * e.shape[1])
    return ar_filter(cycles, root).reshape(-1, e.shape[1])[: len(e)]


def ar_filter_each(e: Batch, coefs: Array) -> Batch:
    """The same recursion when each series has its own coefficients, in a column of `coefs` (p, n)."""
    p = len(coefs)
    u = np.concatenate([np.zeros((p, e.shape[1])), e])
    backwards = np.ascontiguousarray(coefs[::-1])
    for t in range(len(e) if p else 0):
        u[t + p] += np.einsum("jn,jn->n", backwards, u[t : t + p])
    return u[p:]


def ma_filter(e: Batch, coefs: Sequence[float]) -> Batch:
    """u_t = e_t + b₁e_{t−1} + … + b_q·e_{t−q}."""
    u = e.copy()
    for lag, b in enumerate(coefs, start=1):
        u[lag:] += b * e[:-lag]
    return u


def partial_sums(x: Batch) -> Batch:
    """S_t = x₁ + … + x_t. Plain `cumsum` waits for each addition before the next, and is two or three times slower."""
    n = x.shape[1]
    if n >= 400:
        sums = np.array(x, dtype=float, order="C")
        for before, now in itertools.pairwise(sums):
            now += before
        return sums
    if n % 4 == 2 and x.flags.c_contiguous and x.dtype == float:  # a complex number adds two series at once
        return np.cumsum(x.view(complex), axis=0).view(float)
    return _first_order(x, 1.0) if n >= 8 else np.cumsum(x, axis=0)


def moving_sums(sums: Batch, width: int) -> Batch:
    """Every sum of `width` neighbours of a series padded with zeros, given its partial sums."""
    T = len(sums)
    moving = np.empty((T + width - 1, sums.shape[1]))
    moving[:width] = sums[:width]
    np.subtract(sums[width:], sums[:-width], out=moving[width:T])
    np.subtract(sums[-1], sums[T - width : -1], out=moving[T:])
    return moving


def fractional_weights(d: float, T: int) -> Array:
    """The coefficients of (1 − L)^(−d): π₀ = 1 and π_k = π_{k−1}(k − 1 + d)/k."""
    k = np.arange(1, T)
    return np.concatenate([[1.0], np.cumprod((k - 1 + d) / k)])


@MATRICES.memoize
def _fractional_matrix(d: float, T: int) -> Array:
    return read_only(linalg.toeplitz(fractional_weights(d, T), np.zeros(T)))


@MATRICES.memoize
def _fractional_spectrum(d: float, T: int, size: int) -> Array:
    return read_only(fft.rfft(fractional_weights(d, T), size))


def fractional_sum(x: Batch, d: float) -> Batch:
    """Δ₊^(−d) x_t = Σ_k π_k·x_{t−k}."""
    T = len(x)
    if d == 1:
        return partial_sums(x)
    if T < _FFT_FROM:
        matrix, summed = _fractional_matrix(d, T), np.empty(x.shape)
        for start in range(0, T, _BAND):  # band by band, to skip the zeros above the diagonal
            stop = start + _BAND
            np.matmul(matrix[start:stop, :stop], x[:stop], out=summed[start:stop])
        return summed
    size = fft.next_fast_len(2 * T - 1, real=True)
    spectrum = fft.rfft(x.T, size)
    spectrum *= _fractional_spectrum(d, T, size)
    return fft.irfft(spectrum, size, overwrite_x=True)[:, :T].T
