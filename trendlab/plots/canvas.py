"""One persistent figure that redraws in a few milliseconds.

It never touches pyplot. Each panel owns a fixed rectangle, and keeps a copy of its own pixels without the
artists that move. A frame restores that copy and draws only those artists over it.
"""

from __future__ import annotations

import io
import warnings
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from typing import Any, ClassVar, TypeVar

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation
from PIL import Image

from trendlab.plots.style import FONT, INK, tidy

WIDTH = 960
"""In CSS pixels, like every length here: a notebook's width in a 1366 × 768 window."""
DENSITY = 1.5
"""Image pixels to a CSS pixel."""

A = TypeVar("A", bound=Artist)


@contextmanager
def _any_script() -> Iterator[None]:
    """A column may be named in a script that the font lacks. It then shows as boxes, which needs no warning."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=r"(Glyph \d+|Matplotlib currently does not support)")
        yield


class Panel(ABC):
    """One set of axes. A subclass makes its artists in `build`, and moves them in a method of its own."""

    weight = 1.0
    margins: ClassVar[tuple[int, int, int, int]] = (46, 16, 28, 42)
    """Left, right, top and bottom."""

    ax: Axes
    stage: Hashable = None
    """Stands for everything that does not move. The background is redrawn when it changes."""

    def attach(self, figure: Figure, box: tuple[int, int, int, int], height: int) -> None:
        """`box` is (left, top, width, height)."""
        left, right, top, bottom = self.margins
        self.box, self.width, self.height = box, box[2] - left - right, box[3] - top - bottom
        y = height - box[1] - box[3] + bottom
        self.ax = figure.add_axes(((box[0] + left) / WIDTH, y / height, self.width / WIDTH, self.height / height))
        self.moving: list[Artist] = []
        tidy(self.ax)
        self.ax.set_autoscale_on(False)
        # Fixed positions spare matplotlib from measuring every tick label in order to place these.
        self.ax.set_title("", y=1.0)
        self.ax.xaxis.set_label_coords(0.5, -0.1)
        self.ax.yaxis.set_label_coords(-0.1, 0.5)
        self.title = self.text((0, 1), (6 - left, top - 6), va="top", fontweight="bold")
        self.xlabel = self.text((0.5, 0), (0, 5 - bottom), ha="center", va="bottom", fontsize=FONT - 1)
        self.build()

    @abstractmethod
    def build(self) -> None: ...

    def text(self, anchor: tuple[float, float], offset: tuple[float, float], text: str = "", **style: Any) -> Text:
        """Plain text at an offset in pixels from a point of the axes."""
        figure = self.ax.get_figure()
        assert figure is not None
        shift = ScaledTranslation(offset[0] / 100, offset[1] / 100, figure.dpi_scale_trans)
        style = {"fontsize": FONT, "color": INK, "parse_math": False, **style}
        return self.ax.text(anchor[0], anchor[1], text, transform=self.ax.transAxes + shift, **style)

    def moves(self, artist: A) -> A:
        artist.set_animated(True)
        self.moving.append(artist)
        return artist

    def restage(self, *stage: Hashable) -> bool:
        """Note what the background should show, and say whether that is new."""
        changed, self.stage = stage != self.stage, stage
        return changed


def fitted(text: str, pixels: float, size: float = FONT) -> str:
    """Shorten text that would run out of its panel."""
    most = max(4, int(pixels / (0.76 * size)))
    return text if len(text) <= most else text[: most - 1] + "…"


class Canvas:
    """Panels in columns, from left to right."""

    def __init__(self, columns: Sequence[Sequence[Panel]], height: int) -> None:
        self.panels = [panel for column in columns for panel in column]
        weights = np.cumsum([0, *(max(panel.weight for panel in column) for column in columns)])
        edges = 2 * np.rint(weights / weights[-1] * WIDTH / 2).astype(int)
        with matplotlib.style.context("default"):  # a user's own style must not make a lab unreadable
            self.figure = Figure(figsize=(WIDTH / 100, height / 100), dpi=100 * DENSITY, facecolor="white")
            self._agg = FigureCanvasAgg(self.figure)
            for column, left, right in zip(columns, edges[:-1], edges[1:], strict=True):
                rows = 2 * np.rint(np.linspace(0, height / 2, len(column) + 1)).astype(int)
                for panel, top, bottom in zip(column, rows[:-1], rows[1:], strict=True):
                    panel.attach(self.figure, (int(left), int(top), int(right - left), int(bottom - top)), height)
        self._backgrounds: dict[Panel, tuple[Hashable, Any]] = {}

    def _render(self) -> Image.Image:
        renderer = self._agg.get_renderer()
        pixels = np.asarray(renderer.buffer_rgba())
        with _any_script():
            for panel in self.panels:
                left, top, width, height = (round(DENSITY * length) for length in panel.box)
                region = pixels[top : top + height, left : left + width]
                stage, background = self._backgrounds.get(panel, (None, None))
                if background is None or stage != panel.stage:
                    region[:] = 255
                    panel.ax.draw(renderer)
                    self._backgrounds[panel] = panel.stage, region.copy()
                else:
                    region[:] = background
                for artist in panel.moving:
                    artist.draw(renderer)
        return Image.frombuffer("RGBX", pixels.shape[1::-1], pixels, "raw", "RGBX", 0, 1)

    def jpeg(self) -> bytes:
        """The quickest encoding, for a slider that is still moving."""
        stream = io.BytesIO()
        self._render().save(stream, "JPEG", quality=88, subsampling=0)
        return stream.getvalue()

    def png(self) -> bytes:
        stream = io.BytesIO()
        self._render().convert("RGB").save(stream, "PNG", compress_level=1)
        return stream.getvalue()

    def save(self, path: str | PathLike[str]) -> None:
        with matplotlib.style.context("default"), _any_script():
            self.figure.savefig(path, dpi=200)
