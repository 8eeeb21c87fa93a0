"""What all labs share: controls that drive a study, a picture of it, and a sentence."""

from __future__ import annotations

import base64
import weakref
from abc import ABC, abstractmethod
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import Any, ClassVar

import ipywidgets as widgets

from trendlab import checks
from trendlab.checks import InputError
from trendlab.labs.commentary import Reading
from trendlab.labs.controls import Control, Slider, close, names
from trendlab.labs.scheduler import Refinement, Study, exclusively, running_loop
from trendlab.labs.stepping import Finished
from trendlab.labs.view import View
from trendlab.plots.canvas import WIDTH, Canvas

Values = SimpleNamespace

_MOST_CANVASES = 4
_canvases: OrderedDict[int, tuple[Hashable, Canvas]] = OrderedDict()
"""A figure takes about 10 MB, so only the labs last used keep theirs. The others rebuild one when moved."""

_on_a_page: list[Workbench] = []
"""A displayed lab must keep working even when no variable refers to it."""


def weakly(method: Callable[[], None]) -> Callable[[object], None]:
    """ipywidgets holds every widget, and through its observers would hold a dropped lab for ever."""
    reference = weakref.WeakMethod(method)

    def call(_: object) -> None:
        if (alive := reference()) is not None:
            alive()

    return call


def _release(key: int, parts: list[widgets.Widget]) -> None:
    _canvases.pop(key, None)
    for part in parts:
        close(part)


