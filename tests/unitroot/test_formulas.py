"""Each statistic against its paper's formula, written out slowly."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest
import textbook
from pytest import approx

import trendlab as tl

T = 70
Y = tl.ARProcess(0.9, u0=3, slope=0.2, errors=tl.errors.MA(0.4)).sample(T).y[:, 0]


def bsp_residuals(order):
    """Schmidt and Phillips (1992), eq. (33): partial sums of the residuals in differences."""
    return np.r_[0, textbook.ols(np.diff(Y), textbook.trends(T - 1, order))[2].cumsum()]


@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("lags", [0, 2])
def test_schmidt_phillips_is_the_lm_regression(order, intercept, lags):
    beta, se, _ = textbook.adf(bsp_residuals(order), order * intercept, lags)
    options = {"order": order, "intercept": intercept, "lags": lags}
    assert tl.SchmidtPhillips(**options).statistic(Y) == approx(beta[0] / se[0])
    assert tl.SchmidtPhillips(stat="rho", **options).statistic(Y) == approx(
        T * beta[0] / (1 - beta[1 : lags + 1].sum())
    )


def test_the_corrections_use_the_residuals_in_levels():
    e = textbook.adf(Y, 2, 0)[2]
    omega2 = np.mean(e**2) / textbook.bartlett(e, 5)
    for stat, factor in (("rho", omega2), ("tau", math.sqrt(omega2))):  # Schmidt and Phillips, eq. (26)
        plain = tl.SchmidtPhillips(stat=stat).statistic(Y)
        assert tl.SchmidtPhillips(stat=stat, bandwidth=5).statistic(Y) == approx(plain / factor)
    assert tl.DufourKing(bandwidth=5).statistic(Y) == approx(tl.DufourKing().statistic(Y) * omega2)


def test_bhargavas_ratios_and_their_link_to_schmidt_lee():
    S = bsp_residuals(1)
    assert tl.Bhargava().statistic(Y) == approx(np.sum(np.diff(S) ** 2) / (T * S.var()))
    assert tl.SchmidtPhillips(stat="rho", intercept=False).statistic(Y) == approx(
        -T * tl.Bhargava(stat="N2").statistic(Y) / 2
    )


@pytest.mark.parametrize("initial", ["fixed", "stationary"])
@pytest.mark.parametrize("rho_star", [0, 0.85])
def test_hwangs_statistics_are_equations_11_to_14(initial, rho_star):
    W, at_one = textbook.ar_matrix(T, rho_star, initial), textbook.ar_matrix(T, 1)
    u, options = textbook.gls_residuals(Y, 2, W), {"rho_star": rho_star, "initial": initial}
    beta, se, _ = textbook.adf(u, 0, 0)
    assert tl.HwangGLS(**options).statistic(Y) == approx(beta[0] / se[0])
    assert tl.HwangGLS(stat="rho", **options).statistic(Y) == approx(T * beta[0])
    expected = np.sum((W @ u) ** 2) / np.sum((at_one @ textbook.gls_residuals(Y, 2, at_one)) ** 2)
    assert tl.DufourKing(**options).statistic(Y) == approx(expected)


def test_hwangs_family_holds_schmidt_lee_df_gls_and_phillips_perron():
    assert tl.HwangGLS(rho_star=1).statistic(Y) == approx(tl.SchmidtPhillips(intercept=False).statistic(Y))
    assert tl.HwangGLS(rho_star=1 - 13.5 / T, lags="maic").statistic(Y) == approx(tl.DFGLS().statistic(Y))
    u = textbook.gls_residuals(Y, 2, textbook.ar_matrix(T, 0.85))
    assert tl.HwangGLS(bandwidth=4).statistic(Y) == approx(tl.PhillipsPerron(trend="n", bandwidth=4).statistic(u))


@pytest.mark.parametrize(("trend", "terms", "c"), [("c", 1, 7), ("ct", 2, 13.5)])
def test_the_ers_point_optimal_statistic(trend, terms, c):
    def S(root):
        W = textbook.ar_matrix(T, root)
        return np.sum((W @ textbook.gls_residuals(Y, terms, W)) ** 2)

    beta, _, e = textbook.adf(textbook.gls_residuals(Y, terms, textbook.ar_matrix(T, 1 - c / T)), 0, 2)
    expected = (S(1 - c / T) - (1 - c / T) * S(1)) * (1 - beta[1:].sum()) ** 2 / np.mean(e**2)
    assert tl.ERSPointOptimal(trend=trend, lags=2).statistic(Y) == approx(expected)


def test_the_adf_coefficient_statistic_is_normalised_by_the_lags():
    beta = textbook.adf(Y, 2, 3)[0]
    assert tl.ADF(stat="rho", lags=3).statistic(Y) == approx((T - 4) * beta[0] / (1 - beta[1:4].sum()))


@pytest.mark.parametrize(
    ("trend", "expected"),
    # Computed independently from Nielsen's (2008) definitions.
    [
        ("c", [1.9450, 1.6417, 39.5811, -1.6609, -0.3775, 11]),
        ("ct", [2.1604, 2.1246, 202.3533, -1.7843, -1.5166, 12]),
    ],
)
def test_nielsens_statistics_on_the_nile(trend, expected):
    nile = tl.datasets.nile()
    tests = [
        tl.VarianceRatio(trend=trend),
        tl.VarianceRatio(trend=trend, detrend="gls"),
        tl.VarianceRatio(trend=trend, d=1),
        tl.ADF(trend=trend, lags="maic"),
        tl.DFGLS(trend=trend),
    ]
    found = [test.statistic(nile) for test in tests] + [tests[-1].run(nile, reps=99).lags]
    assert found == approx(expected, abs=1e-4)
    assert tl.Breitung(trend=trend).statistic(nile) == approx(1 / found[2])


@pytest.mark.slow
def test_variance_ratio_quantiles_match_an_independent_inversion():
    with (Path(__file__).parents[1] / "reference/nielsen_critical.csv").open(encoding="utf-8") as stream:
        rows = [row for i, row in enumerate(csv.DictReader(stream)) if row["T"] == "100" or i % 7 == 0]
    for row in rows:
        test = tl.VarianceRatio(d=float(row["d"]), trend=row["trend"], detrend=row["detrend"])
        found = tl.critical_value(test, T=int(row["T"]), level=float(row["level"]))
        assert found == approx(float(row["exact"]), abs=10.0 ** -len(row["exact"].partition(".")[2]), rel=1e-4)


def test_hwangs_correction_ruins_the_dufour_king_test_near_a_unit_root():
    process = tl.ARProcess(0.85)
    assert tl.rejection_rate(tl.DufourKing(), process).value > 0.55
    assert tl.rejection_rate(tl.DufourKing(bandwidth=4), process).value < 0.15
    assert "ERSPointOptimal" in tl.DufourKing(bandwidth=4).run(Y, reps=99).notes[-1]


@pytest.mark.parametrize(
    ("trend", "table"), [("c", (9.4, 10.6, 12.8, 16.3, 20.8)), ("ct", (15.1, 16.1, 18.7, 22.5, 28))]
)
def test_the_gls_variance_ratio_takes_c_bar_from_nielsens_table_2(trend, table):
    nile = tl.datasets.nile()
    for d, c_bar in zip((0.1, 0.25, 0.5, 0.75, 1), table, strict=True):
        options = {"d": d, "trend": trend, "detrend": "gls"}
        assert tl.VarianceRatio(**options).statistic(nile) == tl.VarianceRatio(c_bar=c_bar, **options).statistic(nile)
