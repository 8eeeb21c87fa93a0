"""A live panel of a few named lines against one axis."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.lines import Line2D

from trendlab.plots.canvas import Panel
from trendlab.plots.scales import Array, Limits, round_ticks, steady_limits
from trendlab.plots.style import FAINT, FONT, Style


class LinesPanel(Panel):
    """Lines against time, from 1 to T."""

    weight = 1.4
    margins = (46, 20, 30, 28)

    def __init__(self, title: str, styles: Sequence[Style], widths: Sequence[float]) -> None:
        self._title, self._looks = title, list(zip(styles, widths, strict=True))

    def build(self) -> None:
        self.title.set_text(self._title)
        self.ax.set_xlim(0, 1)
        self.ax.set_xticks([0, 1], ["t = 1", ""])
        self.ax.grid(axis="y", color=FAINT)
        self.last = self.moves(self.text((1, 0), (12, -7), ha="right", va="top", fontsize=FONT - 1))
        self.lines = [
            self.moves(self.ax.add_line(Line2D([], [], linewidth=width, **style._asdict())))
            for style, width in self._looks
        ]
        self.limits: Limits | None = None

    def show(self, lines: Array) -> None:
        """`lines` has a column for each."""
        self.limits = steady_limits(self.limits, lines.min(), lines.max())
        if self.restage(self.limits):
            self.ax.set_yticks(*round_ticks(self.limits, 4 if self.height < 200 else 6))
            self.ax.set_ylim(self.limits)
        self.last.set_text(f"T = {len(lines)}")
        time = np.linspace(0, 1, len(lines))
        for line, values in zip(self.lines, lines.T, strict=True):
            line.set_data(time, values)


class PathsPanel(LinesPanel):
    """Five sample series, with the last one picked out."""

    weight = 1.0

    def __init__(self) -> None:
        super().__init__("Sample series", [Style("#aab0b9", "-")] * 4 + [Style("#332288", "-")], [0.9] * 4 + [1.3])
