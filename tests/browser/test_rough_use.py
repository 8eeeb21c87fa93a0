"""Ten labs in one notebook, cells run again and again, and a kernel interrupted in the middle of its work."""

from pathlib import Path

import pytest
from browsing import PATIENCE, command, open_and_run, picture, refined, scroll_to_cell, type_value, write_notebook
from playwright.sync_api import expect

expect.set_options(timeout=PATIENCE)
KINDS = ["UnitRoot", "VarianceRatio", "Stationarity", "Covariate", "SerialCorrelation", "Slope", "Detrending", "Tuning"]
LABS = [*(f"labs.{kind}Lab()" for kind in KINDS), "labs.DataLab()", "labs.UnitRootLab(rho=0.7)"]
OUTSIDE = """lab => [...lab.querySelectorAll(".trendlab-room text")].filter(text => {
    const [box, room] = [text, text.closest(".trendlab-room")].map(each => each.getBoundingClientRect());
    const over = [room.left - box.left, box.right - room.right, room.top - box.top, box.bottom - room.bottom];
    return text.textContent && Math.max(...over) > 2;
}).map(text => text.textContent)"""
ENDLESS = "tl.rejection_rate(tl.ADF(), T=500, reps=10**7)"


@pytest.fixture(scope="module")
def page(browser, address, home):
    sources = ["import trendlab as tl\nfrom trendlab import labs", *LABS, ENDLESS]
    page = open_and_run(browser, address(write_notebook(home, "rough.ipynb", sources)), wait=False)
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


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_axe_finds_nothing_serious_in_any_lab(page, theme):
    axe = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
    if not axe.exists():
        pytest.skip("axe-core is not installed: run npm install")
    page.evaluate(axe.read_text(encoding="utf-8"))
    command(page, "apputils:change-theme", {"theme": f"JupyterLab {theme}"})
    expect(page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    for source in LABS[:-1]:
        found = refined(scroll_to_cell(page, source)).evaluate("lab => axe.run(lab).then(found => found.violations)")
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert [(each["id"], [node["html"] for node in each["nodes"]]) for each in serious] == [], source


@pytest.mark.parametrize("width", [390, 1366])
def test_no_text_is_clipped_and_every_slider_has_room(page, width):
    command(page, "application:set-mode", {"mode": "single-document"})
    page.evaluate("window.jupyterapp.shell.collapseLeft()")
    page.set_viewport_size({"width": width, "height": 844})
    for source in LABS[:-1]:
        lab = refined(scroll_to_cell(page, source))
        picture(lab)
        assert lab.evaluate(OUTSIDE) == [], source
        assert all(track.bounding_box()["width"] > 90 for track in lab.locator(".noUi-base").all())
