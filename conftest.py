"""Settings shared by the tests, the doctests and the notebooks."""

import math

import matplotlib
import numpy as np
import pytest

import trendlab as tl

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace):
    doctest_namespace.update(tl=tl, np=np, math=math)
