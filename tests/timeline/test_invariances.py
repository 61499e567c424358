"""What must hold on any calendar. Expected values come from the same data without their dates."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import reroot
from reroot.methods.arguments import mixed_frequency

pytestmark = pytest.mark.filterwarnings("ignore::reroot.RerootWarning")

SEEDS = st.integers(0, 10**6)
ZONES = st.sampled_from([None, "UTC", "Asia/Tokyo", "America/New_York", "Australia/Lord_Howe"])
STARTS = st.dates(pd.Timestamp("1985").date(), pd.Timestamp("2005").date())
DAY = pd.Timedelta(days=1)
# The dates of y, those of x, and how long after its stamp a period of y ends.
CALENDARS = st.sampled_from(
    [
        ("D", "h", DAY),
        ("B", "3h", DAY),
        ("W-FRI", "B", DAY),
        ("W-WED", "12h", DAY),
        ("WOM-3FRI", "D", DAY),
        ("WOM-1MON", "B", DAY),
        (pd.offsets.LastWeekOfMonth(weekday=4), "D", DAY),
        ("BME", "D", DAY),
        ("ME", "W-SAT", DAY),
        ("MS", "B", pd.DateOffset(months=1)),
        ("QS", "W-MON", pd.DateOffset(months=3)),
        ("6MS", "ME", pd.DateOffset(months=6)),
        ("YS-APR", "MS", pd.DateOffset(months=12)),
        ("YE-JUN", "QS", DAY),
    ]
)


def noise(index, seed, zone=None):
    values = np.random.default_rng(seed).standard_normal(len(index))
    return pd.Series(values, index.tz_localize(zone) if zone else index)


def pair(calendar, start, seed, zone):
    """Return y, an x that runs on after it, and the instant after each period of y."""
    slow, fast, reach = calendar
    if str(slow) == "6MS":
        start = start.replace(month=1, day=1)
    dates = pd.date_range(start, periods=30, freq=slow)
    first, last = dates[0] - (dates[2] - dates[0]), dates[-1] + (dates[3] - dates[0])
    x = noise(pd.date_range(first, last, freq=fast, tz=zone), seed + 1)
    return noise(dates, seed, zone).cumsum(), x, dates + reach


def outcome(result):
    return pytest.approx((result.stat, result.pvalue, result.nobs), rel=1e-8)


def same(one, other):
    return (one.stat, one.pvalue, one.nobs) == outcome(other)


@given(CALENDARS, STARTS, SEEDS, ZONES)
def test_each_row_reads_x_up_to_its_time_and_no_further(calendar, start, seed, zone):
    y, x, closes = pair(calendar, start, seed, zone)
    (placed,) = mixed_frequency.align(y, x, "raise").covariates
    wall = x.index.tz_localize(None)
    newest = [x[wall < close].iloc[-1] for close in closes]
    np.testing.assert_array_equal(placed.values[0, placed.ends - 1], newest)


@given(CALENDARS, STARTS, SEEDS, ZONES)
def test_no_later_value_of_x_changes_the_result(calendar, start, seed, zone):
    y, x, closes = pair(calendar, start, seed, zone)
    later = x.index.tz_localize(None) >= closes[-1]
    before = reroot.mcadf(y, x, gls=True, lags=1)
    assert same(reroot.mcadf(y, x.mask(later, 99.0), gls=True, lags=1), before)
    assert same(reroot.mcadf(y, x[~later], gls=True, lags=1), before)


@given(
    st.sampled_from([("YS", "QS", 4), ("QE", "ME", 3), ("W-SUN", "D", 7), ("W-FRI", "B", 5)])
    | st.sampled_from([("D", "6h", 4), ("YE-JUN", "ME", 12), ("6MS", "MS", 6)]),
    st.integers(1980, 2010),
    SEEDS,
    ZONES,
)
def test_dates_give_what_positions_give(calendar, year, seed, zone):
    slow, fast, ratio = calendar
    dates = pd.date_range(str(year), periods=40, freq=slow)
    side = {"start": dates[0]} if slow[-1] in "SD" else {"end": dates[-1]}
    y = noise(dates, seed, zone).cumsum()
    x = noise(pd.date_range(**side, periods=40 * ratio, freq=fast), seed + 1, zone)
    assert same(reroot.mcadf(y, x, gls=True), reroot.mcadf(y.values, x.values, gls=True))
    assert same(reroot.adf(y), reroot.adf(y.values))


def changing(code, lengths, start, opening=False):
    """Stamp stretches of periods of `code` at their last, or at their first."""
    ends = np.cumsum(lengths)
    dates = pd.date_range(start, periods=ends[-1], freq=code)
    return dates[ends - lengths if opening else ends - 1]


@given(
    st.sampled_from([("QE", 4), ("ME", 3), ("ME", 12), ("B", 5), ("D", 7), ("h", 24), ("QS", 4)]),
    st.integers(6, 30),
    st.integers(2, 8),
    st.booleans(),
    st.sampled_from(["stock", "flow"]),
    SEEDS,
    ZONES,
)
def test_dates_give_what_intervals_give(calendar, coarse, fine, slow_first, kind, seed, zone):
    code, ratio = calendar
    parts = [[ratio] * coarse, [1] * (fine * ratio)]
    lengths = np.concatenate(parts if slow_first else parts[::-1])
    start = pd.Timestamp("2001-01-01", tz=zone)  # a Monday
    y = noise(changing(code, lengths, start, opening=(code, kind) == ("QS", "flow")), seed)
    options = {"kind": kind, "trend": "ct"}
    assert same(
        reroot.lbi(y, **options), reroot.lbi(y.values, intervals=lengths / ratio, **options)
    )
    for missing in ("raise", "interpolate", "skip"):
        with pytest.raises(reroot.RerootError, match=r"frequency of y changes"):
            reroot.adf(y, missing=missing)


@given(CALENDARS, STARTS, SEEDS, ZONES)
def test_a_time_zone_changes_nothing(calendar, start, seed, zone):
    if calendar[1] in ("h", "3h"):  # a change of clock adds or takes an hour
        zone = zone and "Asia/Tokyo"
    y, x, _ = pair(calendar, start, seed, None)
    local_y, local_x = y.tz_localize(zone), x.tz_localize(zone)
    assert same(reroot.mcadf(local_y, local_x, lags=1), reroot.mcadf(y, x, lags=1))
    assert same(reroot.lbi(local_y.drop(local_y.index[9])), reroot.lbi(y.drop(y.index[9])))
    if zone and calendar[1].endswith("h") and zone == "Asia/Tokyo":
        in_utc = reroot.mcadf(local_y, local_x.tz_convert("UTC"), lags=1)
        assert same(in_utc, reroot.mcadf(y, x, lags=1))


@pytest.mark.parametrize(
    ("slow", "fast"),
    [("QS", "MS"), ("YE", "QS"), ("W-FRI", "B"), ("B", "3h"), ("h", "h"), ("B", "B")],
)
@settings(max_examples=6)
@given(year=st.integers(1503, 2166), seed=SEEDS)
@example(year=1503, seed=0)
@example(year=1969, seed=0)
@example(year=2166, seed=0)
def test_a_shift_by_whole_periods_changes_nothing(slow, fast, year, seed):
    y, x, _ = pair((slow, fast, DAY), pd.Timestamp("1990-12-01"), seed, None)

    def shifted(series):
        dates = series.index.to_numpy("datetime64[us]")
        if slow in ("QS", "YE"):
            months = dates.astype("datetime64[M]") + np.timedelta64(12 * (year - 1990), "M")
            return series.set_axis(months + (dates - dates.astype("datetime64[M]")))
        return series.set_axis(dates + np.timedelta64(round((year - 1990) * 52.1775), "W"))

    test = reroot.cadf if slow == fast else reroot.mcadf
    assert same(test(shifted(y), shifted(x)), test(y, x))
    assert same(reroot.adf(shifted(y)), reroot.adf(y.values))
    holes = np.arange(30) % 7 != 3
    assert same(reroot.lbi(shifted(y)[holes], kind="flow"), reroot.lbi(y[holes], kind="flow"))


@given(st.lists(st.integers(0, 4), min_size=2, max_size=4), st.integers(1500, 2190), SEEDS)
def test_a_weekly_series_may_change_its_day_of_release(weekdays, year, seed):
    mondays = pd.date_range(f"{year}-01-01", periods=30 * len(weekdays), freq="W-MON", unit="us")
    days = np.repeat(weekdays, 30)
    days[[5, 40]] = np.random.default_rng(seed).integers(0, 5, 2)  # holidays
    y = noise(mondays + days.astype("timedelta64[D]"), seed).cumsum()
    x = noise(y.index, seed + 1)
    assert same(reroot.adf(y), reroot.adf(y.values))
    assert same(reroot.lbi(y), reroot.lbi(y.values))
    assert same(reroot.cadf(y, x[25:]), reroot.cadf(y.values[25:], x.values[25:]))
    with pytest.raises(reroot.RerootError, match="no value"):
        reroot.adf(y.drop(y.index[15]))


@given(
    st.sampled_from([("QE", 4, 4), ("ME", 12, 3), ("ME", 12, 12), ("QS", 4, 4), ("MS", 12, 3)]),
    st.sampled_from(["stock", "flow"]),
    st.sampled_from(["standard", "exact", "aggregated"]),
    st.booleans(),
    st.booleans(),
    SEEDS,
)
def test_a_seasonal_pattern_before_aggregation_changes_nothing(
    calendar, kind, variant, opening, given_intervals, seed
):
    code, seasons, ratio = calendar
    lengths = np.array([ratio] * 12 + [1] * (4 * seasons))
    opening &= code[1] == "S" and kind == "flow"
    dates, ends = changing(code, lengths, "1980", opening), lengths.cumsum()
    rng = np.random.default_rng(seed)
    fine = rng.standard_normal(ends[-1])
    pattern = np.resize(10 * rng.standard_normal(seasons), ends[-1])

    def tested(values):
        kept = np.add.reduceat(values, ends - lengths) if kind == "flow" else values[ends - 1]
        intervals = lengths / ratio if given_intervals else None
        y = pd.Series(kept, dates)
        return reroot.lbi(y, kind=kind, variant=variant, intervals=intervals, seasonal=True)

    assert same(tested(fine + pattern), tested(fine))
