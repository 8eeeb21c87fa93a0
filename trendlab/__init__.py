"""trendlab: why unit-root, stationarity and trend tests work, and when they fail.

A *test* computes its statistic for many series at once, and a *process* generates series. Everything else takes
any test and any process. The interactive labs are in `trendlab.labs`.
"""

from trendlab.checks import InputError
from trendlab.data import datasets
from trendlab.inference.base import Test
from trendlab.inference.distribution import Distribution, critical_value, distribution
from trendlab.inference.experiment import Rate
from trendlab.inference.families import StationarityTest, UnitRootTest
from trendlab.inference.ratio import Ratio
from trendlab.inference.rejection import rejection_rate
from trendlab.inference.result import Result
from trendlab.inference.tail import Tail
from trendlab.numerics.cache import clear_caches
from trendlab.processes import errors
from trendlab.processes.autoregressive import ARProcess, StochasticUnitRoot
from trendlab.processes.base import Process, Sample
from trendlab.processes.moving_average import MAProcess
from trendlab.stationarity.cointegration import cointegration
from trendlab.stationarity.jansson import JanssonL, JanssonQ
from trendlab.stationarity.king import KingPOI
from trendlab.stationarity.kpss import KPSS
from trendlab.studies.curves import PowerCurves, power_curves
from trendlab.studies.efficiency import Estimate, distance_for_power, pitman_efficiency
from trendlab.studies.envelopes import stationarity_envelope, unit_root_envelope
from trendlab.unitroot.dickey_fuller import ADF, DickeyFuller
from trendlab.unitroot.hwang import DufourKing, HwangGLS
from trendlab.unitroot.local_gls import DFGLS, ERSPointOptimal, NgPerron
from trendlab.unitroot.phillips_perron import PhillipsPerron
from trendlab.unitroot.schmidt_phillips import Bhargava, SchmidtPhillips
from trendlab.unitroot.variance_ratio import Breitung, VarianceRatio
from trendlab.version import __version__

__all__ = [
    "ADF",
    "DFGLS",
    "KPSS",
    "ARProcess",
    "Bhargava",
    "Breitung",
    "DickeyFuller",
    "Distribution",
    "DufourKing",
    "ERSPointOptimal",
    "Estimate",
    "HwangGLS",
    "InputError",
    "JanssonL",
    "JanssonQ",
    "KingPOI",
    "MAProcess",
    "NgPerron",
    "PhillipsPerron",
    "PowerCurves",
    "Process",
    "Rate",
    "Ratio",
    "Result",
    "Sample",
    "SchmidtPhillips",
    "StationarityTest",
    "StochasticUnitRoot",
    "Tail",
    "Test",
    "UnitRootTest",
    "VarianceRatio",
    "__version__",
    "clear_caches",
    "cointegration",
    "critical_value",
    "datasets",
    "distance_for_power",
    "distribution",
    "errors",
    "pitman_efficiency",
    "power_curves",
    "rejection_rate",
    "stationarity_envelope",
    "unit_root_envelope",
]
