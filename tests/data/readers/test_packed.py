"""Archives, workbooks, and the files of Stata and R. All values are made up."""

import bz2
import gzip
import io
import lzma
import zipfile
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from rdata.conversion import convert_python_to_r_data as to_r
from rdata.conversion.to_r import build_r_list
from rdata.unparser import unparse_data

from reroot.data.readers import ReadOptions, read_bytes
from reroot.data.readers.cells import MAX_BYTES
from reroot.errors import RerootError

TABLE = b"date,y\n2010Q4,1.5\n2011Q1,2.5\n2011Q2,3.5\n"
QUARTERS, VALUES = ["2010Q4", "2011Q1", "2011Q2"], [1.5, 2.5, 3.5]
DAYS = ["2015-01-05", "2015-01-06", "2015-01-07"]


def summary(content, **options):
    series = read_bytes(content, "file", ReadOptions(**options))
    return series.index.astype(str).tolist(), series.tolist()


def archive(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, member in members.items():
            file.writestr(name, member)
    return content.getvalue()


def workbook(*rows, stray=None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Data"
    for row in rows:
        book.active.append(row)
    if stray:
        book.active[stray] = 1
    book.create_sheet("Notes").append(["Made up"])
    book.save(content)
    return content.getvalue()


def stata(formats, **columns):
    """Write columns of numbers, and then their display formats into the file's header."""
    content = io.BytesIO()
    pd.DataFrame(columns, dtype=float).to_stata(content, write_index=False, version=114)
    return content.getvalue().replace(b"%10.0g", formats.encode().ljust(6, b"\0"), 1)


def r_object(values, **attributes):
    made = values if hasattr(values, "info") else to_r(np.array(values)).object
    if attributes:
        made.info.attributes = True
        made.attributes = build_r_list(
            [
                (r_symbol(name.rstrip("_")), value if hasattr(value, "info") else r_object(value))
                for name, value in attributes.items()
            ]
        )
    return made


def r_symbol(name):
    return to_r({name: 1}, file_type="rda").object.tag


def r_list(*items):
    made = to_r([None] * len(items)).object
    made.value = [item if hasattr(item, "info") else r_object(item) for item in items]
    return made


def rds(thing):
    data = to_r(None)
    data.object = thing
    return gzip.compress(unparse_data(data, file_type="rds"))


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed_files(compress):
    assert summary(compress(TABLE)) == (QUARTERS, VALUES)
    with pytest.raises(RerootError, match="damaged"):
        summary(compress(TABLE)[:-12])


def test_an_archive_is_read_from_its_only_table_or_the_one_named():
    extras = {"manual.pdf": b"%PDF-1.4", "README": b"Made up.", "__MACOSX/._a.csv": b"1\n2\n3"}
    assert summary(archive({"a.csv": TABLE, **extras})) == (QUARTERS, VALUES)
    several = archive({"a.csv": TABLE, "b.xlsx": workbook(["y"], [7], [8], [6])})
    with pytest.raises(RerootError, match=r"'a.csv', 'b.xlsx/Data'.*sheet"):
        summary(several)
    assert summary(several, sheet="b.xlsx/Data")[1] == [7, 8, 6]
    assert summary(several, sheet=1)[1] == VALUES


def test_limits_hold_for_what_is_unpacked():
    large = bytes(MAX_BYTES + 1)
    for content in (gzip.compress(large, 1), archive({"a.csv": large})):
        with pytest.raises(RerootError, match="unpacks to over 50 MB"):
            summary(content)
    with pytest.raises(RerootError, match="archive inside another"):
        summary(archive({"inner.zip": archive({"a.csv": TABLE})}))
    with pytest.raises(RerootError, match="stray cell"):
        summary(workbook([1.5], [2.5], stray="XFD1048576"))
    filled_down = (
        '<table:table><table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="1000" office:value="1"/>'
    )
    with pytest.raises(RerootError, match="spans over"):
        summary(archive({"content.xml": filled_down}))


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"PAR1\x15\x04", "Parquet"),
        (b"%PDF-1.7 1 2 3", "PDF"),
        (b"$FL2@(#) SPSS", "SPSS"),
        (b"New MicroTSP Workfile\0", "EViews"),
        (archive({"xl/workbook.bin": b""}), "xlsb"),
        (archive({"a.parquet": b"PAR1"}), "a.parquet: this is a Parquet"),
        (b'{"value": [1, 2, 3], "dimension": {"time": {"category": {}}}}', "JSON-stat"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_formats_are_named(content, name):
    with pytest.raises(RerootError, match=name):
        summary(content)


def test_what_a_workbook_makes_of_periods_old_dates_and_errors():
    clocks = [timedelta(hours=year, minutes=q) for year, q in ((2010, 4), (2011, 1), (2011, 2))]
    assert summary(workbook(*zip(clocks, VALUES, strict=True))) == (QUARTERS, VALUES)
    old = [datetime(year, 1, 1) for year in (1898, 1899, 1900)]
    assert summary(workbook(*zip(old, VALUES, strict=True)))[0] == ["1898", "1899", "1900"]
    assert np.isnan(summary(workbook([1.5], ["#N/A"], [2.5], [3.5]))[1][1])
    with pytest.raises(RerootError, match="'#DIV/0!' on row 2"):
        summary(workbook([1.5], ["#DIV/0!"], [2.5], [3.5]))


def test_tables_stacked_in_a_sheet():
    years = [2010, 2011, 2012]
    content = workbook(
        ["year", "a"], *zip(years, [7, 8, 6], strict=True), [], ["year", "b"],
        *zip(years, VALUES, strict=True),
    )  # fmt: skip
    with pytest.raises(RerootError, match=r"2 tables: Data#1 \(year, a;"):
        summary(content)
    assert summary(content, sheet="Data#2")[1] == VALUES


# The counts are those of Stata's manual: days, weeks, quarters and half-years since 1960.
@pytest.mark.parametrize(
    ("formats", "counts", "dates"),
    [
        ("%-td", [20093, 20094, 20095], DAYS),
        ("%9.0g", [20093, 20094, 20095], DAYS),
        ("%9.0g", [42009, 42010, 42011], DAYS),
        ("%9.0g", [2010, 2011, 2012], ["2010", "2011", "2012"]),
        ("%tq", [203, 204, 205], QUARTERS),
        ("%th", [100, 101, 102], ["2010-01-01", "2010-07-01", "2011-01-01"]),
        ("%tw", [2651, 2652, 2653], ["2010-12-24", "2011-01-01", "2011-01-08"]),
        ("%tbnyc", [5000, 5001, 5002], ["0", "1", "2"]),
    ],
)
def test_statas_calendars(formats, counts, dates):
    assert summary(stata(formats, date=counts, y=VALUES)) == (dates, VALUES)


def test_a_business_calendar_with_holes_is_refused():
    with pytest.raises(RerootError, match="business calendar"):
        summary(stata("%tbnyc", date=[5000, 5001, 5005], y=VALUES))


def test_series_of_r():
    days = [16440.0, 16441.0, 16442.0]  # since 1970
    both = {"dim": np.int32([3, 2]), "dimnames": r_list(to_r(None).object, ["a", "y"])}
    tokyo = r_object([day * 86400 - 9 * 3600 for day in days], tzone=["Asia/Tokyo"])
    quarters = r_object([2010.75, 2011, 2011.25], class_=["yearqtr"])
    frame = r_list(r_object(days, class_=["Date"]), VALUES)
    for thing, dates in [
        (r_object([7, 8, 9, *VALUES], **both, tsp=[2010.75, 2011.25, 4], class_=["ts"]), QUARTERS),
        (r_object([7, 8, 9, *VALUES], **both, index=tokyo, class_=["xts", "zoo"]), DAYS),
        (r_object([7, 8, 9, *VALUES], **both, index=quarters, class_=["zoo"]), QUARTERS),
        (r_object(frame, names=["when", "y"], class_=["tbl_df", "data.frame"]), DAYS),
    ]:
        assert summary(rds(thing), column="y") == (dates, VALUES)


def test_the_objects_of_an_rda_are_sheets():
    panel = pd.DataFrame(
        {"land": pd.Categorical(list("AAABBB")), "year": [2010, 2011, 2012] * 2, "y": VALUES * 2}
    )
    objects = to_r({"panel": panel, "v": np.array([7.0, 8, 6]), "note": "x"}, file_type="rda")
    content = bz2.compress(
        b"RDX3\n" + unparse_data(objects, file_type="rda").removeprefix(b"RDX3\n")
    )
    with pytest.raises(RerootError, match="'panel', 'v'"):
        summary(content)
    assert summary(content, sheet="panel", column="B") == (["2010", "2011", "2012"], VALUES)
    assert summary(content, sheet="v")[1] == [7, 8, 6]
