"""The executor that a command's options ask for."""

from __future__ import annotations

import multiprocessing
import sys
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

from trendlab import checks
from trendlab.checks import InputError


@contextmanager
def executor_for(jobs: int = 1, scheduler: str | None = None) -> Iterator[Executor | None]:
    """A Dask cluster's executor, a pool of `jobs` processes, or None to work in this process."""
    if scheduler is not None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('--scheduler needs Dask. In the project folder, run: pip install ".[cluster]"') from None
        try:
            client = Client(scheduler, timeout=10, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(f"No Dask scheduler answers at {scheduler}. Start one with 'dask scheduler'.") from None
        with client:
            yield client.get_executor()
    elif checks.whole("--jobs", jobs, 1, 61 if sys.platform == "win32" else 1024) == 1:  # Windows allows no more
        yield None
    else:
        with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
            yield pool