class Workbench(ABC):
    """A lab shows itself as a cell's last line.

    Parameters
    ----------
    controls : list of str, optional
        The controls to show; by default all. The others keep their values, and `set` still changes them.
    seed : int
    **values
        Opening values, by the name of the control.
    """

    _random: ClassVar[bool] = True
    _lines: ClassVar[int] = 3

    def __init__(self, *, controls: Sequence[str] | None = None, seed: int = 0, **values: Any) -> None:
        self._finished = Finished()
        self._declared = {control.name: control for control in self._controls()}
        self._values: dict[str, Any] = {name: control.value for name, control in self._declared.items()} | {"seed": 0}
        self._values = self._opening = self._checked(values | {"seed": seed})
        self._study(Values(**self._values))  # an impossible combination is refused here and now
        shown = self._shown_at_first() if controls is None else names("controls", controls)
        shown = [checks.choice("each of controls", name, self._declared) for name in shown]

        self.controls: dict[str, Any] = {name: self._declared[name]._widget(self._values[name]) for name in shown}
        """The ipywidgets controls on show, by name."""
        self.buttons: dict[str, Any] = {}
        """The buttons "new_draws" and "reset"."""
        self._wire()
        self._refinement: Refinement | None = None
        self._scene: Any = None
        self._final = self._moving_widgets = False

    def _wire(self) -> None:
        actions = {"new_draws": ("New draws", self._new_draws)} if self._random else {}
        for name, (label, action) in (actions | {"reset": ("Reset", self._reset)}).items():
            self.buttons[name] = widgets.Button(description=label, layout={"width": "max-content"})
            self.buttons[name].on_click(weakly(action))
        for control in self.controls.values():
            control.observe(weakly(self._moved), "value")
        sliders = [widget for name, widget in self.controls.items() if isinstance(self._declared[name], Slider)]
        above = self._above()
        options = [widget for widget in self.controls.values() if widget not in [*sliders, *above]]
        self._view = View(above, sliders, options, list(self.buttons.values()), self._height, self._lines)
        self._closer = weakref.finalize(self, _release, id(self), [self._view.box])
        self._closer.atexit = False

    # What a kind of lab defines

    @abstractmethod
    def _controls(self) -> Sequence[Control]: ...

    @abstractmethod
    def _study(self, values: Values) -> Study:
        """The study for these values. It must be quick: the work happens in its steps."""

    @abstractmethod
    def _layout(self, scene: Any) -> tuple[Hashable, Callable[[], Canvas]]:
        """A key that changes when the figure must be rebuilt, and the function that builds it."""

    @abstractmethod
    def _draw(self, canvas: Canvas, scene: Any) -> None: ...

    @abstractmethod
    def _read(self, scene: Any) -> Reading: ...

    def _status(self, scene: Any, final: bool) -> str:
        return "" if final else "refining…"

    def _shown_at_first(self) -> list[str]:
        return list(self._declared)

    def _above(self) -> list[widgets.Widget]:
        """Widgets that go in a row above the sliders."""
        return []

    @property
    def _height(self) -> int:
        return 400

    # What users call

    def set(self, **values: Any) -> None:
        """Change several values with one redraw, and return when the picture is refined.

        A bad value raises `InputError` and changes nothing.
        """
        with exclusively():
            before, after = self._values, self._checked(values)
            self._study(Values(**after))
            self._move_widgets(after)
            try:
                self._redraw(wait=True)
            except InputError:
                self._move_widgets(before)
                self._react()
                raise

    def save(self, path: str | PathLike[str]) -> None:
        """Write the refined figure as .pdf, .png or .svg."""
        target = Path(path)
        checks.choice("the ending of path", target.suffix.lower(), (".pdf", ".png", ".svg"))
        if not target.parent.is_dir():
            raise InputError(f"path is in the folder {target.parent}, which does not exist. Make it first.")
        with exclusively():
            self._paint(self._refined()).save(target)

    @property
    def widget(self) -> widgets.Widget:
        """The whole lab as one widget, to place among others."""
        with exclusively():
            if not self._final:
                self._react(wait=True)
            if self not in _on_a_page:
                _on_a_page.append(self)
        return self._view.box

    def close(self) -> None:
        """Take the lab off the page and free its memory."""
        with exclusively():
            self._abandon()
            if self in _on_a_page:
                _on_a_page.remove(self)
            self._closer()

    def __repr__(self) -> str:
        shown = [name for name, control in self._declared.items() if isinstance(control, Slider)]
        changed = [name for name, control in self._declared.items() if self._values[name] != control.value]
        settings = ", ".join(f"{name}={self._values[name]!r}" for name in dict.fromkeys(shown + changed))
        return f"{type(self).__name__}({settings})"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The widget for a running kernel, and a picture for a reader without one."""
        bundle = dict(self.widget._repr_mimebundle_() or {}) | {"text/plain": repr(self)}
        if not self._final:
            return bundle, {}
        bundle["image/png"] = base64.b64encode(bytes(self._view.image.value)).decode("ascii")
        return bundle, {"image/png": {"width": WIDTH}}

    # From a move to a picture

    def _checked(self, values: dict[str, Any]) -> dict[str, Any]:
        checked = dict(self._values)
        for name, value in values.items():
            if name == "seed":
                checked[name] = checks.whole(name, value)
            elif name in self._declared:
                checked[name] = self._declared[name]._check(value)
            else:
                raise InputError(f"{type(self).__name__} has no control {name!r}. It has {', '.join(self._values)}.")
        return checked

    @contextmanager
    def _without_redrawing(self) -> Iterator[None]:
        """Move widgets without redrawing for each."""
        before, self._moving_widgets = self._moving_widgets, True
        try:
            yield
        finally:
            self._moving_widgets = before

    def _move_widgets(self, values: dict[str, Any]) -> None:
        self._values = values
        with self._without_redrawing():
            for name, widget in self.controls.items():
                self._declared[name]._move(widget, values[name])

    def _moved(self) -> None:
        with exclusively():
            if not self._moving_widgets:
                self._react(lambda: self._checked(self._changes()))

    def _changes(self) -> dict[str, Any]:
        """What the widgets hold that the lab does not."""
        held = {name: tuple(w.value) if isinstance(w.value, list) else w.value for name, w in self.controls.items()}
        return {name: value for name, value in held.items() if value != self._values[name]}

    def _new_draws(self) -> None:
        with exclusively():
            self._react(lambda: self._values | {"seed": self._values["seed"] + 1})

    def _reset(self) -> None:
        with exclusively():
            self._react(lambda: self._opening)

    def _react(self, change: Callable[[], dict[str, Any]] | None = None, *, wait: bool = False) -> None:
        """Redraw, showing any error in the lab, since one raised in an observer is invisible."""
        try:
            if change is not None:
                self._move_widgets(change())
            self._redraw(wait=wait)
        except KeyboardInterrupt:
            if wait:
                raise
        except Exception as error:
            self._fail(error)

    def _abandon(self) -> None:
        if self._refinement is not None:
            self._refinement.stale = True
        self._refinement, self._final = None, False

    def _redraw(self, *, wait: bool) -> None:
        self._abandon()
        try:
            self._refinement = Refinement(self._study(Values(**self._values)), self._show, self._fail)
            loop = None if wait else running_loop()
            self._refinement.finish() if loop is None else self._refinement.start(loop)
        except BaseException as error:
            self._fail(error)
            raise

    def _refined(self) -> Any:
        with exclusively():
            if not self._final:
                self._redraw(wait=True)
            return self._scene

    def _paint(self, scene: Any) -> Canvas:
        key, build = self._layout(scene)
        kept = _canvases.pop(id(self), None)
        _canvases[id(self)] = kept if kept is not None and kept[0] == key else (key, build())
        canvas = _canvases[id(self)][1]
        while len(_canvases) > _MOST_CANVASES:
            _canvases.popitem(last=False)
        self._draw(canvas, scene)
        return canvas

    def _show(self, scene: Any, final: bool) -> None:
        canvas = self._paint(scene)
        picture, kind = (canvas.png(), "png") if final else (canvas.jpeg(), "jpeg")
        self._view.show(picture, kind, *self._read(scene), self._status(scene, final))
        self._scene, self._final = scene, final
        if final:
            self._refinement = None

    def _fail(self, error: BaseException) -> None:
        self._abandon()
        _canvases.pop(id(self), None)  # it may have been left half drawn
        if isinstance(error, KeyboardInterrupt):
            self._view.show_failure("Interrupted. Move a control to carry on.")
        else:
            self._view.show_failure(str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}")
