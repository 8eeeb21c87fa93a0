"""A spread of every published table, through the runner that `trendlab replicate` uses."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import textbook
from matplotlib.figure import Figure

import trendlab as tl
from trendlab.numerics.lags import choose_lags
from trendlab.replication import runner
from trendlab.replication.cells import Effort, Recomputed, Rejection, recompute
from trendlab.replication.comparison import judge
from trendlab.replication.figures import FIGURES
from trendlab.replication.tables import TABLES
from trendlab.replication.zero_presample import ZeroPresampleADF

MANUAL = (Path(__file__).parents[2] / "docs" / "replication.md").read_text(encoding="utf-8")


def test_every_printed_cell_has_a_design():
    assert sum(len([table.design(row) for row in table.rows]) for table in TABLES.values()) == 8786


def is_sound(row):
    """Leave out cells that are wrong in print, the slowest, and those that docs/replication.md lists as differing."""
    if row["mark"] or (row.get("measure") == "bootstrap_rejection" and row["T"] == "500"):
        return False
    names = {"adf": "ADF", "dfgls": "ADF-GLS", "vr_ols": "VR", "vr_gls": "VR-GLS"}
    listed = re.search(rf"^\| {row['table']} \| {names.get(row.get('test'))} \|.*", MANUAL, re.MULTILINE)
    return not listed or f" {float(row['phi']):g} {row['errors']} {float(row['coef']):g}:" not in listed[0].replace(
        "−", "-"
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", TABLES)
def test_a_spread_of_each_table_agrees_within_monte_carlo_error(name):
    table = TABLES[name]
    rows = [row for row in table.rows if is_sound(row)]
    rows = rows[:: max(1, len(rows) // 8) | 1]
    cells = [table.design(row) for row in rows]
    for row, cell, ours in zip(rows, cells, recompute(cells, table.reps, Effort()), strict=True):
        judgement = judge(table, row, cell, ours)
        assert judgement.verdict == "agrees", (row, ours, judgement)


def test_a_wrong_number_is_not_waved_through():
    table = TABLES["hwang-2.3"]
    row = table.rows[100]
    verdicts = [
        judge(table, row, table.design(row), Recomputed(float(row["published"]) + gap)) for gap in (0.003, 0.04)
    ]
    assert [(each.verdict, each.cause) for each in verdicts] == [("agrees", ""), ("differs", "unknown")]


def test_a_whole_table_shows_published_beside_recomputed():
    result = tl.replicate("Jansson-1a")
    frame = result.to_frame()
    assert result.counts == {"agrees": 71, "differs": 0, "damaged": 9}
    assert frame.columns[-6:].tolist() == ["published", "recomputed", "se", "tolerance", "verdict", "cause"]
    assert frame.loc[0, ["published", "verdict"]].tolist() == [0.848, "damaged"]
    assert frame.loc[0, "recomputed"] == pytest.approx(0.3473, abs=1e-4)  # Anderson and Darling (1952)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in FIGURES if not name.startswith("nielsen")])
def test_each_figure_is_redrawn_from_its_own_cells(name):
    result = tl.replicate(name, reps=100)
    frame = result.to_frame()
    axes = result.plot(Figure()).axes
    assert [ax.get_title("left") for ax in axes] == list(frame["panel"].unique())
    assert axes[0].yaxis.get_major_formatter()(0.075, 0) == "7.5%"
    for ax, chart in zip(axes, FIGURES[name].charts(), strict=True):
        for drawn, line in zip(ax.lines, chart.lines, strict=False):
            values = frame.query("panel == @chart.title and curve == @line.label")["recomputed"].to_numpy()
            assert drawn.get_ydata()[[0, -1]] == pytest.approx(values[[0, -1]])
            if isinstance(cell := line.cells[-2], Rejection):
                assert values[-2] == tl.rejection_rate(cell.test, cell.process, T=cell.experiment.T, reps=100).value


@pytest.mark.parametrize(("figure", "c"), [("jansson-figure-1", 7), ("jansson-figure-2", 12)])
def test_janssons_envelopes_start_at_the_level_rise_with_rho2_and_are_one_half_where_he_says(figure, c):
    power = tl.replicate(figure).to_frame().pivot(index="x", columns="curve", values="recomputed")
    assert (power.iloc[0] == 0.05).all() and (power.iloc[1:5].diff(axis=1).iloc[:, 1:] > 0).all(axis=None)
    assert np.interp(0.5, power["ρ² = 0"], power.index) == pytest.approx(c, abs=0.5)  # he rounds it


def test_the_zero_presample_adf_is_a_regression_on_all_rows():
    y = tl.ARProcess(errors=tl.errors.MA(-0.5)).sample(60, 6).y
    x = y - y.mean(axis=0)
    lags = choose_lags(x, 0, "maic", 8)
    fits = [textbook.adf(np.r_[np.zeros(k + 1), column], 0, k) for k, column in zip(lags, x.T, strict=True)]
    assert len(set(lags)) > 2 and all(len(left) == 60 for *_, left in fits)
    assert ZeroPresampleADF(trend="c", max_lags=8).statistic(y) == pytest.approx([b[0] / se[0] for b, se, _ in fits])


def test_the_curves_of_schmidt_and_phillips_cross_where_their_text_says():
    power = tl.replicate("schmidt-phillips-figure-1").to_frame().pivot(index="x", columns="curve", values="recomputed")
    lead = power["Schmidt–Phillips ρ"] - power["Dickey–Fuller ρ"]
    assert lead[2] > 0 > lead[3]  # at 2.6


def test_nielsens_power_falls_as_d_rises():
    chart = next(FIGURES["nielsen-figure-1"].charts())
    power = [found.value for found in recompute([line.cells[4] for line in chart.lines], 100, Effort())]
    assert power == sorted(power, reverse=True)


def test_a_finished_table_is_kept_and_an_interrupted_one_leaves_nothing(tmp_path, monkeypatch):
    first = tl.replicate("hwang-3.3", out=tmp_path).to_frame()

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(runner, "recompute", interrupt)
    assert tl.replicate("hwang-3.3", out=tmp_path).to_frame().equals(first)
    with pytest.raises(KeyboardInterrupt):
        tl.replicate("hwang-3.4", out=tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["hwang-3.3.csv", "settings.json"]


def test_a_folder_refuses_to_mix_results(tmp_path):
    tl.replicate("hwang-3.3", out=tmp_path)
    kept = (tmp_path / "hwang-3.3.csv").read_bytes()
    for options in ({"seed": 1}, {"reps": 500}):
        with pytest.raises(tl.InputError, match="holds results for"):
            tl.replicate("hwang-3.4", out=tmp_path, **options)

    settings = tmp_path / "settings.json"
    settings.write_text(json.dumps(json.loads(settings.read_bytes()) | {"version": "0.0"}), encoding="utf-8")
    assert tl.replicate("hwang-3.3", out=tmp_path).counts["agrees"] == 75  # another version's results still open
    with pytest.raises(tl.InputError, match=r"made by trendlab 0\.0"):
        tl.replicate("hwang-3.4", out=tmp_path)

    (tmp_path / "hwang-3.3.csv").write_bytes(kept[:900])
    with pytest.raises(tl.InputError, match="not a whole result"):
        tl.replicate("hwang-3.3", out=tmp_path)


def test_a_folder_of_format_1_opens_without_recomputing(tmp_path, monkeypatch):
    folder = shutil.copytree(Path(__file__).parents[1] / "reference" / "format-1", tmp_path / "kept")
    monkeypatch.delattr(runner, "recompute")
    frame = tl.replicate("hwang-3.3", out=folder).to_frame()
    kept = pd.read_csv(folder / "hwang-3.3.csv", dtype=str)
    assert len(frame) == 75 and frame["recomputed"].tolist() == [float(text) for text in kept["recomputed"]]
