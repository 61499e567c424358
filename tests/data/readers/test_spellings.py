"""Dates and values as statistical offices spell them, in many languages."""

import pandas as pd
import pytest
from babel.dates import format_date
from made_up_files import DAYS, MONTHS, QUARTERS, YEARS, labels, read, rows


@pytest.mark.parametrize(
    ("cells", "dates"),
    [
        ("2010年10月;2010年11月;2010年12月;2011年01月;2011年2月份", MONTHS),
        ("2010년 10월;2010. 11월;２０１０年１２月;平成23年1月;2011MM02", MONTHS),
        ("out/10;nov/10;dez/10;jan/11;fev/11", MONTHS),
        ("2010:10:00;2010:11:00;2010:12:00;2011:01:00;2011:02:00", MONTHS),
        ("Oct 2010 (r);Nov 2010*;2010-12 [p];2011 Jan p;Feb 2011¹", MONTHS),
        ("3. Quartal 2010;4e trimestre 2010;I trim. 2011;2011K2;2011年第3季度", QUARTERS),
        ("Third quarter 2010;Oct-Dec 2010;2011年1-3月期;II квартал 2011 г.;3T2011", QUARTERS),
        ("terzo trimestre 2010;2010 4e kwartaal;1º trimestre de 2011;2011 Qtr2;X2011Q3", QUARTERS),
        ("2010/11;2011/12;2012/13;2013/14;2014/15", YEARS),
        ("2010-2011;FY2011-12;2012/2013;FY2013;2014年", YEARS),
        ("2010;2011;2012;2013 (r);2014p", YEARS),
        ("H31.4.26;H31.4.29;平成31年4月30日;令和元年5月1日;R1.5.2", DAYS),
        ("26 de abril de 2019;29. April 2019;2019. ápr. 30.;1er mai 2019;jeu., 2 mai 2019", DAYS),
        ("2010-S1;2010H2;S1 2011", "2010-01-01 2010-07-01 2011-01-01"),
        ("20103;20104;20111;20112;20113", QUARTERS),
        ("201003;201004;201101;201102;201103", QUARTERS),
        ("2010.03;2010.04;2011.01;2011.02;2011.03", QUARTERS),
        ("2010.3/4;2010.4/4;2011 1/4;2011 2/4;2011 3/4", QUARTERS),
        ("2010.625;2010.875;2011.125;2011.375;2011.625", QUARTERS),
        ("2010.792;2010.875;2010.958;2011.042;2011.125", MONTHS),
        ("2010JJ00;٢٠١١;２０１２;2013;2014", YEARS),
        ("2010-2;2011-1;2011-2;2012-1", "2010-07-01 2011-01-01 2011-07-01 2012-01-01"),
        ("2010-II;2011-I;2011-II;2012-I", "2010-07-01 2011-01-01 2011-07-01 2012-01-01"),
        (
            "2021-10-31T02:00+02:00;2021-10-31T02:00+01:00;2021-10-31T03:00+01:00",
            "2021-10-31 01:00:00 2021-10-31 02:00:00 2021-10-31 03:00:00",
        ),
        ("2015w51;2015w52;2016w1", "2015-12-17 2015-12-24 2016-01-01"),
    ],
)
def test_spellings(cells, dates):
    assert labels(read("date\ty|" + rows("{}\t{}", cells))) == dates


@pytest.mark.parametrize(
    "language",
    [
        "ar",
        "cs",
        "da",
        "de",
        "el",
        "es",
        "fi",
        "fr",
        "hu",
        "id",
        "it",
        "ja",
        "ko",
        "nl",
        "pl",
        "pt",
        "ro",
        "ru",
        "sv",
        "tr",
        "uk",
        "vi",
        "zh",
    ],
)
def test_months_and_quarters_in_other_languages(language):
    for pattern, frequency in (("LLLL y", "M"), ("y MMM", "M"), ("QQQQ y", "Q"), ("y QQQ", "Q")):
        periods = pd.period_range("2010", periods=12, freq=frequency)
        cells = [format_date(period.start_time, pattern, language) for period in periods]
        assert read("|".join(f"{cell}\t1.5" for cell in cells)).index.equals(periods), cells


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("ms,y", lambda date, y: f"{date.value // 10**6},{y}"),
        ("s,y", lambda date, y: f"{date.value // 10**9},{y}"),
        ("y,Bln,Tahun", lambda date, y: f"{y},{date.month},{date.year}"),
    ],
)
def test_dates_are_known_by_their_cells_under_any_heading(heading, row):
    months = pd.date_range("2015", periods=36, freq="MS")
    lines = [row(date, k + 0.5) for k, date in enumerate(months)]
    series = read("|".join([heading, *lines[::-1]]))
    assert series.to_dict() == {month: k + 0.5 for k, month in enumerate(months.to_period())}


@pytest.mark.parametrize(
    ("cells", "options", "values"),
    [
        ("1.5p;2.5 E;3 (r);4.5 [e];5†;6 bd;7e;8.5 M;9;9.5", {}, [1.5, 2.5, 3, 4.5, 5, 6, 7, 8.5]),
        ("1.5;x;-99.990;2.5", {"na": ["X", -99.99]}, [1.5, None, None, 2.5]),
        ("1,5;-99,99;2,5", {"na": "-99.99"}, [1.5, None, 2.5]),
        ("1.5;-999;-999;2.5", {"na": "none"}, [1.5, -999, -999, 2.5]),
        ("97.1;98.2;99.9;99.9;98.0", {}, [97.1, 98.2, 99.9, 99.9, 98]),
        ("-;0.5;–;-0.5", {"dash": "zero"}, [0, 0.5, 0, -0.5]),
        ("0.5;-;-0.5", {"dash": "missing"}, [0.5, None, -0.5]),
        ("101.5;-;102.5;102", {}, [101.5, None, 102.5]),
    ],
)
def test_flags_and_codes(cells, options, values):
    lines = (f"{2000 + k}\t{cell}" for k, cell in enumerate(cells.split(";")))
    series = read("|".join(["year\ty", *lines]), **options)
    assert series.iloc[: len(values)].equals(pd.Series(values, series.index[: len(values)], float))
