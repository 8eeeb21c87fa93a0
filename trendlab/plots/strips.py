"""A series beside a stack of strips, each with one statistic on its null distribution."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from trendlab.plots.canvas import Panel, fitted
from trendlab.plots.scales import Array, rejection_region, round_ticks
from trendlab.plots.style import BLUE, FAINT, FONT, INK, MUTED, NULL_FILL, WARNING, prepared, styles_for
from trendlab.plots.trends import time_axis

_STRIPS_TITLE = "Each statistic on its null distribution; red rejects"
_LEFT, _RIGHT = 0.31, 0.74  # where the densities start and end, between the names and the p-values


class Strip(NamedTuple):
    name: str
    null: str
    density: tuple[Array, Array] | None
    statistic: float
    critical: float
    tail: str
    caption: str
    style_key: str


class MarkedSeries(NamedTuple):
    name: str
    y: Array
    dates: Any
    trend: Array
    marks: dict[str, tuple[int, ...]]
    """Each cause that was warned of, and its positions from 1."""


def _draw_series(ax: Axes, series: MarkedSeries) -> None:
    _, y, dates, trend, marks = series
    time, every = time_axis(dates, len(y)), 1 + len(y) // 4_000
    ax.plot(time[::every], y[::every], color=INK, linewidth=1.0)
    ax.plot(time[::every], trend[::every], color=BLUE, linewidth=1.8)
    for cause, positions in marks.items():
        rows = np.array(positions, dtype=int) - 1
        look: dict[str, Any] = {"color": WARNING, "label": cause}
        if cause == "outlier":
            ax.plot(time[rows], y[rows], "o", markersize=9, markerfacecolor="none", clip_on=False, **look)
        elif positions:
            ax.axvline(time[rows[0]], linestyle="--" if cause == "break" else ":", linewidth=1.4, **look)
        else:
            ax.plot([], [], linestyle="none", marker="$!$", **look)
    if marks:
        ax.legend(
            title="Warnings", loc="best", fontsize=FONT - 2, title_fontsize=FONT - 2, framealpha=0.85, edgecolor="none"
        )
    low, high = min(y.min(), trend.min()), max(y.max(), trend.max())
    limits = low - 0.04 * (high - low), high + 0.04 * (high - low)
    ax.set_xticks(*round_ticks((time[0], time[-1]), 6))
    ax.set_yticks(*round_ticks(limits, 6))
    ax.set(xlim=(time[0], time[-1]), ylim=limits)
    ax.grid(axis="y", color=FAINT)


def _draw_strips(ax: Axes, strips: Sequence[Strip]) -> None:
    ax.set_axis_off()
    ax.set(xlim=(0, 1), ylim=(0, len(strips) or 1))
    styles = styles_for([strip.style_key for strip in strips])
    for base, strip, style in zip(np.arange(len(strips))[::-1] + 0.1, strips, styles, strict=True):
        x, height = strip.density or (np.array([-1.5, 1.5]) * strip.critical, None)
        low, high = min(x[0], strip.critical), max(x[-1], strip.critical)
        limits = low - (high - low) / 12, high + (high - low) / 12

        def place(value: Any, limits: tuple[float, float] = limits) -> Any:
            return np.interp(value, limits, (_LEFT, _RIGHT))  # a statistic far outside lands on the edge

        if height is None:
            ax.plot([_LEFT, _RIGHT], [base, base], color=NULL_FILL, linewidth=1)
        else:
            ax.fill_between(place(x), base, base + 0.7 * height / height.max(), color=NULL_FILL, linewidth=0)
        for stretch in rejection_region(strip.critical, strip.tail, limits):
            ax.fill_between(place(stretch), base, base + 0.75, color=WARNING, alpha=0.12, linewidth=0)
        marker = "<" if strip.statistic < limits[0] else ">" if strip.statistic > limits[1] else "v"
        ax.plot(
            [place(strip.statistic)] * 2,
            [base, base + 0.72],
            color=style.color,
            linewidth=2.2,
            marker=marker,
            markevery=[1],
        )
        for left, upper, lower in (
            (0, strip.name, strip.null),
            (_RIGHT + 0.03, strip.caption, f"{strip.statistic:.4g}"),
        ):
            ax.text(left, base + 0.42, upper, fontsize=FONT - 1, color=INK, parse_math=False)
            ax.text(left, base + 0.1, lower.replace("-", "−"), fontsize=FONT - 2, color=MUTED, parse_math=False)


def draw_sheet(figure: Figure | None, series: MarkedSeries, strips: Sequence[Strip]) -> Figure:
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=(10.5, 3.8), layout="constrained")
    left, right = figure.subplots(1, 2)
    _draw_series(prepared(left, fitted(series.name, 480)), series)
    _draw_strips(prepared(right, _STRIPS_TITLE), strips)
    return figure


class _Redrawn(Panel):
    """A panel in which nothing glides, so each picture is drawn afresh."""

    def build(self) -> None:
        self._own = set(self.ax.texts)

    def _wipe(self) -> None:
        self.restage(object())
        for artist in [*self.ax.lines, *self.ax.collections, *(set(self.ax.texts) - self._own)]:
            artist.remove()


class SeriesPanel(_Redrawn):
    margins = (74, 26, 30, 26)

    def show(self, series: MarkedSeries) -> None:
        self._wipe()
        self.title.set_text(fitted(series.name, self.box[2], FONT + 3))
        _draw_series(self.ax, series)


class StripsPanel(_Redrawn):
    weight = 1.12
    margins = (8, 4, 30, 4)

    def show(self, strips: Sequence[Strip]) -> None:
        self._wipe()
        self.title.set_text(_STRIPS_TITLE if strips else "Testing…")
        _draw_strips(self.ax, strips)
