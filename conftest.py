"""Settings shared by the tests, the doctests and the notebooks."""

import math
import os

import matplotlib
import numpy as np
import pytest

import trendlab as tl

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace):
    doctest_namespace.update(tl=tl, np=np, math=math)


def pytest_collectstart(collector):
    """nbval compares what a lesson prints. Progress bars, and the widget that a stored lab lacks, may differ."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("stderr", "application/vnd.jupyter.widget-view+json")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where every tool is meant to be installed, a skip means that something went untested."""
    report = yield
    if report.skipped and os.environ.get("TRENDLAB_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped, although TRENDLAB_NO_SKIPS is set: {report.longrepr}"
    return report
