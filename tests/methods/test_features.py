"""The warnings of an episode, a trend, seasons, an explosion, a shift and a distant start."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.datasets import co2, elec_equip, macrodata

import reroot
from reroot.errors import as_flag, as_key, spelled
from reroot.methods.finishing import quietly
from reroot.methods.registry import TESTS

MONTHS = pd.period_range("2010-01", periods=180, freq="M")
EPISODE = [30, 24, 18, 12, 6]  # from 2020-04, which is position 123
DECEMBERS = 25.0 * (MONTHS.month == 12)


def walk(rng):
    return pd.Series(rng.standard_normal(180).cumsum(), MONTHS, name="y")


def with_episode(y, start=123):
    y = y.copy()
    y.iloc[start : start + 5] += EPISODE[: len(y) - start]
    return y


def doubts(method, *data, **options):
    return [warning.doubt for warning in quietly(method, *data, **options).warnings]


def remedy(warning):
    """Return the options that a warning tells its reader to give."""
    return {part.name: part.value for part in warning.parts if not isinstance(part, str)}


def run(name, y, rng, **options):
    x = pd.Series(rng.standard_normal(180), MONTHS)
    if name == "mcadf":
        weeks = pd.date_range("2010-01-01", "2024-12-31", freq="W")
        x = pd.Series(rng.standard_normal(len(weeks)), weeks)
    return quietly(TESTS[name], *[y, x][: 1 + (name in ("cadf", "mcadf"))], **options)


@pytest.mark.parametrize("name", TESTS)
def test_every_test_names_an_episode_first_and_its_exclude_ends_the_warning(name, rng):
    y = with_episode(walk(rng))
    first = run(name, y, rng).warnings[0]
    assert first.doubt == "episode"
    assert "in 2020-04 to 2020-" in first
    assert "episode" not in [each.doubt for each in run(name, y, rng, **remedy(first)).warnings]


@pytest.mark.parametrize(
    "index",
    [
        pd.period_range("2001Q1", periods=100, freq="Q-MAR"),
        pd.period_range("1901", periods=100, freq="Y-JUN"),
        pd.date_range("2020-03-27", periods=100, freq="h", tz="Europe/Berlin"),
        pd.date_range("2020", periods=100, freq="W-SAT"),
        pd.date_range("2000-02", periods=100, freq="3MS"),
        pd.bdate_range("2020", periods=100),
        pd.Index(range(1900, 2000)),
        pd.Index(range(5, 105)),
        pd.Index(1980 + np.arange(100) / 12),
    ],
)
def test_the_window_in_a_warning_is_read_back_under_any_calendar(index, rng):
    y = pd.Series(rng.standard_normal(100) + 40 * (np.arange(100) == 50), index)
    exclude = remedy(quietly(reroot.kpss, y).warnings[0])["exclude"]
    result = quietly(reroot.kpss, y, exclude=exclude)
    assert result.excluded == (exclude,)
    assert result.series.max() < 10


def test_an_episode_hides_the_warnings_that_it_causes(rng):
    found = [doubts(reroot.adf, with_episode(walk(rng)), lags=0) for _ in range(20)]
    assert {doubt for each in found for doubt in each} <= {"episode", "trend"}


def test_a_further_episode_is_added_to_the_windows_in_each_spelling(rng):
    y = walk(rng)
    y.iloc[[40, 123]] += 40
    warning = quietly(reroot.adf, y, exclude="2020-04..2020-04").warnings[0]
    assert "exclude=[('2020-04', '2020-04'), ('2013-05', '2013-05')]" in warning
    assert "--exclude 2020-04..2020-04 --exclude 2013-05..2013-05" in spelled(warning, as_flag)
    assert "'exclude: [[2020-04..2020-04, 2013-05..2013-05]]'" in spelled(warning, as_key)


def test_an_episode_at_an_end_is_cut_off_and_is_no_explosion(rng):
    y = walk(rng).to_numpy()
    last, first = y + np.r_[np.zeros(178), 15, 60], y + np.r_[60, np.zeros(179)]
    assert remedy(quietly(reroot.adf, last).warnings[0]) == {"exclude": (178, 179)}
    assert remedy(quietly(reroot.adf, first).warnings[0]) == {"exclude": (0, 0)}


def test_a_yearly_peak_is_a_season_and_neither_hides_the_other(rng):
    y = walk(rng) + DECEMBERS
    assert doubts(reroot.adf, y) == ["seasons"]
    assert doubts(reroot.adf, with_episode(y)) == ["episode", "seasons"]
    assert doubts(reroot.adf, with_episode(y), seasonal=True) == ["episode"]


def test_a_rate_that_seldom_moves_has_no_episodes(rng):
    steps = rng.choice([-0.5, -0.25, 0, 0.25, 0.5], 180, p=[0.02, 0.05, 0.86, 0.05, 0.02])
    y = steps.cumsum()
    assert not {"episode", "shift"} & set(doubts(reroot.adf, y))


def test_one_wild_day_in_a_long_sample_is_let_pass(rng):
    y = rng.standard_normal(20_000).cumsum()
    y[9000] += 15
    assert "episode" not in doubts(reroot.adf, y, lags=0)


def test_a_jump_that_stays_is_a_shift_unless_the_test_allows_for_it(rng):
    y = pd.Series(rng.standard_normal(180) + 30.0 * (MONTHS >= "2017-06"), MONTHS)
    for method in (reroot.adf, reroot.kpss):
        assert "shifts at 2017-06" in quietly(method, y).warnings[0]
    assert doubts(reroot.kpss, y, break_date="2017-06") == []
    assert "shift" not in doubts(reroot.cadf_break, y, model="A", trend="c")


def test_the_change_across_a_window_that_is_left_out_is_no_shift(rng):
    y = walk(rng) + 40.0 * (MONTHS >= "2020-06")
    assert "shift" in doubts(reroot.kpss, y)
    assert "shift" not in doubts(reroot.kpss, y, exclude="2020..2020")


def test_the_pandemic_is_found_in_us_unemployment(real_data):
    y = reroot.read(real_data / "late/us_unemployment.csv")["2000":]
    warning = quietly(reroot.adf, y, lags="bic", missing="interpolate").warnings[0]
    first, last = remedy(warning)["exclude"]
    assert first == "2020-03"
    assert "2021-06" <= last <= "2022-02"


@pytest.mark.parametrize("method", [reroot.adf, reroot.pp, reroot.kpss, reroot.lbi])
def test_log_prices_need_a_trend_and_unemployment_does_not(method):
    us = macrodata.load_pandas().data
    prices = np.log(us.cpi[84:])  # from 1980, when inflation slowed
    warning = quietly(method, prices).warnings[0]
    assert (warning.doubt, remedy(warning)) == ("trend", {"trend": "ct"})
    assert "trend" not in doubts(method, prices, trend="ct") + doubts(method, us.unemp)


def test_noise_about_a_falling_line_needs_a_trend(rng):
    assert (
        "falls" in quietly(reroot.adf, rng.standard_normal(100) - np.arange(100) / 15).warnings[0]
    )


def test_persistent_changes_seldom_pass_for_a_trend(rng):
    walks = lfilter([1], [1, -0.5], rng.standard_normal((200, 100))).cumsum(1)
    assert np.mean(["trend" in doubts(reroot.adf, y, lags=1) for y in walks]) < 0.07


@pytest.mark.parametrize("method", [reroot.adf, reroot.pp, reroot.kpss])
def test_unadjusted_series_are_told_to_give_seasonal(method):
    carbon = co2.load_pandas().data.co2["1990":].resample("MS").mean()
    for y in (carbon, elec_equip.load().data.iloc[:, 0]):
        warning = quietly(method, y, trend="ct").warnings[0]
        assert (warning.doubt, remedy(warning)) == ("seasons", {"seasonal": True})
        assert "seasons" not in doubts(method, y, trend="ct", seasonal=True)


def test_seasons_in_weekly_data_are_found_in_their_monthly_means(rng):
    carbon = co2.load_pandas().data.co2.interpolate()
    assert "its monthly means" in quietly(reroot.adf, carbon, trend="ct").warnings[0]
    assert "seasons" not in doubts(reroot.adf, carbon * 0 + rng.standard_normal(2284).cumsum())


def test_a_method_without_seasonal_is_not_told_to_give_it(rng):
    assert "use adf with seasonal" in quietly(reroot.phi1, walk(rng) + DECEMBERS).warnings[0]


@pytest.mark.parametrize("name", TESTS)
def test_every_test_calls_an_explosive_series_that_and_nothing_else(name, rng):
    y = pd.Series(lfilter([1], [1, -1.04], rng.standard_normal(180) + 0.3), MONTHS)
    assert [warning.doubt for warning in run(name, y, rng).warnings] == ["explosive"]


def test_a_walk_with_drift_is_not_explosive(rng):
    walks = (1 + rng.standard_normal((200, 100))).cumsum(1)
    assert np.mean(["explosive" in doubts(reroot.adf, y, lags=0) for y in walks]) <= 0.01


def test_a_distant_start_quotes_the_pvalue_of_least_squares(rng):
    y = lfilter([1], [1, -0.7], np.r_[8, rng.standard_normal(99)])
    (warning,) = quietly(reroot.adf, y, gls=True).warnings
    assert (warning.doubt, remedy(warning)) == ("start", {"gls": False})
    assert f"(p = {quietly(reroot.adf, y).pvalue:.2g})" in warning
    assert "start" not in doubts(reroot.adf, y[::-1], gls=True)
