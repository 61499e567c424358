"""Files that would give a wrong series if they were read, and so are refused."""

import pandas as pd
import pytest
from made_up_files import YEARS, read, rows

from reroot.errors import RerootError

SWAPPED = [f"2015-{day:02}-01" for day in range(1, 13)] + ["13/01/2015", "14/01/2015"]
TAKEN_FOR_DAYS = [f"2026-{month:02}-{year}" for year in (15, 16) for month in range(1, 13)]
STATA_DAYS = (pd.bdate_range("2015-01-05", periods=20) - pd.Timestamp("1960")).days
THREE_YEARS = pd.date_range("2015", periods=36, freq="MS")
MISTYPED = ["201501", "201502", "201503", "2015O4", "201505", "201506"]


def dated(cells, heading=""):
    return "|".join([f"{heading},y", *(f"{cell},{k}.5" for k, cell in enumerate(cells))])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,y|1,1.5|2,2.5|3,3||b,z|1,4.5|2,5.5|3,6", "2 tables"),
        (rows("{},{}", YEARS) + "||" + rows("{},{}", YEARS), "2 tables"),
        ("A|year,y|2010,1.5|2011,2|2012,3||B|year,y|2013,4.5|2014,5|2015,6", "2 tables"),
        (dated(range(680, 660, -1), "mdate"), "counts down"),
        (dated(SWAPPED), "day and month change places"),
        (dated(TAKEN_FOR_DAYS), "day and month change places"),
        (dated(STATA_DAYS, "date"), "as Stata or SAS does"),
        (dated(MISTYPED), "'2015O4' on line 5 is not a date"),
        (dated(["106年12月", "106年11月", "106年10月"]), "'106年12月' on line 2 is not a date"),
        (dated(["2 Feb", "1 Feb", "31 Jan"]), "'2 Feb' on line 2 is not a date"),
        (dated([2562, 2561, 2560], "year"), "'2562' on line 2 is not a date"),
        ("m,y|Mar,1.5|Feb,2|2011 Jan,3|Dec,4|Nov,5", "'Mar' on line 2 comes before any year"),
        ("FY,Q1,Q2,Q3,Q4|2010-11,1,2,3,4|2011-12,5,6,7,8", "fiscal years"),
        (
            "|".join(
                f"{fy},{m},1.5"
                for fy in ("2010-11", "2011-12")
                for m in ["Apr", "May", "Jun", "Jul"]
            ),
            "not a calendar year",
        ),
        ("year,y|" + rows("{},{}", YEARS, [900, 950, "1.2K", 980, 990]), "'1.2K'.*thousands"),
        (",y|" + rows("{},{}", YEARS, ["900K", "5M", "6M", "7M", "8M"]), "thousands"),
        ("year;y|2010;1,4|2011;01. Mai|2012;1,6", "'01. Mai' on line 3 is not a number"),
        ("year,y|2010,110|2011,12O|2012,130", "'12O' on line 3 is not a number. Correct it, or"),
        (dated(THREE_YEARS.strftime("%y%m"), "date"), "short year and a month"),
        (dated(f"2010-11 Q{k}" for k in range(1, 5)), "is not a date"),
        (dated([*range(1, 13), *range(20, 25)], "t"), "jump at '20' on line 14"),
        (dated(f"{d.year + (d.month > 6)} {d:%b}" for d in THREE_YEARS[6:]), "not calendar years"),
        ("Year,Q2,Q3,Q4,Q1|2010,1,2,3,4|2011,5,6,7,8|2012,9,8,7,6", "not calendar years"),
        (
            "q,2010,2011,2012|Q2,1,2,3|Q3,4,5,6|Q4,7,8,9|Q1,1,2,3",
            "'2010Q1' on line 5 follows '2010Q4'",
        ),
        ("unit," + dated(f"{'AB'[k > 3]},{2010 + k}" for k in range(8)), "2 series: 'A', 'B'"),
        ("y|" + rows("{1}", YEARS) + "||17.5", "'17.5' on line 8 is the sum"),
        ("year,y|" + rows("{},{}", YEARS, [1.5, 2.5, "1.0E+20", 2, 3]), "na='1e.20'"),
        ("year,y|" + rows("{},{}", YEARS, [1.5, 2.5, -32768, 2, 3]), "na='-32768'"),
        ("year,y|2010,1.5|2011,x|2012,2.5", "na='x'"),
        ("year,y|" + rows("{},{}", YEARS, [1.5, 2.5, 9999, 2, 3]), "na='9999'"),
    ],
    ids=lambda value: value[:30],
)
def test_what_would_give_a_wrong_series_is_refused(text, message):
    with pytest.raises(RerootError, match=message):
        read(text, column="y" if text.startswith(",y") else None)


@pytest.mark.parametrize(
    "spelling",
    ["%y:%m", "%m/%y", "%y-%m", "%y.%m", "%yM%m", "M%m FY%y", "%b", "%y%m", "%Y%j", "%Y%m%d00"],
)
def test_unread_dates_never_turn_a_series_round(spelling):
    with pytest.raises(RerootError) as refusal:
        read(dated(THREE_YEARS[::-1].strftime(spelling), "when"), column="y")
    assert "none" not in refusal.value.remedy


def test_reading_without_dates_is_advised_only_for_complete_rows_in_order():
    cells = THREE_YEARS.strftime("%m/%y")
    with pytest.raises(RerootError, match="date_column='none'"):
        read(dated(cells, "when"))
    with pytest.raises(RerootError, match=r"with date_column\.$"):
        read(dated(cells.delete(7), "when"))
    assert len(read(dated(f"obs{k}" for k in range(1, 20)))) == 19
