"""What real series add to the textbook's: breaks, seasons, outliers and a variance that changes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from trendlab import checks
from trendlab.checks import InputError
from trendlab.numerics.arrays import Batch
from trendlab.numerics.terms import is_share, position
from trendlab.processes.base import Process
from trendlab.processes.draws import Draws
from trendlab.values.value import store

Events = Any
"""Given as a mapping from dates to sizes; stored as a tuple of pairs, so that a process stays a value."""

_EVENTS = ("shift", "bend", "outliers", "sd")


def _events(name: str, given: Any) -> tuple[tuple[float | int, float], ...]:
    try:
        pairs = list(dict(() if given is None else given).items())
    except (TypeError, ValueError):
        raise InputError(f"{name} must map dates to sizes, as in {{0.5: 2.0}}, not {checks.brief(given)}.") from None
    for date, _ in pairs:
        if not is_share(date):
            checks.whole(f"a date in {name}, if it is not a share between 0 and 1,", date, 1)
    least = 1e-6 if name == "sd" else -1e9
    return tuple((float(d) if is_share(d) else int(d), checks.number(name, size, least, 1e9)) for d, size in pairs)


@dataclass(frozen=True, kw_only=True, repr=False)
class Disturbed(Process):
    """The options that `ARProcess` documents, which `MAProcess` shares."""

    shift: Events = ()
    bend: Events = ()
    outliers: Events = ()
    sd: Events = ()
    seasons: Sequence[float] = ()

    def __post_init__(self) -> None:
        store(self, **{name: _events(name, getattr(self, name)) for name in _EVENTS})
        none = self.seasons is None or (isinstance(self.seasons, Sequence) and not self.seasons)
        store(self, seasons=() if none else checks.numbers("seasons", self.seasons, -1e9, 1e9))

    def __repr__(self) -> str:
        unused = dict.fromkeys((*_EVENTS, "seasons"), ()) | {"period": 1}
        shown = {each.name: getattr(self, each.name) for each in sorted(fields(self), key=lambda f: f.name in unused)}
        shown = {name: value for name, value in shown.items() if name not in unused or value != unused[name]}
        options = [f"{name}={dict(value) if name in _EVENTS else value!r}" for name, value in shown.items()]
        return f"{type(self).__name__}({', '.join(options)})"

    def _shocks(self, T: int, draws: Draws) -> Batch:
        if not self.sd:
            return draws.normal(T)
        scale = np.ones((T, 1))
        for b, sd in sorted((position("sd", date, T), sd) for date, sd in self.sd):
            scale[b:] = sd
        return scale * draws.normal(T)

    def _disturb(self, y: Batch) -> Batch:
        if not has_pattern(self):
            return y
        T = len(y)
        t, pattern = np.arange(1, T + 1), np.resize(np.array(self.seasons or [0.0]), T)
        for date, size in self.shift:
            pattern += size * (t > position("shift", date, T))
        for date, size in self.bend:
            pattern += size * np.maximum(t - position("bend", date, T), 0)
        for date, size in self.outliers:
            pattern += size * (t == max(position("outliers", date, T), 1))
        return y + pattern[:, None]


def has_pattern(process: Disturbed) -> bool:
    """Whether the process adds a fixed pattern to every series."""
    return bool(process.shift or process.bend or process.outliers or process.seasons)
