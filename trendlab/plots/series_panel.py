"""Panels of series against time."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from trendlab.plots.frame import Axis, Panel, thinned
from trendlab.plots.scales import Array, Limits, round_above, round_limits, signed
from trendlab.plots.style import BLUE, DASHED, DOTTED, INDIGO, INK, MUTED, SOLID, WARNING, Style
from trendlab.plots.trends import time_axis

_DATE_STEPS = ("6MS", "3MS", "MS", "14D", "7D", "2D", "D", "6h", "h", "10min", "min")


def steady_limits(*series: Array) -> Limits:
    """Limits round zero that hold these series, and seldom change when they do."""
    reach = round_above(1.02 * max(float(np.abs(each).max()) for each in series))
    return -reach, reach


def simulated_panel(key: str, title: str, T: int, limits: Limits, description: str) -> Panel:
    """For marks whose x run from 0 to 1, so that they stay in place as T changes."""
    return Panel(
        key,
        title,
        Axis((0, 1), (0, 1), ("t = 1", f"T = {T}")),
        Axis.numbers(limits, 4),
        description,
        right=1.8,
        lines=11,
    )


def paths_panel(paths: Array, limits: Limits, title: str = "Sample series") -> Panel:
    """A few series, with the last one picked out."""
    T, n = paths.shape
    spread = f"between {signed(paths.min())} and {signed(paths.max())}"
    panel = simulated_panel("paths", title, T, limits, f"{n} simulated series of length {T}, which stay {spread}.")
    for i, y in enumerate(paths.T, start=1 - n):
        look = {"width": 1.5, "pin": True} if i == 0 else {"width": 0.9, "opacity": 0.55}
        panel.line(
            f"path {i}",
            (0, 1),
            thinned(y, 300 if i == 0 else 130),
            Style(MUTED if i else INDIGO, SOLID),
            name="a series",
            **look,
        )
    return panel


def _dates_axis(index: Any, time: Array) -> Axis:
    limits = float(time[0]), float(time[-1])
    if not hasattr(index, "year") or limits[1] - limits[0] > 4:
        return Axis.numbers(limits, 6)
    import pandas as pd

    first, last = (index.to_timestamp() if hasattr(index, "to_timestamp") else index)[[0, -1]]
    for step in ("YS", *_DATE_STEPS):
        dates = pd.date_range(first.normalize(), last, freq=step)
        if len(dates := dates[dates >= first]) >= 3:
            break
    form = "%Y" if step == "YS" else "%Y-%m" if "MS" in step else "%Y-%m-%d" if "D" in step else "%d %b %H:%M"
    dates = dates[:: 1 + len(dates) // 6]
    return Axis(limits, time_axis(dates, len(dates)).tolist(), list(dates.strftime(form)))


def data_panel(
    name: str, y: Array, index: Any, trend: Array | None = None, warned: Mapping[str, tuple[int, ...]] | None = None
) -> Panel:
    """A user's series, which may have gaps. `warned` has each cause, with its positions from 1."""
    time, both = time_axis(index, len(y)), y if trend is None else np.append(y, trend)
    span = f"between {signed(np.nanmin(y), '.4g')} and {signed(np.nanmax(y), '.4g')}"
    heights = Axis.numbers(round_limits(float(np.nanmin(both)), float(np.nanmax(both))), 6)
    panel = Panel(
        "series", name, _dates_axis(index, time), heights, f"{name}: {len(y):,} observations, {span}.", right=2.2
    )
    even = np.abs(time - np.linspace(time[0], time[-1], len(y))).max() <= (time[-1] - time[0]) / 500
    x = panel.x.limits if even else thinned(time, 400)
    panel.line("series", x, thinned(y, 600 if even else 400), Style(INK, SOLID), name=name, pin=True)
    if trend is not None:
        rows = np.unique(
            np.append(np.flatnonzero(np.abs(np.diff(trend, 2)) > 1e-9 * np.ptp(both))[:8] + 1, [0, len(y) - 1])
        )
        panel.line("trend", time[rows], trend[rows], Style(BLUE, SOLID), 2, name="fitted trend", pin=True)
        panel.explain("fitted trend", Style(BLUE, SOLID))
    for cause, positions in (warned or {}).items():
        rows, words = np.array(positions[:30], dtype=int) - 1, f"{cause}?"
        if cause == "outlier":
            panel.dots(cause, time[rows], y[rows], WARNING, 6, hollow=True, name=words)
            panel.explain(f"○ ⚠ {words}")
        elif positions:
            style = Style(WARNING, DASHED if cause == "break" else DOTTED)
            panel.rule(cause, style, x=time[rows[0]], width=1.6, name=words)
            panel.explain(f"⚠ {words}", style)
        else:
            panel.explain(f"⚠ {words}")
    return panel
