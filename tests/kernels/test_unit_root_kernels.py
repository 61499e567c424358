"""The fast kernels against the papers' formulas, written out slowly with statsmodels' OLS."""

from itertools import product

import numpy as np
import pytest
from statsmodels.api import OLS

from reroot.kernels.covariates import Covariate, Midas, as_covariates
from reroot.kernels.lag_choice import Criterion, Search
from reroot.kernels.limits import functionals
from reroot.kernels.procedure import Procedure
from reroot.kernels.processes import autoregress, varma
from reroot.kernels.unit_root import Model, Orders
from reroot.simulation.experiments import correlated


def fossati_terms(model, length, first_new):
    t = np.arange(1.0, length + 1)
    shift, slope = t > first_new, (t > first_new) * (t - first_new)
    return np.column_stack([t**0, t, *{"A": [shift], "B": [slope], "C": [shift, slope]}[model]])


def quasi_differenced_fit(y, terms, c_bar):
    def transform(z):
        return np.concatenate([z[:1], z[1:] - (1 + c_bar / len(y)) * z[:-1]])

    return OLS(transform(y), transform(terms)).fit()


@pytest.mark.parametrize(("name", "c_bar"), [("A", -13.5), ("B", -22.5), ("C", -22.5)])
def test_break_search_and_detrending_follow_fossati_8_and_12(name, c_bar, rng):
    model, y = Model("ct", "ct", True, name), rng.standard_normal((4, 60)).cumsum(1)
    breaks = model.find_breaks(y)
    for series, found, detrended in zip(y, breaks, model.prepare_y(y, breaks), strict=True):
        fits = {
            b: quasi_differenced_fit(series, fossati_terms(name, 60, b), c_bar)
            for b in range(9, 52)
        }
        assert found == max(fits, key=lambda b: abs(fits[b].tvalues[-1]))
        expected = series - fossati_terms(name, 60, found) @ fits[found].params
        np.testing.assert_allclose(detrended, expected, atol=1e-9)


def test_joint_maic_is_the_minimum_over_separate_regressions(rng):
    shocks = rng.standard_normal((2, 12, 91))
    x = shocks[1:, :, 1:].transpose(1, 0, 2)
    y = (shocks[0, :, 1:] - 0.6 * shocks[0, :, :-1] + 0.6 * shocks[1, :, :-1]).cumsum(1)
    chosen = Criterion("maic", Search(range(7), range(4))).choose(
        Model("c", "c"), y, as_covariates(x)
    )

    def maic(level, covariate, p, q):
        rows, change = np.arange(7, 90), np.diff(level, prepend=0)
        lagged = [change[rows - j] for j in range(1, p + 1)] + [
            covariate[rows - j] for j in range(q + 1)
        ]
        fit = OLS(change[rows], np.column_stack([level[rows - 1], *lagged])).fit()
        variance = fit.ssr / len(rows)
        tau = fit.params[0] ** 2 * (level[rows - 1] ** 2).sum() / variance
        return np.log(variance) + 2 * (tau + p + q) / len(rows)

    expected = [
        min(product(range(7), range(4)), key=lambda pq: maic(a - a.mean(), b - b.mean(), *pq))
        for a, (b,) in zip(y, x, strict=True)
    ]
    assert len(set(expected)) > 3
    assert list(zip(chosen.lags, chosen.x_lags, strict=True)) == expected


def test_almon_terms_are_duartes_32_up_to_scale(rng):
    x, ends = rng.standard_normal((1, 1, 40)), np.array([4, 9, 13, 17, 22])
    j = np.arange(8)
    expected = [[(j / 8) ** power @ x[0, 0, end - 1 - j] for end in ends[1:]] for power in range(3)]
    block = Midas().build([Covariate(x[0], 4, ends)], "n", Orders(x_lags=1), (1, 5))
    np.testing.assert_allclose(block.values[0, :, 1:], expected)


