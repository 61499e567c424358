"""The searches over break dates, held against one plain regression at each date."""

import numpy as np
import pytest
from statsmodels.api import OLS

from reroot.kernels.breaks import candidates
from reroot.kernels.lag_choice import Criterion, Search
from reroot.kernels.unit_root import TRIM, Model, Orders
from reroot.kernels.zivot_andrews import BreakRegressions, dummies

LENGTH = 60
TIME = np.arange(LENGTH)


def walks(count):
    shocks = np.random.default_rng(3).standard_normal((count, LENGTH + 2))
    return (shocks[:, 2:] + 0.6 * shocks[:, :-2]).cumsum(1) + 0.3 * TIME + 50


def regression(y, model, known, date, lags, first):
    """Perron's (1989) equations (12)-(14), and without the pulse Zivot and Andrews' (1992)."""
    terms = [np.roll(y, 1), np.ones(LENGTH), TIME]
    terms += [date <= TIME] if model != "B" else []
    terms += [np.maximum(TIME - date + 1, 0)] if model != "A" else []
    terms += [date == TIME] if known and model != "B" else []
    changes = y - np.roll(y, 1)
    terms += [np.roll(changes, lag) for lag in range(1, lags + 1)]
    return OLS(changes[first:], np.column_stack(terms)[first:]).fit()


@pytest.mark.parametrize("known", [False, True])
@pytest.mark.parametrize("model", "ABC")
@pytest.mark.parametrize("rule", ["given", "bic", "t-stat"])
def test_each_date_has_the_lags_and_t_ratio_of_its_own_regression(model, known, rule):
    y, dates, most = walks(2), range(9, 52, 14), 4
    chooser = Orders(most) if rule == "given" else Criterion(rule, Search(range(most + 1)))
    found = BreakRegressions(y, dummies(model, known), dates, range(most + 1)).run(chooser)
    for i, k in np.ndindex(found.t.shape):
        fits = [regression(y[i], model, known, dates[k], p, most + 1) for p in range(most + 1)]
        lags = {
            "given": most,
            "bic": np.argmin([fit.bic for fit in fits]),
            "t-stat": max(p for p, f in enumerate(fits) if not p or abs(f.tvalues[-1]) > 1.6449),
        }[rule]
        assert found.lags[i, k] == lags
        expected = regression(y[i], model, known, dates[k], lags, lags + 1).tvalues[0]
        assert found.t[i, k] == pytest.approx(expected, rel=1e-8)


def test_dating_by_ssr_minimises_the_quasi_differenced_sum_of_squares():
    y, model = walks(8), Model("ct", "c", True, "C", "ssr")

    def squares(series, date):
        terms = [series, np.ones(LENGTH), TIME, date <= TIME, np.maximum(TIME - date + 1, 0)]
        columns = np.column_stack(terms)
        columns[1:] -= (1 - 22.5 / LENGTH) * columns[:-1].copy()
        return np.linalg.lstsq(columns[:, 1:], columns[:, 0])[1].item()

    dates = TIME[candidates(LENGTH, TRIM)]
    expected = [min(dates, key=lambda date: squares(series, date)) for series in y]
    assert model.find_breaks(y).tolist() == expected
