"""All the labs on one page."""

from __future__ import annotations

from collections.abc import Callable

import ipywidgets as widgets

from trendlab.labs.data import DataLab
from trendlab.labs.detrending import DetrendingLab
from trendlab.labs.slope import SlopeLab
from trendlab.labs.stationarity import CovariateLab, StationarityLab
from trendlab.labs.tuning import TuningLab
from trendlab.labs.unit_root import SerialCorrelationLab, UnitRootLab, VarianceRatioLab
from trendlab.labs.workbench import Workbench

_TABS: dict[str, Callable[[], Workbench]] = {
    "Unit roots": UnitRootLab,
    "Detrending": DetrendingLab,
    "Serial correlation": SerialCorrelationLab,
    "Variance ratio": VarianceRatioLab,
    "Stationarity": StationarityLab,
    "Covariates": CovariateLab,
    "Slopes": SlopeLab,
    "Tuning": TuningLab,
    "Your data": DataLab,
}


def tabs() -> widgets.Tab:
    """Every lab in a tab of its own, as `trendlab show` serves them. Each is made when its tab is first opened."""
    page = widgets.Tab([widgets.VBox([widgets.Label("Opening…")]) for _ in _TABS], titles=list(_TABS))
    waiting = dict(enumerate(_TABS.values()))

    def fill(_: object = None) -> None:
        if (make := waiting.get(index := page.selected_index)) is not None:
            page.children[index].children = [make().widget]
            del waiting[index]

    fill()
    page.observe(fill, "selected_index")
    return page
