"""Find the table among a file's cells: its row of names, its body, and the titles and notes around them."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from trendlab.checks import MAX_LENGTH, InputError, brief
from trendlab.data.cells import MISSING, Column, Grid, Row, check_length, listing, spread
from trendlab.data.dates import is_date, role
from trendlab.data.numerals import is_number, resembles_number

SUMMARY = re.compile(
    r"(grand )?(totals?|totale|sum|summe|gesamt|mean|average|median|count|min|max|std|source|notes?)\b",
    re.IGNORECASE,
)
UNIT = re.compile(r"[(\[].*[)\]]|%|percent|units?|(in )?(m|b)illions?.*|usd|eur|gbp|kg|yyyy.*", re.IGNORECASE)
HEDGED = re.compile(r"([a-z.]+ |[~<>≈] ?)-?\d[\d.,]*")  # Such as "about 5"
COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # But not a spreadsheet's #N/A or #DIV/0!


@dataclass
class Layout:
    """The table's columns, and what the user should know about how they were found."""

    columns: list[Column]
    notes: list[str]
    empty_rows: int
    """How many empty rows were skipped inside the table."""

    def find(self, name: Any, offer: Sequence[str] | None = None) -> Column:
        """The column with this name, in any case unless the file has names that differ only in case."""
        found = [column for column in self.columns if column.name == name] if isinstance(name, str) else []
        found = found or [column for column in self.columns if _fold(column.name) == _fold(str(name))]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"{brief(name)} could mean {listing([c.name for c in found])}: spell one exactly.")
        names = offer or [column.name for column in self.columns]
        raise InputError(f"The file has no column {brief(name)}: choose from {listing(names)}.")


