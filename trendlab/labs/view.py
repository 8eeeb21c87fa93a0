"""How a lab is laid out on the page. Every part has a fixed height, so the page never jumps."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

import ipywidgets as widgets

from trendlab.plots.canvas import WIDTH

_CSS = """<style>
.trendlab .widget-slider .widget-label, .trendlab .widget-readout {font-size: 15px}
.trendlab .widget-readout {min-width: 52px; flex: 0 0 52px}
.trendlab .widget-image {border-radius: 4px; object-position: left top; margin: 2px 0}
.trendlab .trendlab-stale {opacity: 0.2}
.trendlab .noUi-handle {border: 2px solid #0072B2}
.trendlab .widget-checkbox {align-items: center; margin-right: 12px}
.trendlab .widget-checkbox input[type="checkbox"] {margin: 0 4px 0 0; vertical-align: middle}
.trendlab .widget-hbox > .widget-label {margin-right: 10px}
.trendlab-row {column-gap: 10px; align-items: center}
.trendlab-words .widget-html-content {font-size: 15px; line-height: 20px}
.trendlab-status .widget-html-content {color: var(--jp-ui-font-color2, #666); line-height: 20px; text-align: right}
.trendlab-warning {color: #b3261e}
[data-jp-theme-light="false"] .trendlab .widget-dropdown > select {appearance: auto; background-image: none}
[data-jp-theme-light="false"] .trendlab-warning {color: #ffb4a9}
</style>"""


def _row(children: Sequence[widgets.Widget]) -> widgets.Widget:
    return widgets.HBox(list(children), layout={"flex_flow": "row wrap"}).add_class("trendlab-row")


class View:
    """Sliders on top, then the picture, the sentence, and the other options."""

    def __init__(
        self,
        above: Sequence[widgets.Widget],
        sliders: Sequence[widgets.Widget],
        options: Sequence[widgets.Widget],
        buttons: Sequence[widgets.Widget],
        height: int,
        lines: int,
    ) -> None:
        self.image = widgets.Image(
            format="png",
            layout={"width": "100%", "max_height": f"{min(height / 7.2, 62):.0f}vh", "object_fit": "contain"},
        )
        self.image.layout.min_height = f"{round(height * 640 / WIDTH)}px"
        self.words = widgets.HTML(layout={"height": f"{20 * lines + 4}px", "overflow": "auto", "flex": "1 1 0"})
        self.status = widgets.HTML(layout={"flex": "0 0 128px"}).add_class("trendlab-status")
        caption = widgets.HBox([self.words.add_class("trendlab-words"), self.status])
        columns = 2 if len(sliders) in (2, 4) else 3 if len(sliders) > 2 else 1
        grid = widgets.GridBox(
            list(sliders),
            layout={"grid_template_columns": f"repeat({columns}, minmax(0, {'1fr' if columns > 1 else '560px'}))"},
        )
        lists = [option for option in options if isinstance(option, widgets.Box)]
        rest = [option for option in options if option not in lists]
        rows = [_row(rest), _row([*lists, *buttons])] if lists else [_row([*rest, *buttons])]
        top = [widgets.HTML(_CSS, layout={"display": "none"}), *([_row(above)] if above else [])]
        self.box = widgets.VBox([*top, grid, self.image, caption, *rows], layout={"max_width": "1500px"})
        self.box.add_class("trendlab")

    def _say(self, sentence: str, warning: str) -> None:
        warned = f' <span class="trendlab-warning">⚠&nbsp;{escape(warning)}</span>' if warning else ""
        self.words.value = f'<div class="tex2jax_ignore mathjax_ignore" role="status">{escape(sentence)}{warned}</div>'

    def show(self, picture: bytes, kind: str, sentence: str, warning: str, status: str) -> None:
        with self.image.hold_sync():
            self.image.format, self.image.value = kind, picture
            self.image.remove_class("trendlab-stale")
        self._say(sentence, warning)
        self.status.value = escape(status)

    def tell(self, message: str) -> None:
        """Report a fault that leaves the picture valid."""
        self._say("", message)

    def show_failure(self, message: str) -> None:
        """Fade the picture, which no longer matches the controls, and say why."""
        self.image.add_class("trendlab-stale")
        self._say("", message)
        self.status.value = "picture out of date"
