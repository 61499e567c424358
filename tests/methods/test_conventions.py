"""Other programs' conventions, and the options that reach them."""

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import PhillipsPerron
from statsmodels.api import OLS

import reroot
from reroot import RerootError
from reroot.methods.finishing import quietly, unchecked


@pytest.fixture
def walk(rng):
    shocks = rng.standard_normal(121)
    return (0.2 + shocks[1:] + 0.5 * shocks[:-1]).cumsum() + 30


def regression(y, lags, first, *terms, last=None):
    """Regress Δy on y(t−1), its lags, a constant and `terms`, on the rows from `first`."""
    changes = y - np.roll(y, 1)
    columns = [np.roll(y, 1), *(np.roll(changes, k + 1) for k in range(lags)), np.ones(len(y))]
    return OLS(changes[first:last], np.column_stack([*columns, *terms])[first:last]).fit()


@pytest.mark.parametrize(
    ("options", "first"),
    [({"lags": 1, "max_lags": 6}, 7), ({"lags": "bic", "max_lags": 6}, 7), ({"lags": 1}, 13)],
)
def test_a_common_sample_has_the_rows_that_the_largest_lag_leaves(walk, options, first):
    result = unchecked(reroot.adf, walk, common_sample=True, **options)
    expected = regression(walk, result.lags, first)
    assert (result.stat, result.nobs) == (pytest.approx(expected.tvalues[0]), 120 - first)
    assert result.least_squares_root == pytest.approx(1 + expected.params[0])
    assert f"common sample of {first - 1} lags" in result.lag_rule


def test_a_common_sample_allows_for_the_covariates_largest_orders(walk, rng):
    x = rng.standard_normal(120)
    limits = {"max_lags": 2, "max_x_lags": 5, "max_x_leads": 3}
    result = unchecked(
        reroot.cadf, walk, x, lags="bic", x_leads="bic", common_sample=True, **limits
    )
    assert (result.x_lags, result.x_leads) == (0, 0)
    assert result.stat == pytest.approx(regression(walk, result.lags, 5, x, last=-3).tvalues[0])


@pytest.mark.parametrize("method", [reroot.mcadf, reroot.cadf_break])
def test_a_common_sample_serves_mixed_frequencies(method, walk, rng):
    x = rng.standard_normal(360)
    result = unchecked(method, walk, x, lags="bic", max_lags=2, max_x_lags=5, common_sample=True)
    assert result.x_lags < 5
    assert result.nobs == 115


def test_lupis_example_of_cadftest(real_data):
    """The vignette of R's CADFtest chooses one lag, starts in 1914, and prints t = −3.678."""
    gnp = pd.read_csv(real_data / "classics/npext.csv", index_col=0).gnpperca.dropna()
    result = unchecked(reroot.adf, gnp, trend="ct", lags="bic", max_lags=4, common_sample=True)
    assert (result.lags, round(result.stat, 3), result.residuals.index[0]) == (1, -3.678, 1914)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_z_of_phillips_and_perron_agrees_with_arch(trend, rng):
    y = rng.standard_normal(600).cumsum()
    theirs = PhillipsPerron(y, lags=5, trend=trend, test_type="rho")
    ours = unchecked(reroot.pp, y, lags=5, trend=trend, statistic="z")
    assert ours.stat == pytest.approx(theirs.stat)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=0.01)
    drawn = unchecked(reroot.pp, y, lags=5, trend=trend, statistic="z", bootstrap=499)
    assert drawn.pvalue == pytest.approx(theirs.pvalue, abs=0.07)  # three standard errors


def test_phi3_is_the_f_test_of_the_trend_and_the_level(walk):
    result = unchecked(reroot.phi1, walk, trend="ct", lags=2)
    expected = regression(walk, 2, 3, np.arange(120))
    assert result.stat == pytest.approx(expected.f_test("x1 = 0, x4 = 0").fvalue)
    assert result.gamma == pytest.approx(expected.params[0])
    # Dickey and Fuller (1981), Table VI, in the limit. Two moments fix the 1% point only roughly.
    assert list(result.critical_values.values()) == pytest.approx([8.27, 6.25, 5.34], rel=0.03)
    assert "with or without drift" in repr(result)


def test_a_likelihood_with_a_trend_nears_least_squares_under_gaussian_errors():
    """These errors have thin tails, so ν goes to its bound, where the t law is all but normal."""
    y = np.random.default_rng(1).uniform(-1, 2, 400).cumsum() + 100
    result = unchecked(reroot.garch_lr, y, garch=False, trend="ct", lags=1)
    expected = regression(y, 1, 2, np.arange(1, 401))
    order = [2, 3, 0, 1]  # constant, trend, y(t−1), Δy(t−1)
    gaps = (result.regression.coefficient - expected.params[order]) / expected.bse[order]
    assert gaps.abs().max() < 0.02
    assert result.regression.se.to_numpy() == pytest.approx(expected.bse[order], rel=0.02)
    assert result.gamma == result.regression.coefficient.iloc[2]
    assert result.least_squares_root == pytest.approx(1 + expected.params[0])
    assert result.lr_gamma == pytest.approx(expected.tvalues[0] ** 2, rel=0.03)
    linear = unchecked(reroot.phi1, y, trend="ct", lags=1)
    assert (result.stat, result.pvalue) == pytest.approx((2 * linear.stat, linear.pvalue), rel=0.04)
    by_t = unchecked(reroot.adf, y, trend="ct", lags=1, asymptotic=True)
    assert result.pvalue_gamma == pytest.approx(by_t.pvalue, abs=0.01)


@pytest.mark.parametrize("method", [reroot.phi1, reroot.garch_lr])
def test_with_a_trend_a_drift_is_no_evidence_in_the_bootstrap(method, rng):
    y = (0.5 + rng.standard_t(5, 200)).cumsum()
    assert unchecked(method, y).pvalue < 0.001
    drawn, table = (quietly(method, y, trend="ct", bootstrap=count) for count in (199, 0))
    assert drawn.critical_values["10%"] == pytest.approx(table.critical_values["10%"], rel=0.2)
    steeper = unchecked(method, y + 2 * np.arange(200), trend="ct", bootstrap=199)
    assert steeper.critical_values == pytest.approx(drawn.critical_values, rel=1e-4)


def test_a_likelihood_ratio_needs_a_constant(walk):
    with pytest.raises(RerootError, match="trend='n'"):
        reroot.phi1(walk, trend="n")
