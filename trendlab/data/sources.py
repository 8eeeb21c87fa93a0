"""From a path to bytes, and from the bytes of a text, xlsx or Stata file to cells."""

from __future__ import annotations

import codecs
import datetime
import io
import os
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from trendlab.checks import InputError, OpenChoice, brief
from trendlab.data.cells import MAX_ROWS, Grid, check_length, listing
from trendlab.data.delimited import split_text

MAX_BYTES = 100_000_000

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF": "a PDF document",
    b"PAR1": "a Parquet file",
    b"{\\rtf": "a rich-text document",
}
REMEDY = "save the table as CSV or xlsx."


def load(path: Any) -> tuple[bytes, str]:
    """The bytes and the name of a local file."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be the name of a file, such as 'gdp.csv', not {brief(path)}.")
    text = os.fsdecode(path)
    if re.match(r"[A-Za-z][\w+.-]+://", text):
        raise InputError(f"{brief(text)} is a URL, and only local files are read: download it first.")
    try:
        file = Path(text).expanduser()
        if file.is_dir():
            raise InputError(f"{text!r} is a folder: name a file in it.")
        if not file.is_file():
            raise InputError(f"There is no file {text!r}: check the name and the folder.")
        _check_size(file.stat().st_size, file.name)
        return file.read_bytes(), file.name
    except (OSError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or "no such folder"
        raise InputError(
            f"{text!r} cannot be opened ({cause}): check the name, and close it in other programs."
        ) from error


def read_grid(content: bytes, name: str, *, encoding: str | None, decimal: str | None, sheet: str | int | None) -> Grid:
    """The cells of a file. Its first bytes tell its format, since extensions are often wrong."""
    _check_size(len(content), name)
    if content.startswith(b"PK\x03\x04"):
        with _refusing_damage(name, "an xlsx workbook"):
            return _read_workbook(content, name, sheet, decimal)
    if sheet is not None:
        raise InputError(f"{brief(name)} is not an xlsx workbook, so it has no sheets: leave out sheet.")
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", content):
        with _refusing_damage(name, "a Stata file"):
            return _read_stata(content, decimal)
    for start, kind in OTHER_FORMATS.items():
        if content.startswith(start):
            raise InputError(f"{brief(name)} is {kind}, which cannot be read: {REMEDY}")
    text, notes = _decode(content, name, encoding)
    if "\0" in text:
        raise InputError(f"{brief(name)} is not a text, xlsx or Stata file: {REMEDY}")
    if re.match(r"""\s*(<(!doctype|html|\?xml|table)|\{\s*"|\[\s*[\[{])""", text, re.IGNORECASE):
        raise InputError(f"{brief(name)} holds a web page, XML or JSON rather than a table: {REMEDY}")
    grid = split_text(text, decimal)
    if not grid.rows:
        raise InputError(f"{brief(name)} is empty: save or download it again.")
    grid.notes += notes
    return grid


def _check_size(size: int, name: str, state: str = "") -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{brief(name)} is larger than the limit of {MAX_BYTES // 10**6} MB{state}: "
            "save only the rows and columns that you need."
        )


def _decode(content: bytes, name: str, encoding: str | None) -> tuple[str, list[str]]:
    marked = next((codec for mark, codec in BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    codec = marked or encoding or _unmarked_utf16(content)
    try:
        return content.decode(codec or "utf-8").lstrip("\ufeff"), []
    except UnicodeError as error:
        if codec:
            raise InputError(
                f"{brief(name)} is not valid {codec} text: give the right encoding, or save it as UTF-8."
            ) from error
    except (LookupError, TypeError, ValueError) as error:
        raise InputError(
            f"encoding must name an encoding, such as 'utf-8' or 'cp1252', not {brief(encoding)}."
        ) from error
    # Digits and separators are the same in the common code pages, so a wrong guess spoils only words.
    return content.decode("cp1252", errors="replace"), [
        "The file is not UTF-8 and was read as Western European text (cp1252). If the names look wrong, "
        "give its code page, as in encoding='cp1251'."
    ]


def _unmarked_utf16(content: bytes) -> str | None:
    """In UTF-16, every other byte of a digit or a Latin letter is zero."""
    head = content[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


@contextmanager
def _refusing_damage(name: str, kind: str) -> Iterator[None]:
    """The readers of binary formats raise errors of every kind, and warn about styles that do not matter."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{brief(name)} is damaged or is not {kind}: open it and {REMEDY}") from error


def _as_text(value: Any, decimal: str | None) -> str:
    """A typed cell as text that can be read in only one way."""
    if value is None:
        return ""
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # With exactly three decimals, the point could pass for a thousands separator.
        return (text + "0" if text[-4:-3] == "." and "e" not in text else text).replace(".", decimal or ".")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value).strip()


def _read_workbook(content: bytes, name: str, sheet: str | int | None, decimal: str | None) -> Grid:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()), name, " once unpacked")
    with closing(openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)) as book:
        for page in book.worksheets:
            page.reset_dimensions()  # Some programs record the wrong size, which would cut the table short.
        page = _choose_sheet(book.worksheets, sheet)
        grid = Grid([], [])
        if sheet is None and len(book.worksheets) > 1:
            grid.notes.append(f"The table was read from the sheet {brief(page.title)}.")
        for line, values in enumerate(page.iter_rows(values_only=True), start=1):
            row = [_as_text(value, decimal) for value in values]
            while row and not row[-1]:
                row.pop()
            if row:
                grid.rows.append(tuple(row))
                grid.lines.append(line)
                check_length(len(grid.rows))
    if not grid.rows:
        raise InputError(f"The sheet {brief(page.title)} is empty: choose another sheet or file.")
    return grid


def _choose_sheet(pages: list[Any], sheet: str | int | None) -> Any:
    if sheet is not None:
        for position, page in enumerate(pages):
            if sheet == position or str(sheet).strip().casefold() == page.title.strip().casefold():
                return page
        titles = listing([page.title for page in pages])
        raise InputError(f"The workbook has no sheet {brief(sheet)}: choose from {titles}.")
    visible = [page for page in pages if page.sheet_state == "visible"] or pages
    counts = [_rows_with_numbers(page) for page in visible]
    tables = [page.title for page, count in zip(visible, counts, strict=True) if count >= 3]
    if len(tables) > 1:
        message = f"The workbook has several sheets with numbers: {listing(tables)}. "
        message += f"Name one, as in sheet={brief(tables[0])}."
        raise OpenChoice(message, "sheet", tables)
    return visible[counts.index(max(counts))]


def _rows_with_numbers(page: Any) -> int:
    rows = page.iter_rows(max_row=200, values_only=True)
    return sum(any(re.fullmatch(r"-?\d[\d.,e+-]*", str(value)) for value in row) for row in rows)


def _read_stata(content: bytes, decimal: str | None) -> Grid:
    """pandas turns %tq, %tm and the other date formats into timestamps, whose spacing shows the frequency."""
    with pd.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True) as reader:
        frame = reader.read(nrows=MAX_ROWS + 1)
    check_length(len(frame))
    columns = []
    for _, values in frame.items():
        if values.dtype == "float32":  # By way of text, Stata's 1.1 stays 1.1 and not 1.10000002.
            values = pd.Series(values.to_numpy().astype(str).astype(float))
        columns.append([_as_text(value, decimal) for value in values.astype(object).where(values.notna(), ".")])
    rows = [tuple(map(str, frame.columns)), *zip(*columns, strict=True)]
    return Grid(rows, list(range(len(rows))))
