"""The panel of one statistic's distributions, and where it rejects."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from trendlab.plots.frame import Axis, Panel
from trendlab.plots.scales import Array, Limits, rate_text, rejection_region, round_limits, signed
from trendlab.plots.style import DASHED, INK, MUTED, NULL_FILL, SOLID, WARNING, Style

BINS = 44


def shares(values: Array, limits: Limits) -> Array:
    """The percentage of the values in each bin."""
    return 100 * np.histogram(values, BINS, limits)[0] / len(values)


def _central(values: Array, tail: str) -> Limits:
    """A long tail on the side that never rejects would squeeze the part that matters."""
    low, high = np.quantile(values, [0.02 if tail == "upper" else 0.01, 0.98 if tail == "lower" else 0.99])
    return float(low), float(high)


def null_window(null: Array, reference: Array, tail: str, include: Limits | None) -> tuple[Limits, Array]:
    """The limits of the axis, and the null values that set them.

    Those are a reference case's for as long as the present null fits in them. So the axis stays put under a drag, and
    a null distribution is seen to move only if it has moved. There is room on the side that rejects.
    """
    low, high = np.quantile(null, [0.05, 0.95])
    for values in (reference, null):
        first, last = _central(values, tail)
        reach = 0.55 * (last - first)
        first, last = first - reach * (tail != "upper"), last + reach * (tail != "lower")
        limits = round_limits(max(first, 0) if values.min() >= 0 else first, last)
        if include:
            limits = min(limits[0], include[0]), max(limits[1], include[1])
        if limits[0] <= low and high <= limits[1] and high - low > (limits[1] - limits[0]) / 8:
            break
    return limits, values


@dataclass(frozen=True, kw_only=True)
class NullPicture:
    name: str
    color: str
    tail: str
    limits: Limits
    cuts: Mapping[str, float]
    """The critical values by name. The first is the one in use."""

    def empty(self, top: float, description: str) -> Panel:
        """The axes, and the region that rejects."""
        cuts = "".join(f" The {name} is {signed(cut)}." for name, cut in self.cuts.items())
        panel = Panel(
            "null", f"{self.name} statistic", Axis.numbers(self.limits, 6), Axis((0, top)), description + cuts
        )
        for cut in list(self.cuts.values())[:1]:
            for side, stretch in enumerate(rejection_region(cut, self.tail, self.limits)):
                panel.box(f"rejects {side}", stretch, (0, top), WARNING, opacity=0.08)
        return panel

    def add_cuts(self, panel: Panel) -> None:
        for (name, cut), dash in zip(self.cuts.items(), (SOLID, DASHED), strict=False):
            words = f"{name} {'±' if self.tail == 'both' else ''}{signed(cut, '.4g')}"
            for side, x in enumerate([cut, -cut][: 1 + (self.tail == "both")]):
                tips = [(x, share * panel.y.limits[1], words) for share in (0.5, 0.9)]
                panel.rule(f"{name} {side}", Style(WARNING, dash), x=x, width=1.6, pin=True, tips=tips)
            panel.explain(words, Style(WARNING, dash), width=1.6, number=True)

    def histograms(
        self, null: Array, alternative: Array | None, reference: Array, densities: Mapping[str, tuple[Array, Array]]
    ) -> Panel:
        low, high = self.limits
        fine, per_density = np.linspace(low, high, 71), 100 * (high - low) / BINS
        curves = {name: per_density * np.interp(fine, *density, 0, 0) for name, density in densities.items()}
        named = {"null": (null, NULL_FILL, None), "alternative": (alternative, self.color, 0.5)}
        drawn = {name: shares(values, self.limits) for name, (values, *_) in named.items() if values is not None}
        usual = np.convolve(shares(reference, self.limits), np.ones(3) / 3).max()
        tallest = max(np.convolve(each, np.ones(3) / 3).max() for each in drawn.values())
        top = float(usual * next((times for times in (1.45, 2.2, 3.5) if tallest < 0.97 * times * usual), 5.5))

        centres = (f"under the {name} it centres on {signed(np.median(named[name][0]))}" for name in drawn)  # type: ignore[arg-type]
        panel = self.empty(top, f"Histograms of the {self.name} statistic: {', and '.join(centres)}.")
        for name, heights in drawn.items():
            _, color, opacity = named[name]
            group = self.name if name == "alternative" else None
            panel.area(
                name,
                self.limits,
                heights,
                color,
                steps=True,
                opacity=opacity,
                name=name,
                unit="% of series",
                pin=True,
                group=group,
            )
            panel.explain(name, color, opacity=opacity)
        for name, heights in curves.items():
            style = Style(INK, SOLID) if name == "exact" else Style(MUTED, DASHED)
            panel.line(name, self.limits, heights, style, 1.4, name=name, unit="% of series")
            panel.explain(name, style, width=1.4)
        self.add_cuts(panel)
        if alternative is not None:
            below, above = float(np.mean(alternative < low)), float(np.mean(alternative > high))
            if below > 0.05:
                panel.label("below", low, top, f"← {rate_text(below)} more", dy=0.8, dx=0.2, size=0.8, number=True)
            if above > 0.05:
                panel.label(
                    "above",
                    high,
                    top,
                    f"{rate_text(above)} more →",
                    dy=0.8,
                    dx=-0.2,
                    size=0.8,
                    anchor="end",
                    number=True,
                )
        return panel
