"""Putting a simulation's scene on the panels."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from trendlab.inference.naming import unique_labels
from trendlab.labs.commentary import oversized
from trendlab.labs.scene import Scene
from trendlab.plots.canvas import Canvas, Panel
from trendlab.plots.keys import style_key
from trendlab.plots.line_panel import PathsPanel
from trendlab.plots.null_panel import NullPanel
from trendlab.plots.rate_panels import CurvesPanel, KeyPanel, RatesPanel
from trendlab.plots.style import Style, styles_for


class _SizePanel(CurvesPanel):
    margins = (50, 26, 28, 44)


def styles(scene: Scene) -> list[Style]:
    return styles_for([style_key(test) for test in scene.setup.tests])


def build(panels: Sequence[str], styles: Sequence[Style], height: int) -> Canvas:
    """Series and distributions on the left, curves on the right, and between them the rates or a legend."""
    left: list[Panel] = [kind() for name, kind in (("paths", PathsPanel), ("null", NullPanel)) if name in panels]
    right: list[Panel] = [
        kind(styles) for name, kind in (("size", _SizePanel), ("power", CurvesPanel)) if name in panels
    ]
    columns: list[list[Panel]]
    if "rates" in panels:
        columns = [left, [RatesPanel(styles)], right]
    elif right:
        columns = [left, right, [KeyPanel(styles)]]
    else:
        columns = [[panel] for panel in left]
    return Canvas([column for column in columns if column], height)


def draw(canvas: Canvas, scene: Scene) -> None:
    s = scene.setup
    labels = unique_labels(s.tests)
    for panel in canvas.panels:
        if isinstance(panel, KeyPanel):
            panel.show_names(labels)
        if isinstance(panel, RatesPanel):
            pairs = list(zip(scene.sizes, scene.powers, strict=True))
            panel.show(
                rates=np.array([(size.value, power.value) for size, power in pairs]),
                se=np.array([(size.se, power.se) for size, power in pairs]),
                oversized=oversized(scene),
                level=s.level,
                adjusted=s.size_adjusted,
            )
        elif isinstance(panel, PathsPanel) and scene.paths is not None:
            panel.show(scene.paths[:, ::-1])
        elif isinstance(panel, NullPanel) and scene.null_values is not None:
            panel.show(
                name=f"{s.tests[s.focus].name} statistic",
                color=styles(scene)[s.focus].color,
                null=scene.null_values,
                alternative=scene.alternative_values,
                critical=scene.critical,
                tail=s.tests[s.focus].tail.value,
                density=scene.density,
                density_name=scene.density_name,
            )
        elif isinstance(panel, _SizePanel) and scene.size_curves is not None:
            # A short panel keeps a close view of the level, and lets a badly oversized test run off the top.
            highest = max(sizes.max() for _, sizes in scene.size_curves) if panel.height > 150 else 0
            panel.show(
                title="Size", xlabel="root ρ₁", curves=scene.size_curves, position=s.process.tested_root, level=s.level,
                top=next(top for top in (4 * s.level, 0.6, 1.0) if highest <= top),
            )  # fmt: skip
        elif isinstance(panel, CurvesPanel) and scene.curves is not None:
            panel.show(
                title="Size-adjusted power" if s.size_adjusted else "Power",
                xlabel=s.envelope.axis,
                curves=scene.curves,
                position=s.envelope.position(s.process, s.T),
                level=s.level,
                envelope=scene.envelope,
                envelope_label=s.envelope.label,
                limit=scene.asymptotic_envelope,
            )
