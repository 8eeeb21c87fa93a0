"""The papers' simulation tables, described as data."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from trendlab.data.published import Row, published_rows
from trendlab.replication import designs
from trendlab.replication.cells import Cell


@dataclass(frozen=True)
class PaperTable:
    paper: str
    number: str
    design: Callable[[Row], Cell]
    """Its name is that of the file which holds the table."""
    published_reps: int
    reps: int
    """The replications that a recomputation uses unless told otherwise."""

    @property
    def name(self) -> str:
        return f"{self.paper}-{self.number.lower()}"

    @property
    def subject(self) -> str:
        return "critical values" if self.design.__name__.endswith("critical") else "rejection rates"

    @property
    def rows(self) -> list[Row]:
        return [row for row in published_rows(self.design.__name__) if row["table"] == self.number]


_SOURCES = (
    # paper, its tables, what their rows mean, the paper's replications, ours
    ("hwang", "2.1a 2.1b 2.1c 2.1d 2.1e 2.1f", designs.hwang_unit_root_critical, 25_000, 25_000),
    (
        "hwang",
        "2.2 2.3 2.4 2.6 2.7 2.8 2.9 2.10 2.11 2.12 2.13 2.14",
        designs.hwang_unit_root_power,
        25_000,
        25_000,
    ),
    ("hwang", "3.1a 3.1b 3.2", designs.hwang_stationarity_critical, 25_000, 25_000),
    (
        "hwang",
        "3.3 3.4 3.5 3.6 3.7 3.8 3.9 3.10 3.11 3.12",
        designs.hwang_stationarity_rejection,
        25_000,
        25_000,
    ),
    ("schmidt-phillips", "1A 1B", designs.schmidt_phillips_critical, 50_000, 50_000),
    ("schmidt-phillips", "2 3 4", designs.schmidt_phillips_power, 20_000, 20_000),
    ("nielsen", "1 2", designs.nielsen_critical, 20_000, 20_000),
    ("nielsen", "3 4 5 6 7 8 9 10 11 12", designs.nielsen_rejection, 20_000, 20_000),
    ("jansson", "1a 1b 1c 1d", designs.jansson_critical, 20_000, 20_000),
    ("jansson", "2a 2b 2c 2d", designs.jansson_rejection, 5_000, 5_000),
    ("perron-yabu", "1", designs.perron_yabu_size, 50_000, 50_000),
    ("perron-yabu", "2", designs.perron_yabu_size, 1_000, 2_000),
)

TABLES = {
    table.name: table
    for paper, numbers, *rest in _SOURCES
    for table in (PaperTable(paper, number, *rest) for number in numbers.split())  # type: ignore[arg-type]
}
