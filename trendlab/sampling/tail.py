"""Which values of a statistic count against the null."""

from __future__ import annotations

from enum import Enum
from typing import Any


class Tail(Enum):
    """A test rejects for small values, for large values, or for values far from zero."""

    LOWER = "lower"
    UPPER = "upper"
    BOTH = "both"

    def evidence(self, statistic: Any) -> Any:
        """The statistic turned so that more is worse for the null. Turning a critical value twice restores it."""
        if self is Tail.BOTH:
            return abs(statistic)
        return -statistic if self is Tail.LOWER else statistic
