"""From a column of a table to the series that is tested."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

import numpy as np

from trendlab.checks import InputError

if TYPE_CHECKING:
    import pandas as pd

TRANSFORMS = {"none": "{}", "log": "log {}", "difference": "Δ {}", "log difference": "Δ log {}"}
"""Each transform, and how it renames a series."""


def transformed(series: pd.Series, transform: str) -> pd.Series:
    result = series
    if transform.startswith("log"):
        if (bad := series <= 0).any():
            raise InputError(
                f"{series.name} is {series[bad].iloc[0]:g} at {series.index[bad.argmax()]}, so it has no logarithm. "
                "Test it without logs."
            )
        result = np.log(series)
    if transform.endswith("difference"):
        result = result.diff().iloc[1:]
    result = result.rename(TRANSFORMS[transform].format(series.name))
    result.attrs = dict(series.attrs)
    return result


def span_label(index: pd.Index, text: str) -> Any:
    """What a user typed as a date, in the form that `.loc` wants for this index; None if they typed nothing."""
    if not text:
        return None
    try:
        label = int(text) if index.dtype.kind in "iuf" else text
        index.slice_indexer(label, None)
    except (KeyError, TypeError, ValueError, OverflowError):
        example = index[[len(index) // 2]].astype(str)[0]
        raise InputError(
            f"{text!r} is not a date of this series. Write it like {example}, or leave it empty."
        ) from None
    return label


def typed_date(text: str) -> int | float | str | None:
    """What a user typed as the date of a break, as `Trend` takes it."""
    return int(text) if text.isdecimal() else float(text) if re.fullmatch(r"\d*\.\d+", text) else text or None
