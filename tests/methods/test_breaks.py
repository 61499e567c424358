"""The tests of Zivot and Andrews and of Perron, and the two datings of `cadf_break`."""

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ZivotAndrews
from statsmodels.api import OLS

import reroot
from reroot import RerootError
from reroot.kernels.processes import autoregress
from reroot.methods.finishing import drafted, quietly, unchecked
from reroot.methods.results import bootstrap_statistics

TIME = np.arange(100)
ARCH_TRENDS = {"A": "c", "B": "t", "C": "ct"}


def series(seed, root=1.0, shift=0.0):
    shocks = np.random.default_rng(seed).standard_normal((1, 100))
    return autoregress(shocks, root)[0] + shift * (TIME >= 50)


def doubts(result):
    return [warning.doubt for warning in result.warnings]


@pytest.mark.parametrize("model", "ABC")
@pytest.mark.parametrize(("seed", "lags"), [(0, 0), (1, 3), (2, 8)])
def test_the_statistic_is_that_of_arch(model, seed, lags):
    y = series(seed)
    theirs = ZivotAndrews(y, lags=lags, trend=ARCH_TRENDS[model])
    ours = unchecked(reroot.zivot_andrews, y, model=model, lags=lags, asymptotic=True)
    assert ours.stat == pytest.approx(theirs.stat)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=0.035)


@pytest.mark.parametrize("method", [reroot.zivot_andrews, reroot.cadf_break])
def test_trim_decides_whether_an_early_break_is_found(method):
    y = series(0, root=0) + 20 * (TIME >= 8)
    assert unchecked(method, y, model="A", lags=0, trim=0.05).break_date == 8
    assert 30 <= unchecked(method, y, model="A", lags=0, trim=0.3).break_date <= 70


@pytest.mark.parametrize(
    ("model", "row", "printed"),
    [
        # Zivot and Andrews (1992), Tables 2-4: the limit's 1%, 5% and 10% points
        ("A", None, (-5.34, -4.80, -4.58)),
        ("B", None, (-4.93, -4.42, -4.11)),
        ("C", None, (-5.57, -5.08, -4.82)),
        # Perron (1989), Tables IV.B and VI.B, with the break at a half and a fifth of the sample
        ("A", 50, (-4.32, -3.76, -3.46)),
        ("A", 20, (-4.39, -3.77, -3.47)),
        # His 1% points of model C, −4.90 and −4.65, are not reproduced. Those here come from
        # 40,000 plain regressions in NumPy on random walks of 1,000 steps.
        ("C", 50, (-4.69, -4.24, -3.96)),
        ("C", 20, (-4.50, -3.99, -3.66)),
    ],
)
def test_the_limit_laws_have_the_printed_critical_values(model, row, printed):
    """The printed values are simulated too, and their 1% points are the least exact."""
    result = unchecked(
        reroot.zivot_andrews, series(0), model=model, break_date=row, asymptotic=True
    )
    misses = np.abs(np.array(list(result.critical_values.values())) - printed)
    assert (misses < (0.15, 0.08, 0.08)).all()


@pytest.mark.parametrize(
    "options",
    [{}, {"model": "A", "lags": "bic"}, {"model": "B", "lags": 4}, {"break_date": 30}],
    ids=str,
)
def test_the_tables_allow_for_the_lag_rule(options, rng):
    """In the limit law the default test would reject over 10% of these random walks."""
    walks = rng.standard_normal((2000, 60)).cumsum(1)
    draft = drafted(reroot.zivot_andrews, walks[0], **options)
    statistics = draft.on_batch(walks)[0]
    assert statistics[0] == pytest.approx(draft.result.stat)
    assert 0.035 < (statistics < draft.result.critical_values["5%"]).mean() < 0.065


def test_perrons_regression_has_a_pulse_and_starts_the_new_regime_at_its_date():
    y = pd.Series(series(3, shift=8), pd.period_range("1880", periods=100, freq="Y"))
    result = unchecked(reroot.zivot_andrews, y, model="C", lags=1, break_date="1930")
    terms = [np.ones(100), TIME + 1, y.shift(), y.diff().shift()]
    terms += [TIME >= 50, np.maximum(TIME - 49, 0), TIME == 50]
    expected = OLS(y.diff().to_numpy()[2:], np.column_stack(terms)[2:]).fit()
    assert result.regression.coefficient.to_numpy() == pytest.approx(expected.params)
    assert result.regression.index[4:].tolist() == ["level shift", "slope change", "pulse"]
    assert result.stat == pytest.approx(expected.tvalues[2])
    assert (result.title, str(result.break_date)) == ("Perron test", "1930")


