"""Read series from CSV, text, xlsx and Stata files, as people really save them.

The steps have a module each: `sources` and `delimited` turn bytes into cells, `layout` finds the table among
them, `time_axis` finds and orders its dates, and `numerals` reads its numbers. They are imported on first
use, because they load pandas.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from trendlab.checks import InputError, brief, choice

if TYPE_CHECKING:
    import pandas as pd

    from trendlab.data.layout import Layout
    from trendlab.data.numerals import NumberStyle
    from trendlab.data.time_axis import TimeAxis

__all__ = ["read_columns", "read_series"]


@dataclass(frozen=True, repr=False, eq=False)
class DataFile:
    """A file whose dates have been read. Numbers are read by `select`, so one bad column blocks no other."""

    columns: list[str]
    """The names of the numeric columns that are not dates."""

    _layout: Layout
    _axis: TimeAxis
    _style: NumberStyle

    def select(self, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """The named columns (by default all) as floats in time order, with `attrs["notes"]`."""
        import pandas as pd

        from trendlab.data.numerals import read_numbers

        if columns is None:
            columns = self.columns
        wanted = list(columns) if isinstance(columns, Iterable) and not isinstance(columns, str) else [columns]
        if not wanted:
            raise InputError("columns is empty: name at least one column.")
        notes = [*self._layout.notes, *self._axis.notes]
        values = {}
        for name in wanted:
            column = self._layout.find(name, offer=self.columns)
            if column.name in self._axis.columns:
                raise InputError(
                    f"Column {brief(column.name)} dates or numbers the rows, so it is not a series: "
                    f"choose from {self.listing()}."
                )
            if column.name in values:
                raise InputError(f"Column {brief(column.name)} is asked for twice: name it once.")
            values[column.name] = read_numbers(column, self._style, notes)[self._axis.order]
        frame = pd.DataFrame(values, index=self._axis.index.copy())
        frame.attrs["notes"] = notes
        return frame

    def listing(self) -> str:
        from trendlab.data.cells import listing

        return listing(self.columns)

    def _warn_if_reordered(self) -> None:
        if self._axis.reordering:
            warnings.warn(self._axis.reordering, UserWarning, stacklevel=3)


def read_series(
    path: str | os.PathLike[str],
    column: str | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    sheet: str | int | None = None,
    date_column: str | None = None,
) -> pd.Series:
    """One series from a CSV, TSV, text, xlsx or Stata file, in time order.

    Parameters
    ----------
    path : str or path
        A local file.
    column : str, optional
        The column's name, in any case. Needed if the file has several numeric columns.
    encoding : str, optional
        The code page of a text file that is not Unicode, such as "cp1251".
    decimal : {".", ","}, optional
        The decimal mark, where 1,234 could be read either way.
    day_first : bool, optional
        Whether 01/02/1947 is in February, where the file does not show it.
    sheet : str or int, optional
        The name of a workbook's sheet, or its position counted from 0.
    date_column : str, optional
        The column that holds the dates, where it is not recognised or there are several.

    Returns
    -------
    pandas.Series
        Floats, NaN where missing. The index holds integer years, quarterly or monthly periods, or timestamps,
        or counts from 0 without dates. `attrs["notes"]` lists what was skipped, guessed or reordered.

    Raises
    ------
    InputError
        If the file is ambiguous, a value is not a number, or a date is repeated or left out.

    Warns
    -----
    UserWarning
        If the rows had to be put in time order.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from trendlab.data.reading import read_series
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "gdp.csv")
    ...     _ = path.write_text("Quarter;GDP\\n1947Q1;2.034,5\\n1947Q2;2.029,0\\n", encoding="utf-8")
    ...     read_series(path).to_dict()
    {Period('1947Q1', 'Q-DEC'): 2034.5, Period('1947Q2', 'Q-DEC'): 2029.0}
    """
    table = read_table(
        path, encoding=encoding, decimal=decimal, day_first=day_first, sheet=sheet, date_column=date_column
    )
    if column is None and len(table.columns) > 1:
        raise InputError(
            f"The file has several numeric columns: {table.listing()}. "
            f"Name one, as in column={brief(table.columns[0])}."
        )
    frame = table.select(None if column is None else [column])
    series = frame.iloc[:, 0]
    series.attrs = frame.attrs
    table._warn_if_reordered()
    return series


def read_columns(
    path: str | os.PathLike[str],
    columns: Sequence[str] | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    sheet: str | int | None = None,
    date_column: str | None = None,
) -> pd.DataFrame:
    """Several series from one file: `columns` in that order, or every numeric column that is not a date.

    The options, the index and `attrs["notes"]` are those of `read_series`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from trendlab.data.reading import read_columns
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "prices.txt")
    ...     _ = path.write_text("year US UK\\n1791 85.6 110.6\\n1792 93.7 108.7\\n", encoding="utf-8")
    ...     read_columns(path, ["uk", "us"]).loc[1792].to_dict()
    {'UK': 108.7, 'US': 93.7}
    """
    table = read_table(
        path, encoding=encoding, decimal=decimal, day_first=day_first, sheet=sheet, date_column=date_column
    )
    frame = table.select(columns)
    table._warn_if_reordered()
    return frame


def read_table(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    sheet: str | int | None = None,
    date_column: str | None = None,
) -> DataFile:
    """The table in a local file. The options are those of `read_series`."""
    from trendlab.data.sources import load

    content, name = load(path)
    return read_upload(
        content,
        name,
        encoding=encoding,
        decimal=decimal,
        day_first=day_first,
        sheet=sheet,
        date_column=date_column,
    )


def read_upload(
    content: bytes,
    name: str,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    sheet: str | int | None = None,
    date_column: str | None = None,
) -> DataFile:
    """The table in the bytes of a file called `name`. The options are those of `read_series`."""
    from trendlab.data import cells, layout, numerals, sources, time_axis

    decimal = choice("decimal", decimal, (None, ".", ","))
    day_first = choice("day_first", day_first, (None, True, False))
    grid = sources.read_grid(bytes(content), name, encoding=encoding, decimal=decimal, sheet=sheet)
    table = layout.find_table(grid)
    axis = time_axis.find_axis(table, date_column, day_first)
    others = [column for column in table.columns if column.name not in axis.columns]
    numeric = [column for column in others if column.mostly(numerals.resembles_number)]
    if not numeric:
        found = cells.listing([column.name for column in table.columns])
        raise InputError(
            f"The file has no column of numbers other than dates; its columns are {found}. "
            "Put each series in a column of its own, with one row for each date."
        )
    style = numerals.NumberStyle.of(numeric, decimal, grid.separator)
    return DataFile([column.name for column in numeric], table, axis, style)
