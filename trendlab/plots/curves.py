"""Rejection rates along a grid."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from trendlab.plots.scales import Array, smooth
from trendlab.plots.style import FAINT, MUTED, percent_axis, prepared, side_legend, styles_for


class Curve(NamedTuple):
    label: str
    values: Array
    style_key: str
    se: Array | None = None


def draw_curves(
    ax: Axes | None,
    x: Array,
    curves: Sequence[Curve],
    *,
    xlabel: str,
    title: str,
    level: float,
    top: float = 1.0,
    legend: bool = True,
) -> Axes:
    """Each curve in its test's style, with a band of two standard errors where it was simulated."""
    ax = prepared(ax, title, size=(8.4, 3.8))
    lines = []
    for curve, style in zip(curves, styles_for([curve.style_key for curve in curves]), strict=True):
        is_envelope = curve.style_key in ("envelope", "asymptotic envelope")
        lines += ax.plot(
            *smooth(x, curve.values),
            linewidth=1.3 if is_envelope else 2.0,
            marker="o" if len(x) < 3 else "",
            **style._asdict(),
        )
        if curve.se is not None and curve.se.any():
            fine, (low, high) = smooth(x, curve.values + 2 * np.array([-curve.se, curve.se]))
            ax.fill_between(fine, low, high, color=style.color, alpha=0.15, linewidth=0)
    ax.axhline(level, color=MUTED, linewidth=0.8)
    ax.set(xlabel=xlabel, ylim=(0, 1.02 * top))
    ax.margins(x=0.02 if len(x) < 3 else 0)
    percent_axis(ax)
    ax.grid(axis="y", color=FAINT)
    if legend:
        side_legend(ax, lines, [curve.label for curve in curves])
    return ax


def draw_charts(
    figure: Figure | None, charts: Sequence[tuple[Array, Sequence[Curve], dict[str, Any]]], *, level: float
) -> Figure:
    """Several sets of the same curves, each with its options for `draw_curves`, over one legend."""
    rows, columns = (2, 2) if len(charts) == 4 else (1, len(charts))
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure()
    figure.set_size_inches(max(7.5, 4.0 * columns), 3.1 * rows + 1)
    figure.set_layout_engine("constrained")
    axes = figure.subplots(rows, columns, squeeze=False).ravel()
    for ax, (x, curves, options) in zip(axes, charts, strict=True):
        draw_curves(ax, x, curves, level=level, legend=False, **options)
    labels = [curve.label for curve in charts[0][1]]
    figure.legend(
        axes[0].lines[: len(labels)], labels, loc="outside lower center", ncols=2, frameon=False, handlelength=2.8
    )
    return figure
