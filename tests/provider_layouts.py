"""Each provider's reply, for provider_server. With `wrong`, a layout holds another series."""

import gzip
import io
import json
import zipfile

import numpy as np
import openpyxl
import pandas as pd

from reroot import timeline

FRED_IDS = {
    "UNRATE": "us_unemployment",
    "CCSA": "us_continued_claims",
    "DEXUSEU": "usd_per_eur",
    "DEXUSUK": "usd_per_gbp",
    "DEXJPUS": "jpy_per_usd",
    "PIEAMP01USM661N": "ppi_us",
    "DEUPPDMMINMEI": "ppi_de",
    "GBRPPDMMINMEI": "ppi_gb",
    "JPNPPDMMINMEI": "ppi_jp",
    "LRHUTTTTITQ156S": "italy_unemployment",
    "JPNCPIALLMINMEI": "japan_cpi",
}
H10_CODES = {
    "RXI$US_N.B.EU": "usd_per_eur",
    "RXI$US_N.B.UK": "usd_per_gbp",
    "RXI_N.B.JA": "jpy_per_usd",
}
COUNTRIES = {"USA": "ppi_us", "DEU": "ppi_de", "GBR": "ppi_gb", "JPN": "ppi_jp"}
MEI_CODES = {
    "USA.PIEAMP01.IXOB.M": "ppi_us",
    "DEU.PIEAMP02.IXOB.M": "ppi_de",
    "GBR.PIEAMP02.IXOB.M": "ppi_gb",
    "JPN.PIEAMP02.IXOB.M": "ppi_jp",
}
MARK_TITLE = "GERMANY -- SPOT EXCHANGE RATE, DM/US$"


def _cells(values, date_format, missing=""):
    days = pd.DatetimeIndex(timeline.Timeline.of(values.index).moments).strftime(date_format)
    return [(day, missing if np.isnan(x) else repr(x)) for day, x in zip(days, values, strict=True)]


def _lines(*rows):
    return "".join((row if isinstance(row, str) else ",".join(row)) + "\n" for row in rows)


def bls_answer(status, messages, results):
    return json.dumps({"status": status, "message": messages, "Results": results})


def _bls(series, request, wrong):
    start, end = int(request.fields["startyear"]), int(request.fields["endyear"])
    span = 20 if "/v2/" in request.path and "registrationkey" in request.fields else 10
    notes = [f"Year range has been reduced to {span} years."] if end - start >= span else []
    years = range(start, min(end + 1, start + span))
    values = {"LNS14000000": series["us_unemployment"]}[request.fields["seriesid"][0]]
    notes += [f"No Data Available for Year: {y}" for y in years if y not in values.index.year]
    rows = [
        {"year": month[:4], "period": month[4:], "value": value, "footnotes": [{}]}
        for month, value in _cells(values[values.index.year.isin(years)], "%YM%m", "-")
    ]
    found = {"seriesID": "LNU04000000" if wrong else "LNS14000000", "data": rows[::-1]}
    return bls_answer("REQUEST_SUCCEEDED", notes, {"series": [found]})


def _dol(series, request, wrong):
    claims = series["us_continued_claims"]
    coming = pd.date_range(claims.index[-1], periods=3, freq="7D")[1:]
    weeks = [
        f"<week><weekEnded>{day:%m/%d/%Y}</weekEnded>"
        "<InitialClaims><NSA>310,000</NSA><SF>99.0</SF><SA>300,000</SA></InitialClaims>"
        "<ContinuedClaims><NSA>2,000,000</NSA><SF>101.0</SF>"
        f"<SA>{'&#160;' if np.isnan(count) else f'{count:,.0f}'}</SA></ContinuedClaims></week>"
        for day, count in claims.reindex(claims.index.append(coming)).items()
    ]
    # A reply of October 2026 had an empty row that was dated on a Friday, between two Saturdays.
    friday = claims.index[-5] - pd.Timedelta(days=1)
    weeks.insert(
        -7,
        f"<week><weekEnded>{friday:%m/%d/%Y}</weekEnded><ContinuedClaims><NSA>&#160;</NSA>"
        "<SF>101.0</SF><SA>&#160;</SA></ContinuedClaims></week>",
    )
    root = "r539cyState" if wrong else "r539cyNational"
    return _lines(f'<{root} rundate="1/15/2026">', *weeks, f"</{root}>")


