"""The lab for a user's own series."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple

import ipywidgets as widgets

from trendlab.analysis.battery import BatteryProblem, battery_problem
from trendlab.analysis.battery_report import Battery, battery_strips, marked_series
from trendlab.analysis.preparation import span_label, transformed
from trendlab.checks import InputError
from trendlab.data.sources import load
from trendlab.labs.code import Code
from trendlab.labs.commentary import Reading
from trendlab.labs.controls import Choice, Control, Entry, Tags
from trendlab.labs.data_source import DETECT, FILE, DataSource
from trendlab.labs.lab import LEVEL, TREND_NAMES
from trendlab.labs.scheduler import exclusively
from trendlab.labs.stepping import grow
from trendlab.labs.workbench import Values, Workbench, weakly
from trendlab.plots.canvas import Canvas
from trendlab.plots.strips import SeriesPanel, StripsPanel
from trendlab.processes.draws import Stream
from trendlab.sampling.methods import REPS, null_method

if TYPE_CHECKING:
    import pandas as pd

_TRANSFORMS = {"levels": "none", "logs": "log", "differences": "difference", "log differences": "log difference"}
_CODE = {
    "none": "{}",
    "log": "np.log({})",
    "difference": "{}.diff().iloc[1:]",
    "log difference": "np.log({}).diff().iloc[1:]",
}


class _Scene(NamedTuple):
    problem: BatteryProblem
    battery: Battery | None


class _Study:
    def __init__(self, problem: BatteryProblem) -> None:
        self._scene = _Scene(problem, None)

    def scene(self) -> _Scene:
        return self._scene

    def steps(self) -> Iterator[object]:
        problem = self._scene.problem
        T = len(problem.series.y)
        for test in problem.tests:
            if null_method(test, T, "auto") == "simulate":
                job = test.simulation_job(test.null_process())
                yield from grow([job], T, problem.reps, problem.seed, Stream.CRITICAL)
        self._scene = self._scene._replace(battery=problem.solve())


class DataLab(Workbench):
    """Upload a file or pick a shipped data set, and read the verdict of `tl.battery`.

    Parameters
    ----------
    path : str or path, optional
        A file to open with, as if it had been uploaded.
    **values
        `data` (a function's name in `tl.datasets`, or "file"), `column`, `transform` ("none", "log", "difference" or
        "log difference"), `start`, `end`, `covariates`, `covariate_transform`, `trend` and `level`; and for an
        ambiguous file, `decimal` and `day_first`.
    """

    _random = False
    _lines = 7

    def __init__(
        self,
        path: str | PathLike[str] | None = None,
        *,
        controls: Sequence[str] | None = None,
        seed: int = 0,
        **values: Any,
    ) -> None:
        self._file: tuple[bytes, str] | None = None  # the last upload, which may await an option that settles it
        self._source = DataSource()
        if path is not None:
            self._file = load(path)
            self._source.read(self._file, values, str(path))
            values = {"data": FILE} | values
        self.upload = widgets.FileUpload(description="Upload", layout={"width": "max-content"})
        """The upload button."""
        super().__init__(controls=controls, seed=seed, **values)
        self.upload.observe(weakly(self._uploaded), "value")

    @property
    def battery(self) -> Battery:
        """What `tl.battery` returns for the present settings."""
        return self._refined().battery

    def table(self) -> pd.DataFrame:
        return self.battery.to_frame()

    def code(self) -> Code:
        """Plain trendlab code that gives the numbers of `table`."""
        v = Values(**self._values)
        frame, data = self._source.frame(self._values), self._source.code(self._values)
        start, end = (span_label(frame.index, text) for text in (v.start, v.end))
        x = _CODE[v.covariate_transform].format(f"data[{list(v.covariates)!r}]") if v.covariates else None
        return Code(
            f"""import numpy as np
import trendlab as tl

