"""Writing a table as CSV, JSON or Markdown. Whatever a user named stays text in each."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from trendlab.checks import InputError
from trendlab.reports.page import Page


def written(text: str, path: str | PathLike[str] | None) -> str:
    if path is not None:
        try:
            Path(path).write_text(text, encoding="utf-8", newline="")
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}. Choose another path.") from None
    return text


def as_csv(records: Sequence[Mapping[str, Any]]) -> str:
    def inert(value: Any) -> Any:  # a spreadsheet would run text that starts like a formula
        return "'" + value if isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value) else value

    stream = io.StringIO()
    csv.writer(stream).writerows([list(records[0]), *(map(inert, record.values()) for record in records)])
    return stream.getvalue()


def as_json(content: Mapping[str, Any]) -> str:
    """JSON has no infinity and no NaN, so each is written as null."""
    finite = json.loads(json.dumps(content), parse_constant=lambda _: None)
    return json.dumps(finite, indent=2) + "\n"


def as_markdown(page: Page) -> str:
    def plain(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|$&~#!])", r"\\\1", " ".join(text.split()))

    table = ["| " + " | ".join(map(plain, row)) + " |" for row in [page.header, *page.rows]]
    table.insert(1, "|" + "---|" * len(page.header))
    return (
        "\n\n".join(
            [f"**{plain(page.title)}**", *map(plain, page.lead), "\n".join(table), *map(plain, page.paragraphs)]
        )
        + "\n"
    )