def _fed(series, request, wrong):
    blocks = []
    for code, key in H10_CODES.items():
        if key in series:
            days = [
                f'<frb:Obs OBS_STATUS="{"A" if rate else "ND"}" OBS_VALUE="{rate or -9999}" '
                f'TIME_PERIOD="{day}"/>'
                for day, rate in _cells(series[key].asfreq("B"), "%Y-%m-%d")
            ]
            name = code.replace("N.B", "N.M") if wrong else code
            blocks += [f'<kf:Series SERIES_NAME="{name}"><frb:Annotations/>', *days, "</kf:Series>"]
    spaces = 'xmlns="urn:message" xmlns:frb="urn:common" xmlns:kf="urn:h10"'
    text = _lines(f"<MessageGroup {spaces}><frb:DataSet>", *blocks, "</frb:DataSet></MessageGroup>")
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("H10_struct.xml", "<Structure/>")
        archive.writestr("H10_data.xml", text)
    return content.getvalue()


def _dbnomics(series, request, wrong):
    """Other keys than series ids are served as DBnomics codes."""
    publisher, dataset, code = request.path.split("/", 5)[3:]
    values = series[MEI_CODES.get(code, f"{publisher}/{dataset}/{code}")]
    _, cells = zip(*_cells(values, "%Y"), strict=True)
    periods = [timeline.label(date).replace("Q", "-Q") for date in values.index]
    found = {
        "provider_code": publisher,
        "dataset_code": dataset,
        "series_code": code.replace("PIEAMP", "CPALTT") if wrong else code,
        "period": periods,
        "value": [float(value) if value else "NA" for value in cells],
    }
    return json.dumps({"series": {"docs": [found]}})


def _fed_history(series, request, wrong):
    marks = series["dem_per_usd"].asfreq("B")
    marks = marks[(marks.index.year < 1990) == ("dat89" in request.path)]
    title = "SWITZERLAND -- SPOT EXCHANGE RATE, FRANCS/US$" if wrong else MARK_TITLE
    rows = [f"{day.lstrip('0'):>9}{rate:>14}" for day, rate in _cells(marks, "%d-%b-%y", "ND")]
    return _lines("", f"   {title}", "-" * 45, *rows)


def _bundesbank(series, request, wrong):
    code = f"BBEX3.D.{'CHF' if wrong else 'USD'}.DEM.AA.AC.000"
    rows = [
        (day, rate, "No value available" if rate == "." else "")
        for day, rate in _cells(series["dem_per_usd"].asfreq("D"), "%Y-%m-%d", ".")
    ]
    return _lines(f'\ufeff"",{code},{code}_FLAGS', '"",Made-up rates,', "unit,DEM,", *rows)


def _worldbank(series, request, wrong):
    table = pd.DataFrame({code: series[key] for code, key in COUNTRIES.items() if key in series})
    book = openpyxl.Workbook()
    book.active.append(["Made-up figures"])
    sheet = book.create_sheet("ppi_m")
    months = [100 * month.year + month.month for month in table.index]
    sheet.append(["Country Code", "IMF Country Code", "Country", "Series Name", *months, "Note"])
    for number, (code, values) in enumerate(table.items(), start=100):
        cells = [None if np.isnan(value) else value for value in values]
        code = code[::-1] if wrong else code
        sheet.append([code, number, f"Country {number}", "Producer Price Index", *cells, "Made up"])
    book.save(content := io.BytesIO())
    return content.getvalue()


def _sdmx(dimensions, series_by_key):
    rows = [
        ("FLOW(1.0)", key, str(period).replace("Q", "-Q"), repr(value), "A")
        for key, values in series_by_key.items()
        for period, value in values.dropna().items()
    ]
    return _lines(f"DATAFLOW,{dimensions},TIME_PERIOD,OBS_VALUE,OBS_STATUS", *rows)


def _oecd(series, request, wrong):
    if "DF_KEI" in request.path:
        keys = {f"{area},M,{'CP' if wrong else 'PP'},IX": key for area, key in COUNTRIES.items()}
        found = {code: series[key] for code, key in keys.items() if key in series}
        return _sdmx("REF_AREA,FREQ,MEASURE,UNIT_MEASURE", found)
    key = f"{'ESP' if wrong else 'ITA'},UNE_LF_M,Y,_T,Y_GE15,Q"
    return _sdmx("REF_AREA,MEASURE,ADJUSTMENT,SEX,AGE,FREQ", {key: series["italy_unemployment"]})


