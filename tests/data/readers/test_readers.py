"""Text files as people have them. Each expected series is the one typed into its file."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from reroot.data.readers import ReadOptions, read_bytes, read_file
from reroot.data.readers.cells import MAX_BYTES
from reroot.errors import RerootError

MONTHS = ["1980-11", "1980-12", "1981-01"]
QUARTERS = ["1980Q3", "1980Q4", "1981Q1"]
DAYS = ["1990-01-30", "1990-01-31", "1990-02-01"]
YEARS = ["1871", "1872", "1873"]
UNDATED = ["0", "1", "2"]
VALUES = [6.3, 7.0, 7.25]
CLEAN = "date,rate\n1980-11-01,6.3\n1980-12-01,7\n1981-01-01,7.25\n"


def read(text, **options):
    """A bar stands for a line break."""
    return read_bytes(text.replace("|", "\n").encode(), "my.csv", ReadOptions(**options))


def labels(series):
    return series.index.astype(str).tolist()


def with_dates(dates, **options):
    return read("|".join(["date\ty", *(f"{cell}\t1.5" for cell in dates)]), **options)


def test_a_clean_file_gives_floats_under_a_normal_index(tmp_path):
    (tmp_path / "rate.csv").write_text(CLEAN)
    expected = pd.Series(VALUES, pd.period_range("1980-11", periods=3, freq="M"), name="rate")
    pd.testing.assert_series_equal(read_file(tmp_path / "rate.csv").series, expected)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_endings(encoding, ending):
    text = CLEAN.replace("rate", "chômage").replace("\n", ending)
    series = read_bytes(text.encode(encoding), "my.csv")
    assert (series.name, labels(series), series.tolist()) == ("chômage", MONTHS, VALUES)


def test_an_encoding_can_be_named():
    content = CLEAN.replace("rate", "失業率").encode("shift_jis")
    assert read_bytes(content, "my.csv", ReadOptions(encoding="shift_jis")).name == "失業率"


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("date;y|1980-11;6,3|1980-12;7|1981-01;7,25", MONTHS),
        ("sep=;|Land;Monat;y|DE;1980-11;6,3|DE;1980-12;7,0|DE;1981-01;7,25", MONTHS),
        ('date,y|1980-11,"6,3"|1980-12,7|1981-01,"7,25"', MONTHS),
        ("date y|1980-11 6,3|1980-12 7,0|1981-01 7,25", MONTHS),
        ("Month     Real y|Nov 1980  6.3|Dec 1980  7|Jan 1981  7.25", MONTHS),
        ("1980-11,6.3|1980-12,7|1981-01,7.25", MONTHS),
        ("y,date|7.25,1981-01|7,1980-12|6.3,1980-11", MONTHS),
        ("date,y|1980-12,7|1981-01,7.25|1980-11,6.3", MONTHS),
        ("date,y|1980-10,NA|1980-11,6.3||1980-12,7|,|1981-01,7.25|1981-02,|1981-03,.", MONTHS),
        ("Rates, 1980|2024-05-01||date,y|,%|1980-11,6.3|1980-12,7|1981-01,7.25|1) Note", MONTHS),
        ("date,y|1980-11,6.3|1980-12,7|1981-01,7.25|Total,20.55|Source: x|2024-05-01", MONTHS),
        ("date,y|1980-11,6.3|# revised|1980-12,7|date,y|1981-01,7.25", MONTHS),
        ('date,y,note|1980-11,6.3,"two|lines"|1980-12,7,|1981-01,7.25,', MONTHS),
        (",date,y|0,1980-11,6.3|1,1980-12,7|2,1981-01,7.25", MONTHS),
        (",date,y|12,1980-11,6.3|15,1980-12,7|31,1981-01,7.25", MONTHS),
        (",0|1980-11,6.3|1980-12,7|1981-01,7.25", MONTHS),
        ('"date" "y"|"1" 1980-11-01 6.3|"2" 1980-12-01 7|"3" 1981-01-01 7.25', MONTHS),
        ("date,year,month,y|1980-11,1980,11,6.3|1980-12,1980,12,7|1981-01,1981,1,7.25", MONTHS),
        ("YEAR,Month,y|1980,11,6.3|1980,12,7|1981,1,7.25", MONTHS),
        ("month,year,y|Nov,1980,6.3|Dec,1980,7|Jan,1981,7.25", MONTHS),
        ("Jahr;Monat;y|1980;November;6,3|;Dezember;7|1981;Januar;7,25", MONTHS),
        ("year,period,y|1980,M11,6.3|1980,M12,7|1980,M13,6.6|1981,M01,7.25", MONTHS),
        (
            "Year,Period,Label,y|1980,M11,1980 Nov,6.3|1980,M12,1980 Dec,7|1981,M01,1981 Jan,7.25",
            MONTHS,
        ),
        ("year,quarter,y|1980,3,6.3|1980,4,7|1981,1,7.25", QUARTERS),
        ("year,period,y|1980,3,6.3|1980,4,7|1981,1,7.25", QUARTERS),
        ("1980 Q3 6.3|1980 Q4 7|1981 Q1 7.25", QUARTERS),
        ("Year,Q1,Q2,Q3,Q4,Annual|1980,,,6.3,7,6.6|1981,7.25,,,,|Source: 2020 yearbook", QUARTERS),
        ("     Qtr1 Qtr2 Qtr3 Qtr4|1980 NA NA 6.3 7|1981 7.25 NA NA NA", QUARTERS),
        (",1980,1981,1982|Q1,,7.25,|Q2,,,|Q3,6.3,,|Q4,7,,|Annual,6.6,,", QUARTERS),
        ("date,1980Q3,1980Q4,1981Q1|y,6.3,7,7.25", QUARTERS),
        ("year,month,day,y|1990,1,30,6.3|1990,1,31,7|1990,2,1,7.25", DAYS),
        ("when,y|32903,6.3|32904,7|32905,7.25", DAYS),
        ("Flow|1871,6.3|1872,7|1873,7.25", YEARS),
        ("Table 1,2020|year,y|1871,6.3|1872,7|1873,7.25|2020 figures are late", YEARS),
        ("1871 6.3|1872 7|1873 7.25", YEARS),
        ("rownames,time,y|1,1871,6.3|2,1872,7|3,1873,7.25", YEARS),
        ("country,1871,1872,1873|EGY,6.3,7,7.25", YEARS),
        ("6.3|7|7.25", UNDATED),
        ("y|6,3|7|7,25", UNDATED),
        ("Flow from 1871 to 1873|2024||CPI 2010|6.3|7|7.25|Source: 2020 yearbook", UNDATED),
        ("t,y|1,6.3|2,7|3,7.25", UNDATED),
        ("time,y|0.1,6.3|0.2,7|0.3,7.25", UNDATED),
        (",0|0,6.3|1,7|2,7.25", UNDATED),
        ("# t y|1 6.3e+00|2 7.0e+00|3 7.25e+00", UNDATED),
        ("site,y|a,6.3|b,7|c,7.25|Mean,6.85", UNDATED),
    ],
)
def test_layouts(text, dates):
    series = read(text)
    assert (labels(series), series.tolist()) == (dates, VALUES)


@pytest.mark.parametrize(
    ("cells", "dates"),
    [
        ("1980M11|1980m12|1981M1", MONTHS),
        ("1980-M11|1980-M12|1981-M01", MONTHS),
        ("Nov-80|Dec-80|Jan-81", MONTHS),
        ("80-Nov|80-Dec|81-Jan", MONTHS),
        ("novembre 1980|déc. 1980|janv. 1981", MONTHS),
        ("1980 NOV|1980 DEC|1981 JAN", MONTHS),
        ("11/1980|12/1980|01/1981", MONTHS),
        ("11.1980|12.1980|01.1981", MONTHS),
        ("198011|198012|198101", MONTHS),
        ("1980:11|1980:12|1981:01", MONTHS),
        ("1980.11|1980.12|1981.01", MONTHS),
        ("1980.09|1980.1|1980.11", ["1980-09", "1980-10", "1980-11"]),
        ("1980.833|1980.917|1981", MONTHS),
        ("30/11/1980|31/12/1980|31/01/1981", MONTHS),
        ("01/11/1980|01/12/1980|01/01/1981", MONTHS),
        ("11/1/80|12/1/80|1/1/81", MONTHS),
        ("29526|29556|29587", MONTHS),  # days since 1899-12-30
        ("1980Q3|1980-Q4|1981 q1", QUARTERS),
        ("Q3 1980|Q4-80|1Q1981", QUARTERS),
        ("1980-III|1980-IV|1981-I", QUARTERS),
        ("1980:3|1980:4|1981:1", QUARTERS),
        ("1980.3|1980.4|1981.1", QUARTERS),
        ("1980.5|1980.75|1981", QUARTERS),
        ("1980-07|1980-10|1981-01", QUARTERS),
        ("1980-09-30|1980-12-31|1981-03-31", QUARTERS),
        ("1871.0|1872.0|1873.0", YEARS),
        ("01/07/1871|01/07/1872|01/07/1873", YEARS),
        ("30.01.1990|31.01.1990|01.02.1990", DAYS),
        ("1/30/1990 12:00 AM|1/31/1990 12:00 AM|2/1/1990 12:00 AM", DAYS),
        ("30-Jan-90|31jan1990|1 February 1990", DAYS),
        ("Jan 30, 1990|Wednesday, January 31, 1990|Feb. 1st, 1990", DAYS),
        ("19900130|19900131|19900201", DAYS),
        ("1990/1/30|1990-01-31T00:00:00Z|1990-02-01 00:00:00-05:00", DAYS),
        ("1990-W01|1990-W02", ["1990-01-07", "1990-01-14"]),
        ("1990-01-30 09:30|1990-01-30 16:00", ["1990-01-30 09:30:00", "1990-01-30 16:00:00"]),
    ],
)
def test_date_spellings(cells, dates):
    assert labels(with_dates(cells.split("|"))) == dates


@pytest.mark.parametrize("step", [1, -1])
def test_two_digit_years_run_on_across_the_century(step):
    months = pd.period_range("1948-01", "2025-01", freq="M")
    assert with_dates(months.strftime("%b-%y")[::step]).index.equals(months)


def test_empty_rows_for_dates_to_come_do_not_move_the_century():
    year = date.today().year
    series = read(f"date,y|Jan-{year % 100 - 1},1.5|Jan-{year % 100},2.5|Jan-{year % 100 + 1},")
    assert labels(series) == [str(year - 1), str(year)]


@pytest.mark.parametrize(
    ("order", "dates"),
    [("dmy", ["1990-02-01", "1990-02-02"]), ("mdy", ["1990-01", "1990-02"])],
)
def test_the_date_order_can_be_named(order, dates):
    assert labels(with_dates(["01/02/1990", "02/02/1990"], date_order=order)) == dates


@pytest.mark.parametrize(
    ("text", "options", "values"),
    [
        ('y|"1,134,000"|"963,000"', {}, [1134000, 963000]),
        ('year,y|1871,"1,120"|1872,963', {}, [1120, 963]),
        ("year;y|1871;1.120,5|1872;963", {}, [1120.5, 963]),
        ("year;y|1871;1 120,5|1872;1'160", {}, [1120.5, 1160]),
        ("y|1 120|963", {}, [1120, 963]),
        ("year;y|1871;1,120|1872;1,160", {}, [1.12, 1.16]),
        ("year;y|1871;1.120|1872;963", {"decimal": ","}, [1120, 963]),
        ("year;y;x|1871;1.120;0,5|1872;963;0,7", {"column": "Y"}, [1120, 963]),
        ("y|1.120|1.160", {}, [1.12, 1.16]),
        ("6,3|7,2|5,1", {"decimal": ","}, [6.3, 7.2, 5.1]),
        ("1871,1120|1872,963|1873,1210", {}, [1120, 963, 1210]),
        ("y|−1.5|(2.5)|+3e2|$4|5.5(P)|6 p|7*", {}, [-1.5, -2.5, 300, 4, 5.5, 6, 7]),
        ("y|5%|5.5 %", {}, [5, 5.5]),
        ("y|1,5|2,3|3,9", {}, [1.5, 2.3, 3.9]),
        ("date,q1,q2,q3,q4|1980-01,1,2,3,4|1980-02,2,3,4,5", {"column": "q2"}, [2, 3]),
        ("y|1900|1901|1902", {}, [1900, 1901, 1902]),
        ("date,y|1980,1|1981,2|1982,3", {}, [1, 2, 3]),
        ("date,M1,M2,M3|1980,1.5,2.5,3.5|1981,1.6,2.6,3.6", {"column": "m2"}, [2.5, 2.6]),
        ("a,b,c|1990,2000,2010|1991,2003,2007", {"column": "b"}, [2000, 2003]),
        ("1980-01,1.5,2.5|1980-02,1.6,2.6", {"column": "3"}, [2.5, 2.6]),
        ('y|1.5|""|2.5', {}, [1.5, np.nan, 2.5]),
    ],
)
def test_numbers(text, options, values):
    np.testing.assert_array_equal(read(text, **options), values)


@pytest.mark.parametrize("mark", ["", ".", "..", "ND", "NA", "n/a", "#N/A", "NaN", "-", ":", "–"])
def test_a_missing_value_inside_the_series_stays(mark):
    series = read(CLEAN.replace(",7\n", f",{mark}\n"))
    assert labels(series) == MONTHS
    np.testing.assert_array_equal(series, [6.3, np.nan, 7.25])


def test_a_long_table_is_split_by_its_codes():
    rows = [
        f"{country},{year},{year - 1979 + shift}.5,{shift}.25"
        for country, shift in (("USA", 0), ("NA", 10))
        for year in (1980, 1981, 1982)
    ]
    series = read("|".join(["country,year,gdp,cpi", *rows]), column="na, GDP")
    assert (series.name, series.tolist()) == ("NA,gdp", [11.5, 12.5, 13.5])


def test_the_date_column_can_be_named():
    text = "start,end,y|1980-01-07,1980-01-11,1.5|1980-01-14,1980-01-18,2.5"
    assert labels(read(text, date_column="END")) == ["1980-01-11", "1980-01-18"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "empty"),
        ("date,y", {}, "no numbers"),
        ("date,a,b|1980,1.5,2|1981,2.5,3", {}, "2 series: 'a', 'b'.*column"),
        (CLEAN, {"column": "rte"}, "Did you mean 'rate'.*column"),
        (CLEAN, {"date_column": "when"}, "no column 'when'.*date_column"),
        (CLEAN, {"encoding": "klingon"}, "encoding=.klingon"),
        (CLEAN, {"decimal": ","}, "'6.3' on line 2.*decimal"),
        (CLEAN + "1980-12-01,8", {}, "line 5 repeats '1980-12-01' on line 3"),
        (CLEAN + "1981-02-30,8", {}, "'1981-02-30' on line 5 is not a date in the calendar"),
        (CLEAN + "1981-O2-01,8", {}, "'1981-O2-01' on line 5 is not a date"),
        (CLEAN + ",8.5", {}, "'' on line 5 is not a date"),
        (CLEAN + "1981,8", {}, "'1981' on line 5 is a year"),
        (CLEAN + "1981-02-01,abc", {}, "'abc' on line 5 is not a number"),
        (CLEAN + "1981-02-01,1e999", {}, "'1e999' on line 5 is not a number"),
        (CLEAN + "1981-02-01,8,5", {}, "'5' on line 5 stands beyond the last heading"),
        (CLEAN + "1981-02-01,8%", {}, "'8%' on line 5 has a percent sign"),
        (CLEAN.replace("1980-11", "198O-11"), {}, "'198O-11-01' on line 2 is not a date"),
        (CLEAN.replace(",7\n", ',7,"a\n'), {}, "line 3 does not end.*quotation mark"),
        ('c,date,y,z|a,1980,1.5,|a,1981,2.5,"x|a,1982,3,', {}, "line 3 does not end"),
        ("y|about 870|1.5|2.5", {}, "'about 870' on line 2"),
        ("y|1.5|2.5|#DIV/0!", {}, "'#DIV/0!' on line 4"),
        ("y|1.5|oops|2.5|3.5", {}, "'oops' on line 3"),
        ("y|1.5|2.5|3.5|oops|4.5", {}, "'oops' on line 5"),
        ("date,y|01/02/1990,1.5|01/03/1990,2.5", {}, "'01/02/1990' on line 2.*date_order"),
        ("date,y|13/01/1990,1.5|01/14/1990,2.5", {}, "line 2 has the day first.*line 3"),
        ("date,y|13/01/1990,1.5|14/01/1990,2", {"date_order": "mdy"}, "line 2.*date_order"),
        ("date,y|Jan-30,1.5|Jan-31,2.5|Feb-01,3.5", {}, "century.*four digits"),
        ("season,y|Spring 1980,1.5|Autumn 1980,2.5", {}, "'Spring 1980' on line 2 is not a date"),
        ("a,b,y|1980-01,1980-02,1.5|1980-02,1980-03,2.5", {}, "'a', 'b'.*date_column"),
        ("year;y|1871;1.120|1872;963", {}, "'1.120' on line 2.*decimal"),
        ("year\ty|1871\t1,120|1872\t1,160", {}, "'1,120' on line 2.*decimal"),
        ("year a b|1980 1.5 2.5|1981   2.6|1982 1.7 2.7", {"column": "a"}, "line 3.*Write NA"),
        ("year a b|1980 1.5 2.5|1981 1.6 2.6 1|1982 1.7 2.7", {"column": "a"}, "line 3.*Write NA"),
        ("price,volume|3000,1.5|3001,2.5|3002,3", {}, "2 series"),
        pytest.param("1 " * 30_000, {}, "over 20,000 columns", id="wide"),
        ("t,y|1,1.5|2,2.5|4,3.5", {}, "2 series"),
        ("<html><body>Access denied</body></html>", {}, "web page without a table"),
        ("\x1f\x08\x00\x00\x00\x00binary data", {}, "not text"),
    ],
)
def test_refusals_name_the_file_and_the_cause(text, options, message):
    with pytest.raises(RerootError, match=f"^my.csv: .*{message}"):
        read(text, **options)


def test_a_file_that_is_absent_or_too_large_is_refused(tmp_path):
    path = tmp_path / "big.csv"
    with pytest.raises(RerootError, match=r"Cannot read .*big\.csv"):
        read_file(path)
    with path.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(RerootError, match="larger than 50 MB"):
        read_file(path)
