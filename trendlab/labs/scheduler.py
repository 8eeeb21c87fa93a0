"""Drawing a quick frame at once, and refining it while the kernel stays free for the next move."""

from __future__ import annotations

import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from trendlab.numerics.threads import one_thread
from trendlab.sampling.progress import quietly

LOCK = threading.RLock()
"""With kernel subshells two labs can draw at once, which crashes matplotlib."""

_SETTLE = 0.15  # seconds without a move before refining starts
_PAUSE = 0.002
_SLICE = 0.03  # seconds of work between looks at the message queue
_REDRAW = 0.25  # seconds of work before a better picture; later ones add less, so they wait longer
_LONGEST_WAIT = 1.5


class Study(Protocol):
    def scene(self) -> Any:
        """The best picture available now."""

    def steps(self) -> Iterator[object]:
        """The remaining work, in short pieces."""


@contextmanager
def exclusively() -> Iterator[None]:
    with LOCK, quietly(), one_thread():
        yield


def running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


class Refinement:
    """The work for one position of the controls. Once `stale`, it does nothing more."""

    def __init__(self, study: Study, show: Callable[[Any, bool], None], fail: Callable[[BaseException], None]) -> None:
        self._study, self._show, self._fail = study, show, fail
        self._steps = study.steps()
        self._worked, self._next_picture = 0.0, _REDRAW
        self.stale = False

    def finish(self) -> None:
        """Run to the end, here and now."""
        for _ in self._steps:
            pass
        self._show(self._study.scene(), True)
        self.stale = True

    def start(self, loop: asyncio.AbstractEventLoop) -> None:
        self._show(self._study.scene(), False)
        loop.call_later(_SETTLE, self._advance, loop)

    def _advance(self, loop: asyncio.AbstractEventLoop) -> None:
        with exclusively():
            if self.stale:
                return
            try:
                self._work()
            except (Exception, KeyboardInterrupt) as error:  # the event loop would swallow it unseen
                self.stale = True
                self._fail(error)
        if not self.stale:
            loop.call_later(_PAUSE, self._advance, loop)

    def _work(self) -> None:
        started = time.perf_counter()
        for _ in self._steps:
            if (spent := time.perf_counter() - started) > _SLICE:
                self._worked += spent
                if self._worked > self._next_picture:
                    self._next_picture = self._worked + min(3 * self._next_picture, _LONGEST_WAIT)
                    self._show(self._study.scene(), False)
                return
        self.finish()
