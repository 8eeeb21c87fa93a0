"""Showing a result as plain text or HTML. Whatever a user named is escaped."""

from __future__ import annotations

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

_WIDTH = 100
_CELL = "text-align:left;padding:2px 14px 2px 0"


def percent(level: float) -> str:
    return f"{100 * level:.4g}%"


def number_text(value: Any) -> str:
    """A number to about four digits, or anything else as it is."""
    if isinstance(value, dict):
        return "; ".join(f"{name}: {number_text(each)}" for name, each in value.items())
    if not isinstance(value, float):
        return str(value).removesuffix(" 00:00:00")
    if value and not 1e-4 <= abs(value) < 1e7:
        return f"{value:.3e}"
    return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:#.4g}".rstrip(".")


@dataclass(frozen=True)
class Page:
    """A title, a table of text, and some paragraphs."""

    title: str
    rows: Sequence[Sequence[str]]
    paragraphs: Sequence[str] = ()
    header: Sequence[str] = ()

    def text(self) -> str:
        table = [self.header, *self.rows] if self.header else list(self.rows)
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        return "\n".join([self.title, *lines, *(textwrap.fill(text, _WIDTH) for text in self.paragraphs)])

    def html(self) -> str:
        def row(cells: Sequence[str], tag: str) -> str:
            return "<tr>" + "".join(f'<{tag} style="{_CELL}">{escape(cell)}</{tag}>' for cell in cells) + "</tr>"

        table = (row(self.header, "th") if self.header else "") + "".join(row(cells, "td") for cells in self.rows)
        paragraphs = "".join(f'<p style="margin:4px 0">{escape(text)}</p>' for text in self.paragraphs)
        # The classes keep MathJax from reading two dollar signs in a column's name as a formula.
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="max-width:52em">'
            f'<b>{escape(self.title)}</b><table style="margin:4px 0">{table}</table>{paragraphs}</div>'
        )


class Report(ABC):
    """Gives a result its text and HTML forms, both from one page."""

    @abstractmethod
    def _page(self) -> Page: ...

    def __repr__(self) -> str:
        return self._page().text()

    def _repr_html_(self) -> str:
        return self._page().html()
