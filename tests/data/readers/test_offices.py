"""Made-up values, laid out as statistical offices and researchers lay theirs out."""

import pandas as pd
import pytest
from babel.dates import format_date

from reroot.data.readers import ReadOptions, read_bytes
from reroot.errors import RerootError

VALUES = [1.5, 2.5, 3.5, 4.5, 5.5]
MONTHS = "2010-10 2010-11 2010-12 2011-01 2011-02"
QUARTERS = "2010Q3 2010Q4 2011Q1 2011Q2 2011Q3"
YEARS = "2010 2011 2012 2013 2014"
DAYS = "2019-04-26 2019-04-29 2019-04-30 2019-05-01 2019-05-02"


def read(text, **options):
    """A bar stands for a line break."""
    return read_bytes(text.replace("|", "\n").encode(), "my.csv", ReadOptions(**options))


def rows(pattern, dates, values=VALUES):
    cells = dates.split(";") if ";" in dates else dates.split()
    return "|".join(pattern.format(*pair) for pair in zip(cells, values, strict=False))


def labels(series):
    return " ".join(series.index.astype(str))


FRENCH = "|".join(
    [
        "Made with a database of 2011.|Missing data are -99.99 or -999.||  Value Weighted|,Lo,Hi",
        rows("{},  9.10,  {}", MONTHS.replace("-", ""), VALUES[::-1]),
        "||  Equal Weighted|,Lo,Hi",
        rows("{},  8.10,  {}", MONTHS.replace("-", "")),
        "||  Annual|,Lo,Hi",
        rows("  {},  7.10,  {}", YEARS),
        "|Copyright 2011",
    ]
)
ONS = "|".join(
    [
        '"Title","Jobs","Pay"|"CDID","AB12","CD34"|"PreUnit","","£"|"Unit","%","m"',
        '"Release Date","17-01-2018","17-01-2018"|"Next release","2 May 2018","2 May 2018"',
        '"Important Notes","",""',
        rows('"{}","{}","{{}}"', YEARS).replace("{}", ""),
        rows('"{}","9","{}"', QUARTERS).replace("Q", " Q"),
    ]
)
ISTAT = "|".join(
    [
        "ITTER107,Territorio,TIME,Seleziona periodo,Value,Flag Codes,Flags",
        rows("IT,Italia,{0},{0},9.5,,", f"{YEARS} 2015 2016", range(7)),
        *(
            f"IT,Italia,{q[:4]}-{q[4:]},T{q[5]}-{q[:4]},{value},,"
            for q, value in zip(QUARTERS.split(), VALUES, strict=True)
        ),
    ]
)
LAYOUTS = {
    "Ken French, second table": (FRENCH, {"sheet": 2, "column": "Hi"}, "Hi", MONTHS),
    "Ken French, annual": (FRENCH, {"sheet": 3, "column": "Hi"}, "Hi", YEARS),
    "Ken French, spaces": (FRENCH.replace(",", "  "), {"sheet": 2, "column": "Hi"}, "Hi", MONTHS),
    "ONS by code": (ONS, {"column": "AB12", "frequency": "annual"}, "Jobs", YEARS),
    "ONS, one frequency filled": (ONS, {"column": "Pay"}, "Pay", QUARTERS),
    "Istat": (ISTAT, {"frequency": "quarterly"}, "Value", QUARTERS),
    "BIS, flat": (
        "FREQ:Frequency,REF_AREA:Area,TIME_PERIOD:Time period,OBS_VALUE:Value,DECIMALS:Decimals|"
        + rows("A: Annual,XA: Aland,{},9,2", YEARS)
        + "|"
        + rows("M: Monthly,XA: Aland,{},{},2", MONTHS),
        {"frequency": "monthly"},
        "M: Monthly",
        MONTHS,
    ),
    "Eurostat, tsv": (
        "freq,unit,geo\\TIME_PERIOD\t2009 \t2010 \t2011 \t2012 \t2013 \t2014 |"
        "A,PC,XA\t: c\t1.5 bep\t2.5 m\t3.5 \t4.5 \t5.5 i|A,PC,XB\t1 \t: \t2 u\t3 \t4 \t: z",
        {"column": "XA"},
        "A,PC,XA",
        YEARS,
    ),
    "Eurostat, sheet": (
        "Dataset:,Jobs|Last updated:,01/02/2024 23:00||TIME,2010,,2011,,2012,,2013,,2014,|"
        "GEO (Labels),,,,,,,,,,|Aland,1.5,b,2.5,,3.5,,4.5,,5.5,p||Special value|:,not available",
        {},
        "Aland",
        YEARS,
    ),
    "INSEE": (
        '"Libellé";"Taux de chômage";"Codes"|"idBank";"001688527";""|'
        '"Dernière mise à jour";"15/05/2024 07:30";""|"Période";"";""|'
        + rows('"{}";"{}";"A"', "2011-T3 2011-T2 2011-T1 2010-T4 2010-T3", VALUES[::-1]),
        {},
        "Taux de chômage",
        QUARTERS,
    ),
    "Destatis, months across": (
        "Tabelle: 61111|;2010;;;2011;|;Oktober;November;Dezember;Januar;Februar|"
        "Index;1,5;2,5;3,5;4,5;5,5|__________|Stand: 01.02.2024",
        {},
        "Index",
        MONTHS,
    ),
    "Destatis, quarters down": (
        ";;Index|;;2015=100|2010;3. Quartal;1,5|;4. Quartal;2,5|2011;1. Quartal;3,5|"
        ";2. Quartal;4,5|;3. Quartal;5,5|;4. Quartal;...",
        {},
        "Index",
        QUARTERS,
    ),
    "quarters over years": (
        ",III,IV,I,II,III|,2010,2010,2011,2011,2011|GDP,1.5,2.5,3.5,4.5,5.5",
        {},
        "GDP",
        QUARTERS,
    ),
    "years over numbered quarters": (
        ",2010,,2011,,|,3,4,1,2,3|GDP,1.5,2.5,3.5,4.5,5.5",
        {},
        "GDP",
        QUARTERS,
    ),
    "years beside their quarters": (
        ",2009,2010,2010,,2011,,|,,,Q3,Q4,Q1,Q2,Q3|GDP,9,9,1.5,2.5,3.5,4.5,5.5",
        {"frequency": "quarterly"},
        "GDP",
        QUARTERS,
    ),
    "the year once, in the months' column": (
        "Month,y|2010 Oct,1.5|Nov,2.5|Dec,3.5|2011 Jan,4.5|Feb,5.5",
        {},
        "y",
        MONTHS,
    ),
    "the year on a row of its own": (
        "Period,y|2010,|Q3,1.5|Q4,2.5||2011,|Q1,3.5|Q2,4.5|Q3,5.5",
        {},
        "y",
        QUARTERS,
    ),
    "the year's figure over its months": (
        "Year,Month,y|2010,,9|,Oct,1.5|,Nov,2.5|,Dec,3.5|2011,,9|,Jan,4.5|,Feb,5.5",
        {"frequency": "monthly"},
        "y",
        MONTHS,
    ),
    "the annual column of a table by quarters": (
        "Year,Q1,Q2,Q3,Q4,Annual|" + rows("{},9,9,9,9,{}", YEARS),
        {"frequency": "annual"},
        "value",
        YEARS,
    ),
    "two wide tables": (
        "Levels|,2000,2001,2002,2003,2004|A,9,9,9,9,9||Rates|,2010,2011,2012,2013,2014|"
        "A,1.5,2.5,3.5,4.5,5.5",
        {"sheet": 2},
        "A",
        YEARS,
    ),
    "a second page": (
        "Table 1|year,y|2010,1.5|2011,2.5|2012,3.5||Table 1 (continued)|year,y|2013,4.5|2014,5.5",
        {},
        "y",
        YEARS,
    ),
    "tables side by side": (
        "Date,a,Date.1,b|"
        + "|".join(f"{1990 + k}-01-01,9,{2010 + k}-01-01,{VALUES[k]}" for k in range(5))
        + "|1995-01-01,9,,",
        {"column": "b"},
        "b",
        YEARS,
    ),
    "several tickers": (
        "Price,Close,Close,High,High|Ticker,A,B,A,B|Date,,,,|" + rows("{},9,{},8,7", DAYS),
        {"column": "Close,B"},
        "Close,B",
        DAYS,
    ),
    "merged headings": (
        ",Exports,,Imports,|Year,Value,Volume,Value,Volume|" + rows("{},9,8,7,{}", YEARS),
        {"column": "Imports,Volume"},
        "Volume,Imports",
        YEARS,
    ),
    "rows of codes": (
        "sasdate,GDP,PCE|factors,0,1|transform,5,5|"
        + rows("{},9,{}", "9/1/2010 12/1/2010 3/1/2011 6/1/2011 9/1/2011"),
        {"column": "3"},
        "PCE",
        QUARTERS,
    ),
    "facts about each series": (
        ",Jobs,Pay,Hours|Unit,000,$,h|Series Start,Jan-1990,Feb-1991,Mar-1992|"
        "Series End,Feb-2011,Mar-2011,Apr-2011|No. Obs,5,5,5|Series ID,A1X,A2X,A3X|"
        + rows("{},9,{},8", MONTHS),
        {"column": "Pay"},
        "A2X",
        MONTHS,
    ),
    "R's headings": ("geo,X2010,X2011,X2012,X2013,X2014|A,1.5,2.5,3.5,4.5,5.5", {}, "A", YEARS),
    "years that skip": (
        "geo,1990,2000,2005,2006,2007|A,1.5,2.5,3.5,4.5,5.5",
        {},
        "A",
        "1990 2000 2005 2006 2007",
    ),
    "months with a thousands mark": (
        ";y|" + rows("201.{};{}", "010 011 012 101 102"),
        {},
        "y",
        MONTHS,
    ),
    "years with an exponent": (",y|" + rows("2.01{}E+03,{}", "0 1 2 3 4"), {}, "y", YEARS),
    "unnamed dates come last": (
        "x,y,|" + rows("9,{1},{0}", MONTHS.replace("-", "")),
        {"column": "y"},
        "y",
        MONTHS,
    ),
    "months under a heading in Polish": (
        "Rok,Miesiąc,y|" + rows("{},{}", "2010,10 2010,11 2010,12 2011,1 2011,2"),
        {},
        "y",
        MONTHS,
    ),
    "years and weeks": (
        "year,week,y|" + rows("2010,{},{}", "1 2 3 4 5"),
        {},
        "y",
        "2010-01-10 2010-01-17 2010-01-24 2010-01-31 2010-02-07",
    ),
    "a column of times": (
        "Date,Time,y|" + rows("2010-01-04,1{}:00,{}", "0 1 2 3 4"),
        {},
        "y",
        " ".join(f"2010-01-04 1{hour}:00:00" for hour in range(5)),
    ),
    "countries that are named like months": (
        "geo,year,y|" + rows("MAR,{},9", YEARS) + "|" + rows("CZE,{},{}", YEARS),
        {"column": "CZE"},
        "CZE",
        YEARS,
    ),
    "headings that are terms": (
        ",1.5Y,3 M|" + rows("{},9,{}", MONTHS),
        {"column": "3 M"},
        "3 M",
        MONTHS,
    ),
    "row names as R writes them": (
        "x\ty|" + rows("{}\t9\t{}", MONTHS),
        {"column": "y"},
        "y",
        MONTHS,
    ),
    "a footnote's number in a page": (
        "<table><tr><th>year<th>y" + rows("<tr><td>{}<td>{}<sup>1</sup>", YEARS),
        {},
        "y",
        YEARS,
    ),
    "an index apart from its values": (
        pd.DataFrame({"y": VALUES}, MONTHS.split()).to_json(orient="split"),
        {},
        "y",
        MONTHS,
    ),
    "statistics under undated values": (
        ",y|" + rows(",{1}", YEARS) + "|Max,5.5|Std. dev.,1.6",
        {},
        "y",
        "0 1 2 3 4",
    ),
    "no dates, on request": (
        "when,y|" + rows("{},{}", "1.1.x 1.1.y 2.1.1a 2.2.1a 2.3.1a"),
        {"date_column": "none"},
        "y",
        "0 1 2 3 4",
    ),
}


@pytest.mark.parametrize(("text", "options", "name", "dates"), LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(text, options, name, dates):
    series = read(text, **options)
    assert (series.name, labels(series), series.tolist()) == (name, dates, VALUES)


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
        (FRENCH, r"3 tables: 1 \(Value Weighted;.* 2 \(Equal Weighted;.* 3 \(Annual;"),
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


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("ms,y", lambda date, y: f"{date.value // 10**6},{y}"),
        ("s,y", lambda date, y: f"{date.value // 10**9},{y}"),
        ("y,Bln,Tahun", lambda date, y: f"{y},{date.month},{date.year}"),
    ],
)
def test_dates_are_known_by_their_cells_under_any_heading(heading, row):
    lines = [row(date, k + 0.5) for k, date in enumerate(THREE_YEARS)]
    series = read("|".join([heading, *lines[::-1]]))
    assert series.to_dict() == {month: k + 0.5 for k, month in enumerate(THREE_YEARS.to_period())}
