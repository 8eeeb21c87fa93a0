import pytest
from catalogue import ALL, each_of

import trendlab as tl
from trendlab.reports.latex import as_latex
from trendlab.reports.page import Page
from trendlab.reports.source import source


@each_of([*ALL, tl.SequentialUnitRoot(pretest=[tl.PerronYabu(), tl.Vogelsang(stat="t-W")]), tl.JanssonQ(omega=1)])
def test_the_source_of_a_test_makes_that_test(test):
    assert eval(source(test), {"tl": tl}) == test


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("CO₂ ≥ μg", r"CO$_{2}$ $\geq$ $\mu$g"),
        ("`x` -1 a--b", r"\`{}x\`{} $-$1 a-{}-b"),
        ("Côte d’Ivoire, m³", r"C\^{o}te d{'}Ivoire, m$^{3}$"),
        ("c̄ λ Ω", r"\={c} $\lambda$ $\Omega$"),
        ("円", "{[}U+5186]"),
    ],
)
def test_latex_needs_no_package(text, latex):
    assert rf"\caption{{{latex}}}" in as_latex(Page(text, [], header=["a"]))


def test_any_character_becomes_ascii():
    assert as_latex(Page("".join(map(chr, range(0x2400))), [], header=["a"])).isascii()
