"""How fast each slider of each lab answers, against an `interact` redraw that simulates nothing.

Every move goes to a value that the lab has not seen, and is timed from the change of the widget until the
picture's bytes are in the image widget. Usage: python benchmarks/frames.py [LabName ...]
"""

from __future__ import annotations

import asyncio
import io
import statistics
import sys
import time
from typing import Any

import matplotlib
import numpy as np
from timing import one_core, seconds, verdict

import trendlab as tl
from trendlab import labs

MOVES = 5
CASES: dict[str, tuple[str, dict[str, Any]]] = {
    name: (name, {}) for name in dir(labs) if name.endswith("Lab") and name not in ("Lab", "DataLab")
}
CASES["CovariateLab, Ω estimated"] = "CovariateLab", {"estimated": True}
REFINED_TARGET = ("UnitRootLab", "VarianceRatioLab", "StationarityLab", "CovariateLab", "SlopeLab")


def interact_redraw() -> None:
    """What `interact` does on each move: a new four-panel pyplot figure, rendered as the inline backend does.

    It is as lean as such a figure can be: no layout engine, one polygon for each histogram, and fixed legends.
    """
    matplotlib.use("Agg")
    from matplotlib import pyplot as plt

    figure, ((paths, null), (rates, power)) = plt.subplots(2, 2, figsize=(10, 6.5))
    paths.plot(READY[:100, :5].cumsum(axis=0))
    for column in range(2):
        null.hist(
            READY[:, column] - column, 50, density=True, histtype="stepfilled", alpha=0.5, label=f"hypothesis {column}"
        )
    null.axvline(-1.6)
    for shift in (-0.2, 0.2):
        rates.bar(np.arange(4) + shift, np.abs(READY[0, :4]), 0.4, yerr=0.02, label=f"rate {shift}")
    for column in range(5):
        power.plot(np.sort(READY[:16, column]), label=f"test {column}")
    for ax, title in zip(figure.axes, ("paths", "null", "rates", "power"), strict=True):
        ax.set(title=title, xlabel="x")
    for ax in (null, rates, power):
        ax.legend(loc="upper right")
    figure.savefig(io.BytesIO(), format="png", bbox_inches="tight")
    plt.close(figure)


READY = np.random.default_rng(0).standard_normal((2_000, 5))


def positions(slider: Any) -> list[float]:
    """A drag of a few notches, toward the side with more room."""
    direction = 1 if slider.max - slider.value > slider.value - slider.min else -1
    return [slider.value + direction * slider.step * notch for notch in range(1, MOVES + 1)]


async def drag(kind: str, options: dict[str, Any], name: str, *, refine: bool) -> tuple[list[float], list[float]]:
    tl.clear_caches()
    lab = getattr(labs, kind)(**options)
    lab.set()  # as on first display
    first, refined = [], []
    for value in positions(lab.controls[name]):
        started = time.perf_counter()
        lab.controls[name].value = value
        first.append(time.perf_counter() - started)
        if refine:  # through the event loop as in a notebook, with its pauses and interim pictures
            image = next(part for part in lab._view.box.children if hasattr(part, "format"))
            while image.format != "png":
                await asyncio.sleep(0.002)
            refined.append(time.perf_counter() - started)
    lab.close()
    return first, refined


async def main(wanted: list[str]) -> None:
    one_core()
    interact_redraw()
    print(f"Ratios to an interact redraw, timed afresh for each lab: the median of {MOVES} moves, and the worst.")
    print(f"{'':38}{'first, T=100':>14}{'refined':>14}{'first, T=500':>14}")
    print(f"{'target':38}{'≤ 0.33':>14}{'≤ 3':>14}{'≤ 1':>14}")
    for case, (kind, options) in CASES.items():
        if wanted and kind not in wanted:
            continue
        opened, base = getattr(labs, kind)(**options), seconds(interact_redraw, 5)
        print(f"interact takes {1000 * base:.0f} ms")
        for name in [name for name, control in opened.controls.items() if hasattr(control, "step")]:
            quick, _ = await drag(kind, options, name, refine=False)
            _, refined = await drag(kind, options, name, refine=True) if case in REFINED_TARGET else ([], [])
            long, _ = await drag(kind, options | {"T": 500}, name, refine=False)
            cells, met = "", True
            for times, target in ((quick, 1 / 3), (refined, 3), (long, 1)):
                middle = statistics.median(times or [0]) / base
                cells += f"{middle:7.2f} ({max(times) / base:.2f})" if times else " " * 14
                met &= middle <= target
            print(f"{case + ' ' + name:38}{cells}  {verdict(met)}", flush=True)


if __name__ == "__main__":
    asyncio.run(main(sys.argv[1:]))
