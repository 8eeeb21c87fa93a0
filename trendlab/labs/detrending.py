"""The lab that fits three trends to one series."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from trendlab.labs.code import Code
from trendlab.labs.commentary import Reading
from trendlab.labs.controls import Control, Slider
from trendlab.labs.detrending_study import DetrendingStudy, read_fits
from trendlab.labs.lab import SAMPLE_SIZE
from trendlab.labs.unit_root import ROOT, START
from trendlab.labs.workbench import Values, Workbench
from trendlab.plots.canvas import Canvas
from trendlab.plots.line_panel import LinesPanel
from trendlab.plots.rate_panels import KeyPanel
from trendlab.plots.style import INK, Style, style_for
from trendlab.processes.autoregressive import ARProcess

if TYPE_CHECKING:
    import pandas as pd


class DetrendingLab(Workbench):
    """One series, with its trend fitted in levels, in differences and by GLS, and what each fit leaves.

    Sliders: `T`, `rho`, `u0` and `rho_star`. The true trend is 0.1·t.
    """

    _lines = 2

    def table(self) -> pd.DataFrame:
        """For each method, this series' fitted slope, and the exact root mean square error of the fitted line."""
        import pandas as pd

        _, fits = self._refined()
        rows = {fit.name: (fit.line[1] - fit.line[0], fit.error) for fit in fits}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["slope", "error"])

    def code(self) -> Code:
        """Plain numpy code that gives the numbers of `table`."""
        v = Values(**self._values)
        return Code(
            f"""import numpy as np
import pandas as pd
import trendlab as tl

T, rho, u0 = {v.T}, {v.rho}, {v.u0}
y = tl.ARProcess(rho, u0=u0, slope=0.1).sample(T, seed={v.seed}).y[:, 0]
t = np.arange(1, T + 1)
Z = np.column_stack([np.ones(T), t])
# The noise is this matrix times (the T shocks, 1).
noise = np.column_stack([np.linalg.inv(np.eye(T) - rho * np.eye(T, k=-1)), u0 * rho**t])

rows = []
for root in (0, 1, {v.rho_star}):  # OLS in levels, differences, GLS
    W = np.eye(T) - root * np.eye(T, k=-1)
    fit = np.linalg.pinv(W @ Z) @ W
    rows.append([(fit @ y)[1], np.linalg.norm(Z @ fit @ noise) / np.sqrt(T)])
table = pd.DataFrame(rows, ["OLS in levels", "Differences", "GLS"], ["slope", "error"])
print(table)
"""
        )

    def _controls(self) -> Sequence[Control]:
        return SAMPLE_SIZE, ROOT, START, Slider("rho_star", "assumed ρ*", 0.85, 0.0, 1.0, 0.01)

    def _study(self, values: Values) -> DetrendingStudy:
        return DetrendingStudy(ARProcess(values.rho, u0=values.u0, slope=0.1), values.T, values.rho_star, values.seed)

    @property
    def _height(self) -> int:
        return 330

    def _layout(self, scene: Any) -> tuple[Hashable, Callable[[], Canvas]]:
        fitted = [style_for(fit.style_key) for fit in scene[1]]
        styles = [Style(INK, "-"), style_for("asymptotic envelope"), *fitted]
        key = KeyPanel(styles)
        key.weight = 0.72
        series = LinesPanel("The series and its fitted trends", styles, [0.9, 1.6, 2.1, 2.1, 2.1])
        left_over = LinesPanel("What each fit leaves", [Style(style.color, "-") for style in fitted], [1.1] * 3)
        return None, lambda: Canvas([[series], [left_over], [key]], self._height)

    def _draw(self, canvas: Any, scene: Any) -> None:
        (study, fits), (series, left_over, key) = scene, canvas.panels
        y, lines = study.y, np.column_stack([fit.line for fit in fits])
        series.show(np.column_stack([y, study.truth, lines]))
        left_over.show(y[:, None] - lines)
        key.show_names(["The series", "True trend", *(fit.name for fit in fits)])

    def _read(self, scene: Any) -> Reading:
        return read_fits(scene[1])
