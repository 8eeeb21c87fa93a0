"""Writing a table as CSV, JSON, Markdown or LaTeX. Whatever a user named stays text in each."""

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

_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "[": "{[}",  # after a row's \\ it would start an optional argument
    "*": "{*}",
    "–": "--",
    "−": "$-$",
    "²": "$^2$",
    "ρ": r"$\rho$",
    "τ": r"$\tau$",
    "θ": r"$\theta$",
    "Δ": r"$\Delta$",
}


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
    return json.dumps(content, indent=2, allow_nan=False) + "\n"


def as_markdown(page: Page) -> str:
    def plain(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|$&~#!])", r"\\\1", " ".join(text.split()))

    table = ["| " + " | ".join(map(plain, row)) + " |" for row in [page.header, *page.rows]]
    table.insert(1, "|" + "---|" * len(page.header))
    return "\n\n".join([f"**{plain(page.title)}**", "\n".join(table), *map(plain, page.paragraphs)]) + "\n"


def as_latex(page: Page) -> str:
    def plain(text: str) -> str:
        return re.sub(r"(?<![\w.$-])-(?=\d)", "$-$", "".join(_LATEX.get(each, each) for each in " ".join(text.split())))

    header, *rows = (" & ".join(map(plain, row)) + r" \\" for row in [page.header, *page.rows])
    lines = [
        r"\begin{table}",
        r"\scriptsize\setlength{\tabcolsep}{4pt}",  # to fit the text width of an article
        rf"\caption{{{plain(page.title)}}}",
        rf"\begin{{tabular}}{{{'l' * len(page.header)}}}",
        *(r"\hline", header, r"\hline", *rows, r"\hline"),
        r"\end{tabular}",
        *(rf"\par\smallskip {plain(text)}" for text in page.paragraphs),
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
