"""Size and power against the values of a tuning parameter, which are spaced evenly."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from trendlab.plots.canvas import Panel
from trendlab.plots.scales import Array, Limits, round_ticks, steady_limits
from trendlab.plots.style import (
    BLUE,
    DASHED,
    FAINT,
    FONT,
    GREEN,
    INK,
    SKY,
    SOLID,
    WARNING,
    Style,
    percent_axis,
    prepared,
    side_legend,
)

SIZE, MEAN, LARGEST, BOUND = Style(WARNING, SOLID), Style(BLUE, SOLID), Style(SKY, DASHED), Style(INK, SOLID)


def draw_tuning(
    ax: Axes | None,
    labels: Sequence[str],
    lines: Mapping[str, Array],
    best: int,
    max_size: float,
    xlabel: str,
    title: str,
) -> Axes:
    ax = prepared(ax, title, size=(8.0, 3.4))
    handles: list = [
        ax.plot(values, marker="o", linewidth=2, **style._asdict())[0]
        for values, style in zip(lines.values(), (SIZE, MEAN, LARGEST), strict=True)
    ]
    handles.append(ax.axhline(max_size, color=WARNING, linewidth=0.9, linestyle=":"))
    handles.append(ax.axvspan(best - 0.25, best + 0.25, color=GREEN, alpha=0.15, linewidth=0))
    every = 1 + len(labels) // 13
    ax.set_xticks(range(0, len(labels), every), labels[::every])
    ax.set_xlabel(xlabel)
    percent_axis(ax)
    ax.grid(axis="y", color=FAINT)
    side_legend(ax, handles, [*lines, "size limit", "the choice"])
    return ax


class ChoicePanel(Panel):
    """Named lines of percentages, with error bars on the first and the chosen value shaded."""

    margins = (54, 18, 48, 44)

    def __init__(self, title: str, styles: Mapping[str, Style]) -> None:
        self._title, self._styles = title, styles

    def build(self) -> None:
        self.title.set_text(self._title)
        self.ax.grid(axis="y", color=FAINT)
        self.choice = Rectangle((0, -1), 0.5, 3, color=GREEN, alpha=0.16, linewidth=0)
        self.moves(self.ax.add_artist(self.choice))
        self.lines, left = [], -48.0
        for i, (name, style) in enumerate(self._styles.items()):
            look = {"marker": "o", "linewidth": 2.2} if i == 0 else {"linewidth": 1.5}
            self.lines.append(self.moves(self.ax.add_line(Line2D([], [], **look, **style._asdict()))))
            self.text(
                (0, 1),
                (left, 6),
                f"{'—' if style.linestyle == SOLID else '···'} {name}",
                color=style.color,
                fontsize=FONT - 2,
            )
            left += 34 + 7.8 * len(name)
        self.text((0, 1), (left, 6), "■ the choice", color=GREEN, fontsize=FONT - 2)
        self.errors = self.moves(self.ax.add_line(Line2D([], [], color=INK, linewidth=1.1)))
        self.limits: Limits | None = None

    def show(self, labels: Sequence[str], xlabel: str, lines: Sequence[Array], se: Array, best: int) -> None:
        self.limits = steady_limits(self.limits, 0, float(max(np.max(lines), np.max(lines[0] + 2 * se))))
        if self.restage(tuple(labels), xlabel, self.limits):
            ticks, _ = round_ticks((0, min(self.limits[1], 1)), 5)
            self.ax.set_yticks(ticks)
            percent_axis(self.ax)
            self.ax.set_xticks(range(len(labels)), labels)
            self.ax.set(xlim=(-0.4, len(labels) - 0.6), ylim=(0, min(self.limits[1], 1.04)))
            self.xlabel.set_text(xlabel)
        x = np.arange(len(labels))
        for line, values in zip(self.lines, lines, strict=True):
            line.set_data(x, values)
        self.errors.set_data(
            np.repeat(x, 3), np.column_stack([lines[0] - 2 * se, lines[0] + 2 * se, se * np.nan]).ravel()
        )
        self.choice.set_x(best - 0.25)
