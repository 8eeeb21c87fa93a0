"""Printing on consoles that are not UTF-8, as many on Windows are not."""

from __future__ import annotations

import codecs
import unicodedata

SPELL_OUT = "trendlab.spell_out"
"""An `errors=` setting for text streams that writes ρ as rho and − as -."""

_PLAIN = {"–": "-", "−": "-", "≤": "<=", "≥": ">=", "→": "->", "×": "x", "·": "*", "′": "'", "∞": "inf"}
_PLAIN |= {"\u0304": "_bar", "\u0302": "_hat", "±": "+/-", "λ": "lambda"}


def _spelled(character: str) -> str:
    name = unicodedata.name(character, "")
    if character not in _PLAIN and name.startswith("GREEK"):
        return name.split()[-1].lower() if "SMALL" in name else name.split()[-1].title()
    return _PLAIN.get(character) or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


codecs.register_error(SPELL_OUT, _spell_out)
