"""A stack of strips, each with one statistic on its null distribution."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from trendlab.plots.frame import Axis, Panel
from trendlab.plots.scales import Array, Limits, rejection_region, signed
from trendlab.plots.style import MUTED, NULL_FILL, SOLID, WARNING, Style, styles_for

_LEFT, _RIGHT = 0.36, 0.71  # where the densities start and end, between the names and the p-values


class Strip(NamedTuple):
    name: str
    null: str
    density: tuple[Array, Array] | None
    statistic: float
    critical: float
    tail: str
    caption: str
    style_key: str


def strips_panel(strips: Sequence[Strip]) -> Panel:
    said = "; ".join(f"{strip.name}, whose null is {strip.null}: {strip.caption}" for strip in strips)
    title = "Statistics on their nulls" if strips else "Testing…"
    panel = Panel("strips", title, Axis((0, 1)), Axis((0, max(len(strips), 4))), f"{said}.", 1.1, 21, 0.2)
    if strips:
        panel.explain("null", NULL_FILL)
        panel.explain("rejects", WARNING, opacity=0.2)
    for row, (strip, style) in enumerate(zip(strips, styles_for([each.style_key for each in strips]), strict=True)):
        base, key = panel.y.limits[1] - row - 0.9, strip.name
        x, height = strip.density or (np.array([-1.5, 1.5]) * strip.critical, None)
        low, high = min(x[0], strip.critical), max(x[-1], strip.critical)
        limits = low - (high - low) / 12, high + (high - low) / 12

        def place(value: Any, limits: Limits = limits) -> Any:
            return np.interp(value, limits, (_LEFT, _RIGHT))  # a statistic far outside lands on the edge

        shape = 0.03 if height is None else 0.7 * np.interp(np.linspace(*limits, 41), x, height, 0, 0) / height.max()
        panel.area(f"{key} null", (_LEFT, _RIGHT), base + shape * np.ones(41), NULL_FILL, base, group=key)
        for side, stretch in enumerate(rejection_region(strip.critical, strip.tail, limits)):
            tip = place(np.mean(stretch)), base + 0.2, f"{key} rejects beyond {signed(strip.critical, '.4g')}"
            panel.box(
                f"{key} rejects {side}",
                place(stretch),
                (base, base + 0.75),
                WARNING,
                opacity=0.14,
                group=key,
                tips=[tip],
            )
        at, value = place(strip.statistic), signed(strip.statistic, ".4g")
        tip = at, base + 0.6, f"{key}: {value}, {strip.caption}"
        panel.line(
            f"{key} statistic",
            (at, at),
            (base, base + 0.75),
            Style(style.color, SOLID),
            3,
            group=key,
            pin=True,
            tips=[tip],
        )
        off_scale = "← " if strip.statistic < limits[0] else "→ " if strip.statistic > limits[1] else ""
        for left, upper, lower in ((0, key, f"H₀: {strip.null}"), (_RIGHT + 0.02, strip.caption, off_scale + value)):
            panel.label(f"{key} upper {left}", left, base + 0.4, upper, dy=-0.5, group=key, number=bool(left))
            panel.label(
                f"{key} lower {left}", left, base + 0.4, lower, MUTED, dy=0.55, size=0.78, group=key, number=bool(left)
            )
    return panel
