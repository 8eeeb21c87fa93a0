"""A test that a user writes, and then edits, is never judged against another test's distribution."""

import asyncio
import importlib
import pickle
import textwrap
from dataclasses import dataclass

import cloudpickle
import numpy as np
import pytest
from catalogue import ALL, each_of, walk
from IPython.extensions.autoreload import superreload
from looking import frame

import trendlab as tl
from trendlab import labs

FORMULA = "np.var(y[{k}:] - y[:-{k}], axis=0) / np.var(np.diff(y, axis=0), axis=0)"
NEAR_THE_NULL = tl.ARProcess(0.8)


@dataclass(frozen=True, kw_only=True)
class Reference(tl.UnitRootTest):
    """The same formula with its setting in a field, which is the way that has always worked."""

    k: int

    def _statistic(self, y):
        return np.var(y[self.k :] - y[: -self.k], axis=0) / np.var(np.diff(y, axis=0), axis=0)


def notebook(cell):
    """Classes made here cannot be imported, just like those of a notebook."""
    names = {"__name__": "__main__", "np": np, "tl": tl, "dataclass": dataclass}
    exec(textwrap.dedent(cell), names)
    return names


@pytest.fixture(params=["here", "on Dask"])
def executor(request):
    tl.clear_caches()
    return None if request.param == "here" else request.getfixturevalue("client").get_executor()


def rate(test, executor=None, process=NEAR_THE_NULL, **options):
    found = tl.rejection_rate(test, process, T=60, reps=1000, executor=executor, **options)
    return found.value, found.critical


def assert_behaves_as(test, k, executor):
    assert rate(test, executor) == rate(Reference(k=k))
    assert test.run(walk(60), reps=1000).pvalue == Reference(k=k).run(walk(60), reps=1000).pvalue


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setup", "body", "k", "edit"),
    [
        ("K = 2", "", "K", "K = 20"),
        ("", "k = 2", "self.k", "Mine.k = 20"),
        ("options = {'k': 2}", "", "options['k']", "options['k'] = 20"),
    ],
    ids=["a variable", "a class attribute", "an entry of a dict"],
)
def test_changing_what_the_statistic_reads_changes_its_null_distribution(executor, setup, body, k, edit):
    names = notebook(f"""
        {setup}
        class Mine(tl.UnitRootTest):
            {body}
            def _statistic(self, y):
                return {FORMULA.format(k=k)}
    """)
    test = names["Mine"]()
    assert_behaves_as(test, 2, executor)
    exec(edit, names)
    assert_behaves_as(test, 20, executor)


def test_a_change_that_few_series_show_is_noticed_too():
    names = notebook("""
        CAP = 100
        class Mine(tl.UnitRootTest):
            def _statistic(self, y):
                return np.minimum(y[-1] / len(y) ** 0.5, CAP)
    """)
    assert tl.distribution(names["Mine"]()).values.max() > 3.2
    names["CAP"] = 3.2
    assert tl.distribution(names["Mine"]()).values.max() == 3.2


def test_an_exact_distribution_follows_an_edit():
    names = notebook("""
        SCALE = [1]
        class Mine(tl.UnitRootTest):
            def _ratio(self, y):
                change = np.diff(y, axis=0)
                return tl.Ratio(top=(y, y), bottom=(change, change), scale=SCALE[0])
    """)
    before = tl.critical_value(names["Mine"](), T=30, method="exact")
    names["SCALE"][0] = 3
    assert tl.critical_value(names["Mine"](), T=30, method="exact") == pytest.approx(3 * before)


