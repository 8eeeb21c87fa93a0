"""How often the interval of `persistence` holds the true root.

Usage: python benchmarks/intervals.py
"""

from __future__ import annotations

import numpy as np

import trendlab as tl

ROOTS, SERIES, T, BURN_IN = (0.8, 0.95, 1.0), 1_000, 100, 200


def coverage(root: float, b: float) -> float:
    if root == 1:
        process = tl.ARProcess(errors=tl.errors.AR(b))
    else:
        process = tl.ARProcess(0, errors=tl.errors.AR([root + b, -b]))
    y = process.sample(BURN_IN + T, SERIES).y[BURN_IN:]
    low, high = np.array([tl.persistence(column, reps=499, seed=i).interval for i, column in enumerate(y.T)]).T
    return float(np.mean((low <= root) & (root <= high)))


if __name__ == "__main__":
    print("| True root | " + " | ".join(f"{root:g}" for root in ROOTS) + " |\n|---|---|---|---|")
    for name, b in (("First order", 0.0), ("b₁ = 0.5", 0.5)):
        print(f"| {name} | " + " | ".join(f"{coverage(root, b):.3f}" for root in ROOTS) + " |", flush=True)
