import numpy as np
import pandas as pd
import pytest
from statsmodels.api import OLS
from statsmodels.tsa import stattools

import reroot
from reroot.data.store.vintages import bundled


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("lags", [0, 4, "auto"])
def test_kpss_agrees_with_statsmodels(trend, lags):
    nile = bundled().read("nile_flow").nile_flow
    ours, theirs = reroot.kpss(nile, trend=trend, lags=lags), stattools.kpss(nile, trend, lags)
    assert (ours.stat, ours.lags) == pytest.approx((theirs[0], theirs[2]))


@pytest.mark.parametrize("kind", ["stock", "flow"])
@pytest.mark.parametrize(
    "options", [{}, {"trend": "ct", "seasonal": True}, {"break_date": "1983-05"}]
)
def test_regular_spacing_gives_kpss_without_lags(kind, options, rng):
    y = pd.Series(rng.standard_normal(90), pd.period_range("1980-01", periods=90, freq="M"))
    ours, kpss = reroot.lbi(y, kind=kind, **options), reroot.kpss(y, lags=0, **options)
    assert (ours.stat, ours.pvalue) == pytest.approx((kpss.stat, kpss.pvalue))


def test_the_statistics_are_the_papers_matrix_formulas(rng):
    y, delta = rng.standard_normal(40), rng.uniform(0.2, 2, 40)
    t, root = delta.cumsum(), np.sqrt(delta)
    v = np.minimum.outer(t, t)
    upper = np.triu(-0.5 * np.outer(delta**1.5, root), 1)
    v_star = upper + upper.T - np.diag(2 / 3 * delta**2)  # (3.5)
    stock = OLS(y, np.column_stack([t**0, t])).fit().resid
    flow = OLS(y / root, np.column_stack([root, (t - delta / 2) * root])).fit().resid
    for options, e, matrix in [
        ({"kind": "stock"}, stock, v),  # (3.2)
        ({"kind": "flow"}, flow, np.outer(root, root) * v),  # (3.7)
        ({"kind": "flow", "variant": "exact"}, flow, np.outer(root, root) * v + v_star),  # (3.6)
    ]:
        ours = reroot.lbi(y, trend="ct", intervals=delta, **options)
        assert ours.stat == pytest.approx(e @ matrix @ e / (40 * e @ e))


@pytest.mark.parametrize("kind", ["stock", "flow"])
def test_split_and_aggregated_reduce_to_regular_tests(kind, rng):
    y, intervals = rng.standard_normal(70), np.repeat([1, 0.25], [20, 50])
    split = reroot.lbi(y, kind=kind, intervals=intervals, variant="split")
    assert split.stat == pytest.approx(reroot.lbi(y[:20]).stat + reroot.lbi(y[20:]).stat)
    quarters = y[20:68].reshape(-1, 4)
    annual = np.append(y[:20], quarters.sum(1) if kind == "flow" else quarters[:, -1])
    aggregated = reroot.lbi(y, kind=kind, intervals=intervals, variant="aggregated")
    assert aggregated.stat == pytest.approx(reroot.lbi(annual).stat)


def test_a_gap_is_spacing_in_a_stock_and_a_missing_period_in_a_flow(rng):
    y = pd.Series(rng.standard_normal(30), pd.date_range("2024-01-01", periods=30, freq="MS"))
    y["2025-10-01"] = np.nan
    intervals = np.where(np.arange(29) == 21, 1.0, 0.5)
    assert reroot.lbi(y).stat == pytest.approx(
        reroot.lbi(y.dropna().to_numpy(), intervals=intervals).stat
    )
    assert reroot.lbi(y, intervals=np.full(30, 0.5)).stat == pytest.approx(reroot.lbi(y).stat)
    flow = reroot.lbi(y, kind="flow")
    assert flow.stat == pytest.approx(2 * reroot.lbi(y).stat)  # a month is the unit, not two
    assert "no other value includes" in flow.spacing
    assert reroot.lbi(y, kind="flow", intervals=np.ones(30)).stat == pytest.approx(flow.stat)
    assert reroot.lbi(y.dropna(), kind="flow", intervals=intervals).nobs == 29


def test_the_limit_law_of_mixed_spacing_is_the_papers(rng):
    result = reroot.lbi(
        rng.standard_normal(96), intervals=np.repeat([1, 0.25], 48), asymptotic=True
    )
    assert result.critical_values["5%"] == pytest.approx(0.295, abs=0.008)  # Table 2a, ± 3.5 se


def test_dated_intervals_are_matched_by_date(rng):
    months = pd.period_range("1980-01", periods=40, freq="M")
    y, intervals = (
        pd.Series(rng.standard_normal(40), months),
        pd.Series(rng.uniform(1, 3, 40), months),
    )
    assert (
        reroot.lbi(y[::-1], intervals=intervals).stat
        == reroot.lbi(y, intervals=intervals.to_numpy()).stat
    )


def test_rounded_intervals_do_not_lose_observations_silently(rng):
    with pytest.raises(reroot.RerootError, match="1/12"):
        reroot.lbi(
            rng.standard_normal(60), intervals=[1] * 24 + [0.0833] * 36, variant="aggregated"
        )
