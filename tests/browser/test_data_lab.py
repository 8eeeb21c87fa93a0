import pytest
from browsing import PATIENCE, open_and_run, write_notebook
from playwright.sync_api import expect

import trendlab as tl

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module")
def lab(browser, address, home):
    path = write_notebook(home, "data.ipynb", ["from trendlab import labs\nlabs.DataLab(data='global_temperature')"])
    page = open_and_run(browser, address(path))
    expect(page.locator(".trendlab-status")).to_contain_text("T = 143")
    yield page.locator(".trendlab")
    page.close()


def upload(lab, path):
    with lab.page.expect_file_chooser() as chooser:
        lab.locator(".widget-upload").click()
    chooser.value.set_files(path)


def test_a_european_file_gives_a_verdict_and_a_broken_one_a_message(lab, tmp_path):
    words, status, path = lab.locator(".trendlab-words"), lab.locator(".trendlab-status"), tmp_path / "débit.csv"
    nile = tl.datasets.nile()
    (nile / 7).rename("débit").to_csv(path, sep=";", decimal=",", encoding="utf-8-sig")
    upload(lab, path)
    expect(status).to_contain_text("T = 100")
    expect(words).to_contain_text(tl.battery(nile / 7).verdict.partition(". ")[0])

    nile.drop(1900).to_csv(path)
    upload(lab, path)
    expect(words).to_contain_text("débit.csv was not loaded")
    expect(words).to_contain_text("1900")

    lab.get_by_label("From").fill("1921")
    lab.get_by_label("From").press("Enter")
    expect(words).to_contain_text("With T = 50")


def test_a_file_over_jupyters_usual_message_limit_arrives(lab, tmp_path):
    path = tmp_path / "wide.csv"
    tl.datasets.nile().iloc[:60].to_frame().assign(remark="x " * 40_000, a="y " * 40_000, b="z " * 40_000).to_csv(path)
    assert path.stat().st_size > 12 * 2**20
    upload(lab, path)
    expect(lab.locator(".trendlab-words")).to_contain_text("With T = 60")


@pytest.mark.parametrize("name", ["<img src=x onerror=alert(1)>", "$a_b$"])
def test_a_columns_name_stays_text(lab, tmp_path, name):
    tl.datasets.nile().rename(name).to_csv(path := tmp_path / "named.csv")
    upload(lab, path)
    expect(lab.locator(".trendlab-title").first).to_have_text(name)
    assert lab.locator("img, mjx-container").count() == 0