def _fold(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def find_table(grid: Grid) -> Layout:
    """The one table in `grid`. A doubtful row stays in it, to be refused by line rather than lost."""
    rows = grid.rows
    shape = _Shape.of(rows)
    first = _first_data_row(rows, shape)
    header = _header_row(grid, first, shape)
    _refuse_dates_across(grid, first if header is None else header, shape)
    start = first if header is None else header + 1
    while start < first and shape.is_caption(rows[start]):
        start += 1
    end = len(rows)
    while end > first + 1 and shape.is_footnote(rows[end - 1]):
        end -= 1
    comments = {i for i in range(start, end) if COMMENT.match(rows[i][0])}
    kept = [i for i in range(start, end) if i not in comments]
    check_length(len(kept), MAX_LENGTH)
    body, lines = [rows[i] for i in kept], [grid.lines[i] for i in kept]

    notes = list(grid.notes)
    above = [i for i in range(start) if i != header]
    for place, skipped in (("above", above), ("among", sorted(comments)), ("below", range(end, len(rows)))):
        if skipped:
            text = brief(" ".join(rows[skipped[0]]).strip())
            more = f" and {len(skipped) - 1:,} more" if len(skipped) > 1 else ""
            notes.append(f"Skipped {grid.unit} {grid.lines[skipped[0]]} ({text}){more} {place} the data.")

    names = _names(() if header is None else rows[header], body, grid.separator)
    width = _check_widths(names, body, lines, grid, notes)
    columns = []
    taken: Counter[str] = Counter()
    for j in range(width):
        cells = [row[j] if j < len(row) else "" for row in body]
        name = names[j] if j < len(names) else ""
        if name or any(cells):
            name = name or f"column {j + 1}"
            taken[name] += 1
            name = name if taken[name] == 1 else f"{name} (column {j + 1})"
            columns.append(Column(name, cells, lines, grid.unit))
    notes += [
        f"Several columns are called {brief(name)}; the name means the first." for name in taken if taken[name] > 1
    ]
    return Layout(columns, notes, grid.lines[end - 1] - grid.lines[start] + 1 - (end - start))


@dataclass
class _Shape:
    """The positions at which the body has numbers or dates, against which any row can be judged."""

    positions: list[int]

    @classmethod
    def of(cls, rows: list[Row]) -> _Shape:
        sample = [row for row in spread(rows, 100) if any(map(is_value, row))]
        balance: Counter[int] = Counter()
        for row in sample:
            for j, cell in enumerate(row):
                if cell not in MISSING:
                    balance[j] += 1 if is_value(cell) or resembles_number(cell) else -1
        positions = sorted(j for j in balance if balance[j] > 0)
        if not positions:
            raise InputError(
                f"The file has no rows of numbers; it begins {brief(' '.join(rows[0]))}. "
                "Give a table with one row for each date, and only a number in each cell."
            )
        return cls(positions)

    def cells(self, row: Row) -> list[str]:
        return [row[j] if j < len(row) else "" for j in self.positions]

    def values(self, row: Row) -> int:
        return sum(map(is_value, self.cells(row)))

    def words(self, row: Row) -> int:
        return sum(cell not in MISSING and not is_value(cell) for cell in self.cells(row))

    def is_data(self, row: Row) -> bool:
        if COMMENT.match(row[0]):
            return False
        return is_value(self.cells(row)[0]) or (self.values(row) > 0 and self.words(row) == 0)

    def is_caption(self, row: Row) -> bool:
        """Whether a row holds only words, such as units, or is a rule of dashes."""
        if all(re.fullmatch(r"[-=:_]{3,}|", cell) for cell in row):
            return True
        if len(self.positions) == 1 and HEDGED.fullmatch(self.cells(row)[0]):
            return False
        if self.positions[0] == 0 and not row[0] and set(row) <= {"", "-", "–"}:
            return True  # Units for columns that have none.
        return self.values(row) == 0 and not self._is_all_missing(row)

    def is_footnote(self, row: Row) -> bool:
        label = next(cell for cell in row if cell)
        if COMMENT.match(label):
            return True
        if SUMMARY.match(label) or label.endswith(":"):
            return not self.is_data(row) or row.index(label) < self.positions[0]
        if re.fullmatch(r"[-+]?\d\S*|#\S+|[-+]?inf\w*", label, re.IGNORECASE):
            return False  # A mistyped value, which must not be dropped.
        return self.is_caption(row)

    def _is_all_missing(self, row: Row) -> bool:
        return any(self.cells(row)) and all(cell in MISSING for cell in self.cells(row))


def _first_data_row(rows: list[Row], shape: _Shape) -> int:
    """The first of two rows of data running, since a lone one is more likely a title such as `2024`."""
    lone = None
    for i, row in enumerate(rows):
        if shape.is_data(row):
            following = rows[i + 1 : i + 2]
            if not following or not shape.is_caption(following[0]) or (i > 0 and len(shape.positions) == 1):
                return i
            if i > 0 and shape.values(row) == len(shape.positions):
                return i
            lone = i if lone is None else lone
    return len(rows) - 1 if lone is None else lone


def _header_row(grid: Grid, first: int, shape: _Shape) -> int | None:
    """Of the rows just above the data, the one most like column names: distinct words that are not units."""

    def merit(i: int) -> tuple[int, int]:
        row = grid.rows[i]
        cells = shape.cells(row)
        names = {
            cell
            for cell in cells
            if cell not in MISSING
            and not resembles_number(cell)
            and not is_date(cell)
            and not UNIT.fullmatch(cell)
            and not (len(cells) == 1 and HEDGED.fullmatch(cell))
        }
        unnamed_index = not cells[0] and bool(names)
        return len(names) + unnamed_index + any(role(cell) for cell in row if cell), i

    top = first - 1
    while top > max(0, first - 4) and grid.lines[top] - grid.lines[top - 1] == 1:
        top -= 1
    candidates = [
        i
        for i in range(max(top, 0), first)
        if len(shape.positions) == 1 or sum(map(bool, grid.rows[i])) > 1 or shape.cells(grid.rows[i])[1]
    ]
    return max(candidates, key=merit, default=None)


def _refuse_dates_across(grid: Grid, top: int, shape: _Shape) -> None:
    """Refuse a table whose top row is a run of dates, which would otherwise pass for names or values."""
    cells = [cell for cell in shape.cells(grid.rows[top]) if cell][-3:]
    years = [int(cell) for cell in cells if re.fullmatch(r"(1[5-9]|20)[0-9]{2}", cell)]
    in_years = len(years) == 3 and years[1] - years[0] == years[2] - years[1] in (1, -1)
    in_dates = len(cells) == 3 and all(map(is_date, cells)) and not any(map(is_date, grid.rows[-1]))
    if in_years or in_dates:
        raise InputError(
            f"The dates run across {grid.unit} {grid.lines[top]} ({listing(cells)}), but time must run down "
            "the rows: transpose the table, so that each series is a column."
        )


def _names(header: Row, body: list[Row], separator: str | None) -> list[str]:
    names = [" ".join(cell.split()) for cell in header]
    if names and names[0] == "#" and len(names) > len(body[0]):
        del names[0]
    elif names and names[0].startswith("# "):
        names[0] = names[0][2:]
    # R's write.table gives its column of row numbers no name.
    one_short = separator not in (None, ",") and len(names) == len(body[0]) - 1 > 0
    if one_short and [row[0] for row in body[:3]] == ["1", "2", "3"]:
        counts_itself = role(names[0]) == "counter"
        names = names if counts_itself else ["", *names]
    return names


def _check_widths(names: list[str], body: list[Row], lines: list[int], grid: Grid, notes: list[str]) -> int:
    """The table's width. In text, a row of another width may have its values under the wrong names."""
    if grid.separator is None:
        return max(len(names), *(len(row) for row in spread(body)))
    width = len(names) or Counter(map(len, body)).most_common(1)[0][0]
    named = max((j + 1 for j, name in enumerate(names) if name), default=width)
    short = []
    for row, line in zip(body, lines, strict=True):
        if any(row[width:]):
            raise InputError(
                f"Line {line} has {len(row)} cells but the table has {width} columns: name every column, "
                "and put quotation marks round any cell that contains the separator."
            )
        if len(row) < named:
            short.append(line)
    if short and grid.separator in (" ", "  "):
        raise InputError(
            f"Line {short[0]} has fewer cells than the table's {width} columns, and spaces do not show which is "
            "missing: write NA for a missing value, and put quotation marks round names with spaces."
        )
    if short:
        notes.append(f"{len(short):,} row(s), from line {short[0]}, end early; their last cells are missing.")
    return width