@pytest.mark.filterwarnings("ignore:A worker's copy")
def test_a_module_edited_under_autoreload_gets_a_new_null_distribution(executor, request, tmp_path, monkeypatch):
    def write(k):
        head = "import numpy as np\nimport trendlab as tl\nclass Mine(tl.UnitRootTest):\n"
        text = f"{head}    def _statistic(self, y):\n        return {FORMULA.format(k=k)}\n"
        (tmp_path / f"{tmp_path.name}.py").write_text(text, encoding="utf-8")

    write(2)
    monkeypatch.syspath_prepend(tmp_path)
    if executor is not None:
        request.getfixturevalue("client").run(exec, f"import sys; sys.path.append({str(tmp_path)!r})", {})
    module = importlib.import_module(tmp_path.name)
    test = module.Mine()
    assert_behaves_as(test, 2, executor)
    write(20)
    superreload(module)  # the workers keep the old module
    assert_behaves_as(test, 20, executor)


def test_settings_in_slots_tell_tests_apart(executor):
    kind = notebook(f"""
        @dataclass(frozen=True, kw_only=True, slots=True)
        class Mine(tl.UnitRootTest):
            k: int = 2
            trend: str = "c"
            def _statistic(self, y):
                return {FORMULA.format(k="self.k")}
    """)["Mine"]
    assert kind().trend == "c"
    for k in (2, 20):
        assert_behaves_as(kind(k=k), k, executor)


WITH_INIT = f"""
    class Mine(tl.UnitRootTest):
        def __init__(self, k, **options):
            super().__init__(**options)
            self.span = k
        def _statistic(self, y):
            return {FORMULA.format(k="self.span")}
"""


def test_settings_in_init_tell_tests_apart(executor):
    kind = notebook(WITH_INIT)["Mine"]
    assert kind(2) != kind(20) and kind(2) == kind(2) and len({kind(2), kind(2), kind(20)}) == 2
    assert repr(kind(2)) == "Mine(trend='ct', span=2)"
    for k in (2, 20):
        assert_behaves_as(kind(k), k, executor)
    options = {"T": 60, "c": [12], "reps": 1000}
    together = tl.power_curves([kind(2), kind(20)], executor=executor, **options).power.values()
    assert [power[0] for power in together] == [rate(Reference(k=k))[0] for k in (2, 20)]
    assert tl.tune(kind(20), "trend", ["c", "ct"], executor=executor, **options).tests[0] == kind(20, trend="c")


def test_a_lab_shows_two_such_tests_and_its_code_keeps_their_settings():
    names = notebook(WITH_INIT)

    class Two(labs.Lab):
        def make_tests(self, v):
            return [names["Mine"](2, trend=v.trend), names["Mine"](k=20)]

        def make_process(self, v):
            return NEAR_THE_NULL

    async def drag():
        lab = Two(reps=250)
        lab.controls["T"].value = 50
        assert "refining" in frame(lab)["status"]
        return lab.table(), lab.code()

    table, code = asyncio.run(drag())
    exec(code, names)
    assert (names["table"].to_numpy() == table.to_numpy()).all() and table["power"].nunique() == 2


def test_a_slope_test_with_its_own_init_can_be_simulated(executor):
    kind = notebook("""
        class Mine(tl.SlopeTest):
            def __init__(self, inflation):
                super().__init__(beta0=0.1)
                self.inflation = inflation
            def _estimate(self, y):
                change = np.diff(y, axis=0)
                return change.mean(axis=0), self.inflation * change.std(axis=0, ddof=1) / len(change) ** 0.5
    """)["Mine"]
    plain, inflated = (kind(each).run(walk(), method="simulate", reps=500).critical_values[0.05] for each in (1, 2))
    assert inflated == pytest.approx(plain / 2)
    assert rate(kind(1), executor, None)[0] > 0.02 > rate(kind(2), executor, None)[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("parent", "method"),
    [
        ("KPSS(bandwidth=0)", "auto"),
        ("KPSS(bandwidth=0)", "asymptotic"),
        ("JanssonL()", "auto"),
        ("SchmidtPhillips()", "auto"),
        ("DickeyFuller(stat='rho')", "auto"),
    ],
)
def test_a_rewritten_statistic_does_not_inherit_its_parents_distribution(executor, parent, method):
    name, _, arguments = parent.partition("(")
    test = notebook(f"""
        class Mine(tl.{name}):
            def _statistic(self, y):
                return 3 * super()._statistic(y)
        test = Mine({arguments}
    """)["test"]
    original = eval(f"tl.{parent}")
    assert test.statistic(walk()) == pytest.approx(3 * original.statistic(walk()))
    critical = tl.rejection_rate(test, T=300, method=method, reps=2000, executor=executor).critical
    size = tl.rejection_rate(original, T=300, critical=critical / 3, method="simulate", seed=1)
    assert size.value == pytest.approx(0.05, abs=4 * (0.05 * 0.95 * (1 / 2000 + 1 / 10_000)) ** 0.5)
    with pytest.raises(tl.InputError, match="not a ratio"):
        test.run(walk(), method="exact")


