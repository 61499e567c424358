"""The calls of docs/other-programs.md, held against R on Nelson and Plosser's GNP.

The values are from R 4.2.2 with urca 1.3-3 and tseries 0.10-53. Each key is the call that gave one.
"""

import pytest

import reroot
from reroot.data.store.vintages import bundled
from reroot.methods.finishing import unchecked

CT = {"trend": "ct"}
CALLS = {
    'ur.df(y, "trend", 3)': (reroot.adf, {**CT, "lags": 3}, -3.26058935),
    'ur.df(y, "none", 3)': (reroot.adf, {"trend": "n", "lags": 3}, 2.05689999),
    'ur.df(y, "drift", 3), phi1': (reroot.phi1, {"lags": 3}, 2.10160771),
    'ur.df(y, "trend", 3), phi3': (reroot.phi1, {**CT, "lags": 3}, 5.57706290),
    'ur.df(y, "trend", 6, "BIC")': (
        reroot.adf,
        {**CT, "lags": "bic", "max_lags": 6, "common_sample": True},
        -3.44597175,
    ),
    'ur.ers(y, "DF-GLS", "trend", 4)': (reroot.adf, {**CT, "gls": True, "lags": 4}, -2.25824311),
    'ur.kpss(y, "tau", use.lag=3)': (reroot.kpss, {**CT, "lags": 3}, 0.144051293),
    'ur.za(y, "intercept", 2)': (reroot.zivot_andrews, {"model": "A", "lags": 2}, -4.31016086),
    'ur.za(y, "trend", 2)': (reroot.zivot_andrews, {"model": "B", "lags": 2}, -4.02266343),
    'ur.za(y, "both", 2)': (reroot.zivot_andrews, {"model": "C", "lags": 2}, -6.03666547),
    "adf.test(y)": (reroot.adf, {**CT, "lags": 4}, -3.01665062),
}


@pytest.fixture(scope="module")
def gnp():
    return bundled().read("nelson_plosser").gnp.dropna()


@pytest.mark.parametrize("call", CALLS)
def test_the_statistic_is_that_of_r(call, gnp):
    method, options, expected = CALLS[call]
    assert unchecked(method, gnp, **options).stat == pytest.approx(expected)


@pytest.mark.parametrize(("model", "last_of_old_regime"), [("A", 21), ("B", 23), ("C", 30)])
def test_a_break_is_dated_one_period_after_urcas(model, last_of_old_regime, gnp):
    """urca's `bpoint` counts from 1, so as a 0-based position it is the new regime's first."""
    result = unchecked(reroot.zivot_andrews, gnp, model=model, lags=2)
    assert result.break_date == gnp.index[last_of_old_regime]
