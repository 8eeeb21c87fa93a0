"""A picture as plain data: panels with two axes, a legend and marks. `still.py` and the labs' painter both draw it.

Coordinates are in the axes' own units. Offsets and margins are in ems, and line widths in pixels at a 14-pixel em.
Where a mark has two x for more than two y, the points are evenly spaced between those two.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from trendlab.plots.scales import Array, Limits, round_ticks
from trendlab.plots.style import INK, SOLID, Style

Data = dict[str, Any]
"""Anything here that is ready for JSON."""
Tip = tuple[float, float, str]
"""A point, and what pointing at it reads."""


@dataclass(frozen=True)
class Axis:
    """One without ticks is not drawn."""

    limits: Limits
    ticks: Sequence[float] = ()
    labels: Sequence[str] = ()
    title: str = ""

    @classmethod
    def numbers(cls, limits: Limits, most: int = 5, title: str = "") -> Axis:
        return cls(limits, *round_ticks(limits, most), title)

    @classmethod
    def percent(cls, top: float = 1.0) -> Axis:
        ticks = np.linspace(0, 1, 5).tolist() if top == 1 else round_ticks((0, top), 5)[0]
        return cls((0, 1.03 * top), ticks, [f"{100 * tick:.3g}%" for tick in ticks])

    def rounded(self, values: Any) -> list[float | None]:
        """To about a thousandth of the axis, with None for a gap. A far value is brought in to just off the panel."""
        low, high = self.limits
        digits = math.ceil(-math.log10((high - low) / 1_000) - 0.3)
        least, most = float(2 * low - high), float(2 * high - low)
        plain = np.asarray(values, dtype=float).ravel().tolist()
        return [None if math.isnan(value) else round(min(max(value, least), most), digits) for value in plain]

    def data(self) -> Data:
        limits = [float(limit) for limit in self.limits]
        return {"limits": limits, "ticks": self.rounded(self.ticks), "labels": list(self.labels), "title": self.title}


def _dash(style: Style) -> list[float]:
    return [] if style.linestyle == SOLID else list(style.linestyle[1])


def _given(**options: Any) -> Data:
    return {name: value for name, value in options.items() if value not in (None, False, "", [], ())}


@dataclass
class Panel:
    """Marks are drawn in the order added. A mark's key is the same in every frame, which lets it glide.

    Every mark takes `name`, which pointing at it shows; `group`, which it shares with the other marks of its test;
    `pin=True` if a pinned picture should keep it as a ghost; `tips`; and `opacity`.
    """

    key: str
    title: str
    x: Axis
    y: Axis
    description: str
    """What the panel shows, numbers included, for a reader who cannot see it."""
    weight: float = 1.0
    """Its share of the width."""
    lines: float = 15
    """Its height in ems, when a narrow screen stacks the panels."""
    right: float = 1.2
    legend: list[Data] = field(default_factory=list)
    marks: list[Data] = field(default_factory=list)

    def _add(self, kind: str, key: str, x: Any, y: Any, color: str, tips: Sequence[Tip] = (), **options: Any) -> None:
        points = [[*self.x.rounded(at), *self.y.rounded(height), text] for at, height, text in tips]
        mark = {"kind": kind, "key": key, "x": self.x.rounded(x), "y": self.y.rounded(y), "color": color}
        self.marks.append(mark | _given(tips=points, **options))

    def line(self, key: str, x: Any, y: Any, style: Style, width: float = 1.2, **options: Any) -> None:
        self._add("line", key, x, y, style.color, width=width, dash=_dash(style), **options)

    def rule(self, key: str, style: Style, *, x: float | None = None, y: float | None = None, **options: Any) -> None:
        """A line right across the panel."""
        self.line(key, self.x.limits if x is None else (x, x), self.y.limits if y is None else (y, y), style, **options)

    def area(self, key: str, x: Any, y: Any, color: str, base: float = 0.0, **options: Any) -> None:
        """With `steps=True`, a histogram whose bins fill the span between the two x."""
        self._add("area", key, x, y, color, base=base, **options)

    def box(self, key: str, x: Limits, y: Limits, color: str, **options: Any) -> None:
        """It takes `hollow=True`."""
        self._add("box", key, x, y, color, **options)

    def dots(self, key: str, x: Any, y: Any, color: str, radius: float = 4, **options: Any) -> None:
        """They take `hollow=True`, and `falls=True` to enter from above."""
        self._add("dots", key, x, y, color, radius=radius, **options)

    def label(
        self, key: str, x: float, y: float, text: str, color: str = INK, *, swatch: Style | None = None, **options: Any
    ) -> None:
        """It takes `anchor` ("start", "middle" or "end"); `dx`, `dy` (downwards) and `size`; and `number=True`."""
        sample = None if swatch is None else {"color": swatch.color, "dash": _dash(swatch)}
        self._add("label", key, x, y, color, text=text, swatch=sample, **options)

    def explain(self, text: str, look: Style | str | None = None, **options: Any) -> None:
        """Add a legend entry: with a line for a style, with a patch for a colour, or of words alone."""
        sample = {"color": look.color, "dash": _dash(look)} if isinstance(look, Style) else _given(color=look)
        self.legend.append({"text": text} | sample | _given(**options))

    def data(self) -> Data:
        return vars(self) | {"x": self.x.data(), "y": self.y.data()}


@dataclass
class Frame:
    """A picture and its words."""

    columns: Sequence[Sequence[Panel]]
    sentence: str = ""
    warnings: Sequence[str] = ()
    headline: str = ""
    """Goes before the sentence, in bold."""
    status: str = ""
    height: float = 24
    """Of the panels, in ems."""
    details: str = ""
    """Goes last, in grey."""

    def data(self) -> Data:
        columns = [[panel.data() for panel in column] for column in self.columns if column]
        return vars(self) | {"columns": columns, "warnings": [*filter(None, self.warnings)]}


def thinned(y: Array, most: int) -> Array:
    """At most this many values to stand for a long series. Each stretch keeps its extremes, and any gap."""
    if len(y) <= most:
        return y
    starts = np.linspace(0, len(y), most // 2, endpoint=False).astype(int)
    low, high = np.minimum.reduceat(y, starts), np.maximum.reduceat(y, starts)
    rising = y[starts] < y[np.append(starts[1:], len(y)) - 1]
    return np.column_stack([np.where(rising, low, high), np.where(rising, high, low)]).ravel()
