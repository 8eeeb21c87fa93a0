"""What every step of reading a file shares: cells as text, with the lines that they came from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from trendlab.checks import MAX_LENGTH, InputError, brief

MAX_ROWS = MAX_LENGTH + 1_000
"""The longest series, and room for a title and notes."""

_MISSING_WORDS = (
    "NA",
    "N/A",
    "N.A.",
    "NaN",
    "#N/A",
    "#NA",
    "#NV",
    "<NA>",
    "NaT",
    "ND",
    "Null",
    "None",
    "Missing",
)
MISSING = frozenset(
    {"", ".", "..", "...", "…", ":", "-", "--", "---", "–", "—"}
    | {case(word) for word in _MISSING_WORDS for case in (str, str.lower, str.upper, str.title)}
)

Item = TypeVar("Item")
Row = tuple[str, ...]


@dataclass
class Grid:
    """The rows of a file that are not empty, as trimmed text."""

    rows: list[Row]
    lines: list[int]
    separator: str | None = None
    """None if the file keeps its cells apart itself, as a workbook does."""
    notes: list[str] = field(default_factory=list)

    @property
    def unit(self) -> str:
        return "row" if self.separator is None else "line"


@dataclass
class Column:
    """One column of the table, still as text."""

    name: str
    cells: list[str]
    lines: list[int]
    unit: str

    @cached_property
    def sample(self) -> list[str]:
        """Some of the cells that are not missing, from first to last."""
        return spread([cell for cell in self.cells if cell not in MISSING])

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in self.sample) >= len(self.sample) > 0

    def fault(self, position: int, problem: str) -> InputError:
        cell = self.cells[position]
        return InputError(
            f"{self.unit.title()} {self.lines[position]}, column {brief(self.name)}: "
            f"{brief(cell) if cell else 'an empty cell'} {problem}"
        )


def spread(items: Sequence[Item], count: int = 300) -> list[Item]:
    """About `count` evenly spaced items, so that a guess costs the same for any length of file."""
    return list(items[:: max(1, len(items) // count)])


def listing(names: Sequence[str], most: int = 30) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(brief, names[:most])) + more


def check_length(rows: int, limit: int = MAX_ROWS) -> None:
    if rows > limit:
        raise InputError(f"The file has more than {MAX_LENGTH:,} rows, which is the limit: save a shorter span.")
