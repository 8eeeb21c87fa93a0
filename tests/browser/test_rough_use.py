"""Ten labs in one notebook, cells run again and again, and a kernel interrupted in the middle of its work."""

import nbformat
import pytest
from browsing import PATIENCE, command, open_and_run, picture, scroll_to_cell, type_value
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

expect.set_options(timeout=PATIENCE)
KINDS = ["UnitRoot", "VarianceRatio", "Stationarity", "Covariate", "SerialCorrelation", "Slope", "Detrending", "Tuning"]
LABS = [*(f"labs.{kind}Lab()" for kind in KINDS), "labs.DataLab()", "labs.UnitRootLab(rho=0.7)"]
ENDLESS = "tl.rejection_rate(tl.ADF(), T=500, reps=10**7)"


@pytest.fixture(scope="module")
def page(browser, address, home):
    sources = ["import trendlab as tl\nfrom trendlab import labs", *LABS, ENDLESS]
    notebook = new_notebook(cells=[new_code_cell(source) for source in sources])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, home / "course" / "rough.ipynb")
    page = open_and_run(browser, address("lab/tree/rough.ipynb"), wait=False)
    page.wait_for_function(f"() => {outputs(-1)}.includes('series')")  # the progress bar of the endless cell
    command(page, "notebook:interrupt-kernel")
    page.wait_for_function(f"() => {outputs(-1)}.includes('KeyboardInterrupt')")
    yield page
    page.close()


def outputs(cell):
    return f"JSON.stringify(window.jupyterapp.shell.currentWidget.content.widgets.at({cell}).model.outputs.toJSON())"


def test_after_an_interrupt_the_first_of_ten_labs_still_answers_and_leaves_its_twin_alone(page):
    twin = picture(scroll_to_cell(page, LABS[-1]))
    lab = scroll_to_cell(page, LABS[0])
    type_value(lab, "true root ρ₁", 0.95)
    expect(lab.locator(".trendlab-words")).to_contain_text("At c = 5,")
    expect(lab.locator(".trendlab-status")).to_contain_text("10,000 replications")
    assert picture(scroll_to_cell(page, LABS[-1])) == twin


def test_a_cell_run_five_times_shows_one_working_lab(page):
    scroll_to_cell(page, LABS[2])
    cell = page.locator(".jp-CodeCell", has_text=LABS[2])
    cell.locator(".jp-InputPrompt").click()
    for _ in range(5):
        command(page, "notebook:run-cell")
    expect(cell.locator(".trendlab")).to_have_count(1)
    type_value(cell.locator(".trendlab"), "true root θ₁", 1)
    expect(cell.locator(".trendlab-words")).to_contain_text("The null is true")
