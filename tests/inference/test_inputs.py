"""Faults that users of similar tools have met, each run against every test."""

import contextlib
import dataclasses
import re

import numpy as np
import pandas as pd
import pytest
from catalogue import ALL, CLASSES, each_of, every_test, is_a, plain, walk
from matplotlib.figure import Figure

import trendlab as tl

pytestmark = pytest.mark.filterwarnings("error")
Y = walk()
LINE = 3 + 0.1 * np.arange(80)


def run(test, y, **options):
    return test.run(y, reps=250, **options)


def show(result):
    assert 0 < result.pvalue <= 1 and np.isfinite([result.statistic, *result.critical_values.values()]).all()
    assert "nan" not in repr(result).lower() + result._repr_html_()
    result.plot(Figure().add_subplot())


@every_test
@pytest.mark.parametrize("level", [0, 5, 1e8])
def test_a_constant_is_refused(test, level):
    with pytest.raises(tl.InputError, match="nothing is left"):
        run(test, np.full(80, level))


@each_of([test for test in ALL if test.trend == "ct"])
@pytest.mark.parametrize("y", [LINE, LINE + 1e-13 * Y, 1e8 + LINE, np.log(np.exp(LINE)), 1e-20 * LINE])
def test_a_line_is_refused_even_with_rounding_noise(test, y):
    with pytest.raises(tl.InputError, match="nothing is left"):
        run(test, y)


@pytest.mark.slow
@every_test
def test_the_level_and_the_units_do_not_matter(test):
    moved = [Y * factor for factor in (1e-15, 1e15, 1e-200, 1e200)] + [Y + 1e8] * (test.trend != "n")
    for y in moved:  # adding 1e8 rounds the data at 1e-8
        assert test.statistic(y) == pytest.approx(test.statistic(Y), rel=1e-6)


@every_test
def test_missing_ends_are_trimmed_and_the_result_says_so(test):
    result = run(test, np.r_[np.nan, Y, np.nan, np.nan])
    assert (result.statistic, result.T) == (test.statistic(Y), 80)
    assert "1 at the start and 2 at the end" in result.notes[0]


@every_test
@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_gap_is_refused_by_position_or_date(test, value):
    y = pd.Series(np.r_[Y[:30], value, Y[31:]], pd.period_range("1990Q1", periods=80, freq="Q"))
    with pytest.raises(tl.InputError, match="1997Q3"):
        run(test, y)
    with pytest.raises(tl.InputError, match=r"Column 1 .* position 30"):
        test.statistic(np.column_stack([Y, y]))


@pytest.mark.slow
@every_test
def test_a_short_series_gives_a_result_or_the_minimum_length(test):
    with pytest.raises(tl.InputError) as refusal:
        run(test, [])
    least = int(re.search(r"at least T = (\d+)", str(refusal.value))[1])
    for T in range(least):
        with pytest.raises(tl.InputError, match=f"at least T = {least}"):
            run(test, Y[:T])
    for T in range(least, least + 3):
        show(run(test, Y[:T]))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "option"),
    [(kind, f.name) for kind in CLASSES for f in dataclasses.fields(kind) if f.name in ("lags", "bandwidth")],
)
def test_too_many_lags_are_refused_with_a_length_that_works(kind, option):
    test = plain(kind, **{option: 90})
    with pytest.raises(tl.InputError) as refusal:
        run(test, Y)
    assert np.isfinite(test.statistic(walk(int(re.search(r"at least T = (\d+)", str(refusal.value))[1]))))


STRANGE = {
    "step": np.repeat([0.0, 1.0], 40),
    "spike": np.eye(80)[40],
    "first": np.eye(80)[0],
    "last": np.eye(80)[79],
    "alternating": (-1.0) ** np.arange(80),
    "geometric": 0.5 ** np.arange(80),
    "explosive": 1.2 ** np.arange(80),
    "square": np.arange(80.0) ** 2,
    "sine": np.sin(np.arange(80)),
    "line": LINE,
}


@pytest.mark.slow
@every_test
@pytest.mark.parametrize("name", STRANGE)
def test_a_degenerate_series_gives_a_result_that_shows_or_a_refusal(test, name):
    for method in ["auto", "bootstrap", "wild"] if is_a(test, tl.UnitRootTest) else ["auto"]:
        result = None
        with contextlib.suppress(tl.InputError):
            result = run(test, STRANGE[name], method=method)
        if result is not None:
            assert 0 < result.pvalue <= 1 and np.isfinite(result.statistic)
            assert not re.search(r"\b(nan|inf)\b", repr(result))


