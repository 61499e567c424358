"""Workbooks, Stata files and the providers' layouts. Inline files hold made-up values."""

import io
import json
import subprocess
import sys
from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest

from reroot.data.readers import ReadOptions, read_bytes, read_file
from reroot.errors import RerootError

BLS_API = json.dumps(
    {
        "responseTime": 12,
        "Results": {
            "series": [
                {
                    "seriesID": code,
                    "data": [
                        {"year": "2001", "period": period, "value": value, "footnotes": [{}]}
                        for period, value in zip(["M13", "M12", "M11"], values, strict=True)
                    ],
                }
                for code, values in (("AAA1", ["9", "2.5", "1.5"]), ("BBB2", ["9", "8", "7"]))
            ]
        },
    }
)
FRED_API = json.dumps(
    {
        "count": 2,
        "observations": [
            {"realtime_start": "2020-01-01", "date": "2001-11-01", "value": "1.5"},
            {"realtime_start": "2020-01-01", "date": "2001-12-01", "value": "2.5"},
        ],
    }
)
DOL_XML = """<r539cyNational rundate="1/1/2020">
<week><weekEnded>01/13/2001</weekEnded><A><SA>9</SA></A><B><SA>1.5</SA></B></week>
<week><weekEnded>01/20/2001</weekEnded><A><SA>9</SA></A><B><SA>2.5</SA></B></week>
<week><weekEnded>01/27/2001</weekEnded><A><SA>9</SA></A><B><SA>&#160;</SA></B></week>
</r539cyNational>"""
DOL_HTML = """<table><tr><td rowspan=2></td><th>A</th><th colspan=2>B</th></tr>
<tr><th>S.A.</th><th>N.S.A</th><th>S.A.</th></tr>
<tr><th>01/13/2001</th><td>9</td><td>8</td><td>1.5</td></tr>
<tr><th>01/20/2001</th><td>9</td><td>8</td><td>2.5</td></tr></table><p>Run Date: 1/1/2020</p>"""
FED_TEXT = """
        NOWHERE -- SPOT EXCHANGE RATE, XX/US$
        -------------------------------------

         1-Jan-90          ND
         2-Jan-90      1.5000
         3-Jan-90      2.5000
"""
BUNDESBANK = """"";X.D;X.D_FLAGS
Dezimalstellen;4;
Stand vom;14.04.2022 16:01:15 Uhr;
1990-01-01;.;Kein Wert vorhanden
1990-01-02;1,5000;
1990-01-03;2,5000;
"""
# The two areas share no period, so only the dimension tells that they are two series.
SDMX = """DATAFLOW,FREQ,REF_AREA,TIME_PERIOD,OBS_VALUE,UNIT_MULT
X,M,AA,2001-12,2.5,0
X,M,BB,2002-01,9,0
X,M,AA,2001-11,1.5,0
"""
ACROSS = "Code,No,Name,200111,200112,200201,Note\nAA,7,Aland,1.5,2.5,,x\nBB,9,Bland,7,8,9,\n"
YEARS_BY_MONTHS = """Series Id:,AAA1
Years:,2001 to 2001
Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual
2001,,,,,,,,,,,1.5,2.5,9
"""
MONTHS, WEEKS = ["2001-11", "2001-12"], ["2001-01-13", "2001-01-20"]
DAYS = ["1990-01-02", "1990-01-03"]


def summary(content, **options):
    series = read_bytes(content, "file", ReadOptions(**options))
    return series.name, series.index.astype(str).tolist(), series.tolist()


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("text", "column", "name", "dates"),
    [
        (BLS_API, "aaa1", "AAA1", MONTHS),
        (FRED_API, None, "value", MONTHS),
        ('{"period": ["2001-11", "2001-12"], "y": [1.5, 2.5]}', None, "y", MONTHS),
        ("[1.5, 2.5]", None, "value", ["0", "1"]),
        (DOL_XML, "B S.A.", "B/SA", WEEKS),
        (DOL_HTML, "B/SA", "B S.A.", WEEKS),
        (FED_TEXT, None, "value", DAYS),
        (BUNDESBANK, None, "X.D", DAYS),
        (SDMX, "aa", "AA", MONTHS),
        (ACROSS, "Aland", "AA", MONTHS),
        (YEARS_BY_MONTHS, None, "AAA1", MONTHS),
    ],
    ids=lambda value: str(value)[:12],
)
def test_providers_layouts(text, column, name, dates):
    assert summary(text.encode(), column=column) == (name, dates, [1.5, 2.5])


