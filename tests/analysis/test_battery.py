import csv
import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from catalogue import walk
from matplotlib.figure import Figure
from statsmodels.stats.multitest import multipletests

import trendlab as tl
from trendlab.analysis.verdict import holm

NOISE = np.random.default_rng(0).standard_normal(200)
NAME = "=cmd|<b>50% & $x_1$</b> \\input{a}"


@pytest.fixture(scope="module")
def named():
    return tl.battery(pd.Series(walk(), name=NAME), reps=500, seed=3)


@pytest.mark.parametrize(
    ("y", "outcome", "words"),
    [
        (NOISE, "stationary", "favours stationarity"),
        (NOISE.cumsum().cumsum(), "unit root", "favours a unit root"),
        (NOISE + 1.5 * (np.arange(200) > 100), "conflict", "neither simple model fits"),
        (NOISE[:12].cumsum(), "inconclusive", "evidence for neither"),
    ],
)
def test_the_verdict_tells_all_four_outcomes_apart(y, outcome, words):
    battery = tl.battery(y, trend="c", reps=2000)
    assert battery.outcome == outcome
    assert words in battery.verdict and "even the best unit-root test" in battery.verdict and "Holm" in battery.verdict


def test_the_warning_about_power_is_where_the_envelope_is_one_half():
    root = float(re.search(r"miss a root above ([\d.]+),", tl.battery(walk(100), reps=200).verdict)[1])
    assert tl.unit_root_envelope(100 * (0.995 - root), T=100) < 0.5 < tl.unit_root_envelope(100 * (1.005 - root), T=100)


def test_holms_adjustment_equals_statsmodels():
    pvalues = [0.04, 0.01, 0.6, 0.012]
    assert holm(pvalues) == pytest.approx(multipletests(pvalues, method="holm")[1])


def test_each_row_is_repeated_by_its_own_code_and_the_settings(named):
    for row in csv.DictReader(io.StringIO(named.to_csv())):
        result = eval(row["code"]).run(walk(), level=float(row["level"]), reps=int(row["reps"]), seed=int(row["seed"]))
        assert (float(row["statistic"]), float(row["pvalue"])) == (result.statistic, result.pvalue)
        assert row["version"] == tl.__version__
    assert named.to_frame()["null_hypothesis"].value_counts().to_dict() == {
        "unit root": 3,
        "stationary": 2,
        "no slope": 2,
    }


def test_a_name_stays_text_in_every_format(named, tmp_path):
    assert next(csv.DictReader(io.StringIO(named.to_csv())))["series"] == "'" + NAME
    assert json.loads(named.to_json())["settings"]["series"] == NAME
    assert r"=cmd\|\<b\>50% \& \$x\_1\$" in named.to_markdown()
    assert r"50\% \& \$x\_1\$" in named.to_latex() and r"\textbackslash{}input\{a\}" in named.to_latex()
    assert named.to_latex().isascii() and "<b>50" not in named._repr_html_()
    named.plot(Figure()).savefig(tmp_path / "figure.png")  # as mathtext, the name would not parse
    for write in (named.to_markdown, named.to_latex):
        assert write(tmp_path / "table") == (tmp_path / "table").read_text(encoding="utf-8")
        assert "seed 3" in write() and tl.__version__ in write()


def test_covariates_go_to_janssons_test_alone():
    y, x = tl.MAProcess(0.9, rho2=0.6).sample(80)
    results = tl.battery(y, x[:, 0], reps=200).results
    assert [result.test.name for result in results if "rho2" in result.details] == ["Jansson Q"]


def test_a_test_that_cannot_run_is_left_out_with_its_reason():
    battery = tl.battery(walk(), level=0.01, reps=500)
    assert len(battery.results) == 6 and "Vogelsang t-PS was left out" in battery.notes[-1]


@pytest.mark.parametrize(("y", "words"), [(np.arange(50), "nothing is left"), (NOISE[:5], "at least T = 10")])
def test_a_series_with_nothing_to_test_is_refused(y, words):
    with pytest.raises(tl.InputError, match=words):
        tl.battery(y)


def test_a_slope_interval_that_rests_on_stationary_noise_says_so_while_a_unit_root_stands():
    data = tl.datasets.nelson_plosser()
    doubtful, truncated, stationary = (tl.battery(data[name], reps=2000) for name in ("indprod", "cpi", "unemploy"))
    assert doubtful.outcome == "inconclusive" and "too narrow if there is a unit root" in doubtful.verdict
    assert "Allowing for a unit root" in truncated.verdict and "too narrow" not in truncated.verdict
    assert stationary.outcome == "stationary" and "too narrow" not in stationary.verdict
