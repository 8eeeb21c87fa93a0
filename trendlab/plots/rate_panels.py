"""The panels of rejection rates: as bars at one point, and as curves along a grid."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import interpolate

from trendlab.plots.frame import Axis, Panel
from trendlab.plots.scales import Array, rate_text, signed
from trendlab.plots.style import FAINT, INK, MUTED, NULL_FILL, SOLID, WARNING, Style, style_for

LEVEL_LINE = Style(WARNING, SOLID)
_POINTS = 41


class Entry(NamedTuple):
    """How a test appears in every panel."""

    group: str
    """Its name, which stays the same as its tuning changes."""
    label: str
    style: Style


class RateCurve(NamedTuple):
    x: Array
    values: Array
    se: Array

    def at(self, x: Array | float) -> Array:
        return _through(tuple(self.x.tolist()), tuple(self.values.tolist()))(x)


@functools.lru_cache(maxsize=32)  # most curves stay the same as a slider moves
def _through(x: tuple[float, ...], y: tuple[float, ...]) -> interpolate.PchipInterpolator:
    return interpolate.PchipInterpolator(x, y)


def rate_reading(rate: float, se: float) -> str:
    return f"{rate:.1%} (s.e. {100 * se:.1f})" if se else f"{rate:.1%} (exact)"


def rates_panel(
    entries: Sequence[Entry], rates: Array, se: Array, oversized: Sequence[bool], level: float, adjusted: bool
) -> Panel:
    """Under each name, a hollow bar for size and a solid one for power. `rates` and `se` have a row for each test."""
    rows, kinds = max(len(entries), 3), ("size", "size-adjusted power" if adjusted else "power")
    said = [
        f"{e.label}: size {rate_text(size)}, {kinds[1]} {rate_text(power)}."
        for e, (size, power) in zip(entries, rates, strict=True)
    ]
    axis = Axis((0, 1), np.linspace(0, 1, 5).tolist(), ["0", "25", "50", "75", "100%"])
    panel = Panel("rates", "Rejection rates", axis, Axis((0, rows)), " ".join(said), 0.95, 5 + 3.6 * rows, 3.0)
    panel.explain("size", MUTED, hollow=True)
    panel.explain(kinds[1], MUTED)
    panel.explain("level", LEVEL_LINE, width=1.2)
    for i, (group, label, style) in enumerate(entries):
        top, size = rows - i, 0.86 if rows < 6 else 0.72
        panel.label(f"{group} name", 0, top - 0.19, label, swatch=style, group=group, size=max(size, 0.8))
        for j, kind in enumerate(kinds):
            key, rate, error = f"{group} {('size', 'power')[j]}", float(rates[i, j]), float(se[i, j])
            middle = top - 0.51 - 0.27 * j
            band, tip = (middle - 0.115, middle + 0.115), (rate, middle, f"{label}: {kind} {rate_reading(rate, error)}")
            panel.box(f"{key} track", (0, 1), band, FAINT, opacity=0.5)
            panel.box(key, (0, rate), band, style.color, hollow=not j, group=group, pin=True, tips=[tip])
            panel.line(
                f"{key} error", (rate - 2 * error, rate + 2 * error), (middle, middle), Style(INK, SOLID), group=group
            )
            color = INK if j else WARNING if oversized[i] else MUTED
            panel.label(
                f"{key} number",
                1,
                middle,
                rate_text(rate),
                color,
                anchor="end",
                dx=2.9,
                size=size,
                group=group,
                number=True,
            )
        panel.line(f"{group} level", (level, level), (top - 0.93, top - 0.36), LEVEL_LINE)
    return panel


def _curves(
    panel: Panel, entries: Sequence[Entry], curves: Sequence[RateCurve], position: float, symbol: str, height: np.ufunc
) -> None:
    low, high = panel.x.limits
    fine, inside = np.linspace(low, high, _POINTS), low <= position <= high
    if inside:
        panel.rule("position", Style(MUTED, SOLID), x=position, width=1)
    else:
        panel.explain(f"now {symbol} = {signed(position)} →", number=True)
    # Solid lines go first, so that dashes which coincide with them still show.
    both = sorted(zip(entries, curves, strict=True), key=lambda pair: pair[0].style.linestyle != SOLID)
    for (group, label, style), curve in both:
        points = list(zip(*curve, strict=True))[:: 1 + len(curve.x) // 12]
        tips = [(x, height(rate), f"{symbol} = {x:g}: {rate_reading(rate, se)}") for x, rate, se in points]
        panel.line(group, (low, high), height(curve.at(fine)), style, 2.4, name=label, group=group, pin=True, tips=tips)
    for (group, _, style), curve in both if inside else ():
        panel.dots(f"{group} now", position, height(curve.at(position)), style.color, group=group)


def _ends(entries: Sequence[Entry], curves: Sequence[RateCurve]) -> str:
    return " ".join(
        f"{entry.label} goes from {rate_text(curve.values[0])} to {rate_text(curve.values[-1])}."
        for entry, curve in zip(entries, curves, strict=True)
    )


def size_panel(entries: Sequence[Entry], curves: Sequence[RateCurve], root: float, level: float) -> Panel:
    """The square-root scale shows both a size near the level and one near 100%."""
    ticks = np.array([0, level, 0.3, 1])
    sizes = Axis((0, 1.03), np.sqrt(ticks).tolist(), [f"{tick:.0%}" for tick in ticks])
    said = f"Size as the root goes from 0 to 1. {_ends(entries, curves)}"
    panel = Panel("size", "Size, on a square-root scale", Axis.numbers((0, 1), 5, "root ρ₁"), sizes, said, 1.2, 12)
    panel.rule("level", LEVEL_LINE, y=level**0.5, width=1)
    _curves(panel, entries, curves, root, "ρ₁", np.sqrt)
    return panel


def power_panel(
    entries: Sequence[Entry],
    curves: Sequence[RateCurve],
    *,
    title: str,
    axis: tuple[str, str],
    position: float,
    level: float,
    envelope: tuple[str, RateCurve | None],
    limit: RateCurve | None,
    tangency: tuple[str, float] | None,
) -> Panel:
    """`axis` is its symbol and its title. `tangency` names a test, and the distance at which it is the best of all."""
    (symbol, along), (name, bound), limits = axis, envelope, (float(curves[0].x[0]), float(curves[0].x[-1]))
    said = f"{title} as {symbol} goes from {limits[0]:g} to {limits[1]:g}. {_ends(entries, curves)}"
    panel = Panel(
        "power", title, Axis.numbers(limits, 6 if limits[1] >= 1 else 4, along), Axis.percent(), said, 1.2, 17
    )
    fine = np.linspace(*limits, _POINTS)
    panel.rule("level", LEVEL_LINE, y=level, width=1)
    if bound is not None:
        # A broad band beneath the curves, so that those which attain it stay in sight.
        tips = [(x, rate, f"{symbol} = {x:g}: {rate:.1%}") for x, rate, _ in zip(*bound, strict=True)]
        panel.area("unattainable", limits, bound.at(fine), FAINT, base=2, opacity=0.45)
        panel.line(
            "envelope",
            limits,
            bound.at(fine),
            Style(NULL_FILL, SOLID),
            7,
            name=name,
            tips=tips,
            pin=True,
            group="envelope",
        )
        here = f" ≈ {rate_text(float(bound.at(position)))}" if limits[0] <= position <= limits[1] else ""
        panel.explain(name + here, Style(NULL_FILL, SOLID), width=7, number=True, group="envelope")
    if limit is not None:
        panel.line("limit", limits, limit.at(fine), style_for("asymptotic envelope"), 1.4, name="the envelope as T → ∞")
        panel.explain("as T → ∞", style_for("asymptotic envelope"), width=1.4)
    _curves(panel, entries, curves, position, symbol, np.positive)
    if bound is not None and tangency is not None:
        who, c = tangency
        if c <= limits[1]:
            panel.dots("tangency", c, bound.at(c), INK, 7, hollow=True, name=f"{who} is the best test here")
        panel.explain(f"○ {who} touches it at {symbol} = {c:.3g}{' →' if c > limits[1] else ''}", number=True)
    return panel
