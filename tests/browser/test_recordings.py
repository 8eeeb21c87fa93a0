"""Recordings and the site, opened from disk with the network off."""

import nbformat
import pytest
from browsing import picture, tool
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

import trendlab as tl
from trendlab import labs
from trendlab.cli import main


@pytest.fixture(params=[390, 1366])
def visit(browser, request):
    context = browser.new_context(viewport={"width": request.param, "height": 800}, offline=True)
    page, troubles = context.new_page(), []
    page.on("pageerror", troubles.append)
    page.on("request", lambda each: each.url.startswith(("file:", "data:", "blob:")) or troubles.append(each.url))

    def opened(path):
        page.goto(path.as_uri())
        return page

    yield opened
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth") and not troubles
    context.close()


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mine")
    first = [
        new_markdown_cell(
            "# One <i>\n\n$$\\sum_t y_t^2" + " + x" * 60 + "$$\n\nSee [two](b%20c.ipynb), and [notes](no.md)."
        ),
        new_code_cell("from trendlab import labs\nlabs.DetrendingLab(controls=['u0'], predict='Which line?')"),
        new_code_cell("print('the <b>answer')", metadata={"tags": ["answer"]}),
    ]
    nbformat.write(new_notebook(cells=first), folder / "a.ipynb")
    nbformat.write(new_notebook(cells=[new_markdown_cell("# Two")]), folder / "b c.ipynb")
    assert main(["site", str(folder / "site"), "--lessons", str(folder)]) == 0
    return folder


def test_a_recorded_slider_moves_from_the_keyboard_to_the_live_labs_numbers(visit, tmp_path):
    lab = labs.UnitRootLab(T=40, reps=500, controls=["rho"])
    lab.to_html(path := tmp_path / "lab.html")
    assert path.stat().st_size < 2e6 and lab.process == tl.ARProcess(0.85)
    page = visit(path)
    expect(page.locator(".trendlab-words")).to_contain_text("At c = 6,")
    before = picture(page.locator(".trendlab"))
    page.get_by_role("slider", name="true root ρ₁").press("Home")
    lab.set(rho=0.5)
    expect(page.locator("[data-key='Dufour–King power number']")).to_have_text(f"{lab.table()['power'].iloc[-1]:.0%}")
    assert picture(page.locator(".trendlab")) != before and page.locator(".trendlab-behind").count() == 0


def test_many_sliders_are_recorded_one_at_a_time(visit, tmp_path):
    labs.DetrendingLab().to_html(path := tmp_path / "lab.html")
    page = visit(path)
    for name in ("length T", "start u₀"):
        page.get_by_role("slider", name=name).press("End")
    expect(page.get_by_role("slider", name="length T")).to_have_attribute("aria-valuetext", "100")
    assert page.locator(".trendlab-behind").count() == 0


@pytest.mark.parametrize(
    ("grid", "words"),
    [({"T": range(25, 500), "rho": [0.5] * 99}, "47,025 pictures"), ({"t": [1]}, "grid"), ({"T": [9]}, "T must")],
)
def test_an_absurd_grid_is_refused_before_any_work(tmp_path, grid, words):
    with pytest.raises(tl.InputError, match=words):
        labs.UnitRootLab().to_html(tmp_path / "lab.html", grid)


def test_a_lecturers_own_course_becomes_pages(visit, course):
    page = visit(course / "site/index.html")
    page.get_by_role("link", name="One <i>").click()
    assert page.locator("math").count() == 1 and page.get_by_role("link", name="notes").count() == 0
    assert page.get_by_role("link", name="two", exact=True).get_attribute("href") == "b%20c.html"
    assert (course / "site" / page.get_by_role("link", name="as a notebook").get_attribute("href")).exists()
    expect(page.get_by_text("the <b>answer", exact=True)).to_be_hidden()
    expect(page.locator(".trendlab-cover")).to_contain_text("Which line?")
    tool(page, "Reveal").click()
    before = picture(page.locator(".trendlab"))
    page.get_by_role("slider").press("ArrowRight")
    assert picture(page.locator(".trendlab")) != before


def test_the_site_replaces_its_own_files_and_no_others(course, tmp_path, capsys):
    nbformat.write(new_notebook(cells=[new_markdown_cell("# Two")]), tmp_path / "b.ipynb")
    arguments, index = ["site", str(tmp_path / "site"), "--lessons", str(tmp_path)], tmp_path / "site/index.html"
    assert main(arguments) == main(arguments) == 0
    index.write_text("mine", encoding="utf-8")
    assert main(arguments) == 2 and index.read_text(encoding="utf-8") == "mine"
    assert main(["site", str(tmp_path), "--lessons", str(tmp_path)]) == 2
    assert "b.ipynb was not written by this command" in capsys.readouterr().err
