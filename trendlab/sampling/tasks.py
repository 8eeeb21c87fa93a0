"""Running independent tasks, here or on an executor, with the same result."""

from __future__ import annotations

import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, as_completed
from typing import Any, TypeVar

import numpy as np

from trendlab.numerics.threads import one_thread
from trendlab.sampling.progress import quietly
from trendlab.values.keys import users_values

R = TypeVar("R")


class _Task:
    """One call, sealed so that an executor sees nothing of its arguments.

    Dask would take two calls for one if their dataclass fields agree, and would rebuild each argument from its fields.
    """

    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self.function, self.arguments, self._name = function, arguments, uuid.uuid4().hex
        self._expected = self._fingerprints()

    def __dask_tokenize__(self) -> str:
        return self._name

    def _fingerprints(self) -> np.ndarray:
        return np.concatenate([np.empty(0), *(value.fingerprint() for value in users_values(self.arguments))])

    def __call__(self) -> Any:
        """The result; or None if this worker has another version of a user's test than the caller has."""
        with quietly(), one_thread():
            found, expected = self._fingerprints(), self._expected
            if found.shape != expected.shape or not np.allclose(found, expected, rtol=1e-7, atol=0, equal_nan=True):
                return None
            return self.function(*self.arguments)


def run_tasks(
    function: Callable[..., R], tasks: Iterable[tuple[Any, ...]], executor: Executor | None
) -> Iterator[tuple[int, R]]:
    """Call `function(*task)` for each task, yielding (its position, its result) as they finish."""
    if executor is None:
        yield from enumerate(function(*task) for task in tasks)
        return
    sealed = [_Task(function, task) for task in tasks]
    futures = {executor.submit(task): number for number, task in enumerate(sealed)}
    try:
        for future in as_completed(futures):
            number, result = futures.pop(future), future.result()
            if result is None:
                warnings.warn(
                    "A worker's copy of your test or process gives other numbers than yours, so the work is done "
                    "here. Restart the workers after editing its module, and keep its settings in fields.",
                    stacklevel=1,
                )
                result = function(*sealed[number].arguments)
            yield number, result
    finally:
        for future in futures:  # after an error or an interrupt, leave the executor free
            future.cancel()
