"""Caches keyed by value and bounded in bytes."""

from __future__ import annotations

import dataclasses
import functools
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextvars import ContextVar
from types import MethodType
from typing import Any, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")

MEGABYTE = 2**20
_ENTRY_BYTES = 2_000  # a generous figure for a key and its bookkeeping
_PLAIN = (int, float, str, type(None))
_ALL: list[Cache] = []


_cached_only: ContextVar[bool] = ContextVar("cached_only", default=False)


class _NotCachedError(Exception):
    pass


def if_cached(compute: Callable[[], R]) -> R | None:
    """The result of `compute` if everything costly in it is already cached, and otherwise None, at once."""
    token = _cached_only.set(True)
    try:
        return compute()
    except _NotCachedError:
        return None
    finally:
        _cached_only.reset(token)


def costly_step() -> None:
    """Mark the start of work that `if_cached` must not wait for."""
    if _cached_only.get():
        raise _NotCachedError


def value_key(value: Any) -> Hashable:
    """A key that is equal for equal values.

    It reads an object's attributes and not its `==`, because a user's subclass of a test may add
    attributes of which the inherited `==` knows nothing.
    """
    if isinstance(value, _PLAIN):
        return value
    if isinstance(value, tuple | list):
        return tuple([value_key(item) for item in value])
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return type(value), value_key(tuple(vars(value).values()))
    if isinstance(value, MethodType):
        return value.__func__, value_key(value.__self__)
    if isinstance(value, np.ndarray):
        return value.shape, value.tobytes()
    if isinstance(value, dict):
        return value_key(tuple(value.items()))
    return value if isinstance(value, Hashable) else object()  # nothing equals a new object


def _bytes(value: Any) -> int:
    if isinstance(value, tuple):
        return sum(map(_bytes, value))
    return int(getattr(value, "nbytes", 0))


class Cache:
    """A mapping that forgets what was used longest ago once it outgrows its size."""

    def __init__(self, megabytes: float) -> None:
        self.capacity = int(megabytes * MEGABYTE)
        self.used = 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.RLock()
        _ALL.append(self)

    def get(self, key: Hashable) -> Any:
        """The value under `key`, or None."""
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Any) -> None:
        size = _bytes(value) + _ENTRY_BYTES
        if size > self.capacity:
            return
        with self._lock:
            self.used += size - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = value, size
            while self.used > self.capacity and self._entries:
                self.used -= self._entries.popitem(last=False)[1][1]

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self.used = 0

    def memoize(self, function: Callable[P, R]) -> Callable[P, R]:
        """Decorate a function of values whose result no caller changes."""

        @functools.wraps(function)
        def remembering(*args: P.args, **kwargs: P.kwargs) -> R:
            key = function, value_key(args), value_key(kwargs) if kwargs else None
            value = self.get(key)
            if value is None:
                if self is RESULTS:
                    costly_step()
                value = function(*args, **kwargs)
                self.put(key, value)
            return value

        return remembering


# Separate caches, so that a run of large arrays never pushes out the small results that were dear to get.
# Together they leave a kernel well inside the 450 MB of a small Binder.
DRAWS = Cache(26)
MATRICES = Cache(20)
STATISTICS = Cache(24)
RESULTS = Cache(12)


def clear_caches() -> None:
    """Forget all cached draws, statistics and distributions. Results are the same with or without them."""
    for cache in _ALL:
        cache.clear()