@every_test
def test_every_container_is_one_series_and_is_left_unchanged(test):
    y = np.round(100 * Y)
    kept, expected = y.copy(), test.statistic(y)
    forms = [y.tolist(), y.astype(int), y.astype("f4"), y.astype(object), y[:, None], np.ma.array(y), y]
    for form in [*forms, pd.Series(y), pd.Series(y).astype("Int64"), pd.DataFrame({"a": y})]:
        assert run(test, form).statistic == expected
    assert (y == kept).all()


@every_test
@pytest.mark.parametrize("y", [Y[None], np.column_stack([Y, -Y]), pd.DataFrame({"a": Y, "b": -Y})])
def test_run_refuses_several_columns_and_says_which_way_time_runs(test, y):
    with pytest.raises(tl.InputError, match="time running down"):
        run(test, y)


@pytest.mark.slow
@every_test
def test_overwhelming_evidence_is_a_bound_and_never_zero(test):
    noise = np.random.default_rng(2).standard_normal(1500)
    against = {tl.UnitRootTest: noise, tl.StationarityTest: noise.cumsum().cumsum()}
    against[tl.TrendBreak] = noise + np.abs(np.arange(1500) - 750)
    result = run(test, next((y for kind, y in against.items() if is_a(test, kind)), noise + np.arange(1500)))
    assert result.pvalue > 0
    if getattr(test, "lags", 0) != "maic" and not isinstance(test, tl.JanssonL | tl.JanssonQ):
        # MAIC and prewhitening both lose power far from the null, so those may stay inside the distribution.
        assert result.pvalue_bounds == (0, result.pvalue)
        assert re.search(r"p-value +< ", repr(result))


@each_of([plain(kind) for kind in CLASSES if kind not in (tl.JanssonL, tl.JanssonQ)])
def test_covariates_are_not_ignored_in_silence(test):
    with pytest.raises(tl.InputError, match="takes no covariates"):
        run(test, Y, x=walk(seed=2))


@pytest.mark.parametrize("kind", CLASSES)
def test_bad_options_are_refused_with_what_is_allowed(kind):
    with pytest.raises(tl.InputError, match=r"trend must be one of .*'ct'"):
        plain(kind, trend="trend")
    for field in dataclasses.fields(kind):
        for value in ("nonsense", float("nan"), [1, "a"]):
            with pytest.raises(tl.InputError, match=field.name):
                plain(kind, **{field.name: value})
    for name, value in {"level": 5, "method": "table", "seed": -1, "reps": 0}.items():
        with pytest.raises(tl.InputError, match=name):
            plain(kind).run(Y, **{name: value})


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: tl.VarianceRatio(d=0), "d must be .* greater than 0"),
        (lambda: tl.DufourKing(rho_star=1), "below 1"),
        (lambda: tl.KingPOI(theta_star=1), "below 1"),
        (lambda: tl.DFGLS(c_bar=-13.5), "use 13.5"),
        (lambda: tl.HwangGLS(lags=2, bandwidth=2), "give one"),
        (lambda: tl.KPSS().run(["1", "2"] * 20), "real numbers"),
        (lambda: tl.KPSS().run(Y + 1j), "real numbers"),
        (lambda: tl.KPSS().run(pd.Series(pd.date_range("2000", periods=40))), "real numbers"),
        (lambda: tl.KPSS().run(None), "sequence of numbers"),
        (lambda: tl.KPSS().run([[1, 2], [3]]), "unequal length"),
        (lambda: tl.KPSS().run(np.zeros(1_000_001)), "limit is 1,000,000"),
        (lambda: tl.KPSS().run(Y, method="bootstrap"), "unit-root tests"),
        (lambda: tl.DickeyFuller().run(Y, method="exact"), "not a ratio"),
        (lambda: tl.Breitung().run(walk(2001), method="exact"), "up to T = 2,000"),
        (lambda: tl.DickeyFuller().run(Y, reps=5), "too few"),
        (lambda: tl.rejection_rate(tl.ADF), "call it"),
        (lambda: tl.rejection_rate(tl.ADF(), critical="adjusted"), "size-adjusted"),
    ],
)
def test_other_mistakes_name_their_remedy(make, words):
    with pytest.raises(tl.InputError, match=words):
        make()


def test_dates_that_run_backwards_are_turned_round_and_shuffled_ones_refused():
    y = pd.Series(Y, pd.date_range("2000", periods=80, freq="MS"))
    result = run(tl.DFGLS(), y[::-1])
    assert result.statistic == tl.DFGLS().statistic(Y)
    assert "put in time order" in result.notes[0]
    with pytest.raises(tl.InputError, match="not in order"):
        run(tl.DFGLS(), y.sample(frac=1, random_state=0))


def test_a_series_name_stays_text():
    result = run(tl.KPSS(), pd.Series(Y, name="<script>$x$"))
    assert "&lt;script&gt;$x$" in result._repr_html_() and "<script>" not in result._repr_html_()
