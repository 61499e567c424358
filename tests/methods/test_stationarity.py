from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import KPSS
from scipy.signal import lfilter
from statsmodels.api import OLS
from statsmodels.tsa import stattools

import reroot
from reroot.data.store.vintages import bundled
from reroot.distributions import spectra
from reroot.kernels.stationarity import design, regular_design
from reroot.methods.finishing import unchecked


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("lags", [0, 4, "auto"])
def test_kpss_agrees_with_statsmodels(trend, lags):
    nile = bundled().read("nile_flow").nile_flow
    ours, theirs = reroot.kpss(nile, trend=trend, lags=lags), stattools.kpss(nile, trend, lags)
    assert (ours.stat, ours.lags) == pytest.approx((theirs[0], theirs[2]))


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_the_limit_law_of_kpss_is_archs_even_in_a_short_sample(trend, rng):
    y = rng.standard_normal(12)
    ours = unchecked(reroot.kpss, y, trend=trend, lags=0, asymptotic=True)
    theirs = KPSS(y, trend=trend, lags=0)
    assert dict(ours.critical_values) == pytest.approx(theirs.critical_values, rel=0.01)


@pytest.mark.parametrize("kind", ["stock", "flow"])
@pytest.mark.parametrize(
    "options", [{}, {"trend": "ct", "seasonal": True}, {"break_date": "1983-05"}]
)
def test_regular_spacing_gives_kpss_without_lags(kind, options, rng):
    y = pd.Series(rng.standard_normal(90), pd.period_range("1980-01", periods=90, freq="M"))
    ours, kpss = reroot.lbi(y, kind=kind, **options), reroot.kpss(y, lags=0, **options)
    assert (ours.stat, ours.pvalue) == pytest.approx((kpss.stat, kpss.pvalue))


def test_a_level_shift_splits_the_limit_law_into_one_for_each_regime(rng):
    """Each is a Cramér-von Mises law, Σ Z²/(πk)², times the square of the regime's share."""
    weights = 1 / (np.pi * np.arange(1, 21)) ** 2
    parts = rng.standard_normal((2, 40_000, 20)) ** 2 @ weights + (1 / 6 - weights.sum())
    expected = np.quantile(0.25**2 * parts[0] + 0.75**2 * parts[1], 0.9)
    result = unchecked(reroot.kpss, rng.standard_normal(40), break_date=10, asymptotic=True)
    assert result.critical_values["10%"] == pytest.approx(expected, rel=0.02)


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


@pytest.mark.parametrize("variant", ["standard", "exact"])
def test_a_flow_with_missing_periods_is_the_papers_formula_on_the_rows_left(variant, rng):
    y, delta = rng.standard_normal(50), rng.uniform(0.2, 2, 50)
    t, root, kept = delta.cumsum(), np.sqrt(delta), np.arange(50) % 4 != 2
    upper = np.triu(-0.5 * np.outer(delta**1.5, root), 1)
    v_star = (upper + upper.T - np.diag(2 / 3 * delta**2)) * (variant == "exact")  # (3.5)
    matrix = (np.outer(root, root) * np.minimum.outer(t, t) + v_star)[np.ix_(kept, kept)]
    e = OLS((y / root)[kept], np.column_stack([root, (t - delta / 2) * root])[kept]).fit().resid
    holed = np.where(kept, y, np.nan)
    ours = reroot.lbi(holed, kind="flow", trend="ct", intervals=delta, variant=variant)
    assert ours.stat == pytest.approx(e @ matrix @ e / (kept.sum() * e @ e))


def test_interpolating_for_lbi_is_warned_of(rng):
    y = np.where(np.arange(60) % 9 == 4, np.nan, rng.standard_normal(60))
    with pytest.warns(reroot.RerootWarning, match="lbi allows for gaps"):
        reroot.lbi(y, kind="flow", missing="interpolate")


