"""Made-up values, laid out as statistical offices and researchers lay theirs out."""

import pandas as pd
import pytest
from made_up_files import DAYS, MONTHS, QUARTERS, VALUES, YEARS, labels, read, rows

from reroot.errors import RerootError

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


def test_a_file_of_several_tables_describes_each():
    message = r"3 tables: 1 \(Value Weighted;.* 2 \(Equal Weighted;.* 3 \(Annual;"
    with pytest.raises(RerootError, match=message):
        read(FRENCH)
