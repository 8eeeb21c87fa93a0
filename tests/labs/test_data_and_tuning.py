import datetime

import numpy as np
import pytest
from looking import assert_nothing_is_clipped, is_current

import trendlab as tl
from trendlab import labs

NILE = tl.datasets.nile()


def upload(lab, name, text):
    content = memoryview(text.encode())
    when = datetime.datetime.now(datetime.UTC)
    lab.upload.value = ({"name": name, "type": "", "size": len(content), "content": content, "last_modified": when},)


def words(lab):
    return lab._view.words.value


def repeats(lab, name):
    namespace = {}
    exec(lab.code(), namespace)
    return namespace[name].to_frame().equals(lab.table())


@pytest.mark.slow
def test_every_shipped_data_set_and_transform_gives_a_verdict():
    lab = labs.DataLab()
    for _, data in lab.controls["data"].options:
        lab.controls["data"].value = data
        lab.set()
        assert is_current(lab) and "Holm" in words(lab), data
        assert_nothing_is_clipped(lab)
    for _, transform in lab.controls["transform"].options:
        lab.controls["transform"].value = transform
        assert is_current(lab) and repeats(lab, "battery")


def test_the_span_and_the_covariates_reach_the_battery():
    lab = labs.DataLab(data="ppp_us_italy", start="1975", end="1982-06", covariates=["cpi_us"], trend="c")
    assert lab.battery.settings["span"] == "1975-02 to 1982-06" and repeats(lab, "battery")
    lab.controls["start"].value = "soon"
    assert "is not a date of this series" in words(lab) and not is_current(lab)
    lab.buttons["reset"].click()
    assert is_current(lab)


def test_a_broken_upload_is_a_message_and_loses_nothing():
    lab = labs.DataLab(data="nile")
    upload(lab, "flow.csv", (NILE / 7).rename("<i>$a_$").to_csv(sep=";", decimal=","))
    assert lab.controls["column"].value == "<i>$a_$" and is_current(lab)
    assert lab.battery.results[0].statistic == pytest.approx(tl.ADF().statistic(NILE))
    upload(lab, "<b>.csv", "year,flow\n1871,1\n1871,2\n1872,3\n")
    assert "&lt;b&gt;.csv was not loaded" in words(lab) and "1871" in words(lab) and is_current(lab)
    lab.controls["trend"].value = "c"
    assert lab.battery.settings["series"] == "<i>$a_$" and "Holm" in words(lab)


def test_an_ambiguous_upload_loads_once_its_option_is_set():
    lab = labs.DataLab(data="nile")
    upload(
        lab, "mixed.txt", "year\tflow\n" + "".join(f"{year}\t1,{flow % 1000:03.0f}\n" for year, flow in NILE.items())
    )
    assert "can be read in two ways" in words(lab)
    lab.controls["decimal"].value = ","
    assert lab.battery._series.y == pytest.approx(1 + NILE.to_numpy() % 1000 / 1000)


def test_a_path_opens_like_an_upload_and_a_bad_setting_changes_nothing(tmp_path):
    path = tmp_path / "it's mine.csv"
    (NILE - 900).to_csv(path)
    lab = labs.DataLab(path)
    assert repeats(lab, "battery")
    for values in ({"transform": "log"}, {"data": "nile", "column": "flow"}, {"covariates": ["volume"]}):
        with pytest.raises(tl.InputError):
            lab.set(**values)
    lab.set(trend="c")
    assert np.array_equal(lab.battery._series.y, NILE - 900)


def test_the_tuning_lab_marks_what_tune_chooses():
    lab = labs.TuningLab(T=60, reps=1000, coef=0)
    assert repeats(lab, "tuning") and "Choose d = 0.1" in words(lab)
    lab.set(coef=-0.8)
    assert "No value keeps its size" in words(lab)
    lab.set(test="HwangGLS.rho_star", coef=0, u0=-8)
    assert repeats(lab, "tuning") and lab.tuning.best == 0


def test_a_tab_makes_its_lab_when_first_opened():
    page = labs.tabs()
    assert "trendlab" not in page.children[1].children[0]._dom_classes
    page.selected_index = 1
    assert "trendlab" in page.children[1].children[0]._dom_classes


def test_no_list_is_blank():
    lab = labs.DataLab()
    assert [lab.controls[name].label for name in ("decimal", "day_first")] == ["detect", "detect"]
    with pytest.raises(tl.InputError, match="stands for None"):
        labs.Choice("lags", "Lags", None, {"automatic": None, "two": 2})
