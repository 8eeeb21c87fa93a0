"""What is left of a shock as time passes."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from trendlab.plots.scales import Array
from trendlab.plots.style import BLUE, FAINT, INK, MUTED, percent_axis, prepared, side_legend


def draw_responses(
    ax: Axes | None, response: Array, others: Array, half_life: float, names: tuple[str, str], title: str
) -> Axes:
    """One response, in a band that holds the `others`, with its half-life marked."""
    ax = prepared(ax, title)
    periods = np.arange(len(response))
    handles: list = ax.plot(periods, response, color=BLUE, linewidth=2)
    labels = [names[0]]
    if len(others):
        handles.append(ax.fill_between(periods, others.min(axis=0), others.max(axis=0), color=BLUE, alpha=0.16, lw=0))
        labels.append(names[1])
    ax.axhline(0.5, color=MUTED, linewidth=0.8, linestyle="--")
    if half_life <= periods[-1]:
        handles += ax.plot([half_life], [0.5], "o", color=INK, markersize=6)
        labels.append(f"half-life {half_life:.1f}")
    ax.set_xlabel("periods after the shock")
    ax.set_ylim(bottom=min(0, ax.get_ylim()[0]))
    ax.margins(x=0)
    ax.grid(axis="y", color=FAINT)
    percent_axis(ax)
    side_legend(ax, handles, labels)
    return ax
