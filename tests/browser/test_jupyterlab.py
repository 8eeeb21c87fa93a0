"""The product as a newcomer meets it: `trendlab lab`, real JupyterLab, real Chromium."""

import re
import urllib.error
import urllib.request

import pytest
from browsing import PATIENCE, open_and_run, picture, scroll_to_cell, slider, type_value
from playwright.sync_api import expect

expect.set_options(timeout=PATIENCE)
REFINED = re.compile(r"^10,000 replications$")


@pytest.fixture(scope="module")
def lab(browser, address):
    page = open_and_run(browser, address())  # the bare address must lead to the tour
    lab = scroll_to_cell(page, "labs.UnitRootLab()")
    expect(lab.locator(".trendlab-status")).to_contain_text("10,000 replications")
    yield lab
    page.close()


def test_the_server_wants_its_token(address):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(address("api/contents").partition("?")[0])


def test_a_slider_moves_and_the_picture_changes(lab):
    before, height = picture(lab), lab.bounding_box()["height"]
    type_value(lab, "true root ρ₁", 0.95)
    expect(lab.locator(".trendlab-words")).to_contain_text("At c = 5,")
    assert picture(lab) != before
    expect(lab.get_by_text(REFINED)).to_be_visible()
    assert lab.bounding_box()["height"] == height < 640  # it fits the window, and the page did not jump


def test_the_picture_changes_before_the_handle_is_released(lab):
    handle = slider(lab, "start u₀").locator(".noUi-handle")
    handle.hover()
    box, mouse = handle.bounding_box(), lab.page.mouse
    mouse.down()
    for distance in (30, 60, 90):
        before = (path := lab.locator("[data-key='path 0']")).get_attribute("d")
        mouse.move(box["x"] - distance, box["y"], steps=5)
        expect(path).not_to_have_attribute("d", before)
    mouse.up()
    expect(lab.locator(".trendlab-warning")).to_contain_text("The envelope is for u₀ = 0")


def test_after_a_wild_drag_the_picture_matches_the_sliders(lab):
    lab.get_by_role("button", name="Reset").click()
    expect(lab.locator(".trendlab-words")).to_contain_text("At c = 15,")
    handle, mouse = slider(lab, "length T").locator(".noUi-handle"), lab.page.mouse
    handle.hover()
    y = handle.bounding_box()["y"]
    mouse.down()
    for x in (1300, 5, 1300, 5, 1300):
        mouse.move(x, y, steps=25)
    mouse.up()
    expect(lab.locator(".trendlab-words")).to_contain_text("At c = 75,")
    expect(lab.get_by_text(REFINED)).to_be_visible()
