"""What the stored lessons say is what they compute. nbval, in turn, checks that they still compute it."""

import json
import re

import pytest

from trendlab.course.lessons import shipped_lessons

FIGURE = re.compile(r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?%?")
NO_FIGURE = re.compile(
    r"## References.*|\]\(.*?\)|\[\d+\. |^#+ \d+\.|\b(?:1[789]|20)\d\d(?:s|Q\d)?\b|"
    r"\d+th\b|\d+ to \d+ minutes|(?:lesson|chapter|equation|table|section)s? \d+(?:\.\d+)?(?:(?:, | and | to |–)\d+)*",
    re.DOTALL | re.IGNORECASE,
)
CONVENTIONS = {*"0123456789", "5%", "95%", "1.96"}
lessons = pytest.mark.parametrize("lesson", shipped_lessons(), ids=lambda path: path.stem)


def cells(lesson, kind):
    return [cell for cell in json.loads(lesson.read_bytes())["cells"] if cell["cell_type"] == kind]


def printed(cell):
    outputs = cell.get("outputs", ())
    return "".join("".join(each.get("text") or each.get("data", {}).get("text/plain", "")) for each in outputs)


def figures(text):
    found = FIGURE.findall(re.sub(r"(?<=\d)_(?=\d{3})", "", text))
    return {re.sub(r"\.0*(?=%|$)|(\.\d*?[1-9])0+(?=%|$)", r"\1", each.replace(",", "")) for each in found}


def unchecked(notebook):
    """The figures in the text and the solutions that no cell prints, is given as a setting, or guards."""
    prose, computed = [], []
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            prose.append(source)
        else:
            parts = source.split('"""')
            prose += parts[1::2]
            computed += [*parts[0::2], printed(cell)]
    return figures(" ".join(NO_FIGURE.sub(" ", each) for each in prose)) - figures(" ".join(computed)) - CONVENTIONS


def test_a_figure_that_nothing_computes_is_found():
    text = {"cell_type": "markdown", "source": "In 1982, lesson 12 found 58% and 0.90, and then 0.25."}
    code = {"cell_type": "code", "source": "f(0.9)", "outputs": [{"text": "58.0%"}]}
    assert unchecked({"cells": [text, code]}) == {"0.25"}


@lessons
def test_every_figure_in_the_text_comes_from_a_cell(lesson):
    assert not unchecked(json.loads(lesson.read_bytes()))


@lessons
def test_the_guards_are_silent_and_folded_and_nothing_asserts(lesson):
    for cell in cells(lesson, "code"):
        assert not re.search(r"^\s*assert ", "".join(cell["source"]), re.MULTILINE)
        if "checking_the_text" in "".join(cell["source"]):
            assert cell["metadata"]["jupyter"]["source_hidden"] and not printed(cell)


@pytest.mark.parametrize("lesson", shipped_lessons()[1:], ids=lambda path: path.stem)
def test_each_exercise_has_a_solution_that_the_key_accepts(lesson):
    tagged = {tag: [] for tag in ("answer", "notebook-only")}
    for cell in cells(lesson, "code"):
        for tag in set(cell["metadata"].get("tags", ())) & set(tagged):
            tagged[tag].append(printed(cell))
    assert len(tagged["answer"]) == len(tagged["notebook-only"]) >= 3
    assert all("Right: " in each for each in tagged["answer"])
    assert all(each.startswith("Put your answer") for each in tagged["notebook-only"])
