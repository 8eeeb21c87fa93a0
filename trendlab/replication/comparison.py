"""Judging a recomputed cell against the printed one."""

from __future__ import annotations

import math
from typing import NamedTuple

from scipy import special

from trendlab.data.published import Row
from trendlab.replication.cells import Cell, Recomputed, Rejection
from trendlab.replication.tables import PaperTable

STANDARD_ERRORS = 4
"""With nearly 9,000 cells, chance alone puts fewer than one beyond this."""

_CAUSES: tuple[tuple[str, Row, str], ...] = (
    # a paper, the rows that a cause applies to, and the cause
    ("nielsen", {"table": "10", "test": "vr_gls"}, "the paper's bootstrap seems to use the constant case's c̄"),
    ("nielsen", {"table": "12", "test": "vr_gls"}, "probably the fault of Table 10"),
)


class Judgement(NamedTuple):
    tolerance: float
    verdict: str
    """One of "agrees", "differs" and "damaged"."""
    cause: str


def _rounding(table: PaperTable, row: Row) -> float:
    """How far the printed digits may be from the paper's own figure."""
    decimals = len(row["published"].partition(".")[2])
    if table.paper == "nielsen" or row.get("statistic") == "tau":  # the source drops trailing zeros
        decimals = max(decimals, 2)
    elif table.subject == "rejection rates":
        decimals = max(decimals, 3)
    cut = table.subject == "critical values" and row.get("statistic") in ("dk", "poi")  # Hwang does not round these
    return 10.0**-decimals * (1 if cut else 0.5)


def _rate_spread(cell: Rejection, rate: float) -> float:
    rate = min(max(rate, 1e-4), 1 - 1e-4)
    variance = rate * (1 - rate)
    if cell.simulated_critical:
        # An error in the level moves the power by about the ratio of the normal densities at the two.
        level = cell.experiment.level
        variance += level * (1 - level) * math.exp(special.ndtri(level) ** 2 - special.ndtri(rate) ** 2)
    return math.sqrt(variance)


def judge(table: PaperTable, row: Row, cell: Cell, ours: Recomputed) -> Judgement:
    """The two agree if they differ by no more than rounding and the Monte Carlo errors of both explain."""
    published, se, spread = float(row["published"]), ours.se, ours.spread
    if isinstance(cell, Rejection):
        pooled = (published + ours.value) / 2
        spread = _rate_spread(cell, pooled)
        if se > 0 and 0 < ours.value * (1 - ours.value) < pooled * (1 - pooled):  # few events understate their error
            se *= math.sqrt(pooled * (1 - pooled) / (ours.value * (1 - ours.value)))
    tolerance = STANDARD_ERRORS * math.hypot(se, spread / math.sqrt(table.published_reps)) + _rounding(table, row)
    if row["mark"] == "damaged":
        return Judgement(tolerance, "damaged", "the printed or scanned digits are wrong")
    if abs(ours.value - published) <= tolerance:
        return Judgement(tolerance, "agrees", "")
    causes = (cause for paper, rows, cause in _CAUSES if paper == table.paper and rows.items() <= row.items())
    return Judgement(tolerance, "differs", next(causes, "unknown"))
