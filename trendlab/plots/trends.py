"""A series with fitted trends and the intervals for their slopes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from trendlab.plots.scales import Array
from trendlab.plots.style import FAINT, INK, prepared, side_legend, style_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_POINTS = 4_000


class Fan(NamedTuple):
    """A slope and its interval, for the observations in `rows`."""

    rows: slice
    slope: float
    interval: tuple[float, float]
    style_key: str
    name: str


def time_axis(index: Any, T: int) -> Array:
    """Years for dates, the labels themselves if they are numbers, and otherwise 1…T."""
    if index is not None and hasattr(index, "year"):
        dates = index.to_timestamp() if hasattr(index, "to_timestamp") else index
        days = dates.day_of_year - 1 + (dates.hour + dates.minute / 60 + dates.second / 3600) / 24
        return np.asarray(dates.year + days / (365 + dates.is_leap_year), dtype=float)
    if index is not None and index.dtype.kind in "iuf" and index.is_monotonic_increasing:
        return np.asarray(index, dtype=float)
    return np.arange(1.0, T + 1)


def draw_trends(ax: Axes | None, y: Array, index: Any, fans: Sequence[Fan], title: str, coverage: float) -> Axes:
    """Each line passes through the mean of its own stretch."""
    ax = prepared(ax, title, size=(8.0, 3.4))
    time, every = time_axis(index, len(y)), 1 + len(y) // _MOST_POINTS
    ax.plot(time[::every], y[::every], color=INK, linewidth=0.9)
    margin = 0.15 * np.ptp(y)
    handles, labels = [], []
    for fan in fans:
        part, color = y[fan.rows], style_for(fan.style_key).color
        knots = np.array([0, (len(part) - 1) / 2, len(part) - 1])
        x, steps = np.interp(knots, np.arange(len(part)), time[fan.rows]), knots - knots[1]
        steepest = abs(fan.slope) + 200 * np.ptp(y) / len(part)  # an interval may be endless
        low, high = (part.mean() + np.clip(end, -steepest, steepest) * steps for end in fan.interval)
        band = ax.fill_between(x, low, high, color=color, alpha=0.2, linewidth=0)
        handles.append((band, *ax.plot(x, part.mean() + fan.slope * steps, color=color, linewidth=1.8)))
        ends = " to ".join(f"{end:.3g}" for end in fan.interval)
        labels.append(f"{fan.name}\n" + f"slope {fan.slope:.3g}\n{100 * coverage:g}%: {ends}".replace("-", "−"))
    ax.set_ylim(y.min() - margin, y.max() + margin)
    ax.margins(x=0)
    ax.grid(axis="y", color=FAINT)
    side_legend(ax, handles, labels)
    return ax
