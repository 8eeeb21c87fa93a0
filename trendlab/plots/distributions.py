"""A statistic's distribution, alone or with an observed value on it."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from trendlab.plots.scales import Array, rejection_region
from trendlab.plots.style import FONT, INK, MUTED, NULL_FILL, WARNING, prepared, side_legend, style_for


def draw_histogram(
    ax: Axes | None, values: Array, density: tuple[Array, Array] | None, title: str, style_key: str
) -> Axes:
    ax = prepared(ax, title, left=False)
    low, high = np.quantile(values, [0.001, 0.999])
    counts, edges = np.histogram(values, int(np.clip(len(values) ** 0.5, 10, 60)), (low, high))
    heights = counts / len(values) / np.diff(edges)
    handles: list = [ax.stairs(heights, edges, fill=True, color=style_for(style_key).color, alpha=0.45)]
    labels = [f"{len(values):,} simulated"]
    if density is not None:
        handles += ax.plot(*density, color=INK, linewidth=1.4)
        labels.append("exact")
    ax.set_xlabel("statistic")
    side_legend(ax, handles, labels)
    return ax


def draw_verdict(
    ax: Axes | None,
    *,
    density: tuple[Array, Array],
    statistic: float,
    critical: float,
    tail: str,
    title: str,
    caption: str,
    style_key: str,
) -> Axes:
    """The null density, the rejection region, and the statistic; one far outside is shown at the edge."""
    ax = prepared(ax, title, left=False, size=(6.4, 2.8))
    x, height = density
    low, high = min(x[0], critical), max(x[-1], critical)
    span = high - low
    shown = float(np.clip(statistic, low - span / 2, high + span / 2))
    limits = min(low, shown) - span / 20, max(high, shown) + span / 20

    ax.fill_between(x, height, color=NULL_FILL, linewidth=0)
    for start, end in rejection_region(critical, tail, limits):
        ax.axvspan(start, end, ymax=0.78, color=WARNING, alpha=0.1, linewidth=0)
    color = style_for(style_key).color
    marker = "v" if shown == statistic else "<" if statistic < shown else ">"
    ax.plot([shown, shown], [0, 0.78], color=color, linewidth=2.2, transform=ax.get_xaxis_transform())
    ax.plot([shown], [0.78], marker=marker, color=color, markersize=8, transform=ax.get_xaxis_transform())
    place = (shown - limits[0]) / (limits[1] - limits[0])
    ax.text(
        0 if place < 0.3 else 1 if place > 0.7 else place,
        0.85,
        f"{statistic:.4g}, {caption}".replace("-", "−"),
        ha="left" if place < 0.3 else "right" if place > 0.7 else "center",
        fontsize=FONT - 1,
        color=INK,
        transform=ax.transAxes,
    )
    ax.set(xlim=limits, ylim=(0, 1.35 * height.max()))
    ax.set_xlabel("grey: the null distribution; red: reject", color=MUTED, fontsize=FONT - 1)
    ax.locator_params(axis="x", nbins=5)
    return ax
