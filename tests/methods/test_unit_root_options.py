"""Lag rules, covariate blocks and estimators of ρ², against regressions written out slowly."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from statsmodels.api import OLS
from statsmodels.tsa.stattools import adfuller

import reroot
from reroot import RerootError


def pair(seed, length=120):
    """Δy is an MA(1) that leans on two lags and a lead of x."""
    x, noise = np.random.default_rng(seed).standard_normal((2, length))
    change = noise + 0.5 * np.roll(noise, 1) + 0.3 * np.roll(x, 2) + 0.25 * np.roll(x, -1)
    return pd.Series(change.cumsum()), pd.Series(x)


def written_out(y, x, lags, x_lags, rows=slice(None)):
    terms = [y.shift(), y * 0 + 1, *(y.diff().shift(k + 1) for k in range(lags))]
    terms += [x.shift(k) for k in x_lags]
    design = pd.concat(terms, axis=1, ignore_index=True)
    return OLS(y.diff()[rows], design[rows], missing="drop").fit()


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_t_stat_rule_agrees_with_statsmodels(trend):
    chosen = set()
    for seed in range(8):
        y = pair(seed)[0]
        theirs, ours = (
            adfuller(y, 8, trend, "t-stat"),
            reroot.adf(y, trend=trend, lags="t-stat", max_lags=8),
        )
        assert (ours.stat, ours.lags) == pytest.approx((theirs[0], theirs[2]))
        chosen.add(ours.lags)
    assert len(chosen) > 2


def test_hqic_chooses_lags_and_leads_jointly_on_a_common_sample():
    def hqic(y, x, p, q, leads):
        fit = written_out(y, x, p, range(-leads, q + 1), slice(4, -2))
        return np.log(fit.ssr) + 2 * np.log(np.log(fit.nobs)) * len(fit.params) / fit.nobs

    chosen = set()
    for y, x in map(pair, range(4)):
        best = min(product(range(4), range(3), range(3)), key=lambda k: hqic(y, x, *k))
        ours = reroot.cadf(
            y, x, lags="hqic", x_leads="hqic", max_lags=3, max_x_lags=2, max_x_leads=2
        )
        assert (ours.lags, ours.x_lags, ours.x_leads) == best
        assert ours.stat == pytest.approx(
            written_out(y, x, best[0], range(-best[2], best[1] + 1)).tvalues[0]
        )
        chosen.add(best)
    assert len(chosen) > 2


@pytest.mark.parametrize("seed", range(3))
def test_x_lags_are_chosen_beside_given_lags(seed):
    y, x = pair(seed)
    fits = [written_out(y, x, 2, range(q + 1), slice(5, None)) for q in range(6)]
    by_aic, by_t = (reroot.cadf(y, x, lags=2, x_lags=rule) for rule in ("aic", "t-stat"))
    assert (by_aic.lags, by_aic.x_lags) == (2, np.argmin([fit.aic for fit in fits]))
    assert by_t.x_lags == max(q for q in range(6) if not q or abs(fits[q].tvalues.iloc[-1]) > 1.645)
    assert by_aic.lag_rule == "given; the covariates' from 0 to 5 chosen by AIC"


def test_covariates_may_start_at_lag_one():
    y, x = pair(0)
    ours = reroot.cadf(y, x, lags=1, x_first_lag=1, x_lags=3)
    np.testing.assert_allclose(ours.residuals, written_out(y, x, 1, [1, 2, 3]).resid)
    assert list(ours.regression.index[-3:]) == ["x(t-1)", "x(t-2)", "x(t-3)"]
    assert reroot.cadf(y, x, lags=1, x_first_lag=1).x_lags == 1
    assert reroot.cadf(y, x, x_first_lag=1, lags="bic").x_lags >= 1


# Andrews (1991), equation (2.7)
WINDOWS = {
    "bartlett": lambda u: np.maximum(1 - u, 0),
    "parzen": lambda u: np.where(u <= 0.5, 1 - 6 * u**2 + 6 * u**3, 2 * np.maximum(1 - u, 0) ** 3),
    "qs": lambda u: 25 / (12 * (np.pi * u) ** 2) * (np.sinc(1.2 * u) - np.cos(1.2 * np.pi * u)),
}


@pytest.mark.parametrize("kernel", WINDOWS)
@pytest.mark.parametrize("bandwidth", [None, 7.5])
def test_rho2_is_hansens_14_with_andrews_bandwidth(kernel, bandwidth):
    y, x = pair(1)
    fit = written_out(y, x, 0, [0, 1, 2])
    block = fit.model.exog[:, 2:] @ fit.params[2:]
    series = np.array([fit.resid + block - block.mean(), fit.resid])
    n, width = series.shape[1], bandwidth
    if width is None:  # Andrews' (6.2) and (6.4)
        ar = [OLS(s[1:], np.column_stack([s[:-1], np.ones(n - 1)])).fit() for s in series]
        r, s4 = np.array([(each.params[0], each.ssr**2) for each in ar]).T
        scale = np.sum(s4 / (1 - r) ** 4)
        first = np.sum(4 * r**2 * s4 / ((1 - r) ** 6 * (1 + r) ** 2)) / scale
        second = (np.sum(4 * r**2 * s4 / (1 - r) ** 8) / scale * n) ** 0.2
        widths = {"bartlett": 1.1447 * np.cbrt(first * n), "parzen": 2.6614 * second}
        width = widths.get(kernel, 1.3221 * second)
    distance = np.abs(np.subtract.outer(range(n), range(n))) / width
    weights = WINDOWS[kernel](distance + np.eye(n))
    np.fill_diagonal(weights, 1)
    (vv, ve), (_, ee) = series @ weights @ series.T
    ours = reroot.cadf(y, x, lags=0, x_lags=2, kernel=kernel, bandwidth=bandwidth)
    assert (ours.rho2, ours.variance_ratio) == pytest.approx((ve**2 / (vv * ee), ee / vv))


def latest(x, ratio, count, skip=0):
    """The last `count` values up to the end of each period from the fifth on, newest first."""
    return np.array([x[: end - skip][::-1][:count] for end in range(5 * ratio, len(x) + 1, ratio)])


def t_ratio(y, *blocks):
    design = np.column_stack(
        [y[3:-1], np.diff(y)[2:-1], np.diff(y)[1:-2], np.diff(y)[:-3], *blocks]
    )
    return OLS(np.diff(y)[3:], design).fit().tvalues[0]


@pytest.mark.parametrize("degree", [0, 1, 4])
@pytest.mark.parametrize("first", [0, 1])
def test_the_almon_polynomial_has_the_degree_and_first_lag_given(degree, first, rng):
    y, x = rng.standard_normal(80).cumsum(), rng.standard_normal(320)
    count = 4 * (3 - first)
    block = latest(x, 4, count, 4 * first) @ np.vander(np.arange(count), degree + 1)
    ours = reroot.mcadf(y, x, lags=3, x_lags=2, x_first_lag=first, almon_degree=degree)
    assert ours.stat == pytest.approx(t_ratio(y, np.ones(76), block))


def test_covariates_of_three_frequencies_share_one_regression(rng):
    y = rng.standard_normal(80).cumsum()
    weekly, same, monthly = (rng.standard_normal(80 * ratio) for ratio in (13, 1, 3))
    quadratic = [
        latest(x, m, 2 * m) @ np.vander(np.arange(2 * m), 3)
        for x, m in ((weekly, 13), (monthly, 3))
    ]
    ours = reroot.mcadf(y, [weekly, same, monthly], lags=3, x_lags=1)
    assert ours.stat == pytest.approx(t_ratio(y, np.ones(76), latest(same, 1, 2), *quadratic))
    assert (ours.frequency_ratio, ours.frequency_ratios) == (13, (13, 1, 3))
    assert ours.regression.t["x2(t-1)"] == pytest.approx(
        reroot.mcadf(y, [same, monthly, weekly], lags=3, x_lags=1).regression.t["x1(t-1)"]
    )


def test_the_break_test_takes_a_higher_frequency(rng):
    x = pd.Series(rng.standard_normal(240), pd.period_range("1980-01", periods=240, freq="M"))
    level = (x + rng.standard_normal(240)).cumsum().to_numpy()[2::3] + 25 * (np.arange(80) >= 50)
    y = pd.Series(level, pd.period_range("1980Q1", periods=80, freq="Q"))
    ours, alone = (reroot.cadf_break(y, each, model="A", trend="c", lags=3) for each in (x, None))
    assert (ours.break_date, ours.frequency_ratio) == (y.index[50], 3)
    detrended = (y - alone.fitted_trend).to_numpy()
    assert ours.stat == pytest.approx(t_ratio(detrended, latest(x.to_numpy() - x.mean(), 3, 3)))


Y, X = pair(0, 40)
FAST = np.random.default_rng(1).standard_normal(120)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reroot.cadf(Y, X, x_leads="bic"), "different criteria.*lags='bic'"),
        (lambda: reroot.cadf(Y, X, x_first_lag=1, x_leads=1), "contradicts x_leads=1"),
        (lambda: reroot.cadf(Y, X, x_first_lag=2, x_lags=1), "contradicts x_lags=1"),
        (lambda: reroot.cadf(Y, X, x_first_lag=39), "too few"),
        (lambda: reroot.cadf(Y, X, x_leads=30), "too few"),
        (lambda: reroot.cadf(Y, X, kernel="barlett"), "Did you mean 'bartlett'"),
        (lambda: reroot.cadf(Y, X, bandwidth=0), "above 0"),
        (lambda: reroot.cadf(Y, X, bandwidth=np.nan), "above 0"),
        (lambda: reroot.cadf(Y, X, bandwidth=50), "exceeds"),
        (lambda: reroot.mcadf(Y, FAST, almon_degree=9), "6 or less"),
        (lambda: reroot.mcadf(Y, FAST, almon_degree=1, weights="unrestricted"), "contradicts"),
        (lambda: reroot.cadf_break(Y, FAST, x_leads=1), "no use for x_leads"),
        (lambda: reroot.cadf_break(Y, X, almon_degree=1), "no use for almon_degree"),
        (lambda: reroot.cadf_break(Y, bandwidth=3), "need a covariate"),
    ],
)
def test_options_that_cannot_be_met_are_refused(call, message):
    with pytest.raises(RerootError, match=message):
        call()
