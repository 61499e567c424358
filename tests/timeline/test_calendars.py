"""Expected values are read off the calendar."""

import pandas as pd
import pytest

from reroot import RerootError, timeline
from reroot.timeline import Timeline
from reroot.timeline.pairing import Availability


@pytest.mark.parametrize(
    ("code", "name"),
    [
        *[(code, "annual") for code in ("YS", "YE", "2YS")],
        *[(code, "quarterly") for code in ("QS", "QE", "BQE")],
        *[(code, "monthly") for code in ("MS", "ME", "BME", "BMS")],
        ("W-SAT", "weekly"),
        ("4W-FRI", "weekly"),
        ("B", "trading-day"),
        ("D", "daily"),
        ("h", "intraday"),
    ],
)
def test_a_regular_index_has_its_frequency_and_no_gap(code, name):
    index = timeline.normalise(pd.date_range("1990-01-01", periods=40, freq=code))
    assert Timeline.of(index).frequency == name
    assert Timeline.of(index).gaps().empty


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("YS", "1995"),
        ("QS", "1991Q2"),
        ("ME", "1990-06"),
        ("W-SAT", "1990-02-10"),
        ("D", "1990-01-06"),
    ],
)
def test_a_gap_is_named(code, absent):
    index = timeline.normalise(pd.date_range("1990-01-01", periods=40, freq=code).delete(5))
    assert [timeline.label(date) for date in Timeline.of(index).gaps()] == [absent]


def test_a_holiday_is_no_gap_but_a_closed_month_is():
    days = pd.bdate_range("2001-08-01", "2001-12-31")
    assert Timeline.of(days.drop(pd.bdate_range("2001-09-11", "2001-09-14"))).gaps().empty
    assert len(Timeline.of(days[days.month != 10]).gaps()) == 23


def test_six_closed_weekdays_are_a_holiday_and_seven_are_a_gap():
    """The Tokyo Stock Exchange was closed from Saturday 27 April to Monday 6 May 2019."""
    days = pd.bdate_range("2019-03-01", "2019-06-28")
    tokyo = days[(days < "2019-04-27") | (days > "2019-05-06")]
    assert len(days) - len(tokyo) == 6
    assert Timeline.of(tokyo).gaps().empty
    assert len(Timeline.of(tokyo.drop("2019-05-07")).gaps()) == 7


@pytest.mark.parametrize(("every", "gaps"), [(6, 0), (4, 49)])
def test_holidays_on_more_than_a_fifth_of_all_days_are_gaps(every, gaps):
    days = pd.bdate_range("2021-01-04", periods=199)
    assert len(Timeline.of(days.delete(range(3, 199, every))).gaps()) == gaps


@pytest.mark.parametrize("step", [5, 6, 8, 10])
def test_steps_of_nearly_a_week_are_not_weeks(step):
    line = Timeline.of(pd.date_range("2019-01-01", periods=30, freq=f"{step}D").delete(9))
    assert (line.grid.step, line.absent.sum()) == (step, 1)


def test_a_bound_covers_the_whole_period_that_it_names():
    series = pd.Series(0.0, pd.period_range("1979-01", "1982-12", freq="M"))
    assert timeline.span(timeline.between(series, "1980Q2", 1981).index) == "1980-04 to 1981-12"


def test_a_bound_within_a_period_keeps_that_period():
    quarters = pd.Series(0.0, pd.period_range("1979Q1", "1982Q4", freq="Q"))
    kept = timeline.between(quarters, "1980-05-15", "1981-08-15")
    assert timeline.span(kept.index) == "1980Q2 to 1981Q3"


@pytest.mark.parametrize("text", ["soon", "31/01/1980", "1980-13", 30, 1.5, None])
def test_an_unreadable_date_is_refused(text):
    with pytest.raises(RerootError, match="1980Q1"):
        timeline.parse(text)


@pytest.mark.parametrize(
    "labels",
    [
        [1980.0, 1980.25, 1980.5],
        [198001, 198004, 198007],
        [19800331, 19800630, 19800930],
        ["1980Q1", "1980Q2", "1980Q3"],
        pd.to_datetime(["1980-03-31 16:00", "1980-06-30 16:00", "1980-09-30 13:00"]),
    ],
)
def test_labels_that_are_clearly_dates_are_read_as_dates(labels):
    assert timeline.span(timeline.normalise(pd.Index(labels))) == "1980Q1 to 1980Q3"


@pytest.mark.parametrize("first", ["01/02/1980", "1.2.80", "Spring 1980", "1980-13"])
def test_labels_that_may_be_dates_are_refused_and_not_ignored(first):
    with pytest.raises(RerootError, match="to_datetime"):
        timeline.normalise(pd.Index([first, first]))


def test_a_change_of_clock_is_no_gap_and_zones_align():
    hours = pd.date_range("2021-03-01", "2021-11-30", freq="h", tz="UTC")
    local = timeline.normalise(hours.tz_convert("America/New_York"))
    assert list(Timeline.of(local).ticks) == list(Timeline.of(hours).ticks)
    assert Timeline.of(local).gaps().empty