@pytest.mark.parametrize("model", ["B", "C"])
def test_a_break_in_the_slope_is_the_written_out_regression(model, rng):
    y, t = rng.standard_normal(60), np.arange(60.0)
    terms = [t**0, t, np.maximum(t - 24, 0), *[t >= 25] * (model == "C")]
    e = OLS(y, np.column_stack(terms)).fit().resid
    options = {"trend": "ct", "break_date": 25, "model": model}
    for result in (reroot.lbi(y, kind="flow", **options), reroot.kpss(y, lags=0, **options)):
        assert result.stat == pytest.approx((e.cumsum() ** 2).sum() / (60 * e @ e))


@pytest.mark.filterwarnings("ignore")
def test_each_draw_of_kpss_chooses_its_own_bandwidth(rng):
    draws = rng.standard_normal((6, 120)).cumsum(1) * np.linspace(0, 0.3, 6)[:, None]
    draws += rng.standard_normal(draws.shape)
    ours = regular_design(120, "c").kpss(draws, None)
    theirs = np.array([stattools.kpss(y)[::2] for y in draws])
    np.testing.assert_allclose(np.transpose(ours), theirs)


@pytest.mark.parametrize("test", [reroot.lbi, reroot.kpss])
def test_the_bootstrap_is_seeded_and_near_the_exact_law_on_white_noise(test, rng):
    y = rng.standard_normal(300)
    result = test(y, bootstrap=1999, seed=3)
    assert result.pvalue == test(y, bootstrap=1999, seed=3).pvalue != test(y, bootstrap=1999).pvalue
    assert (result.pvalue_method, result.stat) == ("bootstrap", test(y).stat)
    assert result.pvalue == pytest.approx(test(y).pvalue, abs=0.06)


def test_the_bootstrap_keeps_its_size_when_the_variance_falls(rng):
    draws = rng.standard_normal((500, 100)) * np.where(np.arange(100) < 20, 3, 1)
    size = np.mean([reroot.lbi(y, bootstrap=199).pvalue <= 0.05 for y in draws])
    assert size == pytest.approx(0.05, abs=0.025)  # 2.5 standard errors


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("length", [11, 12, 90])
def test_known_eigenvalues_are_lapacks(trend, length):
    design = regular_design(length, trend)
    count = min(length - len(design.basis), 80)
    solved = spectra.largest_eigenvalues(replace(design, regular_trend=None), count)
    np.testing.assert_allclose(spectra.largest_eigenvalues(design, count), solved, rtol=1e-9)


def test_blocks_keep_the_eigenvalues_of_a_long_design(monkeypatch, rng):
    intervals, shift = rng.exponential(size=2000), np.arange(2000) > 77
    uneven = design(intervals, flow=True, trend="ct", dummies=[shift], exact=True)
    solved = spectra.largest_eigenvalues(uneven, 5)
    monkeypatch.setattr(spectra, "_EXACT_UP_TO", 0)
    monkeypatch.setattr(spectra, "_BLOCKS", 200)
    np.testing.assert_allclose(spectra.largest_eigenvalues(uneven, 5), solved, rtol=1e-3)


def test_the_bootstrap_of_kpss_keeps_serial_correlation(rng):
    """Signs alone reject a stationary AR(0.9) about 42% of the time."""
    stationary = lfilter([1], [1, -0.9], rng.standard_normal((200, 200)))[:, 100:]
    walks = rng.standard_normal((200, 100)).cumsum(1)
    size, power = (
        np.mean([unchecked(reroot.kpss, y, bootstrap=99).pvalue <= 0.05 for y in draws])
        for draws in (stationary, walks)
    )
    assert size < 0.15
    assert power > 0.3


def test_the_bootstrap_of_kpss_takes_no_negative_root(rng):
    """With one, its size under this moving average is 14%. Signs alone give a law near LBI's."""
    y = lfilter([1, -0.8], [1], rng.standard_normal(200))
    drawn, exact = (unchecked(reroot.kpss, y, lags=0, bootstrap=count) for count in (999, 0))
    assert drawn.critical_values["10%"] == pytest.approx(exact.critical_values["10%"], rel=0.15)