@pytest.mark.parametrize("text", [BLS_API, DOL_XML], ids=["json", "xml"])
def test_a_reply_that_was_cut_off_is_refused(text):
    with pytest.raises(RerootError, match="damaged"):
        summary(text[:-20].encode())


def test_two_rows_under_one_code_are_told_apart():
    content = (ACROSS + "AA,7,Aland,4,5,6,\n").encode()
    with pytest.raises(RerootError, match="'AA#1', 'AA#2'"):
        summary(content, column="AA")
    assert summary(content, column="AA#2")[2] == [4, 5, 6]


def test_a_workbook_is_read_from_its_only_sheet_of_numbers():
    rows = [[datetime(2001, month, 1), value] for month, value in enumerate([1.125, 963, 2.5], 1)]
    content = workbook(Notes=[["Updated", 2024]], Data=[["Title"], [], ["date", "y"], *rows])
    assert summary(content) == ("y", ["2001-01", "2001-02", "2001-03"], [1.125, 963, 2.5])


def test_several_sheets_of_numbers_need_a_name():
    content = workbook(A=[[1.5], [2.5], [4]], B=[[7], [5], [6]])
    assert summary(content, sheet="b")[2] == [7, 5, 6]
    with pytest.raises(RerootError, match=r"'A', 'B'.*sheet"):
        summary(content)
    with pytest.raises(RerootError, match="no sheet 'C'"):
        summary(content, sheet="C")
    with pytest.raises(RerootError, match="damaged"):
        summary(content[:-100])


@pytest.mark.parametrize("version", [114, 118])
@pytest.mark.parametrize(
    ("code", "frequency"), [("tq", "Q"), ("tm", "M"), ("ty", "Y"), ("td", "D")]
)
def test_stata_dates_and_single_precision(code, frequency, version):
    periods = pd.period_range("1959-12", periods=3, freq=frequency)
    frame = pd.DataFrame({"t": periods.to_timestamp(), "y": np.float32([3.4, 963, 1.125])})
    content = io.BytesIO()
    frame.to_stata(content, convert_dates={"t": code}, version=version)
    assert summary(content.getvalue()) == ("y", periods.astype(str).tolist(), [3.4, 963, 1.125])


def test_reading_text_loads_no_library_for_other_formats():
    script = (
        "import sys; from reroot.data.readers import read_bytes; read_bytes(b'1.5\\n2', 'a');"
        "print(sorted({'python_calamine', 'rdata', 'babel', 'lxml'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


# Each date and value was read off the provider's file itself.
@pytest.mark.parametrize(
    ("file", "column", "date", "value"),
    [
        ("alfred.csv", None, "2026-06", 4.2),
        ("bls_api.json", None, "2018-11", 3.7),
        ("bls_series_report.csv", None, "2025-09", 4.4),
        ("bls_series_report.xlsx", None, "1954-03", 5.7),
        ("bundesbank_de.csv", None, "1999-01-05", 1.179),
        ("bundesbank_sdmx.csv", "USD", "1998-12-29", 1.6751),
        ("dol_r539cy.xls", "ContinuedClaims/SA", "1967-01-14", 1119000),
        ("dol_r539cy.xml", "InitialClaims/NSA", "2019-01-05", 350681),
        ("fed_h10.csv", "JPY", "1971-01-05", 357.81),
        ("fred_2015.csv", None, "2014-12", 5.6),
        ("fred_2026.csv", None, "2026-02", 4.4),
        ("fred_notes.xls", None, "1948-02", 3.8),
        ("istat_sdmx.csv", "082053", "2018", 2787),
        ("oecd_sdmx.csv", "Canada", "2025-04", 6.9),
        ("worldbank_ppi_m.csv", "BEL", "1970-03", 27.2),
    ],
)
def test_real_files(real_data, file, column, date, value):
    series = read_file(real_data / "formats" / file, ReadOptions(column=column)).series
    assert series.index.is_monotonic_increasing
    assert series[date] == value


def test_clean_real_files_agree_with_pandas(real_data):
    paths = sorted(real_data.glob("early/*.csv")) + sorted(real_data.glob("late/*.csv"))
    assert paths
    for path in paths:
        expected = pd.read_csv(path)[path.stem]
        expected = expected.loc[expected.first_valid_index() : expected.last_valid_index()]
        np.testing.assert_allclose(read_file(path).series, expected, rtol=1e-15)  # the last bit
