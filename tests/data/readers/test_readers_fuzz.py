"""Properties: a written series reads back, and any bytes give a series or our error."""

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from reroot.data.readers import ReadOptions, read_bytes
from reroot.errors import RerootError

SPELLINGS = {
    "Y": ["%Y", "%Y-%m-%d"],
    "Q": ["%YQ%q", "%Y-Q%q", "Q%q %Y", "%Y:%q", "%Y-%m-%d", "%d/%m/%Y"],
    "M": ["%Y-%m", "%YM%m", "%b-%y", "%B %Y", "%Y%m", "%d.%m.%Y", "%m/%d/%y"],
    "D": ["%Y-%m-%d", "%d-%b-%y", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y"],
}
SEEDS = [
    b"Title\ndate,y\n1980-01-01,1.5\n1980-02-01,NA\n1980-03-01,2\n",
    b"year;period;y\n1980;Q4;1,5\n1981;Q1;2\n",
    b"Year,Q1,Q2,Q3,Q4\n1980,1,2,3,4\n",
    b"code,1980,1981,1982\nA,1,2,3\nB,4,5,6\n",
    b"AREA,TIME_PERIOD,OBS_VALUE\nA,1980,1\nA,1981,2\nB,1980,3\n",
    b"a b\n 2-Jan-90  1.5\n 3-Jan-90  ND\n",
    b'{"s": [{"id": "A", "data": [{"date": "1980", "y": 1}, {"date": "1981", "y": 2}]}]}',
    b"<a><w><d>01/13/80</d><y>1</y></w><w><d>01/20/80</d><y>2</y></w></a>",
    b"<table><tr><th colspan=2>y</th></tr><tr><td>1980</td><td rowspan=2>1</td></tr></table>",
    b"PK\x03\x04",
    b"\xd0\xcf\x11\xe0",
    b"<stata_dta>",
]
WORDS = [
    *("", "date", "year", "month", "day", "period", "y", "t", "OBS_VALUE", "TIME_PERIOD", "Total"),
    *("Q1", "Q2", "Q3", "Q4", "Jan", "M13", "NA", "#", "# a", '"', "0", "1", "2", "3", "²", "٣"),
    *("1.5", "1,234", "1e999", "1980", "1981", "1982", "1980.25", "29526", "198013", "1980Q5"),
    *("1980-01-01", "1980-02-30", "01/02/80", "02/02/80", "Jan-80", "1980-W54", "9" * 30),
]
OPTIONS = st.builds(
    ReadOptions,
    column=st.sampled_from([None, None, "y", "A", "2", ""]),
    date_column=st.sampled_from([None, None, None, "date", "1"]),
    date_order=st.sampled_from([None, "mdy"]),
    decimal=st.sampled_from([None, None, ","]),
)


def assert_series_or_refusal(content, options):
    try:
        series = read_bytes(content, "fuzz", options)
    except RerootError as error:
        message = str(error)
    else:
        assert series.dtype == float
        assert series.index.is_monotonic_increasing
        assert series.index.is_unique
        assert np.isfinite(series.iloc[[0, -1]]).all()
        assert not np.isinf(series).any()
        return
    assert message.startswith("fuzz")


@settings(max_examples=150)
@given(st.data())
def test_a_written_series_reads_back(data):
    def draw(*choices):
        return data.draw(st.sampled_from(choices))

    frequency = draw(*SPELLINGS)
    start = data.draw(st.dates(pd.Timestamp("1950").date(), pd.Timestamp("2005").date()))
    hundredths = data.draw(st.lists(st.integers(-(10**8), 10**8), min_size=14, max_size=20))
    periods = pd.period_range(start, periods=len(hundredths), freq=frequency)
    delimiter, decimal, grouper = draw(
        (",", ".", ""), (";", ",", "."), (";", ".", "'"), ("\t", ".", ","), ("  ", ",", "")
    )
    marks = str.maketrans({".": decimal, ",": grouper})
    cells = [f"{value / 100:,.2f}".translate(marks) for value in hundredths]
    rows = list(zip(periods.strftime(draw(*SPELLINGS[frequency])), cells, strict=True))
    rows = [("Date", "y"), *rows[:: draw(1, -1)]]
    if draw(False, True):
        rows = [(str(number or "no"), *row) for number, row in enumerate(rows)]
    lines = [
        *draw((), ("Table 3. Prices, 1950 to 2005", "")),
        *map(delimiter.join, rows),
        *draw((), ("", "Source: yearbook of 2006; revised")),
    ]
    series = read_bytes(
        draw("\n", "\r\n").join(lines).encode(draw("utf-8", "utf-16")),
        "fuzz",
        ReadOptions(na="none"),
    )
    assert series.index.astype(str).tolist() == periods.astype(str).tolist()
    assert series.tolist() == [value / 100 for value in hundredths]


@settings(max_examples=200)
@given(
    st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=5), max_size=6),
    st.sampled_from(",; \t"),
    OPTIONS,
)
def test_any_table_gives_a_series_or_a_refusal(rows, delimiter, options):
    assert_series_or_refusal("\n".join(map(delimiter.join, rows)).encode(), options)


@settings(max_examples=200)
@given(
    st.sampled_from(SEEDS), st.integers(0, 90), st.integers(0, 9), st.binary(max_size=4), OPTIONS
)
def test_a_damaged_file_gives_a_series_or_a_refusal(seed, start, length, patch, options):
    assert_series_or_refusal(seed[:start] + patch + seed[start + length :], options)
