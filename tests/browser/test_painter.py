"""What the painter shows and does in real JupyterLab, checked against a twin of the lab in this process."""

import pytest
from browsing import PATIENCE, command, open_and_run, picture, refined, slider, tool, type_value, write_notebook
from looking import frame, panels
from playwright.sync_api import expect

from trendlab import labs

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module")
def page(browser, address, home):
    path = write_notebook(home, "painter.ipynb", ["from trendlab import labs\nlabs.UnitRootLab(T=50, reps=1000)"])
    page = open_and_run(browser, address(path))
    yield page
    page.close()


@pytest.fixture
def lab(page):
    lab = page.locator(".trendlab")
    tool(lab, "Reset").click()
    expect(words(lab)).to_contain_text("At c = 7.5,")
    return refined(lab)


def words(lab):
    return lab.locator(".trendlab-words")


def root(lab):
    return float(slider(lab, "true root ρ₁").locator(".widget-readout").inner_text())


def twin(**values):
    lab = labs.UnitRootLab(T=50, reps=1000, **values)
    lab.set()
    return lab


def test_after_a_drag_the_page_has_every_mark_and_the_engines_numbers(lab):
    handle, mouse = lab.get_by_role("slider", name="true root ρ₁"), lab.page.mouse
    handle.hover()
    box = handle.bounding_box()
    mouse.down(), mouse.move(box["x"] - 70, box["y"], steps=12), mouse.up()
    engine = twin(rho=root(lab))
    expect(words(lab)).to_contain_text(frame(engine)["sentence"])
    picture(refined(lab))
    for key, panel in panels(frame(engine)).items():
        drawn = lab.locator(f"[data-panel={key}] [data-key]").evaluate_all(
            "all => all.filter(each => each.getBBox().width + each.getBBox().height > 0).map(each => each.dataset.key)"
        )
        assert sorted(drawn) == sorted(mark["key"] for mark in panel["marks"])
    track = lab.locator("[data-key='Dufour–King power track']").evaluate("each => each.getBBox().width")
    for name, power in zip(engine.controls["tests"].value, engine.table()["power"], strict=True):
        assert lab.locator(f"[data-key='{name} power number']").text_content() == f"{power:.0%}"
        assert lab.locator(f"[data-key='{name} power']").evaluate("each => each.getBBox().width") == pytest.approx(
            power * track, abs=0.5
        )


def test_pointing_reads_a_value_and_lifts_its_test(lab):
    row = twin().table().iloc[0]
    picture(lab)
    lab.locator("[data-key='Dickey–Fuller τ power']").hover(force=True)
    expect(lab.locator(".trendlab-tip")).to_contain_text(f"{row['power']:.1%} (s.e. {100 * row['power_se']:.1f})")
    faded = lab.locator("[data-panel=power] path.trendlab-faded").evaluate_all("all => all.map(e => e.dataset.group)")
    assert "Dufour–King" in faded and "Dickey–Fuller τ" not in faded


def test_the_keyboard_moves_a_slider_and_reads_a_panel(lab):
    lab.get_by_role("slider", name="true root ρ₁").press("ArrowRight")
    expect(words(lab)).to_contain_text("At c = 7.25,")
    rates = refined(lab).locator("[data-panel=rates]").get_by_role("img")
    rates.press("ArrowDown")
    expect(lab.locator(".trendlab-tip")).to_contain_text("Dickey–Fuller τ: size")
    assert "Dufour–King" in rates.get_attribute("aria-label")


def test_a_pin_leaves_ghosts_that_say_what_differs_and_are_saved(lab):
    tool(lab, "Pin").click()
    type_value(lab, "start u₀", -6)
    expect(words(lab)).to_contain_text("Ghosts: start u₀ = 0.")
    assert lab.locator("[data-panel=power] .trendlab-ghost").count() == 5
    with lab.page.expect_download() as download:
        tool(refined(lab), "Save").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")
    tool(lab, "Unpin").click()
    expect(lab.locator(".trendlab-ghost")).to_have_count(0)


def test_play_runs_the_slider_to_its_end(lab):
    type_value(lab, "true root ρ₁", 0.95)
    tool(lab, "Play true root ρ₁").click()
    expect(words(lab)).to_contain_text("The null is true")
    expect(tool(lab, "Play true root ρ₁")).to_be_visible()


def test_draws_come_one_at_a_time_and_then_faster(lab):
    tool(lab, "One draw").click()
    expect(words(lab)).to_contain_text("Series 1 gives")
    tool(lab, "Next draw").click()
    expect(words(lab)).to_contain_text("of 2 are rejected")
    tool(lab, "Keep drawing").click()
    expect(words(lab)).to_contain_text(f"{round(1000 * twin().table()['power'].iloc[2])} of 1,000 are rejected")
    tool(lab, "All the draws").click()
    expect(words(lab)).to_contain_text("At c = 7.5,")


def test_predict_covers_the_picture_and_its_sentence(lab):
    tool(lab, "Predict").click()
    type_value(lab, "true root ρ₁", 0.9)
    expect(words(lab)).to_be_hidden()
    expect(lab.locator("[data-panel=rates]")).to_be_hidden()
    tool(lab, "Reveal").click()
    expect(words(lab)).to_contain_text("At c = 5,", use_inner_text=True)


def test_a_panel_fills_the_screen_in_larger_type(lab):
    def size():
        return lab.locator("[data-panel=power] .trendlab-title").bounding_box()["height"]

    small = size()
    tool(lab, "Enlarge: Power").click()
    expect(tool(lab, "Shrink")).to_be_visible()
    assert lab.locator(".trendlab-panel").count() == 1 and size() > 1.2 * small
    tool(lab, "Shrink").click()
    expect(lab.locator(".trendlab-panel")).to_have_count(4)


def test_the_code_can_be_taken_away(lab):
    tool(lab, "Code").click()
    expect(lab.locator(".trendlab-sheet pre")).to_have_text(twin().code())
    tool(lab, "Close").click()


def test_without_its_kernel_a_lab_says_so_and_reopens_as_its_last_picture(lab, page):
    def stored():
        cell = "window.jupyterapp.shell.currentWidget.content.widgets[0].model"
        return f"JSON.stringify({cell}.outputs.toJSON())"

    still = page.locator(".jp-OutputArea-child > .jp-RenderedImage img")
    expect(still).to_be_hidden()
    type_value(lab, "true root ρ₁", 0.6)
    power = twin(rho=0.6).table()["power"].iloc[0]
    page.wait_for_function(f"() => {stored()}.includes('power {power:.0%}')")
    command(page, "docmanager:save")
    page.evaluate("window.jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    type_value(lab, "start u₀", 3)
    expect(lab.get_by_role("alert")).to_contain_text("The kernel is busy or has stopped")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(still).to_be_visible()
    assert "Error displaying widget" not in page.locator(".jp-Notebook").inner_text()
