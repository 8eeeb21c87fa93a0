"""The deterministic terms of a series, as the columns Z of a regression.

With b the last observation of the old regime, a shift is DU_t = 1(t > b), a bend is DT_t = (t − b)·DU_t, and a pulse
is 1 at a single t.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from trendlab.checks import InputError, brief
from trendlab.numerics.arrays import Array

SHORTEST_REGIME = 3
FEWEST_CYCLES = 3


def is_share(date: Any) -> bool:
    return isinstance(date, float) and 0 < date < 1


def position(name: str, date: Any, T: int) -> int:
    """The t, from 1 to T, that a share of the sample or a position stands for."""
    if is_share(date):
        return math.floor(date * T + 1e-9)
    if not isinstance(date, int):
        raise InputError(
            f"{name}={brief(date)} is a date, but there is no dated series here to find it in. Give a share of the "
            "sample, such as 0.5, or a position from 1."
        )
    if not 1 <= date <= T:
        raise InputError(
            f"{name}={date} is outside the sample, whose positions are 1 to {T:,}. A date needs a series with a pandas "
            "index; a share such as 0.5 works anywhere."
        )
    return date


class Terms(NamedTuple):
    """Wherever one is asked for, a plain number stands for that many polynomial terms."""

    polynomial: int
    period: int = 1
    shift: Any = None
    bend: Any = None
    pulses: range = range(0)

    @property
    def size(self) -> int:
        """The number of columns."""
        breaks = (self.shift is not None) + (self.bend is not None)
        return self.polynomial + self.period - 1 + breaks + len(self.pulses)

    @property
    def has_break(self) -> bool:
        return self.shift is not None or self.bend is not None

    def at(self, T: int) -> Terms:
        """The same, with each date as a position."""
        shift, bend = (None if date is None else position(name, date, T) for name, date in self._dates())
        return self._replace(shift=shift, bend=bend)

    def _dates(self) -> list[tuple[str, Any]]:
        return [("shift", self.shift), ("bend", self.bend)]

    def check(self, T: int) -> None:
        """Refuse terms that a series of this length cannot pin down."""
        if self.period > 1 and FEWEST_CYCLES * self.period > T:
            raise InputError(
                f"period={self.period} needs each season at least {FEWEST_CYCLES} times, so T = "
                f"{FEWEST_CYCLES * self.period} or more, but T is {T}. Use a longer series, or no seasonal means."
            )
        for name, b in self.at(T)._dates():
            if b is not None and min(b, T - b) < SHORTEST_REGIME:
                raise InputError(
                    f"The {name} is too near an end: it leaves {b:,} observations before it and {T - b:,} after, and "
                    f"needs at least {SHORTEST_REGIME} on each side."
                )

    def other_columns(self, T: int) -> Array:
        """All but the polynomial."""
        t, (*_, shift, bend, _) = np.arange(1.0, T + 1), self.at(T)
        columns: list[Any] = [t % self.period == season for season in range(1, self.period)]
        if shift is not None:
            columns.append(t > shift)
        if bend is not None:
            columns.append(np.maximum(t - bend, 0))
        return np.column_stack([*columns, *(t == pulse for pulse in self.pulses)]).astype(float)

    def of_differences(self, T: int) -> Terms:
        """ΔZ on t = 2…T, renumbered from 1: a shift becomes a pulse, and a bend a shift."""
        *_, shift, bend, _ = self.at(T)
        pulses = range(0) if shift is None else range(shift, shift + 1)
        return Terms(max(self.polynomial - 1, 0), shift=None if bend is None else bend - 1, pulses=pulses)


def as_terms(terms: Terms | int) -> Terms:
    return terms if isinstance(terms, Terms) else Terms(terms)
