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


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def number_text(value: Any) -> str:
    """A number to about four digits, or anything else as it is."""
    if isinstance(value, dict):
        return "; ".join(f"{name}: {number_text(each)}" for name, each in value.items())
    if not isinstance(value, float):
        return str(value).removesuffix(" 00:00:00")
    if value and not 1e-4 <= abs(value) < 1e7:
        return f"{value:.3e}"
    return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:#.4g}".rstrip(".")


def _wrapped(text: str) -> str:
    return textwrap.fill(text, _WIDTH, break_on_hyphens=False)


@dataclass(frozen=True)
class Page:
    """A title, the paragraphs in `lead`, a table of text, and more paragraphs."""

    title: str
    rows: Sequence[Sequence[str]]
    paragraphs: Sequence[str] = ()
    header: Sequence[str] = ()
    lead: Sequence[str] = ()

    def text(self) -> str:
        table = [self.header, *self.rows] if self.header else list(self.rows)
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        before, after = ([_wrapped(text) for text in part] for part in (self.lead, self.paragraphs))
        gap = [""] if before else []
        return "\n".join([self.title, *before, *gap, *lines, *gap, *after])

    def html(self) -> str:
        def row(cells: Sequence[str], tag: str) -> str:
            return "<tr>" + "".join(f'<{tag} style="{_CELL}">{escape(cell)}</{tag}>' for cell in cells) + "</tr>"

        table = (row(self.header, "th") if self.header else "") + "".join(row(cells, "td") for cells in self.rows)
        before, after = (
            "".join(f'<p style="margin:6px 0">{escape(text)}</p>' for text in part)
            for part in (self.lead, self.paragraphs)
        )
        # The classes keep MathJax from reading two dollar signs in a column's name as a formula.
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="max-width:52em">'
            f'<b>{escape(self.title)}</b>{before}<table style="margin:4px 0">{table}</table>{after}</div>'
        )


class Report(ABC):
    """Gives a result its text and HTML forms, both from one page."""

    @abstractmethod
    def _page(self) -> Page: ...

    def __repr__(self) -> str:
        return self._page().text()

    def _repr_html_(self) -> str:
        return self._page().html()
