"""The panels that show rejection rates as a slider moves."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from trendlab.plots.canvas import Panel, fitted
from trendlab.plots.scales import Array, rate_text, round_ticks, smooth
from trendlab.plots.style import FAINT, FONT, INK, MUTED, WARNING, Style, percent_axis, style_for, tidy


class KeyPanel(Panel):
    """The legend: a row for each test, with its line and its name."""

    weight = 0.8
    margins = (14, 14, 46, 26)

    def __init__(self, styles: Sequence[Style]) -> None:
        self.styles = styles

    def build(self) -> None:
        self.ax.set_axis_off()
        self._build_rows(min(self.height / len(self.styles), 30))

    def _build_rows(self, row: float) -> None:
        """The vertical axis counts pixels down from the top."""
        self.ax.set(xlim=(0, 1), ylim=(self.height, 0))
        self.size = FONT - 1 if row >= 30 else FONT - 2
        self.names = []
        for i, style in enumerate(self.styles):
            self.ax.plot([0, 30 / self.width], [i * row + 11] * 2, linewidth=2.2, **style._asdict())
            self.names.append(self.moves(self.text((0, 1), (37, -i * row - 11), va="center", fontsize=self.size)))

    def show_names(self, names: Sequence[str]) -> None:
        for text, name in zip(self.names, names, strict=True):
            text.set_text(fitted(name, self.width + self.margins[1] - 37, self.size))


class RatesPanel(KeyPanel):
    """Under each name, a hollow bar for size and a solid one for power, with two standard errors either side."""

    weight = 0.92
    margins = (14, 52, 52, 26)

    def build(self) -> None:
        tidy(self.ax, left=False)
        n = len(self.styles)
        row = min(self.height / n, 130)
        self._build_rows(row)
        self.ax.set_xticks([0, 0.25, 0.5, 0.75, 1], ["0", "25", "50", "75", "100%"])
        self.title.set_text("Rejection rates")
        self.key = self.text((0, 1), (-8, 11), fontsize=FONT - 2, color=MUTED)

        self.thick = min((row - 24) / 2 - 1, 0.24 * row)
        self.tops = (np.arange(n)[:, None] * row + 22 + np.array([0, self.thick + 2])).ravel()
        tracks = PolyCollection(self._boxes(np.ones(2 * n)), facecolors="#f3f4f6", linewidths=0)
        colors = [style.color for style in self.styles]
        self.bars = PolyCollection(
            [],
            facecolors=[shade for color in colors for shade in ("white", color)],
            edgecolors=np.repeat(colors, 2).tolist(),
            linewidths=1.2,
            clip_on=False,
        )
        self.ax.add_collection(tracks, autolim=False)
        self.moves(self.ax.add_collection(self.bars, autolim=False))
        self.errors = self.moves(self.ax.plot([], [], color=INK, linewidth=1.3, solid_capstyle="butt")[0])
        self.level = self.moves(self.ax.plot([], [], color=WARNING, linewidth=1.1)[0])
        size = self.size if self.thick > 12 else FONT - 3
        self.numbers = [
            self.moves(self.text((1, 1), (42, -top - self.thick / 2 - 1), ha="right", va="center", fontsize=size))
            for top in self.tops
        ]

    def _boxes(self, lengths: Array) -> list:
        return [
            [(0, top), (length, top), (length, top + self.thick), (0, top + self.thick)]
            for top, length in zip(self.tops, lengths, strict=True)
        ]

    def show(self, *, rates: Array, se: Array, oversized: Sequence[bool], level: float, adjusted: bool) -> None:
        """`rates` and `se` have a row for each test: its size, then its power."""
        if self.restage(adjusted):
            self.key.set_text(f"□ size   ■ {'size-adjusted ' * adjusted}power   │ level")
        rates, se, gaps = rates.ravel(), se.ravel(), np.full(rates.size, np.nan)
        self.bars.set_verts(self._boxes(rates))
        middle = self.tops + self.thick / 2
        self.errors.set_data(np.column_stack([rates - 2 * se, rates + 2 * se, gaps]).ravel(), np.repeat(middle, 3))
        spans = np.column_stack([self.tops[::2] - 2, self.tops[1::2] + self.thick + 2, gaps[::2]]).ravel()
        self.level.set_data(np.full(len(spans), level), spans)
        for i, (text, rate) in enumerate(zip(self.numbers, rates, strict=True)):
            text.set(text=rate_text(float(rate)), color=INK if i % 2 else WARNING if oversized[i // 2] else MUTED)


class CurvesPanel(Panel):
    """A rate along a grid for each test, under up to two bounds, with the slider's position marked."""

    weight = 1.18
    margins = (50, 26, 46, 44)

    def __init__(self, styles: Sequence[Style]) -> None:
        self.styles = styles

    def build(self) -> None:
        self.ax.grid(axis="y", color=FAINT)
        self.level = self.ax.axhline(0, color=WARNING, linewidth=0.9)
        self.keys = [self.text((0, 1), (-44, 5), fontsize=FONT - 2), self.text((1, 1), (14, 24), ha="right")]
        self.keys[1].set(fontsize=FONT - 2, color=MUTED)
        self.above = Polygon([[0, 0]], color=INK, alpha=0.08, linewidth=0)
        self.moves(self.ax.add_artist(self.above))
        self.cursor = self._line(color=MUTED, linewidth=1.0)
        self.lines = [self._line(linewidth=2.3, **style._asdict()) for style in self.styles]
        self.bounds = [
            self._line(linewidth=1.1, **style_for(key)._asdict()) for key in ("envelope", "asymptotic envelope")
        ]
        self.dots = [
            self._line(color=style.color, marker="o", ms=6.5, mec="white", clip_on=False) for style in self.styles
        ]
        self.off_scale = self.moves(
            self.text((1, 0), (14, -39), ha="right", va="bottom", fontsize=FONT - 2, color=MUTED)
        )

    def _line(self, **style: object) -> Line2D:
        line = Line2D([], [], **style)  # type: ignore[arg-type]
        return self.moves(self.ax.add_line(line))

    def show(
        self,
        *,
        title: str,
        xlabel: str,
        curves: Sequence[tuple[Array, Array]],
        position: float,
        level: float,
        top: float = 1.0,
        envelope: tuple[Array, Array] | None = None,
        envelope_label: str = "",
        limit: tuple[Array, Array] | None = None,
    ) -> None:
        """Each curve is its own grid and its values, since some may still be rough."""
        limits = float(curves[0][0][0]), float(curves[0][0][-1])
        if self.restage(title, xlabel, limits, level, top, envelope_label, limit is None):
            self.title.set_text(title)
            self.xlabel.set_text(xlabel)
            self.keys[0].set_text(fitted(f"— {envelope_label}" if envelope_label else "", self.box[2], FONT - 2))
            self.keys[1].set_text("" if limit is None else "··· as T → ∞")
            self.ax.set_xticks(*round_ticks(limits, 6 if self.width > 400 or limits[1] >= 1 else 4))
            ticks = np.linspace(0, top, 5 if self.height > 150 else 3)
            self.ax.set_yticks(ticks)
            percent_axis(self.ax)
            self.ax.set(xlim=limits, ylim=(0, 1.02 * top))
            self.level.set_ydata([level, level])

        inside = limits[0] <= position <= limits[1]
        self.cursor.set_data([position] * 2, [0, 2] if inside else [np.nan] * 2)
        self.off_scale.set_text("" if inside else f"now {position:.3g} →" if position > limits[1] else "")
        for line, bound in zip(self.bounds, (envelope, limit), strict=True):
            line.set_data(np.empty((2, 0)) if bound is None else np.array(smooth(*bound)))
        corners = [(limits[1], 2), (limits[0], 2)]
        self.above.set_xy(corners if envelope is None else np.vstack([self.bounds[0].get_xydata(), corners]))
        for line, dot, curve in zip(self.lines, self.dots, curves, strict=True):
            x, y = smooth(*curve)
            line.set_data(x, y)
            height = np.interp(position, x, y)
            dot.set_data([position], [height if inside and height <= top else np.nan])
