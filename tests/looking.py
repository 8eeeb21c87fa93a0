"""Looking at what a lab shows."""

from matplotlib.text import Text

from trendlab.labs import workbench
from trendlab.plots.canvas import DENSITY


def image(lab):
    return bytes(lab._view.image.value)


def is_current(lab):
    return "trendlab-stale" not in lab._view.image._dom_classes and lab._view.image.format == "png"


def assert_nothing_is_clipped(lab):
    canvas = workbench._canvases[id(lab)][1]
    renderer, top = canvas.figure.canvas.get_renderer(), canvas.figure.bbox.height
    for panel in canvas.panels:
        left, above, width, height = (DENSITY * length for length in panel.box)
        ticks = [*panel.ax.get_xticklabels(), *panel.ax.get_yticklabels()] if panel.ax.axison else []
        for text in [*ticks, *(child for child in panel.ax.get_children() if isinstance(child, Text))]:
            if text.get_text() and text.get_visible():
                box = text.get_window_extent(renderer)
                assert left <= box.x0 and box.x1 <= left + width + 1, (lab, text)
                assert top - above - height <= box.y0 and box.y1 <= top - above + 1, (lab, text)
