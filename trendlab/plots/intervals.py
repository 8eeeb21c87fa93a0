"""Many estimates with their intervals, one to a row."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes

from trendlab.plots.style import BLUE, FAINT, FONT, GREEN, MUTED, RED, prepared

_LOOKS = {"stationary": (BLUE, "o"), "unit root": (RED, "s"), "conflict": (GREEN, "D"), "inconclusive": (MUTED, "^")}


class Interval(NamedTuple):
    name: str
    estimate: float
    limits: Sequence[float]
    outcome: str
    warned: bool


def figure_size(rows: int) -> tuple[float, float]:
    return 7.2, min(1.5 + 0.17 * rows, 60)


def draw_intervals(ax: Axes | None, intervals: Sequence[Interval], title: str) -> Axes:
    ax = prepared(ax, f"{title}; hollow if warned of", size=figure_size(len(intervals)))
    for row, each in enumerate(intervals):
        color, marker = _LOOKS[each.outcome]
        ax.plot(each.limits, [row, row], color=color, linewidth=1.6)
        ax.plot(
            each.estimate, row, marker, color=color, markersize=5, markerfacecolor="white" if each.warned else color
        )
    shown = {outcome: look for outcome, look in _LOOKS.items() if any(each.outcome == outcome for each in intervals)}
    keys = [ax.plot([], [], marker=marker, color=color)[0] for color, marker in shown.values()]
    ax.legend(keys, shown, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=FONT - 1)
    names = [
        textwrap.shorten(each.name, 32, placeholder="…") if " " in each.name else each.name[:32] for each in intervals
    ]
    ax.set_yticks(range(len(names)), names, fontsize=FONT - 3, parse_math=False, usetex=False)
    ax.axvline(1, color=MUTED, linewidth=0.8, zorder=1)
    ax.set(ylim=(max(len(names), 1) - 0.4, -0.6), xlabel="root")
    ax.tick_params(labeltop=len(names) > 30)
    ax.grid(axis="x", color=FAINT)
    return ax
