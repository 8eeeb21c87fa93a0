from catalogue import ALL

import trendlab as tl
from trendlab.plots import style
from trendlab.plots.keys import style_key


def test_every_style_belongs_to_a_test():
    others = [
        tl.HwangGLS(stat="rho"), tl.KPSS(bandwidth=0), tl.GLSSlope(0), tl.GLSSlope(1), tl.JanssonL(covariates=False),
        tl.JanssonQ(omega=1),
    ]  # fmt: skip
    unclaimed = set(style._STYLES) - {style_key(test) for test in [*ALL, *others]}
    assert unclaimed == {"envelope", "asymptotic envelope", "before", "after"}


def test_a_new_name_or_trend_keeps_the_colour(monkeypatch):
    before = style.style_for(style_key(tl.DFGLS()))
    monkeypatch.setattr(tl.DFGLS, "name", "ADF-GLS")
    assert style.style_for(style_key(tl.DFGLS(trend="c"))) == before == style.Style(style.ORANGE, style.LONG)
