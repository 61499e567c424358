"""Small invented files, each of a kind that is easy to misread. cases.tsv has the right results."""

import csv
import shlex
from pathlib import Path

import pytest

import reroot
from reroot.data.readers import ReadOptions, read_columns, read_file
from reroot.errors import RerootError, as_flag

FOLDER = Path(__file__).with_name("cases")
LINES = (FOLDER / "cases.tsv").read_text().splitlines()
CASES = list(csv.DictReader(LINES, delimiter="\t", quoting=csv.QUOTE_NONE))


def options(flags):
    words = shlex.split(flags)
    pairs = zip(words[::2], words[1::2], strict=True)
    return {flag[2:].replace("-", "_"): value for flag, value in pairs}


def read(file, flags=""):
    return read_file(FOLDER / file, ReadOptions(**options(flags)))


@pytest.mark.filterwarnings("ignore::reroot.RerootWarning")
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_right_series_is_read(case):
    series = reroot.read(FOLDER / case["file"], **options(case["options"]))
    dates = series.index[[0, -1]].astype(str).tolist()
    assert (len(series), series.count()) == (int(case["count"]),) * 2
    assert dates == [case["first_date"], case["last_date"]]
    assert series.iloc[[0, -1]].tolist() == [float(case["first_value"]), float(case["last_value"])]


@pytest.mark.parametrize(
    ("file", "flags", "message"),
    [
        ("monthly_then_annual_block.csv", "--column Bill", r"2 \(Yearly figures; .*--sheet"),
        ("monthly_then_annual_block.csv", "--sheet 3", "2 tables"),
        ("missing_code_9999.csv", "--column Drinks", "--na -99.99"),
        ("dash_means_zero.csv", "--column 4", "--dash zero"),
        ("year_quarter_month_rows.csv", "", "annual.*quarterly.*monthly.*--frequency monthly"),
        ("year_quarter_month_rows.csv", "--frequency daily", "no daily values"),
        ("portuguese_months.csv", "--frequency annual", "does not aggregate"),
        ("cjk_months.csv", "", "--encoding"),
        ("long_names.csv", "", "volume, level', '.*volume, index'"),
        ("one_table.zip", "--sheet 2", "one table only"),
        ("code_123456789.csv", "", "--na 123456789"),
        ("annual_beside_quarterly.xlsx", "--column Output", "'Output#1', 'Output#2'"),
        ("releases_with_validity.csv", "", "'2019-01-15', '2019-09-20'.*--column"),
        ("rolling_three_months.csv", "", "--date-column none"),
        ("months_turned_to_days.csv", "", "--date-column none"),
        ("early_years_long.csv", "--column AAA", "'1' on line 2.*--start"),
        ("repeat_before_sample.csv", "", "line 5 repeats.*a sample without that date"),
        ("gretl_quarterly.gdt", "", "a gretl data file.*CSV"),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(file, flags, message):
    with pytest.raises(RerootError) as refusal:
        read(file, flags)
    with pytest.raises(RerootError, match=message):
        raise refusal.value.in_terms_of(as_flag)


@pytest.mark.parametrize(
    ("file", "flags", "name"),
    [
        ("transform_row.csv", "--column 2", "INCOME"),
        ("ticker_header.csv", "--column 2", "Close"),
        ("dash_means_zero.csv", "--column 4 --dash zero", "Change on month"),
        ("two_row_year_quarter_header.csv", "--column Output", "Output"),
        ("letter_flags.tsv", "--column BB", "PC,BB"),
    ],
)
def test_the_row_of_names_wins(file, flags, name):
    assert read(file, flags).series.name == name


def test_the_account_says_what_was_read_and_what_was_chosen():
    assert read("monthly_then_annual_block.csv", "--sheet 2 --column Bill").account.endswith(
        "block.csv, table 2 of 2, column 'Bill': annual, 2015 to 2018, 4 values."
    )
    assert read("fiscal_years.csv").account.endswith("1985-86 is dated by its start, 1985.")


def test_one_bad_column_does_not_stop_the_rest():
    found = read_columns(FOLDER / "missing_code_9999.csv")
    assert list(found) == ["Drinks", "Bill"]
    assert "-99.99" in found["Drinks"].cause
    assert len(found["Bill"].series) == 48
    assert list(read_columns(FOLDER / "transform_row.csv", names=["rate", "3"])) == [
        "RATE",
        "SALES",
    ]
    annual = read_columns(FOLDER / "wide_years_and_months.csv", ReadOptions(frequency="annual"))
    assert list(annual) == ["A,AA", "A,BB"]


def test_the_account_names_each_frequency(tmp_path):
    dates = [f"{year}-01-01" for year in range(1990, 2000)]
    dates += [f"2000-{month:02}-01" for month in range(1, 13)]
    (tmp_path / "y.csv").write_text("".join(f"{date},1.5\n" for date in dates))
    assert "annual, then monthly, 1990-01 to 2000-12" in read_file(tmp_path / "y.csv").account


def test_a_frequency_that_no_column_has_is_named_as_the_cause(tmp_path):
    (tmp_path / "y.csv").write_text("year,a,b\n2001,1.5,2.5\n2002,3.5,4.5\n2003,5.5,6.5\n")
    found = read_columns(tmp_path / "y.csv", ReadOptions(frequency="monthly"))
    assert list(found) == ["a", "b"]
    assert all("has no monthly values, only annual" in error.cause for error in found.values())
