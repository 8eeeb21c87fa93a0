"""Live labs for JupyterLab. A lab shows itself as a cell's last line.

>>> from trendlab import labs
>>> labs.UnitRootLab(rho=0.9, controls=["T"], panels=["null"])
UnitRootLab(T=100, rho=0.9, u0=0.0, rho_star=0.85)
"""

from trendlab.labs.controls import Choice, Slider, Switch
from trendlab.labs.data import DataLab
from trendlab.labs.detrending import DetrendingLab
from trendlab.labs.lab import SAMPLE_SIZE, Lab
from trendlab.labs.slope import SlopeLab
from trendlab.labs.stationarity import CovariateLab, StationarityLab
from trendlab.labs.tabs import tabs
from trendlab.labs.tuning import TuningLab
from trendlab.labs.unit_root import SerialCorrelationLab, UnitRootLab, VarianceRatioLab

__all__ = [
    "SAMPLE_SIZE",
    "Choice",
    "CovariateLab",
    "DataLab",
    "DetrendingLab",
    "Lab",
    "SerialCorrelationLab",
    "Slider",
    "SlopeLab",
    "StationarityLab",
    "Switch",
    "TuningLab",
    "UnitRootLab",
    "VarianceRatioLab",
    "tabs",
]
