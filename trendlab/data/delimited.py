"""Split text into cells, with the separator that makes the most of it into numbers and dates."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import mode

from trendlab.checks import InputError, brief
from trendlab.data.cells import MAX_ROWS, Grid, Row, check_length
from trendlab.data.shape import is_value

ONE_COLUMN = ""
# In order of preference. Two spaces stand for aligned columns, whose cells may hold single spaces.
SEPARATORS = ("\t", ";", ",", "|", "  ", " ")
SPACED_CELL = {"  ": re.compile(r'"[^"]*"|[^ \t]+(?: [^ \t]+)*'), " ": re.compile(r'"[^"]*"|[^ \t]+')}
_LINE_END = re.compile(r"\r\n|\n|\r")
_MOST_RESERVED = 20_000_000


def split_text(text: str, decimal: str | None) -> Grid:
    """The cells of a text file."""
    count = max(text.count("\n"), text.count("\r")) + 1
    filled = (line for line in _lines(text) if line.strip(" \t,;"))
    head, sample, seen = [], [], 0
    for seen, line in enumerate(itertools.islice(filled, MAX_ROWS + 1), start=1):
        if seen <= 300:
            head.append(line[:2000])
        if (seen - 1) % max(1, min(count, MAX_ROWS) // 100) == 0:
            sample.append(line[:2000])
    check_length(seen)
    lines = _lines(text)
    if declared := re.match(r'"?sep=([,;|\t ])"?[,;]*(\r|\n|$)', text, re.IGNORECASE):
        separator, lines = declared[1], itertools.chain([""], itertools.islice(lines, 1, None))
    else:
        separator = _guess_separator(head, head if seen <= 100 else sample, decimal)
    marks = text.count(separator) if separator.strip(" ") else 0
    return Grid.of(_records(lines, separator), separator, min(seen + marks, _MOST_RESERVED))


def _lines(text: str) -> Iterator[str]:
    """A stretch at a time, since a list of a million lines would take more room than the table."""
    start = 0
    while start < len(text):
        end = found.end() if (found := _LINE_END.search(text, start + 2**18)) else len(text)
        lines = _LINE_END.split(text[start:end].rstrip("\x1a"))  # DOS ends a file with \x1a.
        yield from lines if lines[-1] else lines[:-1]
        start = end


def _records(lines: Iterable[str], separator: str) -> Iterator[tuple[int, Row]]:
    if not separator.strip(" "):
        yield from enumerate((_split(line, separator) for line in lines), start=1)
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for record in reader:
            if reader.line_num > number and _swallows_rows(record, separator):
                raise csv.Error
            yield number, tuple(map(str.strip, record))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"Line {number} has a quotation mark that is not closed, or an overlong cell: correct it."
        ) from error


def _swallows_rows(record: list[str], separator: str) -> bool:
    """Whether a quoted cell that runs over several lines has taken in rows of the table."""
    inner = (line for cell in record for line in cell.split("\n")[1:])
    return any(separator in line and any(map(is_value, _split(line, separator))) for line in inner)


def _split(line: str, separator: str) -> Row:
    if separator == ONE_COLUMN:
        # pandas writes a missing value on a line of its own as "".
        return ("NA",) if line == '""' else (line.strip().strip('"').strip(),)
    if separator in SPACED_CELL:
        return tuple(cell.strip('"').strip() for cell in SPACED_CELL[separator].findall(line))
    return tuple(map(str.strip, next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])))


def _guess_separator(head: list[str], sample: list[str], decimal: str | None) -> str:
    def score(separator: str) -> int:
        rows = (_split(line, separator) for line in sample)
        rows = (row for row in rows if len(row) > 1 or separator == ONE_COLUMN)
        return sum(len(cell) for row in rows for cell in row if is_value(cell))

    best = max(SEPARATORS, key=score)
    if best in SPACED_CELL and mode(line.count("\t") for line in sample) > 3 and score("\t"):
        return "\t"  # The spaces part numbers from their flags.
    if best in SPACED_CELL:  # Spaces also occur inside cells, as in `1871,12 kg`, so the names decide.
        best = next((mark for mark in ";,\t" if _parts_names(mark, head[:30], sample)), best)
    if score(best) == 0:
        return best if score(ONE_COLUMN) == 0 else ONE_COLUMN
    if score(best) >= score(ONE_COLUMN):
        return best
    return best if _is_separator(best, head, decimal) else ONE_COLUMN


def _parts_names(mark: str, head: list[str], sample: list[str]) -> bool:
    """Whether `mark` splits a line of words, other than prose, into as many cells as most lines."""
    width = mode(len(_split(line, mark)) for line in sample)
    rows = (_split(line[:2000], mark) for line in head if mark + " " not in line)
    return width > 1 and any(len(row) == width and not any(c[:1].isdigit() for c in row) for row in rows)


def _is_separator(mark: str, lines: list[str], decimal: str | None) -> bool:
    """Whether lines such as `1871,1120` or `1 120` hold two cells, though each could be one number."""
    start = next((i for i, line in enumerate(lines) if is_value(line.strip())), 0)
    rows = [_split(line, mark) for line in lines[start:] if is_value(line.strip())]
    if len({len(row) for row in rows}) != 1 or len(rows[0]) == 1 or mark == decimal:
        return False
    if any(len(_split(line, mark)) == len(rows[0]) for line in lines[:start][-2:]):
        return True
    years = [int(row[0]) for row in rows if re.fullmatch(r"[12]\d{3}", row[0])]
    if len(years) == len(rows) > 2 and all(abs(b - a) == 1 for a, b in pairwise(years)):
        return True
    if start == 0 and mark == "," and decimal is None:
        raise InputError(
            f"The first line, {brief(lines[0])}, could be one number or several: "
            "add a row of column names, or give decimal=',' for one number or decimal='.' for several."
        )
    return start == 0
