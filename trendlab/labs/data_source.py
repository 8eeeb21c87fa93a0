"""Where the data lab's series come from: a shipped data set, or a user's file."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trendlab.checks import InputError, OpenChoice
from trendlab.data import datasets
from trendlab.data.reading import read_upload
from trendlab.labs.controls import Choice

if TYPE_CHECKING:
    import pandas as pd

FILE, DETECT = "file", "detect"
READER_OPTIONS = {
    "decimal": "Decimal mark", "day_first": "Dates", "sheet": "Sheet", "date_column": "Date column",
    "encoding": "Encoding",
}  # fmt: skip
"""Each with its control's label."""
_SHIPPED = {  # by the name of its function: its title, and the column and transform that it opens with
    "us_gnp_gdp": ("US GNP and GDP", "gnp", "log"),
    "nelson_plosser": ("Nelson–Plosser (in logs)", "realgnp", "none"),
    "ppp_us_uk": ("Dollar–pound prices", "s", "log"),
    "ppp_us_italy": ("Lira–dollar prices", "lira_per_dollar", "log"),
    "global_temperature": ("Global temperature", "anomaly", "none"),
    "nile": ("The Nile", "volume", "none"),
}


def _shipped(name: str) -> pd.DataFrame:
    data = getattr(datasets, name)()
    return data if data.ndim == 2 else data.to_frame()


def _reader_options(values: Mapping[str, Any]) -> dict[str, Any]:
    """What the user has settled about the file."""
    return {name: values[name] for name in READER_OPTIONS if values.get(name, DETECT) not in (DETECT, "")}


def in_controls(message: str) -> str:
    """A message that advises an argument of the reader, reworded for the lab."""
    message = message.replace("day_first=True", "Dates: day first").replace("day_first=False", "Dates: month first")
    return re.sub(rf"\b({'|'.join(READER_OPTIONS)})=", lambda found: f"{READER_OPTIONS[found[1]]}: ", message)


class DataSource:
    """The shipped data sets, and the last file that could be read."""

    def __init__(self) -> None:
        self.name = ""
        """The file's name; empty until one has been read."""
        self._path = ""
        self.sheets: list[Any] = []

    def read(self, file: tuple[bytes, str], values: Mapping[str, Any], path: str = "") -> dict[str, Any]:
        """Take this content and name as the file, and give the options that were chosen for want of any.

        A file that is refused leaves the last as it was.
        """
        options = _reader_options(values)
        try:
            self._table = read_upload(*file, **options)
        except OpenChoice as choice:
            self.sheets, first = choice.choices, {choice.option: choice.choices[0]}
            return first | self.read(file, {**values, **first}, path)
        self._file, self._options, self.name, self._path = file, options, Path(file[1]).name, path
        return {}

    def sheet_control(self) -> Choice:
        return Choice("sheet", "Sheet", DETECT, {DETECT: DETECT} | {str(name): name for name in self.sheets})

    def titles(self) -> dict[str, str]:
        titles = {title: name for name, (title, *_) in _SHIPPED.items()}
        return titles | {f"File: {self.name}": FILE} if self.name else titles

    def columns(self, data: str) -> list[str]:
        return self._table.columns if data == FILE else list(_shipped(data).columns)

    def opening(self, data: str) -> tuple[str, str]:
        """The column and the transform to start with."""
        return (self.columns(data)[0], "none") if data == FILE else _SHIPPED[data][1:]

    def frame(self, values: Mapping[str, Any]) -> pd.DataFrame:
        if values["column"] in values["covariates"]:
            raise InputError(f"{values['column']} is the series itself, so it cannot also be a covariate. Remove it.")
        if values["data"] != FILE:
            return _shipped(values["data"])
        if _reader_options(values) != self._options:
            self.read(self._file, values, self._path)
        return self._table.select([values["column"], *values["covariates"]])

    def code(self, values: Mapping[str, Any]) -> str:
        """The expression that gives `frame`."""
        data = values["data"]
        if data == FILE:
            options = "".join(f", {name}={value!r}" for name, value in _reader_options(values).items())
            return f"tl.read_columns({self._path or self.name!r}, {list(self.frame(values).columns)!r}{options})"
        return f"tl.datasets.{data}()" if getattr(datasets, data)().ndim == 2 else f"tl.datasets.{data}().to_frame()"