def test_a_week_from_sunday_to_thursday_has_no_gaps():
    days = pd.bdate_range("2021-01-03", periods=60, freq="C", weekmask="Sun Mon Tue Wed Thu")
    assert Timeline.of(days).gaps().empty


@pytest.mark.parametrize(
    ("last", "whole"), [("2019-10-30", False), ("2019-11-29", True), ("2002-03-28", True)]
)
def test_a_month_is_whole_if_only_closed_days_are_left(last, whole):
    reach = Timeline.of(pd.bdate_range(end=last, periods=50)).coverage()[1]
    assert (reach >= pd.Period(last, "M").end_time) == whole


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("1980.75", "1980-10"),
        ("1980.10", "1980-10"),
        ("1980:11", "1980-11"),
        ("1980.083", "1980-02"),
    ],
)
def test_a_bound_is_read_as_in_a_file(text, period):
    assert str(timeline.parse(text)) == period


@pytest.mark.parametrize("text", ["1980:1", "1980.1", "1980.5", "1980:04", "1980-2"])
def test_a_bound_with_two_readings_is_refused(text):
    quarters = pd.Series(0.0, pd.period_range("1979Q1", periods=12, freq="Q"))
    with pytest.raises(RerootError, match=r"could be 1980Q\d or 1980-0\d"):
        timeline.between(quarters, text)


@pytest.mark.parametrize("code", ["6MS", "WOM-3FRI", "YS-APR", "YE-JUN", "QS-FEB", "QS-MAR", "BMS"])
def test_the_normal_index_keeps_where_each_period_ends(code):
    dates = pd.date_range("1990-01-01", periods=40, freq=code)
    assert list(Timeline.of(timeline.normalise(dates)).closes) == list(Timeline.of(dates).closes)


def test_a_decimal_quarter_ends_only_a_quarterly_sample():
    quarters, months = (pd.Series(0.0, pd.period_range("1979", "1982", freq=f)) for f in "QM")
    assert (
        timeline.span(timeline.between(quarters, "1980.25", "1980.75").index) == "1980Q2 to 1980Q4"
    )
    with pytest.raises(RerootError, match="1980Q4 or 1980-10"):
        timeline.between(months, end="1980.75")


def test_statas_years_of_52_weeks_have_no_gap():
    weeks = [
        pd.Timestamp(y, 1, 1) + pd.Timedelta(weeks=k) for y in range(2010, 2017) for k in range(52)
    ]
    line = Timeline.of(pd.DatetimeIndex(weeks).delete(104))
    assert (line.frequency, list(line.gaps())) == ("weekly", [pd.Timestamp("2012-01-01")])


def test_a_missing_week_before_daily_values_is_a_gap():
    fridays = pd.date_range("2020-01-03", periods=20, freq="W-FRI")
    line = Timeline.of(fridays.delete(10).append(pd.bdate_range(fridays[-1], periods=30)[1:]))
    assert (list(line.lengths), line.absent.sum()) == ([5] * 19 + [1] * 29, 5)


def test_series_of_one_frequency_share_an_index():
    fridays, saturdays = (
        pd.date_range("2020-01-01", periods=6, freq=f"W-{d}") for d in ("FRI", "SAT")
    )
    one, other = timeline.paired([pd.Series(1.0, fridays[:4]), pd.Series(2.0, saturdays[2:])])
    assert list((one + other).dropna().index) == list(fridays[2:4])
    with pytest.raises(RerootError, match="b is monthly"):
        timeline.paired(
            [one, pd.Series(1.0, pd.period_range("2020", periods=3, freq="M"), name="b")]
        )


@pytest.mark.parametrize("day", ["MON", "SAT", "SUN"])
def test_weekly_values_are_paired_within_the_iso_week(day):
    """Each value is the number of its week, as pandas gives it."""
    dates = (pd.date_range("2021-03-01", periods=6, freq=f"W-{d}") for d in ("WED", day))
    one, other = timeline.paired([each.isocalendar().week.astype(float) for each in dates])
    assert list(one) == list(other) == list(range(9, 15))


def test_hours_are_not_paired_with_half_hours():
    hours, halves = (
        pd.Series(1.0, pd.date_range("2021-03-01", periods=60, freq=f)) for f in ("h", "30min")
    )
    with pytest.raises(RerootError, match="do not share their periods"):
        timeline.paired([hours, halves])


def test_a_value_in_another_zone_is_known_from_its_instant_and_not_by_its_clock():
    """The counts are those of pandas, which compares times in any two zones."""
    closes = pd.date_range("2021-06-07 16:00", periods=5, freq="D", tz="America/New_York")
    hours = pd.date_range("2021-06-07", periods=170, freq="h", tz="Asia/Tokyo")
    known = Availability.of(Timeline.of(closes), Timeline.of(hours))
    assert known.ends.tolist() == [(hours <= close).sum() for close in closes]
