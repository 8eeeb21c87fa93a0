"""A series with its broken trend, above a statistic at each date."""

from __future__ import annotations

import textwrap
from typing import Any

from matplotlib.axes import Axes

from trendlab.plots.scales import Array
from trendlab.plots.style import FAINT, INK, MUTED, WARNING, prepared, side_legend, style_for, tidy
from trendlab.plots.trends import time_axis


def _below(ax: Axes) -> Axes:
    """Give the lower two fifths of the axes' place to new ones."""
    if (place := ax.get_subplotspec()) is None:
        left, bottom, width, height = ax.get_position().bounds
        ax.set_position((left, bottom + 0.45 * height, width, 0.55 * height))
        return ax.figure.add_axes((left, bottom, width, 0.4 * height), sharex=ax)
    halves = place.subgridspec(2, 1, height_ratios=(3, 2))
    ax.set_subplotspec(halves[0])
    return ax.figure.add_subplot(halves[1], sharex=ax)


def draw_search(
    ax: Axes | None,
    *,
    series: tuple[Array, Any, Array],
    search: tuple[Any, Array, int],
    critical: float | None,
    title: str,
    names: tuple[str, str, str],
    style_key: str,
) -> Axes:
    """`series` is its values, index and fitted trend; `search` the positions tried, their statistics and the best."""
    (y, index, fitted), (dates, values, best) = series, search
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(8.4, 4.6), layout="constrained").add_subplot(1, 1, 1)
    lower, time, color = _below(prepared(ax, title)), time_axis(index, len(y)), style_for(style_key).color
    every = 1 + len(y) // 4_000
    handles = ax.plot(time[::every], y[::every], color=INK, linewidth=0.9)
    for regime in ([0, best - 1], [best, -1]):
        line = ax.plot(time[regime], fitted[regime], color=color, linewidth=2)
    side_legend(ax, handles + line, [textwrap.shorten(names[0], 28, placeholder="…"), "fitted trend"])

    tidy(lower)
    handles = lower.plot(time[dates - 1], values, color=color, linewidth=1.6)
    if critical is not None:
        handles.append(lower.axhline(critical, color=WARNING, linewidth=1, linestyle="--"))
    side_legend(lower, handles, names[1 : 1 + len(handles)])
    for each in (ax, lower):
        each.axvline(time[best - 1], color=MUTED, linewidth=0.8, linestyle=":")
        each.grid(axis="y", color=FAINT)
        each.margins(x=0)
    ax.tick_params(labelbottom=False)
    return ax