data = {data}.loc[{start!r}:{end!r}]
y = {_CODE[v.transform].format(f"data[{v.column!r}]")}
x = {x}
battery = tl.battery(y, x, trend={v.trend!r}, level={v.level}, seed={v.seed})
print(battery)
"""
        )

    def _data_controls(self, data: str) -> list[Control]:
        columns = self._source.columns(data)
        return [
            Choice("data", "Data", "us_gnp_gdp", self._source.titles()),
            Choice("column", "Column", self._source.opening(data)[0], {name: name for name in columns}),
            Tags("covariates", "Covariates…", (), tuple(columns)),
        ]

    def _controls(self) -> Sequence[Control]:
        data, column, covariates = self._data_controls("us_gnp_gdp")
        return (
            data,
            column,
            Choice("transform", "In", "log", _TRANSFORMS),
            Entry("start", "From", ""),
            Entry("end", "To", ""),
            Choice("trend", "Trend", "ct", {TREND_NAMES[trend]: trend for trend in ("ct", "c", "n")}),
            LEVEL,
            covariates,
            Choice("covariate_transform", "in", "difference", _TRANSFORMS),
            Choice("decimal", "Decimal mark", DETECT, {DETECT: DETECT, "point": ".", "comma": ","}),
            Choice("day_first", "Dates", DETECT, {DETECT: DETECT, "day first": True, "month first": False}),
        )

    def _above(self) -> list[widgets.Widget]:
        first = [
            self.controls[name] for name in ("data", "column", "transform", "start", "end") if name in self.controls
        ]
        return [self.upload, *first] if "data" in self.controls else first

    def _checked(self, values: dict[str, Any], *, fresh: bool = False) -> dict[str, Any]:
        """Other data bring other columns, and start from their own opening values."""
        data = self._declared["data"]._check(values.get("data", self._values["data"]))
        if fresh or data != self._values["data"]:
            column, transform = self._source.opening(data)
            values = {"column": column, "transform": transform, "start": "", "end": "", "covariates": ()} | values
        self._offer(data)
        try:
            return super()._checked(values)
        except InputError:
            self._offer(self._values["data"])
            raise

    def _offer(self, data: str) -> None:
        self._declared |= {control.name: control for control in self._data_controls(data)}

    def _move_widgets(self, values: dict[str, Any]) -> None:
        self._offer(values["data"])
        super()._move_widgets(values)

    def _uploaded(self) -> None:
        if self.upload.value:
            with exclusively():
                (file,) = self.upload.value
                self._file = bytes(file["content"]), file["name"]
                self.upload.value = ()  # so that the same file, once mended, can be picked again
                self._take_file()

    def _take_file(self) -> None:
        """A file that cannot be read is a message, and leaves the data and the picture as they were."""
        assert self._file is not None
        try:
            self._source.read(self._file, self._values)
        except InputError as error:
            self._react(wait=True)
            self._view.tell(f"{self._file[1]} was not loaded. {error}")
            return
        self._offer(FILE)
        if self._opening["data"] == FILE:
            self._opening = self._checked({"data": FILE}, fresh=True)
        self._react(lambda: self._checked({"data": FILE}, fresh=True))

    def _moved(self) -> None:
        with exclusively():
            options = {name: value for name, value in self._changes().items() if name in ("decimal", "day_first")}
            if self._moving_widgets or not options or self._file is None:
                super()._moved()
            else:
                self._values = self._values | options
                self._take_file()

    def _study(self, v: Values) -> _Study:
        import pandas as pd

        frame = self._source.frame(vars(v))
        frame = frame.loc[span_label(frame.index, v.start) : span_label(frame.index, v.end)]
        covariates = [transformed(frame[name], v.covariate_transform) for name in v.covariates]
        x = pd.concat(covariates, axis=1) if covariates else None
        return _Study(battery_problem(transformed(frame[v.column], v.transform), x, v.trend, v.level, REPS, v.seed))

    @property
    def _height(self) -> int:
        return 340

    def _layout(self, scene: _Scene) -> tuple[Hashable, Callable[[], Canvas]]:
        return None, lambda: Canvas([[SeriesPanel()], [StripsPanel()]], self._height)

    def _draw(self, canvas: Any, scene: _Scene) -> None:
        (series, strips), s = canvas.panels, scene.problem.series
        series.show(marked_series(s, scene.problem.trend, []))
        strips.show(battery_strips(scene.battery) if scene.battery else [])

    def _read(self, scene: _Scene) -> Reading:
        return Reading(scene.battery.verdict, " ".join(scene.battery.notes)) if scene.battery else Reading("")

    def _status(self, scene: _Scene, final: bool) -> str:
        return f"T = {len(scene.problem.series.y):,}" + ("" if final else ", testing…")

    def __repr__(self) -> str:
        return f"DataLab({', '.join(f'{name}={self._values[name]!r}' for name in ('data', 'column', 'transform'))})"
