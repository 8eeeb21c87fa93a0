"""The panel that shows distributions as a slider moves."""

from __future__ import annotations

import numpy as np
from matplotlib.patches import Polygon, Rectangle

from trendlab.plots.canvas import Panel, fitted
from trendlab.plots.scales import Array, Limits, rejection_region, round_ticks, steady_limits
from trendlab.plots.style import FONT, INK, MUTED, NULL_FILL, WARNING, tidy


def _outline(values: Array, limits: Limits, bins: int) -> Array:
    """The corners of a histogram, as a density."""
    counts, edges = np.histogram(values, bins, limits)
    heights = counts / len(values) / (edges[1] - edges[0])
    return np.column_stack([np.repeat(edges, 2), np.concatenate([[0], np.repeat(heights, 2), [0]])])


class NullPanel(Panel):
    """One test's statistic under the null and under the alternative, and where it rejects."""

    margins = (22, 22, 46, 26)

    def build(self) -> None:
        tidy(self.ax, left=False)
        self.ax.set_ylim(0, 1.06)
        self.regions = [self._patch(Rectangle((0, 0), 0, 1.06, color=WARNING, alpha=0.09)) for _ in range(2)]
        self.null = self._patch(Polygon([[0, 0]], color=NULL_FILL))
        self.alternative = self._patch(Polygon([[0, 0]], alpha=0.45))
        (self.density,) = self.ax.plot([], [], color=INK, linewidth=1.4)
        (self.critical,) = self.ax.plot([], [], color=WARNING, linewidth=1.5)
        self.moves(self.density), self.moves(self.critical)
        self.keys = [self.text((0, 1), (-16, 5), fontsize=FONT - 2) for _ in range(4)]
        self.beyond = self.moves(self.text((0, 1), (0, -4), va="top", fontsize=FONT - 2, color=MUTED))
        self.limits: Limits | None = None

    def _patch(self, patch: Polygon | Rectangle) -> Polygon | Rectangle:
        patch.set_linewidth(0)
        self.ax.add_artist(patch)
        return self.moves(patch)

    def _fit(self, null: Array, alternative: Array | None, critical: float | None, tail: str) -> Limits:
        # A long tail on the side that never rejects would squeeze the part that matters.
        low, high = np.quantile(null, [0.015 if tail == "upper" else 0.004, 0.985 if tail == "lower" else 0.996])
        if critical is not None:
            low, high = min(low, critical), max(high, critical)
        if alternative is not None:  # follow it only so far, or the null would shrink to a spike
            first, last = np.quantile(alternative, [0.02, 0.98])
            reach = high - low
            low, high = max(min(low, first), low - reach), min(max(high, last), high + reach)
        return steady_limits(self.limits, float(low), float(high))

    def show(
        self,
        *,
        name: str,
        color: str,
        null: Array,
        alternative: Array | None,
        critical: float | None,
        tail: str,
        density: tuple[Array, Array] | None,
        density_name: str,
    ) -> None:
        self.limits = limits = self._fit(null, alternative, critical, tail)
        if self.restage(limits, name, color, alternative is None, density_name):
            self.title.set_text(fitted(name, self.box[2] - 8, FONT + 1.5))
            self.ax.set_xticks(*round_ticks(limits, max(4, min(8, self.width // 58))))
            self.ax.set_xlim(limits)
            entries = [
                ("■ null", MUTED, 50),
            ]
            if alternative is not None:
                entries.append(("■ alternative", color, 102))
            entries += [("│ rejects", WARNING, 70), (f"— {density_name}" if density_name else "", INK, 0), ("", INK, 0)]
            left = 0
            for key, (text, shade, width) in zip(self.keys, entries, strict=False):
                key.set(text=text, color=shade, x=left / self.width)
                left += width

        bins = int(np.clip(len(null) ** 0.5 * 1.2, 22, 56))
        shapes = [_outline(values, limits, bins) for values in (null, null if alternative is None else alternative)]
        peak = max(shapes[0][:, 1].max(), 0 if density is None else density[1].max())
        scale = [1, 1 / max(peak, min(shapes[1][:, 1].max(), 5 * peak))]
        self.null.set(xy=shapes[0] * scale)
        self.alternative.set(xy=shapes[1] * scale, facecolor=color, visible=alternative is not None)
        self.density.set_data(np.empty((2, 0)) if density is None else np.array([density[0], density[1] * scale[1]]))
        self._mark(critical, tail, limits)
        self._note_overflow(alternative, limits)

    def _mark(self, critical: float | None, tail: str, limits: Limits) -> None:
        stretches = [] if critical is None else rejection_region(critical, tail, limits)
        for region, (start, end) in zip(self.regions, [*stretches, (0, 0), (0, 0)], strict=False):
            region.set(x=start, width=max(end - start, 0))
        cuts = [] if critical is None else [critical, -critical][: len(stretches)]
        self.critical.set_data([x for cut in cuts for x in (cut, cut, np.nan)], [0, 1.06, np.nan] * len(cuts))

    def _note_overflow(self, alternative: Array | None, limits: Limits) -> None:
        below, above = (
            (0, 0) if alternative is None else (np.mean(alternative < limits[0]), np.mean(alternative > limits[1]))
        )
        if max(below, above) < 0.05:
            self.beyond.set_text("")
        elif below > above:
            self.beyond.set(text=f" ← {below:.0%} further", x=0, ha="left")
        else:
            self.beyond.set(text=f"{above:.0%} further → ", x=1, ha="right")