def test_a_rewritten_ratio_is_the_statistic_too():
    class Mine(tl.DickeyFuller):
        def _ratio(self, y):
            change = np.diff(y, axis=0)
            return tl.Ratio(top=(y, y), bottom=(change, change))

    result, y = Mine().run(walk()), walk()
    assert (result.statistic, result.method) == (pytest.approx(y @ y / np.sum(np.diff(y) ** 2)), "exact")


def test_a_rewritten_slope_estimate_is_the_one_simulated():
    class Mine(tl.PerronYabu):
        def _estimate(self, y):
            return y[-1], np.ones(y.shape[1])

    assert (tl.distribution(Mine(), reps=300).values == tl.ARProcess().sample(100, 300).y[-1]).all()


def test_a_slope_tests_rewritten_statistic_is_refused_and_not_ignored():
    class Mine(tl.RoyFalkFuller):
        def _statistic(self, y):
            return y[-1]

    with pytest.raises(tl.InputError, match="Write _estimate"):
        Mine().run(walk())


@pytest.mark.parametrize("decorator", ["", "@dataclass(frozen=True, kw_only=True)"])
@pytest.mark.parametrize("annotation", ["", ": str"])
def test_a_default_in_the_class_body_is_used(executor, decorator, annotation):
    names = notebook(f"""
        {decorator}
        class Mine(tl.ADF):
            trend{annotation} = "c"
            lags = 2
        class Child(Mine):
            lags = 1
    """)
    assert rate(names["Mine"](), executor) == rate(tl.ADF(trend="c", lags=2))
    assert rate(names["Child"](), executor) == rate(tl.ADF(trend="c", lags=1))
    assert names["Mine"](trend="ct").trend == "ct"


def test_a_default_in_the_class_body_reaches_a_parents_own_init():
    child = notebook(WITH_INIT + "    class Child(Mine):\n        trend = 'c'")["Child"](3)
    assert (child.trend, child.span) == ("c", 3) and cloudpickle.loads(cloudpickle.dumps(child)) == child


def test_a_tail_that_is_not_one_is_refused():
    with pytest.raises(tl.InputError, match=r"tl\.Tail\.UPPER"):
        notebook("class Mine(tl.UnitRootTest):\n    tail = 'upper'")


def test_an_option_may_be_an_array(executor):
    kind = notebook("""
        @dataclass(frozen=True, kw_only=True)
        class Mine(tl.UnitRootTest):
            weights: object = None
            def _statistic(self, y):
                return self.weights @ y[: len(self.weights)]
    """)["Mine"]
    first, second = kind(weights=np.array([1.0, 0])), kind(weights=np.array([0, 1.0]))
    assert "Mine, weights = [1.0, 0.0]" in repr(first.run(walk(), reps=200))
    assert first == kind(weights=np.array([1.0, 0])) != second
    assert rate(second, executor)[1] == pytest.approx(-1.645 * 2**0.5, abs=4 * 0.067 * 2**0.5)  # se of a 5% point
    assert rate(first, executor)[1] == pytest.approx(-1.645, abs=4 * 0.067)


@pytest.mark.slow
@each_of(ALL)
def test_every_result_pickles(test):
    for method in ("auto", "asymptotic"):
        result = test.run(walk(40), method=method, reps=100)
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
