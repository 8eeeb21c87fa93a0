"""Decide which columns date the rows, and turn them into an index in time order."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from trendlab.checks import brief
from trendlab.data import spacing
from trendlab.data.cells import Column
from trendlab.data.dates import (
    NUMERIC_SPELLINGS,
    QUARTERS,
    WORDS,
    Dates,
    Integers,
    compose,
    is_date,
    read_dates,
    role,
)
from trendlab.data.layout import Layout
from trendlab.data.numerals import is_number

DECIMAL = re.compile(r"-?[0-9]{1,15}([.,][0-9]*)?([eE][-+]?[0-9]{1,2})?")
CLOCK = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[ap]m)?", re.IGNORECASE)
HAS_YEAR = re.compile(r"(?<!\d)(1[5-9]|20)\d\d(?!\d)")
LARGEST = {"quarter": 4, "month": 12, "day": 31}
EXCEL_EPOCH = np.datetime64("1899-12-30", "us")


@dataclass
class TimeAxis:
    index: pd.Index
    order: NDArray[np.intp]
    """The file's rows in time order."""
    columns: set[str]
    """The names of the columns that date or number the rows."""
    notes: list[str]
    reordering: str | None


def find_axis(table: Layout, date_column: str | None, day_first: bool | None) -> TimeAxis:
    """The table's dates. Without any, the rows keep their order, or that of a column that numbers them."""
    kinds = {column.name: _kind(column, column is table.columns[0]) for column in table.columns}
    if not any(kinds[c.name] == "year" and len(set(c.cells)) < len(c.cells) for c in table.columns):
        # Unless they divide up a year, M, Q and D are money, quantity and dividends.
        kinds |= {name: "" for name in kinds if name.lower() in ("m", "q", "d") and kinds[name] in LARGEST}
    timing = [column for column in table.columns if kinds[column.name]]
    main = _best(timing, kinds) if date_column is None else table.find(date_column)
    if main is None:
        notes = [
            f"Column {brief(column.name)} was not recognised as dates, so the rows keep the file's order."
            for column in table.columns
            if column.mostly(lambda cell: HAS_YEAR.search(cell) and not is_number(cell))
        ]
        if table.empty_rows:
            notes.append(f"Skipped {table.empty_rows:,} empty row(s). If they are missing values, write NA there.")
        rows = len(table.columns[0].cells)
        return TimeAxis(pd.RangeIndex(rows), np.arange(rows), set(), notes, None)

    notes = []
    parts = {kinds[column.name]: column for column in reversed(timing) if column is not main}
    dates = _read(main, kinds[main.name], parts, day_first, notes)
    if isinstance(dates, Dates):
        order = np.argsort(dates.instants, kind="stable")
        index = spacing.calendar_index(Dates(dates.instants[order], dates.period), main, order, notes)
        index = index.rename(main.name)
    else:
        order = np.argsort(dates, kind="stable")
        index = spacing.counting_index(dates[order], main, order)
    reordering = None
    if (np.diff(order) < 0).any():
        state = "ran newest first" if (np.diff(order) < 0).all() else "were out of order"
        reordering = f"The rows {state} by column {brief(main.name)}, and were put in time order."
        notes.append(reordering)
    return TimeAxis(index, order, {main.name, *(column.name for column in timing)}, notes, reordering)


def _best(timing: list[Column], kinds: dict[str, str]) -> Column | None:
    """The column that says most about time. A date that never changes is likely that of the download."""
    ranks = ["date", "year", "named date", "fixed date", "quarter", "month", "day", "counter"]

    def rank(column: Column) -> int:
        fixed = kinds[column.name] == "date" and len(set(column.sample)) == 1
        return ranks.index("fixed date" if fixed else kinds[column.name])

    return min((column for column in timing if kinds[column.name] != "clock"), key=rank, default=None)


def _kind(column: Column, is_first: bool) -> str:
    """The part that a column plays in dating the rows, by its name and its contents; "" for none."""
    named = role(column.name)
    if not column.sample:
        return ""
    if column.mostly(is_date):
        return "date"
    if column.mostly(CLOCK.fullmatch):
        return "clock"
    if column.mostly(lambda cell: cell.lower().rstrip(".") in WORDS):
        return "month"
    if column.mostly(re.compile(r"[Qq][1-4]").fullmatch):
        return "quarter"
    if column.mostly(re.compile(r"M(0[1-9]|1[0-2])").fullmatch):
        return "month"
    if named in LARGEST and column.mostly(lambda cell: 0 < _part(cell) <= LARGEST[named]):
        return named
    if named == "year":
        return "year"
    # A column called month or day may hold whole dates, such as 194701, but also the names of weekdays.
    if named == "date" or (named in LARGEST and len(column.name) > 2 and column.mostly(re.compile(r".*\d").match)):
        return "named date"
    return _kind_of_numbers(column, named, is_first)


