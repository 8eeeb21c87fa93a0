"""Keep the linear algebra library on one thread.

The matrices here are too small to gain from threads, and on a shared server that shows many cores but grants
one, threads make them far slower. One thread also fixes the order of every sum, so a result does not depend
on where it was computed. Apple's Accelerate cannot be limited from within Python.
"""

from __future__ import annotations

import functools
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from threadpoolctl import ThreadpoolController


class _Limit:
    """Holds some libraries to one thread from the first caller's entry to the last one's exit."""

    def __init__(self) -> None:
        self._users, self._lock = 0, threading.Lock()

    def enter(self, libraries: Any) -> None:
        with self._lock:
            if self._users == 0:
                self._original = libraries.limit(limits=1)
            self._users += 1

    def leave(self) -> None:
        with self._lock:
            self._users -= 1
            if self._users == 0:
                self._original.restore_original_limits()


class _ThreadLimit(_Limit, threading.local):
    """The same, counted separately in each thread."""


_PROCESS, _THREAD = _Limit(), _ThreadLimit()


@functools.cache
def _libraries() -> tuple[Any, Any]:
    """Those whose setting holds for the whole process, and those whose setting holds for the calling thread."""
    blas = ThreadpoolController().select(user_api="blas")
    others = [each["internal_api"] for each in blas.info() if each["internal_api"] != "mkl"]
    return blas.select(internal_api=others), blas.select(internal_api="mkl")


@contextmanager
def one_thread() -> Iterator[None]:
    """A context or decorator. The user's own setting returns when the last caller leaves."""
    shared, own = _libraries()
    _PROCESS.enter(shared)
    _THREAD.enter(own)
    try:
        yield
    finally:
        _THREAD.leave()
        _PROCESS.leave()
