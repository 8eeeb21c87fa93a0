import nbformat
import pytest
from browsing import PATIENCE, open_and_run
from playwright.sync_api import expect

import trendlab as tl

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module")
def lab(browser, address, home):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    cell = nbformat.v4.new_code_cell("from trendlab import labs\nlabs.DataLab(data='global_temperature')")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), home / "course/data.ipynb")
    page = open_and_run(browser, address("lab/tree/data.ipynb"))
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
    expect(words).to_contain_text(tl.battery(nile / 7).verdict)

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