def _kind_of_numbers(column: Column, named: str | None, is_first: bool) -> str:
    """Numbers are taken for dates only if they advance as a calendar does."""
    head = [cell for cell in column.cells[:200] if DECIMAL.fullmatch(cell)]
    if len(head) < max(2, 0.8 * len(column.cells[:200])):
        return ""
    values = np.array([float(cell.replace(",", ".")) for cell in head])
    steps = np.diff(np.unique(values))
    ordered = max(np.mean(np.diff(values) >= 0), np.mean(np.diff(values) <= 0)) > 0.9
    if not len(steps) or (not ordered and len(steps) < len(values) - 1):
        return ""  # Shuffled dates are still distinct, unlike a series of whole numbers.

    def mostly_steps(*sizes: float) -> bool:
        return any(np.mean(np.isclose(steps, size, atol=0.011)) >= (0.5 if ordered else 0.7) for size in sizes)

    leads = is_first or named == "counter"
    if values.min() >= 1500 and values.max() <= 2100 and (len(values) > 2 or leads):
        if (values % 1 == 0).all() and (mostly_steps(1) or (leads and ordered and mostly_steps(5, 10))):
            return "year"
        if leads and ordered and mostly_steps(1 / 4, 1 / 12):
            return "year"
    if leads and ordered and any(all(map(spelling.fullmatch, head)) for spelling in NUMERIC_SPELLINGS):
        compact = (values % 1 == 0).all() and mostly_steps(1, 3)
        if named == "counter" or compact:
            return "named date"
    unnamed = is_first and bool(re.fullmatch(r"column \d+|Unnamed: 0", column.name))
    if (named == "counter" or (unnamed and values.min() in (0, 1))) and ordered and mostly_steps(1):
        return "counter"
    clock_like = column.name.casefold() in ("t", "obs", "time", "period") and is_first
    return "counter" if clock_like and ordered else ""


def _read(
    main: Column, kind: str, parts: dict[str, Column], day_first: bool | None, notes: list[str]
) -> Dates | NDArray[np.float64]:
    """Dates, or plain numbers that only order the rows."""
    if kind == "year" and ("month" in parts or "quarter" in parts):
        return _from_parts(main, parts)
    if kind in ("month", "quarter") and not main.mostly(DECIMAL.fullmatch):
        raise main.fault(0, "has no year: add a column called year, or write dates such as 1947M01 or 1947Q1.")
    if not main.mostly(DECIMAL.fullmatch):
        if "clock" in parts and not any(":" in cell for cell in main.sample):
            cells = [f"{day} {time}".strip() for day, time in zip(main.cells, parts["clock"].cells, strict=True)]
            main = replace(main, cells=cells)
        return read_dates(main, day_first, notes)
    values = _numbers(main)
    if kind == "counter":
        return values
    if any(main.mostly(s.fullmatch) and all(map(s.fullmatch, main.sample)) for s in NUMERIC_SPELLINGS):
        return read_dates(main, day_first, notes)
    if kind == "year" or (values.min() >= 1000 and values.max() <= 2200):
        return _from_years(main, values)
    if role(main.name) != "counter" and values.min() >= 10_000 and values.max() <= 80_000:
        instants = EXCEL_EPOCH + np.round(values * 86_400).astype(np.int64).astype("timedelta64[s]")
        notes.append(
            f"Column {brief(main.name)} was read as Excel's day numbers, so that {main.cells[0]} is "
            f"{instants[0].astype('datetime64[D]')}."
        )
        return Dates(instants)
    notes.append(f"Column {brief(main.name)} holds plain numbers, which were used only to order the rows.")
    return values


def _numbers(column: Column) -> NDArray[np.float64]:
    for i, cell in enumerate(column.cells):
        if not DECIMAL.fullmatch(cell):
            model = next(filter(DECIMAL.fullmatch, column.sample), "1947")
            raise column.fault(i, f"is not a date like {brief(model)}: write it that way, or delete the row.")
    return np.array([float(cell.replace(",", ".")) for cell in column.cells])


def _from_years(column: Column, values: NDArray[np.float64]) -> Dates:
    """Whole years, or R's fractions of a year, in which 1947.25 is the second quarter."""
    wrong = (values > 9999) | ((values < 1000) & (values % 1 != 0))
    if wrong.any():
        raise column.fault(int(wrong.argmax()), "is not a year: correct it, or name another date_column.")
    if (values % 1 == 0).all():
        return Dates((values.astype(np.int64) - 1970).astype("datetime64[Y]").astype("datetime64[us]"), "Y")
    for offset in (0.0, 0.5):  # Climate data mark the middle of the month.
        months = 12 * values - offset
        wrong = np.abs(months - np.round(months)) > 0.1
        if not wrong.any():
            year, month = np.divmod(np.round(months).astype(np.int64), 12)
            return Dates(compose(column, year, month + 1), "M")
    raise column.fault(int((values % 1 != 0).argmax()), "is not a year, quarter or month: write it as 1947Q1 is.")


def _from_parts(years: Column, parts: dict[str, Column]) -> Dates:
    """Dates from columns for the year and the quarter or month, and perhaps the day."""
    cells = list(years.cells)
    for i in range(1, len(cells)):  # Printed tables give each year once.
        cells[i] = cells[i] or cells[i - 1]
    year = _from_years(years, _numbers(replace(years, cells=cells))).instants.astype("datetime64[Y]")
    year = year.astype(np.int64) + 1970

    def numbers(kind: str) -> Integers:
        return np.array([_part(cell) for cell in parts[kind].cells], dtype=np.int64)

    if "month" not in parts:
        return Dates(compose(parts["quarter"], year, 3 * numbers("quarter") - 2), "Q")
    months = compose(parts["month"], year, numbers("month"))
    if "day" not in parts:
        return Dates(months, "M")
    return Dates(compose(parts["day"], year, numbers("month"), numbers("day")))


def _part(cell: str) -> int:
    """The number in 3, Q3, M03, III or March; 0 if there is none."""
    text = cell.lower().rstrip(".")
    match = re.fullmatch(r"[qm]?([0-9]{1,2})([.,]0+)?", text)
    return int(match[1]) if match else WORDS.get(text) or QUARTERS.get(text, 0)
