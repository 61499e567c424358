"""Made-up tables that vary the files in cases/, so that a whole kind of file stays right."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reroot
from reroot import RerootError, RerootWarning
from reroot.data.readers import ReadOptions, read_bytes

YEARS = list(range(1981, 2011))
QUARTERS = [f"{year}Q{part}" for year in range(2001, 2011) for part in (1, 2, 3, 4)]
MONTHS = pd.period_range("2001-01", periods=40, freq="M").astype(str).tolist()
WALK = (50 + np.random.default_rng(0).standard_normal(40).cumsum()).round(2).tolist()


def csv(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()


def read(content, start=None, end=None, **options):
    series = read_bytes(content, "my.csv", ReadOptions(**options).within((start, end)))
    return reroot.timeline.between(series, start, end)


def pairs(series):
    return list(zip(series.index.astype(str), series, strict=True))


def expected(dates, values=WALK):
    return list(zip(map(str, dates), values, strict=False))


@pytest.mark.parametrize("gap", [[], [""]], ids=["adjacent", "set off"])
@pytest.mark.parametrize("heads", [("", ""), ("Year", "Quarter"), ("date", "date")], ids=str)
@pytest.mark.parametrize(
    ("left", "right"),
    [(YEARS, QUARTERS), (QUARTERS, YEARS), (YEARS, [y - 40 for y in YEARS]), (MONTHS, QUARTERS)],
    ids=["years, quarters", "quarters, years", "years, years", "months, quarters"],
)
def test_each_of_two_tables_side_by_side_keeps_its_dates(left, right, heads, gap):
    def cells(dates, values, row):
        return [dates[row], values[row]] if row < len(dates) else ["", ""]

    body = ([*cells(left, WALK, n), *gap, *cells(right, WALK[::-1], n)] for n in range(40))
    content = csv([heads[0], "a", *gap, heads[1], "b"], *body)
    assert pairs(read(content, column="a")) == expected(left)
    assert pairs(read(content, column="b")) == expected(right, WALK[::-1])


@pytest.mark.parametrize("size", [1980, 198001, 18011231, 19800131])
@pytest.mark.parametrize("empty", ["..", ""])
def test_a_row_without_values_does_not_split_a_wide_table(size, empty):
    rows = [[f"Land {n}", f"L{n}", *(size + 7 * n + k % 5 for k in range(30))] for n in range(9)]
    rows[2][2:] = [empty] * 30
    content = csv(["Country Name", "Country Code", *(f"{y} [YR{y}]" for y in YEARS)], *rows)
    assert pairs(read(content, column="L8")) == expected(YEARS, rows[8][2:])


@pytest.mark.parametrize("code", [123456789, -12345, 5000, -1, 0])
@pytest.mark.parametrize("rows", [[0, 1, 2], [7, 21], [38, 39]], ids=str)
def test_a_code_is_known_by_how_it_behaves(code, rows):
    values = [code if n in rows else value for n, value in enumerate(WALK)]
    content = csv(*zip(MONTHS, values, strict=True))
    with pytest.raises(RerootError, match=f"na='{code}'"):
        read(content)
    assert read(content, na=code).count() == 40 - len(rows)
    assert read(content, na="none").tolist() == values


def test_a_code_near_the_range_of_a_trend_is_known_by_its_leaps():
    values = [0 if n in (25, 33) else 20 + 2 * n for n in range(40)]
    with pytest.raises(RerootError, match="na='0'"):
        read(csv(*zip(MONTHS, values, strict=True)))


@pytest.mark.parametrize(
    "values",
    [
        [0.0] * 12 + [0.25 * n for n in range(28)],
        [int(n % 9 == 0) for n in range(40)],
        [round(1.6**n, 2) for n in range(40)],
        [4.2] * 20 + [4.0] * 10 + [3.66] * 10,
        [*WALK[:20], 140, *WALK[21:]],
    ],
    ids=["lower bound", "dummy", "hyperinflation", "peg", "one outlier"],
)
def test_real_extremes_are_no_codes(values):
    assert read(csv(*zip(MONTHS, values, strict=True))).tolist() == values


@pytest.mark.parametrize(
    "other", ["New\u00a0Land", "New  Land", "New\u200b Land", "NEW LAND", "New Land."]
)
def test_a_slip_in_a_label_makes_no_new_series(other):
    rows = [[other if n == 9 else "New Land", MONTHS[n], WALK[n]] for n in range(40)]
    rows += [["Old Land", month, 1.5] for month in MONTHS]
    assert pairs(read(csv(["country", "date", "y"], *rows), column="New Land")) == expected(MONTHS)


def test_codes_that_differ_only_in_case_are_two_series():
    rows = [[code, month, value] for code, value in (("m", 1.5), ("M", 2.5)) for month in MONTHS]
    assert read(csv(["series", "date", "y"], *rows), column="M").tolist() == [2.5] * 40


@pytest.mark.parametrize("order", [1, -1], ids=["oldest first", "newest first"])
def test_a_series_is_read_whole_if_its_label_changes(order, tmp_path):
    rows = [["DEU", "West Germany" if n < 15 else "Germany", MONTHS[n], WALK[n]] for n in range(40)]
    (tmp_path / "y.csv").write_bytes(csv(["iso", "country", "date", "y"], *rows[::order]))
    for column in (None, "y", "DEU"):
        with pytest.warns(RerootWarning, match="label changes in 2002-04"):
            assert pairs(reroot.read(tmp_path / "y.csv", column=column)) == expected(MONTHS)
    assert len(reroot.read(tmp_path / "y.csv", column="Germany")) == 25


@pytest.mark.parametrize(
    ("heading", "later"),
    [("country", MONTHS[14:]), ("country", MONTHS[16:]), ("unit", MONTHS[15:])],
    ids=["overlap", "gap", "another unit"],
)
def test_parts_that_do_not_run_on_are_not_joined(heading, later):
    rows = [["A", date, 1.5] for date in MONTHS[:15]] + [["B", date, 2.5] for date in later]
    with pytest.raises(RerootError, match="2 series"):
        read(csv([heading, "date", "y"], *rows))


FAULTS = {
    "doubled": lambda row: [row, row],
    "contradicted": lambda row: [row, [row[0], 1.5]],
    "remark": lambda row: [[row[0], "see note 4"]],
    "code": lambda row: [[row[0], -9999]],
    "percent": lambda row: [[row[0], "51%"]],
    "no date": lambda row: [["2001-13", row[1]]],
}


@settings(max_examples=40)
@given(st.sampled_from(list(FAULTS)), st.integers(0, 39), st.sampled_from([1, -1]))
def test_a_fault_stops_only_a_sample_that_holds_it(fault, place, order):
    rows = [list(pair) for pair in zip(MONTHS, WALK, strict=True)]
    rows[place : place + 1] = FAULTS[fault](rows[place])
    content = csv(["date", "y"], *rows[::order])
    if 10 <= place < 30:
        with pytest.raises(RerootError):
            read(content, MONTHS[10], MONTHS[29])
    else:
        assert pairs(read(content, MONTHS[10], MONTHS[29])) == expected(MONTHS)[10:30]


@pytest.mark.parametrize("across", [False, True])
def test_the_years_before_1500_may_stand_outside_the_sample(across):
    rows = [["year", "GBR", "FRA"]]
    years = [1, 730, 1000, 1252, 1253, 1499, 1500, 1700, *YEARS]
    rows += [[year, value, 2.5] for year, value in zip(years, WALK, strict=False)]
    content = csv(*(zip(*rows, strict=True) if across else rows))
    assert pairs(read(content, start=1981, column="GBR")) == expected(YEARS, WALK[8:])


def test_a_command_reads_the_value_before_its_sample_for_a_difference(tmp_path, capsys):
    from reroot.cli import app

    rows = [list(pair) for pair in zip(MONTHS, WALK, strict=True)]
    rows[2][1] = "strike"
    (tmp_path / "y.csv").write_bytes(csv(["date", "y"], *rows))
    flags = ["--start", MONTHS[10], "--diff", "--lags", "0", "--json"]
    app(["test", "adf", str(tmp_path / "y.csv"), *flags], standalone_mode=False)
    found = json.loads(capsys.readouterr().out)
    assert found["stat"] == pytest.approx(reroot.adf(np.diff(WALK[9:]), lags=0).stat)
    assert "'strike' on line 4" in found["read"][0]


@pytest.mark.parametrize(
    "labels",
    [
        [f"{1980 + (n + 0.5) / 12:.3f}" for n in range(30)],
        [f"{1980 + n // 2}-{n % 2 + 1}" for n in range(30)],
        [f"{1980 + n // 4}:{n % 4 + 1}" for n in range(30)],
        [f"{year}-{(year + 1) % 100:02}" for year in YEARS],
        pd.date_range("1980", periods=30, freq="MS").strftime("%b-%y").tolist(),
        pd.bdate_range("1980", periods=30).strftime("%d.%m.%Y").tolist(),
    ],
    ids=lambda labels: labels[1],
)
def test_a_label_means_the_same_in_a_file_and_in_an_index(labels):
    in_file = read(csv(["date", "y"], *zip(labels, WALK, strict=False))).index
    assert in_file[0].year in (1980, 1981)
    assert reroot.timeline.normalise(pd.Index(labels)).equals(in_file)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"start": 2030}, "runs from 2001-01 to 2004-04, and has no value in the sample"),
        ({"decimal": ";"}, "decimal"),
        ({"column": "why"}, "no column or series 'why'"),
        ({"start": "soon"}, "soon"),
    ],
)
def test_read_names_a_bad_argument(arguments, message, tmp_path):
    (tmp_path / "y.csv").write_bytes(csv(["date", "y"], *zip(MONTHS, WALK, strict=True)))
    with pytest.raises(RerootError, match=message):
        reroot.read(tmp_path / "y.csv", **arguments)


def test_read_takes_every_option_of_the_reader():
    assert set(reroot.read.__kwdefaults__) == {*ReadOptions.model_fields, "start", "end"}


@pytest.mark.parametrize(
    ("heads", "options"),
    [(("date", "release date"), {}), (("month", "date"), {"date_column": "month"})],
)
def test_the_days_of_release_are_not_another_tables_dates(heads, options):
    released = [f"{month + 1}-10" for month in pd.PeriodIndex(MONTHS, freq="M")]
    rows = zip(MONTHS, WALK[::-1], released, WALK, strict=True)
    content = csv([heads[0], "a", heads[1], "b"], *rows)
    assert pairs(read(content, column="b", **options)) == expected(MONTHS)


def test_a_short_row_without_padding_is_refused():
    rows = [f"{year} 8.3" for year in YEARS[:5]] + [f"{year} 5.7 7.7" for year in YEARS[5:]]
    with pytest.raises(RerootError, match="columns are unclear"):
        read("\n".join(["year a b", *rows]).encode(), column="a")


def test_undated_columns_that_start_in_different_rows_are_not_paired_askew():
    content = csv(
        ["a", "b"], *zip([*WALK[3:], "", "", ""], ["", "", "", *WALK[:2:-1]], strict=True)
    )
    with pytest.raises(RerootError, match="which rows belong together"):
        reroot.cadf(read(content, column="a"), read(content, column="b"))


def test_a_value_is_valid_on_its_last_day():
    """In FRED's real-time periods, both the first and the last day belong to the period."""
    content = csv(
        ["realtime_start", "realtime_end", "date", "value"],
        ["2019-01-15", "2019-09-20", "2016-01-01", 1.5],
        ["2019-09-21", "9999-12-31", "2016-01-01", 1.75],
        ["2019-01-15", "9999-12-31", "2017-01-01", 2.5],
        ["2019-09-20", "9999-12-31", "2018-01-01", 3.5],
    )
    assert read(content, column="2019-09-20").tolist() == [1.5, 2.5, 3.5]
    assert read(content, column="2019-09-21").tolist() == [1.75, 2.5, 3.5]


def test_reading_leaves_the_warning_filters_alone(tmp_path, monkeypatch):
    """A change that is undone at once can still last for good, if threads undo theirs in turn."""
    seen, read_stata = [], pd.read_stata

    def watched(*arguments, **options):
        seen.append(list(warnings.filters))
        return read_stata(*arguments, **options)

    pd.DataFrame({"y": WALK}).to_stata(tmp_path / "y.dta", write_index=False)
    monkeypatch.setattr(pd, "read_stata", watched)
    assert reroot.read(tmp_path / "y.dta").tolist() == WALK
    assert seen == [warnings.filters]
