"""Slow, obvious versions for one series, written from the papers' formulas with explicit matrices."""

import numpy as np
from scipy.linalg import block_diag


def trends(T, terms):
    return np.vander(np.arange(1, T + 1) / T, terms, increasing=True)


def ols(y, X):
    """Coefficients, their standard errors, and residuals."""
    beta = np.linalg.lstsq(X, y, rcond=None)[0]
    e = y - X @ beta
    return beta, np.sqrt(np.diag(np.linalg.inv(X.T @ X)) * (e @ e) / (len(y) - X.shape[1])), e


def ar_matrix(T, rho, initial="fixed"):
    W = np.eye(T) - rho * np.eye(T, k=-1)
    if initial == "stationary" and rho < 1:
        W[0, 0] = np.sqrt(1 - rho**2)
    return W


def ma_matrix(T, theta):
    return np.linalg.solve(ar_matrix(T, theta), ar_matrix(T, 1))


def gls_residuals(y, terms, W):
    Z = trends(len(y), terms)
    return y - Z @ np.linalg.lstsq(W @ Z, W @ y, rcond=None)[0]


def adf(x, terms, k, start=None):
    """The regression on the level (first), k lags and trend terms."""
    rows = range(k + 1 if start is None else start, len(x))
    X = np.array([[x[t - 1], *(x[t - j] - x[t - j - 1] for j in range(1, k + 1))] for t in rows])
    return ols(np.array([x[t] - x[t - 1] for t in rows]), np.hstack([X, trends(len(X), terms)]))


def bartlett(e, L):
    return (e @ e + 2 * sum((1 - j / (L + 1)) * e[j:] @ e[:-j] for j in range(1, L + 1))) / len(e)


def fractional_sum(x, d):
    weights = [1.0]
    for k in range(1, len(x)):
        weights.append(weights[-1] * (k - 1 + d) / k)
    return np.convolve(x, weights)[: len(x)]


def _system(z, omega, terms, lam):
    """Jansson's system GLS residuals, his d_t and H."""
    T, m = z.shape
    F = ma_matrix(T, 1 - lam / T)
    z, own, others = np.column_stack([F @ z[:, 0], z[:, 1:]]), F @ trends(T, terms[0]), trends(T, terms[1])
    d = [block_diag(own[t][:, None], *[others[t][:, None]] * (m - 1)) for t in range(T)]
    inverse = np.linalg.inv(omega)
    H = sum(dt @ inverse @ dt.T for dt in d)
    beta = np.linalg.solve(H, sum(dt @ inverse @ zt for dt, zt in zip(d, z, strict=True)))
    return z - np.array([dt.T @ beta for dt in d]), d, H


def jansson_p(z, omega, terms, lam):
    null, alternative = (_system(z, omega, terms, at)[0] for at in (0, lam))
    return np.trace(np.linalg.solve(omega, null.T @ null - alternative.T @ alternative))


def jansson_l(z, omega, terms):
    v, d, H = _system(z, omega, terms, 0)
    V = (v.cumsum(axis=0) - v) / len(z)
    first = np.linalg.inv(omega)[0]
    star, twice = np.zeros((2, *omega.shape))
    star[0], star[:, 0] = first, first
    twice[0, 1:], twice[1:, 0] = first[1:], -first[1:]
    g = sum(dt @ twice @ Vt for dt, Vt in zip(d, V, strict=True))
    return np.trace(V @ star @ V.T) + g @ np.linalg.solve(H, g)