def test_varma_follows_its_recursion(rng):
    shocks, (impact, ar, ma) = rng.standard_normal((2, 1, 30)), rng.uniform(-0.4, 0.4, (3, 2, 2))
    xi, v = np.column_stack([np.zeros(2), impact @ shocks[:, 0]]), [np.zeros(2)]
    for t in range(1, 31):
        v.append(ar @ v[-1] + xi[:, t] + ma @ xi[:, t - 1])
    np.testing.assert_allclose(varma(shocks, impact, ar, ma)[:, 0], np.array(v[1:]).T)


@pytest.mark.parametrize(
    "model",
    [
        Model("ct", "ct"),
        Model("c", "n", True),
        Model("ct", "c", True),
        Model("ct", "ct", True, "B"),
    ],
)
def test_the_statistic_converges_to_the_limit_functional_on_the_same_shocks(model, rng):
    shocks = rng.standard_normal((2, 30, 20_000))
    y, x = autoregress(shocks[0], 1 - 5 / 20_000), as_covariates(correlated(shocks, 0.6))
    statistic = Procedure(model).run(y, x).t
    assert np.median(np.abs(statistic - functionals(model, shocks, -5).t(0.4))) < 0.05


def test_an_outlier_that_leaves_the_lagged_windows_costs_no_digits(rng):
    y = rng.standard_normal(80).cumsum()
    y[-2:] += 1e7
    change = np.diff(y, prepend=0)
    terms = np.column_stack([y[4:-1], *(change[5 - j : -j] for j in range(1, 5))])
    fit = Procedure(Model("n", "n"), Orders(4)).run(y[None])
    last = fit.regression.factor[-2]
    assert last @ last == pytest.approx(terms[:, -1] @ terms[:, -1], rel=1e-10)


def lagged_fit(level, lags, first):
    rows, change = np.arange(first, len(level)), np.diff(level, prepend=0)
    terms = [level[rows - 1], *(change[rows - j] for j in range(1, lags + 1))]
    return OLS(change[rows], np.column_stack(terms)).fit()


def test_maic_weighs_tau_as_in_ng_and_perrons_equation_12(rng):
    """Under a negative moving average τ decides, so half its weight would choose other lags."""
    shocks = rng.standard_normal((12, 101))
    y = (shocks[:, 1:] - 0.8 * shocks[:, :-1]).cumsum(1)

    def best(level, weight):
        def maic(lags):
            fit = lagged_fit(level, lags, 9)
            variance = fit.ssr / fit.nobs
            tau = fit.params[0] ** 2 * (level[8:-1] ** 2).sum() / variance
            return np.log(variance) + 2 * (weight * tau + lags) / fit.nobs

        return min(range(9), key=maic)

    expected, halved = ([best(each - each.mean(), w) for each in y] for w in (1, 0.5))
    assert expected != halved
    assert Criterion("maic", Search(range(9))).choose(Model("c", "c"), y).lags.tolist() == expected


def test_z_is_divided_by_one_less_the_lags_coefficients(rng):
    """Hamilton (1994), equation 17.7.35."""
    y = autoregress(rng.standard_normal((1, 200)), 0.6).cumsum(1)
    fit = lagged_fit(y[0], 2, 3)
    expected = fit.nobs * fit.params[0] / (1 - fit.params[1:].sum())
    assert Procedure(Model("n", "n"), Orders(2)).run(y).z[0] == pytest.approx(expected)


def test_lags_are_chosen_on_the_series_less_its_broken_trend(rng):
    """Perron and Qu (2007) choose on OLS residuals. A break left in them passes for more lags."""
    terms = fossati_terms("C", 100, 40)
    y = autoregress(rng.standard_normal((8, 100)), 0.8).cumsum(1) + terms @ [0, 0, 30, -5]

    def best(series, regressors):
        level = OLS(series, regressors).fit().resid
        return min(range(7), key=lambda lags: lagged_fit(level, lags, 7).bic)

    expected, unbroken = ([best(each, z) for each in y] for z in (terms, terms[:, :2]))
    assert expected != unbroken
    rule = Criterion("bic", Search(range(7)))
    fit = Procedure(Model("ct", "ct", True, "C"), rule, break_row=40).run(y)
    assert fit.orders.lags.tolist() == expected
