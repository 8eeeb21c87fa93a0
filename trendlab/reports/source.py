"""A test or a process as the Python expression that makes it."""

from __future__ import annotations

from dataclasses import MISSING, fields
from typing import Any

from trendlab.processes.errors import Errors
from trendlab.values.value import Value


def source(value: Any) -> str:
    """The expression, with the options that differ from their defaults. It assumes `import trendlab as tl`."""
    if not isinstance(value, Value):
        return repr(value)
    ours = type(value).__module__.startswith("trendlab.")
    prefix = ("tl.errors." if isinstance(value, Errors) else "tl.") * ours
    options = [
        f"{field.name}={source(getattr(value, field.name))}"
        for field in fields(value)
        if field.default is MISSING or getattr(value, field.name) != field.default
    ]
    return f"{prefix}{type(value).__name__}({', '.join(options)})"