def _istat(series, request, wrong):
    rate = series["italy_unemployment"]
    whole = "Q,ITC,9,Y_GE15" if wrong else "Q,IT,9,Y_GE15"
    found = {whole: rate, "Q,IT,9,Y15-24": rate + 9, "Q,IT,2,Y_GE15": rate + 2}
    return _sdmx("FREQ,REF_AREA,SEX,AGE", found)


def _bis(series, request, wrong):
    key = "M,JP,771" if wrong else "M,JP,628"
    return _sdmx("FREQ,REF_AREA,UNIT_MEASURE", {key: series["japan_cpi"]})


def _fred(series, request, wrong):
    code = request.fields["id"]
    column = "PAYEMS" if wrong else code
    if request.provider == "alfred":
        column += "_" + request.fields["vintage_date"].replace("-", "")
    rows = _cells(series[FRED_IDS.get(code, code)], "%Y-%m-%d")
    return _lines(f"observation_date,{column}", *rows)


def _fred_api(series, request, wrong):
    """This reply does not name its series, so a wrong one shows only in its values."""
    code, day = request.fields["series_id"], request.fields.get("realtime_start", "2026-01-15")
    values = series[FRED_IDS.get(code, code)] * (1000 if wrong else 1)
    rows = [
        {"realtime_start": day, "realtime_end": day, "date": date, "value": value}
        for date, value in _cells(values, "%Y-%m-%d", ".")
    ]
    return json.dumps({"count": len(rows), "observations": rows})


def _rdatasets(series, request, wrong):
    rows = _cells(series["nile_flow"] + wrong, "%Y")
    return _lines("rownames,time,value", *((str(n), *row) for n, row in enumerate(rows, start=1)))


def _philadelphia(series, request, wrong):
    """A quarter's vintage ends in its first month. Those of 2014 are a little higher."""
    rate, book = series["us_unemployment"], openpyxl.Workbook()
    quarters = [pd.Period(q, "Q") for q in ("2014Q2", "2014Q3", "2015Q4", pd.Timestamp.today())]
    quarters.insert(-1, quarters[-1] - 1)
    code = "EMPLOY" if wrong else "RUC"
    book.active.append(["DATE", *(f"{code}{q.year % 100}Q{q.quarter}" for q in quarters)])
    revisions = (0.002, 0.001, 0, 0, 0)
    for month, value in rate.items():
        known = [month <= quarter.asfreq("M", "start") for quarter in quarters]
        cells = [value + r if k else "#N/A" for k, r in zip(known, revisions, strict=True)]
        book.active.append([month.strftime("%Y:%m"), *cells])
    book.save(content := io.BytesIO())
    return content.getvalue()


def oecd_unemp_rda(rate):
    """Lay a quarterly series out as R saves a multiple time series, beside a made-up country."""
    from rdata.conversion import convert_python_to_r_data as to_r
    from rdata.conversion.to_r import build_r_list
    from rdata.unparser import unparse_data

    start = rate.index[0].year + (rate.index[0].quarter - 1) / 4
    attributes = {
        "dim": np.array([len(rate), 2], dtype=np.int32),
        "dimnames": [None, np.array(["France", "Italy"])],
        "tsp": np.array([start, start + (len(rate) - 1) / 4, 4]),
        "class": np.array(["mts", "ts"]),
    }
    saved = to_r({"OECDunemp": np.append(rate + 1, rate)}, file_type="rda")
    matrix = saved.object.value[0]
    matrix.info.attributes = True
    matrix.attributes = build_r_list(
        [
            (to_r({name: 1}, file_type="rda").object.tag, to_r(value).object)
            for name, value in attributes.items()
        ]
    )
    content = unparse_data(saved, file_type="rda").removeprefix(b"RDX3\n")
    return gzip.compress(b"RDX3\n" + content, mtime=0)


LAYOUTS = {
    "philadelphia": _philadelphia,
    "bls": _bls,
    "dol": _dol,
    "fed": _fed,
    "fed_history": _fed_history,
    "bundesbank": _bundesbank,
    "worldbank": _worldbank,
    "oecd": _oecd,
    "dbnomics": _dbnomics,
    "istat": _istat,
    "bis": _bis,
    "fred": _fred,
    "alfred": _fred,
    "fred_api": _fred_api,
    "rdatasets": _rdatasets,
}
