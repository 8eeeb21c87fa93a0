"""The base of the package's small immutable values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Value:
    """A frozen dataclass that checks its fields when it is made."""

    def __post_init__(self) -> None:
        """Check the fields, storing each in its plain form with `_store`."""

    def _store(self, **fields: Any) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)
