"""Expected values are read off the calendar."""

import pandas as pd
import pytest

from reroot import RerootError, dates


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
    index = dates.normalise(pd.date_range("1990-01-01", periods=40, freq=code))
    assert dates.frequency(index) == name
    assert dates.missing_dates(index).empty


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
    index = dates.normalise(pd.date_range("1990-01-01", periods=40, freq=code).delete(5))
    assert [dates.label(date) for date in dates.missing_dates(index)] == [absent]


def test_a_holiday_is_no_gap_but_a_closed_month_is():
    days = pd.bdate_range("2001-08-01", "2001-12-31")
    assert dates.missing_dates(days.drop(pd.bdate_range("2001-09-11", "2001-09-14"))).empty
    assert len(dates.missing_dates(days[days.month != 10])) == 23


def test_a_bound_covers_the_whole_period_that_it_names():
    series = pd.Series(0.0, pd.period_range("1979-01", "1982-12", freq="M"))
    assert dates.span(dates.between(series, "1980Q2", 1981).index) == "1980-04 to 1981-12"


@pytest.mark.parametrize("text", ["soon", "31/01/1980", "1980-13", 30, 1.5, None])
def test_an_unreadable_date_is_refused(text):
    with pytest.raises(RerootError, match="1980Q1"):
        dates.parse(text)
