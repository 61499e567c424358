"""Dated and foreign input. Expected values come from plain arrays, paired by hand."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import reroot
from reroot import RerootError, RerootWarning
from reroot.methods.arguments import mixed_frequency

pytestmark = pytest.mark.filterwarnings("ignore::reroot.RerootWarning")

MONTHS = pd.date_range("1990-01-01", periods=80, freq="MS")
X, OTHER, _SHOCKS = np.random.default_rng(0).standard_normal((3, 80))
Y = (X + _SHOCKS).cumsum()


def test_fridays_then_trading_days_keep_their_intervals(rng):
    fridays = pd.date_range("2018-01-05", periods=100, freq="W-FRI")
    days = pd.bdate_range(fridays[-1], periods=204)[1:].delete([17, 60, 61])  # with holidays
    y = pd.Series(rng.standard_normal(300), fridays.append(days))
    result, intervals = reroot.lbi(y, trend="ct"), np.repeat([1, 0.2], [100, 200])
    assert result.stat == pytest.approx(reroot.lbi(y.values, trend="ct", intervals=intervals).stat)
    assert result.spacing == "weekly, then trading-day"


@pytest.mark.parametrize(
    "index",
    [lambda t: t, lambda t: 1980 + t / 9, lambda t: pd.to_timedelta(t, "D"), lambda t: 5000 - t],
)
@pytest.mark.parametrize("kind", ["stock", "flow"])
def test_uneven_times_are_used_by_lbi_and_refused_by_the_others(index, kind, rng):
    steps = rng.uniform(0.1, 1, 80)
    steps[:2] = 1
    y = pd.Series(X, index(steps.cumsum()))
    expected = reroot.lbi(X, kind=kind, trend="ct", intervals=steps)
    assert reroot.lbi(y, kind=kind, trend="ct").stat == pytest.approx(expected.stat)
    with pytest.raises(RerootError, match="irregularly spaced"):
        reroot.adf(y)


def test_even_times_are_positions_and_years_are_sorted():
    weeks = (1980 + np.arange(80) / 52).round(3)
    assert reroot.adf(pd.Series(Y, weeks)[::-1]).stat == reroot.adf(Y).stat
    assert reroot.adf(pd.Series(Y, np.arange(80) / 10)).end == 79


def test_uneven_row_numbers_stay_labels_and_lbi_says_so():
    y = pd.Series(X, np.arange(80) ** 2)
    with pytest.warns(RerootWarning, match="evenly spaced"):
        assert reroot.lbi(y).stat == reroot.lbi(X).stat


def test_years_among_quarters_are_read_from_their_labels():
    labels = ["1979", *pd.period_range("1980Q1", periods=79, freq="Q").astype(str)]
    expected = reroot.lbi(X, kind="flow", intervals=[1] + [0.25] * 79)
    assert reroot.lbi(pd.Series(X, labels), kind="flow").stat == pytest.approx(expected.stat)


def test_the_fifteenth_pairs_with_its_month():
    y = pd.Series(Y, MONTHS + pd.Timedelta(days=14))
    result = reroot.cadf(y, pd.Series(X, MONTHS.to_period("M"))[5:])
    assert result.stat == reroot.cadf(Y[5:], X[5:]).stat
    assert result.to_dict()["start"] == "1990-06"


def test_a_close_at_four_reads_no_later_hour(rng):
    y = pd.Series(Y, pd.date_range("2021-02-01 16:00", periods=80, tz="America/New_York"))
    hours = pd.date_range("2021-01-01", "2021-06-01", freq="h", tz="Europe/London")
    x = pd.Series(rng.standard_normal(len(hours)), hours)
    (placed,) = mixed_frequency.align(y, x, "raise").covariates
    np.testing.assert_array_equal(placed.values[0, placed.ends - 1], x[y.index])


def test_covariates_may_differ_in_frequency(rng):
    weeks = pd.date_range("1989-01-07", "1996-03-20", freq="W-SAT")
    y = pd.Series(Y[:26], pd.period_range("1990Q1", periods=26, freq="Q"))
    x = [pd.Series(X, MONTHS), pd.Series(rng.standard_normal(len(weeks)), weeks), y.diff()]
    mixed = mixed_frequency.align(y, x, "raise")
    assert mixed.ratios == [3, 13, 1]
    assert (mixed.y.text(0), mixed.y.text(-1)) == ("1990Q2", "1995Q4")
    assert mixed_frequency.is_faster(y, x)
    assert not mixed_frequency.is_faster(y, x[2])


@pytest.mark.parametrize(
    "dated",
    [
        lambda values, dates: xr.DataArray(values, {"time": dates}, name="v"),
        lambda values, dates: xr.DataArray(values[None], {"k": ["v"], "time": dates}),
        lambda values, dates: xr.Dataset({"v": ("n", values)}, {"time": ("n", dates)}),
        lambda values, dates: pl.DataFrame({"v": values, "day": dates.date.tolist()}),
        lambda values, dates: pl.DataFrame({"when": list(dates.strftime("%Y-%m")), "v": values}),
        lambda values, dates: pl.DataFrame({"year": dates.year, "month": dates.month, "v": values}),
        lambda values, dates: pd.Series(values, [dates.year, dates.month]),
        lambda values, dates: pd.Series(values, [["UK"] * len(dates), dates]),
    ],
)
def test_other_containers_are_paired_by_their_dates(dated):
    y, x = dated(Y[:70], MONTHS[:70]), dated(X[:9:-1], MONTHS[:9:-1])
    assert reroot.cadf(y, x).stat == reroot.cadf(Y[10:70], X[10:70]).stat


def test_a_panel_is_refused():
    panel = pd.Series(Y, pd.MultiIndex.from_product([["UK", "US"], MONTHS[:40]]))
    with pytest.raises(RerootError, match="unstack"):
        reroot.adf(panel)


def test_a_list_of_arrays_is_several_covariates_and_a_list_of_rows_still_rows():
    matrix = np.column_stack([X, OTHER])
    for x in ([X, OTHER], (list(X), pl.Series(OTHER)), list(matrix), matrix.tolist()):
        assert reroot.cadf(Y, x).stat == reroot.cadf(Y, matrix).stat


def test_skip_closes_a_long_closure_and_stray_weekends():
    days = pd.bdate_range("2021-03-01", periods=90).delete(range(30, 40))
    strays = days[:78].union(pd.to_datetime(["2021-03-06", "2021-03-21"]))
    for index in (days, strays):
        with pytest.raises(RerootError, match="missing='skip'") as refusal:
            reroot.adf(pd.Series(Y, index))
        assert ("interpolate" in str(refusal.value)) == (index is days)
        for test in (reroot.adf, reroot.lbi, reroot.kpss, reroot.phi1):
            assert test(pd.Series(Y, index), missing="skip").stat == test(Y).stat


def test_many_absent_weekdays_are_no_holidays(rng):
    kept = np.sort(rng.choice(130, 80, replace=False))
    y = pd.Series(X, pd.bdate_range("2021-03-01", periods=130)[kept])
    expected = reroot.lbi(X, intervals=np.diff(kept, prepend=-1))
    assert reroot.lbi(y).pvalue == pytest.approx(expected.pvalue)


def test_interpolation_is_counted_in_the_sample_and_its_covariates():
    y, x = pd.Series(Y, MONTHS).drop(MONTHS[[3, 40]]), pd.Series(X, MONTHS).drop(MONTHS[50])
    assert reroot.cadf(y, x[10:], missing="interpolate").to_dict()["interpolated"] == 2


def test_one_frequency_of_a_changing_series_can_be_paired():
    y = pd.Series(Y, pd.date_range("1985", periods=20, freq="QS").append(MONTHS[:60]))
    assert reroot.cadf(y, pd.Series(X, MONTHS)).stat == reroot.cadf(Y[20:], X[:60]).stat


@pytest.mark.parametrize("code", ["D", "MS"])
def test_a_series_that_was_moved_to_utc_keeps_its_days(code):
    dates = pd.date_range("1990", periods=80, freq=code, tz="Asia/Tokyo")
    y, x = pd.Series(Y, dates), pd.Series(X, dates)
    expected = pytest.approx(reroot.cadf(Y, X).stat)
    assert reroot.cadf(y, x.tz_convert("UTC")).stat == expected
    assert reroot.cadf(y.tz_convert("UTC"), x).stat == expected


def test_months_in_utc_are_not_read_a_month_ahead():
    x = pd.Series(X[:78], MONTHS[:78].tz_localize("Asia/Tokyo"))
    y = pd.Series(Y[:26], x.index[::3])
    expected = reroot.mcadf(Y[:26], X[:78], lags=0).stat
    assert reroot.mcadf(y, x.tz_convert("UTC"), lags=0).stat == pytest.approx(expected)


@pytest.mark.parametrize(
    "label",
    [
        lambda year, quarter: 10 * year + quarter,
        lambda year, quarter: 100 * year + quarter,
        lambda year, quarter: year + quarter / 10,
        lambda year, quarter: f"{year}-{quarter}",
        lambda year, quarter: (year, quarter),
    ],
)
def test_a_count_that_starts_again_after_four_is_of_quarters(label):
    quarters = pd.period_range("1990", periods=80, freq="Q")
    labels = pd.Index([label(q.year, q.quarter) for q in quarters], tupleize_cols=False)
    result = reroot.cadf(pd.Series(Y, labels).iloc[::-1], pd.Series(X, quarters))
    assert result.stat == pytest.approx(reroot.cadf(Y, X).stat)


def test_rows_with_the_same_names_are_paired_by_them():
    names = [f"row {k}" for k in range(80)]
    result = reroot.cadf(pd.Series(Y, names), pd.Series(X, names).iloc[::-1])
    assert result.stat == pytest.approx(reroot.cadf(Y, X).stat)


def test_days_of_release_are_monthly_and_unix_times_must_rise(rng):
    released = MONTHS + pd.to_timedelta(rng.integers(8, 22, 80), "D")
    assert reroot.adf(pd.Series(Y, released)).stat == pytest.approx(reroot.adf(Y).stat)
    with pytest.raises(RerootError, match="counts down"):
        reroot.adf(pd.Series(Y, MONTHS.as_unit("s").asi8[::-1]))


def test_a_table_is_pointed_to_integration_order_or_gives_a_line_for_each_column(rng):
    table = pd.DataFrame(rng.standard_normal((100, 2)).cumsum(0), columns=["a", "b"])
    with pytest.raises(RerootError, match="integration_order"):
        reroot.adf(table)
    results = table.apply(reroot.adf)
    first = results["a"]
    line = " ".join(str(results).splitlines()[0].split())
    assert line.startswith(f"a {first.stat:.2f}, p = 0.")
    assert "not rejected" in line
    assert str(first) == repr(first)
    assert reroot.to_frame(results).name.tolist() == ["a", "b"]
