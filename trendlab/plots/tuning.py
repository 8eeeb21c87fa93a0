"""Size and power against the values of a tuning parameter."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from trendlab.plots.frame import Axis, Panel
from trendlab.plots.rate_panels import rate_reading
from trendlab.plots.scales import Array, rate_text
from trendlab.plots.style import (
    BLUE,
    DASHED,
    FAINT,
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

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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


def choice_panel(
    key: str, title: str, axis: Axis, top: float, lines: Mapping[str, tuple[Array, Style]], se: Array, best: int
) -> Panel:
    """Named lines of rates against the ticks of `axis`. The first has error bars, and the chosen value is shaded."""
    x, (name, (first, style)) = np.array(axis.ticks), next(iter(lines.items()))
    said = ", ".join(f"{rate_text(rate)} at {at:g}" for at, rate in zip(x, first, strict=True))
    panel = Panel(key, title, axis, Axis.percent(top), f"{title}: {said}. The choice is {x[best]:g}.")
    half = np.diff(x).min() / 3
    panel.box("choice", (x[best] - half, x[best] + half), panel.y.limits, GREEN, opacity=0.18)
    for each, (values, look) in lines.items():
        errors = se if each == name else np.zeros_like(se)
        readings = [
            rate_reading(rate, error) if error else f"{rate:.1%}" for rate, error in zip(values, errors, strict=True)
        ]
        tips = [(at, rate, f"at {at:g}: {words}") for at, rate, words in zip(x, values, readings, strict=True)]
        panel.line(
            each, x, values, look, 2.4 if each == name else 1.5, name=each, tips=tips, pin=each == name, group=each
        )
        panel.explain(each, look, group=each)
    panel.dots("values", x, first, style.color, group=name)
    for i, (at, rate, error) in enumerate(zip(x, first, se, strict=True)):
        panel.line(f"error {i}", (at, at), (rate - 2 * error, rate + 2 * error), Style(INK, SOLID), group=name)
    panel.explain("the choice", GREEN, opacity=0.3)
    return panel