def test_the_bootstrap_searches_again_in_each_draw():
    table, drawn = (unchecked(reroot.zivot_andrews, series(4), bootstrap=b) for b in (0, 499))
    assert table.stat == drawn.stat
    share = (bootstrap_statistics(drawn) < table.critical_values["10%"]).mean()
    assert 0.04 < share < 0.2  # at one fixed date it would be below 0.02


def test_an_excluded_window_is_bridged():
    y = series(5)
    spoilt, bridged = y.copy(), y.copy()
    spoilt[40:44] += 30
    bridged[39:45] = np.linspace(y[39], y[44], 6)
    result = unchecked(reroot.zivot_andrews, spoilt, exclude=(40, 43))
    assert result.stat == pytest.approx(unchecked(reroot.zivot_andrews, bridged).stat)


def test_the_date_is_sought_after_the_seasons_are_removed():
    y = pd.Series(series(6, root=0.5, shift=3), pd.period_range("2000", periods=100, freq="Q"))
    plain, seasonal = (
        unchecked(reroot.zivot_andrews, each, seasonal=True)
        for each in (y, y + np.tile([9, -5, 2, -6], 25))
    )
    assert (seasonal.break_date, seasonal.lags) == (plain.break_date, plain.lags)
    assert seasonal.stat == pytest.approx(plain.stat)


def test_a_random_walk_that_is_rejected_for_its_jump_is_warned_of():
    results = [quietly(reroot.zivot_andrews, series(seed, shift=10), lags=0) for seed in range(40)]
    rejected = [result for result in results if result.pvalue <= 0.05]
    assert len(rejected) > 15
    assert all(result.warnings for result in rejected)
    assert np.mean([doubts(result)[0] == "dating" for result in rejected]) > 0.75
    without_jump = [quietly(reroot.zivot_andrews, series(seed, root=0.3)) for seed in range(20)]
    assert sum("dating" in doubts(result) for result in without_jump) <= 1


def test_an_early_known_break_shortens_the_default_lags():
    result = quietly(reroot.zivot_andrews, series(0), break_date=8)
    assert "from 0 to 5" in result.lag_rule
    assert "outside 10% to 90%" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        (reroot.zivot_andrews, {"break_date": 98}, "from position 3 to position 97"),
        (reroot.zivot_andrews, {"break_date": 8, "lags": 6}, "largest lag that fits is 5"),
        (reroot.zivot_andrews, {"break_date": 50, "trim": 0.1}, "trim.* only when"),
        (reroot.zivot_andrews, {"lags": 47}, "largest lag that fits is 46"),
        (reroot.zivot_andrews, {"model": "ct"}, "not an option"),
        (reroot.cadf_break, {"break_date": 50, "dating": "ssr"}, "dating.* only when"),
        (reroot.cadf_break, {"dating": "SSR"}, "Did you mean 'ssr'"),
    ],
)
def test_options_that_do_not_fit_are_refused(method, options, message):
    with pytest.raises(RerootError, match=message):
        method(series(0), **options)


def test_a_broken_line_has_nothing_to_test():
    with pytest.raises(RerootError, match=r"exactly|collinear"):
        reroot.zivot_andrews(0.5 * TIME + 3.0 * (TIME >= 50))


def test_dating_by_ssr_finds_a_level_shift_and_keeps_its_size(rng):
    def rejected(y):
        draft = drafted(reroot.cadf_break, y[0], lags=0, dating="ssr")
        return (draft.on_batch(y)[0] < draft.result.critical_values["5%"]).mean()

    shocks = rng.standard_normal((40_000, 100))
    assert rejected(shocks.cumsum(1)) == pytest.approx(0.05, abs=0.005)
    assert rejected(autoregress(shocks[:1000], 0.7) + 5 * (TIME >= 50)) > 0.65


def test_a_verdict_that_depends_on_the_dating_is_warned_of():
    warned = 0
    for seed in range(12):
        y = series(seed, root=0.7, shift=5)
        by_t, by_ssr = (quietly(reroot.cadf_break, y, lags="bic", dating=d) for d in ("t", "ssr"))
        disagree = (by_t.pvalue <= 0.05) != (by_ssr.pvalue <= 0.05)
        assert ("dating" in doubts(by_t)) == ("dating" in doubts(by_ssr)) == disagree
        if disagree:
            warned += 1
            assert f"position {by_ssr.break_date}, " in " ".join(by_t.warnings)
            assert "dating='ssr'" in " ".join(by_t.warnings)
    assert warned >= 4


@pytest.mark.parametrize("model", "AB")
def test_the_datings_differ_only_in_model_c(model):
    y = series(0, shift=3)
    by_t, by_ssr = (unchecked(reroot.cadf_break, y, model=model, dating=d) for d in ("t", "ssr"))
    assert (by_t.break_date, by_t.pvalue) == (by_ssr.break_date, by_ssr.pvalue)
