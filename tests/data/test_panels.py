"""Aggregation, transforms and gaps. Expected values are worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from reroot import RerootError, timeline
from reroot.data.panels import transforms
from reroot.data.panels.aggregation import aggregate, between_mid_months
from reroot.data.panels.supply import Supply

MONTHS = pd.Series(np.arange(1.0, 13), pd.period_range("2025-02", "2026-01", freq="M"), name="u")


@pytest.mark.parametrize(
    ("how", "first", "expected"),
    [
        ("first", "2025Q2", [3, 6, 9, 12]),
        ("last", "2025Q1", [2, 5, 8, 11]),
        ("mean", "2025Q2", [4, 7, 10]),
        ("sum", "2025Q2", [12, 21, 30]),
    ],
)
def test_only_periods_with_the_values_that_they_need_are_kept(how, first, expected):
    quarters = aggregate(MONTHS, "quarterly", how)
    assert (str(quarters.index[0]), list(quarters)) == (first, expected)


def test_a_month_holds_the_weeks_that_end_in_it():
    weeks = pd.Series(1.0, pd.date_range("2014-01-04", "2014-04-12", freq="W-SAT"))
    assert list(aggregate(weeks, "monthly", "sum")) == [4, 4, 5]


def test_a_series_cannot_be_aggregated_upwards():
    with pytest.raises(RerootError, match="u is monthly"):
        aggregate(MONTHS, "weekly", "mean")


def test_monthly_values_lie_on_the_fifteenth():
    days = pd.to_datetime(["2025-02-14", "2025-02-15", "2025-03-01", "2025-03-15"])
    np.testing.assert_allclose(between_mid_months(MONTHS, days), [np.nan, 1, 1.5, 2])


def test_the_log_of_zero_names_its_date():
    with pytest.raises(RerootError, match="0 at 2025-02"):
        transforms.log(MONTHS - 1)


def test_no_difference_is_taken_across_a_gap():
    changes = transforms.difference(MONTHS.drop(pd.Period("2025-10")))
    assert list(changes[changes.isna()].index) == [pd.Period("2025-11")]


def take(rule, *span, **settings):
    supply = Supply(lambda _: MONTHS.mask(MONTHS == 9).to_frame(), rule, **settings)
    return supply.take("u", *span), " ".join(supply.notes)


def test_each_rule_for_a_gap_says_what_it_did():
    filled, note = take("interpolate")
    assert list(filled) == list(MONTHS)
    assert "2025-10" in note
    cut, note = take("truncate")
    assert timeline.span(cut.index) == "2025-02 to 2025-09"
    assert "2025-10" in note
    with pytest.raises(RerootError, match="2025-10"):
        take("refuse")


def test_at_most_one_value_is_filled_in_for_every_four_that_are_present():
    def filled(*absent):
        frame = MONTHS.mask(MONTHS.isin(absent)).to_frame()
        return Supply(lambda _: frame, "interpolate").take("u")

    assert list(filled(4, 5)) == list(MONTHS)  # 2 for 10
    with pytest.raises(RerootError, match="no value for 2025-05"):
        filled(4, 5, 6)  # 3 for 9


def test_a_late_start_is_noted_and_an_extended_sample_has_no_end():
    assert take("refuse", "2024", "2025-06")[1].startswith("u starts only in 2025-02")
    assert len(take("interpolate", "2025", "2025-06", extended=True)[0]) == 12


def test_a_period_with_a_gap_has_no_total():
    totals = aggregate(MONTHS.drop(pd.Period("2025-08")), "quarterly", "sum")
    np.testing.assert_array_equal(totals, [12, np.nan, 30])


def test_the_sample_is_cut_before_its_gaps_and_values_are_judged():
    supply = Supply(lambda _: (MONTHS - 1).mask(MONTHS == 3).to_frame(), "refuse")
    assert list(supply.take("u", "2025-07", "2025-09")) == [5, 6, 7]
    assert list(supply.take("u", "2025-05", "2025-06")) == [3, 4]


def test_an_undated_gap_stays_visible_to_the_test():
    supply = Supply(lambda _: pd.DataFrame({"u": [1, 2, np.nan, 4, 6]}), "keep")
    np.testing.assert_array_equal(transforms.difference(supply.take("u")), [1, np.nan, np.nan, 2])


def test_skipped_days_spoil_neither_a_difference_nor_a_total():
    days = pd.Series(1.0, pd.bdate_range("2021-03-01", "2021-04-30").delete(range(5, 15)))
    assert transforms.difference(days, skip=True).notna().all()
    assert list(aggregate(days, "monthly", "sum", skip=True)) == [13, 22]


def test_half_years_add_up_to_years():
    halves = pd.Series(np.arange(5.0), pd.date_range("2020", periods=5, freq="6MS"))
    assert aggregate(halves, "annual", "sum").to_dict() == {
        pd.Period("2020"): 1,
        pd.Period("2021"): 5,
    }


def test_two_months_are_no_part_of_a_quarter():
    series = pd.Series(1.0, pd.date_range("2020", periods=12, freq="2MS"))
    assert list(aggregate(series, "annual", "sum")) == [6, 6]
    with pytest.raises(RerootError, match="2 months apart"):
        aggregate(series, "quarterly", "sum")
