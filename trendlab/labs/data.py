"""The lab for a user's own series."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import ipywidgets as widgets

from trendlab.analysis.battery import Battery, BatteryProblem, battery_problem
from trendlab.analysis.preparation import span_label, transformed
from trendlab.checks import InputError
from trendlab.data import datasets
from trendlab.data.reading import read_upload
from trendlab.data.sources import load
from trendlab.labs.code import Code
from trendlab.labs.commentary import Reading
from trendlab.labs.controls import Choice, Control, Entry, Tags
from trendlab.labs.lab import LEVEL, TREND_NAMES
from trendlab.labs.scheduler import exclusively
from trendlab.labs.workbench import Values, Workbench, weakly
from trendlab.numerics.detrend import TERMS
from trendlab.plots.canvas import Canvas
from trendlab.plots.strips import SeriesPanel, StripsPanel
from trendlab.sampling.methods import REPS

if TYPE_CHECKING:
    import pandas as pd

FILE, DETECT = "file", "detect"
_SHIPPED = {  # by the name of its function: its title, and the column and transform that it opens with
    "us_gnp_gdp": ("US GNP and GDP", "gnp", "log"),
    "nelson_plosser": ("Nelson–Plosser (in logs)", "realgnp", "none"),
    "ppp_us_uk": ("Dollar–pound prices", "s", "log"),
    "ppp_us_italy": ("Lira–dollar prices", "lira_per_dollar", "log"),
    "global_temperature": ("Global temperature", "anomaly", "none"),
    "nile": ("The Nile", "volume", "none"),
}
_TRANSFORMS = {"levels": "none", "logs": "log", "differences": "difference", "log differences": "log difference"}
_CODE = {
    "none": "{}",
    "log": "np.log({})",
    "difference": "{}.diff().iloc[1:]",
    "log difference": "np.log({}).diff().iloc[1:]",
}


def _shipped(name: str) -> pd.DataFrame:
    data = getattr(datasets, name)()
    return data if data.ndim == 2 else data.to_frame()


def _reader_options(values: Mapping[str, Any]) -> dict[str, Any]:
    """What the user has settled about an ambiguous file."""
    return {name: values[name] for name in ("decimal", "day_first") if values.get(name, DETECT) != DETECT}


class _Scene(NamedTuple):
    problem: BatteryProblem
    battery: Battery | None


class _Study:
    def __init__(self, problem: BatteryProblem) -> None:
        self._scene = _Scene(problem, None)

    def scene(self) -> _Scene:
        return self._scene

    def steps(self) -> Iterator[object]:
        yield from self._scene.problem.steps()
        self._scene = self._scene._replace(battery=self._scene.problem.solve())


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
        self._table: Any = None  # the last upload that could be read
        self._name = self._path = ""
        if path is not None:
            self._file = load(path)
            self._open(values)
            self._path, values = str(path), {"data": FILE} | values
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
        frame = self._frame(v)
        if v.data == FILE:
            options = "".join(f", {name}={value!r}" for name, value in _reader_options(self._values).items())
            data = f"tl.read_columns({self._path or self._name!r}, {list(frame.columns)!r}{options})"
        else:
            data = f"tl.datasets.{v.data}()" + ".to_frame()" * (getattr(datasets, v.data)().ndim == 1)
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
        titles = {title: name for name, (title, *_) in _SHIPPED.items()}
        columns = self._table.columns if data == FILE else list(_shipped(data).columns)
        return [
            Choice("data", "Data", "us_gnp_gdp", titles | ({f"File: {self._name}": FILE} if self._table else {})),
            Choice(
                "column", "Column", columns[0] if data == FILE else _SHIPPED[data][1], {name: name for name in columns}
            ),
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
        return [self.upload] * ("data" in self.controls) + first

    def _checked(self, values: dict[str, Any], *, fresh: bool = False) -> dict[str, Any]:
        """Other data bring other columns, and start from their own opening values."""
        data = self._declared["data"]._check(values.get("data", self._values["data"]))
        if fresh or data != self._values["data"]:
            column = self._data_controls(data)[1].value
            transform = "none" if data == FILE else _SHIPPED[data][2]
            values = {"column": column, "transform": transform, "start": "", "end": "", "covariates": ()} | values
        self._offer(data)
        try:
            return super()._checked(values)
        except InputError:
            self._offer(self._values["data"])
            raise

    def _offer(self, data: str) -> None:
        self._declared |= {control.name: control for control in self._data_controls(data)}

    def _place(self, values: dict[str, Any]) -> None:
        self._offer(values["data"])
        super()._place(values)

    def _open(self, values: Mapping[str, Any]) -> None:
        assert self._file is not None
        self._table = read_upload(*self._file, **_reader_options(values))
        self._name, self._path = Path(self._file[1]).name, ""
        self._read_with = self._file, _reader_options(values)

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
            self._open(self._values)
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
            if self._placing or not options or self._file is None:
                super()._moved()
            else:
                self._values = self._values | options
                self._take_file()

    def _frame(self, v: Values) -> pd.DataFrame:
        if v.column in v.covariates:
            raise InputError(f"{v.column} is the series itself, so it cannot also be a covariate. Remove it.")
        if v.data != FILE:
            return _shipped(v.data)
        file, options = self._read_with[0], _reader_options(vars(v))
        if options != self._read_with[1]:
            self._table, self._read_with = read_upload(*file, **options), (file, options)
        return self._table.select([v.column, *v.covariates])

    def _study(self, v: Values) -> _Study:
        import pandas as pd

        frame = self._frame(v)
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
        series.show(s.y, s.index, TERMS[scene.problem.trend], s.name or "")
        strips.show(scene.battery._strips() if scene.battery else [])

    def _read(self, scene: _Scene) -> Reading:
        return Reading(scene.battery.verdict, " ".join(scene.battery.notes)) if scene.battery else Reading("")

    def _status(self, scene: _Scene, final: bool) -> str:
        return f"T = {len(scene.problem.series.y):,}" + ("" if final else ", testing…")

    def __repr__(self) -> str:
        return f"DataLab({', '.join(f'{name}={self._values[name]!r}' for name in ('data', 'column', 'transform'))})"
